"""Floats as the fractions that they stand for, so that ties are ties and nothing drifts."""

import math
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

# 64-bit integers where they are wide enough, and Python's own otherwise.
Integers = NDArray[Any]

# Decimals first; then thirds, which rankings bring; then every denominator up to 16.
_DENOMINATORS = [factor * 10**power for factor in (1, 3, 9009) for power in range(10)]
_ROUNDING = 4 * float(np.finfo(np.float64).eps)
# Beyond this size a float is within rounding of a whole number by mere chance.
_TELLING = 2.0**44


def as_fractions(values: NDArray[np.float64]) -> tuple[Integers, int]:
    """Numerators and their common denominator: 0.9 is nine tenths, and so is 0.3 × 3."""
    largest = float(np.abs(values).max(initial=0.0))
    if largest < 2.0**53 and np.array_equal(values, np.rint(values)):
        return values.astype(np.int64), 1
    for denominator in _DENOMINATORS:
        parts = (values[:64], values)
        if largest * denominator < _TELLING and all(_whole(part * denominator) for part in parts):
            numerators = np.rint(values * denominator).astype(np.int64)
            common = math.gcd(int(np.gcd.reduce(numerators)), denominator)
            return numerators // common, denominator // common
    ratios = [Decimal(repr(value)).as_integer_ratio() for value in values.tolist()]
    denominator = math.lcm(*{below for _, below in ratios})
    exact = [above * (denominator // below) for above, below in ratios]
    return np.array(exact, dtype=object), denominator


def widened(numbers: Integers, largest: int) -> Integers:
    """A copy in a type that holds results up to ``largest`` without overflow."""
    return numbers.astype(np.int64 if largest < 2**62 else object)


def _whole(values: NDArray[np.float64]) -> bool:
    return bool((np.abs(values - np.rint(values)) <= _ROUNDING * np.abs(values)).all())
