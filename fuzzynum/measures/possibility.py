"""How far one fuzzy number lies above another: Dubois and Prade's indices, and credibility.

Lists, arrays and Series are compared cell by cell, and broadcast together.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from fuzzynum import upward
from fuzzynum.arrays.array import FuzzyArray
from fuzzynum.arrays.operands import as_ordinary
from fuzzynum.core.base import Fuzzy
from fuzzynum.core.number import FuzzyNumber
from fuzzynum.measures.descriptors import Measurable
from fuzzynum.numerics.bisection import highest_level
from fuzzynum.shapes.trapezoids import Crisp
from fuzzynum.validation import Floats, is_pandas, is_real, unknown

_OPPOSITE = {">=": "<", ">": "<=", "<=": ">", "<": ">="}
_MIRROR = {">=": "<=", ">": "<", "<=": ">=", "<": ">"}
_LOWER, _UPPER = 0, 1


class _Edge(NamedTuple):
    """One end of a number's cuts, followed up the levels or down them."""

    number: FuzzyNumber | FuzzyArray
    end: int
    downward: bool = False

    def at(self, levels: Floats) -> Floats:
        return self.number._cuts(1 - levels if self.downward else levels)[self.end]


def _meeting_level(rising: _Edge, falling: _Edge) -> Any:
    """The highest level at which the rising edge has not passed the falling one, or 0."""
    shape = np.broadcast_shapes(*(getattr(edge.number, "shape", ()) for edge in (rising, falling)))
    if 0 in shape:
        return np.empty(shape)
    if rising.number.corners is None or falling.number.corners is None:
        return highest_level(lambda levels: (rising.at(levels), falling.at(levels)), shape)
    ends = np.array([0.0, 1.0]).reshape(2, *(1,) * len(shape))
    first, last = falling.at(ends) / 2 - rising.at(ends) / 2
    with np.errstate(all="ignore"):
        return np.where(last >= 0, 1.0, np.where(first <= 0, 0.0, first / (first - last)))


def _index(of: Callable[[Any, str, Any], Any], a: Measurable, relation: str, b: Measurable) -> Any:
    """An index of the comparison, turned round where that puts a plain limit last."""
    if not isinstance(relation, str) or relation not in _OPPOSITE:
        raise unknown("relation", relation, _OPPOSITE)
    if is_pandas(a) or is_pandas(b):
        return upward.with_labels(lambda x, y: _index(of, x, relation, y), a, b)
    first, second = as_ordinary(a, "a"), as_ordinary(b, "b")
    if isinstance(a, Fuzzy):
        result = of(first, relation, second)
    elif (cells := np.asarray(a)).dtype != object:
        result = of(second, _MIRROR[relation], first)
    else:
        plain = np.vectorize(is_real, otypes=[bool])(cells)
        result = np.where(plain, of(second, _MIRROR[relation], first), of(first, relation, second))
    return result if result.ndim else float(result)


def possibility(a: Measurable, relation: str, b: Measurable) -> Any:
    """Dubois and Prade's possibility that `a` stands in the relation to `b`, from 0 to 1.

    With ">=", it says how far the large values of `a` reach the small values of `b`. With ">",
    how far they exceed the large values of `b`. "<=" and "<" are the mirror images: the same
    indices for `-a` and `-b`.

    A plain real is a limit, on whichever side it stands: `35 > b` asks what `b < 35` does.
    """
    return _index(_possibility, a, relation, b)


def _possibility(a: Any, relation: str, b: Any) -> Any:
    match relation:
        case ">=":
            return _meeting_level(_Edge(b, _LOWER), _Edge(a, _UPPER))
        case "<=":
            return _meeting_level(_Edge(a, _LOWER), _Edge(b, _UPPER))
        case ">":
            return 1 - _meeting_level(_Edge(a, _UPPER, downward=True), _Edge(b, _UPPER))
        case _:
            return 1 - _meeting_level(_Edge(b, _LOWER), _Edge(a, _LOWER, downward=True))


def necessity(a: Measurable, relation: str, b: Measurable) -> Any:
    """Dubois and Prade's necessity: 1 minus the possibility of the opposite relation.

    With ">=", it says how far the small values of `a` reach the small values of `b`. With ">",
    how far they exceed the large values of `b`.

    A plain real is a limit, on whichever side it stands: `35 >= b` asks what `b <= 35` does.
    """
    return _index(_necessity, a, relation, b)


def _necessity(a: Any, relation: str, b: Any) -> Any:
    return 1 - _possibility(a, _OPPOSITE[relation], b)


def credibility(a: Measurable, relation: str, b: Measurable) -> Any:
    """The mean of the possibility and the necessity that `a - b` stands in the relation to 0.

    A relation and its opposite add up to 1, and `a >= b` is as credible as `b <= a`.
    """
    return _index(_credibility, a, relation, b)


def _credibility(a: Any, relation: str, b: Any) -> Any:
    comparison = a - b, relation, Crisp(0)
    return (_possibility(*comparison) + _necessity(*comparison)) / 2
