import numpy as np
import pytest
import sympy
from sympy import Piecewise, Rational, exp, sqrt

import fuzzynum as fn
from fuzzynum import symbolic

x, t, alpha, a, b, c, d, e, f = sympy.symbols("x t alpha a b c d e f")
T = fn.Triangular
PATIENT = {"time_limit": 120}

NUMBERS = [
    fn.Crisp(2),
    fn.Interval(1, 2),
    T(0, 0, 1),
    fn.Trapezoidal(0.1, 0.2, 0.4, 0.4),
    fn.PiecewiseLinear([0, 0.5, 0.5, 1], [0, 1, 2, 2], [9, 9, 8, 5]),
    fn.LR((5, 6), (1, 0.3), fn.Side.power(0.37), "exponential"),
    fn.LR(800, (100, 200), "cauchy", "gaussian"),
    fn.LR(0, (0, 2), right=(1 - t) ** 2),
    fn.LR(0, 1, Piecewise((1 - t / 2, t <= 1), (0.25, t <= 2), (0, True)), sqrt(1 - t**2)),
    fn.from_cuts(lambda level: 3 * level**0.5, lambda level: 5 - level**3),
    T(1, 2, 3) * T(1, 2, 4),
    T(-1, 1, 2) * T(-3, 1, 5),
    T(-1, 1, 2) / T(1, 2, 5),
    T(1, 2, 3) * T(1, 2, 4) / (T(1, 3, 5) * T(2, 3, 7)),
    T(1, 2, 3) * T(1, 2, 4) - T(0, 1, 5),
    T(1, 2, 3) * T(1, 2, 3) * T(1, 2, 3),
    T(-1, 2, 3) ** 2,
    T(-3, -2, -1) ** -3,
    T(1, 2, 3) ** 1.2345,
    2 ** T(0, 2, 3),
    fn.maximum(T(0, 1, 2) ** 2, T(0.5, 1, 3)),
    np.log(T(1, 2, 3)),
    np.tanh(T(0, 2, 3)),
    fn.LR(5, 1, "gaussian", "gaussian") * fn.LR(3, 2, "gaussian", "gaussian"),
]


@pytest.mark.parametrize("number", NUMBERS, ids=repr)
def test_derived_formulas_agree_with_the_number_and_are_proved(number):
    formula, ends = symbolic.membership(number, x), symbolic.cuts(number, alpha)
    low, high = number.cut(0.03)
    for point in np.linspace(low - 0.5137, high + 0.5071, 11):
        assert float(formula.subs(x, point)) == pytest.approx(number.membership(point), abs=1e-9)
    for level in (0.1, 0.5, 0.9, 1):
        assert [float(end.subs(alpha, level)) for end in ends] == pytest.approx(number.cut(level))
    assert isinstance(formula, Piecewise)
    assert not formula.atoms(sympy.Float)
    for report in (
        symbolic.check(formula, x, number, **PATIENT),
        symbolic.check_cuts(*ends, alpha, number, **PATIENT),
    ):
        assert (report.verdict, report.findings) == ("proved", ())


def test_decimals_are_exact():
    assert symbolic.cuts(T(0.1, 0.2, 0.1 + 0.2), alpha) == ((1 + alpha) / 10, (3 - alpha) / 10)


def test_the_square_of_a_triangle_has_a_square_root_membership():
    formula = symbolic.membership(T(1, 2, 3) * T(1, 2, 3), x)
    assert [value for value, _ in formula.args] == [0, sqrt(x) - 1, 3 - sqrt(x), 0]


def test_a_symbolic_triangle_is_the_textbook_one():
    formula = symbolic.membership(symbolic.Triangular(a, b, c), x)
    assert [value for value, _ in formula.args] == [0, (x - a) / (b - a), (c - x) / (c - b), 0]


@pytest.mark.parametrize(
    ("build", "assume"),
    [
        (lambda p, q: p + q, []),
        (lambda p, q: 2 - p * 0.5 - q, []),
        (lambda p, q: p * q, [a > 0, d > 0]),
        (lambda p, q: p / q, [a > 0, d > 0]),
        (lambda p, q: -p * T(1, 2, 4), [a >= 0]),
        (lambda p, q: abs(q) ** 2, [d > 0]),
    ],
)
def test_symbolic_arithmetic_specialises_to_the_numeric(build, assume):
    number = build(symbolic.Triangular(a, b, c), symbolic.Triangular(d, e, f))
    formula = symbolic.membership(number, x, assume=assume, **PATIENT)
    assert symbolic.check(formula, x, number, assume=assume, **PATIENT).verdict == "proved"
    numeric, values = build(T(1, 2, 4), T(2, 5, 6)), {a: 1, b: 2, c: 4, d: 2, e: 5, f: 6}
    for point in np.linspace(*numeric.support, 7):
        value = float(formula.xreplace(values).subs(x, point))
        assert value == pytest.approx(numeric.membership(point), abs=1e-9)


def test_a_symbolic_gaussian():
    formula = symbolic.membership(symbolic.LR(c, d, "gaussian", "gaussian"), x)
    assert symbolic.check(exp(-((x - c) ** 2) / (2 * d**2)), x, formula, assume=d > 0)


