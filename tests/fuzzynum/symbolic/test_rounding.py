import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy import Abs, And, Eq, Max, Symbol, exp, sqrt

import fuzzynum as fn
from fuzzynum import symbolic

x = Symbol("x")
ELLIPSE = """√(1 − (x − {b})²/({b} − {a})²), x in [{a}, {b}]
√(1 − (x − {b})²/({c} − {b})²), x in [{b}, {c}]
0 otherwise"""
GOAL = """1, x <= {low}
(e^(-{s}(x - {low})/({high} - {low})) - e^-{s})/(1 - e^-{s}), {low} < x < {high}
0, x >= {high}"""


def verdict(*arguments, **options):
    return symbolic.check(*arguments, time_limit=120, **options).verdict


def on(value, low, high):
    return value, And(low <= x, x <= high)


def ellipse(a, b, c):
    left, right = (sqrt(1 - (x - b) ** 2 / (b - end) ** 2) for end in (a, c))
    return [on(left, a, b), on(right, b, c), (0, True)]


def parabola(a, b, c):
    return [on((4 * (x - a) * (c - x) / (c - a) ** 2).expand(), a, c), (0, True)]


def knots_by_two_routes(a, b, c):
    return [on((x - a) / (b - a), a, a + (b - a)), on(1, c - (c - b), c), (0, True)]


def test_an_ellipse_with_decimal_data():
    data = {"a": 3425.402, "b": 3447.108, "c": 3457.593}
    assert verdict(ELLIPSE.format(**data)) == verdict(ellipse(**data), x) == "proved"


@pytest.mark.parametrize("s", [1, 0.5])
@pytest.mark.parametrize(("low", "high"), [(1000.5, 1001.5), (1.5, 2.2)])
def test_an_exponential_goal_with_decimal_data(low, high, s):
    assert verdict(GOAL.format(low=low, high=high, s=s), goal=True) == "proved"
    for floor in (exp(-s), math.exp(-s)):
        middle = (exp(-s * (x - low) / (high - low)) - floor) / (1 - floor)
        for factor, expected in ((1, "proved"), (1.001, "refuted")):
            goal = [(1, x <= low), (factor * middle, And(low < x, x < high)), (0, x >= high)]
            assert verdict(goal, x, goal=True) == expected


@pytest.mark.parametrize("offset", [1e2, 1e4, 1e8])
def test_a_number_that_lost_digits_in_a_subtraction_refutes_nothing(offset):
    tent, low, high = "max(0, 1 - abs(x - 11/10))", offset + 0.1, offset + 2.1
    shifted = fn.Triangular(low, offset + 1.1, high) - offset
    assert verdict(tent, against=shifted) != "refuted"
    assert verdict(tent, against=symbolic.Trapezoidal(*shifted.corners)) != "refuted"
    assert verdict("max(0, 1 - |x - b|)", None, tent, assume={"b": shifted.core[0]}) != "refuted"
    assert verdict(tent, against=shifted + 0.001) == "refuted"
    assert (
        verdict("1, 0.1 <= x <= 2.1; 0 else", against=fn.Interval(low, high) - offset) != "refuted"
    )
    assert verdict([(1, Eq(x, 0.1)), (0, True)], x, fn.Crisp(low) - offset) != "refuted"


def test_a_true_fault_at_a_rounded_knot_is_still_refuted():
    knot = math.sqrt(2)
    tent = Max(0, 1 - Abs(x))
    assert verdict([(tent, x < knot), (0, x > knot)], x) == "refuted"
    assert verdict([(1, And(x >= 0, x < knot)), (0, True)], x) == "refuted"
    assert verdict([(tent, x < knot), (0, x >= math.nextafter(knot, 2))], x) == "undecided"


@settings(max_examples=15, derandomize=True, deadline=None, database=None)
@given(
    st.sampled_from([ellipse, parabola, knots_by_two_routes]),
    st.integers(-(10**6), 10**6),
    st.tuples(*[st.integers(10**3, 10**5)] * 2),
    st.sampled_from([7e-6, 1e3, 3e9]),
)
def test_rounding_refutes_no_sound_formula_and_hides_no_fault(shape, start, steps, unit):
    formula = shape(start / unit, (start + steps[0]) / unit, (start + sum(steps)) / unit)
    assert verdict(formula, x) != "refuted"
    assert verdict([(1.01 * value, where) for value, where in formula], x) == "refuted"


@pytest.mark.parametrize(
    "formula",
    [
        "1/(1 + e^(-2(x - 1))) * 1/(1 + e^(3(x - 5)))",
        1 / (1 + exp(-2 * (x - 1))) / (1 + exp(2 * (x - 5))),
        1 / (1 + exp(-2.5 * (x - 1.2))) / (1 + exp(1.5 * (x - 5.1))),
    ],
)
def test_a_product_of_sigmoids_never_reaches_one(formula):
    report = symbolic.check(formula, x, time_limit=120)
    assert (report.verdict, report.findings[0].kind) == ("refuted", "not-normal")
