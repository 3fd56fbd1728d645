import copy
import math
import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fuzzynum as fn
from tests.fuzzynum.samples import EVERY_SHAPE, GAUSSIAN, bounded


def test_parameters_are_readable():
    triangle, trapezoid = fn.Triangular(1, 2, 3), fn.Trapezoidal(1, 2, 4, 7)
    assert (triangle.a, triangle.b, triangle.c, triangle.corners) == (1, 2, 3, (1, 2, 2, 3))
    assert (trapezoid.a, trapezoid.b, trapezoid.c, trapezoid.d) == (1, 2, 4, 7)
    assert (fn.Interval(1, 2).lower, fn.Interval(1, 2).upper, fn.Crisp(4).value) == (1, 2, 4)
    lr = fn.LR(core=(1, 2), spreads=(3, 4), left=fn.Side.power(3), right="cauchy")
    assert (lr.core, lr.spreads, lr.left.exponent, lr.right.kind) == ((1, 2), (3, 4), 3, "cauchy")


def test_any_kind_of_real_makes_a_corner():
    assert fn.Trapezoidal(np.int8(1), Fraction(3, 2), Decimal(2), np.float32(3)).corners == (
        1,
        1.5,
        2,
        3,
    )


def test_the_core_is_exactly_what_was_given():
    number = fn.Triangular(0.1642, 1.9264, 15.0108)
    assert number.core == number.cut(1) == (1.9264, 1.9264)
    assert np.array(number.cut([0, 1])).tolist() == [[0.1642, 1.9264], [15.0108, 1.9264]]


@pytest.mark.parametrize(
    "number",
    [
        fn.Triangular(0, 0, 1),
        fn.LR(0, (0, 1), "gaussian"),
        fn.PiecewiseLinear([0, 1], [0, 0], [1, 0]),
        fn.from_cuts(lambda alpha: 0, lambda alpha: 1 - alpha),
    ],
)
def test_a_vertical_side_is_closed(number):
    assert number.membership([-1e-300, 0, 0.25, 1, math.inf]) == pytest.approx(
        [0, 1, 0.75, 0, 0], abs=1e-15
    )


@pytest.mark.parametrize(
    ("side", "formula", "reach"),
    [
        ("linear", lambda x: max(0, 1 - x), 1),
        ("power", lambda x: max(0, 1 - x**2), 1),
        (fn.Side.power(0.5), lambda x: max(0, 1 - x**0.5), 1),
        ("gaussian", lambda x: math.exp(-x * x / 2), math.inf),
        ("cauchy", lambda x: 1 / (1 + x * x), math.inf),
        ("exponential", lambda x: math.exp(-x), math.inf),
    ],
)
def test_named_sides_match_the_same_formula_given_as_a_function(side, formula, reach):
    xs, levels = np.linspace(-9, 19, 57), [1e-9, 0.01, 0.5, 0.99, 1]
    expected = [formula(max((4 - x) / 2, (x - 5) / 3, 0)) for x in xs]
    for shape in (side, formula):
        number = fn.LR((4, 5), (2, 3), shape, shape)
        assert number.support == (4 - 2 * reach, 5 + 3 * reach)
        assert number.core == (4, 5)
        assert number.membership(xs) == pytest.approx(expected)
        assert [formula((end - 5) / 3) for end in number.cut(levels)[1]] == pytest.approx(
            levels, rel=1e-6
        )


def test_a_custom_side_ends_where_it_first_reaches_zero():
    number = fn.LR(0, 1, lambda x: (1 - x) ** 2, lambda x: 1 - x / 4 if x <= 2 else 0)
    assert number.support == (-1, 2)
    assert number.membership([-3, -0.5, 2, 2.001]).tolist() == [0, 0.25, 0.5, 0]


@pytest.mark.parametrize(
    ("side", "reach"),
    [
        (lambda x: math.cos(math.pi * x / 2), 1),
        (lambda x: math.cos(math.pi * x / 2) ** 2, 1),
        (lambda x: (1 + np.cos(np.pi * x)) / 2, 1),
        (lambda x: math.sqrt(1 - x * x), 1),
        (lambda x: (1 - x) ** 40, 1),
        (lambda x: max(0, 1 - x / 3), 3),
        (lambda x: 2 / (1 + math.exp(x)), math.inf),
        (lambda x: math.exp(-1000 * x), math.inf),
    ],
)
def test_rounding_does_not_move_the_end_of_a_custom_side(side, reach):
    assert fn.LR(0, 1, side, side).support == (-reach, reach)


def test_a_custom_side_uses_its_inverse():
    side = fn.Side.from_function(lambda x: np.exp(-(x**2)), lambda alpha: np.sqrt(-np.log(alpha)))
    assert fn.LR(0, 1, side, side).cut(math.exp(-4)) == pytest.approx((-2, 2), abs=1e-15)


