"""A table of values by route."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import attrs
import numpy as np

from fuzzytp.core import cell_values
from fuzzytp.distributions import Random
from fuzzytp.flow import Routes
from fuzzytp.support.frozen import Indices, read_only, with_later_fields
from fuzzytp.transport.quantities import Quantity

AXES = ("source", "destination", "conveyance")
Labels = Sequence[Sequence[str]]


@with_later_fields
@attrs.frozen(unsafe_hash=False)
class Table:
    """Unit values, limits or charges. ``table[i, j]`` is a cell, or ``None`` if it has no value.

    Attributes:
        routes: The cells that have a value: in an objective's table, the open ones.
        values: An array or ``FuzzyArray`` with one entry per route.
        sparse: Whether the table was given as its routes alone.
        random: The random limits, by their position in ``values``, which holds 0 there.
    """

    routes: Routes
    values: cell_values.Values = attrs.field(
        eq=attrs.cmp_using(cell_values.same_values, require_same_type=False)
    )
    sparse: bool = False
    random: Mapping[int, Random] = attrs.field(factory=dict)

    def __getitem__(self, cell: tuple[int, ...]) -> Quantity | None:
        route = int(self.routes.locate(cell))
        if route in self.random:
            return self.random[route]
        return None if route < 0 else cell_values.value_at(self.values, route)

    def _at(self, kept: Indices) -> "Table":
        """The table with only some of its entries, which must ascend."""
        if len(kept) == len(self.routes):
            return self
        values = self.values[kept]
        values = read_only(values) if isinstance(values, np.ndarray) else values
        moved = np.flatnonzero(np.isin(kept, list(self.random))).tolist()
        random = {at: self.random[int(kept[at])] for at in moved}
        return Table(self.routes.subset(kept), values, self.sparse, random)

    def _among(self, routes: Routes) -> tuple[Indices, "Table"]:
        """The numbers of the given routes that have an entry here, and the table of those."""
        if self.routes == routes:
            return np.arange(len(routes)), self
        found = routes.locate(self.routes.coordinates())
        return found[found >= 0], self._at(np.flatnonzero(found >= 0))


def route_name(labels: Labels, cell: Sequence[Any]) -> str:
    """``'A' to 'B'``, and ``by 'C'`` if there is a conveyance."""
    names = [repr(axis[position]) for axis, position in zip(labels, cell, strict=True)]
    return " by ".join([" to ".join(names[:2]), *names[2:]])


def shared_routes(each: Iterable[Routes]) -> Routes:
    """The routes that are open in all of some tables of one shape."""
    shared, *others = each
    for routes in others:
        if shared.cells is None:
            shared = routes
        elif routes.cells is not None and routes != shared:
            common = np.intersect1d(shared.cells, routes.cells, assume_unique=True)
            shared = Routes(shared.shape, read_only(common))
    return shared
