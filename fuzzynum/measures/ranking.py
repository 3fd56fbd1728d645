"""Rankings: the real number that stands for a fuzzy one.

Each gives a float for a real or a fuzzy number, and floats for a list, array or Series of them.
"""

from collections.abc import Callable
from functools import partial
from typing import Any, overload

import numpy as np

from fuzzynum import upward
from fuzzynum.arrays.array import FuzzyArray
from fuzzynum.arrays.operands import as_fuzzy
from fuzzynum.core.compound import Compound
from fuzzynum.core.number import FuzzyNumber
from fuzzynum.measures.centres import (
    corner_bisector,
    corner_centroid,
    corner_mean,
    curve_bisector,
    curve_centroid,
)
from fuzzynum.measures.descriptors import Measurable, mean_cut, measure
from fuzzynum.shapes.trapezoids import as_any_number, interpolate
from fuzzynum.validation import Floats, Indices, finite, fraction, is_pandas, place


def magnitude(x: Measurable) -> Any:
    """½ ∫ (lower + upper + both ends of the core) α dα; for corners, (a + 5b + 5c + d)/12."""
    return measure(x, partial(corner_mean, 5), lambda x: (sum(mean_cut(x, 1)) + sum(x.core)) / 4)


def yager(x: Measurable) -> Any:
    """The mean of the cuts' midpoints; for corners, (a + b + c + d)/4."""
    return measure(x, partial(corner_mean, 1), lambda x: sum(mean_cut(x)) / 2)


def expected_value(x: Measurable) -> Any:
    """The middle of the expected interval. As a ranking it is called `yager`."""
    return yager(x)


def value(x: Measurable) -> Any:
    """∫ (lower + upper) α dα, the companion of `ambiguity`. As a ranking it is `graded_mean`."""
    return graded_mean(x)


def graded_mean(x: Measurable) -> Any:
    """∫ (lower + upper) α dα; for corners, (a + 2b + 2c + d)/6."""
    return measure(x, partial(corner_mean, 2), lambda x: sum(mean_cut(x, 1)) / 2)


def mode(x: Measurable) -> Any:
    """The middle of the core."""
    return measure(x, lambda a, b, c, d: (b + c) / 2, lambda x: sum(x.core) / 2)


def som(x: Measurable) -> Any:
    """The smallest of the maxima: the start of the core, whatever its sign."""
    return measure(x, lambda a, b, c, d: b, lambda x: x.core[0])


def mom(x: Measurable) -> Any:
    """The mean of the maxima, which is the `mode`."""
    return mode(x)


def lom(x: Measurable) -> Any:
    """The largest of the maxima: the end of the core, whatever its sign."""
    return measure(x, lambda a, b, c, d: c, lambda x: x.core[1])


def liou_wang(x: Measurable, optimism: float = 0.5) -> Any:
    """The point `optimism` of the way up the expected interval. At 0.5 it is `yager`."""
    share = fraction(optimism, "optimism")
    if share == 0.5:
        return yager(x)
    return measure(
        x,
        lambda a, b, c, d: interpolate(a / 2 + b / 2, c / 2 + d / 2, share),
        lambda x: interpolate(*mean_cut(x), share),
    )


def adamo(x: Measurable, alpha: float = 0.5) -> Any:
    """The upper end of the cut at level `alpha`."""
    level = fraction(alpha, "alpha")
    return measure(x, lambda a, b, c, d: interpolate(d, c, level), lambda x: x.cut(level)[1])


def centroid(x: Measurable) -> Any:
    """The centre of gravity of the area under the membership function."""
    return measure(x, corner_centroid, curve_centroid)


def bisector(x: Measurable) -> Any:
    """The value that halves the area under the membership function."""
    return measure(x, corner_bisector, curve_bisector)


_BY_NAME: dict[str, Callable[[Any], Any]] = {
    "magnitude": magnitude,
    "yager": yager,
    "centroid": centroid,
    "liou-wang": liou_wang,
    "graded-mean": graded_mean,
    "adamo": adamo,
    "bisector": bisector,
    "mode": mode,
}
RANKINGS = tuple(_BY_NAME)
"""The usual rankings. `rank` also knows som, mom, lom and those of plugins."""
_BY_NAME |= {"som": som, "mom": mom, "lom": lom}


