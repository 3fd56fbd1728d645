import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fuzzytp as ft
from tests.plugins.multiobjective.reference import random_case, totals
from tests.plugins.multiobjective.test_lambda_max import trade_off


def test_priorities_make_auto_choose_it():
    solution = ft.solve(ft.example("surabaya"), priorities=["cost"])
    assert (solution.method, solution.status, solution.bound_on) == (
        "preemptive",
        "optimal",
        "cost",
    )
    assert totals(solution) == pytest.approx([28_572.556, 3_455_836.988], abs=1e-3)
    assert solution.memberships == {"time": 0, "cost": 1}
    assert list(solution.payoff) == ["time", "cost"]


@settings(max_examples=12)
@given(
    seed=st.integers(0, 10**6),
    order=st.permutations(range(3)),
    shape=st.sampled_from([(4, 5), (2, 3, 2)]),
    integer=st.booleans(),
    slack=st.sampled_from([0, 0.1]),
    spare=st.sampled_from([0.7, 1, 1.3]),
)
def test_agrees_with_scipy(seed, order, shape, integer, slack, spare):
    case = random_case(seed, shape, 3, integer=integer, top=3, spare=spare)
    priorities = [case.names[at] for at in order]
    solution = ft.solve(case.problem(), priorities=priorities, slack=slack)
    found, optima = totals(solution), case.in_order(order, slack)
    assert solution.status == "optimal"
    assert found[order[-1]] == pytest.approx(optima[order[-1]], abs=1e-5)
    assert (found <= optima * (1 + slack) + 1e-5).all()
    assert ft.dominating(solution) is None


def test_slack_by_name_and_on_a_maximised_objective():
    assert totals(ft.solve(trade_off(), slack={"a": 0.5})) == pytest.approx([15, 25])
    assert totals(ft.solve(trade_off(), "preemptive", slack={"b": 0.5})) == pytest.approx([10, 30])
    both = ft.solve(trade_off(maximize=["a", "b"]), slack=0.1)
    assert totals(both) == pytest.approx([27, 13])


def test_a_goal_claims_no_more_than_full_satisfaction():
    solution = ft.solve(trade_off(goals={"a": (16, 20)}), "preemptive")
    assert solution.status == "optimal"
    assert totals(solution) == pytest.approx([16, 24])


@pytest.mark.parametrize(("first", "reached"), [((10, 30), 10), ((12, 30), 12), ((2, 5), 10)])
def test_a_later_goal_takes_nothing_from_an_earlier_priority(first, reached):
    solution = ft.solve(trade_off(goals={"a": first, "b": (10, 15)}), "preemptive")
    assert (solution.status, solution.satisfaction) == ("optimal", 0)
    assert solution.objectives["a"] == pytest.approx(reached)
    assert "The goal for b is missed" in solution.warnings[-1]


@pytest.mark.parametrize(
    ("slack", "message"), [(-0.1, "slack must be a fraction"), ({"c": 1}, "in slack: 'c'")]
)
def test_bad_slack(slack, message):
    with pytest.raises(ft.InputError, match=message):
        ft.solve(trade_off(), "preemptive", slack=slack)
