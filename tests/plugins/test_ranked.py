import itertools
from fractions import Fraction

import numpy as np
import pytest
from scipy import sparse

import fuzzynum as fn
import fuzzytp as ft
from tests.fuzzytp.reference import optimum, random_data


def solve(supply, demand, costs, **arguments):
    return ft.solve(ft.TransportProblem(supply, demand, {"cost": costs}, **arguments), "ranked")


def test_tirtamarta():
    solution = ft.solve(ft.example("tirtamarta"))
    assert (solution.method, solution.status, solution.gap) == ("ranked", "optimal", 0)
    assert solution.objectives == {"cost": 209_825_000}
    assert {each.source: each.quantity for each in solution.shipments} == {
        "Padasan": 42_500,
        "Candi": 162_500,
        "Gemawang": 330_000,
        "Karanggayam": 122_500,
        "Kotagede": 35_000,
        "Pengok": 55_000,
        "Bedog": 320_000,
    }
    assert solution.unused == {
        "Padasan": 65_000,
        "Gemawang": 30_000,
        "Karanggayam": 2_500,
        "Kotagede": 5_000,
    }
    assert solution.fuzzy_objectives["cost"] == fn.Trapezoidal(
        86_450_000, 193_200_000, 226_450_000, 333_200_000
    )


@pytest.mark.parametrize(
    ("name", "cost", "unmet"),
    [
        ("sunray", 435, 0),
        ("cannery", 153.675, 0),
        ("metro-water", 2460, 0),
        ("short-supply", 575, 30),
    ],
)
def test_textbook_cases(name, cost, unmet):
    solution = ft.solve(ft.example(name))
    assert solution.objectives["cost"] == pytest.approx(cost, rel=1e-14)
    assert sum(solution.unmet.values()) == unmet
    assert bool(solution.warnings) == bool(unmet)


def test_cannery_prices():
    solution = ft.solve(ft.example("cannery"))
    assert solution.demand_prices == {"D1": 0.225, "D2": 0.153, "D3": 0.126}
    assert solution.supply_prices == {"S1": 0, "S2": 0}


@pytest.mark.parametrize("batch", range(6))
def test_agrees_with_scipy_and_its_prices_prove_it(batch):
    for seed in range(100 * batch, 100 * batch + 100):
        costs, supply, demand = random_data(seed)
        expected = optimum(costs, supply, demand)
        solution = solve(supply, demand, costs)
        if expected is None:
            assert (solution.status, solution.plan) == ("infeasible", None), seed
            assert "short by" in solution.reason
            continue
        assert solution.objectives["cost"] == pytest.approx(expected, abs=1e-7), seed
        u, v = (list(side.values()) for side in (solution.supply_prices, solution.demand_prices))
        assert (costs - np.add.outer(u, v)).min() > -1e-9, seed
        assert supply @ u + demand @ v == pytest.approx(expected, abs=1e-7), seed


@pytest.mark.parametrize(
    ("supply", "demand"),
    [
        ([1], [1 / 3] * 3),
        (np.full(5, 0.2, np.float32), np.full(5, 0.2)),
        (np.full(5, 0.2), np.full(5, 0.2, np.float32)),
        (np.full(3, 1 / 3, np.float32), [1]),
        ([1], np.full(3, 1 / 3, np.float32)),
        ([0.1, 0.2], [0.3]),
        ([0.3], [0.1, 0.2]),
    ],
)
def test_totals_that_differ_by_rounding_are_balanced(supply, demand):
    solution = solve(supply, demand, np.ones((len(supply), len(demand))))
    assert (solution.status, solution.unused, solution.unmet) == ("optimal", {}, {})


def test_a_real_difference_of_one_unit_is_never_rounding():
    assert solve([10**15], [10**15 + 1], [[1]]).unmet == {"D1": 1}
    assert solve([10**15 + 1], [10**15], [[1]]).unused == {"S1": 1}


def test_each_part_of_a_split_network_balances_by_itself():
    costs = [[1, 2, 3, None, None], [None, None, None, 4, 5]]
    solution = solve([1, 0.3], [1 / 3, 1 / 3, 1 / 3, 0.1, 0.2], costs)
    assert solution.objectives["cost"] == pytest.approx(3.4)


@pytest.mark.parametrize("seed", range(10))
def test_large_fractional_totals_that_balance(seed):
    rng = np.random.default_rng(seed)
    supply, demand = (3e8 * rng.dirichlet(np.ones(size)) for size in (6, 7))
    costs = rng.uniform(1, 100, (6, 7))
    solution = solve(supply, demand, costs)
    assert (solution.unused, solution.unmet) == ({}, {})
    expected = 3e8 * optimum(costs, supply / 3e8, demand / 3e8)
    assert solution.objectives["cost"] == pytest.approx(expected)


@pytest.mark.parametrize("huge", [1e15, 1e100])
@pytest.mark.parametrize("size", [5, 130])
def test_one_huge_cost_does_not_blur_the_others(huge, size):
    costs = np.random.default_rng(size).uniform(1, 100, (size, size))
    ones = np.ones(size)
    cheapest = np.unravel_index(costs.argmin(), costs.shape)
    costs[cheapest] = np.inf
    expected = optimum(costs, ones, ones)
    costs[cheapest] = huge
    assert solve(ones, ones, costs).objectives["cost"] == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize("seed", range(30))
def test_exact_over_any_range_of_costs(seed):
    rng = np.random.default_rng(seed)
    costs = rng.uniform(-1, 1, (5, 5)) * 10.0 ** rng.choice([-30, 0, 0, 15, 40], (5, 5))

    def exact_total(columns):
        return sum(Fraction(costs[row, column]) for row, column in enumerate(columns))

    chosen = solve([1] * 5, [1] * 5, costs).plan.argmax(axis=1)
    assert exact_total(chosen) == min(map(exact_total, itertools.permutations(range(5))))


