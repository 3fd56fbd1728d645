"""The tables of a routing problem: travel times or distances between its places."""

import math
from collections.abc import Mapping
from typing import Any

import attrs
import numpy as np
from numpy.typing import NDArray

import fuzzynum as fn
from fuzzytp.core import cell_values
from fuzzytp.core.labels import as_labels, positions_of
from fuzzytp.errors import InputError, listing
from fuzzytp.routing.clock import as_duration
from fuzzytp.routing.fields import LARGEST_INT64, is_endless, require_no_stand_in
from fuzzytp.support.frozen import read_only
from fuzzytp.support.wording import number


@attrs.frozen(eq=False, repr=False)
class TravelTimes:
    """The time or distance of each leg. ``times["DC", "R1"]`` is ``None`` if it is forbidden.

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
        if self.labels[0] != other.labels[0] or set(self.labels) != set(other.labels):
            return False
        other = _rearranged(other, self.labels, "")
        return np.array_equal(self.allowed, other.allowed) and cell_values.same_values(
            self.values.reshape(-1), other.values.reshape(-1)
        )

    def __repr__(self) -> str:
        return f"<TravelTimes between {len(self.labels)} places>"


def as_travel_times(given: Any, labels: tuple[str, ...], what: str) -> TravelTimes:
    """A checked table between the labelled places. ``what`` is the argument's name."""
    if isinstance(given, TravelTimes):
        return _rearranged(given, labels, what)
    size = len(labels)

    def place(cell: int) -> str:
        return f"{what} from {labels[cell // size]!r} to {labels[cell % size]!r}"

    given = _in_label_order(given, labels, what)
    _require_square(given, size, what)
    values, allowed = _flat_values(given, place, timed=what == "travel_time")
    if found := cell_values.first_rank_only(values):
        raise InputError(f"{place(found[0])} is {found[1]}, but credibility needs an ordinary one")
    lowest, highest = values.support if isinstance(values, fn.FuzzyArray) else (values, values)
    if lowest.min() < 0:
        cell = int(lowest.argmin())
        raise InputError(f"{place(cell)} must not be negative, but reaches {number(lowest[cell])}")
    if np.array_equal(lowest, highest):
        values = read_only(lowest)
    return TravelTimes(labels, values.reshape(size, size), read_only(allowed.reshape(size, size)))


def _flat_values(
    given: Any, place: cell_values.Place, timed: bool
) -> tuple[cell_values.Values, NDArray[np.bool_]]:
    if isinstance(given, fn.FuzzyArray) and given.ndim == 2:
        return given.reshape(-1), np.ones(len(given) ** 2, dtype=bool)
    if type(given) is np.ndarray and given.dtype in (np.float64, np.int64) and given.ndim == 2:
        largest = int(given.argmax())
        require_no_stand_in(given.flat[largest], place(largest))
        allowed = given.ravel() != math.inf
        return cell_values.from_array(np.where(allowed, given.ravel(), 0), place), allowed
    flat = [cell for row in given for cell in row]
    allowed = np.array([not (is_endless(cell) or cell is np.ma.masked) for cell in flat])
    for at, cell in enumerate(flat):
        if not allowed[at]:
            flat[at] = 0.0
        elif type(cell) is not float and not (type(cell) is int and cell < LARGEST_INT64):
            require_no_stand_in(cell, place(at))
            flat[at] = as_duration(cell, place(at)) if timed else cell
    return cell_values.from_cells(flat, place), allowed


def _require_square(given: Any, size: int, what: str) -> None:
    need = f"the depot and the customers need {size}"
    if (rows := _length(given)) is None:
        raise InputError(f"{what} must be a square table, not {type(given).__name__}")
    if rows != size:
        raise InputError(f"{what} has {rows} rows, but {need}")
    for position, row in enumerate(given, start=1):
        if (length := _length(row)) != size:
            found = "is not a list" if length is None else f"has {length} entries"
            raise InputError(f"{what}: row {position} {found}, but {need}")


def _length(row: object) -> int | None:
    is_array = isinstance(row, np.ndarray | fn.FuzzyArray) and row.ndim > 0
    return len(row) if is_array or isinstance(row, list | tuple) else None  # type: ignore[arg-type]


def _in_label_order(given: Any, labels: tuple[str, ...], what: str) -> Any:
    """The rows of a DataFrame or of nested mappings, matched by label. Others stay as they are."""
    if hasattr(given, "columns"):
        rows, columns = (_frame_order(each, labels, what) for each in (given.index, given.columns))
        return given.to_numpy()[np.ix_(rows, columns)]
    if not isinstance(given, Mapping):
        return given
    table: list[list[object]] = [[None] * len(labels) for _ in labels]
    for origin, row in zip(_places(given, labels, what), given.values(), strict=True):
        if not isinstance(row, Mapping):
            raise InputError(f"{what} from {labels[origin]!r} must map places to numbers")
        for destination, time in zip(_places(row, labels, what), row.values(), strict=True):
            table[origin][destination] = time
    return table


def _places(names: Any, labels: tuple[str, ...], what: str) -> list[int]:
    return positions_of(as_labels(names, what), labels, f"place in {what}:")


def _frame_order(axis: Any, labels: tuple[str, ...], what: str) -> Any:
    if type(axis).__name__ == "RangeIndex" and set(map(str, axis)) != set(labels):
        return np.arange(len(axis))
    positions = _places(axis, labels, what)
    if missing := [repr(labels[at]) for at in sorted(set(range(len(labels))) - set(positions))]:
        raise InputError(f"{what} lacks a row or a column for {listing(missing)}")
    return np.argsort(positions)


def _rearranged(times: TravelTimes, labels: tuple[str, ...], what: str) -> TravelTimes:
    """The times between some of the same places, in any order and with the depot renamed."""
    if times.labels == labels:
        return times
    position = {label: at for at, label in enumerate(times.labels)}
    if new := [repr(label) for label in labels[1:] if label not in position]:
        noun = "distances" if what == "distance" else "times"
        raise InputError(f"{what} has no {noun} for {listing(new)}: give a new {what}")
    kept = [position.get(label, 0) for label in labels]
    values = times.values[np.ix_(kept, kept)]
    values = read_only(values) if isinstance(values, np.ndarray) else values
    return TravelTimes(labels, values, read_only(times.allowed[np.ix_(kept, kept)]))
