"""Finds where a monotone condition stops holding, to the last float."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from fuzzynum.validation import Cuts, Floats

EPSILON = float(np.finfo(float).eps)
_PROBES_PER_CALL = 255


def last_true(holds: Callable[[Floats], Any], top: float, shape: tuple[int, ...]) -> Floats:
    """The largest float in [0, top] at which each condition holds, or 0 if it never does.

    `holds` takes probes with one more leading axis than `shape`. Non-negative floats are ordered
    as their bit patterns, so searching those is as sharp near 1e-300 as near 1.
    """
    count = max(1, _PROBES_PER_CALL // max(1, math.prod(shape)))
    steps = np.arange(1, count + 1).reshape(-1, *(1,) * len(shape))
    low = np.zeros(shape, dtype=np.int64)
    high = np.full(shape, np.float64(top).view(np.int64))
    while (low < high).any():
        stride = (high - low) // (count + 1) + 1
        probes = np.minimum(low + stride * steps, high)
        passed = np.logical_and.accumulate(holds(probes.view(float)), axis=0).sum(axis=0)
        low = np.minimum(low + stride * passed, high)
        high = np.minimum(low + stride - 1, high)
    return np.asarray(low).view(float)


def highest_level(sides: Callable[[Floats], Cuts], shape: tuple[int, ...] = ()) -> Floats:
    """The highest level at which a rising side has not passed a falling one, or 0 if none."""
    level = last_true(lambda alpha: np.less_equal(*sides(alpha)), 1.0, shape)
    probes = np.stack([np.zeros(shape), np.minimum(1.1 * level, 1), np.ones(shape)])
    rising, falling = np.broadcast_arrays(*sides(probes))
    # Sides that touch at level 0 and part slowly stay equal as floats for a while: 5 - α³ is 5
    # up to α = 7e-6. Unlike a vertical edge, they are still only a rounding apart a little higher.
    with np.errstate(invalid="ignore"):
        at_foot, _, at_core = np.maximum(abs(rising), abs(falling))
        # Very low down, the rounding may come from larger terms that cancelled.
        size = np.where(level < 1e-4, np.maximum(at_foot, at_core), at_foot)
        rounding = np.where(np.isfinite(size), 64 * EPSILON * size, 0)
        only_touch = (rising[0] == falling[0]) & (rising[1] - falling[1] <= rounding)
    return np.where(only_touch & (level < 0.5), 0.0, level)
