"""Each vehicle's day as a bar along the time axis."""

from collections.abc import Callable, Iterator

from fuzzytp.reports.formats.text import columns_of
from fuzzytp.reports.pictures.geometry import (
    AMBER,
    INK,
    SERIES,
    Area,
    Axis,
    Dots,
    Label,
    Mark,
    Picture,
    Side,
    box,
    short,
)
from fuzzytp.reports.sections.routing import time_text, vehicle_name
from fuzzytp.routing.clock import clock_ticks
from fuzzytp.routing.solution import Route, RoutingSolution

_MOST_ROUTES, _ROW_HEIGHT, _HALF_BAR = 30, 58, 0.1
_COLORS = {"driving": "#9cc9e6", "waiting": AMBER, "service": SERIES[2]}
# The picture's least width, and that of a letter as a share of it.
_WIDTH, _LETTER = 600, 7.3 / 600


def timeline_picture(solution: RoutingSolution) -> Picture:
    routes, start = solution.routes, solution.problem.depot.window[0]
    part = ""
    if len(routes) > _MOST_ROUTES:
        part = f" (the {_MOST_ROUTES} of {len(routes):,} that return last)"
        routes = tuple(sorted(routes, key=lambda route: -route.return_time)[:_MOST_ROUTES])
    x = Axis.around([start, *(route.return_time for route in routes)], "time", room=0.01)
    if solution.problem._uses_clock():
        x = Axis(x.start, x.end, "time", clock_ticks(x.start, x.end))
    text = time_text(solution.problem)
    marks: list[Mark] = []
    for row, route in enumerate(routes):
        marks += _spans(route, row, start, text)
        marks.append(Dots([(stop.start, row) for stop in route.stops], INK, radius=3.5))
        marks += _names(route, row, x)
        marks.append(Label((route.return_time, row), text(route.return_time)))
    named = sum(isinstance(mark, Label) for mark in marks) - len(routes)
    crowded = named < sum(len(route.stops) for route in routes)
    colors = {mark.color for mark in marks}
    key = {meaning: color for meaning, color in _COLORS.items() if color in colors}
    return Picture(
        title=f"When each vehicle is where{part}",
        caption=f"Each bar is one vehicle's trip from the depot and back{part}. A dot is the start "
        "of service at a customer." + " Where stops crowd, only some are named." * crowded,
        x=x,
        y=Axis.of_rows([vehicle_name(solution, route) for route in routes]),
        marks=marks,
        key=key if len(key) > 1 else {},
        height=_ROW_HEIGHT * (len(routes) + 0.2),
        least_width=_WIDTH,
    )


def _spans(route: Route, row: int, start: float, text: Callable[[float], str]) -> Iterator[Area]:
    spans = [("driving", start, route.return_time, "")]
    for stop in route.stops:
        spans.append(("waiting", stop.arrival, stop.start, f" at {stop.customer}"))
        spans.append(("service", stop.start, stop.departure, f" at {stop.customer}"))
    for activity, begin, end, place in spans:
        if end > begin:
            hint = place and f"{activity}{place}, {text(begin)} to {text(end)}"
            yield Area(
                box(begin, end, row - _HALF_BAR, row + _HALF_BAR), _COLORS[activity], 1, hint
            )


def _names(route: Route, row: int, x: Axis) -> Iterator[Label]:
    """Each stop's name above the bar, or else below it, or nowhere if both are taken."""
    free_from: dict[Side, float] = {"above": -0.05, "below": -0.05}
    for stop in route.stops:
        name = short(stop.customer)
        middle, half = x.share(stop.start), _LETTER * (columns_of(name) + 1) / 2
        side = next((side for side, free in free_from.items() if free <= middle - half), None)
        if side:
            free_from[side] = middle + half
            yield Label((stop.start, row + (0.04 if side == "below" else -0.04)), name, side)
