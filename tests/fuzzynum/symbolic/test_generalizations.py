import pytest
from sympy import Abs, Max, Rational, Symbol

import fuzzynum as fn
from fuzzynum import symbolic

x = Symbol("x")
TENT = Max(0, 1 - Abs(x))
MU = "mu(x) = max(0, 1 - |x|)\n"


def kinds(*arguments, **options):
    report = symbolic.check(*arguments, time_limit=120, **options)
    assert report.verdict == ("refuted" if report.findings else "proved")
    return {finding.kind for finding in report.findings}


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"height": 0.8}, set()),
        ({"height": 0.1 + 0.7}, set()),
        ({"height": "4/5", "against": fn.Triangular(-1, 0, 1)}, set()),
        ({"against": fn.Generalized(fn.Triangular(-1, 0, 1), 0.8)}, set()),
        ({"against": "(0, 1, 2; 0.8) - (1, 1, 1; 0.9)"}, set()),
        ({}, {"not-normal"}),
        ({"height": 0.9}, {"not-normal"}),
        ({"height": 0.7}, {"out-of-range"}),
        ({"height": 0.8, "against": "(-1, 0, 1; 0.7)"}, {"differs"}),
    ],
)
def test_a_generalised_number_must_reach_its_height_and_no_more(options, expected):
    assert kinds(0.8 * TENT, x, **options) == expected


def test_a_height_may_be_a_parameter_or_a_goals():
    assert kinds("w max(0, min((x-a)/(b-a), 1, (d-x)/(d-c)))", against="(a, b, c, d; w)") == set()
    assert kinds("min(w, max(0, x))", height="w", goal=True) == set()


@pytest.mark.parametrize("height", [0, 1.5, "-1"])
def test_a_height_lies_above_0_and_up_to_1(height):
    with pytest.raises(ValueError, match="height must be above 0"):
        symbolic.check(TENT, x, height=height)


@pytest.mark.parametrize(
    ("nu", "options", "expected"),
    [
        ("min(1, |x|/2)", {}, set()),
        ("min(1, |x|)", {}, set()),
        ("min(1, |x|/2)", {"against": "(-1, 0, 1; -2, 0, 2)"}, set()),
        ("min(1, |x|/2)", {"against": fn.parse("(-1, 0, 1; -2, 0, 3)")}, {"differs"}),
        ("min(1, |x|/s)", {"assume": "s >= 1"}, set()),
        ("min(1, |x|/s)", {"assume": "s > 0"}, {"sum-above-one"}),
        ("min(1, sqrt(|x|))", {}, {"sum-above-one"}),
        ("min(0.5, |x|)", {}, {"unbounded"}),
        ("|x|/2, |x| < 2\n1, |x| > 2", {}, {"gap"}),
    ],
)
def test_an_intuitionistic_pair(nu, options, expected):
    assert kinds(f"{MU}ν(x) = {nu}", **options) == expected


def test_the_witness_of_a_pair_gives_both_grades():
    (fault,) = symbolic.check(TENT, x, non_membership="min(1, 2|x|)").findings
    grades = (TENT.subs(x, fault.point), min(1, 2 * abs(fault.point)))
    assert fault.values == grades
    assert sum(grades) > 1


def test_a_pair_with_a_height_needs_no_certain_point():
    nu = "min(1, 0.1 + |x|/2)"
    assert kinds(TENT * Rational(4, 5), x, height=0.8, non_membership=nu) == set()
