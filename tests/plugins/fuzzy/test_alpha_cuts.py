import itertools
import math
import pickle

import cvxpy as cp
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import optimize

import fuzzynum as fn
import fuzzytp as ft
from fuzzytp.flow import Bounds, Limits, Routes
from fuzzytp_fuzzy.bases import Walk
from fuzzytp_fuzzy.region import Region
from tests.plugins.fuzzy import cases

TIRTAMARTA = ft.example("tirtamarta")


def cut_rows(solution):
    return {row[0]: row[1:] for row in cases.detail(solution, "Cuts of").rows}


def test_tirtamarta():
    solution = ft.solve(TIRTAMARTA, "alpha-cuts")
    cost = solution.fuzzy_objectives["cost"]
    assert cost.cut(0) == (36_975_000, 449_800_000)
    assert cost.cut(0.5) == (85_237_500, 351_625_000)
    assert cost.cut(1) == (151_450_000, 262_950_000)
    assert cut_rows(solution)[0.5] == [85_237_500, 351_625_000, "exact", None]
    assert (solution.status, solution.ranked) == ("optimal", True)
    assert solution.objectives == {"cost": 209_825_000}
    assert "interpolation" in solution.proof
    assert pickle.loads(pickle.dumps(solution)).fuzzy_objectives["cost"] == cost


def test_levels_always_include_0_and_1():
    solution = ft.solve(TIRTAMARTA, "alpha-cuts", levels="0.6,0.2,0.6")
    assert list(cut_rows(solution)) == [0, 0.2, 0.6, 1]


@pytest.mark.parametrize("options", [{"levels": [1.5]}, {"levels": [-1]}, {"effort": -1}])
def test_bad_options_are_named(options):
    with pytest.raises(ft.InputError, match=next(iter(options))):
        ft.solve(TIRTAMARTA, "alpha-cuts", **options)


def ends_by_enumeration(supply, demand, costs, sign, ends):
    """Whole ranges have whole worst cases, so all whole data and all whole plans settle it."""
    plans, table = cases.all_plans(costs, 4), cases.corner_table(costs)
    sent, received = plans.sum(axis=2), plans.sum(axis=1)
    totals = sign * np.einsum("pij,ijk->pk", plans, table[..., ends])
    supplies, demands = (
        list(itertools.product(*(range(each[ends[0]], each[ends[1]] + 1) for each in side)))
        for side in (supply, demand)
    )
    optima = []
    for needs in demands:
        serving = np.flatnonzero((received == needs).all(axis=1))
        for stocks in supplies:
            if len(fitting := serving[(sent[serving] <= stocks).all(axis=1)]):
                optima.extend(sign * totals[fitting].min(axis=0))
    return [min(optima), max(optima)] if optima else [None, None]


@given(
    cases.tables([(2, 2), (2, 3), (3, 2)], 4, cases.corners(-4, 20)), st.booleans(), st.booleans()
)
def test_cuts_agree_with_enumeration(table, maximize, integer):
    problem = cases.problem_of(*table, maximize, integer=integer)
    solution = ft.solve(problem, "alpha-cuts", levels=[])
    support, core = (
        ends_by_enumeration(*table, -1 if maximize else 1, ends) for ends in ([0, 3], [1, 2])
    )
    if support[0] is None:
        assert solution.status == "infeasible"
        return
    assert solution.status == "optimal"
    assert [row[:2] for row in cut_rows(solution).values()] == [support, core]
    assert ("cost" in solution.fuzzy_objectives) == (core[0] is not None)


def worst_by_vertices(supply, demand, costs):
    """With all routes open, a vertex of the feasible data has at most one value off its ends."""
    (m, n), ranges = costs.shape, np.vstack([supply, demand])
    signs = np.array([1] * m + [-1] * n)
    vertices = set(itertools.product(*ranges))
    for data, free in itertools.product(list(vertices), range(m + n)):
        balancing = data[free] - signs[free] * (signs @ data)
        if ranges[free, 0] <= balancing <= ranges[free, 1]:
            vertices.add((*data[:free], balancing, *data[free + 1 :]))
    sent, received = np.kron(np.eye(m), np.ones(n)), np.kron(np.ones(m), np.eye(n))
    return max(
        optimize.linprog(costs.ravel(), sent, data[:m], received, data[m:]).fun
        for data in vertices
        if signs @ data >= -1e-9
    )


def interval_problem(supply, demand, costs):
    return cases.problem_of(*([fn.Interval(*e) for e in side] for side in (supply, demand)), costs)