def test_latex():
    assert symbolic.latex(T(1, 3, 3), x) == (
        r"\mu(x) = \begin{cases} 0 & x < 1 \\ \frac{x - 1}{2} & 1 \leq x < 3 \\ 1 & x = 3 "
        r"\\ 0 & x > 3 \end{cases}"
    )
    assert r"\frac{x - a}{b - a} & a \leq x < b" in symbolic.latex(symbolic.Triangular(a, b, c), x)
    assert r"& \alpha > \frac{1}{3}" in symbolic.latex(T(-1, 2, 3) * T(1, 2, 4), alpha, "cuts")
    assert symbolic.latex(T(1, 2, 3), alpha, "cuts") == r"\left[\alpha + 1,\ 3 - \alpha\right]"


class TestRank:
    @pytest.mark.parametrize(
        ("ranking", "options", "expected"),
        [
            ("magnitude", {}, (a + 5 * b + 5 * c + d) / 12),
            ("yager", {}, (a + b + c + d) / 4),
            ("graded-mean", {}, (a + 2 * b + 2 * c + d) / 6),
            ("mode", {}, (b + c) / 2),
            ("liou-wang", {"optimism": 0.1}, (9 * a + 9 * b + c + d) / 20),
            ("adamo", {"alpha": t}, d - t * d + t * c),
        ],
    )
    def test_a_symbolic_trapezoid(self, ranking, options, expected):
        assert symbolic.rank(symbolic.Trapezoidal(a, b, c, d), ranking, **options) == expected

    def test_centroids(self):
        assert (
            sympy.expand(symbolic.rank(symbolic.Triangular(a, b, c), "centroid")) == (a + b + c) / 3
        )
        assert symbolic.rank(fn.Trapezoidal(0, 1, 2, 10), "centroid") == Rational(41, 11)

    @pytest.mark.parametrize("corners", [(0, 9, 9, 10), (0, 1, 1, 10), (0, 1, 8, 10)])
    def test_the_symbolic_bisector_covers_all_three_places(self, corners):
        formula = symbolic.rank(symbolic.Trapezoidal(a, b, c, d), "bisector")
        value = formula.subs(dict(zip((a, b, c, d), corners, strict=True)))
        assert float(value) == pytest.approx(fn.bisector(fn.Trapezoidal(*corners)))

    @pytest.mark.parametrize("ranking", sorted(set(fn.RANKINGS) - {"bisector"}))
    @pytest.mark.parametrize(
        "number",
        [
            fn.Crisp(1),
            NUMBERS[4],
            fn.LR((1, 2), (1, 3), "gaussian", "power"),
            T(-1, 1, 2) * T(-3, 1, 5),
            T(1, 2, 4) / T(1, 2, 5),
        ],
        ids=repr,
    )
    def test_agrees_with_the_numeric_ranking(self, number, ranking):
        exact = symbolic.rank(number, ranking, **PATIENT)
        assert float(exact) == pytest.approx(fn.rank(number, ranking))

    def test_a_heavy_tail_has_a_mean_cut_but_no_centroid(self):
        cauchy = symbolic.LR(c, (0, d), right="cauchy")
        assert symbolic.rank(cauchy, "yager") == c + sympy.pi * d / 4
        with pytest.raises(ValueError, match="diverges"):
            symbolic.rank(cauchy, "centroid")


@pytest.mark.parametrize(
    ("attempt", "error", "message"),
    [
        (lambda: symbolic.Triangular(3, 2, c), ValueError, "out of order"),
        (lambda: symbolic.Triangular("a", b, c), TypeError, "is text"),
        (lambda: symbolic.LR(c, -1), ValueError, "spread is negative"),
        (lambda: symbolic.LR(c, 1, "gausian"), ValueError, "gaussian"),
        (lambda: symbolic.Triangular(a, b, c) + "d", TypeError, "unsupported"),
        (lambda: symbolic.membership((1, 2, 3), x), TypeError, "must be a fuzzy number"),
        (lambda: symbolic.membership(symbolic.Triangular(a, b, c) * d, x), ValueError, "assume="),
        (lambda: symbolic.cuts(1 / symbolic.Triangular(a, b, c), t), ZeroDivisionError, "zero"),
        (
            lambda: symbolic.cuts(fn.from_cuts(lambda a: -9 if a == 0 else a, lambda _: 2), t),
            ValueError,
            "with cases",
        ),
        (lambda: symbolic.cuts(fn.from_cuts(np.sqrt, lambda _: 2), t), ValueError, "no formula"),
        (lambda: symbolic.membership(NUMBERS[10] * T(2, 5, 6), x), ValueError, "degree 3"),
        (lambda: symbolic.rank(T(1, 2, 3), "magnitud"), ValueError, "magnitude"),
        (lambda: symbolic.rank(T(1, 2, 3), optimism=0.2), ValueError, "liou-wang"),
        (lambda: symbolic.rank(T(1, 2, 3), "adamo", alpha=2), ValueError, "between 0 and 1"),
        (lambda: symbolic.latex(T(1, 2, 3), x, "cut"), ValueError, "cuts"),
    ],
)
def test_what_cannot_be_derived_says_why(attempt, error, message):
    with pytest.raises(error, match=message):
        attempt()