def find_ranking(name: str) -> Callable[[Any], Any]:
    """The function that a name such as "yager" or "adamo:alpha=0.8" stands for.

    A plugin registers a function from one fuzzy number to a real in the entry-point group
    `fuzzynum.rankings`. It is loaded only when it is named, and cannot replace a built-in ranking.

    Raises:
        ValueError: If the name or a parameter is wrong, or the plugin is broken.
    """
    if not isinstance(name, str):
        raise TypeError(f"ranking must be a name or a function, not {name!r}")
    if name in _BY_NAME:
        return _BY_NAME[name]
    from fuzzynum.measures import registry

    name, colon, text = (part.strip() for part in name.partition(":"))
    if name not in _BY_NAME:
        function, origin = registry.load(name, tuple(_BY_NAME))
        values = registry.parameters(name, function, text if colon else None)
        return partial(registry.call, name, function, origin, **values)
    values = registry.parameters(name, _BY_NAME[name], text if colon else None)
    ranking = partial(_BY_NAME[name], **values)
    try:
        ranking(0)
    except (TypeError, ValueError) as error:
        raise ValueError(f"the ranking {name!r}: {error}") from None
    return ranking


@overload
def rank(x: FuzzyArray, ranking: str | Callable[[Any], Any] = ...) -> Floats: ...
@overload
def rank(x: float | FuzzyNumber | Compound, ranking: str | Callable[[Any], Any] = ...) -> float: ...
@overload
def rank(x: Measurable, ranking: str | Callable[[Any], Any] = ...) -> Any: ...
def rank(x: Measurable, ranking: str | Callable[[Any], Any] = "magnitude") -> Any:
    """The real number that stands for `x`, or one for each of its cells.

    Args:
        x: A real or a fuzzy number; a list or an array of them, which gives a NumPy array; or a
            Series or DataFrame, which gives another, with NaN where a value is missing.
        ranking: A name such as "yager" or "adamo:alpha=0.8" (see `find_ranking`), or a function
            from one fuzzy number to a real.

    Raises:
        ValueError: If the name is unknown, or the ranking's integral diverges.
    """
    function = ranking if callable(ranking) else find_ranking(ranking)
    if (function.func if isinstance(function, partial) else function) in _BY_NAME.values():
        return function(x)
    if is_pandas(x):
        return upward.with_labels(partial(rank, ranking=function), x)
    x = as_fuzzy(x, "x")
    if not isinstance(x, FuzzyArray):
        return _rank_one(function, "the ranking's result", x)
    cells = zip(np.ndindex(x.shape), x.reshape(-1), strict=True)
    ranks = (_rank_one(function, place("the rank of cell ", at), number) for at, number in cells)
    return np.fromiter(ranks, float, x.size).reshape(x.shape)


def _rank_one(function: Callable[[Any], Any], field: str, x: FuzzyNumber | Compound) -> float:
    if isinstance(x, Compound):
        return x._rank(partial(_rank_one, function, field))
    return finite(function(x), field)


def argsort(numbers: Any, ranking: str | Callable[[Any], Any] = "magnitude") -> Indices:
    """The indices that put numbers in rising order, along the last axis. See `sort` for ties."""
    array = FuzzyArray.from_numbers(numbers)
    if not array.ndim:
        raise TypeError(f"numbers must be a sequence or an array, not {numbers!r}")
    lower, upper = array.support
    return np.lexsort((upper - lower, mode(array), rank(array, ranking)))


def sort(numbers: Any, ranking: str | Callable[[Any], Any] = "magnitude") -> Any:
    """The numbers by rising rank: a list, or a `FuzzyArray` sorted along its last axis.

    Ties go to the lower mode, then to the narrower support, then to the one that came first.
    """
    if isinstance(numbers, FuzzyArray):
        order = argsort(numbers, ranking)
        return numbers._rearranged(lambda cells: np.take_along_axis(cells, order, axis=-1))
    items = list(numbers)
    flat = [as_any_number(item, f"numbers[{index}]") for index, item in enumerate(items)]
    return [items[index] for index in argsort(flat, ranking)]
