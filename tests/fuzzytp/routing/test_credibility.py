import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fuzzynum as fn
import fuzzytp as ft
from tests.fuzzytp.routing.samples import small

PLAN = {"van": ["A", "B"]}
CURVED = fn.LR(core=(7, 7), spreads=(1, 2), left="linear", right="gaussian")

trapezoids = st.lists(st.integers(0, 20), min_size=4, max_size=4).map(
    lambda corners: fn.Trapezoidal(*sorted(corners))
)


def one_leg(time, **changes):
    return small(customers={"A": {}}, travel_time=[[0, time], [0, 0]], **changes)


@given(
    st.lists(trapezoids, min_size=5, max_size=5),
    st.integers(0, 25),
    st.integers(0, 50),
    st.integers(25, 70),
    st.sampled_from([0.1, 0.3, 0.5, 0.6, 0.85, 1]),
)
def test_a_window_holds_exactly_when_fuzzy_arithmetic_finds_it_credible(
    times, first_opens, second_opens, closes, credibility
):
    out, stay, across, home, demand = times
    customers = {
        "A": {"window": [first_opens, None], "service_time": stay, "demand": demand},
        "B": {"window": [min(second_opens, closes), closes], "demand": [1, 2, 3]},
    }
    table = [[0, out, 0], [0, 0, across], [home, 0, 0]]
    problem = ft.RoutingProblem(customers, {"van": {}}, table, credibility=credibility)
    start = fn.maximum(fn.maximum(out, first_opens) + stay + across, min(second_opens, closes))
    if fn.credibility(start, "<=", closes) < credibility - 1e-9:
        with pytest.raises(ft.PlanError, match=r"at a credibility of .*reaches B"):
            ft.evaluate(problem, PLAN)
        return
    solution = ft.evaluate(problem, PLAN)
    (route,), (fuzzy,) = solution.routes, solution.fuzzy_routes
    levels = np.linspace(0, 1, 11)
    for crisp, ours, expected in [
        (route.stops[1].start, fuzzy.starts[1], start),
        (route.load, fuzzy.load, demand + fn.Triangular(1, 2, 3)),
        (solution.objectives["makespan"], solution.fuzzy_objectives["makespan"], start + home),
    ]:
        assert np.allclose(ours.cut(levels), expected.cut(levels))
        assert fn.credibility(expected, "<=", crisp + 1e-6) >= credibility - 1e-9
        assert fn.credibility(expected, "<=", crisp - 1e-6) < credibility


def test_waiting_absorbs_an_uncertain_arrival():
    problem = small(travel_time=[[0, [8, 10, 14], 20], [12, 0, 7], [9, 8, 0]])
    solution = ft.evaluate(problem, PLAN)
    assert solution.credibility == 1
    assert solution.fuzzy_objectives["makespan"] == 36
    assert solution.fuzzy_objectives["cost"] == fn.Triangular(148, 152, 160)
    assert solution.objectives["cost"] == pytest.approx(fn.magnitude(fn.Triangular(148, 152, 160)))


def test_the_fuzzy_makespan_spans_the_scenarios_of_all_routes():
    table = [[0, [8, 10, 20], [12, 18, 19]], [[1, 2, 4], 0, 7], [3, 8, 0]]
    problem = small(customers={"A": {}, "B": {}}, vehicles=[{}, {}], travel_time=table)
    makespan = ft.evaluate(problem, {"V1": ["A"], "V2": ["B"]}).fuzzy_objectives["makespan"]
    for level in (0.0, 0.1, 0.5, 1.0):
        cuts = [fn.Triangular(*leg).cut(level) for leg in (table[0][1], table[1][0], table[0][2])]
        ends = [max(out + home, other + 3) for out, home, other in itertools.product(*cuts)]
        assert makespan.cut(level) == pytest.approx((min(ends), max(ends)))


def test_confidence_overrides_the_problems_credibility():
    problem = small(customers={"A": {"demand": [4, 8, 12]}, "B": {}}, credibility=0.75)
    assert ft.evaluate(problem, PLAN).routes[0].load == 10
    with pytest.raises(ft.PlanError, match=r"credibility of 0\.8, van carries 10\.4"):
        ft.evaluate(problem, PLAN, confidence=0.8)
    assert "optimistic" in ft.evaluate(problem, PLAN, confidence=0.2).warnings[0]


@pytest.mark.parametrize("credibility", [0.25, 0.5, 0.7, 0.9, 0.95])
@pytest.mark.parametrize(
    "time", [CURVED, fn.PiecewiseLinear([0, 0.2, 0.2, 1], [1, 2, 3, 4], [12, 10, 6, 5])]
)
def test_curves_and_shelves_give_the_least_credible_limit(time, credibility):
    limit = ft.evaluate(one_leg(time), {"van": ["A"]}, confidence=credibility).routes[0].return_time
    assert fn.credibility(time, "<=", limit + 1e-6) >= credibility - 1e-9
    assert fn.credibility(time, "<=", limit - 1e-6) < credibility


def test_an_unbounded_time_cannot_be_held_for_certain():
    with pytest.raises(ft.InputError, match="from 'Hub' to 'A' has no largest value"):
        ft.evaluate(one_leg(CURVED), {"van": ["A"]})
