"""Shares the customers among the vehicles, by dynamic programming over sets."""

import functools
import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from fuzzytp import Vehicle
from fuzzytp.plugin import RoutingTask
from fuzzytp_routing.aims import Plan
from fuzzytp_routing.fleet import Tariff, fleet_by_model, rate
from fuzzytp_routing.labelling import Routes
from fuzzytp_routing.subsets import Floats, Tick, best_splits, subsets_of


@dataclass(frozen=True)
class _Single:
    """One vehicle, with a score for each route: infinity if it may not drive it."""

    model: Vehicle
    routes: Routes
    scores: Floats
    customers: int

    @functools.cached_property
    def table(self) -> Floats:
        """The best score with which each set of customers can be served."""
        table = np.full(1 << self.customers, math.inf)
        np.minimum.at(table, self.routes.served, self.scores)
        table[0] = 0
        return table

    def score(self, served: int) -> float:
        return float(self.table[served])

    def assign(self, served: int) -> Iterator[tuple[Vehicle, list[int]]]:
        if served:
            scores = np.where(self.routes.served == served, self.scores, math.inf)
            yield self.model, self.routes.places(int(scores.argmin()))


@dataclass(frozen=True)
class _Team:
    """Two groups of vehicles together. The whole fleet's table is never needed, and never made."""

    first: "_Single | _Team"
    second: "_Single | _Team"
    combine: np.ufunc
    tick: Tick

    @functools.cached_property
    def table(self) -> Floats:
        return best_splits(self.first.table, self.second.table, self.combine, self.tick)

    def score(self, served: int) -> float:
        return self._split(served)[1]

    def assign(self, served: int) -> Iterator[tuple[Vehicle, list[int]]]:
        part = self._split(served)[0]
        yield from self.first.assign(part)
        yield from self.second.assign(served ^ part)

    def _split(self, served: int) -> tuple[int, float]:
        parts = subsets_of(served)
        scores = self.combine(self.first.table[parts], self.second.table[served ^ parts])
        return int(parts[scores.argmin()]), float(scores.min())


@dataclass(frozen=True)
class Partitioner:
    """Finds the best plans that can be made of some routes."""

    task: RoutingTask
    routes: Mapping[Tariff, Routes]
    tick: Tick

    def cheapest(self, deadline: float = math.inf) -> Plan | None:
        """The cheapest plan that has every vehicle back by the deadline."""

        def costs(vehicle: Vehicle, routes: Routes) -> Floats:
            cost = vehicle.fixed_cost + rate(vehicle) * routes.paid
            return np.where(routes.back <= deadline, cost, math.inf)

        return self._best(costs, np.add)

    def quickest(self) -> Plan | None:
        """A plan of the least makespan, whatever it costs."""
        return self._best(lambda vehicle, routes: routes.back, np.maximum)

    def _best(
        self, scores_for: Callable[[Vehicle, Routes], Floats], combine: np.ufunc
    ) -> Plan | None:
        self.tick(0.0)
        fleet, customers = fleet_by_model(self.task), len(self.task.problem.customers)
        team = functools.partial(_Team, combine=combine, tick=self.tick)
        groups: list[_Single | _Team] = []
        for model, copies in fleet.items():
            routes = self.routes[Tariff.of(model)]
            fits = routes.load <= model.capacity * (1 + self.task.tolerance)
            scores = np.where(fits, scores_for(model, routes), math.inf)
            group: _Single | _Team = _Single(model, routes, scores, customers)
            # Doubling makes n equal vehicles from about log n tables.
            count = len(copies)
            while count > 2:
                groups += [group] * (count % 2)
                group, count = team(group, group), count // 2
            groups += [group] * count
        whole, everyone = functools.reduce(team, groups), (1 << customers) - 1
        if math.isinf(whole.score(everyone)):
            return None
        chosen = sorted(whole.assign(everyone), key=lambda pair: pair[1])
        trips = [(fleet[model].pop(0), places) for model, places in chosen]
        return Plan.of(self.task, trips)
