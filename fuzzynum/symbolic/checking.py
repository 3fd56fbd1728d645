"""Checking formulas: memberships, goals and pairs of cut ends."""

from typing import Any

from sympy import Expr, Symbol

from fuzzynum.shapes.generalizations import Generalized, Intuitionistic
from fuzzynum.symbolic.calculus.cuts import Number
from fuzzynum.symbolic.deadline import DEFAULT_TIME_LIMIT
from fuzzynum.symbolic.formula import Written
from fuzzynum.symbolic.inputs import Assumptions
from fuzzynum.symbolic.reading.arguments import claim_of
from fuzzynum.symbolic.reading.texts import Reader
from fuzzynum.symbolic.report import Report
from fuzzynum.symbolic.rules.search import answer


def parse(text: str) -> Any:
    """Read a formula from text or LaTeX, with exact decimals. Nothing is evaluated as code.

    Returns:
        What `check` takes: a SymPy expression, or a list of ``(value, condition)`` branches. The
        two ends of a cut, or a membership and a non-membership, come as a tuple of two.
        Nothing is cancelled, so x/x keeps its fault until SymPy rebuilds it, as `subs` does.

    Raises:
        ValueError: With the line and column, if the text is malformed, ambiguous or too large.
    """
    if not isinstance(text, str):
        raise TypeError(f"text must be a string, got {text!r}")
    formulas = Reader().formulas(text).formulas
    return formulas if len(formulas) > 1 else formulas[0]


def check(
    formula: Written | str,
    x: Symbol | str | None = None,
    against: Number | Generalized | Intuitionistic | Written | str | None = None,
    *,
    goal: bool = False,
    assume: Assumptions = (),
    time_limit: float = DEFAULT_TIME_LIMIT,
    height: Expr | float | str | None = None,
    non_membership: Written | str | None = None,
) -> Report:
    """Prove or refute that a formula is the membership function of a fuzzy number.

    It must give one value in [0, 1] for every real `x`, reach 1, never rise again after falling,
    have closed cuts, and tend to 0 on both sides.

    Args:
        formula: Text or LaTeX as a paper prints it, a SymPy expression, or a list of
            ``(value, condition)`` branches, in which the condition ``True`` means "otherwise".
            In text and in a list, no branch hides another.
        x: The variable; by default that of the heading, or x. Other symbols are real parameters.
        against: A fuzzy number or another formula that it must equal, perhaps as text.
        goal: Check a one-sided goal, which is 1 on one side and falls to 0 on the other.
        assume: Conditions on the parameters, such as ``"a < b < c"`` or ``[a < b, b < c]``, or a
            mapping of their values. A proof covers all the values that these allow.
        time_limit: Seconds after which the answer is whatever is known by then.
        height: The greatest membership of a generalised number, in place of 1.
        non_membership: The ν of an intuitionistic number. Then 1 − ν must be a membership too,
            and μ + ν may not exceed 1.
    """
    formulas = [formula] if non_membership is None else [formula, non_membership]
    claim = claim_of(formulas, x, against, assume, goal=goal, height=height)
    return answer(claim.question(), time_limit)


def check_cuts(
    lower: Written | str,
    upper: Written | str,
    alpha: Symbol | str | None = None,
    against: Number | str | None = None,
    *,
    assume: Assumptions = (),
    time_limit: float = DEFAULT_TIME_LIMIT,
) -> Report:
    """Prove or refute that two formulas are the ends of the cuts of a fuzzy number.

    For 0 < `alpha` ≤ 1 both must have one value and be continuous from below, `lower` must never
    fall, `upper` must never rise, and they must not cross. The arguments are as for `check`.
    """
    claim = claim_of([lower, upper], alpha, against, assume, of_cuts=True)
    return answer(claim.question(), time_limit)