@settings(max_examples=6)
@given(st.integers(0, 1000))
def test_fractional_worst_cases_agree_with_their_vertices(seed):
    random = np.random.default_rng(seed)
    supply, demand = (random.uniform(0, 1, (3, 2)) * 9 + [1, 11] for _ in range(2))
    costs = random.uniform(0, 1, (3, 3)) ** 3
    expected = worst_by_vertices(supply, demand, costs)
    problem = interval_problem(supply, demand, costs)
    exact = ft.solve(problem, "alpha-cuts", levels=[])
    assert cut_rows(exact)[0][1:] == [pytest.approx(expected, rel=1e-9), "exact", None]
    _, found, _, bound = cut_rows(ft.solve(problem, "alpha-cuts", levels=[], effort=0))[0]
    assert found - 1e-9 <= expected <= (bound or found) + 1e-9


def worst_by_milp(supply, demand, costs, open_routes):
    """The dearest plan that meets the optimality conditions of its own data."""
    big = 1000
    shipped, used = cp.Variable(costs.shape, nonneg=True), cp.Variable(costs.shape, boolean=True)
    rents, prices = cp.Variable((len(supply), 1), nonneg=True), cp.Variable((1, len(demand)))
    exhausted, sent = cp.Variable(len(supply), boolean=True), shipped.sum(axis=1)
    reduced = costs + rents @ np.ones(prices.shape) - np.ones(rents.shape) @ prices
    constraints = [
        cp.multiply(supply[:, 0], exhausted) <= sent,
        sent <= supply[:, 1],
        demand[:, 0] <= shipped.sum(axis=0),
        shipped.sum(axis=0) <= demand[:, 1],
        shipped <= demand.max() * used,
        used <= open_routes,
        rents[:, 0] <= big * exhausted,
        cp.multiply(open_routes, reduced) >= 0,
        reduced <= big * (1 - used),
    ]
    program = cp.Problem(cp.Maximize(cp.sum(cp.multiply(costs, shipped))), constraints)
    return program.solve(solver="HIGHS", mip_rel_gap=0, canon_backend="SCIPY")


@pytest.mark.parametrize("seed", range(4))
def test_larger_worst_cases_agree_with_a_complementarity_program(seed):
    random = np.random.default_rng(seed)
    supply, demand = (random.integers(0, 9, (size, 2)) + np.array([0, 9]) for size in (5, 4))
    costs, open_routes = random.integers(-5, 30, (5, 4)), random.random((5, 4)) < 0.8
    problem = interval_problem(supply, demand, np.where(open_routes, costs, np.inf))
    expected = pytest.approx(worst_by_milp(supply, demand, costs, open_routes), abs=1e-3)
    assert cut_rows(ft.solve(problem, "alpha-cuts", levels=[]))[0][1:] == [expected, "exact", None]


@pytest.mark.parametrize("penalty", [1e7, 1e15])
def test_a_huge_cost_that_is_never_paid_leaves_the_worst_case_exact(penalty):
    problem = interval_problem([(2, 9), (3, 9), (0, 9)], [(1, 2), (1, 9)], [[1, 7], [4, 2], [5, 3]])
    with_spare = interval_problem(
        [(2, 9), (3, 9), (0, 9), (0, 0)], [(1, 2), (1, 9)], [[1, 7], [4, 2], [5, 3], [penalty, 1]]
    )
    plain, dear = (cut_rows(ft.solve(each, "alpha-cuts")) for each in (problem, with_spare))
    assert dear == plain
    assert dear[0] == [3, 2 * 1 + 3 * 2 + 6 * 7, "exact", None]


@pytest.mark.parametrize("shape", [(1, 4), (4, 1), (3, 5), (5, 4)])
def test_the_walk_meets_every_basis_once_even_when_all_costs_tie(shape):
    m, n = shape
    ranges = Limits(tuple(Bounds(np.ones(size), np.full(size, 2)) for size in shape))
    walk = Walk(Region(Routes(shape), np.ones(m * n), ranges))
    bases = [tuple(columns) for batch in walk for columns in batch.columns]
    assert len(bases) == len(set(bases)) == math.comb(m + n - 1, n)


def test_more_for_less():
    # With both ranges at their top, each source serves its near destination, for 20 in all.
    problem = interval_problem([(10, 10), (5, 10)], [(5, 10), (10, 10)], [[1, 50], [50, 1]])
    solution = ft.solve(problem, "alpha-cuts", levels=[])
    assert solution.fuzzy_objectives["cost"].support == (15, 260)
    worst = cases.detail(solution, "The worst scenario").rows
    assert [row[:3] for row in worst] == [["supply", "S2", 5], ["demand", "D1", 5]]


