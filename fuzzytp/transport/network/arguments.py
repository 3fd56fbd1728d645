"""Reads the arguments that state a network."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence, Set, Sized
from numbers import Real
from typing import Any, TypeVar

import attrs
import numpy as np

import fuzzynum as fn
from fuzzytp.core import cell_values
from fuzzytp.core.labels import as_labels, positions_of
from fuzzytp.distributions import Random
from fuzzytp.errors import InputError, unknown
from fuzzytp.flow import Routes
from fuzzytp.support.frozen import FrozenMapping, read_only
from fuzzytp.transport.quantities import (
    Quantities,
    Quantity,
    as_quantities,
    frame_labels,
    require_non_negative,
)
from fuzzytp.transport.table_forms import TableReader, is_absent
from fuzzytp.transport.tables import Labels, Table

CAPACITY, MINIMUM, THROUGHPUT = "route capacity", "route minimum", "throughput"

Hubs = Mapping[str, Quantity | None]
ChargeT = TypeVar("ChargeT")


def as_hubs(given: Any) -> Hubs:
    """Each hub's throughput, or ``None`` where it has none."""
    if given is None:
        return FrozenMapping()
    if _is_labelled_series(given) and given.dtype.kind in "fiu":
        given = given.to_dict()
    if isinstance(given, str):
        given = [given]
    if not isinstance(given, Iterable):
        raise InputError(f"hubs takes labels, or a mapping from label to throughput, not {given!r}")
    if not isinstance(given, Mapping):
        labels = as_labels(given, "hubs")
        return FrozenMapping(dict.fromkeys(sorted(labels) if isinstance(given, Set) else labels))
    hubs = dict(zip(as_labels(given, "hubs"), given.values(), strict=True))
    limited = {label: entry for label, entry in hubs.items() if not is_absent(entry)}
    throughputs = as_quantities(limited, THROUGHPUT, "") if limited else {}
    return FrozenMapping({**dict.fromkeys(hubs), **throughputs})


def as_places(given: Any, what: str, known: Sequence[object] | None, hubs: Hubs) -> Quantities:
    """Supplies or demands, with a zero for each hub that is not among them.

    Unlabelled ones take the ``known`` labels, with or without those of the hubs.
    """
    if known is not None and isinstance(given, Sized) and getattr(given, "shape", None) != ():
        names = [str(name) for name in known]
        if 0 < len(given) < len(names):
            first = names[: len(given)]
            only_hubs_follow = all(name in hubs for name in names[len(given) :])
            known = first if only_hubs_follow else [name for name in names if name not in hubs]
    places = as_quantities(given, what, what[0].upper(), known)
    idle = tuple(label for label in hubs if label not in places._positions)
    if not idle:
        return places
    amounts: cell_values.Values
    if isinstance(places.amounts, np.ndarray):
        amounts = read_only(np.pad(places.amounts, (0, len(idle))))
    elif places.amounts.corners is not None:
        amounts = fn.FuzzyArray(np.pad(places.amounts.corners, ((0, len(idle)), (0, 0))))
    else:
        amounts = fn.FuzzyArray.from_numbers([*places.amounts, *[0.0] * len(idle)])
    return attrs.evolve(places, labels=(*places.labels, *idle), amounts=amounts)


def as_route_limits(given: Any, role: str, labels: Labels, routes: Routes) -> Table | None:
    """Capacities or minimums, over the cells that have one."""
    if given is None:
        return None
    reader, floor = TableReader(role, labels, random=True), role == MINIMUM
    table = _amounts(given, reader, routes, zero_is_none=floor)
    if table is not None and floor and table.routes != routes:
        for at in np.flatnonzero(routes.locate(table.routes.coordinates()) < 0)[:1]:
            raise InputError(
                f"{reader.place(table.routes._cells_of(None)[at])}: the route is forbidden"
            )
    return table


def as_fixed_charges(
    given: Any, objectives: Collection[str], labels: Labels, routes: Routes
) -> Mapping[str, Table]:
    def read(table: Any, name: str) -> Table | None:
        return _amounts(table, TableReader(name, labels, charged=routes), routes, zero_is_none=True)

    return _by_objective(given, "fixed", objectives, read)


def as_opening_charges(
    given: Any, objectives: Collection[str], sources: Sequence[str], hubs: Hubs
) -> Mapping[str, Quantities]:
    def read(amounts: Any, name: str) -> Quantities | None:
        if isinstance(amounts, Mapping) and not amounts:
            return None
        if isinstance(amounts, Real) or cell_values.is_fuzzy(amounts):
            amounts = [amounts] * len(sources)
        listed = as_places(amounts, name, sources, hubs)
        labelled = isinstance(amounts, Mapping) or _is_labelled_series(amounts)
        if not labelled and set(listed.labels) != set(sources):
            raise InputError(f"{name}: expected one for each source, or a mapping by label")
        try:
            positions_of(listed.labels, sources, "source")
        except InputError as error:
            raise InputError(f"{name}: {error}") from None
        for label in listed.random:
            raise InputError(f"{name} of {label!r}: a charge cannot be random")
        charges = as_quantities({label: listed.get(label, 0.0) for label in sources}, name, "")
        return charges if _nonzero(charges.amounts).any() else None

    return _by_objective(given, "opening", objectives, read)


def require_one_kind(name: str, each: Iterable[cell_values.Values]) -> None:
    """An objective's unit values and charges are added up, which not all kinds of number allow."""
    kinds = {
        type(values[found[0]]): found[1]
        for values in each
        if (found := cell_values.first_rank_only(values))
    }
    if len(kinds) > 1:
        raise InputError(
            f"{name} and its charges hold {' and '.join(kinds.values())}, which do not mix"
        )


def _by_objective(
    given: Any, kind: str, objectives: Collection[str], read: Callable[[Any, str], ChargeT | None]
) -> Mapping[str, ChargeT]:
    if given is None:
        return FrozenMapping()
    if not isinstance(given, Mapping) or not all(isinstance(name, str) for name in given):
        example = f"{{{next(iter(objectives))!r}: ...}}"
        raise InputError(f"{kind}_charges must map an objective's name to its charges: {example}")
    for name in given.keys() - set(objectives):
        raise unknown(f"objective in {kind}_charges:", name, objectives)
    charges = (
        (name, read(given[name], f"{kind} charge on {name}"))
        for name in objectives
        if name in given
    )
    return FrozenMapping((name, each) for name, each in charges if each is not None)


def _amounts(given: Any, reader: TableReader, routes: Routes, zero_is_none: bool) -> Table | None:
    """A table of amounts that are not negative. A single one stands for every open route."""
    corners = isinstance(given, tuple) and all(isinstance(each, Real) for each in given)
    if corners or isinstance(given, Real | Random) or cell_values.is_fuzzy(given):
        table = reader.keeping_open([given] * len(routes), routes.cells)
    else:
        table = reader.read(given)
    require_non_negative(table.values, lambda at: reader.place(table.routes._cells_of(None)[at]))
    if zero_is_none:
        matters = _nonzero(table.values)
        matters[list(table.random)] = True
        table = table._at(np.flatnonzero(matters))
    return attrs.evolve(table, sparse=False) if len(table.routes) else None


def _nonzero(values: cell_values.Values) -> Any:
    return (values if isinstance(values, np.ndarray) else values.support[1]) != 0


def _is_labelled_series(given: Any) -> bool:
    return hasattr(given, "to_numpy") and bool(frame_labels(getattr(given, "index", ())))
