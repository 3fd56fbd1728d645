"""Sets of customers as bit masks, and the best way to split each set in two."""

import functools
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
Tick = Callable[[float], None]

# The pairs of disjoint sets on this many bits, 3**7 of them, are handled as one vector.
_LOW_BITS = 7
# As many such vectors at a time as stay in the processor's cache.
_ROWS = 16


def subset_sums(weights: Floats) -> Floats:
    """The total weight of every set."""
    sums = np.zeros(1)
    for weight in weights:
        sums = np.concatenate([sums, sums + weight])
    return sums


def subsets_of(mask: int) -> Indices:
    subsets = np.zeros(1, dtype=np.intp)
    for bit in range(mask.bit_length()):
        if mask >> bit & 1:
            subsets = np.concatenate([subsets, subsets | 1 << bit])
    return subsets


def best_splits(first: Floats, second: Floats, combine: np.ufunc, tick: Tick) -> Floats:
    """For every set, the least ``combine(first[part], second[rest])`` over its splits."""
    width = min(len(first), 1 << _LOW_BITS)
    parts, rests, starts = _low_splits(width)
    first, second = first.reshape(-1, width), second.reshape(-1, width)
    first_usable, second_usable = first.min(axis=1) < np.inf, second.min(axis=1) < np.inf
    left, right = first.take(parts, axis=1), second.take(rests, axis=1)
    best = np.empty_like(first)
    for high in range(len(best)):
        tick(high / len(best))
        highs = subsets_of(high)
        highs = highs[first_usable[highs] & second_usable[high ^ highs]]
        least = np.full(len(parts), np.inf)
        for start in range(0, len(highs), _ROWS):
            rows = highs[start : start + _ROWS]
            np.minimum(least, combine(left[rows], right[high ^ rows]).min(axis=0), out=least)
        best[high] = np.minimum.reduceat(least, starts)
    return best.ravel()


@functools.cache
def _low_splits(width: int) -> tuple[Indices, Indices, Indices]:
    """The two sides of each split of each set below ``width``, and where each set's begin."""
    splits = [subsets_of(mask) for mask in range(width)]
    sizes = np.array([len(parts) for parts in splits])
    parts = np.concatenate(splits)
    return parts, np.repeat(np.arange(width), sizes) ^ parts, np.cumsum(sizes) - sizes