def test_steps_and_shelves():
    number = fn.PiecewiseLinear([0, 0.25, 0.5, 0.5, 1], [0, 1, 1, 3, 4], [9, 9, 6, 6, 5])
    assert number.membership([0, 0.5, 1, 2, 3, 4, 9]).tolist() == [0, 0.125, 0.5, 0.5, 0.5, 1, 0.25]
    assert number.cut(0.5) == (1, 6)
    assert number.cut(0.5 + 1e-12) == pytest.approx((3, 6))


def test_a_flat_approach_to_the_end_of_the_support_is_not_a_step():
    number = fn.from_cuts(lambda alpha: 3 * alpha**0.5, lambda alpha: 5 - alpha**3)
    assert number.membership([0, 5]).tolist() == [0, 0]
    assert (fn.Triangular(1, 2, 3) * fn.Triangular(1, 2, 3) - 1).membership(0) == 0
    stepped = fn.from_cuts(lambda alpha: max(alpha, 0.001), lambda alpha: 2)
    assert stepped.membership(0.001) == 0.001


def test_membership_deep_in_a_tail_keeps_its_digits():
    assert np.exp(GAUSSIAN).membership(math.exp(20)) == pytest.approx(
        math.exp(-200), rel=1e-9, abs=0
    )


@given(bounded())
def test_membership_is_the_highest_level_whose_cut_holds_the_value(number):
    levels = np.linspace(0, 1, 2001)
    lower, upper = number.cut(levels)
    assert (np.diff(lower) >= 0).all()
    assert (np.diff(upper) <= 0).all()
    xs = np.array([*np.linspace(-11, 11, 45) + 0.013, *number.core, *number.support])[:, None]
    expected = np.where((lower <= xs) & (xs <= upper), levels, 0).max(axis=1)
    assert number.membership(xs[:, 0]) == pytest.approx(expected, abs=6e-4)


@pytest.mark.parametrize("number", EVERY_SHAPE)
def test_one_value_gives_floats_and_arrays_keep_their_shape(number):
    lower, upper = number.cut([[0.2], [0.7]])
    assert lower.shape == upper.shape == number.membership([[1], [2]]).shape == (2, 1)
    assert number.cut(0.7) == pytest.approx((lower[1, 0], upper[1, 0]))
    assert {type(end) for end in (*number.cut(np.float32(0.5)), number.membership(1))} == {float}
    assert number.cut([])[0].shape == number.membership([]).shape == (0,)


@pytest.mark.parametrize("number", EVERY_SHAPE)
def test_numbers_are_immutable_values(number):
    for twin in (pickle.loads(pickle.dumps(number)), copy.deepcopy(number)):
        assert twin == number
        assert hash(twin) == hash(number)
        assert twin.cut(0.3) == number.cut(0.3)
    assert EVERY_SHAPE.count(number) == 1
    for name in ("corners", "core", "anything"):
        with pytest.raises(AttributeError):
            setattr(number, name, 0)


def test_trapezoids_are_equal_however_they_were_written():
    same = [
        fn.Triangular(1, 2, 4),
        fn.Trapezoidal(1, 2, 2, 4),
        fn.LR(2, (1, 2)),
        fn.PiecewiseLinear([0, 0.5, 1], [1, 1.5, 2], [4, 3, 2]),
    ]
    assert len(set(same)) == 1
    assert len({2, fn.Crisp(2), fn.LR(2, 0, "gaussian")}) == 1
    assert GAUSSIAN.corners is None


@pytest.mark.parametrize("other", [fn.Crisp(1), 1, np.float64(1)])
def test_ordering_is_refused(other):
    with pytest.raises(TypeError, match="rank"):
        sorted([fn.Triangular(1, 2, 3), other])
    with pytest.raises(TypeError, match="rank"):
        _ = fn.Triangular(1, 2, 3) >= other


def test_estimate_from_samples():
    assert fn.Triangular.from_samples(np.array([4, 1, 10])) == fn.Triangular(1, 5, 10)
    assert fn.Triangular.from_samples([0.1] * 3) == 0.1


