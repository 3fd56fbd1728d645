"""Small seeded problems that have exactly the features asked for."""

import zlib
from collections.abc import Iterator, Set
from typing import Any

import attrs
import numpy as np

from fuzzytp.core.features import Feature
from fuzzytp.core.goals import Goal
from fuzzytp.core.problem import Problem
from fuzzytp.distributions import Random, Uniform
from fuzzytp.routing.problem import RoutingProblem
from fuzzytp.transport.problem import TransportProblem

_SHARED = frozenset(
    {
        Feature.FUZZY_COSTS,
        Feature.FUZZY_QUANTITIES,
        Feature.FORBIDDEN_ROUTES,
        Feature.GOALS,
        Feature.CURVED_GOALS,
    }
)
_NETWORK = frozenset({Feature.ROUTE_LIMITS, Feature.HUBS, Feature.CHARGES, Feature.OWN_CONSTRAINTS})
FEATURES_OF = {
    Feature.TRANSPORT: frozenset(Feature.__members__.values())
    - {Feature.TRANSPORT, Feature.ROUTING, Feature.DISTANCES},
    Feature.ROUTING: _SHARED | {Feature.DISTANCES},
}
_EASY_GOAL = 100_000
_TINY, _LARGE = "tiny costs", "large quantities"


def _with_implied(features: frozenset[Feature]) -> frozenset[Feature]:
    return features | {Feature.GOALS} if Feature.CURVED_GOALS in features else features


@attrs.frozen
class Case:
    """A recipe for a problem. ``twist`` names what makes it awkward, if anything."""

    kind: Feature
    features: frozenset[Feature] = attrs.field(converter=_with_implied)
    twist: str = ""

    def __str__(self) -> str:
        return ", ".join(filter(None, [self.kind, *sorted(self.features), self.twist]))

    @property
    def money(self) -> float:
        """The unit of its costs. Every tiny one is 0 at four decimals."""
        return 1e-5 / 8 if self.twist == _TINY else 1.0

    @property
    def bulk(self) -> float:
        """The unit of its quantities."""
        return 2e7 if self.twist == _LARGE else 1.0

    def problem(self) -> Problem[Any]:
        rng = np.random.default_rng(zlib.crc32(str(self).encode()))
        return (_transport if self.kind is Feature.TRANSPORT else _routing)(self, rng)


@attrs.frozen
class Quota:
    """A constraint of the user's own: the most that some cells carry together."""

    cells: tuple[tuple[int, ...], ...]
    most: float

    def __call__(self, ship: Any) -> list[Any]:
        return [sum(ship[cell] for cell in self.cells) <= self.most]


def cases_within(declared: Set[Feature]) -> list[Case]:
    """The declared features singly, all together, and with each left out; and awkward data."""
    cases: list[Case] = []
    for kind, possible in FEATURES_OF.items():
        if kind in declared:
            own = possible & declared
            singles = [frozenset({feature}) for feature in sorted(own)]
            mixes = [frozenset[Feature](), *singles, own, *(own - single for single in singles)]
            cases += [Case(kind, mix) for mix in mixes]
            cases += _awkward(kind, own)
    return list(dict.fromkeys(cases))


def cases_beyond(declared: Set[Feature]) -> list[Case]:
    """A case for each kind and feature that is not declared."""
    cases = []
    for kind, possible in FEATURES_OF.items():
        if kind in declared:
            cases += [Case(kind, frozenset({feature})) for feature in sorted(possible - declared)]
        else:
            cases.append(Case(kind, frozenset()))
    return cases


def _awkward(kind: Feature, own: frozenset[Feature]) -> Iterator[Case]:
    # Some methods take nothing without these, so the awkward cases come both ways.
    specialities = own & {Feature.SEVERAL_OBJECTIVES, Feature.FUZZY_QUANTITIES}
    for base in (frozenset[Feature](), specialities):
        if Feature.FORBIDDEN_ROUTES in own:
            yield Case(kind, base | {Feature.FORBIDDEN_ROUTES}, "no plan")
        for extra in (frozenset[Feature](), own & _NETWORK):
            yield from (Case(kind, base | extra, twist) for twist in (_TINY, _LARGE))
        if Feature.ROUTE_LIMITS in own:
            yield Case(kind, base | {Feature.ROUTE_LIMITS}, "no plan")
        if kind is Feature.TRANSPORT:
            yield from (Case(kind, base, twist) for twist in ("ties and zeros", "fractions", "1×1"))
            if Feature.UNEQUAL_TOTALS in own:
                yield Case(kind, base | {Feature.UNEQUAL_TOTALS}, "shortage")


