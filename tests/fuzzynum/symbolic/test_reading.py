import math
import random
import re

import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy import Abs, Max, Rational, Symbol, exp, log, sqrt

import fuzzynum as fn
from fuzzynum import symbolic

x, alpha, a, b, c = sympy.symbols("x alpha a b c")
T = fn.Triangular
ABOUT_800 = [
    "(x - 600)/200, 600 <= x <= 800\n(1000 - x)/200, 800 < x <= 1000\n0, otherwise",
    "0 if x < 600 or x > 1000\nx/200 - 3 for x in [600, 800)\n5 − 0.005x if 800 ≤ x ≤ 1e3",
    "# about 800\r\n\r\nμ_A(x) =\r\n  1 - |x - 800|/200; x ∈ ]600, 1000[\r\n  0 else.\r\n",
    "mu(t) = { 1 - abs(t - 800)/200, (600 < t and t < 1000); 0, t ∉ (600, 1000) }",
    "f(x) = 1 - |x - 800|/200 : |x - 800| < 200\nf(x) = 0 : x in (-inf, 600] ∪ [1000, ∞)",
    "μA(x) = x/200 - 3\t600 <= x <= 800\n5 - x/200    800 < x <= 1000\n0 otherwise",
    "max(0, min((𝑥 − 600)/200, (1000 − 𝑥)/200))",
    r"\max\left\{0,\, 1 - \frac{\left|x - 800\right|}{2 \cdot 10^2}\right\}",
    r"""$$\mu_{\tilde A}(x) = \begin{cases} % rising
    \dfrac{x-600}{200}, & \text{if } 600 \le x \le 800, \\[2ex]
    \frac{1000
      - x}{200} & \text{for $800 < x \leqslant 1000$}; \\
    0, & \text{otherwise.} \\
    \end{cases}$$""",
    r"""\begin{equation}\label{eq:mu}
    \mu _{\widetilde{A}}\left( x \right) = \left\{ {\begin{array}{*{20}{l}}
    0 & x<600 \;\mathrm{or}\; x>1000 \\ \frac1{200}(x-600) & ; x \in \left[600, 800\right] \\
    \displaystyle 5-\frac{x}{200} & \mbox{elsewhere} \end{array}} \right. \tag{3}
    \end{equation}""",
    r"""\[ \mu_k\big(Z_k(x)\big) = \left\{\begin{aligned} & 0, && |Z_k(x) - 800| \geq 200 \\
    & 1 - \frac{\lvert Z_k(x) - 800 \rvert}{200}, && \text{otherwise} \end{aligned}\right\}. \]""",
    r"""\begin{align*} \tilde{A}(x) &=
    \begin{cases} 1 - |x - 800|/200 & 600 \lt x \lt 1000 \\ 0 & \textrm{o.w.} \end{cases}
    \end{align*}""",
]


def kinds(report):
    return {finding.kind for finding in report.findings}


