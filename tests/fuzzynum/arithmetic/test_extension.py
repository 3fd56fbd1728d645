import math
import pickle

import numpy as np
import pytest
from hypothesis import given, settings

import fuzzynum as fn
from tests.fuzzynum.samples import GAUSSIAN, bounded, image, parabola, trapezoids

A = fn.Triangular(1, 2, 3)


def test_a_repeated_variable_is_one_variable():
    arch = fn.extend(lambda x: x * (4 - x), A)
    assert arch.cut(0.3) == pytest.approx((3.51, 4), abs=1e-14)
    assert arch.membership(3.75) == pytest.approx(0.5)
    assert fn.yager(arch) == pytest.approx(23 / 6)
    assert fn.extend(lambda x: x - x, A) == 0


def test_arguments_are_independent():
    assert fn.extend(lambda x, y, z: x - y + z, A, A, 10).cut(0.25) == (8.5, 11.5)
    alternating = fn.extend(lambda *xs: sum(xs[::2]) - sum(xs[1::2]), *[A] * 12)
    assert alternating.cut(0.3) == pytest.approx((-8.4, 8.4))


def test_functions_that_take_no_arrays():
    assert fn.extend(math.sin, fn.Triangular(0, 3, 7)).cut(0.5) == pytest.approx((-1, 1), abs=1e-15)
    assert fn.extend(lambda x: x if x < 2.2 else 4.4 - x, A).cut(0.1) == pytest.approx((1.1, 2.2))


@settings(max_examples=25)
@given(bounded())
def test_one_variable_against_brute_force(x):
    def wave(x):
        return x * np.sin(3 * x)

    levels = np.linspace(0, 1, 12)
    result = fn.extend(wave, x)
    cuts = np.array([result.cut(level) for level in levels])
    assert cuts == pytest.approx(
        np.array([image(wave, [x.cut(a)], 40_001) for a in levels]), abs=1e-5
    )
    assert (np.diff(cuts, axis=0) * [1, -1] >= 0).all()


@settings(max_examples=10)
@given(trapezoids(-3, 3), trapezoids(-3, 3))
def test_two_variables_against_brute_force(x, y):
    def hills(x, y):
        return np.sin(x * y) + (x - y) ** 2 / 10

    result = fn.extend(hills, x, y)
    for level in (0, 0.37):
        assert result.cut(level) == pytest.approx(
            image(hills, [x.cut(level), y.cut(level)], 601), abs=1e-3
        )


def test_a_curved_valley_and_a_ridge():
    x, y = fn.Triangular(-2, 0, 2), fn.Triangular(-1, 0.5, 3)
    valley = fn.extend(lambda x, y: (1 - x) ** 2 + 100 * (y - x * x) ** 2, x, y)
    ridge = fn.extend(lambda x, y: abs(x - y) + (x - 1) ** 2 / 10, x, y)
    assert valley.cut([0.3, 0.61])[0] == pytest.approx([0, 0.22**2], abs=1e-9)
    assert ridge.cut([0.3, 0.61])[0] == pytest.approx([0, 0.22**2 / 10], abs=1e-7)


def test_unbounded_arguments():
    square = fn.extend(lambda x: x * x - x, GAUSSIAN)
    assert square.support == pytest.approx((-0.25, math.inf))
    assert square.cut(math.exp(-2)) == pytest.approx((-0.25, 6))
    assert fn.extend(math.cos, GAUSSIAN).support == pytest.approx((-1, 1))


def test_results_take_part_in_arithmetic_and_pickle():
    result = 2 * fn.extend(parabola, A - 2) + A
    twin = pickle.loads(pickle.dumps(result))
    assert twin == result
    assert twin.cut(0.5) == (3, 4.5)
    assert repr(fn.extend(parabola, A)) == "extend(parabola, Triangular(1, 2, 3))"


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ((np.log, A - 2), ValueError, r"it is nan at \(-1\)"),
        ((lambda x: 1 / x, fn.Triangular(-1.1, 1, 2.37)), ValueError, "pole"),
        ((np.tan, A), ValueError, "pole"),
        ((lambda x: (x, x), A), TypeError, "one real number"),
        ((lambda x: None, A), TypeError, "real number"),
        ((np.sin,), TypeError, "at least one"),
        ((A, A), TypeError, "callable"),
    ],
)
def test_bad_functions_are_refused(arguments, error, message):
    with pytest.raises(error, match=message):
        fn.extend(*arguments)
