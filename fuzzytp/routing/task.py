"""A routing problem as a solver receives it: in crisp arrays, with the depot as place 0."""

import functools
import math
from collections.abc import Iterable
from typing import Any, ClassVar

import attrs
import numpy as np

from fuzzytp.core import cell_values
from fuzzytp.core.features import Feature
from fuzzytp.core.goals import any_curved
from fuzzytp.core.settings import Progress, Settings
from fuzzytp.core.task import Task
from fuzzytp.errors import InputError
from fuzzytp.routing.credibility import credible_limits
from fuzzytp.routing.earliest import earliest_returns
from fuzzytp.routing.legs import Legs
from fuzzytp.routing.problem import RoutingProblem, Vehicle
from fuzzytp.routing.replay import Trip, replay, totals
from fuzzytp.routing.solution import RoutingSolution
from fuzzytp.support.frozen import Floats, read_only


@attrs.frozen(kw_only=True, eq=False)
class RoutingTask(Task[RoutingSolution]):
    """A routing problem in crisp, read-only arrays. Place 0 is the depot, and customers follow.

    Fuzzy deliveries and times stand at the values that hold a limit at the chosen credibility.
    A trip is a pair: a position in ``vehicles``, and the places visited, without the depot.

    Attributes:
        travel_time: How long each leg takes, or ``inf`` if it is forbidden.
        paid_time: The time that each leg is charged for: the same, unless it is fuzzy and so
            ranked.
        distance: The distance that each allowed leg is charged for, or 0 if none is known.
        delivery: What each place receives.
        service_time: How long a vehicle stays at each place.
        opens: The earliest start of service at each place. Vehicles leave at ``opens[0]``.
        closes: The latest start of service, or ``inf``. Vehicles are back by ``closes[0]``.
        credibility: The credibility in force, or ``None`` for crisp data.
        tolerance: The share by which a time or a load may pass its limit, as floats round.
    """

    tolerance: ClassVar[float] = 1e-12

    problem: RoutingProblem
    travel_time: Floats
    paid_time: Floats
    distance: Floats
    delivery: Floats
    service_time: Floats
    opens: Floats
    closes: Floats
    credibility: float | None
    _times: Legs
    _distances: Legs | None

    @classmethod
    def _of(
        cls, problem: RoutingProblem, settings: Settings, progress: Progress | None = None
    ) -> "RoutingTask":
        """The problem as it reads under these settings."""
        credibility = _credibility(problem, settings)
        (times, distances), customers = problem._legs(), problem.customers.values()
        opens, closes = read_only(np.array([place.window for place in problem._places()])).T

        def held(values: cell_values.Values, what: str) -> Floats:
            limits = credible_limits(values, credibility or 1.0)
            for places in np.argwhere(np.isinf(limits))[:1]:
                where = " to ".join(repr(problem.labels[place]) for place in places)
                raise InputError(
                    f"the {what} {where} has no largest value, so no limit holds it at a "
                    "credibility of 1: choose a lower one"
                )
            return read_only(limits)

        paid = times.ranked(settings.ranking, "travel_time")
        distance = np.broadcast_to(0.0, paid.shape)
        if distances is not None:
            distance = read_only(distances.ranked(settings.ranking, "distance"))
        return cls(
            problem=problem,
            settings=settings,
            progress=progress,
            travel_time=_legs(held(times.held(credibility or 1.0), "travel time from"), problem),
            paid_time=_legs(paid, problem),
            distance=distance,
            delivery=held(_by_place(each.delivery for each in customers), "demand of"),
            service_time=held(_by_place(each.service_time for each in customers), "service at"),
            opens=opens,
            closes=closes,
            credibility=credibility,
            times=times,
            distances=distances,
        )

    @functools.cached_property
    def vehicles(self) -> tuple[Vehicle, ...]:
        """The kinds of vehicle, in the problem's order."""
        return tuple(self.problem.vehicles.values())

    def plan(self, trips: Iterable[Trip]) -> dict[str, Any]:
        """The trips in the user's labels, as an ``Outcome`` carries them."""
        vehicles, places = list(self.problem.vehicles), self.problem.labels
        plan: dict[str, Any] = {}
        for vehicle, visits in trips:
            plan.setdefault(vehicles[vehicle], []).append([places[place] for place in visits])
        return plan

    def totals(self, trips: Iterable[Trip]) -> tuple[float, float]:
        """The cost and the makespan of some trips. Raises ``PlanError`` if one breaks a limit."""
        return totals(replay(self, trips))

    @functools.cached_property
    def earliest_returns(self) -> Floats:
        """For each place, a time before which no vehicle that serves it can be back."""
        return read_only(earliest_returns(self))

    @functools.cached_property
    def features(self) -> frozenset[Feature]:
        """What a solver must declare to be given this task."""
        present = {
            Feature.ROUTING: True,
            Feature.FUZZY_COSTS: self._times.fuzzy or (self._distances and self._distances.fuzzy),
            Feature.FUZZY_QUANTITIES: self.problem._has_fuzzy_customers(),
            Feature.FORBIDDEN_ROUTES: np.isinf(self.travel_time).any(),
            Feature.GOALS: self.problem.goals,
            Feature.CURVED_GOALS: any_curved(self.problem.goals),
            Feature.DISTANCES: self.problem.distance or self.problem._charges_distance(),
        }
        return frozenset(feature for feature, applies in present.items() if applies)

    def _exceeds(self, amount: Any, limit: Any) -> Any:
        return amount > limit * (1 + self.tolerance)


def _credibility(problem: RoutingProblem, settings: Settings) -> float | None:
    if settings.shortage != "report":
        raise InputError("shortage is for transport problems: a routing plan serves every customer")
    if problem.fuzzy:
        return float(settings.confidence or problem.credibility or 1.0)
    if settings.confidence is not None:
        raise InputError("confidence is for fuzzy demands and times, and this problem has none")
    return None


def _by_place(values: Iterable[cell_values.Value]) -> cell_values.Values:
    return cell_values.from_cells([0.0, *values], str)


def _legs(values: Floats, problem: RoutingProblem) -> Floats:
    legs = values.copy()
    for table in problem._tables():
        legs[~table.allowed] = math.inf
    np.fill_diagonal(legs, 0)
    return read_only(legs)
