import copy
import math
import operator
import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fuzzynum as fn
from fuzzynum import LR, Crisp, Interval, PiecewiseLinear, Trapezoidal, Triangular
from tests.fuzzynum.samples import GAUSSIAN, LEVELS, bounded, image, trapezoids

A = Triangular(1, 2, 3)
STEPS = PiecewiseLinear([0, 0.5, 1], [0, 3, 4], [9, 6, 5])


def assert_is_image(result, function, *operands, points=41, tolerance=1e-9):
    together = np.transpose(result.cut(LEVELS))
    for level, cut in zip(LEVELS, together, strict=True):
        expected = image(function, [operand.cut(level) for operand in operands], points)
        assert result.cut(level) == pytest.approx(expected, rel=1e-9, abs=tolerance)
        assert cut == pytest.approx(expected, rel=1e-9, abs=tolerance)


def test_cases_that_other_libraries_get_wrong():
    assert (A * A).cut(0.5) == (2.25, 6.25)
    assert np.sin(Triangular(0, 3, 7)).cut(0.5) == (-1, 1)
    assert Triangular(7, 8, 9) == 10 - A
    assert Triangular(-3, -2, -1) == -1 * A
    assert (Triangular(-3, -2, -1) ** 2).support == (1, 9)
    assert (Triangular(-1, 0, 1) ** 2).support == (0, 1)
    assert abs(Triangular(-1, 2, 3)).support == (0, 3)


@pytest.mark.parametrize("function", [np.add, np.subtract, np.multiply, np.minimum, np.maximum])
@given(x=bounded(), y=bounded())
def test_binary_operations_against_brute_force(function, x, y):
    assert_is_image(function(x, y), function, x, y)


@given(bounded(), bounded(1, 9), st.sampled_from([1, -1]))
def test_division_against_brute_force(x, y, sign):
    assert_is_image(x / (sign * y), operator.truediv, x, sign * y)


@given(bounded(), bounded(1, 4), bounded(-2, 2), st.integers(0, 5))
def test_powers_against_brute_force(x, positive, exponent, whole):
    assert_is_image(x**whole, lambda x: x**whole, x)
    assert_is_image((-positive) ** -whole, lambda x: x**-whole, -positive)
    assert_is_image((positive / 2) ** exponent, operator.pow, positive / 2, exponent)
    assert_is_image(0.5**exponent, lambda x: 0.5**x, exponent)


@pytest.mark.parametrize("function", [np.sin, np.cos, abs, np.cosh, np.square, np.negative])
@given(x=bounded())
def test_functions_that_turn_against_brute_force(function, x):
    assert_is_image(function(x), function, x, points=20_001, tolerance=1e-6)


@pytest.mark.parametrize(
    "function",
    [
        *(np.exp, np.exp2, np.expm1, np.log, np.log2, np.log10, np.log1p, np.sqrt, np.cbrt),
        *(np.tan, np.sinh, np.tanh, np.arcsin, np.arccos, np.arctan, np.arcsinh, np.arctanh),
        *(np.reciprocal, np.deg2rad, np.degrees, np.fabs, np.positive),
    ],
)
def test_monotone_functions_against_brute_force(function):
    x = Trapezoidal(0.1, 0.3, 0.4, 0.9)
    assert_is_image(function(x), function, x)


@pytest.mark.parametrize(
    ("result", "expected"),
    [
        (A + A, Triangular(2, 4, 6)),
        (sum([A, A, 1]), Triangular(3, 5, 7)),
        (A - A, Triangular(-2, 0, 2)),
        (np.float32(2) * A, Triangular(2, 4, 6)),
        (np.int64(2) - A, Triangular(-1, 0, 1)),
        (A * 0, Triangular(0, 0, 0)),
        (A / -3, Triangular(-1, -2 / 3, -1 / 3)),
        (A**1, A),
        (abs(-A), A),
        (A + Interval(0, 1), Trapezoidal(1, 2, 3, 4)),
        (A * Interval(1, 2), Trapezoidal(1, 2, 4, 6)),
        (Triangular(-4, -3, 1) * Interval(-1, 1), Trapezoidal(-4, -3, 3, 4)),
        (Interval(-1, 2) * Interval(3, 4), Interval(-4, 8)),
        (np.sqrt(Crisp(4)), Crisp(2)),
        (fn.maximum(A, 0, A - 1), A),
        (fn.minimum(A, 1.5), PiecewiseLinear([0, 0.5, 1], [1, 1.5, 1.5], [1.5, 1.5, 1.5])),
        (STEPS - A, PiecewiseLinear([0, 0.5, 1], [-3, 0.5, 2], [8, 4.5, 3])),
        (GAUSSIAN + 2 * GAUSSIAN + 1, LR(1, 3, "gaussian", "gaussian")),
        (LR(1, (2, 4), "linear", "cauchy") / -2, LR(-0.5, (2, 1), "cauchy", "linear")),
        (LR(1, (0, 4), "cauchy", "cauchy") + Triangular(0, 1, 1), LR(2, (1, 4), right="cauchy")),
        (0 * GAUSSIAN, Crisp(0)),
    ],
)
def test_closed_forms_are_kept(result, expected):
    assert repr(result) == repr(expected)


