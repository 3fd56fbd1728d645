"""The ways to read fuzzy data: each gives a crisp stand-in for a fuzzy expression."""

from collections.abc import Callable, Mapping
from typing import Any

import attrs
import numpy as np

import fuzzynum as fn
from fuzzynum.expressions import FuzzyExpression
from fuzzytp.errors import InputError, listing
from fuzzytp.model import inputs
from fuzzytp.support.frozen import Floats

Ranking = str | Callable[[Any], Any]

# Lopsided in different ways, so that only an additive ranking adds up on them.
_PROBES = fn.Trapezoidal(1, 2, 3, 11), fn.Trapezoidal(-9, 4, 6.5, 7)


def cut_end(expression: FuzzyExpression, level: float, end: int) -> Any:
    """The lower (0) or upper (1) end of each element's cut."""
    return expression.crisp(lambda numbers, levels: numbers.cut(levels)[end], level)


@attrs.frozen(eq=False)
class Ranked:
    """Each number counts as its rank."""

    ranking: Ranking

    def stand_in(self, expression: FuzzyExpression, sign: int) -> Any:
        return expression.crisp(lambda numbers, _: fn.rank(numbers, self.ranking))

    def is_additive(self) -> bool:
        first, second = _PROBES
        whole, *parts = (fn.rank(x, self.ranking) for x in (first + 3 * second, first, second))
        return bool(np.isclose(whole, parts[0] + 3 * parts[1], rtol=1e-9))

    def __str__(self) -> str:
        ranking = getattr(self.ranking, "func", self.ranking)
        return ranking if isinstance(ranking, str) else getattr(ranking, "__name__", "a ranking")


@attrs.frozen(eq=False)
class Measured:
    """A comparison holds with a possibility, necessity, credibility or Jiménez's degree."""

    measure: str
    levels: Floats

    def stand_in(self, expression: FuzzyExpression, sign: int) -> Any:
        """For an expression that should be small (`sign` 1), or large (-1)."""
        return expression.crisp(lambda numbers, at: self.point(numbers, at, sign), self.levels)

    def point(self, numbers: fn.FuzzyArray, levels: Floats, sign: int = 1) -> Floats:
        """The tightest ceiling (`sign` 1) or floor (-1) that each number keeps to its level."""
        if self.measure == "jimenez":
            best, worst = fn.expected_interval(numbers)[::sign]
            return np.asarray(best + levels * (worst - best))
        hopeful = np.asarray(self.measure == "possibility")
        if self.measure == "credibility":
            # It is the mean of the other two, and necessity is 0 until possibility is 1.
            hopeful = levels <= 0.5
            levels = np.where(hopeful, 2 * levels, 2 * levels - 1)
        best, worst = numbers.cut(np.where(hopeful, levels, 1 - levels))[::sign]
        return np.where(hopeful, best, worst)

    def __str__(self) -> str:
        ends = dict.fromkeys(f"{end:g}" for end in (self.levels.min(), self.levels.max()))
        return f"{self.measure} {' to '.join(ends)}"


Reading = Ranked | Measured


def chosen(name: str, options: Mapping[str, Any], shape: tuple[int, ...] = ()) -> Reading:
    """The reading that one of the options names, or else ranking by magnitude."""
    given = {key: value for key, value in options.items() if value is not None}
    if len(given) > 1:
        raise InputError(f"{name!r} takes exactly one of {listing(list(given))}")
    measure, setting = given.popitem() if given else ("ranking", "magnitude")
    if measure == "ranking":
        with inputs.blamed_on(name):
            fn.rank(_PROBES[0], setting)
        return Ranked(setting)
    what = f"the {measure} of {name!r}"
    levels = inputs.finite_array(setting, what)
    inputs.fitted(levels, what, shape)
    if isinstance(setting, str) or levels.min() < 0 or levels.max() > 1:
        raise InputError(f"{what} must be a number from 0 to 1, not {setting!r}")
    if measure != "jimenez" and not levels.all():
        raise InputError(f"{name!r}: a {measure} of 0 asks nothing; give one above 0")
    return Measured(measure, levels)


def require_convex(name: str, expression: Any, how: object) -> None:
    if not expression.is_convex():
        raise InputError(
            f"{name!r} is not convex when read by {how}. Its crisp part must be convex, and the "
            "sign of what a fuzzy number multiplies must be known: declare the variable with "
            "nonneg=True or with bounds, or add x >= 0 to the model first"
        )


def degrees(measure: str, excess: fn.FuzzyArray, limit: Floats) -> Floats:
    """The degree to which each number is at most its limit."""
    if measure == "jimenez":
        lower, upper = fn.expected_interval(excess)
        share = (limit - lower) / np.where(upper > lower, upper - lower, np.inf)
        return np.where(limit >= upper, 1.0, np.maximum(share, 0))
    start, end = excess.core
    grade = _membership(excess, np.where(limit < end, limit, np.nextafter(limit, np.inf)))
    possible, necessary = np.where(limit < start, grade, 1.0), np.where(limit < end, 0.0, 1 - grade)
    weight = {"possibility": 1, "necessity": 0, "credibility": 0.5}[measure]
    return weight * possible + (1 - weight) * necessary


def _membership(numbers: fn.FuzzyArray, values: Floats) -> Floats:
    """A cut of a long curved sum costs much the same at many levels as at one, so few are taken."""
    if numbers.corners is not None:
        return numbers.membership(values)
    found, steps = np.zeros(numbers.shape), np.arange(1, 65).reshape(-1, *[1] * numbers.ndim)
    for width in 64.0 ** -np.arange(1, 7):
        lower, upper = numbers.cut(np.minimum(found + width * steps, 1))
        found = found + width * ((lower <= values) & (values <= upper)).sum(axis=0)
    return np.minimum(found, 1)
