import operator
from itertools import pairwise

import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy import And, Rational

import fuzzynum as fn
from fuzzynum import symbolic
from fuzzynum.symbolic.exact.cases import Case, each_case
from fuzzynum.symbolic.exact.cells import Cell, each_cell, is_infinite
from fuzzynum.symbolic.exact.kernels import plain
from fuzzynum.symbolic.exact.outcomes import Undecided, Undefined
from fuzzynum.symbolic.exact.resolving import resolve
from fuzzynum.symbolic.exact.signs import sign

x, a, b = sympy.symbols("x a b")
FEW = settings(max_examples=25)
PATIENT = {"time_limit": 120}
NARROW, SLIGHT = Rational(1, 10**9), Rational(1, 100)


def rising(count, least=-500, *, unique=False):
    hundredths = st.lists(st.integers(least, 2000), min_size=count, max_size=count, unique=unique)
    return hundredths.map(lambda values: [value / 100 for value in sorted(values)])


def trapezoids(least=-500):
    return rising(4, least).map(lambda corners: fn.Trapezoidal(*corners))


sides = st.sampled_from(["linear", "power", "gaussian", "cauchy", "exponential"])
numbers = st.one_of(
    trapezoids(),
    rising(6).map(lambda v: fn.PiecewiseLinear([0, 0.4, 1], v[:3], v[:2:-1])),
    st.builds(fn.LR, rising(2), rising(2, 0), sides, sides),
    st.builds(operator.mul, trapezoids(), trapezoids()),
    st.builds(operator.truediv, trapezoids(), trapezoids(1)),
)


@given(numbers)
def test_every_derived_membership_agrees_with_the_number_and_is_proved(number):
    formula = symbolic.membership(number, x, **PATIENT)
    low, high = number.cut(0.05)
    for point in np.linspace(low - 0.1237, high + 0.1071, 6):
        assert float(formula.subs(x, point)) == pytest.approx(number.membership(point), abs=1e-7)
    assert symbolic.check(formula, x, number, **PATIENT).verdict == "proved"


def hexagon(knots):
    """Branches through six knots, and the number that they describe."""
    points = zip([Rational(str(knot)) for knot in knots], [0, 0.5, 1, 1, 0.5, 0], strict=True)
    branches = [
        (Rational(low) + Rational(high - low) * (x - p) / (q - p), And(p <= x, x < q))
        for (p, low), (q, high) in pairwise(points)
    ]
    outside = (0, sympy.Or(x < Rational(str(knots[0])), x >= Rational(str(knots[-1]))))
    return [*branches, outside], fn.PiecewiseLinear([0, 0.5, 1], knots[:3], knots[:2:-1])


@FEW
@given(rising(6, unique=True), st.integers(0, 5), st.sampled_from([-1e-3, -1e-9, 1e-9, 1e-3]))
def test_a_shifted_knot_is_refuted(knots, index, shift):
    _, number = hexagon(knots)
    knots[index] = round(knots[index] + shift, 9)
    (fault,) = symbolic.check(hexagon(knots)[0], x, number, **PATIENT).findings
    assert fault.kind == "differs"
    assert float(fault.values[1]) == pytest.approx(number.membership(float(fault.point)), abs=1e-9)


@FEW
@given(rising(6, unique=True), st.sampled_from([0, 1, 3, 4]), st.booleans())
def test_a_flipped_sign_is_refuted(knots, index, whole):
    branches, number = hexagon(knots)
    value, condition = branches[index]
    branches[index] = (-value if whole else value.subs(x, -x), condition)
    assert symbolic.check(branches, x, number, **PATIENT).verdict == "refuted"


@FEW
@given(rising(6, unique=True), st.sampled_from([0, 1, 3, 4]), st.sampled_from([-SLIGHT, SLIGHT]))
def test_a_narrow_spike_is_refuted(knots, index, height):
    branches, _ = hexagon(knots)
    centre = Rational(str(knots[index])) + Rational(1, 300)
    value, condition = branches[index]
    branches[index] = (value + height * sympy.Max(0, 1 - 2 * abs(x - centre) / NARROW), condition)
    report = symbolic.check(branches, x, **PATIENT)
    assert report.verdict == "refuted"
    dip = next(finding for finding in report.findings if finding.kind == "not-convex")
    left, middle, right = dip.values
    value = next(value for value, condition in branches if condition.subs(x, dip.point))
    assert sympy.S(value).subs(x, dip.point) == middle < min(left, right)


@FEW
@given(rising(3, unique=True))
def test_a_triangle_typed_with_floats_is_proved_and_recognised(corners):
    low, peak, high = corners
    rise, fall = (x - low) / (peak - low), (high - x) / (high - peak)
    branches = [(rise, And(low <= x, x <= peak)), (fall, And(peak <= x, x <= high)), (0, True)]
    assert symbolic.to_number(branches, x, **PATIENT) == fn.Triangular(*corners)


def compounds(parts):
    operations = st.sampled_from([operator.add, operator.sub, operator.mul, operator.truediv])
    functions = st.sampled_from([sympy.sqrt, sympy.exp, sympy.log, lambda u: u**3 - 2])
    return st.builds(lambda f, u, v: f(u, v), operations, parts, parts) | st.builds(
        lambda f, u: f(u), functions, parts
    )


def sign_if_known(expression, cell):
    try:
        return sign(resolve(expression, cell), cell)
    except (Undecided, Undefined):
        return None


@given(st.recursive(st.sampled_from([x, x - 1, a, x + b, sympy.S(2)]), compounds, max_leaves=4))
def test_exact_signs_agree_with_evaluation(expression):
    def signs(case):
        return list(each_cell(Cell(case, x), lambda cell: sign_if_known(expression, cell)))

    for case, cells in each_case(Case.unrestricted([a, b]), signs):
        values = case.instance(1).constants
        for cell, expected in cells:
            if expected:
                low, high = (plain(end).subs(values) for end in (cell.low, cell.high))
                low = min(high, 0) - 3 if is_infinite(low) else low
                high = max(low, 0) + 3 if is_infinite(high) else high
                # Substituting exactly first keeps a root at the sample from turning imaginary.
                value = expression.subs({**values, x: (2 * low + 3 * high) / 5})
                value = value.replace(lambda u: u.is_Add and u.equals(0), lambda _: 0).evalf(30)
                assert value * expected > 0
