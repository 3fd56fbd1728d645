"""The transport problem as its owner states it."""

from collections.abc import Callable, Iterable, Mapping
from typing import TYPE_CHECKING, Any, ClassVar, Self

import attrs
import numpy as np

from fuzzytp.core.goals import as_goals
from fuzzytp.core.labels import as_labels
from fuzzytp.core.problem import Problem
from fuzzytp.errors import InputError, listing, unknown
from fuzzytp.flow import Routes
from fuzzytp.support.frozen import FrozenMapping, Indices, with_later_fields
from fuzzytp.transport.network import arguments
from fuzzytp.transport.quantities import Quantities, Quantity, as_quantities, frame_labels
from fuzzytp.transport.table_forms import as_tables
from fuzzytp.transport.tables import Table

if TYPE_CHECKING:
    from fuzzytp.transport.solution import TransportSolution  # noqa: F401


@with_later_fields
@attrs.frozen(init=False, repr=False, unsafe_hash=False)
class TransportProblem(Problem["TransportSolution"]):
    """Sources with supplies, destinations with demands, and what each route costs.

    Supply is a ceiling and demand is met exactly. The problem copies its data and never changes.

    Args:
        supply: Numbers, fuzzy numbers (or their 3 or 4 corners) or random quantities, in a
            sequence, an array, a Series or a mapping from label to value.
        demand: The same, for the destinations.
        objectives: Name to table of unit values by source, destination and conveyance: nested
            lists or mappings, an array (a further last axis holds corners), a ``FuzzyArray`` or
            a DataFrame, which is matched by label. ``None``, a masked cell or an infinitely bad
            value in any table forbids the route. A sparse matrix, or a mapping from
            ``(source, destination)`` to value, opens only the routes that it lists.
        conveyances: The capacities of the means of transport, which give tables a third axis.
        maximize: The names of the objectives to maximise.
        goals: Name to (fully satisfying value, worst acceptable value), or to a ``Goal``.
        integer: Ship whole units only. Demands round up and capacities down.
        name: A title for reports.
        credit: Whose data these are.
        hubs: The places that pass goods on, as labels or a mapping from label to the most that
            each can pass on. A hub is both a source and a destination. Where it is not in the
            supply or the demand, it is added after them with a quantity of 0.
        route_capacity: A table of the most that each route can carry, or one value for all. A
            cell may be fuzzy or random. ``None``, or a route that is not listed, has no limit.
        route_minimum: The same, for the least that each route must carry.
        fixed_charges: An objective's name to a table of what is paid once if the route carries
            anything. Charges are taken off an objective that is maximised.
        opening_charges: An objective's name to what is paid once if a source sends anything.
        constraints: A function from the shipments to a list of cvxpy constraints. They are a
            cvxpy expression of a table's shape, which also takes labels as indices.
    """

    kind: ClassVar[str] = "transport"

    supply: Quantities
    demand: Quantities
    objectives: Mapping[str, Table]
    conveyances: Quantities | None
    maximize: tuple[str, ...]
    goals: Mapping[str, Any]
    integer: bool
    name: str
    credit: str
    hubs: Mapping[str, Quantity | None] = attrs.field(factory=FrozenMapping)
    route_capacity: Table | None = None
    route_minimum: Table | None = None
    fixed_charges: Mapping[str, Table] = attrs.field(factory=FrozenMapping)
    opening_charges: Mapping[str, Quantities] = attrs.field(factory=FrozenMapping)
    constraints: Callable[[Any], Any] | None = None

    def __init__(
        self,
        supply: Any,
        demand: Any,
        objectives: Mapping[str, Any],
        *,
        conveyances: Any = None,
        maximize: str | Iterable[str] = (),
        goals: Mapping[str, Iterable[float]] | None = None,
        integer: bool = False,
        name: str = "",
        credit: str = "",
        hubs: Any = None,
        route_capacity: Any = None,
        route_minimum: Any = None,
        fixed_charges: Mapping[str, Any] | None = None,
        opening_charges: Mapping[str, Any] | None = None,
        constraints: Callable[[Any], Any] | None = None,
    ) -> None:
        if not isinstance(objectives, Mapping) or not objectives:
            raise InputError("objectives must map at least one name to a table: {'cost': table}")
        if not isinstance(integer, bool | np.bool_):
            raise InputError(f"integer must be true or false, not {integer!r}")
        for field, text in (("name", name), ("credit", credit)):
            if not isinstance(text, str):
                raise InputError(f"{field} must be text, not {text!r}")
        if not (constraints is None or callable(constraints)):
            raise InputError('constraints must be a function: lambda ship: [ship["A", "X"] <= 5]')
        tables = dict(zip(as_labels(objectives, "objectives"), objectives.values(), strict=True))
        rows, columns = _labels_in(tables.values())
        hubs = arguments.as_hubs(hubs)
        supply = arguments.as_places(supply, "supply", rows, hubs)
        demand = arguments.as_places(demand, "demand", columns, hubs)
        if conveyances is not None:
            conveyances = as_quantities(conveyances, "capacity", "C")
        labels = [axis.labels for axis in (supply, demand, conveyances) if axis is not None]
        maximized = _as_maximized(maximize, list(tables))
        tables = as_tables(tables, labels, maximized)
        routes = next(iter(tables.values())).routes
        fixed = arguments.as_fixed_charges(fixed_charges, tables, labels, routes)
        opening = arguments.as_opening_charges(opening_charges, tables, supply.labels, hubs)
        for charged in {*fixed, *opening}:
            values = [each[charged].values for each in (tables, fixed) if charged in each]
            values += [opening[charged].amounts] if charged in opening else []
            arguments.require_one_kind(charged, values)
        self.__attrs_init__(  # type: ignore[attr-defined,unused-ignore]
            supply,
            demand,
            FrozenMapping(tables),
            conveyances,
            maximized,
            as_goals(goals, tables, maximized),
            bool(integer),
            name,
            credit,
            hubs,
            arguments.as_route_limits(route_capacity, arguments.CAPACITY, labels, routes),
            arguments.as_route_limits(route_minimum, arguments.MINIMUM, labels, routes),
            fixed,
            opening,
            constraints,
        )

    @property
    def axes(self) -> tuple[Quantities, ...]:
        """The supply, the demand and, if there are any, the conveyances."""
        extra = () if self.conveyances is None else (self.conveyances,)
        return (self.supply, self.demand, *extra)

    @property
    def labels(self) -> tuple[tuple[str, ...], ...]:
        """The labels along each axis of a table or a plan."""
        return tuple(axis.labels for axis in self.axes)

    @property
    def routes(self) -> Routes:
        """The open routes."""
        return next(iter(self.objectives.values())).routes

    @property
    def shape(self) -> tuple[int, ...]:
        """The shape of a table or a plan."""
        return self.routes.shape

    @property
    def sparse(self) -> bool:
        """Whether the tables were given as their routes alone. The plan is then sparse too."""
        return next(iter(self.objectives.values())).sparse

    def replace(self, **changes: Any) -> Self:
        """A problem with some arguments changed. New quantities without labels keep the old."""
        for field, change in changes.items():
            if field not in attrs.fields_dict(TransportProblem):
                raise unknown("argument", field, attrs.fields_dict(TransportProblem))
            if isinstance(getattr(self, field), Quantities) and change is not None:
                changes[field] = self._matched(change, field, "objectives" in changes)
        changed = attrs.evolve(self, **changes)
        if changed.labels != self.labels:
            for field in {"route_capacity", "route_minimum", "fixed_charges"} - changes.keys():
                if getattr(self, field):
                    raise InputError(f"the labels change, so {field} must be given anew")
        return changed

    def _matched(self, change: Any, field: str, new_tables: bool) -> Quantities:
        """New quantities, in the order of the old if the tables stay."""
        labels = getattr(self, field).labels
        hubs = {} if field == "conveyances" else self.hubs
        new = arguments.as_places(change, field, labels, hubs)
        if new_tables or new.labels == labels:
            return new
        if set(new.labels) != set(labels):
            raise InputError(f"{field} must keep its labels, {listing(labels)}, as the tables do")
        return as_quantities({label: new[label] for label in labels}, field, "")

    def _names(self, role: str, numbers: Indices) -> list[str]:
        """Those of some hubs, for a throughput, or else of some routes: ``A → X by C``."""
        if role == arguments.THROUGHPUT:
            hubs = list(self.hubs)
            return [hubs[at] for at in numbers.tolist()]
        ends = zip(self.labels, self.routes.coordinates(numbers), strict=True)
        names = zip(*([axis[at] for at in each.tolist()] for axis, each in ends), strict=True)
        return [" by ".join([f"{start} → {end}", *via]) for start, end, *via in names]

    def __repr__(self) -> str:
        title = f" {self.name!r}" if self.name else ""
        size = "×".join(map(str, self.shape))
        return f"<TransportProblem{title}: {size}, objectives {', '.join(self.objectives)}>"


def _labels_in(tables: Iterable[Any]) -> tuple[list[object] | None, list[object] | None]:
    for table in tables:
        if hasattr(table, "columns"):
            return frame_labels(table.index), frame_labels(table.columns)
    return None, None


def _as_maximized(given: object, objectives: list[str]) -> tuple[str, ...]:
    if not isinstance(given, Iterable):
        raise InputError(f"maximize takes names of objectives, such as {objectives[:1]}")
    names = [given] if isinstance(given, str) else list(given)
    for name in names:
        if name not in objectives:
            raise unknown("objective in maximize:", name, objectives)
    return tuple(name for name in objectives if name in names)
