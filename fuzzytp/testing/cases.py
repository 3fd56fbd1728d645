"""Small seeded problems that have exactly the features asked for."""

import zlib
from collections.abc import Iterator, Set
from typing import Any

import attrs
import numpy as np

from fuzzytp.core.features import Feature
from fuzzytp.core.problem import Problem
from fuzzytp.distributions import Random, Uniform
from fuzzytp.routing.problem import RoutingProblem
from fuzzytp.transport.problem import TransportProblem

FEATURES_OF = {
    Feature.TRANSPORT: frozenset(Feature) - {Feature.TRANSPORT, Feature.ROUTING},
    Feature.ROUTING: frozenset(
        {Feature.FUZZY_COSTS, Feature.FUZZY_QUANTITIES, Feature.FORBIDDEN_ROUTES, Feature.GOALS}
    ),
}
_EASY_GOAL = (0, 100_000)


@attrs.frozen
class Case:
    """A recipe for a problem. ``twist`` names what makes it awkward, if anything."""

    kind: Feature
    features: frozenset[Feature]
    twist: str = ""

    def __str__(self) -> str:
        return ", ".join(filter(None, [self.kind, *sorted(self.features), self.twist]))

    def problem(self) -> Problem[Any]:
        rng = np.random.default_rng(zlib.crc32(str(self).encode()))
        return (_transport if self.kind is Feature.TRANSPORT else _routing)(self, rng)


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
        if kind is Feature.TRANSPORT:
            yield from (Case(kind, base, twist) for twist in ("ties and zeros", "fractions", "1×1"))
            if Feature.UNEQUAL_TOTALS in own:
                yield Case(kind, base | {Feature.UNEQUAL_TOTALS}, "shortage")


def _transport(case: Case, rng: np.random.Generator) -> TransportProblem:
    has = case.features.__contains__
    solid = has(Feature.CONVEYANCES)
    shape = ((1, 1) if case.twist == "1×1" else (3, 4)) + ((2,) if solid else ())
    # The quantities are the totals of this plan, so that one exists.
    plan = rng.integers(2, 9, shape).astype(float)
    closed = np.zeros(shape, dtype=bool)
    if has(Feature.FORBIDDEN_ROUTES):
        closed[0, 1] = closed[2, 0] = closed[2, 3] = True
    if case.twist == "ties and zeros":
        plan = 4 * np.eye(3, 4)
    plan = np.where(closed, 0, plan / 3 if case.twist == "fractions" else plan)
    if case.twist == "no plan":
        closed[:, 2] = True
    supply, demand, *loads = (
        np.moveaxis(plan, axis, 0).reshape(size, -1).sum(axis=1) for axis, size in enumerate(shape)
    )
    if has(Feature.UNEQUAL_TOTALS):
        (demand if case.twist == "shortage" else supply)[1] += 7
    names = ["cost", "time"] if has(Feature.SEVERAL_OBJECTIVES) else ["cost"]
    maximized = has(Feature.MAXIMIZING)
    return TransportProblem(
        _quantities(supply, case),
        _quantities(demand, case, random=False),
        {name: _table(closed, case, rng) for name in names},
        conveyances=loads[0] + 1 if solid else None,
        maximize=["cost"] if maximized else [],
        goals={"cost": _EASY_GOAL[:: -1 if maximized else 1]} if has(Feature.GOALS) else None,
        integer=has(Feature.WHOLE_UNITS),
    )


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
    return np.ma.masked_array(costs, np.broadcast_to(closed.T, costs.shape[::-1]).T)


def _routing(case: Case, rng: np.random.Generator) -> RoutingProblem:
    has = case.features.__contains__
    times: list[list[Any]] = (rng.integers(50, 300, (5, 5)) / 10 * (1 - np.eye(5))).tolist()
    demands: list[Any] = rng.integers(2, 6, 4).tolist()
    if has(Feature.FUZZY_COSTS):
        times = [[(0.9 * time, time, 1.2 * time) for time in row] for row in times]
    if has(Feature.FUZZY_QUANTITIES):
        demands = [(demand - 1, demand, demand + 1) for demand in demands]
    if has(Feature.FORBIDDEN_ROUTES):
        times[0][2] = times[3][1] = None
    if case.twist == "no plan":
        times[1][2] = times[3][2] = times[4][2] = None
    return RoutingProblem(
        [
            {"demand": demand, "window": (10 * place, 200), "service_time": 2.5}
            for place, demand in enumerate(demands)
        ],
        [
            {"capacity": 13, "fixed_cost": 10, "cost_per_time": 0.9},
            {"capacity": 18, "fixed_cost": 25, "cost_per_time": 1.1},
        ],
        times,
        goals={"cost": _EASY_GOAL} if has(Feature.GOALS) else None,
    )
