"""The fuzzy total, the Pareto front, the goals and the reliability as pictures."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

import fuzzynum as fn
from fuzzytp.core.solution import Front, Solution
from fuzzytp.reports.blocks import Share
from fuzzytp.reports.formats.layout import figure
from fuzzytp.reports.pictures.geometry import (
    AMBER,
    BLUE,
    INK,
    RED,
    Area,
    Axis,
    Dots,
    Label,
    Line,
    Mark,
    Picture,
    Point,
    box,
    short,
)
from fuzzytp.reports.sections.objectives import Totals, on_the_clock, total_text
from fuzzytp.routing.clock import clock_ticks
from fuzzytp.transport.problem import TransportProblem
from fuzzytp.transport.solution import Chance

Bar = tuple[str, float]

_ROW_HEIGHT, _HALF_BAR, _MOST_BARS = 26, 0.3, 24
_PERCENTAGES = {n / 4: f"{25 * n}%" for n in range(5)}
# Where an endless tail is cut off.
_LOWEST_LEVEL = 0.01


def fuzzy_picture(solution: Totals, objective: str) -> Picture:
    total, value = solution.fuzzy_objectives[objective], solution.objectives.get(objective)
    curves = _outlines(total)
    marks: list[Mark] = []
    for curve in curves:
        marks.append(Area([(curve[0][0], 0), *curve, (curve[-1][0], 0)], BLUE, opacity=0.15))
        marks.append(Line(curve, BLUE))
    caption = f"The higher the curve, the more plausible that {objective} is."
    if len(curves) > 1:
        caption += " The outer curve is 1 minus the non-membership."
    if value is not None:
        marks.append(Line([(value, 0), (value, 1.08)], AMBER, dashed=True))
        marks.append(Label((value, 1.08), total_text(solution, objective, value), "above"))
        caption += " The dashed line is the one figure that stands for it in this report."
    if not np.isfinite(total.support).all():
        caption += f" The tails go on below {_LOWEST_LEVEL}."
    values = [at for at, _ in curves[-1]] + ([] if value is None else [value])
    return Picture(
        title=f"The {short(objective)} as a fuzzy number",
        caption=caption,
        x=_axis(solution, objective, values),
        y=Axis(0, 1.08, "plausibility (membership)", {0: "0", 0.5: "0.5", 1: "1"}),
        marks=marks,
        height=170,
    )


def _axis(solution: Totals, objective: str, values: Sequence[float], **room: float) -> Axis:
    axis = Axis.around(values, short(objective), **room)
    if on_the_clock(solution, objective):
        return Axis(axis.start, axis.end, objective, clock_ticks(axis.start, axis.end))
    return axis


def _outlines(number: Any) -> list[list[Point]]:
    if isinstance(number, fn.Intuitionistic):
        return _outlines(number.inner) + _outlines(number.outer)
    if isinstance(number, fn.Generalized):
        return [[(at, level * number.height) for at, level in _outlines(number.number)[0]]]
    levels = np.linspace(0, 1, 2 if number.corners else 101)
    if not np.isfinite(number.support).all():
        levels = levels[levels >= _LOWEST_LEVEL]
    lower, upper = number.cut(levels)
    return [[*zip(lower, levels, strict=True), *zip(upper[::-1], levels[::-1], strict=True)]]


def front_picture(solution: Solution, front: Front) -> Picture:
    first, second = solution.objectives
    chosen, *points = [
        (each.objectives[first], each.objectives[second]) for each in (solution, *front.points)
    ]
    xs, ys = zip(chosen, *points, strict=True)
    x, y = _axis(solution, first, xs), _axis(solution, second, ys, room=0.1)
    problem = solution.problem
    # Without whole units, a blend of two neighbouring plans is on the front too.
    joined = front.complete and isinstance(problem, TransportProblem) and not problem.integer
    return Picture(
        title="The Pareto front" + " (as far as it was found)" * (not front.complete),
        caption=f"{'Every point on the line' if joined else 'Each blue point'} is a plan that no "
        f"other{'' if front.complete else ' plan found'} betters in both {first} and {second}.",
        x=x,
        y=y,
        marks=[
            *([Line(points, BLUE)] if joined else []),
            Dots(points, BLUE, radius=3.5 if len(points) < 40 else 2),
            Dots([chosen], AMBER, radius=7),
            Label(_above(chosen, y), "this plan", "right" if x.share(chosen[0]) < 0.8 else "left"),
        ],
        height=260,
    )


def _above(point: Point, y: Axis) -> Point:
    return point[0], point[1] + 0.05 * (y.end - y.start)


def goal_picture(solution: Solution) -> Picture:
    return satisfaction_picture(list(solution.memberships.items()), solution.satisfaction or 0.0)


def satisfaction_picture(memberships: Sequence[Bar], level: float) -> Picture:
    shown, part = _few(memberships, "least met", float)
    marks, rows = _bars([(membership, BLUE) for _, membership in shown]), len(shown)
    return Picture(
        title=f"How far each goal is met{part}",
        caption="A goal is met to 0% at its worst acceptable value and to 100% at its fully "
        "satisfying one. The dashed line is the plan's overall satisfaction.",
        x=Axis(0, 1, "satisfaction", _PERCENTAGES),
        y=Axis.of_rows([name for name, _ in shown]),
        marks=[
            *marks,
            Line([(level, -0.6), (level, rows - 0.4)], AMBER, dashed=True),
            Label((level, -0.6), f"λ = {figure(level)}", "above"),
        ],
        height=1.3 * _ROW_HEIGHT * rows + 10,
        least_width=160,
    )


def reliability_picture(chances: Sequence[Chance]) -> Picture:
    shown, part = chances, ""
    if len(chances) > _MOST_BARS:
        shown = sorted(chances, key=lambda chance: chance.probability)[:_MOST_BARS]
        part = f" (the {_MOST_BARS} least reliable of {len(chances):,})"
    bars = [(each.probability, RED if each.probability < 0.5 else BLUE) for each in shown]
    asked = [
        Line([(each.confidence, row - 0.42), (each.confidence, row + 0.42)], INK)
        for row, each in enumerate(shown)
    ]
    meanings = {BLUE: "likely to hold", RED: "more likely to fail"}
    return Picture(
        title=f"The chance that each limit holds{part}",
        caption=f"The chance that a supply or capacity suffices, or a demand is covered{part}.",
        x=Axis(0, 1, "probability", _PERCENTAGES),
        y=Axis.of_rows([f"{each.label} {each.role}" for each in shown]),
        marks=[*_bars(bars), *asked],
        key={meanings[color]: color for _, color in bars} | {"asked for": INK},
        height=_ROW_HEIGHT * len(shown) + 6,
        least_width=160,
    )


def degree_picture(degrees: Sequence[Bar]) -> Picture:
    shown, part = _few(degrees, "lowest", float)
    return Picture(
        title=f"How far each constraint holds{part}",
        caption=f"The degree or the probability with which each constraint holds{part}.",
        x=Axis(0, 1, "degree", _PERCENTAGES),
        y=Axis.of_rows([name for name, _ in shown]),
        marks=_bars([(degree, BLUE) for _, degree in shown]),
        height=_ROW_HEIGHT * len(shown) + 6,
        least_width=160,
    )


def amount_picture(what: str, amounts: Sequence[Bar]) -> Picture:
    shown, part = _few(amounts, "largest", lambda amount: -abs(amount))
    x, marks = Axis.around([0, *(amount for _, amount in shown)], "value"), list[Mark]()
    for row, (_, amount) in enumerate(shown):
        marks.append(Area(box(0, amount, row - _HALF_BAR, row + _HALF_BAR), BLUE, opacity=0.85))
        marks.append(Label((x.end, row), figure(amount)))
    return Picture(
        title=f"The {what}{part}",
        caption=f"The values of the {what}{part}.",
        x=x,
        y=Axis.of_rows([name for name, _ in shown]),
        marks=marks,
        height=_ROW_HEIGHT * len(shown) + 6,
        least_width=160,
    )


def _few(
    bars: Sequence[Bar], which: str, key: Callable[[float], float]
) -> tuple[Sequence[Bar], str]:
    """As many bars as fit, and the words that say so."""
    if len(bars) <= _MOST_BARS:
        return bars, ""
    shown = sorted(bars, key=lambda bar: key(bar[1]))[:_MOST_BARS]
    return shown, f" (the {_MOST_BARS} {which} of {len(bars):,})"


def _bars(shares: Sequence[tuple[float, str]]) -> list[Mark]:
    marks: list[Mark] = []
    for row, (share, color) in enumerate(shares):
        marks.append(Area(box(0, 1, row - _HALF_BAR, row + _HALF_BAR), color, opacity=0.08))
        marks.append(Area(box(0, share, row - _HALF_BAR, row + _HALF_BAR), color, opacity=0.85))
        marks.append(Label((1, row), figure(Share(share))))
    return marks
