"""Curved goals, worst values over all feasible points, and compensation."""

import cvxpy as cp
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import brentq, linprog

import fuzzynum as fn
from fuzzytp import Goal
from fuzzytp.errors import InputError
from fuzzytp.model import Model
from tests.fuzzytp.model.cases import PROFIT, TWO_OBJECTIVES, transport

SHAPES = {
    Goal(): lambda t: 1 - t,
    Goal(shape="exponential", s=4): lambda t: (np.exp(-4 * t) - np.exp(-4)) / (1 - np.exp(-4)),
    Goal(shape="exponential", s=-2): lambda t: (np.exp(2 * t) - np.exp(2)) / (1 - np.exp(2)),
    Goal(shape="hyperbolic"): lambda t: 0.5 + np.tanh(3 - 6 * t) / 2,
    Goal(shape=fn.Side.power(3)): lambda t: 1 - t**3,
    Goal(shape=fn.Side.from_function(lambda t: 1 - np.sqrt(t))): lambda t: 1 - np.sqrt(t),
}


@pytest.mark.parametrize(
    ("shapes", "expected"),
    [
        (("linear", "linear"), 0.725244),
        (("exponential", "exponential"), 0.619942),
        (("hyperbolic", "hyperbolic"), 0.937199),
        (("exponential", "hyperbolic"), 0.742813),
    ],
)
def test_two_objectives(shapes, expected):
    goals = dict(
        zip(TWO_OBJECTIVES["objectives"], (Goal(shape=each) for each in shapes), strict=True)
    )
    result = transport(TWO_OBJECTIVES | {"goals": goals})[0].solve()
    assert (result.status, result.satisfaction) == ("optimal", pytest.approx(expected, abs=1e-6))
    assert np.ravel(list(result.goals.values())) == pytest.approx([143, 208, 167, 265])


@settings(max_examples=12, deadline=None, derandomize=True)
@given(*[st.sampled_from(list(SHAPES))] * 2, st.sampled_from([1e-6, 1, 1e10]), st.booleans())
def test_curves_cross_where_their_formulas_do(first, second, unit, integer):
    x = cp.Variable(integer=integer, bounds=[0, 50] if integer else None)
    amount, model = x * (unit if integer else 1), Model()
    model.minimize(amount, goal=first.between(0, 40 * unit))
    model.maximize(amount, goal=second.between(50 * unit, 10 * unit))

    def both(at):
        return SHAPES[first](at / 40), SHAPES[second]((50 - at) / 40)

    points = range(11, 40) if integer else [brentq(lambda at: np.subtract(*both(at)), 10, 40)]
    result = model.solve()
    assert result.status == "optimal"
    assert result.satisfaction == pytest.approx(max(min(both(at)) for at in points), abs=1e-8)


@pytest.mark.parametrize("unit", [1e-7, 1, 1e9])
def test_a_bell_in_any_unit(unit):
    x, model = cp.Variable(nonneg=True), Model()
    model.belong(x, fn.LR(9 * unit, 4 * unit, "gaussian", "gaussian"))
    model.maximize(x, goal=(20 * unit, 10 * unit))
    result = model.solve()
    assert (result.status, result.satisfaction) == ("optimal", pytest.approx(0.423995, abs=1e-6))


@pytest.mark.parametrize(
    ("floor", "expected"), [(0, 1), (9.99, 0.5 + np.tanh(-2.994) / 2), (10, 0)]
)
def test_the_jumps_of_a_hyperbolic_goal(floor, expected):
    x = cp.Variable()
    model = Model([x >= floor])
    model.minimize(x, goal=Goal(0, 10, shape="hyperbolic"))
    assert model.solve().satisfaction == pytest.approx(expected)
    with pytest.raises(InputError, match="linear goals"):
        model.solve_weighted()


@pytest.mark.parametrize(("seed", "gamma"), list(enumerate([0, 0.2, 0.5, 0.9, 1])))
def test_compensation_between_worst_feasible_values_against_scipy(seed, gamma):
    random = np.random.default_rng(seed)
    costs, rows, weights = (
        random.normal(size=(3, 5)),
        random.uniform(1, 3, (2, 5)),
        random.random(3),
    )
    x = cp.Variable(5, nonneg=True)
    model = Model([rows @ x <= 10])
    for cost in costs:
        model.minimize(cost @ x, worst="feasible")
    result = model.solve_weighted(weights, gamma=gamma)

    best, worst = ([s * linprog(s * c, rows, [10, 10]).fun for c in costs] for s in (1, -1))
    span = np.subtract(worst, best)
    slopes, tops, shares = costs / span[:, None], worst / span, (1 - gamma) * weights / sum(weights)
    matrix = np.block([[rows, np.zeros((2, 1))], [slopes, np.ones((3, 1))]])
    expected = shares @ tops - linprog([*shares @ slopes, -gamma], matrix, [10, 10, *tops]).fun
    assert np.transpose(list(result.goals.values())) == pytest.approx(np.array([best, worst]))
    assert result.value == pytest.approx(expected)


def test_worst_feasible_values_are_found_or_said_to_be_missing():
    x = cp.Variable(3, nonneg=True)
    model = Model([cp.sum(x) >= 1])
    model.minimize(cp.sum(x), name="amount", worst="feasible")
    model.minimize(x[0])
    with pytest.raises(InputError, match="'amount' has no worst value"):
        model.solve()
    model = Model([cp.sum(x) == 1])
    model.minimize(PROFIT @ x, name="cost", split="lai-hwang")
    assert model.solve().goals == {
        "cost: likely": (4, 6),
        "cost: spread below": (2, 1),
        "cost: spread above": (0.5, 2),
    }
    assert model.solve_preemptive(["cost"]).value == 4
