"""Floats as the fractions that they stand for, so that ties are ties and nothing drifts."""

import math
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fuzzytp.plugin import TransportTask

# 64-bit integers where they are wide enough, and Python's own otherwise.
Integers = NDArray[Any]

# Decimals first; then thirds, which rankings bring; then every denominator up to 16.
_DENOMINATORS = [factor * 10**power for factor in (1, 3, 9009) for power in range(10)]
_ROUNDING = 4 * float(np.finfo(np.float64).eps)
# Beyond this size a float is within rounding of a whole number by mere chance.
_TELLING = 2.0**44
# So many of Python's own numbers are made between two looks at the clock.
_BATCH = 20_000


class OutOfTimeError(Exception):
    pass


def require_time(task: TransportTask) -> None:
    if task.time_left() == 0:
        raise OutOfTimeError


def batches(task: TransportTask, values: NDArray[Any]) -> Iterator[NDArray[Any]]:
    """The values in parts, with a look at the clock between one and the next."""
    for start in range(0, len(values), _BATCH):
        if start:
            require_time(task)
        yield values[start : start + _BATCH]


def as_fractions(task: TransportTask, values: NDArray[np.float64]) -> tuple[Integers, int]:
    """Numerators and their common denominator: 0.9 is nine tenths, and so is 0.3 × 3."""
    largest = float(np.abs(values).max(initial=0.0))
    if largest < 2.0**53 and np.array_equal(values, np.rint(values)):
        return values.astype(np.int64), 1
    for denominator in _DENOMINATORS:
        trials = (values[:64], values)
        if largest * denominator < _TELLING and all(_whole(part * denominator) for part in trials):
            numerators = np.rint(values * denominator).astype(np.int64)
            common = math.gcd(int(np.gcd.reduce(numerators)), denominator)
            return numerators // common, denominator // common
    parts = []
    for batch in batches(task, values):
        ratios = [Decimal(repr(value)).as_integer_ratio() for value in batch.tolist()]
        common = math.lcm(*{below for _, below in ratios})
        exact = [above * (common // below) for above, below in ratios]
        parts.append((np.array(exact, dtype=object), common))
    denominator = math.lcm(*(common for _, common in parts))
    return np.concatenate([part * (denominator // common) for part, common in parts]), denominator


def widened(numbers: Integers, largest: int) -> Integers:
    """A copy in a type that holds results up to ``largest`` without overflow."""
    return numbers.astype(np.int64 if largest < 2**62 else object)


def _whole(values: NDArray[np.float64]) -> bool:
    return bool((np.abs(values - np.rint(values)) <= _ROUNDING * np.abs(values)).all())
