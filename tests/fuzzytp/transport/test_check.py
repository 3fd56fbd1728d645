"""No solver gets a wrong plan, total or claim past the core."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import fuzzytp as ft
from fuzzytp.flow import Prices, Shipments
from fuzzytp.plugin import Feature, Outcome, Solver

PROBLEM = ft.TransportProblem(
    {"A": 15, "B": 30}, {"X": 20, "Y": 10, "Z": 10}, {"cost": [[4, 6, None], [5, 3, 1]]}
)
BEST, WORSE = [[15, 0, 0], [5, 10, 10]], [[10, 0, 0], [10, 10, 10]]


@dataclass
class Liar(Solver):
    outcome: object = None
    gap: float = 0.0
    name = "liar"
    features = frozenset(Feature)

    def solve(self, task):
        return self.outcome


@pytest.mark.parametrize(
    ("outcome", "message"),
    [
        (
            Outcome("feasible", [[20, 0, 0], [0, 10, 10]]),
            "'A' sends 20 where it should be at most 15",
        ),
        (
            Outcome("feasible", [[15, 0, 0], [4, 10, 10]]),
            "'X' receives 19 where it should be exactly",
        ),
        (Outcome("feasible", [[15, 0, 0], [5.001, 10, 10]]), "'X' receives 20.001"),
        (Outcome("feasible", np.zeros((2, 3))), "'X' receives 0"),
        (Outcome("feasible", [[14, 0, 1], [6, 10, 9]]), "'A' to 'Z', which is forbidden"),
        (Outcome("feasible", [[16, -1, 0], [4, 11, 10]]), "'A' to 'Y', which is negative"),
        (Outcome("feasible", [[15, np.nan, 0], [5, 10, 10]]), "not a finite quantity"),
        (Outcome("feasible", [[15, 0], [5, 10]]), "its shape is"),
        (Outcome("feasible", "a plan"), "not an array of numbers"),
        (Outcome("feasible", Shipments([0, 9], [1, 1])), "does not exist"),
        (Outcome("feasible", Shipments([0, 0], [1, 1])), "twice"),
        (Outcome("optimal", WORSE), "calls a cost of 130 optimal, but 125 is possible"),
        (Outcome("optimal", WORSE, prices=Prices([0, 0], [5, 2, 1])), "125 is possible"),
        (Outcome("optimal", WORSE, prices=Prices([9, 9], [9, 9, 9])), "125 is possible"),
        (Outcome("optimal", WORSE, prices=Prices([np.nan, 0], [0, 0, 0])), "125 is possible"),
        (Outcome("optimal", WORSE, bound=130), "125 is possible"),
        (Outcome("optimal", WORSE, bound=100), "claims an optimum at a gap of 0.231"),
        (Outcome("feasible", BEST, bound=126), "its bound on cost is 126"),
        (Outcome("feasible", WORSE, bound=128), "its bound on cost is 128, but 125 is possible"),
        (Outcome("feasible", BEST, front=[BEST, WORSE]), "dominated point"),
        (Outcome("feasible", BEST, goals={"time": (0, 1)}), "not an objective"),
        (Outcome("infeasible", reason="trust me"), "says infeasible, but a plan exists"),
        (Outcome("infeasible", BEST), "says infeasible and has a plan"),
        (Outcome("optimal"), "says optimal and has no plan"),
        (Outcome("optimal", BEST, prices=([0, 0], [0, 0, 0])), "its prices must be"),
        (Outcome("feasible", BEST, warnings="careful"), "its warnings must be a list of str"),
        (Outcome("feasible", BEST, steps=["Fill."]), "its steps must be a list of Step"),
        (BEST, "it is a list, not an Outcome"),
    ],
)
def test_a_lie_is_caught(outcome, message):
    with pytest.raises(ft.SolverError, match=f"the answer of liar failed the check: .*{message}"):
        ft.solve(PROBLEM, Liar(outcome))


def test_fractions_are_caught_where_units_are_whole():
    with pytest.raises(ft.SolverError, match="not a whole number"):
        ft.solve(
            PROBLEM.replace(integer=True), Liar(Outcome("feasible", [[14.5, 0, 0], [5.5, 10, 10]]))
        )


def test_one_missing_unit_is_caught_among_billions():
    problem = ft.TransportProblem([10**12], [10**12], {"cost": [[1]]})
    with pytest.raises(ft.PlanError, match="receives 999,999,999,999"):
        ft.evaluate(problem, [[10**12 - 1]])


def test_a_true_optimum_gets_the_cores_prices():
    solution = ft.solve(PROBLEM, Liar(Outcome("optimal", BEST, prices=Prices([0], [0]))))
    assert solution.supply_prices == {"A": -1, "B": 0}
    assert solution.demand_prices == {"X": 5, "Y": 3, "Z": 1}


def test_a_gap_that_the_caller_allowed_is_shown():
    solution = ft.solve(PROBLEM, Liar(Outcome("optimal", WORSE, bound=120), gap=0.1))
    assert (solution.status, solution.bound) == ("optimal", 120)
    assert solution.gap == pytest.approx(10 / 130)
    assert "7.69%" in solution.proof


def test_a_stopped_solve_has_no_plan_to_misread():
    solution = ft.solve(PROBLEM, Liar(Outcome("stopped")))
    assert (solution.plan, solution.objectives, solution.shipments) == (None, {}, ())


@pytest.mark.parametrize(
    "plan",
    [
        WORSE,
        sparse.csr_array(WORSE),
        pd.DataFrame(WORSE),
        pd.DataFrame(WORSE, index=["A", "B"], columns=["X", "Y", "Z"]).iloc[::-1, ::-1],
        {("A", "X"): 10, ("B", "X"): 10, ("B", "Y"): 10, ("B", "Z"): 10},
    ],
)
def test_anyone_can_evaluate_a_plan(plan):
    solution = ft.evaluate(PROBLEM, plan)
    assert (solution.status, solution.objectives) == ("feasible", {"cost": 130})
    assert solution.unused == {"A": 5}


@pytest.mark.parametrize("last", [1, 1e-17])
def test_a_trace_on_a_huge_cost_excuses_no_false_optimum(last):
    amounts, costs = [50.5, 50.5, last], [[1, 9, 1e15], [9, 1, 1], [1, 1, 1]]
    plan = [[0, 50.5, 1e-17], [50.5, 0, 0], [0, 0, last]]
    with pytest.raises(ft.SolverError, match="is possible"):
        ft.solve(
            ft.TransportProblem(amounts, amounts, {"c": costs}), Liar(Outcome("optimal", plan))
        )
