"""How far one fuzzy number lies above another: Dubois and Prade's indices, and credibility."""

from typing import NamedTuple

import numpy as np

from fuzzynum.core.number import FuzzyNumber
from fuzzynum.numerics.bisection import highest_level
from fuzzynum.shapes.trapezoids import as_number
from fuzzynum.validation import Floats, is_real, unknown

_OPPOSITE = {">=": "<", ">": "<=", "<=": ">", "<": ">="}
_MIRROR = {">=": "<=", ">": "<", "<=": ">=", "<": ">"}
_LOWER, _UPPER = 0, 1


class _Edge(NamedTuple):
    """One end of a number's cuts, followed up the levels or down them."""

    number: FuzzyNumber
    end: int
    downward: bool = False

    def at(self, levels: Floats) -> Floats:
        return self.number._cuts(1 - levels if self.downward else levels)[self.end]


def _meeting_level(rising: _Edge, falling: _Edge) -> float:
    """The highest level at which the rising edge has not passed the falling one, or 0."""
    if rising.number.corners is None or falling.number.corners is None:
        return float(highest_level(lambda levels: (rising.at(levels), falling.at(levels))))
    ends = np.array([0.0, 1.0])
    first, last = (falling.at(ends) / 2 - rising.at(ends) / 2).tolist()
    return 1.0 if last >= 0 else 0.0 if first <= 0 else first / (first - last)


def _operands(
    a: FuzzyNumber | float, relation: str, b: FuzzyNumber | float
) -> tuple[FuzzyNumber, str, FuzzyNumber]:
    """The comparison between fuzzy numbers, turned round if need be to put a plain limit last."""
    if not isinstance(relation, str) or relation not in _OPPOSITE:
        raise unknown("relation", relation, _OPPOSITE)
    first, second = as_number(a, "a"), as_number(b, "b")
    return (second, _MIRROR[relation], first) if is_real(a) else (first, relation, second)


def possibility(a: FuzzyNumber | float, relation: str, b: FuzzyNumber | float) -> float:
    """Dubois and Prade's possibility that `a` stands in the relation to `b`, from 0 to 1.

    With ">=", it says how far the large values of `a` reach the small values of `b`. With ">",
    how far they exceed the large values of `b`. "<=" and "<" are the mirror images: the same
    indices for `-a` and `-b`.

    A plain real is a limit, on whichever side it stands: `35 > b` asks what `b < 35` does.
    """
    a, relation, b = _operands(a, relation, b)
    match relation:
        case ">=":
            return _meeting_level(_Edge(b, _LOWER), _Edge(a, _UPPER))
        case "<=":
            return _meeting_level(_Edge(a, _LOWER), _Edge(b, _UPPER))
        case ">":
            return 1 - _meeting_level(_Edge(a, _UPPER, downward=True), _Edge(b, _UPPER))
        case _:
            return 1 - _meeting_level(_Edge(b, _LOWER), _Edge(a, _LOWER, downward=True))


def necessity(a: FuzzyNumber | float, relation: str, b: FuzzyNumber | float) -> float:
    """Dubois and Prade's necessity: 1 minus the possibility of the opposite relation.

    With ">=", it says how far the small values of `a` reach the small values of `b`. With ">",
    how far they exceed the large values of `b`.

    A plain real is a limit, on whichever side it stands: `35 >= b` asks what `b <= 35` does.
    """
    a, relation, b = _operands(a, relation, b)
    return 1 - possibility(a, _OPPOSITE[relation], b)


def credibility(a: FuzzyNumber | float, relation: str, b: FuzzyNumber | float) -> float:
    """The mean of the possibility and the necessity that `a - b` stands in the relation to 0.

    A relation and its opposite add up to 1, and `a >= b` is as credible as `b <= a`.
    """
    a, relation, b = _operands(a, relation, b)
    difference = a - b
    return (possibility(difference, relation, 0) + necessity(difference, relation, 0)) / 2
