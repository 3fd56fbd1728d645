"""A third party's start, which borrows the improvers through public names alone."""

from dataclasses import dataclass

import numpy as np
import pytest

import fuzzytp as ft
from fuzzytp.plugin import Feature, Outcome, Solver, Step, improved
from fuzzytp.testing import SolverSuite
from tests.plugins.tableau.problems import IMPROVERS, awkward, optimum, problem_of


@dataclass(frozen=True)
class DearestFirst(Solver):
    improve: str = "modi"

    name = "dearest-first"
    features = frozenset(
        {Feature.TRANSPORT, Feature.UNEQUAL_TOTALS, Feature.FUZZY_COSTS, Feature.MAXIMIZING}
    )

    def solve(self, task):
        costs, supply, demand = task.table(), task.supply.copy(), task.demand.copy()
        plan = np.zeros(costs.shape)
        for row, column in zip(
            *np.unravel_index(np.argsort(-costs, None), costs.shape), strict=True
        ):
            plan[row, column] = amount = min(supply[row], demand[column])
            supply[row] -= amount
            demand[column] -= amount
        steps = [Step("Fill the dearest cells.")] if task.settings.steps else []
        return improved(task, Outcome("feasible", plan, steps=steps), self.improve)


def giving(plan, **options):
    class Given(Solver):
        name = "given"
        features = frozenset(Feature.__members__.values())

        def solve(self, task):
            return improved(
                task, Outcome("stopped" if plan is None else "feasible", plan), **options
            )

    return Given()


@pytest.mark.parametrize("seed", range(40))
def test_a_start_in_floats_reaches_the_optimum(seed):
    costs, supply, demand = awkward(seed)
    costs = np.where(np.isinf(costs), 11, costs)
    solution = ft.solve(problem_of(costs, supply, demand), DearestFirst)
    assert (solution.status, solution.certified) == ("optimal", True)
    assert solution.objectives["cost"] == pytest.approx(optimum(costs, supply, demand), abs=1e-9)


@pytest.mark.parametrize("improver", IMPROVERS)
def test_the_moves_are_those_that_follow_a_bundled_start(improver):
    problem = ft.example("sunray")
    first = ft.solve(problem, "northwest").plan
    ours = ft.solve(problem, "northwest", improve=improver, steps=True).steps
    lent = ft.solve(problem, giving(first, by=improver), steps=True).steps
    assert "The first plan has cost 520" in lent[1].text
    assert [step.to_dict() for step in lent[1:]] == [s.to_dict() for s in ours[1 - len(lent) :]]


def test_the_start_keeps_its_steps():
    steps = ft.solve(ft.example("sunray"), DearestFirst, steps=True).steps
    assert steps[0].text == "Fill the dearest cells."
    assert "optimal, with cost 435" in steps[-1].text


class TestDearestFirst(SolverSuite):
    solver = DearestFirst()


def test_what_cannot_be_improved_is_named():
    problem = problem_of([[1, 2], [3, 1]], [2, 2], [2, 2])
    with pytest.raises(ft.RefusedError, match="not basic"):
        ft.solve(problem, giving(np.ones((2, 2))))
    with pytest.raises(ft.InputError, match="modi"):
        ft.solve(problem, giving(np.eye(2) * 2, by="mody"))
    with pytest.raises(ft.RefusedError, match="route limits"):
        ft.solve(problem.replace(route_capacity=[[2, 2], [2, 2]]), giving(np.eye(2) * 2))
    with pytest.raises(ft.PlanError, match="D1"):
        ft.solve(problem, giving(np.eye(2)))
    assert ft.solve(problem, giving(None)).status == "stopped"