def _transport(case: Case, rng: np.random.Generator) -> TransportProblem:
    has = case.features.__contains__
    solid = has(Feature.CONVEYANCES)
    shape = ((1, 1) if case.twist == "1×1" else (3, 4)) + ((2,) if solid else ())
    # The quantities are the totals of this plan, so that one exists.
    plan = rng.integers(2, 9, shape) * case.bulk
    closed = np.zeros(shape, dtype=bool)
    if has(Feature.FORBIDDEN_ROUTES):
        closed[0, 1] = closed[2, 0] = closed[2, 3] = True
    if case.twist == "ties and zeros":
        plan = 4 * np.eye(3, 4)
    plan = np.where(closed, 0, plan / 3 if case.twist == "fractions" else plan)
    if case.twist == "no plan" and has(Feature.FORBIDDEN_ROUTES):
        closed[:, 2] = True
    supply, demand, *loads = (
        np.moveaxis(plan, axis, 0).reshape(size, -1).sum(axis=1) for axis, size in enumerate(shape)
    )
    if has(Feature.UNEQUAL_TOTALS):
        (demand if case.twist == "shortage" else supply)[1] += 7
    names = ["cost", "time"] if has(Feature.SEVERAL_OBJECTIVES) else ["cost"]
    tables = {name: _table(closed, case, rng) for name in names}
    sources, destinations = (
        [f"{side}{at + 1}" for at in range(size)] for side, size in zip("SD", shape, strict=False)
    )
    hubs = {}
    if has(Feature.HUBS):
        # The last source and the last destination are one place, with some goods of its own.
        sources[-1] = destinations[-1] = "Hub"
        hubs["Hub"] = min(supply[-1], demand[-1]) - case.bulk
        supply[-1] -= hubs["Hub"]
        demand[-1] -= hubs["Hub"]
    return TransportProblem(
        dict(zip(sources, _quantities(supply, case), strict=True)),
        dict(zip(destinations, _quantities(demand, case, random=False), strict=True)),
        tables,
        conveyances=loads[0] + 1 if solid else None,
        maximize=["cost"] if has(Feature.MAXIMIZING) else [],
        goals=_goals(case),
        integer=has(Feature.WHOLE_UNITS),
        hubs=hubs,
        **_terms(case, plan, tables["cost"], rng),
    )


def _terms(case: Case, plan: Any, costs: Any, rng: np.random.Generator) -> dict[str, Any]:
    """Limits, charges and a constraint that the plan keeps, and that a careless one breaks."""
    terms: dict[str, Any] = {}
    if Feature.ROUTE_LIMITS in case.features:
        terms["route_capacity"] = plan + case.bulk * rng.integers(0, 4, plan.shape)
        terms["route_minimum"] = plan // 2 * rng.integers(0, 2, plan.shape)
        if case.twist == "no plan":
            terms["route_capacity"][:, 2] = plan[:, 2] // 2
    if Feature.CHARGES in case.features:
        unit = case.money * case.bulk
        terms["fixed_charges"] = {"cost": unit * rng.integers(-400, 200, plan.shape).clip(0)}
        terms["opening_charges"] = {"cost": unit * rng.integers(1, 200, len(plan))}
    if Feature.OWN_CONSTRAINTS in case.features:
        losses = costs.reshape(plan.size, -1).sum(axis=1)
        best = (-losses if Feature.MAXIMIZING in case.features else losses).argsort()[:4]
        cells = np.transpose(np.unravel_index(best, plan.shape)).tolist()
        terms["constraints"] = Quota(tuple(map(tuple, cells)), float(plan.flat[best].sum()))
    return terms


def _goals(case: Case) -> dict[str, Any] | None:
    if Feature.GOALS not in case.features:
        return None
    best, worst = (
        (_EASY_GOAL, -_EASY_GOAL) if Feature.MAXIMIZING in case.features else (0, _EASY_GOAL)
    )
    return {
        "cost": Goal(
            best, worst, "exponential" if Feature.CURVED_GOALS in case.features else "linear"
        )
    }


def _quantities(amounts: Any, case: Case, random: bool = True) -> list[Any]:
    quantities = amounts.tolist()
    if Feature.FUZZY_QUANTITIES in case.features:
        quantities = [(0.75 * amount, amount, 1.25 * amount) for amount in quantities]
    if random and Feature.RANDOM_QUANTITIES in case.features:
        quantities[0] = Random(Uniform(amounts[0] - 1, amounts[0] + 3), confidence=0.75)
    return list(quantities)


def _table(closed: Any, case: Case, rng: np.random.Generator) -> Any:
    costs = rng.integers(1, 30, closed.shape).astype(float)
    if case.twist == "ties and zeros":
        costs = costs % 2
    elif case.twist == "fractions":
        costs = costs / 7 - 1
    if Feature.FUZZY_COSTS in case.features:
        costs = costs[..., None] + np.sort(rng.integers(0, 9, (*closed.shape, 4)))
    costs[closed] = 0
    return np.ma.masked_array(costs * case.money, np.broadcast_to(closed.T, costs.shape[::-1]).T)


def _routing(case: Case, rng: np.random.Generator) -> RoutingProblem:
    has = case.features.__contains__
    times: list[list[Any]] = (rng.integers(50, 300, (5, 5)) / 10 * (1 - np.eye(5))).tolist()
    demands: list[Any] = (rng.integers(2, 6, 4) * case.bulk).tolist()
    if has(Feature.FUZZY_COSTS):
        times = [[(0.9 * time, time, 1.2 * time) for time in row] for row in times]
    if has(Feature.FUZZY_QUANTITIES):
        demands = [(demand - 1, demand, demand + 1) for demand in demands]
    if has(Feature.FORBIDDEN_ROUTES):
        times[0][2] = times[3][1] = None
    if case.twist == "no plan":
        times[1][2] = times[3][2] = times[4][2] = None
    vehicles = [
        {
            "capacity": load * case.bulk,
            "fixed_cost": fee * case.money,
            "cost_per_time": rate * case.money,
        }
        for load, fee, rate in ((13, 10, 0.9), (18, 25, 1.1))
    ]
    distance = None
    if has(Feature.DISTANCES):
        distance = rng.integers(5, 60, (5, 5)) * (1 - np.eye(5))
        vehicles = [vehicle | {"cost_per_distance": 0.7} for vehicle in vehicles]
    return RoutingProblem(
        [
            {"demand": demand, "window": (10 * place, 200), "service_time": 2.5}
            for place, demand in enumerate(demands)
        ],
        vehicles,
        times,
        goals=_goals(case),
        distance=distance,
    )
