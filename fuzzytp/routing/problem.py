"""The routing problem as its owner states it."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, ClassVar, Self

import attrs

import fuzzynum as fn
from fuzzytp.core.cell_values import LARGEST, Value, as_real
from fuzzytp.core.goals import as_goals
from fuzzytp.core.problem import Problem
from fuzzytp.errors import InputError, listing, unknown
from fuzzytp.routing.clock import ClockTime, as_moment, clock_text
from fuzzytp.routing.fields import fuzzy_size, is_list
from fuzzytp.routing.legs import ROUNDINGS, Legs, distances_between
from fuzzytp.routing.parts import Customer as Customer
from fuzzytp.routing.parts import Depot as Depot
from fuzzytp.routing.parts import Vehicle as Vehicle
from fuzzytp.routing.parts import as_part, as_parts
from fuzzytp.routing.travel import TravelTimes, as_travel_times
from fuzzytp.support.frozen import with_later_fields
from fuzzytp.support.wording import number

if TYPE_CHECKING:
    from fuzzytp.routing.solution import RoutingSolution  # noqa: F401

Fields = Mapping[str, Any]


@with_later_fields
@attrs.frozen(init=False, repr=False, unsafe_hash=False)
class RoutingProblem(Problem["RoutingSolution"]):
    """A depot, customers to visit once each, and a fleet.

    Each vehicle makes at most one trip, leaves when the depot opens, and may wait for a window.
    The objectives are ``cost`` (fixed costs plus those of travel time and distance) and
    ``makespan`` (the latest return). The problem copies its data and never changes.

    Args:
        customers: Label to ``Customer``, or to a mapping of its fields. A list is numbered.
        vehicles: The same, for ``Vehicle``.
        travel_time: Numbers or fuzzy numbers by origin and destination, the depot first: nested
            lists, an array or a ``FuzzyArray``; or a DataFrame or nested mappings, which are
            matched by label. ``None``, ``"M"``, infinity or a missing key forbids a leg. Without
            it, travel times come from the distances.
        distance: A table of the same forms, for a vehicle's ``cost_per_distance``. Without it,
            distances are those between the locations.
        geographic: Whether locations are [latitude, longitude], and distances great-circle
            kilometres.
        speed: Distance per hour, as a number or a fuzzy number. Travel times are then minutes.
            Without it, a leg's time equals its distance.
        depot: A ``Depot``, or a mapping of its fields.
        rounding: For distances between locations: ``"none"``, ``"nearest"``, ``"down"``,
            ``"up"``, or ``"dimacs"``, which cuts them off after one decimal.
        credibility: With fuzzy data, how credible it must be that capacities and windows hold.
            The default, 1, holds them for every possible value.
        goals: Objective to (fully satisfying value, worst acceptable value), or to a ``Goal``.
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
    goals: Mapping[str, Any]
    name: str
    credit: str
    distance: TravelTimes | None = None
    geographic: bool = False
    speed: Value | None = None

    def __init__(
        self,
        customers: Mapping[Any, Customer | Fields] | Sequence[Customer | Fields],
        vehicles: Mapping[Any, Vehicle | Fields] | Sequence[Vehicle | Fields],
        travel_time: Any = None,
        *,
        depot: Depot | Fields | None = None,
        rounding: str = "none",
        credibility: float | None = None,
        goals: Mapping[str, Any] | None = None,
        name: str = "",
        credit: str = "",
        distance: Any = None,
        geographic: bool = False,
        speed: Any = None,
    ) -> None:
        for field, text in (("name", name), ("credit", credit), ("rounding", rounding)):
            if not isinstance(text, str):
                raise InputError(f"{field} must be text, not {text!r}")
        if geographic not in (True, False):
            raise InputError(f"geographic must be true or false, not {geographic!r}")
        base = Depot() if depot is None else as_part(Depot, depot, "depot")
        visited = as_parts(Customer, customers)
        if base.name in visited:
            raise InputError(f"{base.name!r} is the label of both the depot and a customer")
        labels = (base.name, *visited)
        self.__attrs_init__(  # type: ignore[attr-defined,unused-ignore]
            visited,
            as_parts(Vehicle, vehicles),
            None if travel_time is None else as_travel_times(travel_time, labels, "travel_time"),
            base,
            rounding,
            None if credibility is None else as_real(credibility, "credibility"),
            as_goals(_in_minutes(goals), self.objectives),
            name,
            credit,
            None if distance is None else as_travel_times(distance, labels, "distance"),
            bool(geographic),
            None if speed is None else _as_speed(speed),
        )
        self._require_geometry()
        self._require_globe()
        self._require_use_of_credibility()

    @property
    def labels(self) -> tuple[str, ...]:
        """The depot's label, then the customers'."""
        return (self.depot.name, *self.customers)

    @property
    def fuzzy(self) -> bool:
        """Whether any demand, time, distance or speed is a fuzzy number."""
        tables = [table.values for table in self._tables()]
        return self._has_fuzzy_customers() or any(
            isinstance(each, fn.FuzzyArray | fn.FuzzyNumber) for each in (*tables, self.speed)
        )

    def _has_fuzzy_customers(self) -> bool:
        return any(
            isinstance(value, fn.FuzzyNumber)
            for customer in self.customers.values()
            for value in (customer.demand, customer.service_time)
        )

    def replace(self, **changes: Any) -> Self:
        """A problem with some arguments changed. Customers that stay keep their legs."""
        for field in changes:
            if field not in attrs.fields_dict(RoutingProblem):
                raise unknown("argument", field, attrs.fields_dict(RoutingProblem))
        return attrs.evolve(self, **changes)

    def _places(self) -> list[Depot | Customer]:
        return [self.depot, *self.customers.values()]

    def _tables(self) -> list[TravelTimes]:
        return [table for table in (self.travel_time, self.distance) if table is not None]

    def _uses_clock(self) -> bool:
        return any(isinstance(end, ClockTime) for place in self._places() for end in place.window)

    def _moment(self, time: float) -> str:
        """A point in time, as this problem's owner writes one."""
        return clock_text(time) if self._uses_clock() else number(time)

    def _charges_distance(self) -> bool:
        return any(vehicle.cost_per_distance for vehicle in self.vehicles.values())

    def _measures_locations(self) -> bool:
        """Whether the distances are those between the locations."""
        needed = self.travel_time is None or self.geographic or self._charges_distance()
        return needed and self.distance is None

    def _legs(self) -> tuple[Legs, Legs | None]:
        """The travel times, and the distances if there are any."""
        distances = None if self.distance is None else Legs(self.distance.values)
        if self._measures_locations():
            locations = [place.location for place in self._places() if place.location]
            distances = Legs(distances_between(locations, self.geographic, self.rounding))
        if self.travel_time is not None:
            return Legs(self.travel_time.values), distances
        assert distances is not None
        return distances.at_speed(self.speed), distances

    def _require_geometry(self) -> None:
        if self.rounding not in ROUNDINGS:
            raise unknown("rounding", self.rounding, ROUNDINGS)
        timed = self.travel_time is not None
        if self._measures_locations():
            places = zip(self.labels, self._places(), strict=True)
            if lost := [repr(label) for label, place in places if place.location is None]:
                table = "distance table" if timed or self.speed else "travel_time"
                raise InputError(f"give a {table}, or a location for {listing(lost)}")
        elif self.rounding != "none":
            raise InputError(
                "rounding is for distances between locations, and this problem lists its "
                + ("travel times" if self.distance is None else "distances")
            )
        if timed and self.speed is not None:
            raise InputError("give a speed or a travel_time, not both: each sets the travel times")

    def _require_globe(self) -> None:
        if not self.geographic:
            return
        for label, place in zip(self.labels, self._places(), strict=True):
            latitude, longitude = place.location or (0, 0)
            if abs(latitude) > 90 or not -180 <= longitude <= 360:
                raise InputError(
                    f"the location of {label!r} must be [latitude, longitude] in degrees, within "
                    f"±90 and ±180, not [{latitude:g}, {longitude:g}]"
                )
        if self.travel_time is None and self.speed is None:
            raise InputError("a geographic problem needs a speed in km/h, or a travel_time")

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


def _as_speed(given: Any) -> Value:
    speed = fuzzy_size(given, "speed")
    lowest = speed.support[0] if isinstance(speed, fn.FuzzyNumber) else speed
    if lowest < 1 / LARGEST:
        raise InputError(f"speed must stay above 0, but reaches {number(lowest)}")
    return speed


def _in_minutes(goals: Any) -> Any:
    """The goals, with times of day in that for the makespan as minutes."""
    if not (isinstance(goals, Mapping) and is_list(ends := goals.get("makespan", 0))):
        return goals
    return {**goals, "makespan": [as_moment(end, "goal for 'makespan'") for end in ends]}
