"""Reads a table from any of the forms in which users hold one."""

import math
from collections.abc import Collection, Mapping, Sequence
from itertools import chain
from operator import itemgetter
from typing import Any

import attrs
import numpy as np
from numpy.typing import NDArray

import fuzzynum as fn
from fuzzytp.core import cell_values
from fuzzytp.core.labels import as_labels, positions_of
from fuzzytp.distributions import Random
from fuzzytp.errors import InputError
from fuzzytp.flow import Routes
from fuzzytp.support.frozen import Indices, read_only
from fuzzytp.transport.quantities import frame_labels, with_random
from fuzzytp.transport.tables import AXES, Labels, Table, route_name, shared_routes


def is_absent(entry: object, infinity: float = math.inf) -> bool:
    """Whether a cell forbids its route or, among limits and charges, sets none."""
    if isinstance(entry, float | np.floating):
        return bool(entry == infinity)
    return entry is None or (isinstance(entry, str) and entry == "M")


def as_tables(
    given: Mapping[str, Any], labels: Labels, maximize: Collection[str]
) -> dict[str, Table]:
    """Tables over one set of routes: a route that any of them forbids is forbidden."""
    tables = {
        name: TableReader(name, labels, -math.inf if name in maximize else math.inf).read(table)
        for name, table in given.items()
    }
    listed = {name: table.routes for name, table in tables.items() if table.sparse}
    _require_same_listing(listed, labels)
    shared = shared_routes(table.routes for table in tables.values())
    return {
        name: Table(
            shared,
            (table if table.routes is shared else table._among(shared)[1]).values,
            bool(listed),
        )
        for name, table in tables.items()
    }


def _require_same_listing(listed: Mapping[str, Routes], labels: Labels) -> None:
    """A sparse table drops its zeros easily, which must not close a route unnoticed."""
    for name, routes in listed.items():
        for other, other_routes in listed.items():
            if routes is other_routes or routes == other_routes:
                continue
            for route in np.flatnonzero(other_routes.locate(routes.coordinates()) < 0)[:1]:
                cell = [axis[0] for axis in routes.coordinates(np.array([route]))]
                raise InputError(
                    f"{name!r} lists the route {route_name(labels, cell)} and {other!r} does not; "
                    "sparse tables must list the same routes, with zeros stored explicitly"
                )


