import json
import math

import numpy as np
import pytest
from scipy.optimize import linprog

import fuzzytp as ft
from tests.plugins.multiobjective.networks import random_network
from tests.plugins.multiobjective.reference import random_case
from tests.plugins.tableau.problems import awkward, constraints, finite, optimum, problem_of


def furthest_cost(data, plan, cell, direction):
    """The extreme cost of one cell for which some prices are complementary to the plan."""
    costs, supply, demand = data
    m, n = costs.shape
    rows = np.hstack([np.kron(np.eye(m), np.ones((n, 1))), np.kron(np.ones((m, 1)), np.eye(n))])
    moving = np.arange(m * n) == cell[0] * n + cell[1]
    rows, limits = np.column_stack([rows, -1.0 * moving]), np.where(moving, 0, finite(costs))
    is_open, used = np.isfinite(costs).ravel(), plan.ravel() > 1e-9
    short = supply.sum() < demand.sum() - 1e-9
    spare = np.concatenate([supply - plan.sum(1), demand - plan.sum(0)]) > 1e-9
    ceiling = (np.arange(m + n) >= m) == short
    bounds = [(0 if s else None, 0 if c else None) for s, c in zip(spare, ceiling, strict=True)]
    aim = np.append(np.zeros(m + n), -direction)
    result = linprog(
        aim, rows[is_open], limits[is_open], rows[used], limits[used], [*bounds, (None, None)],
        options={"presolve": False},
    )  # fmt: skip
    assert result.status in (0, 3)
    return result.x[-1] if result.status == 0 else direction * math.inf


def optimal_plans_differ(data):
    limits = constraints(*data)
    limits["A_ub"] = np.vstack([limits["A_ub"], finite(data[0])])
    limits["b_ub"] = np.append(limits["b_ub"], optimum(*data) + 1e-9)
    aim = np.random.default_rng(0).random(data[0].size)
    ends = [linprog(sign * aim, **limits).x for sign in (1, -1)]
    return bool(np.abs(ends[0] - ends[1]).max() > 1e-5)


@pytest.mark.parametrize("method", [{"method": "ranked"}, {"improve": "modi"}])
def test_ranges_and_uniqueness_agree_with_linear_programs(method):
    kinds = set()
    for seed in range(70):
        data = awkward(seed + 100 * len(next(iter(method))), largest=4)
        solution = ft.solve(problem_of(*data), **method)
        if solution.plan is None:
            continue
        report = ft.sensitivity(solution)
        assert report.other_optima == optimal_plans_differ(data), seed
        cells = np.argwhere(np.isfinite(data[0]))
        for cell, ends in zip(cells, report.cost_ranges.values(), strict=True):
            expected = [furthest_cost(data, solution.plan, cell, way) for way in (-1, 1)]
            assert ends == pytest.approx(expected, abs=1e-7), (seed, cell)
        kinds.add((report.degenerate, report.other_optima))
    assert len(kinds) == 4


@pytest.mark.parametrize("most", [2, 30], ids=["assignment", "general"])
def test_a_table_large_enough_for_the_shortlist_of_arcs(most):
    random = np.random.default_rng(1)
    supply = random.integers(1, most, 32)
    data = (random.integers(0, 500, (32, 32)), supply, random.permutation(supply))
    solution = ft.solve(problem_of(*data))
    ranges = ft.sensitivity(solution).cost_ranges
    for i, j in [*np.argwhere(solution.plan)[::4], (0, 1), (5, 3)]:
        expected = [furthest_cost(data, solution.plan, (i, j), way) for way in (-1, 1)]
        assert ranges[f"S{i + 1}", f"D{j + 1}"] == pytest.approx(expected)


def test_cannery_has_the_published_prices_and_other_optima():
    report = ft.sensitivity(ft.solve(ft.example("cannery")))
    assert list(report.demand_prices.values()) == pytest.approx([0.225, 0.153, 0.126])
    assert report.reduced_costs["S1", "D3"] == pytest.approx(0.036)
    assert report.other_optima


def test_a_zero_reduced_cost_need_not_mean_another_plan():
    solution = ft.solve(problem_of([[1, 1], [5, 1]], [1, 1], [1, 1]), improve="modi")
    report = ft.sensitivity(solution)
    assert report.reduced_costs["S1", "D2"] == 0
    assert (report.other_optima, report.degenerate) == (False, True)
    assert report.cost_ranges["S1", "D2"] == (-3, math.inf)


def test_a_plan_between_two_corners():
    problem = problem_of([[1, 2], [2, 3]], [2, 2], [2, 2])
    report = ft.sensitivity(ft.evaluate(problem, [[1, 1], [1, 1]]))
    assert report.other_optima
    assert report.cost_ranges["S2", "D2"] == (3, 3)


def test_a_maximised_objective_keeps_its_own_sign():
    problem = problem_of([[5], [3], [1]], [2, 2, 2], [3], maximize="cost")
    report = ft.sensitivity(ft.solve(problem))
    assert list(report.cost_ranges.values()) == [(3, math.inf), (1, 5), (-math.inf, 3)]
    assert report.supply_prices == {"S1": 2, "S2": 0, "S3": 0}
    assert report.reduced_costs["S3", "D1"] == -2


