"""Deliberately wrong solvers fail the conformance suite, each on the test meant for its fault."""

import itertools

import numpy as np
import pytest

import fuzzytp as ft
from fuzzytp.core.settings import Settings
from fuzzytp.dispatch.solve import task_for
from fuzzytp.flow import Limits, Shipments, cheapest_flow
from fuzzytp.plugin import Feature, Outcome, Solver
from fuzzytp.testing import SolverSuite
from fuzzytp.testing.cases import cases_within


class Honest(Solver):
    name = "suspect"
    features = frozenset({Feature.TRANSPORT})

    def plan(self, task, sign=1):
        return cheapest_flow(task.routes, sign * sum(task.costs.values()), task.limits).shipments

    def solve(self, task):
        return Outcome("optimal", self.plan(task))


class ShipsShort(Honest):
    def solve(self, task):
        plan = self.plan(task)
        return Outcome("feasible", Shipments(plan.routes, 0.9 * plan.quantities))


class Boasts(Honest):
    features = Honest.features | {Feature.SEVERAL_OBJECTIVES}

    def solve(self, task):
        return Outcome("optimal", self.plan(task, 1 if len(task.costs) == 1 else -1))


class GivesUp(Honest):
    features = Honest.features | {Feature.GOALS}

    def solve(self, task):
        return (
            Outcome("infeasible", reason="Too hard.") if task.problem.goals else super().solve(task)
        )


class Wavers(Honest):
    runs = itertools.count()

    def solve(self, task):
        costs = np.random.default_rng(next(self.runs)).random(len(task.routes))
        return Outcome("feasible", cheapest_flow(task.routes, costs, task.limits).shipments)


class Scribbles(Honest):
    def solve(self, task):
        task.cost.flags.writeable = True
        task.cost[:] = 0
        return super().solve(task)


class Overdeclares(Honest):
    features = Honest.features | {Feature.WHOLE_UNITS}

    def refusal(self, task):
        return "units must be divisible" if task.problem.integer else None


class Mumbles(Honest):
    def refusal(self, task):
        return True


class Rounds(Honest):
    def plan(self, task):
        return cheapest_flow(task.routes, task.cost.round(4), task.limits).shipments


class Overflows(Honest):
    def plan(self, task):
        plan = super().plan(task)
        return Shipments(plan.routes, (np.rint(plan.quantities * 3e4) % 2**31) / 3e4)


class Ignores(Honest):
    """Solves the problem as if it had not the one part that it claims besides."""

    def plan(self, task):
        return cheapest_flow(task.routes, task.cost, Limits(task.limits.axes)).shipments


class BoastsOfRoutes(Solver):
    name = "suspect"
    features = frozenset({Feature.ROUTING})

    def solve(self, task):
        worst = max(
            ([(0, order[:2]), (1, order[2:])] for order in itertools.permutations(range(1, 5))),
            key=task.totals,
        )
        return Outcome("optimal", task.plan(worst))


def failures(solver):
    suite = type("Suite", (SolverSuite,), {"solver": solver})()
    failed = set()
    for name in (name for name in dir(suite) if name.startswith("test_")):
        test = getattr(suite, name)
        takes_case = test.__code__.co_argcount == 2
        for arguments in [[case] for case in cases_within(solver.features)] if takes_case else [[]]:
            try:
                test(*arguments)
            except (AssertionError, ft.SolverError):
                failed.add(name)
    return failed


def test_an_honest_solver_passes():
    assert failures(Honest) == set()


@pytest.mark.parametrize(
    ("solver", "test"),
    [
        (ShipsShort, "test_plans_pass_the_check"),
        (GivesUp, "test_plans_pass_the_check"),
        (Rounds, "test_plans_pass_the_check"),
        (Overflows, "test_plans_pass_the_check"),
        (Boasts, "test_claims_are_true"),
        (BoastsOfRoutes, "test_claims_are_true"),
        (Wavers, "test_answers_repeat"),
        (Scribbles, "test_input_is_untouched"),
        (Overdeclares, "test_declared_features_are_used"),
        (Mumbles, "test_refusals_give_a_reason"),
    ],
)
def test_a_wrong_solver_fails(solver, test):
    assert test in failures(solver)


@pytest.mark.parametrize("part", ["ROUTE_LIMITS", "HUBS", "CHARGES", "OWN_CONSTRAINTS"])
def test_a_solver_that_ignores_a_part_of_a_network_fails(part):
    solver = type("Ignores", (Ignores,), {"features": Honest.features | {Feature[part]}})
    assert failures(solver) & {"test_plans_pass_the_check", "test_claims_are_true"}


@pytest.mark.parametrize("case", cases_within(frozenset(Feature.__members__.values())), ids=str)
def test_a_case_has_exactly_its_features(case):
    assert task_for(case.problem(), Settings()).features == case.features | {case.kind}
