"""Travel times between the places of a routing problem, from a matrix or from coordinates."""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import attrs
import numpy as np
from numpy.typing import NDArray

import fuzzynum as fn
from fuzzytp.core import cell_values
from fuzzytp.core.labels import as_labels, positions_of
from fuzzytp.errors import InputError, listing
from fuzzytp.routing.parts import Pair, is_endless
from fuzzytp.support.frozen import Floats, read_only
from fuzzytp.support.wording import number


@attrs.frozen
class Rounding:
    """A rule that turns Euclidean distances into travel times."""

    wording: str
    apply: Callable[[Floats], Floats]


# From 0.1 to 0.3 comes out as 0.19999999999999998, and must be rounded as 0.2 is.
_NOISE = 1e-13

ROUNDINGS = {
    "none": Rounding("not rounded", lambda distance: distance),
    "nearest": Rounding(
        "rounded to the nearest whole number",
        lambda distance: np.floor(distance * (1 + _NOISE) + 0.5),
    ),
    "down": Rounding("rounded down", lambda distance: np.floor(distance * (1 + _NOISE))),
    "up": Rounding("rounded up", lambda distance: np.ceil(distance * (1 - _NOISE))),
    "dimacs": Rounding(
        "cut off after one decimal", lambda distance: np.floor(10 * distance * (1 + _NOISE)) / 10
    ),
}


@attrs.frozen(eq=False, repr=False)
class TravelTimes:
    """The time from each place to each other. ``times["DC", "R1"]`` is ``None`` if forbidden.

    Attributes:
        labels: The depot, then the customers.
        values: A square array or ``FuzzyArray``, by origin and destination.
        allowed: Which legs may be driven. The others hold 0 in ``values``.
    """

    labels: tuple[str, ...]
    values: cell_values.Values
    allowed: NDArray[np.bool_]

    def __getitem__(self, leg: tuple[str, str]) -> cell_values.Value | None:
        origin, destination = positions_of(leg, self.labels, "place")
        if not self.allowed[origin, destination]:
            return None
        return cell_values.value_at(self.values[origin], destination)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, TravelTimes):
            return NotImplemented
        return (
            self.labels == other.labels
            and np.array_equal(self.allowed, other.allowed)
            and cell_values.same_values(self.values.reshape(-1), other.values.reshape(-1))
        )

    def __repr__(self) -> str:
        return f"<TravelTimes between {len(self.labels)} places>"


def euclidean_times(
    labels: tuple[str, ...], locations: Sequence[Pair], rounding: str
) -> TravelTimes:
    x, y = np.array(locations).T
    times = ROUNDINGS[rounding].apply(np.hypot(x[:, None] - x, y[:, None] - y))
    return TravelTimes(labels, read_only(times), read_only(np.ones(times.shape, dtype=bool)))


def as_travel_times(given: Any, labels: tuple[str, ...]) -> TravelTimes:
    """Checked travel times between the labelled places."""
    if isinstance(given, TravelTimes):
        return _rearranged(given, labels)
    size = len(labels)

    def place(cell: int) -> str:
        return f"travel_time from {labels[cell // size]!r} to {labels[cell % size]!r}"

    values, allowed = _flat_values(_in_label_order(given, labels), size, place)
    lowest, highest = values.support if isinstance(values, fn.FuzzyArray) else (values, values)
    if lowest.min() < 0:
        cell = int(lowest.argmin())
        raise InputError(f"{place(cell)} must not be negative, but reaches {number(lowest[cell])}")
    if np.array_equal(lowest, highest):
        values = read_only(lowest)
    return TravelTimes(labels, values.reshape(size, size), read_only(allowed.reshape(size, size)))


def _flat_values(
    given: Any, size: int, place: cell_values.Place
) -> tuple[cell_values.Values, NDArray[np.bool_]]:
    _require_square(given, size)
    if isinstance(given, fn.FuzzyArray) and given.ndim == 2:
        return given.reshape(-1), np.ones(size * size, dtype=bool)
    if type(given) is np.ndarray and given.dtype in (np.float64, np.int64) and given.ndim == 2:
        allowed = given.ravel() != math.inf
        return cell_values.from_array(np.where(allowed, given.ravel(), 0), place), allowed
    flat = [cell for row in given for cell in row]
    allowed = np.array([not (is_endless(cell) or cell is np.ma.masked) for cell in flat])
    for cell in np.flatnonzero(~allowed):
        flat[cell] = 0.0
    return cell_values.from_cells(flat, place), allowed


def _require_square(given: Any, size: int) -> None:
    need = f"the depot and the customers need {size}"
    if (rows := _length(given)) is None:
        raise InputError(f"travel_time must be a square table, not {type(given).__name__}")
    if rows != size:
        raise InputError(f"travel_time has {rows} rows, but {need}")
    for position, row in enumerate(given, start=1):
        if (length := _length(row)) != size:
            found = "is not a list" if length is None else f"has {length} entries"
            raise InputError(f"travel_time: row {position} {found}, but {need}")


def _length(row: object) -> int | None:
    is_array = isinstance(row, np.ndarray | fn.FuzzyArray) and row.ndim > 0
    return len(row) if is_array or isinstance(row, list | tuple) else None  # type: ignore[arg-type]


def _in_label_order(given: Any, labels: tuple[str, ...]) -> Any:
    """The rows of a DataFrame or of nested mappings, matched by label. Others stay as they are."""
    if hasattr(given, "columns"):
        rows, columns = (_frame_order(axis, labels) for axis in (given.index, given.columns))
        return given.to_numpy()[np.ix_(rows, columns)]
    if not isinstance(given, Mapping):
        return given
    table: list[list[object]] = [[None] * len(labels) for _ in labels]
    for origin, row in zip(_places(given, labels), given.values(), strict=True):
        if not isinstance(row, Mapping):
            raise InputError(f"travel_time from {labels[origin]!r} must map places to times")
        for destination, time in zip(_places(row, labels), row.values(), strict=True):
            table[origin][destination] = time
    return table


def _places(names: Any, labels: tuple[str, ...]) -> list[int]:
    return positions_of(as_labels(names, "travel_time"), labels, "place in travel_time:")


def _frame_order(axis: Any, labels: tuple[str, ...]) -> Any:
    if type(axis).__name__ == "RangeIndex" and set(map(str, axis)) != set(labels):
        return np.arange(len(axis))
    positions = _places(axis, labels)
    if missing := [repr(labels[at]) for at in sorted(set(range(len(labels))) - set(positions))]:
        raise InputError(f"travel_time lacks a row or a column for {listing(missing)}")
    return np.argsort(positions)


def _rearranged(times: TravelTimes, labels: tuple[str, ...]) -> TravelTimes:
    """The times between some of the same places, in any order and with the depot renamed."""
    if times.labels == labels:
        return times
    position = {label: at for at, label in enumerate(times.labels)}
    if new := [repr(label) for label in labels[1:] if label not in position]:
        raise InputError(f"travel_time has no times for {listing(new)}: give a new travel_time")
    kept = [position.get(label, 0) for label in labels]
    values = times.values[np.ix_(kept, kept)]
    values = read_only(values) if isinstance(values, np.ndarray) else values
    return TravelTimes(labels, values, read_only(times.allowed[np.ix_(kept, kept)]))