@pytest.mark.parametrize("cost", [2**30, 2**62])
def test_large_costs_do_not_overflow(cost):
    assert solve([2], [2], [[cost]]).objectives["cost"] == 2 * cost
    assert solve([1, 1], [1, 1], np.full((2, 2), cost)).objectives["cost"] == 2 * cost


def test_edge_shapes():
    assert solve([3], [3], [[-2]]).objectives["cost"] == -6
    assert solve([0, 4], [4], [[1], [2]]).plan.tolist() == [[0], [4]]
    assert solve([0], [5], [[1]]).unmet == {"D1": 5}
    assert solve([5], [0], [[None]]).unused == {"S1": 5}
    assert solve([1e30, 1], [0.001, 2], [[2, 2], [1, 1]]).objectives["cost"] == pytest.approx(3.002)


def test_infeasible_names_who_cannot_be_served():
    solution = solve([10, 10, 10], {"A": 5, "B": 10, "C": 15}, [[1, None, None]] * 3)
    assert (solution.status, solution.plan, solution.objectives) == ("infeasible", None, {})
    assert solution.reason == (
        "B needs 10, but no route reaches it: short by 10. "
        "C needs 15, but no route reaches it: short by 15."
    )


def test_infeasible_names_destinations_that_compete():
    solution = solve({"X": 10, "Y": 50}, {"A": 8, "B": 8, "C": 1}, [[1, 1, 1], [None, None, 1]])
    assert (
        solution.reason == "A and B need 16 in all, but only X can reach them, with 10: short by 6."
    )


def test_the_dummy_source_never_covers_for_forbidden_routes():
    solution = solve([10, 10], [5, 20], [[1, None], [1, 1]])
    assert solution.status == "infeasible"
    assert "short by 10" in solution.reason


def test_shortage_can_be_refused():
    with pytest.raises(ft.RefusedError, match="175, exceeds total supply, 145, by 30"):
        ft.solve(ft.example("short-supply"), shortage="error")


def test_maximising():
    solution = solve([15, 25], [20, 20], [[4, 6], [5, 3]], maximize="cost")
    assert solution.objectives["cost"] == 15 * 6 + 20 * 5 + 5 * 3
    assert solution.bound == 205
    assert solution.demand_prices["D1"] + solution.supply_prices["S2"] == 5


def test_whole_units_round_demand_up_and_supply_down():
    solution = solve(
        [4.9, 322.99999999999994], [5.2, 3.0000000000000004], [[1, 1], [2, 2]], integer=True
    )
    assert solution.plan.sum(axis=0).tolist() == [6, 3]
    assert solution.unused == {"S2": 318}


def test_a_goal_is_reported_and_a_missed_one_is_said():
    sunray = ft.example("sunray")
    assert ft.solve(sunray.replace(goals={"cost": (400, 500)})).satisfaction == pytest.approx(0.65)
    missed = ft.solve(sunray.replace(goals={"cost": (100, 200)}))
    assert missed.satisfaction == 0
    assert "missed" in missed.warnings[0]


def test_the_ranking_decides():
    costs = [[(1, 2, 12)], [3]]
    problem = ft.TransportProblem([1, 1], [1], {"cost": costs})
    assert ft.solve(problem, ranking="mode").plan.tolist() == [[1], [0]]
    assert ft.solve(problem, ranking="yager").plan.tolist() == [[0], [1]]
    assert ft.solve(problem, ranking=lambda number: number.support[0]).objectives["cost"] == 1


def test_a_sparse_problem_is_never_made_dense():
    size = 200_000
    table = sparse.dia_array((np.full((1, size), 2.0), [0]), shape=(size, size)).tocsr()
    supply = np.zeros(size)
    supply[:50] = 1
    solution = solve(supply, supply, table)
    assert sparse.issparse(solution.plan)
    assert solution.objectives["cost"] == 100


@pytest.mark.parametrize("dtype", [np.float64, np.float32])
@pytest.mark.parametrize("improve", [{}, {"improve": "modi"}])
def test_rounding_never_pays_for_a_huge_cost(dtype, improve):
    for seed in range(12):
        rng = np.random.default_rng(seed)
        own = np.equal.outer(np.arange(9) // 3, np.arange(9) // 3)
        plan = own * rng.random((9, 9)) * 10 ** rng.uniform(0, 4, (9, 1))
        costs, supply, demand = rng.integers(1, 100, (9, 9)), plan.sum(axis=1), plan.sum(axis=0)
        problem = ft.TransportProblem(
            supply.astype(dtype), demand.astype(dtype), {"cost": np.where(own, costs, 1e15)}
        )
        expected = optimum(np.where(own, costs, np.inf), supply, demand)
        assert ft.solve(problem, **improve).objectives["cost"] == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize("demand", [[10**15, 3, 5], [1e6 / 3, 1 / 3, 1 / 7]])
def test_many_huge_ceilings_do_not_coarsen_the_plan(demand):
    costs = np.random.default_rng(0).random((5000, 3))
    ample = solve(np.full(5000, 1e18), demand, costs)
    assert ample.plan.sum(axis=0) == pytest.approx(demand, rel=1e-10)
    assert list(ample.demand_prices.values()) == pytest.approx(costs.min(axis=0))
    short = solve(demand, np.full(5000, 1e18), costs.T)
    assert short.plan.sum(axis=1) == pytest.approx(demand, rel=1e-10)


def test_whole_quantities_beyond_exact_floats_are_rounded_aloud():
    solution = solve([2e19], [1e19, 3], [[1, 2]])
    assert solution.objectives["cost"] == pytest.approx(1e19)
    assert "D2 receives 0 for 3" in solution.warnings[0]
