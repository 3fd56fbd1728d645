"""A picture as axes and a few kinds of mark. Points are in the data's own units."""

import math
from collections.abc import Mapping, Sequence
from typing import Literal, Self

import attrs

from fuzzytp.reports.formats.layout import figure
from fuzzytp.support.wording import visible

Point = tuple[float, float]
Side = Literal["left", "right", "above", "below", "on"]

INK, SOFT, MUTED, GRID = "#1c2733", "#566573", "#7d8b99", "#e6eaef"
BLUE, AMBER, RED = "#0b6aa8", "#d98200", "#b3261e"
# Red and grey are kept for what is wrong and what is idle.
SERIES = (BLUE, AMBER, "#0a8f6a", "#a85a9b", "#4aa8d8", "#8a6d3b", "#5b54b8", "#8a9a1f")

_LONGEST_NAME = 26
_MOST_TICKS = 6


@attrs.frozen
class Axis:
    """The range runs from ``start`` at the left or bottom to ``end``."""

    start: float
    end: float
    title: str = ""
    ticks: Mapping[float, str] = attrs.field(factory=dict)

    @classmethod
    def around(cls, values: Sequence[float], title: str, room: float = 0.06) -> Self:
        """An axis with round ticks that holds the values, with some room at each end."""
        low, high = min(values), max(values)
        size = max(abs(low), abs(high))
        span = high - low if high - low > 1e-9 * size else size or 1.0
        start, end = low - room * span, high + room * span
        if start == end:
            end += span
        step = _round_step((end - start) / _MOST_TICKS)
        ticks = [n * step for n in range(math.ceil(start / step), math.floor(end / step) + 1)]
        scales = ((1e9, "billions"), (1e6, "millions"))
        unit, word = next((each for each in scales if size >= each[0]), (1, ""))
        texts = {tick: figure(tick / unit) for tick in ticks}
        return cls(start, end, f"{title}, in {word}" if word else title, texts)

    @classmethod
    def of_rows(cls, names: Sequence[str]) -> Self:
        """Row 0 at the top, and the others below it."""
        return cls(len(names) - 0.4, -0.6, ticks=dict(enumerate(map(short, names))))

    def share(self, value: float) -> float:
        """How far along the axis a value lies, from 0 to 1."""
        return (value - self.start) / (self.end - self.start)


@attrs.frozen
class Line:
    points: Sequence[Point]
    color: str
    dashed: bool = False


@attrs.frozen
class Area:
    """A filled polygon. A page shows its hint under the pointer."""

    points: Sequence[Point]
    color: str
    opacity: float = 1.0
    hint: str = ""


@attrs.frozen
class Dots:
    points: Sequence[Point]
    color: str
    radius: float = 4


@attrs.frozen
class Label:
    """Text on one side of a point, or centred on it."""

    point: Point
    text: str
    side: Side = "right"
    color: str = INK


Mark = Line | Area | Dots | Label


@attrs.frozen(kw_only=True)
class Picture:
    """Sizes are in pixels.

    Attributes:
        caption: How to read the picture, and what it leaves out.
        key: What each colour stands for.
        least_width: Below this, a page scrolls the picture sooner than squeeze it.
        proportions: Width over height, for a picture that must not be stretched.
    """

    title: str
    caption: str
    x: Axis
    y: Axis
    marks: Sequence[Mark]
    key: Mapping[str, str] = attrs.field(factory=dict)
    height: float = 240
    least_width: float = 200
    proportions: float | None = None


def box(left: float, right: float, top: float, bottom: float) -> list[Point]:
    return [(left, top), (right, top), (right, bottom), (left, bottom)]


def short(name: str) -> str:
    """A name that fits in a picture. Names most often differ at their ends, so those stay."""
    shown, half = visible(name), _LONGEST_NAME // 2
    return shown if len(shown) <= _LONGEST_NAME else f"{shown[:half]}…{shown[1 - half :]}"


def _round_step(least: float) -> float:
    power = 10.0 ** math.floor(math.log10(least))
    return next(factor * power for factor in (1, 2, 2.5, 5, 10) if factor * power >= least)
