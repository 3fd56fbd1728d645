"""Fuzzy objectives and constraints, against published values and programs written with SciPy."""

from functools import partial

import cvxpy as cp
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import linprog

import fuzzynum as fn
from fuzzytp.errors import InputError
from fuzzytp.model import Model
from tests.fuzzytp.model.cases import HOURS, LIMITS, PROFIT, workshop

A = fn.Triangular(1, 2, 4)


@pytest.mark.parametrize(
    ("aim", "reading", "method", "expected"),
    [
        ({}, {}, Model.solve, 315.324761),
        ({"necessity": 0.8}, {"necessity": 0.8}, Model.solve, 140.705882),
        ({"ranking": "yager"}, {"jimenez": 0.7}, Model.solve, 268.565599),
        ({"split": "lai-hwang"}, {"ranking": "magnitude"}, Model.solve, 0.710206),
        *(
            (
                {"split": "lai-hwang"},
                {},
                partial(Model.solve_weighted, weights=w, gamma=0.4),
                0.73831,
            )
            for w in ([0.5, 0.3, 0.2], {"profit": (5, 3, 2)})
        ),
    ],
)
def test_the_workshop(aim, reading, method, expected):
    model, x = workshop(aim, reading)
    result = method(model)
    assert (result.status, result.value) == ("optimal", pytest.approx(expected, abs=1e-6))
    assert result.fuzzy_objectives["profit"].corners == pytest.approx((PROFIT @ x.value).corners)


def stand_ins(corners, how, level):
    """The figure for what should be small, and for what should be large."""
    a, b, c, d = np.moveaxis(corners, -1, 0)
    level = np.reshape(level, np.shape(level) + (1,) * (a.ndim - np.ndim(level)))
    if how == "ranking":
        return [(a + 2 * b + 2 * c + d) / 6] * 2
    if how == "jimenez":
        low, high = (a + b) / 2, (c + d) / 2
        return (1 - level) * low + level * high, level * low + (1 - level) * high
    path = {"possibility": level, "necessity": 1 + level, "credibility": 2 * level}[how]
    hopeful = a + path * (b - a), d - path * (d - c)
    return np.where(path <= 1, hopeful, (c + (path - 1) * (d - c), b - (path - 1) * (b - a)))


MEASURES = ["ranking", "possibility", "necessity", "credibility"]


@pytest.mark.parametrize("how", [*MEASURES, "jimenez"])
@settings(max_examples=8, deadline=None, derandomize=True)
@given(st.integers(0, 9999), st.sampled_from(MEASURES), st.sampled_from([1e-6, 1, 1e9]))
def test_random_models_against_scipy(how, seed, aim, unit):
    random = np.random.default_rng(seed)
    gain, cost, use, give = (
        np.sort(random.uniform(1, 5, (*shape, 4))) for shape in ([4], [4], [3, 4], [3, 4])
    )
    stock, need = unit * np.sort(random.uniform([[[60]], [[1]]], [[[90]], [[5]]], (2, 3, 4)))
    levels, level = random.uniform(0.05, 1, 3), random.uniform(0.05, 1)
    x, model, F = cp.Variable(4, nonneg=True), Model(), fn.FuzzyArray
    reading = {how: "graded-mean" if how == "ranking" else levels}
    model.maximize(
        F(gain) @ x - F(cost / 4) @ x, **{aim: "graded-mean" if aim == "ranking" else level}
    )
    model.fuzzy(F(use) @ x <= F(stock), name="stock", **reading)
    model.fuzzy(F(need) <= F(give) @ x, **reading)
    result = model.solve()

    small, large = (lambda data, side=side: stand_ins(data, how, levels)[side] for side in (0, 1))
    net = stand_ins(gain, aim, level)[1] - stand_ins(cost / 4, aim, level)[0]
    rows, ends = np.vstack([small(use), -large(give)]), np.append(large(stock), -small(need))
    assert result.value / unit == pytest.approx(-linprog(-net, rows, ends / unit).fun, rel=1e-7)

    excess = F(use) @ x.value - F(stock)
    if how == "jimenez":
        low, high = fn.expected_interval(excess)
        expected = np.clip(-low / (high - low), 0, 1)
    else:
        measure = getattr(fn, "credibility" if how == "ranking" else how)
        expected = [measure(each, "<=", 0) for each in excess]
    assert result.degrees["stock"] == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize("ranking", ["adamo", partial(fn.liou_wang, optimism=0.8), fn.yager])
def test_an_objective_is_the_rank_of_its_fuzzy_value(ranking):
    x = cp.Variable(3, bounds=[1, 2])
    model = Model()
    model.maximize(cp.sum(x) + PROFIT @ x - (HOURS @ x).sum(), name="net", ranking=ranking)
    result = model.solve()
    assert result.value == pytest.approx(fn.rank(result.fuzzy_objectives["net"], ranking))