def test_whole_units_round_each_scenario():
    problem = cases.problem_of([(4.5, 9, 9.9), 20], [(2.5, 6, 7.2)], [[1], [10]], integer=True)
    solution = ft.solve(problem, "alpha-cuts", levels=[])
    assert solution.fuzzy_objectives["cost"].support == (3, 4 + 4 * 10)


def overlapping(size):
    random = np.random.default_rng(0)
    sides = [random.uniform(20, 40, (size, 1)) + np.array([-15, -4, 4, 15]) for _ in range(2)]
    return cases.problem_of(*sides, random.uniform(1, 99, (size, size)))


def test_large_problems_get_labelled_bounds():
    solution = ft.solve(overlapping(12), "alpha-cuts", levels=[], effort=0.02)
    assert solution.status == "feasible"
    _, found, label, bound = cut_rows(solution)[0]
    assert label == "not exact"
    assert found == solution.fuzzy_objectives["cost"].support[1] < bound
    assert any("greatest optimal cost is not exact at α = 0" in text for text in solution.warnings)


def test_a_large_problem_with_ample_supply_is_exact():
    problem = overlapping(30)
    solution = ft.solve(problem.replace(supply=problem.supply.amounts + 50), "alpha-cuts")
    assert solution.status == "optimal"


def test_a_time_limit_leaves_true_bounds(monkeypatch):
    progress = cases.run_out_of_time(monkeypatch, after="Worst case")
    solution = ft.solve(TIRTAMARTA, "alpha-cuts", time_limit=1, progress=progress)
    assert solution.status == "feasible"
    _, found, _, bound = cut_rows(solution)[0]
    assert found <= 449_800_000 <= bound


def test_a_time_limit_before_the_best_cases_stops(monkeypatch):
    progress = cases.run_out_of_time(monkeypatch, after="Best case at level 0.5")
    assert ft.solve(TIRTAMARTA, "alpha-cuts", time_limit=1, progress=progress).status == "stopped"


def test_levels_without_feasible_data_leave_cuts_but_no_number():
    solution = ft.solve(cases.problem_of([(2, 6, 10)], [(6, 10, 14)], [[3]]), "alpha-cuts")
    assert cut_rows(solution)[0.5] == [24, 24, "exact", None]
    assert cut_rows(solution)[0.75] == [None, None, "no feasible data", None]
    assert solution.fuzzy_objectives == {}
    assert solution.unmet == {"D1": 4}
    assert "D1 must receive at least 9, but S1 can send at most 7" in solution.warnings[-1]


def test_a_scenario_stands_in_where_the_ranked_data_have_no_plan():
    problem = cases.problem_of([(0, 1, 6, 7), 9], [5, 1], [[2, 1], [None, 1]])
    solution = ft.solve(problem, "alpha-cuts")
    assert (solution.ranked, solution.plan[0, 0]) == (False, 5)
    assert "The ranked data have no plan" in solution.warnings[0]


def test_no_feasible_data_at_all():
    solution = ft.solve(cases.problem_of([(1, 2, 3)], [(4, 5, 6)], [[1]]), "alpha-cuts")
    assert solution.status == "infeasible"
    assert "D1 must receive at least 4, but S1 can send at most 3" in solution.reason


def test_crisp_quantities_keep_the_shortage_rule():
    problem = cases.problem_of([4], [3, 3], [[(1, 2, 9), (3, 4, 5)]])
    assert ft.solve(problem, "alpha-cuts").fuzzy_objectives["cost"].support == (6, 24)


@pytest.mark.parametrize("integer", [False, True])
def test_an_unbounded_side_is_cut_off_openly(integer):
    demand = fn.LR(core=10, spreads=2, left="gaussian", right="gaussian")
    solution = ft.solve(cases.problem_of([99], [demand], [[3]], integer=integer), "alpha-cuts")
    for level in (0.01, 0.5):
        ends = np.ceil(demand.cut(level)) if integer else np.array(demand.cut(level))
        assert solution.fuzzy_objectives["cost"].cut(level) == pytest.approx(3 * ends)
    assert "cut off at level 0.01" in solution.warnings[0]


def test_data_feasible_only_far_out_in_a_tail_are_not_called_infeasible():
    demand = fn.LR(core=10, spreads=1, left="gaussian", right="gaussian")
    problem = cases.problem_of([6], [demand], [[3]])
    with pytest.raises(ft.RefusedError, match="give lower levels"):
        ft.solve(problem, "alpha-cuts")
    assert cut_rows(ft.solve(problem, "alpha-cuts", levels=[1e-9]))[1e-9][1] == 18