@pytest.mark.parametrize(
    ("build", "error", "message"),
    [
        (lambda: fn.Triangular(1, 3, 2), ValueError, "b = 3 is above c = 2"),
        (lambda: fn.Trapezoidal(1, math.nan, 2, 3), ValueError, "b must be finite, not nan"),
        (lambda: fn.Triangular("1", 2, 3), TypeError, "a must be a real number, not '1'"),
        (lambda: fn.Crisp(True), TypeError, "value must be a real number, not True"),
        (lambda: fn.Crisp(1j), TypeError, "value must be a real number"),
        (lambda: fn.Crisp(10**400), ValueError, "value is too large"),
        (lambda: fn.Interval(-1e308, 1e308), ValueError, "too far apart"),
        (lambda: fn.Triangular.from_samples([]), ValueError, "at least one"),
        (lambda: fn.Crisp(1).cut(1.5), ValueError, "alpha must be between 0 and 1, not 1.5"),
        (lambda: fn.Crisp(1).cut([0, math.nan]), ValueError, r"alpha\[1\]"),
        (lambda: fn.Crisp(1).membership([1, "2"]), TypeError, r"x\[1\]"),
        (lambda: fn.LR((2, 1), 1), ValueError, r"core must be in order, not \(2, 1\)"),
        (lambda: fn.LR(1, (1, -1)), ValueError, "spreads must not be negative"),
        (lambda: fn.LR(1, (1, 1, 1)), ValueError, "spreads must be one number or two"),
        (lambda: fn.LR(1, 1, right="gausian"), ValueError, "right side.*mean 'gaussian'"),
        (lambda: fn.LR(1, 1, left=3), TypeError, "left must be"),
        (lambda: fn.Side.power(0), ValueError, "exponent must be above 0"),
        (lambda: fn.LR(1, 1, lambda x: x), ValueError, "1 at distance 0"),
        (lambda: fn.LR(1, 1, lambda x: 1), ValueError, "fall towards 0"),
        (lambda: fn.LR(1, 1, lambda x: np.cos(9 * x) ** 2 * (1 - x)), ValueError, "never rise"),
        (lambda: fn.Side.from_function(lambda x: 1 - x, np.sqrt), ValueError, "does not undo"),
        (lambda: fn.PiecewiseLinear([0, 1], [0], [1, 1]), ValueError, "equally long"),
        (lambda: fn.PiecewiseLinear([0, 0.5], [0, 1], [1, 1]), ValueError, "from 0 to 1"),
        (lambda: fn.PiecewiseLinear([0, 1], [1, 0], [2, 2]), ValueError, r"lower\[1\] is 0"),
        (lambda: fn.PiecewiseLinear([0, 1], [0, 3], [4, 2]), ValueError, "3 is above 2"),
        (lambda: fn.from_cuts(0, np.cos), TypeError, "lower must be a function"),
        (lambda: fn.from_cuts(np.sin, np.exp), ValueError, "upper must never rise"),
        (lambda: fn.from_cuts(np.sin, np.cos), ValueError, "lower must not pass upper"),
        (lambda: fn.from_cuts(math.log, np.cos), ValueError, "lower must give a value"),
        (lambda: fn.from_cuts(lambda a: np.log(a - 0.5), np.cos), ValueError, "nan at level 0"),
    ],
)
def test_bad_input_is_named(build, error, message):
    with pytest.raises(error, match=message):
        build()


@given(
    st.lists(st.integers(0, 9), min_size=7, max_size=7).map(sorted),
    st.lists(st.sampled_from([0, 0.2, 0.5, 1]), min_size=6, max_size=6),
    st.integers(0, 6),
)
def test_a_number_from_points_runs_through_them(xs, others, peak):
    grades = [*sorted(others[:peak]), 1, *sorted(others[peak:], reverse=True)]
    between = np.arange(-1, 10) + 0.25
    number = fn.PiecewiseLinear.from_points(xs, grades)
    assert number.membership(between) == pytest.approx(np.interp(between, xs, grades, 0, 0))
    assert (number.membership(xs) >= np.array(grades) - 1e-15).all()


def test_pentagons_and_hexagons_state_their_level():
    assert fn.parse("(1, 2, 4, 7, 8)", level=0.3).cut(0.3) == (2, 7)
    assert fn.PiecewiseLinear.from_tuple((1, 2, 4, 5, 7, 8), 0.5).cut(0.75) == (3, 6)


@pytest.mark.parametrize(
    ("build", "error", "message"),
    [
        (lambda: fn.parse("(1, 2, 4, 7, 8)"), ValueError, "level=0.5"),
        (lambda: fn.PiecewiseLinear.from_points([1, 2], [0, 0.8]), ValueError, "Generalized"),
        (lambda: fn.PiecewiseLinear.from_points([1, 2, 3], [1, 0, 1]), ValueError, r"grades\[2\]"),
        (lambda: fn.Trapezoidal(1, 2, np.inf, np.inf), ValueError, "is a goal"),
        (lambda: fn.parse("(-inf, 1, 2)"), ValueError, "is a goal"),
        (lambda: fn.Crisp(1) | fn.Crisp(2), TypeError, "union"),
        (lambda: fn.Crisp(1) & fn.Crisp(2), TypeError, "intersection"),
    ],
)
def test_what_is_no_fuzzy_number_is_explained(build, error, message):
    with pytest.raises(error, match=message):
        build()
