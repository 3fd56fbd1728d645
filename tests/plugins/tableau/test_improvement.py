import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fuzzytp as ft
from fuzzytp.transport.checking import optimality
from tests.plugins.tableau.problems import IMPROVERS, STARTS, awkward, optimum, problem_of


@pytest.mark.parametrize("first_seed", range(0, 1000, 250))
def test_every_start_with_either_improver_reaches_the_lp_optimum(first_seed):
    kinds = [entry.solver for entry in ft.solvers() if entry.name in STARTS]
    methods = [kind(improve=improve) for kind in kinds for improve in IMPROVERS]
    assert len(methods) == 12
    for seed in range(first_seed, first_seed + 250):
        data = awkward(seed)
        problem, best = problem_of(*data), optimum(*data)
        for method in methods:
            solution = ft.solve(problem, method)
            if best is None:
                assert solution.status == "infeasible", (seed, method)
            else:
                assert solution.status == "optimal", (seed, method)
                assert abs(solution.objectives["cost"] - best) < 1e-7, (seed, method)


def test_its_own_prices_prove_the_optimum(monkeypatch):
    monkeypatch.delattr(optimality, "cheapest_flow")
    for seed in range(150):
        costs, supply, demand = awkward(seed)
        # A total of exactly zero would leave the check no room for the rounding of prices.
        solution = (
            ft.solve(problem_of(costs + 20, supply, demand), "northwest", improve="modi")
            if min(supply.sum(), demand.sum())
            else None
        )
        if solution and solution.supply_prices:
            u, v = (
                np.array([*side.values()])
                for side in (solution.supply_prices, solution.demand_prices)
            )
            assert (costs + 20 - u[:, None] - v > -1e-9).all(), seed
            assert u @ supply + v @ demand == pytest.approx(solution.objectives["cost"]), seed


@pytest.mark.parametrize(
    ("example", "cost"),
    [("sunray", 435), ("cannery", 153.675), ("metro-water", 2460), ("short-supply", 575)],
)
@pytest.mark.parametrize("start", STARTS)
def test_textbook_optima(example, cost, start):
    solution = ft.solve(ft.example(example), start, improve="modi")
    assert solution.objectives["cost"] == pytest.approx(cost)


def test_monalisha_with_stepping_stone_gives_the_plan_for_tirtamarta():
    solution = ft.solve(ft.example("tirtamarta"), "monalisha", improve="stepping-stone")
    assert solution.plan.sum(axis=1).tolist() == [
        42_500, 162_500, 330_000, 122_500, 35_000, 55_000, 320_000,
    ]  # fmt: skip
    assert (solution.status, solution.objectives["cost"]) == ("optimal", 209_825_000)


@pytest.mark.parametrize("improve", IMPROVERS)
def test_a_loop_with_six_corners(improve):
    problem = problem_of([[1, 2, 9], [9, 1, 2], [0, 9, 9]], [2, 2, 1], [1, 2, 2])
    solution = ft.solve(problem, "northwest", improve=improve, steps=True)
    assert [len(step.loop) for step in solution.steps if step.loop] == [6]
    assert solution.objectives["cost"] == 8


@pytest.mark.parametrize("start", STARTS)
@pytest.mark.parametrize(
    "data",
    [
        ([[3, 5, 7], [2, 4, 6], [9, 1, 8]], [12, 40, 33], [20, 30, 10]),
        (np.full((4, 4), 0.9), [0.1, 0.2, 0.3, 0.4], [0.4, 0.3, 0.2, 0.1]),
        ([[0.9, 0.3, 0.6], [0.6, 0.9, 0.3], [0.3 * 3, 0.1 + 0.2, 0.9]], [1, 1, 1], [1, 1, 1]),
    ],
    ids=["surplus", "equal decimals", "decimals with rounding"],
)
def test_cases_that_make_other_programs_loop(start, data):
    solution = ft.solve(problem_of(*data), start, improve="stepping-stone")
    assert solution.objectives["cost"] == pytest.approx(optimum(*data))


@given(st.lists(st.integers(0, 2), min_size=25, max_size=25))
def test_no_basis_comes_twice_in_an_assignment_problem(entries):
    costs = np.reshape(entries, (5, 5))
    solution = ft.solve(
        problem_of(costs, [1] * 5, [1] * 5), "northwest", improve="modi", steps=True
    )
    bases = [frozenset(step.shipments) for step in solution.steps if step.prices]
    assert len(set(bases)) == len(bases)
    assert {len(basis) for basis in bases} == {9}
    best = min(costs[range(5), order].sum() for order in itertools.permutations(range(5)))
    assert solution.objectives["cost"] == best


@pytest.mark.parametrize("huge", [1e15, 1e100])
@pytest.mark.parametrize("start", STARTS)
def test_small_differences_count_beside_huge_costs_and_m(start, huge):
    costs = [[0.2, 0.1, huge], [0.1, 0.3, None], [None, huge, 0.1]]
    solution = ft.solve(problem_of(costs, [1, 1, 1], [1, 1, 1]), start, improve="modi")
    assert solution.plan.tolist() == [[0, 1, 0], [1, 0, 0], [0, 0, 1]]


def test_a_huge_cost_is_still_below_m():
    solution = ft.solve(problem_of([[None, 1e150], [1e150, 0]], [1, 1], [1, 1]), "least-cost")
    assert solution.plan.tolist() == [[0, 1], [1, 0]]


@pytest.mark.parametrize("start", STARTS)
def test_arbitrary_floats_that_balance_only_up_to_rounding(start):
    random = np.random.default_rng(7)
    flows = random.random((12, 12)) * np.kron(np.eye(2), np.ones((6, 6)))
    data = (np.where(flows > 0, random.random((12, 12)), np.inf), flows.sum(1), flows.sum(0))
    solution = ft.solve(problem_of(*data), start, improve="modi")
    assert solution.objectives["cost"] == pytest.approx(optimum(*data))
