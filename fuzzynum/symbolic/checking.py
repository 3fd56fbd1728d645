"""Checking formulas: memberships, goals and pairs of cut ends."""

from collections.abc import Sequence

from attrs import evolve
from sympy import Symbol

from fuzzynum.core.number import FuzzyNumber
from fuzzynum.symbolic.calculus.cuts import Number
from fuzzynum.symbolic.deadline import DEFAULT_TIME_LIMIT
from fuzzynum.symbolic.exact.cells import Cell
from fuzzynum.symbolic.formula import Formula, Written
from fuzzynum.symbolic.inputs import Assumptions, as_assumptions, as_variable
from fuzzynum.symbolic.numbers import SymbolicNumber, as_fuzzy, assumptions_in, parameters_in
from fuzzynum.symbolic.report import Report
from fuzzynum.symbolic.rules import references
from fuzzynum.symbolic.rules.comparison import compare_with
from fuzzynum.symbolic.rules.cuts import examine_cuts
from fuzzynum.symbolic.rules.inquiry import Inquiry
from fuzzynum.symbolic.rules.membership import examine_membership
from fuzzynum.symbolic.rules.search import Question, answer


def check(
    formula: Written,
    x: Symbol,
    against: Number | Written | None = None,
    *,
    goal: bool = False,
    assume: Assumptions = (),
    time_limit: float = DEFAULT_TIME_LIMIT,
) -> Report:
    """Prove or refute that a formula is the membership function of a fuzzy number.

    It must give one value in [0, 1] for every real `x`, reach 1, never rise again after falling,
    have closed cuts, and tend to 0 on both sides.

    Args:
        formula: A SymPy expression, or a list of ``(value, condition)`` branches as a paper prints
            them. In a list no branch hides another, and the condition ``True`` means "otherwise".
        x: The variable. Every other symbol is a real parameter.
        against: A fuzzy number, ordinary or symbolic, or another formula, that it must equal.
        goal: Check a one-sided goal, which is 1 on one side and falls to 0 on the other.
        assume: Conditions on the parameters, such as ``[a < b, b < c]``, or a mapping of their
            values. A proof covers all the values that these allow.
        time_limit: Seconds after which the answer is whatever is known by then.
    """
    x, assumptions = as_variable(x, "x"), as_assumptions(assume)
    written = Formula.parse(formula, x)
    number = against if isinstance(against, FuzzyNumber | SymbolicNumber) else None
    other = None
    if against is not None and number is None:
        other = Formula.parse(against, x, "the formula to compare with")

    def examine(inquiry: Inquiry, cells: Sequence[Cell]) -> None:
        coverage = examine_membership(inquiry, written, cells, goal=goal)
        reference = other if number is None else references.membership_of(number, inquiry, cells)
        if reference:
            compare_with(inquiry, written, coverage, reference)

    kind = "a one-sided goal" if goal else "a fuzzy number"
    claim = f"the formula is the membership of {kind if number is None else _named(number)}"
    question = Question(
        claim + (" and equals the other" if other else ""),
        [written],
        [other] if other else [],
        x,
        assumptions,
        examine,
    )
    return answer(_about(question, number), time_limit)


def check_cuts(
    lower: Written,
    upper: Written,
    alpha: Symbol,
    against: Number | None = None,
    *,
    assume: Assumptions = (),
    time_limit: float = DEFAULT_TIME_LIMIT,
) -> Report:
    """Prove or refute that two formulas are the ends of the cuts of a fuzzy number.

    For 0 < `alpha` ≤ 1 both must have one value and be continuous from below, `lower` must never
    fall, `upper` must never rise, and they must not cross. The arguments are as for `check`.
    """
    alpha, assumptions = as_variable(alpha, "alpha", whole_line=False), as_assumptions(assume)
    ends = [
        Formula.parse(lower, alpha, "the lower end"),
        Formula.parse(upper, alpha, "the upper end"),
    ]
    number = None if against is None else as_fuzzy(against, "against")

    def examine(inquiry: Inquiry, cells: Sequence[Cell]) -> None:
        coverages = examine_cuts(inquiry, ends[0], ends[1], cells)
        if number is not None:
            expected = references.cut_ends_of(number, inquiry, cells)
            for end, coverage, reference in zip(ends, coverages, expected, strict=True):
                compare_with(inquiry, end, coverage, reference)

    claim = f"the formulas are the cuts of {'a fuzzy number' if number is None else _named(number)}"
    question = Question(claim, ends, [], alpha, assumptions, examine, over_levels=True)
    return answer(_about(question, number), time_limit)


def _named(number: Number) -> str:
    text = repr(number)
    return text if len(text) <= 120 else "the given number"


def _about(question: Question, number: Number | None) -> Question:
    if number is None:
        return question
    parameters = parameters_in(number)
    if any(parameter.has(question.x) for parameter in parameters):
        raise ValueError(f"{question.x} is both the variable and a parameter of {number!r}")
    return evolve(
        question,
        assumptions=[*assumptions_in(number), *question.assumptions],
        parameters=parameters,
        rounding=references.rounding_in(number),
    )
