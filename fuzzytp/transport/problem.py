"""The transport problem as its owner states it."""

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, ClassVar, Self

import attrs
import numpy as np

from fuzzytp.core.goals import Goal, as_goals
from fuzzytp.core.labels import as_labels
from fuzzytp.core.problem import Problem
from fuzzytp.errors import InputError, listing, unknown
from fuzzytp.flow import Routes
from fuzzytp.support.frozen import FrozenMapping, with_later_fields
from fuzzytp.transport.quantities import Quantities, as_quantities, frame_labels
from fuzzytp.transport.tables import Table, as_tables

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
        goals: Name to (fully satisfying value, worst acceptable value).
        integer: Ship whole units only. Demands round up and capacities down.
        name: A title for reports.
        credit: Whose data these are.
    """

    kind: ClassVar[str] = "transport"

    supply: Quantities
    demand: Quantities
    objectives: Mapping[str, Table]
    conveyances: Quantities | None
    maximize: tuple[str, ...]
    goals: Mapping[str, Goal]
    integer: bool
    name: str
    credit: str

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
    ) -> None:
        if not isinstance(objectives, Mapping) or not objectives:
            raise InputError("objectives must map at least one name to a table: {'cost': table}")
        if not isinstance(integer, bool | np.bool_):
            raise InputError(f"integer must be true or false, not {integer!r}")
        for field, text in (("name", name), ("credit", credit)):
            if not isinstance(text, str):
                raise InputError(f"{field} must be text, not {text!r}")
        tables = dict(zip(as_labels(objectives, "objectives"), objectives.values(), strict=True))
        rows, columns = _labels_in(tables.values())
        supply = as_quantities(supply, "supply", "S", rows)
        demand = as_quantities(demand, "demand", "D", columns)
        if conveyances is not None:
            conveyances = as_quantities(conveyances, "capacity", "C")
        labels = [axis.labels for axis in (supply, demand, conveyances) if axis is not None]
        maximized = _as_maximized(maximize, list(tables))
        self.__attrs_init__(  # type: ignore[attr-defined,unused-ignore]
            supply,
            demand,
            FrozenMapping(as_tables(tables, labels, maximized)),
            conveyances,
            maximized,
            as_goals(goals, tables, maximized),
            bool(integer),
            name,
            credit,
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
            old = getattr(self, field)
            if isinstance(old, Quantities) and change is not None:
                changes[field] = _matched(change, old, field, "objectives" in changes)
        return attrs.evolve(self, **changes)

    def __repr__(self) -> str:
        title = f" {self.name!r}" if self.name else ""
        size = "×".join(map(str, self.shape))
        return f"<TransportProblem{title}: {size}, objectives {', '.join(self.objectives)}>"


def _matched(change: Any, old: Quantities, field: str, new_tables: bool) -> Quantities:
    """New quantities, in the order of the old if the tables stay."""
    new = as_quantities(change, field, field[0].upper(), old.labels)
    if new_tables or new.labels == old.labels:
        return new
    if set(new.labels) != set(old.labels):
        raise InputError(f"{field} must keep its labels, {listing(old.labels)}, as the tables do")
    return as_quantities({label: new[label] for label in old.labels}, field, "")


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
