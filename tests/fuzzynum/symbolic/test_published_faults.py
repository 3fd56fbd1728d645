"""Faults that were printed in papers, and the same formulas mended."""

import sympy
from sympy import And, Eq, Or, Rational, exp

import fuzzynum as fn
from fuzzynum import symbolic

x, alpha, a, b, c, L, U, sigma = sympy.symbols("x alpha a b c L U sigma")

TRIANGLE = [
    (0, Or(x <= a, x > c)),
    ((x - a) / (b - a), And(a <= x, x <= b)),
    ((c - x) / (c - b), And(b <= x, x <= c)),
]


def by_kind(report):
    return {finding.kind: finding for finding in report.findings}


def test_a_missing_branch_leaves_the_formula_undefined_below_600():
    printed = [
        ((x - 600) / 200, And(x >= 600, x <= 800)),
        ((1000 - x) / 200, And(x > 800, x <= 1000)),
        (0, x > 1000),
    ]
    report = symbolic.check(printed, x)
    (gap,) = report.findings
    assert (report.verdict, gap.kind) == ("refuted", "gap")
    assert gap.point < 600
    assert "undefined for x < 600" in str(gap)
    assert symbolic.check([*printed, (0, x < 600)], x, fn.Triangular(600, 800, 1000))


def test_equal_corners_divide_by_zero_and_disagree_at_59():
    substituted = [
        (sympy.S(value).subs({a: 59, b: 59, c: 63}), condition.subs({a: 59, b: 59, c: 63}))
        for value, condition in TRIANGLE
    ]
    for report in (
        symbolic.check(TRIANGLE, x, assume={a: 59, b: 59, c: 63}),
        symbolic.check(TRIANGLE, x, assume=[Eq(a, b), Eq(b, 59), Eq(c, 63)]),
        symbolic.check(substituted, x),
    ):
        found = by_kind(report)
        assert report.verdict == "refuted"
        assert found.keys() == {"division-by-zero", "overlap"}
        assert found["division-by-zero"].point == found["overlap"].point == 59
        assert found["overlap"].values == (0, 1)


def test_the_same_triangle_is_right_only_if_its_corners_differ():
    assert symbolic.check(TRIANGLE, x, symbolic.Triangular(a, b, c)).verdict == "proved"
    fault = by_kind(symbolic.check(TRIANGLE, x, assume=[a <= b, b < c]))["division-by-zero"]
    assert fault.parameters[a] == fault.parameters[b] == fault.point


def goal(middle):
    return [(1, x <= L), ((U - x) / (U - L), middle), (0, x >= U)]


def test_a_misprinted_condition_is_an_empty_branch_and_a_gap():
    report = symbolic.check(goal(And(x > L, x < x)), x, goal=True, assume=L < U)
    found = by_kind(report)
    assert report.verdict == "refuted"
    assert found.keys() == {"gap", "empty-branch"}
    assert found["gap"].parameters[L] < found["gap"].point < found["gap"].parameters[U]
    assert "L < x < U" in found["gap"].message
    assert "Branch 2" in found["empty-branch"].message
    assert symbolic.check(goal(And(x > L, x < U)), x, goal=True, assume=L < U)


def test_the_misprint_is_found_without_any_hints():
    report = symbolic.check(goal(And(x > L, x < x)), x)
    assert by_kind(report).keys() >= {"gap", "empty-branch"}
    assert "assume=" in str(report)


def test_a_cauchy_bell_is_valid_but_is_not_gaussian():
    bell = 1 / (1 + ((x - c) / sigma) ** 2)
    assert symbolic.check(bell, x, assume=sigma > 0).verdict == "proved"
    report = symbolic.check(bell, x, symbolic.LR(c, sigma, "gaussian", "gaussian"))
    (fault,) = report.findings
    at = {x: fault.point, **fault.parameters}
    assert fault.values == (bell.subs(at), exp(-(((x - c) / sigma) ** 2) / 2).subs(at))
    assert "valid in itself" in str(report)


def test_a_cauchy_bell_against_an_ordinary_gaussian_number():
    gaussian = fn.LR(5, 2, "gaussian", "gaussian")
    (fault,) = symbolic.check(1 / (1 + ((x - 5) / 2) ** 2), x, gaussian).findings
    assert abs(fault.values[1] - gaussian.membership(float(fault.point))) < 1e-15
    assert abs(fault.values[0] - fault.values[1]) > 0.01


def test_an_upper_cut_end_with_the_wrong_sign():
    lower, triangle = 800 - 200 * (1 - alpha), fn.Triangular(600, 800, 1000)
    report = symbolic.check_cuts(lower, lower, alpha, triangle)
    found = by_kind(report)
    assert report.verdict == "refuted"
    assert all("upper end" in finding.message for finding in report.findings)
    assert "wrong sign" in found["not-nested"].message
    assert (found["differs"].point, found["differs"].values) == (Rational(1, 2), (700, 900))
    assert symbolic.check_cuts(lower, 800 + 200 * (1 - alpha), alpha, triangle)
