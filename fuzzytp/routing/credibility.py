"""Fuzzy data as the crisp values that hold a limit at a chosen credibility."""

import math

import numpy as np

import fuzzynum as fn
from fuzzytp.core.cell_values import Values
from fuzzytp.support.frozen import Floats


def credible_limits(values: Values, credibility: float) -> Floats:
    """For each value X, the least x with Cr{X <= x} >= credibility.

    That is one end of one cut. Sums and maxima act on each end of each cut by itself, so a route
    replayed with these values gives the same limit of its fuzzy times and load.
    """
    if not isinstance(values, fn.FuzzyArray):
        return values
    if credibility <= 0.5:
        return values.cut(2 * credibility)[0]
    # 2 - 2 * 0.9 must be 0.2 itself, for a membership that has a shelf there.
    level = round(2 - 2 * credibility, 15)
    if level > 0 and values.corners is None:
        # Necessity looks at memberships above the level, which leaves such a shelf out.
        level = math.nextafter(level, 1)
    return np.asarray(values.cut(level)[1])
