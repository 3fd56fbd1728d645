"""Where the bars of a flow picture stand: sources, then hubs by stage, then destinations."""

import itertools
from collections import defaultdict
from collections.abc import Mapping, Sequence

import attrs

LEAST_SLOT = 13  # sizes are in pixels
_GAP, _NAME_ROOM = 7, 18
_SWEEPS = 4


@attrs.define(eq=False)
class Place:
    """A bar: one place, or the smaller ones together. Without a name, a band passes there."""

    name: str
    shipped: float = 0.0
    left_over: float = 0.0
    column: int = 0
    top: float = 0.0
    lumped: bool = False
    full: bool = False

    @property
    def size(self) -> float:
        return self.shipped + self.left_over


@attrs.define(eq=False)
class Band:
    """``path`` has a place in each column from its start to its end."""

    path: list[Place]
    via: str | None
    quantity: float = 0.0
    limit: str = ""


def arranged(
    sources: Sequence[Place], hubs: Sequence[Place], ends: Sequence[Place], bands: Sequence[Band]
) -> list[list[Place]]:
    """The columns, each from top to bottom. A band that closes a cycle is left running backward."""
    _set_stages(hubs, bands)
    last = 1 + max((hub.column for hub in hubs), default=0)
    for place in ends:
        place.column = last
    places = [*sources, *hubs, *ends]
    for band in bands:
        start, end = band.path
        passing = [
            Place("", band.quantity, column=at) for at in range(start.column + 1, end.column)
        ]
        band.path[1:1] = passing
        places += passing
    partners: dict[Place, set[Place]] = {place: set() for place in places}
    for one, other in (pair for band in bands for pair in itertools.pairwise(band.path)):
        partners[one].add(other)
        partners[other].add(one)
    order = places if hubs else _untangled(places, partners)
    columns = [[place for place in order if place.column == at] for at in range(last + 1)]
    for column in (columns[1:] + columns[-2::-1]) * (_SWEEPS if hubs else 0):
        # Each place moves to the mean height of its partners (Sugiyama's barycentres).
        height = {
            place: (at + 0.5) / len(each) for each in columns for at, place in enumerate(each)
        }
        column.sort(key=lambda at: _mean([height[other] for other in partners[at] or [at]]))
    for side in (columns[0], columns[-1]):
        side.sort(key=lambda place: place.lumped)
    return columns


def stack(columns: Sequence[Sequence[Place]], scale: float) -> float:
    """Spread each column's bars over one height, and return it."""

    def name_room(place: Place) -> float:
        return _NAME_ROOM * (bool(place.name) and 0 < place.column < len(columns) - 1)

    def slot(place: Place) -> float:
        return max(place.size * scale, LEAST_SLOT * bool(place.name)) + name_room(place)

    height = max(sum(slot(at) + (_GAP if at.name else 1) for at in column) for column in columns)
    for column in filter(None, columns):
        gap = (height - sum(map(slot, column))) / len(column)
        top = gap / 2
        for place in column:
            place.top = top + (slot(place) + name_room(place) - place.size * scale) / 2
            top += slot(place) + gap
    return height


def _set_stages(hubs: Sequence[Place], bands: Sequence[Band]) -> None:
    """Put each hub after all that send to it. A cycle is entered where most comes from before."""
    senders: dict[Place, dict[Place, float]] = defaultdict(dict)
    for band in bands:
        senders[band.path[-1]][band.path[0]] = band.quantity
    waiting = list(hubs)
    while waiting:
        hub = min(
            waiting, key=lambda at: sum(senders[at].get(other, 0) for other in waiting) / at.size
        )
        before = (sender.column for sender in senders[hub] if sender not in waiting)
        hub.column = 1 + max(before, default=0)
        waiting.remove(hub)


def _untangled(places: Sequence[Place], partners: Mapping[Place, set[Place]]) -> list[Place]:
    """An order in which few bands cross: each network from one end to the other (Cuthill-McKee)."""

    def outward(start: Place, ties: Sequence[Place]) -> list[Place]:
        reached = [start]
        for place in reached:
            new = [other for other in ties if other in partners[place] and other not in reached]
            reached.extend(sorted(new, key=lambda other: len(partners[other])))
        return reached

    order: list[Place] = []
    for place in places:
        if place not in order:
            far_end = outward(place, places)[-1]
            order += reversed(outward(far_end, places[::-1]))
    return order


def _mean(values: Sequence[float]) -> float:
    return sum(sorted(values)) / len(values)  # in one order, so that ties fall alike in every run
