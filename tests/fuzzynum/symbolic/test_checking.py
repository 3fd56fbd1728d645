import pickle

import numpy as np
import pytest
import sympy
from sympy import Abs, And, Eq, Max, Min, Ne, Piecewise, Rational, cos, exp, log, pi, sqrt

import fuzzynum as fn
from fuzzynum import symbolic

x, alpha, a, b, c, d = sympy.symbols("x alpha a b c d")
TENT = Max(0, 1 - Abs(x))
TINY = Rational(1, 10**30)


def check(*arguments, **options):
    return symbolic.check(*arguments, time_limit=120, **options)


def kinds(report):
    return {finding.kind for finding in report.findings}


def within(value, condition):
    return [(value, condition), (0, True)]


@pytest.mark.parametrize(
    ("formula", "assume"),
    [
        (TENT, []),
        (Piecewise((1, Eq(x, 3)), (0, True)), []),
        (within(1, sympy.Interval(0, 1)), []),
        (within(1, sympy.Contains(x, sympy.Interval(0, 1))), []),
        ([(0, And(-sympy.oo < x, x < 0)), (exp(-x), x >= 0)], []),
        (sympy.Heaviside(x, 1) * exp(-x), []),
        (within(sqrt(1 - x**2), x**2 <= 1), []),
        (within(x * exp(1 - x), x > 0), []),
        (within(exp(1 - 1 / (1 - x**2)), Abs(x) < 1), []),
        (within(exp(-(log(x) ** 2)), x > 0), []),
        (within(1, And(x > 0, 1 / x <= 1, x <= 2)), []),
        (Max(0, 1 - x**6 - x**4 / 3 + x**5 / 7), []),
        (Max(0, 1 - x ** (10**9)), []),
        (4 * exp(x) / (1 + exp(x)) ** 2, []),
        (1 - Abs(x) / sqrt(1 + x**2), []),
        (1 - 2 * sympy.atan(x**2) / pi, []),
        (sympy.sech(x), []),
        (2 ** (-(x**2)), []),
        (exp(-(Abs(x - 1.5) ** 2.5) / 0.7), []),
        (Max(0, Min((x - a) / (b - a), 1, (d - x) / (d - c))), [a < b, b <= c, c < d]),
        (exp(-((x - c) ** 2) / (2 * a**2)), [Ne(a, 0)]),
        (1 / (1 + Abs((x - c) / a) ** (2 * b)), [a > 0, b > 0]),
        (within((1 + cos(pi * (x - c) / a)) / 2, Abs(x - c) <= a), [a > 0]),
        (Max(0, 1 - Abs(x) / sympy.Symbol("w", positive=True)), []),
        (Max(0, 1 - Abs(x) * (a**2 - a + 1)), []),
    ],
    ids=str,
)
def test_valid_memberships_are_proved(formula, assume):
    report = check(formula, x, assume=assume)
    assert (report.verdict, report.findings) == ("proved", ())


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        (Piecewise((TENT, Ne(x, TINY))), {"gap"}),
        (2 * Piecewise((TENT / 2, x < 5)), {"gap"}),
        ([(TENT, x <= TINY), (TENT + TINY * x, And(x >= 0, x <= TINY)), (TENT, True)], {"overlap"}),
        (within(Max(0, (1 - x**2) ** 2 / (1 - x)), x > 5), {"not-normal"}),
        (within((x**2 - 1) / (x - 1) / 2, Abs(x) <= 1), {"division-by-zero"}),
        (1 / (1 + 1 / (1 / x**2 + x - x * (x + 1) + x**2)), {"division-by-zero"}),
        (sqrt(1 - x**2), {"not-real"}),
        (exp(-(log(x) ** 2)), {"not-real"}),
        (TENT * (1 + TINY), {"out-of-range"}),
        (1 - Abs(x), {"out-of-range"}),
        (TENT * (1 - TINY), {"not-normal"}),
        (0, {"not-normal"}),
        (within(x, And(x >= 0, x < 1)), {"not-normal", "open-end"}),
        (Max(TENT, TINY * Max(0, 1 - Abs(x - 9))), {"not-convex"}),
        (Max(0, 1 - (x**3 - x - 1) ** 2), {"not-convex"}),
        (Piecewise((TINY, Eq(x, 7)), (TENT, True)), {"not-convex"}),
        (exp(-(x**2)) * cos(x) ** 2, {"not-convex"}),
        (within(1, And(x > 0, x <= 1)), {"open-end"}),
        (Max(TINY, TENT), {"unbounded"}),
        (Max(0, Min(1, x)), {"unbounded"}),
        (1 - sympy.erf(x), {"out-of-range"}),
    ],
)
def test_faults_are_refuted_with_a_witness(formula, expected):
    report = check(formula, x)
    assert (report.verdict, kinds(report)) == ("refuted", expected)
    assert all(finding.point.is_real for finding in report.findings)
    assert not report


