import json
import math
import pickle

import pytest
from hypothesis import given
from hypothesis import strategies as st

import fuzzynum as fn
import fuzzytp as ft
from fuzzytp.core.goal_forms import goal_of_shape, goal_to_json, shape_text
from fuzzytp.core.goals import as_goal, as_goals, goal_membership, with_ends


def exponential(s):
    return lambda t: (math.exp(-s * t) - math.exp(-s)) / (1 - math.exp(-s))


CURVES = {
    "linear": lambda t: 1 - t,
    "exponential": exponential(1),
    "exponential:s=-3": exponential(-3),
    "exponential:40": exponential(40),
    "hyperbolic": lambda t: 0.5 + 0.5 * math.tanh(3 - 6 * t),
    "power:3": lambda t: 1 - t**3,
    "cauchy": lambda t: 2 / (1 + t * t) - 1,
}


@pytest.mark.parametrize("shape", CURVES)
@given(share=st.floats(0.01, 0.99), unit=st.sampled_from([1e-9, 1, 1e12]))
def test_a_goal_follows_its_formula_and_inverts_it(shape, share, unit):
    goal, expected = goal_of_shape(shape), CURVES[shape](share)
    falling, rising = goal.between(unit, 3 * unit), goal.between(3 * unit, unit)
    assert goal_membership((1 + 2 * share) * unit, falling, False) == pytest.approx(expected)
    assert goal_membership((3 - 2 * share) * unit, rising, True) == pytest.approx(expected)
    assert goal.share(expected) == pytest.approx(share)


@pytest.mark.parametrize("shape", CURVES)
def test_every_shape_is_1_up_to_the_best_and_0_from_the_worst(shape):
    goal = goal_of_shape(shape)
    assert [goal.grade(share) for share in (-1, 0, 1, 2)] == [1, 1, 0, 0]
    assert (goal.share(1), goal.share(0)) == (0, 1)


def test_a_narrow_goal_on_a_large_total_is_still_graded():
    assert goal_membership(1e12 + 25, (1e12, 1e12 + 100), False) == 0.75


@pytest.mark.parametrize("shape", CURVES)
def test_a_goal_survives_json_text_and_pickling(shape):
    goal = as_goal(goal_of_shape(shape).between(1, 2.5), "cost", False)
    assert as_goal(json.loads(json.dumps(goal_to_json(goal, "cost"))), "cost", False) == goal
    assert goal_of_shape(shape_text(goal)).between(*goal) == ft.Goal.of(goal)
    assert pickle.loads(pickle.dumps(goal)) == goal


def test_a_linear_goal_is_a_pair_and_missing_ends_come_from_the_solver():
    curved = ft.Goal(shape="hyperbolic")
    goals = as_goals({"a": ft.Goal(1, 2), "b": ft.Goal(), "c": curved}, "abc")
    assert goals == {"a": (1, 2), "c": curved}
    assert with_ends(goals, {}) == {"a": (1, 2)}
    assert with_ends(goals, {"a": (0, 9), "c": (3, 4)}) == {"a": (1, 2), "c": curved.between(3, 4)}


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: ft.Goal(1), "both best and worst"),
        (lambda: ft.Goal(1, math.nan), "worst"),
        (lambda: ft.Goal(shape="hyperbolc"), "hyperbolic"),
        (lambda: ft.Goal(shape="exponential", s=0), "not 0"),
        (lambda: ft.Goal(s=2), "exponential goal alone"),
        (lambda: goal_of_shape("hyperbolic:2"), "no parameter"),
        (lambda: goal_of_shape("power:s=2"), "its parameter is exponent"),
        (lambda: as_goal({"shap": "linear"}, "cost", False), "goal for 'cost'.*shape"),
        (lambda: as_goal(ft.Goal(2, 1, "hyperbolic"), "cost", False), "comes first"),
        (
            lambda: goal_to_json(ft.Goal(shape=fn.Side.from_function(lambda x: 1 - x)), "cost"),
            "cannot be saved",
        ),
    ],
)
def test_a_bad_goal_names_its_fault(make, cause):
    with pytest.raises(ft.InputError, match=cause):
        make()


@given(share=st.floats(0, 1), s=st.sampled_from([-700, -1e-12, 1e-12, 700]))
def test_an_extreme_bend_keeps_the_membership_within_0_and_1(share, s):
    assert 0 <= ft.Goal(shape="exponential", s=s).grade(share) <= 1
