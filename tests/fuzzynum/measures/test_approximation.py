import math

import numpy as np
import pytest
from hypothesis import given, settings
from scipy.optimize import minimize

import fuzzynum as fn
from tests.fuzzynum.samples import CAUCHY, GAUSSIAN, TUTORIAL, bounded, fine_cuts


def least_distance(number, knots, keep_expected_interval=False):
    """The best fit by a general optimiser, over ends that never fall."""
    levels, weights, lower, upper = fine_cuts(number, 4000)
    hats = np.array([np.interp(levels, knots, hat) for hat in np.eye(len(knots))])

    def gaps(ends):
        return ends[: len(knots)] @ hats - lower, ends[len(knots) :][::-1] @ hats - upper

    constraints = [{"type": "ineq", "fun": np.diff}]
    if keep_expected_interval:
        constraints.append({"type": "eq", "fun": lambda ends: np.array(gaps(ends)) @ weights})
    best = minimize(
        lambda ends: (np.square(gaps(ends)) @ weights).sum(),
        np.zeros(2 * len(knots)),
        constraints=constraints,
        tol=1e-12,
    )
    return math.sqrt(best.fun)


def test_the_example_in_the_tutorial_of_the_r_package():
    nearest = fn.nearest_trapezoid(TUTORIAL)
    assert nearest.corners == pytest.approx((1.37333, 1.37333, 1.37333, 33.2133), abs=5e-5)
    assert fn.distance(TUTORIAL, nearest) == pytest.approx(2.098994, abs=1e-6)


@given(bounded(), bounded())
def test_distance_against_brute_force(x, y):
    (_, weights, *first), (_, _, *second) = fine_cuts(x), fine_cuts(y)
    expected = math.sqrt((np.subtract(first, second) ** 2 @ weights).sum())
    assert fn.distance(x, y) == pytest.approx(expected, abs=1e-6)


def test_distance_with_tails_and_with_rounding():
    assert fn.distance(GAUSSIAN, 0) == pytest.approx(2)
    assert fn.distance(CAUCHY, CAUCHY + 1) == pytest.approx(math.sqrt(2))
    assert fn.distance(TUTORIAL * 0.1 * 10, TUTORIAL) < 1e-13
    with pytest.raises(ValueError, match="diverges"):
        fn.distance(CAUCHY, 5)


@settings(max_examples=25)
@given(bounded(-3, 3), bounded(-3, 3))
def test_nothing_is_nearer(x, y):
    number = x * y
    kept = fn.nearest_trapezoid(number, keep_expected_interval=True)
    assert fn.expected_interval(kept) == pytest.approx(fn.expected_interval(number), abs=1e-9)
    for nearest, least in [
        (fn.nearest_trapezoid(number), least_distance(number, [0, 1])),
        (kept, least_distance(number, [0, 1], keep_expected_interval=True)),
        (fn.nearest_piecewise_linear(number, [0.3]), least_distance(number, [0, 0.3, 1])),
    ]:
        assert fn.distance(number, nearest) == pytest.approx(least, abs=1e-4)


def test_a_number_of_the_wanted_form_is_its_own_nearest():
    steps = fn.PiecewiseLinear([0, 0.5, 1], [0, 3, 4], [9, 6, 5])
    assert fn.distance(fn.nearest_piecewise_linear(steps, 4), steps) < 1e-12
    assert fn.nearest_trapezoid(fn.Triangular(0.1, 0.2, 0.7)).corners == (0.1, 0.2, 0.2, 0.7)


def test_more_pieces_come_closer_to_an_unbounded_number():
    gaps = [fn.distance(GAUSSIAN, fn.nearest_piecewise_linear(GAUSSIAN, n)) for n in (1, 4, 32)]
    assert gaps[0] == pytest.approx(fn.distance(GAUSSIAN, fn.nearest_trapezoid(GAUSSIAN)))
    assert gaps[0] > gaps[1] > gaps[2]


@pytest.mark.parametrize("alphas", [0, [0.5, 2]])
def test_bad_levels(alphas):
    with pytest.raises(ValueError, match="alphas must"):
        fn.nearest_piecewise_linear(TUTORIAL, alphas)


@pytest.mark.parametrize("unit", [1e-200, 1, 1e200])
def test_the_vertex_method(unit):
    ratings = fn.FuzzyArray([[0.5, 0.7, 0.7, 0.9], [0.1, 0.2, 0.4, 0.7]]) * unit
    four = [math.sqrt(0.44 / 4), math.sqrt(1.9 / 4)]
    assert fn.distance(ratings, unit, "vertex-4") / unit == pytest.approx(four)
    assert fn.distance(ratings, unit, "vertex") / unit == pytest.approx(
        [(0.35 / 3) ** 0.5, four[1]]
    )
    with pytest.raises(ValueError, match="needs triangles or trapezoids"):
        fn.distance([GAUSSIAN], 0, "vertex")


def test_distances_of_lists_broadcast():
    numbers = [fn.Triangular(1, 2, 3), GAUSSIAN, 4]
    expected = [[fn.distance(x, y) for y in numbers] for x in (0, 1)]
    assert fn.distance([[0], [1]], numbers).tolist() == expected