@pytest.mark.parametrize(
    "formula", [TENT * 2, 1 - Abs(x), TENT / 2, Max(TENT, Max(0, 1 - Abs(x - 3))), Max(TENT, 0.5)]
)
def test_the_witness_has_the_value_that_sympy_gives(formula):
    for finding in check(formula, x).findings:
        value = finding.values[1 if finding.kind == "not-convex" else 0]
        assert float(formula.subs(x, finding.point)) == float(value)


def test_a_fault_for_one_value_of_a_parameter_is_found():
    (fault,) = check(Max(0, 1 - Abs(x) / (a - 7) ** 2), x).findings
    assert (fault.kind, fault.parameters) == ("division-by-zero", {a: 7})


def test_a_witness_keeps_to_how_its_symbols_were_declared():
    n = sympy.Symbol("n", integer=True)
    assert check(Max(0, 1 - Abs(x) / (2 * n - 1) ** 2), x).verdict == "undecided"


def test_an_assumption_beyond_the_rules_never_yields_a_false_witness():
    assert check(Max(0, 1 - Abs(x) * (a - 1)), x, assume=[a > 0, a**2 > 2]).verdict == "undecided"


def test_an_empty_branch_alone_is_remarked_on_but_refutes_nothing():
    report = check([(TENT, True), (5, And(x > 2, x < 1))], x)
    assert (report.verdict, kinds(report)) == ("proved", {"empty-branch"})


def test_a_list_shows_the_overlap_that_a_piecewise_hides():
    branches = [(0, x < 0), (1, x <= 1), (0, x > 1)]
    assert check(Piecewise(*branches), x).verdict == "proved"
    assert kinds(check(branches, x)) == {"overlap"}


@pytest.mark.parametrize("formula", [1 - sympy.erf(Abs(x)), exp(-(x**2)) * (4 + cos(x)) / 5])
def test_what_cannot_be_proved_is_undecided_and_sampled(formula):
    report = check(formula, x)
    assert (report.verdict, kinds(report)) == ("undecided", {"undecided", "sampling"})
    assert "no proof" in report.findings[-1].message


def test_an_unknown_function_is_undecided():
    assert check(sympy.Function("f")(x), x).verdict == "undecided"


class TestGoals:
    @pytest.mark.parametrize(
        "middle",
        [
            (b - x) / (b - a),
            ((b - x) / (b - a)) ** 2,
            (exp(-c * (x - a) / (b - a)) - exp(-c)) / (1 - exp(-c)),
        ],
    )
    def test_falling_goals(self, middle):
        goal = [(1, x <= a), (middle, And(a < x, x < b)), (0, x >= b)]
        assert check(goal, x, goal=True, assume=[a < b, Ne(c, 0)]).verdict == "proved"

    def test_a_rising_goal_is_no_number(self):
        assert check(Max(0, Min(1, x)), x, goal=True).verdict == "proved"
        assert "goal=True" in str(check(Max(0, Min(1, x)), x))

    def test_a_number_is_no_goal(self):
        assert kinds(check(TENT, x, goal=True)) == {"not-one-sided"}

    def test_a_sigmoid_never_reaches_one(self):
        assert kinds(check(1 / (1 + exp(-x)), x, goal=True)) == {"not-normal"}