@pytest.mark.parametrize("method", [{"method": "ranked"}, {"improve": "modi"}])
@pytest.mark.parametrize("huge", [1e9, 1e15, 1e30])
def test_a_huge_cost_blurs_nothing_else(method, huge):
    costs = [[0.2, 0.1, huge], [0.1, 0.3, huge], [huge, huge, 0.1]]
    report = ft.sensitivity(ft.solve(problem_of(costs, [1, 1, 1], [1, 1, 1]), **method))
    assert not report.other_optima
    assert report.cost_ranges["S1", "D2"][1] == pytest.approx(0.4)
    assert report.cost_ranges["S1", "D1"][0] == pytest.approx(-0.1)


@pytest.mark.parametrize(
    ("example", "method", "cause"),
    [
        ("sunray", "northwest", "cost of 520, and 435 is possible"),
        ("surabaya", "yeola", "2 objectives"),
        ("motorcycles", "chanas", "not held to the ranked"),
    ],
)
def test_what_cannot_be_analysed(example, method, cause):
    with pytest.raises(ft.InputError, match=cause):
        ft.sensitivity(ft.solve(ft.example(example), method))


def test_no_plan_and_no_solution():
    with pytest.raises(ft.InputError, match="no plan"):
        ft.sensitivity(ft.solve(problem_of([[1, None]], [2], [1, 1])))
    with pytest.raises(ft.InputError, match="TransportProblem"):
        ft.sensitivity(ft.example("sunray"))


def test_it_prints_and_exports(tmp_path):
    report = ft.sensitivity(ft.solve(problem_of([[1], [4]], {"<b>": 5, "B": 5}, [3])))
    assert "No other plan reaches this cost." in str(report)
    assert "&lt;b&gt;" in report._repr_html_()
    report.write(tmp_path / "ranges.json")
    assert json.loads((tmp_path / "ranges.json").read_text())["routes"][0] == {
        "from": "<b>", "to": "D1", "quantity": 3, "cost": 1, "reduced_cost": 0,
        "lowest": None, "highest": 4,
    }  # fmt: skip


def test_a_degenerate_optimum_has_two_prices():
    report = ft.sensitivity(ft.solve(problem_of([[1], [5]], [1, 1], [1])))
    assert report.demand_marginals == {"D1": (1, 5)}
    assert report.supply_marginals == {"S1": (-4, 0), "S2": (0, 0)}
    assert report.to_dict()["demand_marginals"] == {"D1": [1, 5]}
    assert "A unit more adds" in str(report)


def assert_marginals(problem):
    """Each against a new solve, with the amount moved by a quarter of a unit."""
    solution = ft.solve(problem)
    if solution.plan is None:
        return
    report, total = ft.sensitivity(solution), solution.objectives["a"]
    for side in ("supply", "demand"):
        quantities = getattr(problem, side)
        amounts = dict(zip(quantities.labels, quantities.amounts.tolist(), strict=True))
        for label, slopes in getattr(report, f"{side}_marginals").items():
            for step, slope in zip((-0.25, 0.25), slopes, strict=True):
                moved, amount = None, amounts[label] + step
                if amount >= 0:
                    moved = ft.solve(problem.replace(**{side: amounts | {label: amount}}))
                if moved and moved.objectives and bool(moved.unmet) == bool(solution.unmet):
                    assert slope == pytest.approx((moved.objectives["a"] - total) / step)
                else:
                    assert math.isinf(slope)


@pytest.mark.parametrize("seed", range(9))
def test_marginals_are_what_solving_again_gives(seed):
    case = random_case(seed, (3, 3), 1, most=3, spare=[0.7, 1, 1.4][seed % 3])
    assert_marginals(case.problem(maximize="a" if seed % 2 else ()))
    assert_marginals(random_network(seed, ("hubs", "limits"), 1).problem)


def assert_network_ranges(seed):
    network = random_network(seed, ("hubs", "limits"), 1)
    solution = ft.solve(network.problem)
    if solution.plan is None:
        return
    plan, costs = solution.plan.ravel(), network.totals[0].copy()
    cells = np.flatnonzero(network.bounds[1])
    for cell, ends in zip(cells, ft.sensitivity(solution).cost_ranges.values(), strict=True):
        for end, outward in zip(ends, (-0.5, 0.5), strict=True):
            trials = (
                [(100 * outward, True)]
                if math.isinf(end)
                else [(end, True), (end + outward, False)]
            )
            for cost, optimal in trials:
                network.totals[0] = np.where(np.arange(len(costs)) == cell, cost, costs)
                assert (network.totals[0] @ plan < network.minimum(np.ones(1)) + 1e-6) == optimal


def test_cost_ranges_on_a_network_end_where_the_plan_stops_being_optimal():
    assert_network_ranges(2)


@pytest.mark.parametrize(("part", "cause"), [("charges", "charges"), ("own", "of your own")])
def test_what_is_no_flow_is_refused_by_name(part, cause):
    with pytest.raises(ft.InputError, match=cause):
        ft.sensitivity(ft.solve(random_network(2, [part], 1).problem))
