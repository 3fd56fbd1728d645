import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize

import fuzzynum as fn
import fuzzytp as ft
from fuzzytp.flow import cheapest_flow
from fuzzytp.plugin import LevelPlan, TransportTask
from tests.plugins.fuzzy import cases

MOTORCYCLES = ft.example("motorcycles")
GOALS = st.none() | st.lists(st.integers(-10, 50), min_size=2, max_size=2).map(sorted)


def test_motorcycles_is_chosen_by_auto_and_solved_in_a_few_flows():
    solution = ft.solve(MOTORCYCLES)
    assert (solution.method, solution.status, solution.ranked) == ("chanas", "optimal", False)
    assert solution.satisfaction == 0.45
    assert solution.objectives == {"cost": 35_490}
    assert solution.memberships["cost"] == pytest.approx(0.451)
    assert solution.plan[0, 0] == 377
    tried = cases.detail(solution, "Levels tried").rows
    assert tried[0][:2] == (0, 29_600)
    assert tried[-1][:2] == (0.45, 35_490)
    assert len(tried) < 8


def test_motorcycles_in_fractions():
    solution = ft.solve(MOTORCYCLES.replace(integer=False))
    assert solution.satisfaction == pytest.approx(0.460496, abs=5e-7)
    assert solution.memberships["cost"] == pytest.approx(solution.satisfaction, abs=1e-13)


@pytest.mark.parametrize(
    ("level", "cost"),
    {
        0: 29_600,
        0.25: 32_380,
        0.375: 33_790,
        0.4375: 35_210,
        0.45: 35_490,
        0.45125: 35_560,
        0.455: 35_590,
        0.47: 35_890,
        0.5: 36_875,
        1: None,
    }.items(),
)
def test_motorcycles_least_cost_by_level(level, cost):
    task = TransportTask._of(MOTORCYCLES, ft.solve(MOTORCYCLES, "ranked").settings)
    plan = cheapest_flow(task.routes, task.cost, LevelPlan.limits(task, level)).shipments
    assert (plan and plan.cost(task.cost)) == cost


def test_auto_leaves_other_problems_to_ranked():
    assert ft.solve(MOTORCYCLES.replace(goals={})).method == "ranked"
    assert ft.solve(ft.example("sunray").replace(goals={"cost": (400, 500)})).method == "ranked"


def grade(corners, totals, ceiling):
    """Memberships by the textbook formula, with -1 outside the support."""
    a, b, c, d = corners
    if a == d and ceiling:
        return np.where(totals <= d, 1.0, -1.0)
    rising = (totals - a) / (b - a) if b > a else 1.0
    falling = (d - totals) / (d - c) if d > c else 1.0
    inside = (a <= totals) & (totals <= d)
    return np.where(inside, np.minimum(1.0, np.minimum(rising, falling)), -1.0)


def with_goal(table, goal, maximize, **arguments):
    goals = {} if goal is None else {"cost": goal[::-1] if maximize else goal}
    return cases.problem_of(*table, maximize, goals=goals, **arguments)


@given(cases.tables([(2, 2), (1, 3), (3, 1)], 9, cases.crisp(-3, 9)), GOALS, st.booleans())
def test_whole_units_agree_with_brute_force(table, goal, maximize):
    supply, demand, costs = table
    plans, sign = cases.all_plans(costs, 9), -1 if maximize else 1
    totals = (plans * cases.corner_table(costs)[..., 0]).sum(axis=(1, 2))
    grades = [grade(each, plans[:, i].sum(axis=1), True) for i, each in enumerate(supply)]
    grades += [grade(each, plans[:, :, j].sum(axis=1), False) for j, each in enumerate(demand)]
    if goal is not None:
        shape = (*goal, 1e9, 1e9) if maximize else (-1e9, -1e9, *goal)
        grades.append(np.maximum(0, grade(shape, totals, False)))
    levels = np.min(grades, axis=0)

    solution = ft.solve(with_goal(table, goal, maximize, integer=True), "chanas")
    if levels.max() < 0:
        assert solution.status == "infeasible"
        return
    assert solution.status == "optimal"
    assert solution.satisfaction == pytest.approx(levels.max(), abs=1e-12)
    assert (
        sign * solution.objectives["cost"] == (sign * totals)[levels > levels.max() - 1e-12].min()
    )
    assert any("Only λ = 0" in text for text in solution.warnings) == (levels.max() == 0)