@given(trapezoids(), st.integers(-50, 50))
def test_clipping_leaves_a_vertical_step_of_the_right_height(x, tenths):
    limit = tenths / 10
    assert fn.maximum(x, limit).membership(limit) == pytest.approx(fn.possibility(x, "<=", limit))
    assert fn.minimum(x, limit).membership(limit) == pytest.approx(fn.possibility(x, ">=", limit))
    assert abs(x).membership(0) == pytest.approx(x.membership(0))


def test_the_corner_product_is_there_by_name():
    assert fn.corner_product(A, Trapezoidal(1, 2, 4, 7)) == Trapezoidal(1, 4, 8, 21)
    assert fn.corner_product(Triangular(-1, 2, 3), A) == Triangular(-3, 4, 9)
    assert fn.corner_product(fn.FuzzyArray([[1, 2, 3]]), A) == fn.FuzzyArray([[1, 4, 9]])
    with pytest.raises(ValueError, match="needs trapezoids"):
        fn.corner_product(A, GAUSSIAN)


def test_unbounded_supports():
    tail = LR(1, (0, 1), right="exponential")
    for result, support in [
        (Triangular(0, 1, 2) * tail, (0, math.inf)),
        (Triangular(-1, 0, 0) * tail, (-math.inf, 0)),
        (fn.maximum(-(A * A), 0) * GAUSSIAN, (0, 0)),
        (tail / tail, (0, math.inf)),
        (GAUSSIAN - GAUSSIAN * A, (-math.inf, math.inf)),
        (np.cos(GAUSSIAN), (-1, 1)),
        (np.exp(-(GAUSSIAN**2)), (0, 1)),
    ]:
        assert result.support == result.cut(0) == support
        assert np.ravel(result.cut([0])).tolist() == list(support)


@pytest.mark.parametrize(
    "divide",
    [
        lambda: A / Triangular(-1, 1, 2),
        lambda: Triangular(-1, 1, 2) ** -2,
        lambda: 1 / Triangular(0, 1, 2),
        lambda: A / 0,
        lambda: A / (100 + GAUSSIAN),
    ],
)
def test_division_by_a_support_that_holds_zero(divide):
    with pytest.raises(ZeroDivisionError, match="support holds zero") as caught:
        divide()
    assert isinstance(caught.value, ValueError)


@pytest.mark.parametrize(
    ("compute", "error", "message"),
    [
        (lambda: np.log(A - 1), ValueError, r"log needs .* the support is \[0, 2\]"),
        (lambda: np.sqrt(A - 2), ValueError, "sqrt needs"),
        (lambda: np.tan(A), ValueError, "pole"),
        (lambda: (-A) ** 0.5, ValueError, "whole powers"),
        (lambda: (-2) ** A, ValueError, "whole powers"),
        (lambda: A * math.nan, ValueError, "finite"),
        (lambda: A * 1e308, OverflowError, "too large"),
        (lambda: ((np.exp(400 * A) - np.exp(400 * A)) * A).core, OverflowError, "overflowed"),
        (lambda: ((np.exp(400 * A) - np.exp(400 * A)) * A).cut([1]), OverflowError, "overflowed"),
        (lambda: np.floor(A), TypeError, "extend"),
        (lambda: A + "1", TypeError, "unsupported"),
        (lambda: operator.add(A, (1, 2, 3)), TypeError, "unsupported"),
        (lambda: fn.minimum(A, None), TypeError, "argument of minimum must be"),
    ],
)
def test_undefined_results_are_refused(compute, error, message):
    with pytest.raises(error, match=message):
        compute()


def test_ten_thousand_products():
    factor, x = Triangular(0.9999, 1, 1.0001), A
    for step in range(10_000):
        x = x * factor if step % 2 else factor * x
    assert x.cut(0.5) == pytest.approx((1.5 * 0.99995**10_000, 2.5 * 1.00005**10_000))
    assert x.cut([0.5])[1] == pytest.approx(2.5 * 1.00005**10_000)
    for twin in (pickle.loads(pickle.dumps(x)), copy.deepcopy(x)):
        assert twin == x
        assert hash(twin) == hash(x)
    assert repr(x).endswith("core [2, 2]>")


def test_a_long_continued_fraction():
    x = A
    for _ in range(10_000):
        x = 1 + 1 / x
    assert x.cut(0.5) == pytest.approx([(1 + 5**0.5) / 2] * 2)


def test_repeated_squaring_shares_its_work():
    x = Triangular(0.5, 1, 2)
    for _ in range(500):
        x = x * x
    assert (x.cut(0.5), x.core) == ((0, math.inf), (1, 1))
    assert pickle.loads(pickle.dumps(x)) == x
    assert len(repr(x)) < 100


def test_equality_does_not_depend_on_which_parts_are_shared():
    square = A * A
    assert square * square == (Triangular(1, 2, 3) * A) * (A * Triangular(1, 2, 3))
    assert square != A**2