@pytest.mark.parametrize(
    ("reading", "ends", "degree"),
    [
        ({"ranking": "mode"}, (5, 5), 1),
        ({"possibility": 0.5}, (9 / 3, 12 / 1.5), 0.5),
        ({"jimenez": 0.5}, (9.75 / 2.625, 11.25 / 1.875), 0.5),
    ],
)
def test_equalities(reading, ends, degree):
    x, b = cp.Variable(nonneg=True), fn.Triangular(8, 10, 14)
    for optimize, end in zip((Model.minimize, Model.maximize), ends, strict=True):
        optimize(model := Model(), x)
        model.fuzzy(A * x == b, name="balance", **reading)
        result = model.solve()
        assert (result.value, result.degrees["balance"]) == pytest.approx((end, degree))


@pytest.mark.parametrize(
    ("add", "at_zero", "at_one"),
    [
        (lambda m, x, t: m.fuzzy(A * x <= 9, ranking="yager", tolerance=t), 14 / 2.25, 4),
        (lambda m, x, t: m.soft(A * x <= 9, t, necessity=0.5), 12 / 3, 3),
        (lambda m, x, t: m.soft(A * x == 9, t, possibility=0.5), 16 / 1.5, 6),
        (lambda m, x, t: m.soft(x <= 9, t, ranking="mode"), 13, 9),
    ],
)
def test_a_fuzzy_tolerance_is_read_as_the_limit_is(add, at_zero, at_one):
    x, model = cp.Variable(nonneg=True), Model()
    model.maximize(x)
    add(model, x, fn.Triangular(2, 4, 10))
    assert [model.solve_at(level).value for level in (0, 1)] == pytest.approx([at_zero, at_one])
    assert model.solve().satisfaction == pytest.approx(0.5)


def test_facility_location_against_each_choice_of_sites():
    capacity = fn.FuzzyArray([[30, 40, 45], [15, 25, 30], [35, 50, 55]])
    demand, fixed = fn.FuzzyArray([[10, 15, 25], [20, 22, 30]]), np.array([50, 20, 90])
    unit = fn.FuzzyArray(np.array([[2, 4], [3, 1], [1, 2]])[..., None] * [0.5, 1, 1.5])
    is_open, ship = cp.Variable(3, boolean=True), cp.Variable((3, 2), nonneg=True)
    model = Model()
    model.minimize(fixed @ is_open + cp.sum(unit * ship))
    model.fuzzy(ship.sum(axis=1) <= capacity * is_open, necessity=0.5, name="capacity")
    model.fuzzy(demand <= ship.sum(axis=0), necessity=0.5)
    result = model.solve()

    rows = np.vstack([np.kron(np.eye(3), [1, 1]), -np.tile(np.eye(2), 3)])
    plans = {
        sites: linprog([2, 4, 3, 1, 1, 2], rows, [*np.multiply([35, 20, 42.5], sites), -20, -26])
        for sites in np.ndindex(2, 2, 2)
    }
    best = min(plan.fun + fixed @ sites for sites, plan in plans.items() if plan.success)
    assert result.value == pytest.approx(best)
    assert result.degrees["capacity"] == pytest.approx([1, 0.5, 1])


def test_a_list_of_constraints_is_one_vector():
    x, model = cp.Variable(20, nonneg=True), Model()
    model.maximize(cp.sum(x))
    rows = [A * x[:2] <= 6, *(A * each <= 12 for each in x[2:])]
    model.fuzzy(rows, necessity=[0.5] * 19 + [1], name="rows")
    assert model.solve().degrees["rows"] == pytest.approx([0.5] * 19 + [1])
    assert x.value == pytest.approx([2, 2, *[4] * 17, 3])


def test_the_verdicts_on_a_large_dense_model():
    corners = np.sort(np.random.default_rng(0).uniform(1, 9, (200, 300, 3)))
    x, model = cp.Variable(300, nonneg=True), Model()
    model.maximize(cp.sum(x))
    model.fuzzy(fn.FuzzyArray(corners) @ x >= 1, necessity=1)
    with pytest.raises(InputError, match="unbounded"):
        model.solve()
    model.fuzzy(fn.FuzzyArray(corners) @ x <= 100, necessity=1)
    expected = -linprog(-np.ones(300), corners[..., 2], np.full(200, 100)).fun
    result = model.solve()
    assert (result.status, result.value) == ("optimal", pytest.approx(expected))
    model.add(cp.sum(x) >= 1.01 * expected)
    assert model.solve().status == "infeasible"


def test_a_crisp_row_on_its_limit_holds_fully():
    x, model = cp.Variable(2, nonneg=True), Model()
    model.maximize(cp.sum(cp.sqrt(x)))
    rows = fn.FuzzyArray.from_numbers([[0.1, 0.7], [A, 0]])
    model.fuzzy(rows @ x - [0.3, 100] <= 0, necessity=0.9, name="rows")
    assert model.solve().degrees["rows"] == pytest.approx([1, 1])


