import numpy as np
import pytest
from scipy.optimize import linprog

import fuzzytp as ft
from fuzzytp.flow.blending.master import Master
from tests.plugins.multiobjective.reference import Case, random_case


@pytest.mark.parametrize("seed", range(30))
def test_the_master_agrees_with_scipy(seed):
    rng = np.random.default_rng(seed)
    rows, costs, limits = (rng.integers(0, 4, shape) * 1.0 for shape in [(3, 7), 7, 3])
    relief = np.array([[0.5], [2], [0]])[:, : seed % 2]
    master = Master(limits, np.full(3, 1e-30), relief)
    for column, cost in zip(rows.T, costs, strict=True):
        master.add(column, cost)
    extra = [1] * relief.shape[1]
    whole = [[1] * 7 + [0] * len(extra)]
    expected = linprog([*costs, *extra], np.hstack([rows, -relief]), limits, whole, [1])
    assert master.complete == expected.success
    if master.complete:
        prices = master.prices()
        assert (costs + prices @ rows).min() - prices @ limits == pytest.approx(expected.fun)
        assert sum(master.shares(allowing=False).values()) == 1


def test_a_table_large_enough_to_be_priced_on_its_nearest_routes():
    case = random_case(1, (30, 30, 3), 1, top=None, most=99)
    case.tables *= [1, 2, 3]
    solution = ft.solve(case.problem())
    assert solution.certified
    assert solution.objectives["a"] == pytest.approx(case.minimum(case.costs[0]), rel=1e-10)


def test_ties_give_a_vertex_and_not_a_spread():
    case = random_case(2, (12, 12, 3), 1, top=2, most=99)
    case.tables += [0, 1, 2]
    assert len(ft.solve(case.problem()).shipments) < 12 + 12 + 3


def test_a_tiny_share_is_kept_where_it_counts():
    problem = ft.TransportProblem([1e9], [1e9], {"a": [[[1, 3]]]}, conveyances=[1, 1e9])
    assert ft.solve(problem).plan.tolist() == [[[1, 1e9 - 1]]]


def test_a_prohibitive_cost_beside_conveyances_acts_as_a_forbidden_route():
    case = random_case(1, (4, 4, 3), closed=0.3)
    penalised = ft.solve(Case(case.limits, np.minimum(case.tables, 1e15)).problem())
    assert penalised.certified
    assert penalised.objectives == pytest.approx(ft.solve(case.problem()).objectives)


def test_a_cycle_that_pays_is_limited_by_its_conveyance():
    costs = {("A", "X", "rail"): 1, ("H", "G", "rail"): -3, ("G", "H", "rail"): 1}
    problem = ft.TransportProblem(
        {"A": 1}, {"X": 1}, {"a": costs}, hubs=["H", "G"], conveyances={"rail": 7}
    )
    assert ft.solve(problem).objectives == {"a": -5}