@pytest.mark.parametrize("text", ABOUT_800, ids=range(len(ABOUT_800)))
def test_every_way_of_printing_a_triangle_is_that_triangle(text):
    assert symbolic.to_number(text, time_limit=120) == T(600, 800, 1000)


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("0.1 + 0.2", Rational(3, 10)),
        ("-x^2 + 2^-1", Rational(1, 2) - x**2),
        ("2^3^2", 512),
        ("a/b/c*x", a * x / (b * c)),
        ("3x²(1 − x)⁻¹", 3 * x**2 / (1 - x)),
        ("2|x - |a|| + |b|", 2 * Abs(x - Abs(a)) + Abs(b)),
        ("a1 + a₁ + a_1", 3 * Symbol("a_1")),
        ("2σ + sigma + αx", 3 * Symbol("sigma") + alpha * x),
        ("(x - low)/x_max", (x - Symbol("low")) / Symbol("x_max")),
        (r"a_1' + a'_{1} + a^{\prime}_1", 3 * Symbol("a_1'")),
        (r"e^{-ax} + \frac12 \sqrt{b}c", exp(-a * x) + sqrt(b) * c / 2),
        (r"\sin^2 x + \log_2{x} + \ln(x)^2", sympy.sin(x) ** 2 + log(x) / log(2) + log(x) ** 2),
        (r"\operatorname{atan}{\left(x \right)}", sympy.atan(x)),
        (r"Z_k^U - Z^{U}_{k} + a^{(2)}", Symbol("a^(2)")),
        (r"\sqrt[3]{-8} + \sqrt[4]{16}", 0),
    ],
)
def test_arithmetic_is_read_as_it_is_on_paper(text, meant):
    assert sympy.expand(symbolic.parse(text).doit() - meant) == 0


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("max(0, 1 - |x|) * x/x", "division-by-zero"),
        ("max(0, 1 - |x|) + 0/(x - 5)", "division-by-zero"),
        ("max(0, 1 - |x|) + 1/x - 1/x", "division-by-zero"),
        ("max(0, 1 - 1/(1/|x|))", "division-by-zero"),
        ("max(0, 1 - |x|) + sqrt(x)^2 - x", "not-real"),
        ("max(0, 1 - |x|) + exp(ln(x))*0", "not-real"),
        ("max(0, 1 - |x|), 1/x > 0 or 1/x <= 0", "division-by-zero"),
        ("0, x < 0\n1, x <= 1\n0, x > 1", "overlap"),
    ],
)
def test_reading_cancels_no_fault(text, kind):
    assert kind in kinds(symbolic.check(text))
    assert kind in kinds(symbolic.check(symbolic.parse(text), x))


@pytest.mark.parametrize(
    ("text", "place", "reason"),
    [
        ("1/2x", (1, 2), r"1/\(2\*x\) or 1/2\*x"),
        ("(x - a)/2(b - a)", (1, 8), "ambiguous"),
        ("e^-2x", (1, 5), "ambiguous"),
        ("x^1/2", (1, 4), "ambiguous"),
        ("ln 2x", (1, 5), "ambiguous"),
        ("exp(-kx)", (1, 6), r"k\*x"),
        ("|2|x| - 1|", (1, 5), "ambiguous"),
        (r"\frac{1}{2} x^12", (1, 15), "one digit"),
        (r"2\frac{1}{2}", (1, 2), "missing"),
        ("e^x/(2e-1)", (1, 6), "ambiguous"),
        ("1 000", (1, 3), "missing"),
        ("1, x = 0\n0, x < 0, x > 0", (2, 9), "'and' or 'or'"),
        ("0,5, x < 1", (1, 4), "1000.5"),
        ("1, x = 0\n0 x > 1", (2, 5), "comma"),
        ("1, x = 0\n0", (2, 2), "expected a condition"),
        ("1, x > 0 und x < 1", (1, 10), "und is not understood"),
        ("1 - (x + 2", (1, 5), "never closed"),
        ("x + * 2", (1, 5), "did not expect"),
        ("L((m - x)/a)", (1, 1), "no function L"),
        ("gauss(x)", (1, 1), "no function gauss"),
        (r"\begin{cases} 1 & x = 0", (1, 1), "never ends"),
        (r"0 \begin{cases} 1 & x = 0 \end{cases}", (1, 17), "whole formula"),
        (r"\int x", (1, 1), "not understood"),
        ("\frac{1}{2}", (1, 1), 'write r"'),
        ("f(x) = 1\ng(x) = 2", (2, 1), "second formula"),
        (" \n", (1, 1), "empty"),
        ("__import__('os').getcwd()", (1, 1), "not understood"),
        ("9^9^9", (1, 3), "limit"),
        ("((x + 1)^99)^99", (1, 14), "limit"),
        ("999^999", (1, 5), "limit"),
        ("1e999999999", (1, 1), "limit"),
        ("exp(exp(exp(9)))", (1, 1), "limit"),
        pytest.param("(" * 500 + "x" + ")" * 500, (1, 51), "limit", id="deep"),
    ],
)
def test_a_misprint_is_refused_at_its_place(text, place, reason):
    with pytest.raises(ValueError, match=f"line {place[0]}, column {place[1]}: .*{reason}"):
        symbolic.parse(text)