class TestAgainst:
    def test_a_difference_at_one_point(self):
        (fault,) = check(
            Piecewise((0.25, Eq(x, 1)), (1, And(x >= 0, x < 1)), (0, True)), x, fn.Interval(0, 1)
        ).findings[-1:]
        assert (fault.kind, fault.point, fault.values) == ("differs", 1, (Rational(1, 4), 1))

    def test_a_tiny_difference(self):
        assert kinds(check(Max(0, 1 - Abs(x) * (1 + TINY)), x, fn.Triangular(-1, 0, 1))) == {
            "differs"
        }

    def test_curves_that_cross_where_they_are_first_tried(self):
        wavy = within(1 - x + x * (1 - x) * (2 * x - 1) / 9, And(x >= 0, x <= 1))
        assert kinds(check(wavy, x, fn.Triangular(0, 0, 1))) == {"differs"}

    def test_another_formula(self):
        assert check(sympy.sech(x), x, 2 / (exp(x) + exp(-x))).verdict == "proved"
        assert check(
            TENT, x, [(1 + x, And(x > -1, x <= 0)), (1 - x, And(x >= 0, x < 1)), (0, True)]
        )

    def test_the_corner_product_is_not_the_product(self):
        p = fn.Triangular(1, 2, 3)
        assert kinds(check(symbolic.membership(fn.Triangular(1, 4, 9), x), x, p * p)) == {"differs"}

    def test_a_number_without_a_formula_can_refute_but_not_prove(self):
        opaque = fn.from_cuts(np.sqrt, lambda level: 2 - level)
        assert check(Max(0, Min(Max(x, 0) ** 2, 2 - x)), x, opaque).verdict == "undecided"
        assert kinds(check(Max(0, Min(x, 2 - x)), x, opaque)) == {"differs"}


class TestFloats:
    @pytest.mark.parametrize(
        "corners",
        [
            (0.1, 0.4, 0.7),
            (100.1, 100.3, 100.9),
            (0.1642, 1.9264, 15.0108),
            (0, 1 / 3, 1),
            (3985.488, 3992.195, 4082.187),
            (437954.51, 998236.9, 3022347.1),
            (1000002.3, 1000004.8, 1000009.9),
        ],
    )
    def test_float_arithmetic_does_not_spoil_a_proof(self, corners):
        low, peak, high = corners
        formula = Max(0, Min((x - low) / (peak - low), (high - x) / (high - peak)))
        assert check(formula, x, fn.Triangular(*corners)).verdict == "proved"

    def test_the_reading_of_a_rounded_float_is_stated(self):
        assert "as -10/3" in str(check(Max(0, 1 - Abs(x) / 0.3), x))

    @pytest.mark.parametrize("height", [1 + 1e-9, 1 + 1e-12, 1 - 1e-12])
    def test_a_small_error_that_was_typed_is_kept(self, height):
        assert check(height * TENT, x).verdict == "refuted"

    @pytest.mark.parametrize("corners", [np.sqrt([2, 3, 5]), 3000 + np.sqrt([2, 3, 5])])
    def test_a_line_is_read_through_the_knots_of_its_branches(self, corners):
        low, peak, high = corners.tolist()
        rising, falling = (x - low) / (peak - low), (high - x) / (high - peak)
        formula = Piecewise((0, x < low), (rising, x < peak), (falling, x < high), (0, True))
        assert check(formula, x, fn.Triangular(low, peak, high)).verdict == "proved"
        assert check(formula, x, fn.Triangular(low, peak + 1e-9, high)).verdict == "refuted"

    @pytest.mark.parametrize("offset", [0, 3e3, 1e6])
    def test_rounding_alone_refutes_nothing(self, offset):
        low, peak, high = (offset + np.sqrt([2, 3, 5])).tolist()
        formula = Max(0, Min((x - low) / (peak - low), (high - x) / (high - peak)))
        report = check(formula, x, fn.Triangular(low, peak, high))
        assert report.verdict == "undecided"
        assert "rounding" in str(report)

    def test_large_exact_coefficients_do_not_pass_a_fault_off_as_rounding(self):
        assert "not-normal" in kinds(check(within(0.5 / (1 + 10**20 * x**2), x < 0.1 + 0.2), x))