def test_curved_data():
    bell, x = fn.LR(5, 1, "gaussian", "gaussian"), cp.Variable(nonneg=True)
    model = Model()
    model.maximize(A * A * x, name="gain", necessity=0.5)
    model.fuzzy(bell * x <= 10, necessity=1 - np.exp(-2), name="row")
    result = model.solve()
    assert (x.value, result.degrees["row"]) == pytest.approx((10 / 7, 1 - np.exp(-2)))
    assert result.fuzzy_objectives["gain"].cut(0.5) == pytest.approx((result.value, 90 / 7))
    with pytest.raises(InputError, match="bounded support"):
        model.fuzzy(bell * x <= 10, necessity=1)


@pytest.mark.parametrize(
    "number", [fn.Generalized(A, 0.4), fn.Intuitionistic(A, fn.Triangular(0, 2, 7))]
)
def test_other_kinds_of_number_are_ranked_or_refused(number):
    x, model = cp.Variable(2, nonneg=True), Model()
    model.maximize(fn.FuzzyArray.from_numbers([number, 1]) @ x, name="gain", ranking="yager")
    model.fuzzy(2 * number * cp.sum(x) <= 18, ranking="yager", name="row")
    result = model.solve()
    assert result.value == pytest.approx(9)
    assert result.fuzzy_objectives["gain"] == number * x.value[0]
    assert result.degrees == {}
    assert "yager" in str(result)
    for refused in (
        lambda: model.fuzzy(number * x <= 9, possibility=0.3),
        lambda: model.fuzzy(number * x <= 9, jimenez=0.3),
        lambda: model.maximize(number * x[0], split="lai-hwang"),
        lambda: model.belong(x, number),
        model.fuzzy_optimum,
    ):
        with pytest.raises(InputError, match="ordinary fuzzy number"):
            refused()


def test_a_ranked_row_keeps_its_ranks_for_either_sign():
    x, model = cp.Variable(), Model()
    model.maximize(x)
    model.fuzzy(A, x, "<=", -6, ranking="adamo")
    assert model.solve().value == pytest.approx(-2)


def test_an_infeasible_reading_is_named():
    model, x = workshop({}, {"necessity": 0.9})
    model.add(x >= 15)
    assert model.solve().reason.endswith("with 'hours' by necessity 0.9")


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda m, x: m.add(HOURS @ x <= LIMITS), "pass it to fuzzy"),
        (lambda m, x: m.add(x <= PROFIT * x), "pass it to fuzzy"),
        (lambda m, x: m.belong(PROFIT @ x, A), "must be crisp"),
        (lambda m, x: m.fuzzy(PROFIT @ x), "comparison"),
        (lambda m, x: m.fuzzy(A * x <= 1, name="hours"), "already"),
        (lambda m, x: m.fuzzy([A * x == 1, A * x <= 1]), "not both"),
        (lambda m, x: m.fuzzy(A * x == 1, necessity=0.5), "equality"),
        (lambda m, x: m.fuzzy(A * x <= 1, necessity=0.5, ranking="mode"), "exactly one"),
        (lambda m, x: m.fuzzy(A * x <= 1, necessity=[0.5, 0.6]), "does not fit"),
        (lambda m, x: m.fuzzy(A * x <= 1, jimenez=1.5), "from 0 to 1"),
        (lambda m, x: m.fuzzy(A * x <= 1, possibility=0), "asks nothing"),
        (lambda m, x: m.fuzzy(A * x <= 1, ranking="yagr"), "mean 'yager'"),
        (lambda m, x: m.fuzzy(A * (x - 1) <= 1, possibility=0.5), "nonneg=True"),
        (lambda m, x: m.soft(A * x <= 1, -A), "negative"),
        (lambda m, x: m.minimize(PROFIT * x), "scalar"),
        (lambda m, x: m.minimize(PROFIT @ x, ranking="centroid"), "additive"),
        (lambda m, x: m.minimize(PROFIT @ x, split="lai"), "lai-hwang"),
        (lambda m, x: m.minimize(PROFIT @ x, split="lai-hwang", necessity=1), "exactly one"),
        (lambda m, x: m.minimize(PROFIT @ x, split="lai-hwang", goal=(1, 2)), "three goals"),
        (lambda m, x: m.minimize(cp.norm(x), worst="feasible"), "linear"),
        (lambda m, x: m.solve_weighted(gamma=2), "gamma"),
        (lambda m, x: m.solve_weighted({"profit": 0}, gamma=0.5), "above 0"),
        (lambda m, x: m.solve_weighted([1, 2]), "the names are 'profit'"),
    ],
)
def test_mistakes_are_named(mistake, message):
    with pytest.raises(InputError, match=message):
        mistake(*workshop({}, {}))
