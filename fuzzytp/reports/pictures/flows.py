"""A transport plan as bands from the sources, through any hubs, to the destinations."""

import itertools
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from fuzzytp.reports.formats.layout import counted, figure
from fuzzytp.reports.pictures.columns import LEAST_SLOT, Band, Place, arranged, stack
from fuzzytp.reports.pictures.geometry import (
    INK,
    RED,
    SERIES,
    SOFT,
    Area,
    Axis,
    Label,
    Line,
    Mark,
    Picture,
    Point,
    Side,
    box,
    short,
)
from fuzzytp.reports.sections.network import limits_reached
from fuzzytp.transport.network.arguments import THROUGHPUT
from fuzzytp.transport.solution import TransportSolution

_MOST_PLACES, _MOST_HUBS = 24, 12
_BAR = 0.02  # a share of the width; the other sizes are in pixels
_BANDS_HEIGHT, _THINNEST, _STAGE_WIDTH = 300, 0.8, 80
_IDLE = "#c9d1d9"
_CURVE = [(n / 20, (n / 20) ** 2 * (3 - n / 10)) for n in range(21)]


def flow_picture(solution: TransportSolution) -> Picture:
    # A large surplus would squeeze the bands to threads.
    dwarfed = sum(solution.unused.values()) > sum(each.quantity for each in solution.shipments)
    unused = {} if dwarfed else solution.unused
    sources, hubs, destinations, bands = _network(solution, unused)
    columns = arranged(sources, hubs, destinations, bands)
    drawn = [band for band in bands if band.path[0].column < band.path[-1].column]
    scale = _BANDS_HEIGHT / (max(sum(place.size for place in each) for each in columns) or 1)
    height = stack(columns, scale)
    key = dict(zip(sorted({band.via for band in bands if band.via}), SERIES, strict=False))
    lumped = any(place.lumped for column in columns for place in column)
    backward = counted(len(bands) - len(drawn), "band")
    return Picture(
        title="Where the supply goes" + " (the smaller places are drawn together)" * lumped,
        caption=f"Sources are on the left{', hubs in the middle' * bool(hubs)} and destinations on "
        "the right. A band is as wide as the quantity that it carries."
        + " A solid outline marks a route at its capacity, and a dashed one at its minimum."
        * any(band.limit for band in drawn)
        + " The smaller places are drawn together." * lumped
        + f" Not drawn: {backward} that would run back between hubs." * (len(drawn) < len(bands))
        + " Unused supply is not drawn." * dwarfed,
        x=Axis(0, 1),
        y=Axis(height, 0),
        marks=[*_bands(drawn, columns, key, scale), *_bars(columns, scale)],
        key={f"by {short(via)}": color for via, color in key.items()}
        | ({"unused supply": _IDLE} if unused else {})
        | ({"unmet demand": RED} if solution.unmet else {}),
        height=height,
        least_width=30 + _STAGE_WIDTH * (len(columns) - 1),
    )


def _network(
    solution: TransportSolution, unused: Mapping[str, float]
) -> tuple[list[Place], list[Place], list[Place], list[Band]]:
    """A hub that passes goods on has a bar between the sides, and one on a side for its own."""
    problem = solution.problem
    sent, received = (dict.fromkeys(labels, 0.0) for labels in problem.labels[:2])
    for each in solution.shipments:
        sent[each.source] += each.quantity
        received[each.destination] += each.quantity
    dust = 1e-9 * sum(sent.values())
    passed = {label: amount for label, amount in solution.passed.items() if amount > dust}
    hubs = _places({at: max(sent[at], received[at]) for at in passed}, {}, _MOST_HUBS)
    for bound in solution.binding:
        if bound.role == THROUGHPUT and bound.label in hubs:
            hubs[bound.label].full = not hubs[bound.label].lumped

    def side(totals: Mapping[str, float], left_over: Mapping[str, float]) -> dict[str, Place]:
        own = {label: total - passed.get(label, 0.0) for label, total in totals.items()}
        idle = {at for at in problem.hubs if own[at] <= dust and at not in left_over}
        return _places({at: own[at] for at in own if at not in idle}, left_over, _MOST_PLACES)

    starts, ends = side(sent, unused), side(received, solution.unmet)
    bands: dict[tuple[Place, Place, str | None], Band] = {}

    def add(
        start: Place | None, end: Place | None, via: str | None, quantity: float, limit: str
    ) -> None:
        if start and end and start is not end and quantity > 0:
            band = bands.setdefault((start, end, via), Band([start, end], via))
            band.limit = "" if band.quantity else limit
            band.quantity += quantity

    few_conveyances = len({each.via for each in solution.shipments}) <= len(SERIES)
    for each, limit in zip(solution.shipments, limits_reached(solution), strict=True):
        start = hubs.get(each.source) or starts.get(each.source)
        end = hubs.get(each.destination) or ends.get(each.destination)
        add(start, end, each.via if few_conveyances else None, each.quantity, limit)
    for label, hub in hubs.items():
        add(starts.get(label), hub, None, sent[label] - passed[label], "")
        add(hub, ends.get(label), None, received[label] - passed[label], "")
    for hub in hubs.values():
        arriving, leaving = (
            [each.quantity for each in bands.values() if each.path[at] is hub] for at in (1, 0)
        )
        hub.shipped = max(sum(arriving), sum(leaving), dust)
    first, middle, last = (list(dict.fromkeys(each.values())) for each in (starts, hubs, ends))
    return first, middle, last, list(bands.values())


