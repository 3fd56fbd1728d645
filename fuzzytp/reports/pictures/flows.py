"""A transport plan as bands from the sources to the destinations."""

import itertools
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

import attrs

from fuzzytp.reports.formats.layout import figure
from fuzzytp.reports.pictures.geometry import (
    INK,
    RED,
    SERIES,
    SOFT,
    Area,
    Axis,
    Label,
    Mark,
    Picture,
    Point,
    Side,
    box,
    short,
)
from fuzzytp.transport.solution import TransportSolution

_MOST_PLACES = 24
_BAR = 0.02  # a share of the width; the other sizes are in pixels
_BANDS_HEIGHT, _LEAST_SLOT, _GAP, _THINNEST = 300, 13, 7, 0.8
_IDLE = "#c9d1d9"
_CURVE = [(n / 20, (n / 20) ** 2 * (3 - n / 10)) for n in range(21)]


@attrs.define(eq=False)
class _Place:
    """A bar: one source or destination, or the smaller ones together."""

    name: str
    shipped: float = 0.0
    left_over: float = 0.0
    top: float = 0.0
    lumped: bool = False

    @property
    def size(self) -> float:
        return self.shipped + self.left_over


Bands = Mapping[tuple[_Place, _Place, str | None], float]


def flow_picture(solution: TransportSolution) -> Picture:
    shipments, labels = solution.shipments, solution.problem.labels
    # A large surplus would squeeze the bands to threads.
    dwarfed = sum(solution.unused.values()) > sum(each.quantity for each in shipments)
    unused = {} if dwarfed else solution.unused
    starts = _places(labels[0], [(each.source, each.quantity) for each in shipments], unused)
    ends = _places(
        labels[1], [(each.destination, each.quantity) for each in shipments], solution.unmet
    )
    bands: dict[tuple[_Place, _Place, str | None], float] = defaultdict(float)
    few_conveyances = len({each.via for each in shipments}) <= len(SERIES)
    for each in shipments:
        if each.quantity:
            via = each.via if few_conveyances else None
            bands[starts[each.source], ends[each.destination], via] += each.quantity
    order = _untangled(list(dict.fromkeys([*starts.values(), *ends.values()])), bands)
    order.sort(key=lambda place: place.lumped)
    sources, destinations = (sorted(set(side.values()), key=order.index) for side in (starts, ends))
    scale = _BANDS_HEIGHT / (max(_size(sources), _size(destinations)) or 1)
    height = _stack([sources, destinations], scale)
    key = dict(zip(sorted({via for *_, via in bands if via}), SERIES, strict=False))
    lumped = order[-1].lumped
    return Picture(
        title="Where the supply goes" + " (the smaller places are drawn together)" * lumped,
        caption="Sources are on the left and destinations on the right. A band is as wide as the "
        "quantity that it carries."
        + " The smaller places are drawn together." * lumped
        + " Unused supply is not drawn." * dwarfed,
        x=Axis(0, 1),
        y=Axis(height, 0),
        marks=[
            *_bands(bands, sources, key, scale),
            *_bars(sources, scale, on_left=True),
            *_bars(destinations, scale, on_left=False),
        ],
        key={f"by {short(via)}": color for via, color in key.items()}
        | ({"unused supply": _IDLE} if unused else {})
        | ({"unmet demand": RED} if solution.unmet else {}),
        height=height,
        least_width=110,
    )


def _places(
    labels: Sequence[str], shipped: Sequence[tuple[str, float]], left_over: Mapping[str, float]
) -> dict[str, _Place]:
    """Each label's bar, in table order."""
    places = {label: _Place(short(label), left_over=left_over.get(label, 0.0)) for label in labels}
    for label, quantity in shipped:
        places[label].shipped += quantity
    if len(places) > _MOST_PLACES:
        smaller = sorted(places, key=lambda label: -places[label].size)[_MOST_PLACES - 1 :]
        dropped = [places.pop(label) for label in smaller]
        rest = _Place(
            f"{len(smaller):,} others",
            sum(place.shipped for place in dropped),
            sum(place.left_over for place in dropped),
            lumped=True,
        )
        places |= dict.fromkeys(smaller, rest)
    return places


