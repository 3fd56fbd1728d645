"""Deriving formulas: memberships, cuts, rankings and their LaTeX."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, Literal, TypeVar

import sympy
from sympy import Expr, S, Symbol

from fuzzynum.symbolic import wording
from fuzzynum.symbolic.calculus.cuts import Number, as_expression_of_level, cut_segments
from fuzzynum.symbolic.calculus.memberships import membership_formula
from fuzzynum.symbolic.calculus.rankings import DEFINITIONS, Ranked, tidy
from fuzzynum.symbolic.calculus.segments import piecewise
from fuzzynum.symbolic.calculus.sides import LEVEL
from fuzzynum.symbolic.deadline import DEFAULT_TIME_LIMIT, run_within
from fuzzynum.symbolic.exact.cases import Case
from fuzzynum.symbolic.exact.cells import Cell, each_cell
from fuzzynum.symbolic.exact.kernels import plain, substituted
from fuzzynum.symbolic.exact.outcomes import GIVING_UP, Undecided, Undefined, in_plain_words
from fuzzynum.symbolic.exact.resolving import resolve
from fuzzynum.symbolic.exact.signs import sign
from fuzzynum.symbolic.inputs import Assumptions, as_variable, exact
from fuzzynum.symbolic.numbers import as_fuzzy, assumptions_in, parameters_in
from fuzzynum.symbolic.reading.arguments import assumptions_of
from fuzzynum.symbolic.setting import Setting
from fuzzynum.symbolic.typesetting import LATEX
from fuzzynum.validation import unknown

T = TypeVar("T")


class NoFormula(ValueError):
    """The input is sound, but no closed form was found for it."""


def membership(
    number: Number, x: Symbol, *, assume: Assumptions = (), time_limit: float = DEFAULT_TIME_LIMIT
) -> Expr:
    """The membership function as a SymPy `Piecewise` in `x`, with exact rationals: 0.1 is 1/10.

    Args:
        number: A fuzzy number, ordinary or symbolic, or the result of arithmetic on them.
        x: The variable.
        assume: Conditions on the parameters, such as ``[a > 0]`` for a product.
        time_limit: Seconds after which `TimeoutError` is raised.

    Raises:
        ValueError: If there is no closed form, or if it depends on more than was assumed.
    """
    x = as_variable(x, "x")

    def derive() -> Expr:
        setting = _setting(number, x, assume)
        (formula,) = _one_for_all_cases(
            setting, lambda case: [membership_formula(number, x, case)], partial(Cell, x=x)
        )[1]
        return plain(formula)

    return _derived("membership", derive, time_limit)


def cuts(
    number: Number,
    alpha: Symbol,
    *,
    assume: Assumptions = (),
    time_limit: float = DEFAULT_TIME_LIMIT,
) -> tuple[Expr, Expr]:
    """The lower and upper end of the cut, as expressions in the level `alpha`.

    The other arguments, and the errors, are those of `membership`.
    """
    alpha = as_variable(alpha, "alpha", whole_line=False)

    def derive() -> tuple[Expr, Expr]:
        _, ends = _cuts_for_all_cases(number, _setting(number, alpha, assume))
        lower, upper = (substituted(_collected(plain(end)), LEVEL, alpha) for end in ends)
        return lower, upper

    return _derived("cuts", derive, time_limit)


def rank(
    number: Number,
    ranking: str = "magnitude",
    *,
    optimism: Any = None,
    alpha: Any = None,
    assume: Assumptions = (),
    time_limit: float = DEFAULT_TIME_LIMIT,
) -> Expr:
    """The exact value or formula of a ranking, by integrating the cuts.

    Args:
        number: A fuzzy number, ordinary or symbolic.
        ranking: One of `fuzzynum.RANKINGS`.
        optimism: For ``"liou-wang"``: a number in [0, 1] or a symbol; 1/2 by default.
        alpha: For ``"adamo"``: likewise.
        assume: Conditions on the parameters.
        time_limit: Seconds after which `TimeoutError` is raised.

    Raises:
        ValueError: If the integral diverges or has no closed form.
    """
    if not isinstance(ranking, str) or ranking not in DEFINITIONS:
        raise unknown("ranking", ranking, DEFINITIONS)
    option = _option(ranking, {"liou-wang": ("optimism", optimism), "adamo": ("alpha", alpha)})

    def derive() -> Expr:
        setting = _setting(number, LEVEL, assume)
        case, _ = _cuts_for_all_cases(number, setting)
        sample = next(setting.instances(case), None)
        if sample is None:
            raise Undecided("no values of the parameters were found that satisfy the assumptions")
        ranked = Ranked(*cut_segments(number, case), sample.constants, option)
        return tidy(DEFINITIONS[ranking](ranked))

    return _derived(ranking, derive, time_limit)


def latex(
    number: Number,
    symbol: Symbol,
    of: Literal["membership", "cuts"] = "membership",
    *,
    assume: Assumptions = (),
    time_limit: float = DEFAULT_TIME_LIMIT,
) -> str:
    """LaTeX for the membership as a function of `symbol`, or for the cut at level `symbol`.

    The other arguments, and the errors, are those of `membership`.
    """
    if of == "cuts":
        return LATEX.cut(cuts(number, symbol, assume=assume, time_limit=time_limit), symbol)
    if of != "membership":
        raise unknown("formula", of, ("membership", "cuts"))
    formula = membership(number, symbol, assume=assume, time_limit=time_limit)
    branches = [(sympy.together(value), condition) for value, condition in formula.args]
    return LATEX.membership(piecewise(branches), symbol)


def _option(ranking: str, options: dict[str, tuple[str, Any]]) -> Expr:
    chosen = S.Half
    for owner, (name, value) in options.items():
        if value is None:
            continue
        if owner != ranking:
            raise ValueError(f"{name} belongs to the ranking {owner!r}, not to {ranking!r}")
        chosen = exact(value, name)
        if chosen.is_number and not 0 <= chosen <= 1:
            raise ValueError(f"{name} must be between 0 and 1, got {value}")
    return chosen


def _setting(number: Number, variable: Symbol, assume: Assumptions) -> Setting:
    parameters = parameters_in(as_fuzzy(number))
    if any(parameter.has(variable) for parameter in parameters):
        raise ValueError(f"{variable} is both the variable and a parameter of {number!r}")
    return Setting.of(
        parameters, variable, [*assumptions_in(number), *assumptions_of(assume, parameters)]
    )


def _derived(what: str, derive: Callable[[], T], time_limit: float) -> T:
    try:
        return run_within(time_limit, derive)
    except GIVING_UP as reason:
        raise NoFormula(
            f"found no formula for the {what} of this number: {in_plain_words(reason)}"
        ) from None


def _cuts_for_all_cases(number: Number, setting: Setting) -> tuple[Case, Sequence[Expr]]:
    return _one_for_all_cases(
        setting,
        lambda case: [as_expression_of_level(end) for end in cut_segments(number, case)],
        lambda case: Cell(case, LEVEL, S.Zero, S.One),
    )


def _one_for_all_cases(
    setting: Setting, derive: Callable[[Case], Sequence[Expr]], domain: Callable[[Case], Cell]
) -> tuple[Case, Sequence[Expr]]:
    """The formulas of the first case, once they are shown to serve in all the others."""
    first: list[tuple[Case, Sequence[Expr]]] = []

    def agrees(case: Case) -> bool:
        formulas = derive(case)
        if not first:
            first.append((case, formulas))
        pairs = zip(first[0][1], formulas, strict=True)
        return all(_same(one, other, domain(case)) for one, other in pairs)

    if not all(agreed for _, agreed in setting.cases(agrees)):
        names = wording.listing(map(str, setting.parameters))
        raise ValueError(
            f"the formula depends on the signs or sizes of {names}; "
            "say more about them, as in assume=[a > 0]"
        )
    return first[0]


def _same(first: Expr, second: Expr, domain: Cell) -> bool:
    def differs(cell: Cell) -> int:
        return sign(resolve(first, cell) - resolve(second, cell), cell)

    try:
        return first == second or not any(found for _, found in each_cell(domain, differs))
    except Undefined:
        return False


def _collected(end: Expr) -> Expr:
    """A sum of straight sides as one straight side."""
    if isinstance(end, sympy.Piecewise):
        return sympy.Piecewise(*((_collected(v), when) for v, when in end.args), evaluate=False)
    if end.is_Add and end.count(LEVEL) > 1 and not (slope := end.diff(LEVEL)).has(LEVEL):
        return end.subs(LEVEL, 0) + LEVEL * slope
    return end