def _places(
    shipped: Mapping[str, float], left_over: Mapping[str, float], most: int
) -> dict[str, Place]:
    """Each label's bar, in table order."""
    places = {
        at: Place(short(at), amount, left_over.get(at, 0.0)) for at, amount in shipped.items()
    }
    if len(places) > most:
        smaller = sorted(places, key=lambda label: -places[label].size)[most - 1 :]
        dropped = [places.pop(label) for label in smaller]
        rest = Place(
            f"{len(smaller):,} others",
            sum(place.shipped for place in dropped),
            sum(place.left_over for place in dropped),
            lumped=True,
        )
        places |= dict.fromkeys(smaller, rest)
    return places


def _bands(
    bands: Sequence[Band],
    columns: Sequence[Sequence[Place]],
    via_colors: Mapping[str, str],
    scale: float,
) -> Iterator[Mark]:
    senders = (place for column in columns[:-1] for place in column if place.name)
    colors = dict(zip(senders, itertools.cycle(SERIES)))
    legs = [(band, *pair) for band in bands for pair in itertools.pairwise(band.path)]
    edges: dict[Band, list[Point]] = defaultdict(list)
    sent, received = defaultdict[Place, float](float), defaultdict[Place, float](float)
    for band, start, end in sorted(legs, key=lambda leg: (leg[1].top, leg[2].top)):
        left, right = _edge(start, columns) + _BAR, _edge(end, columns)
        high, low = start.top + sent[start], end.top + received[end]
        sent[start] += band.quantity * scale
        received[end] += band.quantity * scale
        edges[band] += [(left + x * (right - left), high + y * (low - high)) for x, y in _CURVE]
    for band, points in edges.items():
        start, end, top = band.path[0], band.path[-1], sorted(points)
        bottom = [(x, y + max(band.quantity * scale, _THINNEST)) for x, y in top]
        limit = band.limit and f", its {band.limit}"
        yield Area(
            [*top, *reversed(bottom)],
            via_colors[band.via] if band.via else _IDLE if start.lumped else colors[start],
            opacity=0.55,
            hint=f"{start.name} → {end.name}: {figure(band.quantity)}{limit}",
        )
        if band.limit:
            yield from (Line(side, SOFT, dashed=band.limit == "minimum") for side in (top, bottom))


def _edge(place: Place, columns: Sequence[Sequence[Place]]) -> float:
    """Where its bar begins."""
    return place.column / (len(columns) - 1) * (1 - _BAR)


def _bars(columns: Sequence[Sequence[Place]], scale: float) -> Iterator[Mark]:
    for place in (place for column in columns for place in column if place.name):
        left, on_left = _edge(place, columns), place.column == 0
        filled, bottom = place.top + place.shipped * scale, place.top + place.size * scale
        hint = f"{place.name}: {figure(place.shipped)}"
        yield Area(box(left, left + _BAR, place.top, filled), INK, hint=hint)
        if 0 < place.column < len(columns) - 1:
            yield Label((left + _BAR / 2, place.top), place.name + " (full)" * place.full, "above")
            continue
        if place.left_over:
            color, word = (_IDLE, "unused") if on_left else (RED, "unmet")
            rest = box(left, left + _BAR, filled, max(bottom, filled + _THINNEST))
            yield Area(rest, color, hint=f"{place.name}: {figure(place.left_over)} {word}")
        side: Side = "left" if on_left else "right"
        edge, middle = float(not on_left), (place.top + bottom) / 2
        if bottom - place.top < 2 * LEAST_SLOT:
            yield Label((edge, middle), place.name, side)
        else:
            yield Label((edge, middle - 7), place.name, side)
            yield Label((edge, middle + 7), figure(place.shipped), side, SOFT)
