import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fuzzynum as fn
import fuzzytp as ft
from tests.plugins.multiobjective.reference import random_case, totals
from tests.plugins.multiobjective.test_lambda_max import trade_off

# Each goal's arguments, and its membership strictly between the ends, written out again.
SHAPES = [
    ({}, lambda t: 1 - t),
    ({"shape": "exponential", "s": 3}, lambda t: 1 - math.expm1(-3 * t) / math.expm1(-3)),
    ({"shape": "exponential", "s": -9}, lambda t: 1 - math.expm1(9 * t) / math.expm1(9)),
    ({"shape": "hyperbolic"}, lambda t: (1 + math.tanh(3 - 6 * t)) / 2),
    ({"shape": fn.Side.power(0.5)}, lambda t: 1 - t**0.5),
]


@pytest.mark.parametrize(
    ("first", "second", "level"),
    [
        ("exponential", "exponential", 0.619942),
        ("hyperbolic", "hyperbolic", 0.937199),
        ("exponential", "hyperbolic", 0.742813),
    ],
)
def test_the_textbook_levels(first, second, level):
    problem = ft.example("two-objectives")
    goals = dict(
        zip(problem.objectives, [ft.Goal(shape=first), ft.Goal(shape=second)], strict=True)
    )
    solution = ft.solve(problem.replace(goals=goals), front=True, gap=0.1)
    assert (solution.status, solution.certified) == ("optimal", True)
    assert solution.satisfaction == solution.bound == pytest.approx(level, abs=1e-6)
    assert [tuple(goal) for goal in solution.goals.values()] == [(143, 208), (167, 265)]
    assert solution.to_dict()["goal_shapes"]["cost"].startswith(first)
    assert 0 < solution.front[2].satisfaction < level


def assert_highest(seed, shapes, shape, integer):
    case = random_case(seed, shape, len(shapes), integer=integer, top=None, most=4)
    goals = {name: ft.Goal(**fields) for name, (fields, _) in zip(case.names, shapes, strict=True)}
    solution = ft.solve(case.problem(goals=goals))
    assert solution.status == "optimal"
    assert solution.certified or integer
    best, worst = np.transpose([tuple(goal) for goal in solution.goals.values()])
    if (level := solution.satisfaction + 1e-5) < 1:
        shares = np.linspace(0, 1, 20_001)[1:-1]
        allowed = [np.interp(-level, -np.vectorize(curve)(shares), shares) for _, curve in shapes]
        most = best + np.array(allowed) * (worst - best) - 3e-6 * (worst > best)
        assert case.minimum(case.costs[0], case.costs, most) is None
    assert ft.dominating(solution) is None


@settings(max_examples=8)
@given(
    st.integers(0, 10**6),
    st.lists(st.sampled_from(SHAPES), min_size=2, max_size=3),
    st.sampled_from([(3, 4), (2, 3, 2)]),
    st.sampled_from([False, False, True]),
)
def test_no_plan_reaches_a_higher_level(seed, shapes, shape, integer):
    assert_highest(seed, shapes, shape, integer)


def test_a_last_small_step_along_the_front_is_taken():
    assert_highest(18, [SHAPES[4], SHAPES[1]], (2, 3, 2), integer=False)


def test_a_hyperbolic_goal_stops_short_of_its_drop_to_nothing():
    goals = {"a": ft.Goal(10, 20, "hyperbolic"), "b": (10, 20.01)}
    solution = ft.solve(trade_off(goals=goals))
    assert (solution.status, solution.certified) == ("optimal", True)
    assert solution.satisfaction == pytest.approx(0.01 / 10.01, abs=1e-7)


def test_priorities_concede_only_to_ends_that_were_given():
    aimed = ft.solve(trade_off(goals={"a": ft.Goal(16, 20, "hyperbolic")}), "preemptive")
    assert (totals(aimed).tolist(), aimed.certified) == ([16, 24], True)
    shaped = ft.solve(trade_off(goals={"b": ft.Goal(shape="exponential")}), slack=0.5)
    assert (totals(shaped).tolist(), shaped.certified) == ([15, 25], True)
    assert shaped.memberships["b"] == pytest.approx(1 - math.expm1(-0.75) / math.expm1(-1))