def test_an_error_shows_its_line_without_control_characters():
    with pytest.raises(ValueError, match=re.escape("\n    1 + ?[2J\n        ^")):
        symbolic.parse("1 + \x1b[2J")


def test_a_long_text_is_refused_and_a_long_sum_is_not_deep():
    assert symbolic.parse("+".join("x" * 500)) == 500 * x
    with pytest.raises(ValueError, match="100,000 characters"):
        symbolic.parse("1+" * 50_000 + "1")


class TestArguments:
    TRIANGLE = "(x - a1)/(a2 - a1), a1 <= x <= a2\n(a3 - x)/(a3 - a2), a2 < x <= a3\n0 otherwise"

    def test_the_report_shows_the_reading(self):
        assert "was read as\n    exp(-2*x^2)" in str(symbolic.check(r"\exp(-2x^2)"))

    @pytest.mark.parametrize(
        "options",
        [
            {"assume": "a_1 < a_2 < a_3"},
            {"assume": ["a1 < a2", Symbol("a2") < Symbol("a3")]},
            {"assume": {"a1": 0.1, "a2": "1/3", "a3": 2}, "against": "(0.1, 1/3, 2)"},
            {"assume": "a1 = 2, a2 = 4, a3 = 6", "against": "Triangular(1, 2, 3) * 2"},
            {"against": "(a₁, a₂, a₃)"},
            {"against": symbolic.Triangular(*sympy.symbols("a1:4"))},
            {"assume": "a1 < a2 < a3", "against": "max(0, min((x-a1)/(a2-a1), (a3-x)/(a3-a2)))"},
        ],
    )
    def test_against_and_assume_take_text(self, options):
        assert symbolic.check(self.TRIANGLE, time_limit=120, **options).verdict == "proved"

    @pytest.mark.parametrize("marks", ["LMU", "123", ["{(1)}", "{(2)}", "{(3)}"]])
    def test_a_superscript_may_be_a_label(self, marks):
        text = re.sub(r"a(\d)", lambda found: f"a^{marks[int(found[1]) - 1]}", self.TRIANGLE)
        assert symbolic.check(text, against="(a^{}, a^{}, a^{})".format(*marks))

    def test_labels_are_told_from_powers(self):
        goal = r"\mu(Z^k) = \max(0, \frac{U^k - Z^k}{U^k - L^k}), Z^k > L^k \\ 1, Z^k \le L^k"
        assert symbolic.check(goal, goal=True, assume="L^k < U^k")
        assert symbolic.parse("1, a^2 <= x <= b^2")[0][1].free_symbols == {a, b, x}
        assert "a^n = " not in str(symbolic.check("1, a^n <= x <= b^n", assume="0 < a < b"))
        assert symbolic.parse("a^c, x < b^c + b")[0][0] == a**c

    def test_text_can_be_mixed_with_sympy(self):
        assert symbolic.check(Max(0, 1 - Abs(x) / a), x, "(-a, 0, a)", assume="a > 0")
        assert kinds(symbolic.check(Max(0, 1 - Abs(x)), x, "(-1, 0, 2)")) == {"differs"}

    def test_a_product_without_a_formula_still_refutes(self):
        report = symbolic.check("max(0, 1 - |x - 30|)", against="(1,2,3)*(2,3,5)*(2,5,6)")
        assert kinds(report) == {"differs"}

    def test_e_is_a_parameter_only_if_assumed(self):
        assert symbolic.check("1, d <= x <= e\n0 otherwise", assume="d < e")
        assert symbolic.check("ln(x), 1 <= x <= e\n0 otherwise")

    def test_the_variable_is_found_or_asked_for(self):
        assert symbolic.check("1, z <= L\n0, z > L", "z", goal=True)
        assert symbolic.check("exp(-t^2/s)", assume="s > 0")
        with pytest.raises(ValueError, match="which of s, t is the variable"):
            symbolic.check("exp(-t^2/s)")

    def test_cuts(self):
        assert symbolic.check_cuts("1 + α", "3 - α", against="(1, 2, 3)")
        assert kinds(symbolic.check(r"A_\alpha = [1 + \alpha, 1 + 2\alpha]")) == {"not-nested"}


