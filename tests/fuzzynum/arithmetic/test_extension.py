import math
import pickle

import numpy as np
import pytest
from hypothesis import given, settings
from scipy.optimize import brentq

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
        fn.extend(*arguments).cut(0)


def rate_of_return(*flows):
    return brentq(lambda rate: np.polyval(flows[::-1], 1 / (1 + rate)), -0.9, 9)


def counting(function, calls):
    return lambda *arguments: calls.append(arguments) or function(*arguments)


FLOWS = fn.FuzzyArray([[-110, -100, -90], [50, 60, 70], [50, 60, 80]])
RETURNS = [rate_of_return(*ends) for ends in FLOWS.cut(0.5)]


def test_a_monotone_function_takes_two_calls_a_level_and_none_before():
    result = fn.extend(counting(rate_of_return, calls := []), *FLOWS, monotone=[1, 1, 1])
    assert "monotone=[1, 1, 1]" in repr(result)
    assert not calls
    assert result.cut(0.5) == pytest.approx(RETURNS)
    result.cut([0, 0.2, 1])
    assert len(calls) == 8


def test_a_slow_function_is_seen_to_be_monotone():
    result = fn.extend(counting(rate_of_return, calls := []), *FLOWS)
    assert not calls
    assert result.cut(0.5) == pytest.approx(RETURNS)
    assert len(calls) < 2500


def test_a_direction_that_changes_is_not_taken_for_monotone():
    result = fn.extend(lambda x, y: math.prod([float(x), y]), A, fn.Triangular(-1e-3, 1, 2))
    assert result.support == (-3e-3, 6)


def test_some_directions_known():
    result = fn.extend(lambda x, y, z: x * (4 - x) * y - z, A, A, A, monotone=[0, 1, -1])
    assert result.cut(0.3) == pytest.approx((3.51 * 1.3 - 2.7, 4 * 2.7 - 1.3))
    assert fn.extend(lambda x: x / np.hypot(1, x), GAUSSIAN, monotone=[1]).support == (-1, 1)


@pytest.mark.parametrize(
    ("monotone", "message"),
    [
        ([-1], "lower end"),
        ([1], "beyond one at a lower"),
        ([1, 1], "1 in all"),
        ([2], "1, -1 or 0"),
    ],
)
def test_wrong_directions_are_refused(monotone, message):
    with pytest.raises(ValueError, match=message):
        fn.rank(fn.extend(lambda x: x * (4.1 - x), A, monotone=monotone))


def test_a_chain_visits_each_link_once():
    x = A
    for _ in range(1200):
        x = fn.extend(max, x, x, monotone=1)
    assert pickle.loads(pickle.dumps(x)).cut(0.5) == (1.5, 2.5)


@pytest.mark.parametrize("options", [{}, {"monotone": [1, -1]}, {"verified": True}])
def test_arrays_cell_by_cell(options):
    x, y = fn.FuzzyArray([[[1, 2, 3]], [[2, 4, 9]]]), [1, A]
    result = fn.extend(lambda x, y: x / (x + y), x, y, **options)
    assert np.array(result.cut(0.5)) == pytest.approx(np.array((1 / (1 + y / x)).cut(0.5)))
    assert result[1, 0].core == pytest.approx((0.8, 0.8))
    assert fn.extend(math.exp, x[:0]).shape == (0, 1)


def test_functions_of_whole_arrays():
    result = fn.extend(lambda flows: rate_of_return(*flows), FLOWS, monotone=[1])
    assert result.cut(0.5) == pytest.approx(RETURNS)
    shares = fn.extend(lambda x: x / np.sum(x), [A, A], verified=True)
    assert np.ravel(shares.support) == pytest.approx([0.25, 0.25, 0.75, 0.75])
