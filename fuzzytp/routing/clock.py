"""Times of day, and lengths of time, as minutes."""

import datetime
import math
import re
from typing import Any

import numpy as np

from fuzzytp.errors import InputError

_WITH_SEPARATOR = re.compile(
    r"([0-9]{1,4})[:h]([0-9]{2})(?::([0-9]{2}(?:\.[0-9]+)?))? ?(?:([ap])\.?m\.?)?", re.IGNORECASE
)
_FOUR_DIGITS = re.compile("([0-9]{2})([0-9]{2})")
_MINUTE = datetime.timedelta(minutes=1)
_TICK_STEPS = (1, 5, 10, 15, 30, 60, 120, 240, 360, 720)


class ClockTime(float):
    """Minutes after midnight that were given as a time of day, and are saved and shown as one."""

    __slots__ = ()


def as_moment(given: Any, place: str) -> Any:
    """A ``ClockTime`` from ``"08:30"``, ``"0830"`` or a ``time``. Numbers stay as they are."""
    if isinstance(given, datetime.date | np.datetime64):
        raise InputError(
            f"{place}: {given} holds a date; give the time alone, with 26:00 for 02:00 the next day"
        )
    if isinstance(given, str) and (digits := _FOUR_DIGITS.fullmatch(given.strip())):
        given = ":".join(digits.groups())
    minutes = as_duration(given, place)
    return given if minutes is given else ClockTime(minutes)


def as_duration(given: Any, place: str) -> Any:
    """Minutes from ``"1:30"``, a ``timedelta`` or a ``time``. Anything else stays as it is."""
    if isinstance(given, datetime.time):
        if given.tzinfo is not None:
            raise InputError(f"{place}: {given} has a time zone; give all times by one local clock")
        return (3600 * given.hour + 60 * given.minute + given.second + given.microsecond / 1e6) / 60
    if isinstance(given, datetime.timedelta):
        return given / _MINUTE
    if isinstance(given, np.timedelta64):
        return float(given / np.timedelta64(1, "m"))
    if not (isinstance(given, str) and (parts := _WITH_SEPARATOR.fullmatch(given.strip()))):
        return given
    hours, minutes, seconds, half = int(parts[1]), int(parts[2]), float(parts[3] or 0), parts[4]
    if minutes >= 60 or seconds >= 60 or (half and not 1 <= hours <= 12):
        raise InputError(f"{place}: no clock shows {given!r}")
    if half:
        hours = hours % 12 + 12 * (half.lower() == "p")
    return (3600 * hours + 60 * minutes + seconds) / 60


def clock_text(minutes: float) -> str:
    """``08:30``, or ``08:30:15`` if there are seconds. The hours run on past 24."""
    if not math.isfinite(minutes):
        return str(minutes)
    whole_minutes, seconds = divmod(round(60 * minutes), 60)
    text = f"{whole_minutes // 60:02}:{whole_minutes % 60:02}"
    return f"{text}:{seconds:02}" if seconds else text


def minute_text(minutes: float) -> str:
    """As a clock shows it, to the nearest minute."""
    return clock_text(float(np.round(minutes)))


def clock_ticks(start: float, end: float) -> dict[float, str]:
    """Up to eight round times for an axis."""
    least = (end - start) / 7
    step = next((each for each in _TICK_STEPS if each >= least), 1440 * math.ceil(least / 1440))
    ticks = range(step * math.ceil(max(start, 0) / step), math.floor(end) + 1, step)
    return {tick: clock_text(tick) for tick in ticks}
