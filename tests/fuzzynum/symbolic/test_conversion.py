import pickle

import numpy as np
import pytest
import sympy
from sympy import Abs, And, Max, Min, Piecewise, cos, exp, pi, sqrt

import fuzzynum as fn
from fuzzynum import symbolic

x, t, a = sympy.symbols("x t a")
LEVELS = np.array([0, 0.013, 0.25, 0.5, 0.9, 1])


@pytest.mark.parametrize(
    "number",
    [
        fn.Crisp(2),
        fn.Interval(1, 2),
        fn.Triangular(0.1642, 1.9264, 15.0108),
        fn.Triangular(59, 59, 63),
        fn.Trapezoidal(1, 2, 4, 7),
        fn.PiecewiseLinear([0, 0.5, 0.5, 1], [0, 1, 2, 2], [9, 9, 8, 5]),
        fn.LR((5, 6), (1, 0.3), fn.Side.power(2.5), "exponential"),
        fn.LR(800, (100, 200), "cauchy", "gaussian"),
        fn.LR(800, (100, 0), "gaussian"),
    ],
    ids=repr,
)
def test_shapes_with_a_name_are_recognised(number):
    back = symbolic.to_number(symbolic.membership(number, x), x)
    assert (type(back), back) == (type(number), number)
    assert fn.from_json(fn.to_json(back)) == number


def test_a_triangle_is_recognised_however_it_is_written():
    pieces = [(0, x < 0), (x, x < 0.3), ((x**2 + x) / (x + 1), x < 1), (Max(0, 2 - x), True)]
    assert repr(symbolic.to_number(Piecewise(*pieces), x)) == "Triangular(0, 1, 2)"
    assert symbolic.to_number(Max(0, 1 - Abs(x) / a), x, assume={a: 2}) == fn.Triangular(-2, 0, 2)


@pytest.mark.parametrize(
    "formula",
    [
        1 / (1 + (x - 3) ** 4),
        Max(0, 1 - x**6 - x**4 / 3 + x**5 / 7),
        Piecewise((x * exp(1 - x), x > 0), (0, True)),
        Piecewise(((1 + cos(pi * x / 2)) / 2, Abs(x) <= 2), (0, True)),
        Piecewise((exp(1 - 1 / (1 - x**2)), Abs(x) < 1), (0, True)),
        Piecewise((0, x < 0), (0.5, x < 1), (1 / x**2, x <= 2), (0, True)),
    ],
    ids=str,
)
def test_a_curved_formula_makes_a_number_that_works_everywhere(formula):
    number = pickle.loads(pickle.dumps(symbolic.to_number(formula, x, time_limit=120)))
    points = np.linspace(-1.93, 6.1, 21)
    expected = [float(formula.subs(x, point)) for point in points]
    assert number.membership(points) == pytest.approx(expected, abs=1e-12)
    lower, upper = number.cut(0.4)
    assert float(formula.subs(x, lower + 1e-7)) >= 0.4 > float(formula.subs(x, lower - 1e-7))
    assert float(formula.subs(x, upper - 1e-7)) >= 0.4 > float(formula.subs(x, upper + 1e-7))
    assert fn.rank(2 * number + 1) == pytest.approx(2 * fn.rank(number) + 1)
    assert fn.possibility(number, ">=", number) == 1


def test_a_product_comes_back_with_its_cuts_and_is_proved_again():
    product = fn.Triangular(1, 2, 3) * fn.Triangular(1, 2, 4)
    formula = symbolic.membership(product, x)
    back = symbolic.to_number(formula, x, time_limit=120)
    assert np.array(back.cut(LEVELS)) == pytest.approx(np.array(product.cut(LEVELS)))
    assert symbolic.check(formula, x, back, time_limit=120).verdict == "proved"


@pytest.mark.parametrize(
    ("formula", "assume", "message"),
    [
        ([(1, And(x >= 0, x <= 1))], [], "undefined for x < 0"),
        (1 - sympy.erf(Abs(x)), [], "Undecided"),
        (Max(0, Min(1, x)), [], "must fall to 0"),
        (Max(0, 1 - Abs(x) / a), [a > 0], "needs values for a"),
    ],
)
def test_only_a_valid_formula_makes_a_number(formula, assume, message):
    with pytest.raises(ValueError, match=message):
        symbolic.to_number(formula, x, assume=assume, time_limit=120)


class TestSides:
    @pytest.mark.parametrize(
        ("expression", "side"),
        [
            (1 - t, fn.Side("linear")),
            (Max(0, 1 - t**1.5), fn.Side.power(1.5)),
            (exp(-0.5 * t**2), fn.Side("gaussian")),
            (1 / (1 + sympy.Symbol("u", positive=True) ** 2), fn.Side("cauchy")),
        ],
    )
    def test_named_shapes_are_recognised(self, expression, side):
        assert fn.LR(0, 1, expression).left == side

    @pytest.mark.parametrize(
        ("expression", "inverse"),
        [
            ((1 - t) ** 2, lambda level: 1 - np.sqrt(level)),
            (1 - 0.25 * t, lambda level: 4 - 4 * level),
            (cos(pi * t / 2), lambda level: 2 / np.pi * np.arccos(level)),
            (exp(-(t**2)), lambda level: np.sqrt(-np.log(level))),
            (sqrt(1 - t**2), lambda level: np.sqrt(1 - level**2)),
        ],
    )
    def test_cuts_invert_the_expression(self, expression, inverse):
        upper = fn.LR(0, 2, right=expression).cut(LEVELS[1:])[1]
        assert upper == pytest.approx(2 * inverse(LEVELS[1:]), abs=1e-12)

    def test_a_side_ends_where_it_first_reaches_zero(self):
        number = fn.LR(0, 1, right=(1 - t) ** 2)
        assert (number.support, number.membership(3)) == ((-1, 1), 0)

    def test_a_special_function_is_taken_on_the_evidence_of_a_grid(self):
        assert fn.LR(0, 1, right=sympy.erfc(t)).cut(0.5)[1] == pytest.approx(0.4769362762)

    def test_floats_do_not_cancel_beside_a_hole(self):
        side = Piecewise((1, t <= 0), (2 * (sqrt(1 + t) - 1) / t, t <= 8), (0, True))
        assert fn.LR(0, 1, right=side).membership([1e-20, 3]) == pytest.approx([1, 2 / 3])

    @pytest.mark.parametrize(
        ("expression", "message"),
        [
            (1 - a * t, "one symbol"),
            (2 - t, "1 at distance 0"),
            (1 + t, "above 1"),
            ((1 + exp(-t)) / 2, "tends to 0.5"),
            (Piecewise((1, t < 1), (0, True)), "open end"),
            (Piecewise((0.9, Abs(t - 0.7) < 1e-9), (1 - t, True)), "not convex"),
            (1 / (1 - t), "divides by zero"),
        ],
    )
    def test_a_bad_side_says_why(self, expression, message):
        with pytest.raises(ValueError, match=message):
            fn.LR(0, 1, expression)