@attrs.frozen
class TableReader:
    name: str
    labels: Labels
    closed: float = math.inf  # the infinity that leaves a cell out
    random: bool = False  # whether a cell may be random
    charged: Routes | None = None  # for charges, the open routes, on which none is infinite

    @property
    def shape(self) -> tuple[int, ...]:
        return tuple(len(axis) for axis in self.labels)

    def read(self, given: Any) -> Table:
        if isinstance(given, Table):
            self._require_shape(given.routes.shape)
            return given
        if isinstance(given, fn.FuzzyArray):
            self._require_shape(given.shape)
            return Table(Routes(self.shape), given.reshape(-1))
        if isinstance(given, Mapping):
            return self._from_mapping(given)
        if hasattr(given, "tocoo"):
            listing = given.tocoo()
            self._require_shape(listing.shape)
            return self._from_listing(listing.coords, listing.data)
        if hasattr(given, "columns") and hasattr(given, "to_numpy"):
            given = self._aligned(given)
        if isinstance(given, np.ndarray) and given.dtype.kind in "fiu":
            return self._from_array(given)
        return self.keeping_open(self._flattened(given, ()), None)

    def _from_array(self, array: NDArray[Any]) -> Table:
        rank = len(self.shape)
        has_corners = array.ndim == rank + 1 and array.shape[-1] in (3, 4)
        self._require_shape(array.shape[:rank] if has_corners else array.shape)
        if np.ma.is_masked(array):
            array = np.ma.filled(array.astype(np.float64), 0 if self.charged else self.closed)
        flat = np.asarray(array).reshape(math.prod(self.shape), *array.shape[rank:])
        return self.keeping_open(flat, None)

    def _from_mapping(self, given: Mapping[Any, Any]) -> Table:
        """From ``{(source, destination): cell}`` or ``{source: {destination: cell}}``."""
        rank, entries = len(self.shape), list(given.values())
        if all(issubclass(kind, tuple) for kind in set(map(type, given))):
            if set(map(len, given)) - {rank}:
                raise InputError(f"{self.name}: each key must be ({', '.join(AXES[:rank])})")
            ends = [self._positions(map(itemgetter(axis), given), axis) for axis in range(rank)]
            return self._from_listing(ends, entries)
        ends = [self._positions(given, 0)]
        for axis in range(1, rank):
            if not all(isinstance(row, Mapping) for row in entries):
                raise InputError(f"{self.name}: each entry must be a mapping by {AXES[axis]}")
            sizes = list(map(len, entries))
            ends = [np.repeat(positions, sizes) for positions in ends]
            ends.append(self._positions(chain.from_iterable(entries), axis))
            entries = list(chain.from_iterable(row.values() for row in entries))
        return attrs.evolve(self._from_listing(ends, entries), sparse=False)

    def _from_listing(self, coordinates: Sequence[Any], entries: NDArray[Any] | list[Any]) -> Table:
        listed = Routes(self.shape).locate(coordinates)
        order = np.argsort(listed, kind="stable")
        listed = listed[order]
        for position in np.flatnonzero(listed[1:] == listed[:-1])[:1]:
            raise InputError(f"{self.place(listed[position])}: the route is listed twice")
        if isinstance(entries, list) and (block := cell_values.plain_block(entries)) is not None:
            entries = block if block.ndim == 1 else entries
        if isinstance(entries, np.ndarray) and entries.dtype.kind in "fiu":
            table = self.keeping_open(entries[order], listed)
        else:
            table = self.keeping_open([entries[position] for position in order.tolist()], listed)
        return attrs.evolve(table, sparse=True)

    def keeping_open(self, entries: NDArray[Any] | list[Any], listed: Indices | None) -> Table:
        """The table of the entries that are not forbidden. ``listed`` holds their cells."""
        if isinstance(entries, np.ndarray):
            closed = (entries if entries.ndim == 1 else entries[:, 0]) == self.closed
            if entries.ndim == 2 and closed.any():
                closed[closed] = (entries[closed] == self.closed).all(axis=1)
        else:
            closed = np.array([is_absent(entry, self.closed) for entry in entries], dtype=bool)
        if closed.any():
            self._require_payable(entries, np.flatnonzero(closed), listed)
            kept = np.flatnonzero(~closed)
            listed = kept if listed is None else listed[kept]
            is_array = isinstance(entries, np.ndarray)
            entries = np.asarray(entries)[kept] if is_array else [entries[n] for n in kept.tolist()]

        def place(position: int) -> str:
            return self.place(position if listed is None else listed[position])

        random: dict[int, Random] = {}
        if isinstance(entries, np.ndarray):
            values = cell_values.from_array(entries, place)
        elif self.random:
            values, random = with_random(entries, place)
        else:
            values = cell_values.from_cells(entries, place)
        complete = listed is None or len(listed) == math.prod(self.shape)
        open_cells = None if listed is None or complete else read_only(listed)
        return Table(Routes(self.shape, open_cells), values, random=random)

    def _require_payable(self, entries: Any, absent: Indices, listed: Indices | None) -> None:
        """Left out like a blank, a prohibitive charge would make its route free."""
        if self.charged is None:
            return
        cells = absent if listed is None else listed[absent]
        for at in np.flatnonzero(self.charged._at(cells) >= 0):
            if entries[absent[at]] is not None:
                raise InputError(
                    f"{self.place(cells[at])}: it is infinite; forbid the route among the costs"
                )

    def _flattened(self, rows: Any, at: tuple[int, ...]) -> list[Any]:
        axis = len(at)
        if not isinstance(rows, list | tuple | np.ndarray | fn.FuzzyArray) or (
            getattr(rows, "ndim", 1) == 0
        ):
            fault = f"found {type(rows).__name__}"
        elif len(rows) != self.shape[axis]:
            fault = f"found {len(rows)}"
        elif axis == len(self.shape) - 1:
            return list(rows)
        else:
            return [cell for n, row in enumerate(rows) for cell in self._flattened(row, (*at, n))]
        where = "".join(f", {AXES[a]} {self.labels[a][n]!r}" for a, n in enumerate(at))
        raise InputError(
            f"{self.name}{where}: expected {self.shape[axis]} entries, one per {AXES[axis]}, "
            f"but {fault}"
        )

    def _aligned(self, frame: Any) -> NDArray[Any]:
        """A DataFrame's cells in the problem's order, matched by label where it has labels."""
        array: NDArray[Any] = frame.to_numpy()
        self._require_shape(array.shape)
        for axis, index in enumerate((frame.index, frame.columns)):
            if names := frame_labels(index):
                order = self._positions(as_labels(names, self.name), axis)
                array = array.take(np.argsort(order), axis=axis)
        return array

    def _positions(self, names: Any, axis: int) -> Indices:
        try:
            return np.array(positions_of(names, self.labels[axis], AXES[axis]), dtype=np.int64)
        except InputError as error:
            hint = " A place that passes goods on must be named in hubs."
            hint *= axis < 2 and not str(error).endswith("?")
            raise InputError(f"{self.name}: {error}{hint}") from None

    def _require_shape(self, shape: tuple[int, ...]) -> None:
        if tuple(shape) != self.shape:
            wanted = " by ".join(f"{size} {AXES[axis]}s" for axis, size in enumerate(self.shape))
            raise InputError(f"{self.name}: expected a table of {wanted}, not of shape {shape}")

    def place(self, cell: Any) -> str:
        return f"{self.name} from {route_name(self.labels, np.unravel_index(cell, self.shape))}"
