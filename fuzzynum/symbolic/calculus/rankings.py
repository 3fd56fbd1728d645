"""Each ranking by its definition, from the formulas of the cuts."""

from collections.abc import Callable, Mapping, Sequence

import sympy
from attrs import frozen
from sympy import Basic, Expr, S

from fuzzynum.symbolic.calculus.cuts import as_expression_of_level
from fuzzynum.symbolic.calculus.integrals import moment
from fuzzynum.symbolic.calculus.segments import Segment, piecewise
from fuzzynum.symbolic.calculus.sides import LEVEL
from fuzzynum.symbolic.exact.cases import CaseSplit
from fuzzynum.symbolic.exact.kernels import plain
from fuzzynum.symbolic.exact.outcomes import Undecided
from fuzzynum.symbolic.exact.resolving import resolve
from fuzzynum.symbolic.exact.signs import sign


@frozen
class Ranked:
    lower: Sequence[Segment]
    upper: Sequence[Segment]
    sample: Mapping[Basic, Expr]
    option: Expr
    """The ranking's own parameter, if it has one."""

    @property
    def core(self) -> tuple[Expr, Expr]:
        return plain(self.lower[-1].stop), plain(self.upper[-1].stop)

    def moments(self, level_power: int, end_power: int = 1) -> tuple[Expr, Expr]:
        return (
            moment(self.lower, level_power, end_power, self.sample),
            moment(self.upper, level_power, end_power, self.sample),
        )

    def sign(self, value: Expr) -> int | None:
        """The sign, if it is the same for all the values that the parameters may take."""
        cell = self.lower[0].cell
        try:
            return sign(resolve(value, cell), cell)
        except (CaseSplit, Undecided):
            return None


def tidy(formula: Expr) -> Expr:
    if isinstance(formula, sympy.Piecewise):
        return piecewise((tidy(value), condition) for value, condition in formula.args)
    expanded = sympy.expand(formula)
    if expanded.is_polynomial():
        return expanded
    return min(formula, sympy.factor(formula), key=sympy.count_ops)


def _liou_wang(number: Ranked) -> Expr:
    lower, upper = number.moments(0)
    return (1 - number.option) * lower + number.option * upper


def _adamo(number: Ranked) -> Expr:
    if number.option == 0:
        return plain(number.upper[0].start)
    return plain(as_expression_of_level(number.upper)).xreplace({LEVEL: number.option})


def _centroid(number: Ranked) -> Expr:
    (lower, upper), (lower_squared, upper_squared) = number.moments(0), number.moments(0, 2)
    if number.sign(upper - lower) == 0:
        return lower
    return (upper_squared - lower_squared) / (2 * (upper - lower))


def _bisector(number: Ranked) -> Expr:
    """In the core, unless more than half of the area lies under one side."""
    means = number.moments(0)
    area, branches = means[1] - means[0], []
    for end, edge, mean, inward in zip(
        (number.lower, number.upper), number.core, means, (1, -1), strict=True
    ):
        excess = sympy.expand(2 * inward * (edge - mean) - area)
        if (known := number.sign(excess)) in (0, -1):
            continue
        if len(end) > 1 or sympy.diff(plain(end[0].value), LEVEL).has(LEVEL):
            raise Undecided("the bisector may lie under a side that is not straight")
        foot = plain(end[0].start)
        point = foot + inward * sympy.sqrt(sympy.expand(area) * (inward * (edge - foot)))
        if known:
            return point
        branches.append((point, excess > 0))
    return piecewise([*branches, (sum(means) / 2, S.true)])


DEFINITIONS: dict[str, Callable[[Ranked], Expr]] = {
    "magnitude": lambda number: sum(number.moments(1)) / 2 + sum(number.core) / 4,
    "yager": lambda number: sum(number.moments(0)) / 2,
    "centroid": _centroid,
    "liou-wang": _liou_wang,
    "graded-mean": lambda number: sum(number.moments(1)),
    "adamo": _adamo,
    "bisector": _bisector,
    "mode": lambda number: sum(number.core) / 2,
}