def highest_level_by_lp(supply, demand, costs, goal, sign):
    m, n = len(supply), len(demand)
    sums = np.vstack([np.kron(np.eye(m), np.ones(n)), np.kron(np.ones(m), np.eye(n))])
    rows, limits = [], []
    for at, ((a, b, c, d), total) in enumerate(zip(supply + demand, sums, strict=True)):
        rows += [[*total, d - c], [*-total, b - a]]
        limits += [d, 0 if at < m and a == d else -a]
    if goal is not None:
        rows.append([*sign * cases.corner_table(costs)[..., 0].ravel(), goal[1] - goal[0]])
        limits.append(goal[1] if sign > 0 else -goal[0])
    bounds = [(0, 0 if cell is None else None) for row in costs for cell in row]
    result = optimize.linprog([0] * (m * n) + [-1], rows, limits, bounds=[*bounds, (0, 1)])
    return result.x[-1] if result.success else None


@given(cases.tables([(2, 3), (3, 3), (4, 3)], 12, cases.crisp(-3, 9)), GOALS, st.booleans())
def test_fractions_agree_with_one_linear_program(table, goal, maximize):
    solution = ft.solve(with_goal(table, goal, maximize), "chanas")
    if highest_level_by_lp(*table, None, 1) is None:
        assert solution.status == "infeasible"
    else:
        expected = highest_level_by_lp(*table, goal, -1 if maximize else 1) or 0
        assert solution.status == "optimal"
        assert solution.satisfaction == pytest.approx(expected, abs=1e-12)


def test_the_goal_can_bind_between_two_whole_unit_levels():
    problem = cases.problem_of([20], [(0, 10, 20)], [[10]], goals={"cost": (0, 93)}, integer=True)
    solution = ft.solve(problem)
    assert solution.plan.tolist() == [[5]]
    assert solution.satisfaction == pytest.approx(43 / 93)
    assert solution.unused == {"S1": 15}


def test_a_goal_without_slack_is_a_hard_budget():
    solution = ft.solve(cases.problem_of([20], [(0, 10, 20)], [[3]], goals={"cost": (10, 10)}))
    assert solution.satisfaction == pytest.approx(1 / 3, abs=1e-13)
    assert solution.memberships == {"cost": 1}


def test_two_ends_that_round_at_the_same_level_hide_no_cheaper_plan():
    problem = cases.problem_of([(0, 0, 2), 1], [(0, 2, 2)], [[0], [1]], integer=True)
    solution = ft.solve(problem, "chanas")
    assert (solution.satisfaction, solution.objectives["cost"]) == (0.5, 0)


CURVED = [
    fn.LR(core=(30, 32), spreads=(6, 9), left="gaussian", right="gaussian"),
    fn.LR(core=30, spreads=(4, 3), left="cauchy", right="exponential"),
    fn.PiecewiseLinear([0, 0.3, 0.3, 0.8, 1], [5, 18, 22, 22, 30], [50, 45, 44, 40, 31]),
    fn.from_cuts(lambda alpha: 30 * alpha**0.5, lambda alpha: 50 - 15 * alpha**3),
    fn.Triangular(1, 5, 6) * fn.Triangular(4, 6, 7),
]


@pytest.mark.parametrize("demand", CURVED, ids=range(len(CURVED)))
@pytest.mark.parametrize("integer", [True, False])
def test_any_shape_agrees_with_a_scan(demand, integer):
    supply = fn.LR(core=18, spreads=(5, 8), left="cauchy", right="gaussian")
    problem = cases.problem_of([supply], [demand], [[2]], goals={"cost": (30, 70)}, integer=integer)
    amounts = np.arange(0, 50, 1 if integer else 2**-9)
    grades = [supply.membership(amounts), demand.membership(amounts), (70 - 2 * amounts) / 40]
    scanned = np.min(grades, axis=0).max()
    solution = ft.solve(problem)
    assert -1e-12 <= solution.satisfaction - scanned <= (1e-12 if integer else 2e-4)


