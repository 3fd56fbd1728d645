"""A relaxation as a CP-SAT model: a literal for each leg, and circuits through the depot."""

import collections
import concurrent.futures
import itertools
import math
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
from ortools.sat.python import cp_model

from fuzzytp import SolverError, Vehicle
from fuzzytp_routing.aims import Trip
from fuzzytp_routing.cpsat.relaxation import MOST_UNITS, Relaxation
from fuzzytp_routing.subsets import Floats

Leg = tuple[int, int]
# Paths that no plan has all at once, each with the vehicle that drives it, or with any.
Cut = Sequence[tuple[int | None, Sequence[int]]]

_SECONDS_PER_TICK = 0.1


class Result(NamedTuple):
    """The best trips found, if any, and a bound on the objective in the grid's units."""

    trips: Sequence[Trip]
    bound: float
    finished: bool


class RoutingModel:
    """A ``tick`` is called often while it is built or solved, and may raise to end that."""

    def __init__(self, data: Relaxation, objective: str, tick: Callable[[], None]) -> None:
        self._data, self._tick, self._model = data, tick, cp_model.CpModel()
        self._legs_of = {model: self._literals(costs) for model, costs in data.costs.items()}
        mixed = len(data.fleet) > 1
        self._legs = self._any_model() if mixed else next(iter(self._legs_of.values()))
        self._model.add_multiple_circuit([(*leg, used) for leg, used in self._legs.items()])
        self._add_fleet(mixed)
        makespan = self._add_times()
        self._add_workloads(makespan, mixed)
        cost, unit = self._add_budget()
        self._unit = unit if objective == "cost" else 1
        self._model.minimize(cost if objective == "cost" else makespan)

    def forbid(self, cut: Cut) -> None:
        legs: dict[int | None, dict[Leg, cp_model.IntVar]] = {None: self._legs}
        for model, copies in self._data.fleet.items():
            legs |= dict.fromkeys(copies, self._legs_of[model])
        used = [legs[vehicle].get(leg) for vehicle, path in cut for leg in itertools.pairwise(path)]
        if len(known := [literal for literal in used if literal is not None]) == len(used):
            self._model.add_bool_or([~literal for literal in known])

    def solve(self, seconds: float, effort: float, tick: Callable[[], None]) -> Result:
        solver = cp_model.CpSolver()
        options = solver.parameters
        options.num_workers, options.linearization_level = 1, 2
        options.max_time_in_seconds, options.max_deterministic_time = seconds, effort
        options.absolute_gap_limit, options.catch_sigint_signal = 0, False
        status = self._run(solver, tick)
        if status == cp_model.MODEL_INVALID:
            raise SolverError(f"CP-SAT rejects the model: {solver.solution_info()}")
        if status == cp_model.INFEASIBLE:
            return Result([], math.inf, finished=True)
        trips = [] if status == cp_model.UNKNOWN else list(self._trips(solver))
        return Result(trips, self._unit * solver.best_objective_bound, status == cp_model.OPTIMAL)

    def _run(self, solver: cp_model.CpSolver, tick: Callable[[], None]) -> cp_model.CpSolverStatus:
        """In a thread, so that this one can show progress and heed Ctrl-C."""
        with concurrent.futures.ThreadPoolExecutor(1) as pool:
            run = pool.submit(solver.solve, self._model)
            try:
                while concurrent.futures.wait([run], _SECONDS_PER_TICK).not_done:
                    tick()
            finally:
                while not run.done():
                    solver.stop_search()
                    concurrent.futures.wait([run], _SECONDS_PER_TICK)
        return run.result()

    def _literals(self, costs: Floats) -> dict[Leg, cp_model.IntVar]:
        self._tick()
        legs = np.argwhere(np.isfinite(costs)).tolist()
        return {(origin, place): self._model.new_bool_var("") for origin, place in legs}

    def _any_model(self) -> dict[Leg, cp_model.IntVar]:
        choices = collections.defaultdict(list)
        for legs in self._legs_of.values():
            for leg, used in legs.items():
                choices[leg].append(used)
        driven = {leg: self._model.new_bool_var("") for leg in choices}
        for leg, used in driven.items():
            self._model.add_exactly_one([~used, *choices[leg]])
        return driven

    def _add_fleet(self, mixed: bool) -> None:
        data, model = self._data, self._model
        deliveries = [int(amount) for amount in data.delivery]
        largest = int(max(data.capacity.values()))
        loads = [model.new_int_var(amount, largest, "") for amount in deliveries]
        for vehicle, legs in self._legs_of.items():
            self._tick()
            capacity = int(data.capacity[vehicle])
            trips = _departures(legs)
            model.add(trips <= len(data.fleet[vehicle]))
            serves = self._served_by(vehicle) if mixed else [1] * (len(loads) - 1)
            if capacity < sum(deliveries):
                model.add(_total(serves, deliveries[1:]) <= capacity * trips)
            for load, served in zip(loads[1:], serves, strict=True) if capacity < largest else ():
                model.add(load <= capacity).only_enforce_if(served)
        if min(data.capacity.values()) < sum(deliveries):
            for (origin, place), used in self._legs.items():
                if origin and place:
                    loaded = loads[origin] + deliveries[place]
                    model.add(loads[place] >= loaded).only_enforce_if(used)

    def _served_by(self, vehicle: Vehicle) -> list[cp_model.IntVar]:
        """Whether this model serves each customer, in which case it both comes and goes."""
        ends = collections.defaultdict(list)
        for (origin, place), used in self._legs_of[vehicle].items():
            ends["from", origin].append(used)
            ends["to", place].append(used)
        serves = [self._model.new_bool_var("") for _ in self._data.delivery[1:]]
        for place, served in enumerate(serves, start=1):
            self._model.add_exactly_one([~served, *ends["from", place]])
            self._model.add_exactly_one([~served, *ends["to", place]])
        return serves

    def _add_times(self) -> cp_model.IntVar:
        """The starts of service, and the makespan, which is returned."""
        data, model = self._data, self._model
        windows = zip(data.earliest.tolist(), data.latest.tolist(), strict=True)
        starts = [model.new_int_var(int(first), int(last), "") for first, last in windows]
        for (origin, place), used in self._legs.items():
            if place == 0:
                self._tick()
            arrival = (starts[origin] if origin else 0) + int(data.duration[origin, place])
            model.add(starts[place] >= arrival).only_enforce_if(used)
        return starts[0]

    def _add_workloads(self, makespan: cp_model.IntVar, mixed: bool) -> None:
        """Implied, but a great help: vehicles cannot work for longer than their days together."""
        data = self._data
        left_by = np.append(0, data.latest[1:])
        least = np.maximum(data.duration, data.earliest - left_by[:, None])
        groups = [(legs, len(data.fleet[vehicle])) for vehicle, legs in self._legs_of.items()]
        for legs, count in groups + [(self._legs, sum(count for _, count in groups))] * mixed:
            work = _total(legs.values(), (int(least[leg]) for leg in legs))
            self._model.add(work <= count * makespan)
            self._model.add(work <= int(data.latest[0]) * _departures(legs))

    def _add_budget(self) -> tuple[cp_model.LinearExpr, int]:
        """Hold the budget exactly, in two digits with a carry. Returns the first, and its worth."""
        data, model = self._data, self._model
        used = [literal for legs in self._legs_of.values() for literal in legs.values()]
        costs = [int(data.costs[each][leg]) for each, legs in self._legs_of.items() for leg in legs]
        base = int(data.budget) // MOST_UNITS + 1
        high, low = divmod(int(data.budget), base)
        carry = model.new_int_var(0, 2 * len(data.delivery) if base > 1 else 0, "")
        leading = _total(used, (cost // base for cost in costs))
        model.add(leading + carry <= high)
        if base > 1:
            model.add(_total(used, (cost % base for cost in costs)) <= low + base * carry)
        return leading, base

    def _trips(self, solver: cp_model.CpSolver) -> Iterable[Trip]:
        for model, legs in self._legs_of.items():
            driven = [leg for leg, used in legs.items() if solver.boolean_value(used)]
            following = dict(driven)
            firsts = (place for origin, place in driven if origin == 0)
            for vehicle, first in zip(self._data.fleet[model], firsts, strict=False):
                places = [first]
                while following[places[-1]]:
                    places.append(following[places[-1]])
                yield vehicle, places


def _total(literals: Iterable[Any], weights: Iterable[int]) -> cp_model.LinearExpr:
    return cp_model.LinearExpr.weighted_sum(list(literals), list(weights))


def _departures(legs: dict[Leg, cp_model.IntVar]) -> cp_model.LinearExpr:
    return cp_model.LinearExpr.sum([used for (origin, _), used in legs.items() if origin == 0])
