import itertools
import pickle

import cvxpy as cp
import numpy as np
import pytest
from scipy.optimize import linprog

import fuzzynum as fn
from fuzzytp.errors import InputError, SolverError
from fuzzytp.model import Model
from tests.fuzzytp.model.cases import HOURS, LIMITS, PROFIT, workshop


def test_the_workshop():
    model, x = workshop({}, {"necessity": 0.8})
    model.solve()
    point = x.value
    optimum = pickle.loads(pickle.dumps(model.fuzzy_optimum(levels=[0, 0.5, 1])))
    expected = [[128.571429, 188.666667, 325], [660, 454.711538, 325]]
    np.testing.assert_allclose(optimum.cut([0, 0.5, 1]), expected, atol=1e-6)
    assert "exact at levels 0, 0.5 and 1, and interpolated" in str(optimum)
    assert fn.distance(fn.from_json(fn.to_json(optimum)), optimum + 0) == 0
    assert x.value is point
    with pytest.raises(SolverError, match="unproved"):
        model.fuzzy_optimum(time_limit=0)


@pytest.mark.parametrize(("seed", "unit"), [(0, 1), (1, 1e-6), (2, 1e9)])
def test_against_every_corner_of_the_data(seed, unit):
    random = np.random.default_rng(seed)
    cost, row, need = (fn.FuzzyArray(np.sort(random.uniform(1, 5, (n, 4)))) for n in (2, 2, 1))
    x, y = cp.Variable(nonneg=True), cp.Variable(nonpos=True)
    model = Model([x <= unit])
    model.minimize(cost[0] * x - cost[1] * y)
    model.fuzzy(row @ cp.hstack([x, -y]) >= need * unit)
    ends = np.hstack([data.cut(0.4) for data in (cost, row, need)]).T
    optima = [
        linprog(data[:2], [np.negative(data[2:4])], [-data[4]], bounds=[(0, 1), (0, None)]).fun
        for data in itertools.product(*ends)
    ]
    cut = np.divide(model.fuzzy_optimum([0.4]).cut(0.4), unit)
    assert cut == pytest.approx([min(optima), max(optima)])


@pytest.mark.parametrize(
    ("floor", "fault"),
    [(0, "unbounded for the most favourable"), (3, "infeasible for the least favourable")],
)
def test_a_level_without_an_optimum_is_named(floor, fault):
    x = cp.Variable(nonneg=True)
    model = Model([x >= floor])
    model.maximize(x)
    model.fuzzy(fn.Triangular(floor / 3, 2, 4) * x <= 10)
    with pytest.raises(InputError, match=f"at level 0 the model is {fault}.* at 0.5"):
        model.fuzzy_optimum([0, 0.5])
    optimum = model.fuzzy_optimum([0.5])
    assert optimum.cut(0.5) == pytest.approx((10 / 3, 10 / (1 + floor / 6)))
    assert "that at 0.5 stands in below" in optimum.note


def both_signs(model, x):
    y = cp.Variable(2)
    model.fuzzy((fn.Triangular(1, 2, 3) * y).sum() <= 4)
    model.add(y[0] >= 0, y[1] <= 0)


@pytest.mark.parametrize(
    ("add", "reason"),
    [
        (lambda m, x: m.fuzzy(fn.Triangular(1, 2, 3) * x[0] == 4), "fuzzy equality"),
        (lambda m, x: m.fuzzy(fn.Triangular(1, 2, 3) * cp.Variable() <= 4), "unknown sign"),
        (lambda m, x: m.fuzzy(PROFIT @ x <= 200), "used twice"),
        (lambda m, x: m.fuzzy(PROFIT[1:], x[1:], "<=", 200, necessity=1), "used twice"),
        (lambda m, x: m.soft(x <= 4, 1), "soft"),
        (both_signs, "used twice"),
        (lambda m, x: m.minimize(x[0]), "objective="),
    ],
)
def test_what_two_programs_cannot_do_is_refused(add, reason):
    model, x = workshop({}, {})
    add(model, x)
    with pytest.raises(InputError, match=reason):
        model.fuzzy_optimum()


@pytest.mark.parametrize(
    "signs",
    [
        lambda x: [x >= 0],
        lambda x: [x[0] >= 0, x[[2, 1]] >= np.zeros(2), x <= np.inf],
    ],
)
def test_a_constraint_may_give_the_sign(signs):
    x = cp.Variable(3)
    late = Model()
    late.maximize(PROFIT @ x)
    late.fuzzy(HOURS[row] @ x <= LIMITS[row] for row in range(2))
    late.add(signs(x))
    assert late.fuzzy_optimum([0.5]).cut(0.5) == pytest.approx((188.666667, 454.711538))
    hopeful = Model(signs(x))
    hopeful.maximize(PROFIT @ x, possibility=0.5)
    hopeful.fuzzy(HOURS @ x <= LIMITS, possibility=0.5)
    assert hopeful.solve().value == pytest.approx(454.711538)
    with pytest.raises(InputError, match="sign"):
        Model([x[1:] >= 0, x >= -1]).maximize(PROFIT @ x, possibility=0.5)
