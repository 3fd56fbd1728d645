import itertools

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fuzzynum as fn
import fuzzytp as ft
from tests.plugins.multiobjective.reference import Case, random_case


@settings(max_examples=30)
@given(
    seed=st.integers(0, 10**6),
    integer=st.booleans(),
    closed=st.sampled_from([0, 0.3, 0.6]),
    spare=st.sampled_from([0.8, 1, 1.3]),
)
def test_agrees_with_scipy(seed, integer, closed, spare):
    case = random_case(seed, (3, 4, 3), 1, integer=integer, closed=closed, spare=spare)
    solution, least = ft.solve(case.problem()), case.minimum(case.costs[0])
    assert solution.method == "ranked"
    assert solution.status == ("infeasible" if least is None else "optimal")
    assert solution.objectives.get("a") == pytest.approx(least)


def test_a_gap_of_a_ten_thousandth_is_not_optimal():
    """At its default gap, HiGHS stops at 1,126,020 here."""
    table = 281_485.0 + 20 * np.random.default_rng(10).integers(0, 10, (4, 4, 4))
    case, orders = Case([[1] * 4] * 3, table[None], True), list(itertools.permutations(range(4)))
    least = min(table[range(4), to, via].sum() for to in orders for via in orders)
    assert ft.solve(case.problem()).objectives["a"] == least == 1_126_000
    rough = ft.solve(case.problem(), gap=1e-4)
    assert rough.status == "optimal"
    assert rough.bound <= 1_126_000 <= rough.objectives["a"] <= rough.bound * (1 + 1e-4)


@pytest.mark.parametrize("solver", ["CLARABEL", "SCS", "SCIPY"])
@pytest.mark.parametrize("shape", [(6, 7), (5, 6, 3)])
def test_any_solvers_plan_passes_the_check(solver, shape):
    case = random_case(1, shape, 1, top=None, most=1000, spare=1)
    solution = ft.solve(case.problem(), solver=solver)
    assert solution.objectives["a"] == pytest.approx(case.minimum(case.costs[0]), rel=1e-8)
    assert len(solution.shipments) < sum(shape)


@pytest.mark.parametrize("unit", [1e-9, 1e12 / 3])
def test_units_do_not_matter(unit):
    case = random_case(2, (3, 4, 2), 1, spare=1)
    solution = ft.solve(Case([unit * each for each in case.limits], case.tables).problem())
    assert solution.objectives["a"] / unit == pytest.approx(case.minimum(case.costs[0]))


def test_totals_that_balance_in_single_precision():
    supply, demand = np.float32([0.7, 0.2]), np.float32([0.6, 0.3])
    problem = ft.TransportProblem(supply, demand, {"a": np.ones((2, 2, 1))}, conveyances=[1e30])
    assert ft.solve(problem).objectives["a"] == pytest.approx(0.9)


def test_a_maximised_objective_has_its_bound_in_its_own_sign():
    case = random_case(3, (2, 3, 2), 1, integer=True)
    solution = ft.solve(case.problem(maximize="a"))
    assert (
        solution.bound == solution.objectives["a"] == pytest.approx(-case.minimum(-case.costs[0]))
    )


def test_no_time_gives_no_plan():
    solution = ft.solve(random_case(4, (2, 3, 2), 1).problem(), time_limit=1e-9)
    assert (solution.status, solution.plan) == ("stopped", None)


@pytest.mark.parametrize("conveyances", [None, [20]])
def test_fuzzy_shipments_rank_to_the_crisp_ones(conveyances):
    table = np.reshape([4, 6], (1, 2, 1) if conveyances else (1, 2))
    problem = ft.TransportProblem([(8, 10, 12)], [4, 6], {"a": table}, conveyances=conveyances)
    shipments = ft.solve(problem, fuzzy_shipments=True).shipments
    assert [fn.rank(each.fuzzy, "magnitude") for each in shipments] == pytest.approx([4, 6])
    assert ft.solve(problem).shipments[0].fuzzy is None


def test_a_solver_that_cannot_take_whole_units_says_so():
    with pytest.raises(ft.InputError, match="CLARABEL cannot solve"):
        ft.solve(random_case(5, (2, 2, 2), 1, integer=True).problem(), solver="CLARABEL")