def test_an_empty_branch_says_why_it_is_empty():
    hidden = Piecewise((0, x <= 59), ((x - 59) / 0, x < 50), (1, x <= 63), (0, True))
    assert "earlier branches already cover" in check(hidden, x).findings[-1].message
    assert "divides by zero" in check(hidden, x).findings[-1].message
    misprinted = Piecewise((1, Eq(x, 0)), (2, And(x > 3, x < a)), (0, True))
    assert "no x satisfies" in check(misprinted, x, assume=a < 3).findings[-1].message


class TestCuts:
    @pytest.mark.parametrize(
        ("lower", "upper"),
        [
            (3 * sqrt(alpha), 5 - alpha**3),
            (-sqrt(-2 * log(alpha)), 1 / alpha),
            ([(0, alpha <= 0.5), (1, alpha > 0.5)], 2),
        ],
    )
    def test_valid_cuts(self, lower, upper):
        assert symbolic.check_cuts(lower, upper, alpha).verdict == "proved"

    @pytest.mark.parametrize(
        ("lower", "upper", "kind"),
        [
            (alpha, -alpha, "not-normal"),
            (alpha * (1 - alpha), 2, "not-nested"),
            ([(0, alpha < 0.5), (1, alpha >= 0.5)], 2, "open-end"),
            ([(0, alpha < 0.5), (1, alpha > 0.5)], 2, "gap"),
            (0, 1 + sqrt(0.5 - alpha), "not-real"),
        ],
    )
    def test_faulty_cuts(self, lower, upper, kind):
        assert kinds(symbolic.check_cuts(lower, upper, alpha)) == {kind}

    def test_symbolic_cuts(self):
        triangle, lower = symbolic.Triangular(a, b, c), a + alpha * (b - a)
        assert symbolic.check_cuts(lower, c - alpha * (c - b), alpha, triangle)
        assert not symbolic.check_cuts(lower, c - alpha * (b - a), alpha, triangle)


@pytest.mark.parametrize(
    ("arguments", "options", "error", "message"),
    [
        ((b"1 - abs(x)", x), {}, TypeError, "is text"),
        (([("x", x < 1)], x), {}, TypeError, "value in branch 1"),
        (([(x, "x < 1")], x), {}, TypeError, "condition in branch 1"),
        (([(x < 1, x)], x), {}, TypeError, "value in branch 1"),
        (([(0, True), x], x), {}, TypeError, "branch 2 .* pair"),
        (([], x), {}, ValueError, "no branches"),
        ((float("nan"), x), {}, ValueError, "finite"),
        ((TENT, "x"), {}, TypeError, "SymPy symbol"),
        ((TENT, x, "x +"), {}, ValueError, "checked against at line 1"),
        ((TENT, sympy.Symbol("x", positive=True)), {}, ValueError, "plain Symbol"),
        ((TENT, sympy.Symbol("x", real=True)), {}, ValueError, "two different symbols"),
        ((TENT, x, symbolic.Triangular(a, x, c)), {}, ValueError, "both the variable"),
        ((TENT, x), {"assume": 5}, TypeError, "an assumption"),
        ((TENT, x), {"assume": {"a": 1}}, TypeError, "keys of assume"),
        ((TENT, x), {"assume": x > 0}, ValueError, "not a parameter"),
        ((TENT, x), {"assume": [a < b, b < c, c < a]}, ValueError, "no values satisfy"),
        ((TENT, x), {"time_limit": 0}, ValueError, "time_limit"),
        ((TENT, x), {"time_limit": "1"}, TypeError, "time_limit"),
    ],
)
def test_bad_input_is_named(arguments, options, error, message):
    with pytest.raises(error, match=message):
        symbolic.check(*arguments, **options)


def test_a_report_is_a_plain_value():
    report = check(a * TENT, x, assume=a > 1)
    assert pickle.loads(pickle.dumps(report)) == report
    assert hash(report) == hash(check(a * TENT, x, assume=a > 1))