@pytest.mark.parametrize(
    "number",
    [
        fn.Crisp(-2.5),
        fn.Interval(1, 2),
        T(1, 2, 3) * T(2, 3, 5),
        T(-1, 1, 2) * T(-3, 1, 5),
        T(1, 2, 4) / T(1, 2, 5),
        T(1, 2, 3) ** 3,
        2 ** T(1, 2, 3),
        np.exp(T(0, 1, 2)),
        np.tanh(T(0, 1, 2)),
        fn.LR((1, 2), (1, 3), "gaussian", "cauchy"),
        fn.PiecewiseLinear([0, 0.5, 1], [0, 3, 4], [9, 6, 5]),
        symbolic.Trapezoidal(*sympy.symbols("low b_1 e Theta2")),
    ],
    ids=repr,
)
def test_what_latex_writes_reads_back(number):
    for symbol, of in ((x, "membership"), (alpha, "cuts")):
        text = symbolic.latex(number, symbol, of, time_limit=120)
        assert symbolic.check(text, against=number, time_limit=120).verdict == "proved"


def _both(plain, latex, function):
    def combine(parts):
        texts, latexes, values = zip(*parts, strict=True)
        return plain.format(*texts), latex.format(*latexes), function(*values)

    return lambda children: st.tuples(*[children] * plain.count("{}")).map(combine)


FORMS = [
    _both("({} + {})", r"\left({} + {}\right)", lambda u, v: u + v),
    _both("[{} − {}]", r"({}-{})", lambda u, v: u - v),
    _both("({})({})", r"({}) \cdot {}", lambda u, v: u * v),
    _both("({}/(1 + ({})²))", r"\frac{{{}}}{{1 + ({})^2}}", lambda u, v: u / (1 + v * v)),
    _both("(e^-abs({}))", r"e^{{-\left|{}\right|}}", lambda u: math.exp(-abs(u))),
    _both("√(|({})|)", r"\sqrt{{|({})|}}", lambda u: math.sqrt(abs(u))),
    _both("min({}, {})", r"\min\{{{}, {}\}}", min),
]
LEAVES = st.sampled_from([("x", "x", 0.7), ("β₁", r"\beta_{1}", -1.3), ("2.5", "2.5", 2.5)])


@settings(max_examples=60, derandomize=True, deadline=None, database=None)
@given(st.recursive(LEAVES, lambda inner: st.one_of(*(f(inner) for f in FORMS)), max_leaves=8))
def test_text_and_latex_have_the_value_that_python_computes(written):
    *texts, expected = written
    for text in texts:
        function = sympy.lambdify([x, Symbol("beta_1")], symbolic.parse(text), "math")
        assert function(0.7, -1.3) == pytest.approx(expected, abs=1e-6)


def test_mangled_text_is_read_or_refused_at_a_place():
    draw, outcomes = random.Random(19), set()
    pieces = [piece for text in ABOUT_800 for piece in re.findall(r"\\[a-z]+|\d+|.", text)]
    for _ in range(600):
        parts = re.findall(r"\\[a-z]+|\d+|.", draw.choice(ABOUT_800), re.DOTALL)
        for _ in range(draw.randint(1, 3)):
            at = draw.randrange(len(parts))
            parts[at : at + draw.randint(0, 2)] = draw.sample(pieces, draw.randint(0, 2))
        try:
            symbolic.parse("".join(parts))
            outcomes.add("read")
        except ValueError as error:
            outcomes.add(str(error)[:31])
    assert outcomes == {"read", "cannot read the formula at line"}
