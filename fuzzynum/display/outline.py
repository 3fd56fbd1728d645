"""The points to draw for a membership function."""

import numpy as np

from fuzzynum.core.compound import Compound
from fuzzynum.core.number import FuzzyNumber
from fuzzynum.shapes.generalizations import Generalized, Intuitionistic
from fuzzynum.shapes.trapezoids import as_number
from fuzzynum.validation import Floats

# Where an endless tail is cut off.
_LOWEST_LEVEL = 0.01


def outlines(number: FuzzyNumber | Compound, count: int = 200) -> list[tuple[Floats, Floats]]:
    """The membership function, and after it the non-membership of an intuitionistic number."""
    match number:
        case Generalized():
            values, grades = outline(number.number, count)
            return [(values, number.height * grades)]
        case Intuitionistic():
            values, grades = outline(number.outer, count)
            return [outline(number.inner, count), (values, 1 - grades)]
    return [outline(as_number(number, "number"), count)]


def outline(number: FuzzyNumber, count: int = 200) -> tuple[Floats, Floats]:
    """Values and memberships, up the left side and down the right, through every known kink."""
    if number.corners:
        return np.array(number.corners), np.array([0.0, 1.0, 1.0, 0.0])
    knots = np.array(number._knots())
    # Closer together near 0 and 1, where sides flatten out.
    spaced = (1 - np.cos(np.linspace(0, np.pi, count))) / 2
    levels = np.unique([*spaced, _LOWEST_LEVEL, *knots, *np.nextafter(knots, 1)])
    lower, upper = number.cut(levels)
    left, right = (np.isfinite(ends[0]) | (levels >= _LOWEST_LEVEL) for ends in (lower, upper))
    return np.append(lower[left], upper[right][::-1]), np.append(levels[left], levels[right][::-1])
