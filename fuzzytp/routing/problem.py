"""The routing problem as its owner states it."""

from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, ClassVar, Self

import attrs

import fuzzynum as fn
from fuzzytp.core.cell_values import as_real
from fuzzytp.core.goals import Goal, as_goals
from fuzzytp.core.problem import Problem
from fuzzytp.errors import InputError, listing, unknown
from fuzzytp.routing.parts import Customer as Customer
from fuzzytp.routing.parts import Depot as Depot
from fuzzytp.routing.parts import Vehicle as Vehicle
from fuzzytp.routing.parts import as_part, as_parts
from fuzzytp.routing.travel import ROUNDINGS, TravelTimes, as_travel_times, euclidean_times
from fuzzytp.support.frozen import with_later_fields

if TYPE_CHECKING:
    from fuzzytp.routing.solution import RoutingSolution  # noqa: F401

Fields = Mapping[str, Any]


@with_later_fields
@attrs.frozen(init=False, repr=False, unsafe_hash=False)
class RoutingProblem(Problem["RoutingSolution"]):
    """A depot, customers to visit once each, and a fleet.

    Each vehicle makes at most one trip, leaves when the depot opens, and may wait for a window.
    The objectives are ``cost`` (fixed costs plus the cost of travel time) and ``makespan`` (the
    latest return). The problem copies its data and never changes.

    Args:
        customers: Label to ``Customer``, or to a mapping of its fields. A list is numbered.
        vehicles: The same, for ``Vehicle``.
        travel_time: Numbers or fuzzy numbers by origin and destination, the depot first: nested
            lists, an array or a ``FuzzyArray``; or a DataFrame or nested mappings, which are
            matched by label. ``None``, ``"M"``, infinity or a missing key forbids a leg. Without
            it, travel times are the distances between the locations.
        depot: A ``Depot``, or a mapping of its fields.
        rounding: For distances between locations: ``"none"``, ``"nearest"``, ``"down"``,
            ``"up"``, or ``"dimacs"``, which cuts them off after one decimal.
        credibility: With fuzzy data, how credible it must be that capacities and windows hold.
            The default, 1, holds them for every possible value.
        goals: Objective to (fully satisfying value, worst acceptable value).
        name: A title for reports.
        credit: Whose data these are.
    """

    kind: ClassVar[str] = "routing"
    objectives: ClassVar[tuple[str, str]] = ("cost", "makespan")

    customers: Mapping[str, Customer]
    vehicles: Mapping[str, Vehicle]
    travel_time: TravelTimes | None
    depot: Depot
    rounding: str
    credibility: float | None
    goals: Mapping[str, Goal]
    name: str
    credit: str

    def __init__(
        self,
        customers: Mapping[Any, Customer | Fields] | Sequence[Customer | Fields],
        vehicles: Mapping[Any, Vehicle | Fields] | Sequence[Vehicle | Fields],
        travel_time: Any = None,
        *,
        depot: Depot | Fields | None = None,
        rounding: str = "none",
        credibility: float | None = None,
        goals: Mapping[str, Iterable[float]] | None = None,
        name: str = "",
        credit: str = "",
    ) -> None:
        for field, text in (("name", name), ("credit", credit), ("rounding", rounding)):
            if not isinstance(text, str):
                raise InputError(f"{field} must be text, not {text!r}")
        base = Depot() if depot is None else as_part(Depot, depot, "depot")
        visited = as_parts(Customer, customers)
        if base.name in visited:
            raise InputError(f"{base.name!r} is the label of both the depot and a customer")
        self.__attrs_init__(  # type: ignore[attr-defined,unused-ignore]
            visited,
            as_parts(Vehicle, vehicles),
            None if travel_time is None else as_travel_times(travel_time, (base.name, *visited)),
            base,
            rounding,
            None if credibility is None else as_real(credibility, "credibility"),
            as_goals(goals, self.objectives),
            name,
            credit,
        )
        self._require_geometry()
        self._require_use_of_credibility()

    @property
    def labels(self) -> tuple[str, ...]:
        """The depot's label, then the customers'."""
        return (self.depot.name, *self.customers)

    @property
    def fuzzy(self) -> bool:
        """Whether any demand, service time or travel time is a fuzzy number."""
        times = self.travel_time
        fuzzy_times = times is not None and isinstance(times.values, fn.FuzzyArray)
        return fuzzy_times or self._has_fuzzy_customers()

    def _has_fuzzy_customers(self) -> bool:
        return any(
            isinstance(value, fn.FuzzyNumber)
            for customer in self.customers.values()
            for value in (customer.demand, customer.service_time)
        )

    def replace(self, **changes: Any) -> Self:
        """A problem with some arguments changed. Customers that stay keep their travel times."""
        for field in changes:
            if field not in attrs.fields_dict(RoutingProblem):
                raise unknown("argument", field, attrs.fields_dict(RoutingProblem))
        return attrs.evolve(self, **changes)

    def _places(self) -> list[Depot | Customer]:
        return [self.depot, *self.customers.values()]

    def _times(self) -> TravelTimes:
        if self.travel_time is not None:
            return self.travel_time
        locations = [place.location for place in self._places() if place.location]
        return euclidean_times(self.labels, locations, self.rounding)

    def _require_geometry(self) -> None:
        if self.rounding not in ROUNDINGS:
            raise unknown("rounding", self.rounding, ROUNDINGS)
        if self.travel_time is None:
            places = zip(self.labels, self._places(), strict=True)
            if lost := [repr(label) for label, place in places if place.location is None]:
                raise InputError(f"give a travel_time, or a location for {listing(lost)}")
        elif self.rounding != "none":
            raise InputError(
                "rounding is for distances between locations, and this problem lists its travel "
                "times"
            )

    def _require_use_of_credibility(self) -> None:
        if self.credibility is None:
            return
        if not 0 < self.credibility <= 1:
            raise InputError(f"credibility must be above 0 and at most 1, not {self.credibility:g}")
        if not self.fuzzy:
            raise InputError(
                "credibility is for fuzzy demands and times, and this problem has none"
            )

    def __repr__(self) -> str:
        title = f" {self.name!r}" if self.name else ""
        fleet = sum(vehicle.count for vehicle in self.vehicles.values())
        return f"<RoutingProblem{title}: {len(self.customers)} customers, fleet of {fleet}>"
