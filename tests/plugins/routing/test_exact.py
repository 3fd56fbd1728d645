import functools
import math
import random

import numpy as np
import pytest

import fuzzytp as ft
from fuzzytp.plugin import RoutingTask
from fuzzytp_routing import RoutingExact, labelling
from fuzzytp_routing.subsets import best_splits
from tests.fuzzytp.routing.samples import brute_front, random_data, small, totals

FRONT = [
    (1_260_000, 365),
    (1_272_500, 355),
    (1_942_000, 320),
    (1_942_500, 305),
    (1_947_500, 280),
    (1_973_000, 275),
]


def in_a_row(size):
    customers = [{"location": (place, 0)} for place in range(1, size + 1)]
    return ft.RoutingProblem(customers, [{}], depot={"location": (0, 0)})


@pytest.mark.parametrize(
    ("options", "expected"), [({}, FRONT[0]), ({"priorities": "makespan,cost"}, FRONT[-1])]
)
def test_the_retailers_in_either_order(options, expected):
    solution = ft.solve(ft.example("retailers"), **options)
    assert (solution.method, solution.status) == ("routing-exact", "optimal")
    assert totals(solution) == expected


def test_the_retailers_front_and_compromise():
    solution = ft.solve(ft.example("retailers"), front=True, compromise=True)
    assert [totals(point) for point in solution.front] == FRONT
    assert totals(solution) == FRONT[1]
    assert solution.satisfaction == pytest.approx(1 / 9)
    assert solution.payoff["makespan"] == {"cost": 1_973_000, "makespan": 275}


def test_the_problems_goal_replaces_the_payoff_tables():
    problem = ft.example("retailers").replace(goals={"cost": (1_900_000, 2_100_000)})
    solution = ft.solve(problem, compromise=True)
    assert totals(solution) == FRONT[4]
    assert solution.satisfaction == pytest.approx(1 - 47_500 / 200_000)


@pytest.mark.parametrize("goal", [(1_000_000, 1_100_000), (1_100_000, 1_100_000)])
def test_a_compromise_misses_an_impossible_goal_by_the_least(goal):
    solution = ft.solve(ft.example("retailers").replace(goals={"cost": goal}), compromise=True)
    assert (totals(solution), solution.satisfaction) == (FRONT[0], 0)
    assert "The goal for cost is missed" in solution.warnings[0]


@pytest.mark.parametrize("seed", range(105))
def test_agrees_with_brute_force(seed):
    data = random_data(seed, size=1 + seed % 7, unit=[1, 0.1, math.pi][seed % 3])
    problem, expected = ft.RoutingProblem(**data), brute_front(data)
    if not expected:
        assert ft.solve(problem).status == "infeasible"
        return
    front = [totals(point) for point in ft.pareto_front(problem)]
    np.testing.assert_allclose(front, expected)
    assert totals(ft.solve(problem)) == pytest.approx(expected[0])
    assert totals(ft.solve(problem, priorities=["makespan"])) == pytest.approx(expected[-1])
    columns = np.array(expected).T
    grades = [(each.max() - each) / np.ptp(each) if len(each) > 1 else [1] for each in columns]
    level = np.min(grades, axis=0).max()
    assert ft.solve(problem, compromise=True).satisfaction == pytest.approx(level, abs=1e-9)


@pytest.mark.parametrize("seed", range(12))
def test_fuzzy_times_are_paid_at_their_rank_and_scheduled_at_the_credibility(seed):
    data, draw = random_data(seed, size=5), random.Random(seed)
    modes = [[time or 0 for time in row] for row in data["travel_time"]]
    fuzzy = [[(time, time, time + draw.randint(1, 12)) for time in row] for row in modes]
    held = [[(mode + high) / 2 for _, mode, high in row] for row in fuzzy]
    expected = brute_front(data | {"travel_time": held}, paid=modes)
    problem = ft.RoutingProblem(**data | {"travel_time": fuzzy}, credibility=0.75)
    front = ft.pareto_front(problem, ranking="mode")
    np.testing.assert_allclose([totals(point) for point in front], expected)


@pytest.mark.parametrize("combine", [np.add, np.maximum])
def test_splits_of_sets_wider_than_one_vector(combine):
    draw = np.random.default_rng(0)
    first, second = np.where(draw.random((2, 4096)) < 0.3, np.inf, draw.random((2, 4096)))
    first[128:256] = np.inf
    best, sets = best_splits(first, second, combine, lambda share: None), np.arange(4096)
    for whole in (0, 1, 127, 128, 1000, 2730, 4095):
        parts = sets[sets & whole == sets]
        assert best[whole] == combine(first[parts], second[whole - parts]).min()


def test_a_packing_that_only_enumeration_rules_out():
    customers = [{"demand": 4, "location": (1, 1)}] * 5
    fleet = [{"capacity": 10, "count": 2}]
    solution = ft.solve(ft.RoutingProblem(customers, fleet, depot={"location": (0, 0)}))
    assert (solution.status, solution.plan) == ("infeasible", None)


def test_a_large_problem_is_refused_and_auto_takes_the_search():
    with pytest.raises(ft.RefusedError, match=r"at most 18 customers.*routing-search"):
        ft.solve(in_a_row(19), "routing-exact")
    assert ft.solve(in_a_row(19), time_limit=1e-9).method == "routing-search"


def test_auto_takes_the_search_when_the_time_limit_is_too_short_for_a_proof():
    assert ft.solve(in_a_row(16), time_limit=0.01).method == "routing-search"
    assert ft.solve(in_a_row(6), time_limit=60).method == "routing-exact"


def test_too_many_paths_stop_the_method(monkeypatch):
    monkeypatch.setattr(labelling, "_MOST_LABELS", 10)
    solution = ft.solve(in_a_row(6))
    assert solution.status == "stopped"
    assert "memory" in solution.reason


@functools.cache
def trade_off():
    candidates = (random_data(seed, size=4) for seed in range(200))
    data = next(data for data in candidates if len(brute_front(data)) >= 3)
    return ft.RoutingProblem(**data), brute_front(data)


@pytest.mark.parametrize("options", [{}, {"priorities": ("makespan",)}, {"front": True}])
def test_time_may_run_out_at_any_moment(monkeypatch, options):
    (problem, front), statuses = trade_off(), []
    while "optimal" not in statuses:
        clock = iter([1.0] * len(statuses))
        monkeypatch.setattr(RoutingTask, "time_left", lambda task, clock=clock: next(clock, 0.0))
        solution = ft.solve(problem, RoutingExact(**options))
        statuses.append(solution.status)
        assert {totals(point) for point in solution.front} <= set(front)
        if solution.status == "feasible" and "front" in options:
            assert "before the Pareto front was complete" in solution.warnings[0]
    assert list(dict.fromkeys(statuses)) == ["stopped", "feasible", "optimal"]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"priorities": "cost,cost"}, "listed twice"),
        ({"priorities": "time"}, "priorities"),
        ({"priorities": "makespan", "compromise": True}, "one option or the other"),
        ({"priorities": "cost,makespan", "compromise": True}, "one option or the other"),
    ],
)
def test_options_that_make_no_sense(options, message):
    with pytest.raises(ft.InputError, match=message):
        ft.solve(small(), "routing-exact", **options)
