"""Reads each kind of field that a depot, a customer or a vehicle has."""

import math
from numbers import Integral, Real
from typing import Any

import numpy as np

import fuzzynum as fn
from fuzzytp.core.cell_values import Value, as_real, as_value, first_rank_only
from fuzzytp.errors import InputError
from fuzzytp.routing.clock import ClockTime, as_duration, as_moment, clock_text
from fuzzytp.support.wording import number

Pair = tuple[float, float]

ALWAYS: Pair = (0.0, math.inf)
LARGEST_INT64 = 2**63 - 1
SEVERAL_WINDOWS = (
    "there are several windows, and a place has only one: keep one of them, or span them all if "
    "a visit between them will do"
)
SEVERAL_DIMENSIONS = (
    "there are several load dimensions, and a problem has only one: keep the one that fills the "
    "vehicles first, such as weight or volume"
)


def is_endless(cell: object) -> bool:
    """Whether a cell stands for infinity: ``None``, ``"M"`` or infinity itself."""
    return cell is None or (isinstance(cell, str | float | np.floating) and cell in ("M", math.inf))


def require_no_stand_in(given: object, field: str) -> None:
    if isinstance(given, Integral) and given == LARGEST_INT64:
        raise InputError(
            f"{field}: {given} is 2^63 - 1, with which some solvers mean no end or no limit; "
            'write "M" or None (null in JSON) instead'
        )


def is_list(given: object) -> bool:
    return isinstance(given, list | tuple) or (isinstance(given, np.ndarray) and given.ndim > 0)


def size(given: Any, field: str) -> float:
    amount = as_real(given, field)
    if amount < 0:
        raise InputError(f"{field} must not be negative, but is {number(amount)}")
    return amount


def optional_size(given: Any, field: str) -> float | None:
    return None if given is None else size(given, field)


def _limit(given: Any, field: str) -> float:
    require_no_stand_in(given, field)
    return math.inf if is_endless(given) else size(given, field)


def capacity(given: Any, field: str) -> float:
    if is_list(given) and len(given) > 1:
        raise InputError(f"{field} must be one crisp number: in a list {SEVERAL_DIMENSIONS}")
    return _limit(given, field)


def fuzzy_size(given: Any, field: str) -> Value:
    value = as_value(given, field)
    if found := first_rank_only(value):
        raise InputError(f"{field} is {found[1]}, but credibility needs an ordinary one")
    if not isinstance(value, fn.FuzzyNumber):
        return size(value, field)
    lowest, highest = value.support
    if lowest < 0:
        raise InputError(f"{field} must not be negative, but reaches {number(lowest)}")
    return float(lowest) if lowest == highest else value


def demand(given: Any, field: str) -> Value:
    if is_list(given) and len(given) > 1:
        amounts = [as_real(amount, field) for amount in given]
        if len(amounts) not in (3, 4) or amounts != sorted(amounts):
            raise InputError(
                f"{field}: a fuzzy number has 3 or 4 corners that never decrease, so in "
                f"{list(given)} {SEVERAL_DIMENSIONS}"
            )
    return fuzzy_size(given, field)


def duration(given: Any, field: str) -> Value:
    return fuzzy_size(as_duration(given, field), field)


def _two(given: Any, field: str, form: str) -> list[Any]:
    pair = given.tolist() if isinstance(given, np.ndarray) else given
    if not isinstance(pair, list | tuple) or len(pair) != 2:
        raise InputError(f"{field}: expected {form}, not {pair!r}")
    return list(pair)


def window(given: Any, field: str) -> Pair:
    if given is None:
        return ALWAYS
    if is_list(given) and len(given) > 1:
        nested = all(is_list(each) and len(each) == 2 for each in given)
        if nested or (len(given) > 2 and len(given) % 2 == 0):
            raise InputError(f"{field}: {SEVERAL_WINDOWS}")
    first, last = _two(given, field, "[opens, closes]")
    opens = 0.0 if first is None else _end(first, field, size)
    closes = _end(last, field, _limit)
    if closes >= opens:
        return opens, closes
    if not isinstance(closes, ClockTime):
        raise InputError(f"{field} closes at {number(closes)}, before it opens at {number(opens)}")
    raise InputError(
        f"{field} closes at {clock_text(closes)}, before it opens at {clock_text(opens)}; for the "
        f"next day, write {clock_text(closes + 24 * 60)}"
    )


def _end(given: Any, field: str, read: Any) -> float:
    moment = as_moment(given, field)
    if isinstance(moment, str) and not is_endless(moment):
        raise InputError(f"{field}: expected a number or a time such as 08:30, not {moment[:40]!r}")
    minutes: float = read(moment, field)
    return moment if isinstance(moment, ClockTime) else minutes


def location(given: Any, field: str) -> Pair | None:
    if given is None:
        return None
    x, y = (as_real(coordinate, field) for coordinate in _two(given, field, "[x, y]"))
    return x, y


def count(given: Any, field: str) -> int:
    if isinstance(given, bool) or not isinstance(given, Real) or as_real(given, field) < 1:
        raise InputError(f"{field} must be a whole number of at least 1, not {given!r}")
    if float(given) % 1:
        raise InputError(f"{field} must be a whole number, not {given!r}")
    return int(float(given))


def name(given: Any, field: str) -> str:
    if not isinstance(given, str | int) or not str(given).strip():
        raise InputError(f"{field} must be text that is not blank, not {given!r}")
    return str(given)
