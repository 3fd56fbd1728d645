"""The routes on a map, drawn to scale."""

import cmath
import itertools
import math
from collections.abc import Iterator, Mapping, Sequence

import attrs

from fuzzytp.reports.formats.text import columns_of
from fuzzytp.reports.pictures.geometry import (
    INK,
    SERIES,
    Axis,
    Dots,
    Label,
    Line,
    Mark,
    Picture,
    Point,
    Side,
    short,
)
from fuzzytp.reports.sections.routing import locations, vehicle_name
from fuzzytp.routing.solution import RoutingSolution

_WIDTH, _HEIGHT = 600, 400
# The room that a letter and a line of a label take, in pixels.
_LETTER, _LINE = 7.3, 14
_MOST_NAMES = 60
_HEADINGS: dict[Side, complex] = {"above": 1j, "below": -1j, "right": 1, "left": -1}


def map_picture(solution: RoutingSolution) -> Picture:
    problem, depot = solution.problem, solution.problem.depot.name
    points = _on_globe(locations(problem)) if problem.geographic else locations(problem)
    x, y = _axes(list(points.values()), problem.geographic)
    marks: list[Mark] = []
    key = {}
    for at, route in enumerate(solution.routes):
        color = key[short(vehicle_name(solution, route))] = SERIES[at % len(SERIES)]
        if path := [points[place] for place in (depot, *route.customers) if place in points]:
            marks.append(Line(path, color))
            marks += (
                [Line([path[-1], points[depot]], color, dashed=True)] if depot in points else []
            )
            marks.append(Dots(path, color, radius=4 if len(points) <= _MOST_NAMES else 2.5))
    marks += [Dots([points[depot]], INK, radius=6)] if depot in points else []
    lines = [mark for mark in marks if isinstance(mark, Line)]
    names = list(_names(points, lines, x, y))[: 1 if len(points) > _MOST_NAMES else None]
    caption = "Each line joins one vehicle's stops in order, and its way home is dashed."
    if len(names) < len(points):
        caption += " Where places crowd, only some are named."
    if len(points) < len(problem.labels):
        caption += " Places without a location are left out."
    return Picture(
        title="Map of the routes",
        caption=caption,
        x=x,
        y=y,
        marks=[*marks, *names],
        key=key if len(solution.routes) <= len(SERIES) else {},
        height=_HEIGHT,
        least_width=_WIDTH / 2,
        proportions=_WIDTH / _HEIGHT,
    )


def _on_globe(places: Mapping[str, Point]) -> dict[str, Point]:
    """East and north. Longitudes run on past 180°, so that neighbours stay together."""
    _, first = next(iter(places.values()))
    return {
        label: (first + (east - first + 180) % 360 - 180, north)
        for label, (north, east) in places.items()
    }


def _axes(points: list[Point], geographic: bool) -> tuple[Axis, Axis]:
    """Axes on which a unit of distance is as long across as up."""
    (left, right), (bottom, top) = ((min(each), max(each)) for each in zip(*points, strict=True))
    across, up = (left + right) / 2, (bottom + top) / 2
    stretch = _WIDTH / _HEIGHT / (max(math.cos(math.radians(up)), 0.01) if geographic else 1)
    # Places that all but coincide get a frame in which the ticks can still be told apart.
    least = 1e-8 * max(abs(across), abs(up))
    half = max(top - bottom, (right - left) / stretch, least) / 2 or 1.0
    titles = ("longitude", "latitude") if geographic else ("x", "y")
    x = Axis.around([across - half * stretch, across + half * stretch], titles[0], room=0.08)
    y = Axis.around([up - half, up + half], titles[1], room=0.08)
    if geographic:
        x = attrs.evolve(x, ticks={at: f"{(at + 180) % 360 - 180:.9g}°" for at in x.ticks})
        y = attrs.evolve(y, ticks={at: f"{at:.9g}°" for at in y.ticks if abs(at) <= 90})
    return x, y


def _names(points: Mapping[str, Point], lines: Sequence[Line], x: Axis, y: Axis) -> Iterator[Label]:
    """Each name on the side that points away from its legs, unless it would cover another."""

    def pixel(point: Point) -> complex:
        return complex(_WIDTH * x.share(point[0]), _HEIGHT * y.share(point[1]))

    legs = [leg for line in lines for leg in itertools.pairwise(map(pixel, line.points))]
    taken: list[tuple[complex, float]] = []
    for label, point in list(points.items())[:_MOST_NAMES]:
        at, half = pixel(point), _LETTER * (columns_of(short(label)) + 1) / 2
        ways = [end - at for leg in legs if at in leg for end in leg if end != at]
        room = {
            side: min((abs(cmath.phase(way / heading)) for way in ways), default=0)
            for side, heading in _HEADINGS.items()
        }
        for side in sorted(room, key=lambda side: -room[side]):
            heading = _HEADINGS[side]
            middle = at + complex(heading.real * (half + 4), heading.imag * _LINE)
            gaps = ((middle - other, half + width) for other, width in taken)
            if all(abs(gap.real) > reach or abs(gap.imag) > _LINE for gap, reach in gaps):
                taken.append((middle, half))
                yield Label(point, short(label), side)
                break