def test_rounding_beside_a_vertical_side_costs_no_membership():
    problem = cases.problem_of([fn.Interval(0.1, 0.3)], [0.1, (0.2, 0.2, 0.9)], [[1, 1]])
    assert ft.solve(problem, "chanas").satisfaction == 1


@pytest.mark.parametrize("scale", [1e-6, 1 / 3, 1e9])
def test_units_do_not_matter(scale):
    scaled = MOTORCYCLES.replace(
        supply=MOTORCYCLES.supply.amounts * scale,
        demand=MOTORCYCLES.demand.amounts * scale,
        goals={"cost": (30_000 * scale, 40_000 * scale)},
        integer=False,
    )
    assert ft.solve(scaled).satisfaction == pytest.approx(0.460495918681657, abs=1e-12)


def test_a_goal_beyond_reach_gives_the_cheapest_plan_and_says_so():
    solution = ft.solve(MOTORCYCLES.replace(goals={"cost": (10_000, 20_000)}))
    assert (solution.satisfaction, solution.objectives["cost"]) == (0, 29_600)
    assert "Only λ = 0 is possible" in solution.warnings[0]
    assert "goal for cost is missed" in solution.warnings[1]


def test_a_gain_without_limit_is_refused():
    wide = fn.LR(core=10, spreads=1, left="linear", right="gaussian")
    problem = cases.problem_of([wide, (0, 1, 2)], [wide, 2], [[-1, None], [None, 1]])
    with pytest.raises(ft.RefusedError, match="'S1' to 'D1' gains without limit"):
        ft.solve(problem, "chanas")


@pytest.mark.parametrize(
    ("supply", "demand", "costs", "cause"),
    [
        ([(1, 2, 3)], [5], [[1]], "D1 must receive at least 5, but S1 can send at most 3"),
        ([(8, 9, 10)], [5], [[1]], "S1 must send at least 8, but D1 can receive at most 5"),
        ([(1, 2, 3), 9], [4, 1], [[1, 1], [None, 1]], "at most 3, and no other route is open"),
        ([(1, 2, 3)], [2, 1], [[1, None]], "D2 must receive at least 1, but no route is open"),
        ([9], [(1.2, 1.5, 1.8)], [[1]], "no whole number lies within the demand of D1"),
    ],
)
def test_no_plan_is_explained(supply, demand, costs, cause):
    solution = ft.solve(cases.problem_of(supply, demand, costs, integer=True), "chanas")
    assert (solution.status, solution.plan) == ("infeasible", None)
    assert cause in solution.reason


def test_crisp_quantities_keep_the_shortage_rule():
    solution = ft.solve(ft.example("short-supply"), "chanas")
    assert (solution.objectives["cost"], sum(solution.unmet.values())) == (575, 30)
    assert solution.ranked


def test_a_random_demand_is_met_at_its_quantile():
    demand = {"distribution": "uniform", "low": 0, "high": 10, "confidence": 0.9}
    solution = ft.solve(cases.problem_of([(4, 8, 12)], [demand], [[1]]), "chanas")
    assert solution.satisfaction == pytest.approx(0.75)
    assert solution.chances[0].probability == pytest.approx(0.9)


def test_a_time_limit_gives_the_best_plan_so_far_with_a_true_bound(monkeypatch):
    progress = cases.run_out_of_time(monkeypatch, after="Searching")
    solution = ft.solve(MOTORCYCLES, time_limit=1, progress=progress)
    assert (solution.status, solution.bound_on) == ("feasible", "satisfaction")
    assert solution.satisfaction < 0.45 <= solution.bound


def test_several_objectives_are_refused():
    with pytest.raises(ft.RefusedError, match="several objectives"):
        ft.solve(ft.example("surabaya"), "chanas")
