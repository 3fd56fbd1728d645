import math
import pickle
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fuzzynum as fn
from fuzzynum.numerics import branch_and_bound, intervals
from tests.fuzzynum.samples import GAUSSIAN, image, parabola, trapezoids

A = fn.Triangular(1, 2, 3)


def verified(function, *numbers):
    return fn.extend(function, *numbers, verified=True)


@pytest.mark.parametrize("unit", [1e-100, 1, 1e100])
def test_a_narrow_peak(unit):
    def peaked(x, y):
        x, y = x / unit, y / unit
        return unit * (x * y / 100 + 5 * np.exp(-((x - 3.217) ** 2 + (y - 6.733) ** 2) / 0.003**2))

    result = verified(peaked, *[fn.Triangular(0, 5, 10) * unit] * 2)
    assert np.divide(result.support, unit) == pytest.approx((0, 5.2166006), abs=1e-7)
    assert np.divide(result.cut(0.8), unit) == pytest.approx((0.16, 0.36))


@settings(max_examples=25)
@given(trapezoids(), st.sampled_from([0, 0.1, 1 / 3, 1]))
def test_cuts_hold_the_range_in_exact_arithmetic(x, level):
    def arch(x):
        return x * (1 - x) / 3

    a, b, c, d = map(Fraction, x.corners)
    low, high = a + Fraction(level) * (b - a), d + Fraction(level) * (c - d)
    values = [arch(at) for at in (low, high, min(max(Fraction(1, 2), low), high))]
    lower, upper = verified(arch, x).cut(level)
    assert min(values) - Fraction(1e-11) <= lower <= min(values)
    assert max(values) <= upper <= max(values) + Fraction(1e-11)


@pytest.mark.parametrize("name", [*intervals._STEPS, *intervals._REWRITTEN])
def test_every_function_against_brute_force(name):
    ufunc = getattr(np, name)

    def tilted(x):
        value = ufunc(*[x + int(name == "arccosh"), 1 - x][: ufunc.nin])
        return (value - 0.7 * x) * np.cos(5 * x)

    cut = verified(tilted, fn.Interval(0.05, 0.95)).support
    assert cut == pytest.approx(image(tilted, [(0.05, 0.95)], 36_001), abs=1e-7)


def test_a_net_present_value_whose_flows_change_sign():
    def worth(rate, flows):
        return np.sum(flows / (1 + rate) ** np.arange(10))

    flows = np.array([-100, 50, 50, 50, 50, 50, 50, 50, -100, -170]) + (A - 2)
    rates = np.linspace(0.05, 0.45, 40_001)[:, None]
    low, high = (np.sum(end / (1 + rates) ** np.arange(10), axis=1) for end in flows.cut(0.5))
    result = verified(worth, fn.Triangular(0, 0.1, 0.8), flows)
    assert result.cut(0.5) == pytest.approx((low.min(), high.max()), abs=1e-7)


@pytest.mark.parametrize("kink", [abs, lambda x: np.maximum(x, -x), lambda x: (x * x) ** 0.25])
def test_a_kink_on_which_the_box_is_split(kink):
    assert verified(lambda x: kink(x - 2) + x / 4 - x / 8, A).support[0] == pytest.approx(0.25)


def test_results_rank_and_pickle():
    result = verified(parabola, A - 2)
    assert fn.yager(result) == pytest.approx(5 / 6, abs=1e-10)
    assert pickle.loads(pickle.dumps(result)) == result
    assert verified(np.sqrt, A - 1).support == pytest.approx((0, math.sqrt(2)))


@pytest.mark.parametrize(
    ("function", "number", "error", "message"),
    [
        (lambda x: 1 / (x - 1.2345), A, ValueError, "divides by zero"),
        (lambda x: np.log(abs(x - 1.2345) - 1e-9), A, ValueError, "logarithm"),
        (np.tan, A, ValueError, "pole"),
        (lambda x: np.exp(400 * x), A, ValueError, "overflows"),
        (np.sin, GAUSSIAN, ValueError, "unbounded"),
        (lambda x: np.sin(x) ** 2 + np.cos(x) ** 2, A, ValueError, "known only to lie between"),
        (math.exp, A, TypeError, "np.exp for math.exp"),
        (lambda x: 1 if x == 2 else x, A, TypeError, "comparisons"),
        (np.floor, A, TypeError, "numpy.floor"),
    ],
)
def test_what_cannot_be_guaranteed_is_an_error(function, number, error, message, monkeypatch):
    monkeypatch.setattr(branch_and_bound, "_MOST_BOXES", 200)
    with pytest.raises(error, match=message):
        verified(function, number).cut(0)