def _size(places: Sequence[_Place]) -> float:
    return sum(place.size for place in places)


def _untangled(places: Sequence[_Place], bands: Bands) -> list[_Place]:
    """An order in which few bands cross: each network from one end to the other (Cuthill-McKee)."""
    partners: dict[_Place, set[_Place]] = {place: set() for place in places}
    for source, destination, _ in bands:
        partners[source].add(destination)
        partners[destination].add(source)

    def outward(start: _Place, ties: Sequence[_Place]) -> list[_Place]:
        reached = [start]
        for place in reached:
            new = [other for other in ties if other in partners[place] and other not in reached]
            reached.extend(sorted(new, key=lambda other: len(partners[other])))
        return reached

    order: list[_Place] = []
    for place in places:
        if place not in order:
            far_end = outward(place, places)[-1]
            order += reversed(outward(far_end, places[::-1]))
    return order


def _stack(columns: Sequence[Sequence[_Place]], scale: float) -> float:
    """Spread each column's bars over one height, and return it."""
    slots = [[max(place.size * scale, _LEAST_SLOT) for place in column] for column in columns]
    height = max(sum(column) + _GAP * len(column) for column in slots)
    for places, column in zip(columns, slots, strict=True):
        gap = (height - sum(column)) / len(column)
        top = gap / 2
        for place, slot in zip(places, column, strict=True):
            place.top = top + (slot - place.size * scale) / 2
            top += slot + gap
    return height


def _bands(
    bands: Bands, sources: Sequence[_Place], via_colors: Mapping[str, str], scale: float
) -> Iterator[Area]:
    colors = dict(zip(sources, itertools.cycle(SERIES)))
    taken: dict[_Place, float] = defaultdict(float)
    for source, destination, via in sorted(bands, key=lambda band: (band[0].top, band[1].top)):
        quantity = bands[source, destination, via]
        left, right = source.top + taken[source], destination.top + taken[destination]
        taken[source] += quantity * scale
        taken[destination] += quantity * scale
        yield Area(
            _ribbon(left, right, max(quantity * scale, _THINNEST)),
            via_colors[via] if via else _IDLE if source.lumped else colors[source],
            opacity=0.55,
            hint=f"{source.name} → {destination.name}: {figure(quantity)}",
        )


def _ribbon(left: float, right: float, width: float) -> list[Point]:
    top = [
        (_BAR + along * (1 - 2 * _BAR), left + eased * (right - left)) for along, eased in _CURVE
    ]
    return [*top, *((x, y + width) for x, y in reversed(top))]


def _bars(places: Sequence[_Place], scale: float, *, on_left: bool) -> Iterator[Mark]:
    edge, inner = (0, _BAR) if on_left else (1, 1 - _BAR)
    side: Side = "left" if on_left else "right"
    color, word = (_IDLE, "unused") if on_left else (RED, "unmet")
    for place in places:
        filled, bottom = place.top + place.shipped * scale, place.top + place.size * scale
        hint = f"{place.name}: {figure(place.shipped)}"
        yield Area(box(edge, inner, place.top, filled), INK, hint=hint)
        if place.left_over:
            hint = f"{place.name}: {figure(place.left_over)} {word}"
            yield Area(box(edge, inner, filled, max(bottom, filled + _THINNEST)), color, hint=hint)
        middle = (place.top + bottom) / 2
        if bottom - place.top < 2 * _LEAST_SLOT:
            yield Label((edge, middle), place.name, side)
        else:
            yield Label((edge, middle - 7), place.name, side)
            yield Label((edge, middle + 7), figure(place.shipped), side, SOFT)
