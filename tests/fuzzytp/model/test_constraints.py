import cvxpy as cp
import numpy as np
import pytest
from scipy.optimize import brentq

import fuzzynum as fn
from fuzzytp.errors import InputError
from fuzzytp.model import Model


def test_soft_matrices_keep_their_shape_in_every_sense():
    point = np.array([[1.0, 2, 3], [4, 5, 6]])
    x = cp.Variable((2, 3))
    model = Model([x == point])
    model.soft(x <= 3, [1, 4, 6], name="under")
    model.soft(x >= 3, 4, name="over")
    model.soft(x == 3, 5, name="near")
    model.soft(cp.square(x[0, 1]) <= x[0, 2], 2, name="convex")
    satisfaction = model.solve().memberships
    expected = {
        "under": [[1, 1, 1], [0, 0.5, 0.5]],
        "over": [[0.5, 0.75, 1], [1, 1, 1]],
        "near": 1 - abs(point - 3) / 5,
        "convex": 0.5,
    }
    for name, degrees in expected.items():
        assert satisfaction[name] == pytest.approx(np.array(degrees), abs=1e-6)


def test_a_tolerance_of_zero_is_hard():
    x, model = cp.Variable(2), Model()
    model.maximize(cp.sum(x), goal=(10, 0))
    model.soft(x <= [1, 2], [0, 7], name="limits")
    result = model.solve()
    assert result.memberships["limits"] == pytest.approx([1, 10 / 17])


@pytest.mark.parametrize("pack", [list, lambda ts: fn.FuzzyArray([t.corners for t in ts])])
def test_belonging_counts_on_both_sides_of_the_peak(pack):
    x = cp.Variable(2)
    model = Model([x[0] == x[1]])
    model.belong(x, pack([fn.Triangular(0, 2, 6), fn.Triangular(3, 7, 8)]))
    assert model.solve().satisfaction == pytest.approx(0.375)
    assert x.value == pytest.approx([4.5, 4.5])


@pytest.mark.parametrize("integer", [False, True])
def test_curved_numbers_against_their_own_membership(integer):
    bell = fn.LR(core=(10, 10), spreads=(3, 3), left="gaussian", right="gaussian")
    x, model = cp.Variable(2, integer=integer), Model()
    model.belong(x, fn.FuzzyArray.from_numbers([bell, bell]) if integer else bell, name="about ten")
    model.maximize(x[0], goal=(20, 10))
    if integer:
        expected = max(min(bell.membership(v), (v - 10) / 10) for v in range(10, 21))
    else:
        expected = (brentq(lambda v: bell.membership(v) - (v - 10) / 10, 10, 20) - 10) / 10
    result = model.solve()
    assert (result.status, result.satisfaction) == ("optimal", pytest.approx(expected, abs=1e-6))
    assert result.memberships["about ten"][1] == pytest.approx(1)
    with pytest.raises(InputError, match="weighted sum needs"):
        model.solve_weighted()


@pytest.mark.parametrize("degree", [0.2, 0.5, 0.9])
@pytest.mark.parametrize("measure", ["possibility", "necessity", "credibility"])
@pytest.mark.parametrize(("sense", "sign"), [("<=", 1), (">=", -1)])
def test_a_binding_row_has_just_the_measure_asked(sense, sign, measure, degree):
    row, limit = [fn.Triangular(1, 2, 4), fn.Trapezoidal(2, 3, 4, 5), 2], fn.Triangular(20, 25, 27)
    x = cp.Variable(3, nonneg=True)
    model = Model([x[1:] == 1])
    model.maximize(sign * x[0])
    model.fuzzy(row, x, sense, limit, **{measure: degree})
    assert model.solve().status == "optimal"

    excess = sign * (sum(a * v for a, v in zip(row, x.value, strict=True)) - limit)
    grid = np.append(np.linspace(*excess.support, 100_001), 0)
    heights = excess.membership(grid)
    possible, necessary = heights[grid <= 0].max(), 1 - heights[grid >= 0].max()
    found = {"possibility": possible, "necessity": necessary}
    assert found.get(measure, (possible + necessary) / 2) == pytest.approx(degree, abs=1e-3)


def test_necessity_allows_either_sign_and_possibility_asks_for_one():
    x, model = cp.Variable(), Model()
    model.maximize(x)
    model.fuzzy(fn.Triangular(1, 2, 4), x, "<=", -6, necessity=0.5)
    assert model.solve().value == pytest.approx(-4)
    with pytest.raises(InputError, match="nonneg=True"):
        model.fuzzy(fn.Triangular(1, 2, 4), x, "<=", -6, possibility=0.5)


def test_hard_constraints_come_singly_or_in_lists():
    x = cp.Variable(4)
    model = Model(x[0] <= 1)
    model.add(x[1] <= 2, [x[2] <= 3, x[3] <= 4])
    model.maximize(cp.sum(x))
    assert model.solve().value == pytest.approx(10)


def test_a_ranked_matrix():
    rows = fn.FuzzyArray([[[1, 2, 7], [0, 0, 0]], [[0, 0, 0], [1, 4, 7]]])
    x, model = cp.Variable(2), Model()
    model.maximize(cp.sum(x))
    model.fuzzy(rows, x, "<=", [fn.Triangular(3, 6, 21), 2], ranking="yager")
    model.solve()
    assert x.value == pytest.approx([3, 0.5])


def test_names_are_printed_as_text():
    x, model = cp.Variable(), Model()
    model.soft(x == 1, 1, name="\x1b[31mred")
    assert "\\x1b[31mred" in str(model.solve())


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda m, x: m.add(True), "must be a cvxpy one"),
        (lambda m, x: m.minimize(x), "must be a scalar"),
        (lambda m, x: m.maximize(cp.norm(x)), "concave"),
        (lambda m, x: m.maximize(x[0], goal=(1, 5)), "higher value first"),
        (lambda m, x: m.minimize(x[0], name="cost"), "already"),
        (lambda m, x: m.soft(x <= 1, -1), "negative"),
        (lambda m, x: m.soft(x <= 1, [1, 2, 3]), "does not fit"),
        (lambda m, x: m.belong(x, "ten"), "fuzzy numbers"),
        (lambda m, x: m.fuzzy([1, 2], x, "<=", 1), "exactly one"),
        (lambda m, x: m.fuzzy([1, 2], x, "<", 1, necessity=1), "sense"),
        (lambda m, x: m.fuzzy((1, 2, 4), x[0], "<=", 9, necessity=1), r"Triangular\(1, 2, 4\)"),
        (lambda m, x: m.fuzzy(1, x, "<=", [2, (1, 2, 4, 5)], necessity=1), "Trapezoidal"),
        (lambda m, x: m.belong(x[0], (1, 2, 4)), "one fuzzy number or several crisp ones"),
        (lambda m, x: m.chance(x, "<=", 5), "Random"),
        (lambda m, x: m.solve_at(2), "from 0 to 1"),
        (lambda m, x: m.solve_preemptive(["cots"]), "mean 'cost'"),
        (lambda m, x: m.solve_preemptive(["cost", "cost"]), "twice"),
        (lambda m, x: m.solve_weighted({"cost": -1}), "negative"),
        (lambda m, x: Model([x >= 0]).solve(), "no objective"),
    ],
)
def test_mistakes_are_named(mistake, message):
    x, model = cp.Variable(2, nonneg=True), Model()
    model.minimize(cp.sum(x), name="cost")
    with pytest.raises(InputError, match=message):
        mistake(model, x)
