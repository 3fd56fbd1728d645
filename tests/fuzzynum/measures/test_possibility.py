import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fuzzynum as fn
from tests.fuzzynum.samples import GAUSSIAN, polygons, trapezoids

RELATIONS = [">=", ">", "<=", "<"]


def indices(a, b, relations=(">=", ">")):
    return [index(a, how, b) for how in relations for index in (fn.possibility, fn.necessity)]


def by_definition(a, b):
    """Dubois and Prade's sup-min formulas, on a grid with every corner and its two neighbours."""
    corners = np.arange(-40, 41) / 10
    xs = np.unique([np.add.outer(corners, [-1e-9, 0, 1e-9, *np.arange(1, 200) / 2000])])
    first, second = a.membership(xs), b.membership(xs)
    at_most, at_least = np.maximum.accumulate(second), np.maximum.accumulate(second[::-1])[::-1]
    return [
        np.minimum(first, at_most).max(),
        np.maximum(1 - first, at_most).min(),
        np.minimum(first, 1 - at_least).max(),
        np.maximum(1 - first, 1 - at_least).min(),
    ]


def test_known_values():
    triangles = fn.Triangular(0, 4, 6), fn.Triangular(1, 5, 7)
    assert indices(*triangles) == pytest.approx([5 / 6, 0.375, 0.25, 0])
    assert indices(fn.Trapezoidal(0, 1, 4, 6), fn.Trapezoidal(1, 2, 9, 13)) == [1, 0, 0, 0]


@given(*[trapezoids(-3, 3) | polygons(-3, 3)] * 2)
def test_indices_against_brute_force(a, b):
    assert indices(a, b) == pytest.approx(by_definition(a, b), abs=6e-3)
    assert indices(a, b, ("<=", "<")) == pytest.approx(by_definition(-a, -b), abs=6e-3)


def test_equal_crisp_values_and_touching_edges():
    assert indices(2, 2) == [1, 1, 0, 0]
    assert indices(fn.Interval(0, 1), fn.Interval(1, 2)) == [1, 0, 0, 0]
    square = fn.Triangular(1, 2, 3) ** 2
    assert (fn.possibility(square, ">=", 9), fn.necessity(square, "<", 9)) == (0, 1)


def test_against_a_crisp_limit():
    load = fn.Triangular(10, 20, 40)
    assert indices(load, 35, ["<="]) == [1, 0.75]
    assert indices(load, 12, ["<="]) == pytest.approx([0.2, 0])
    assert fn.credibility(load, "<=", 35) == fn.credibility(35, ">=", load) == 0.875
    assert fn.possibility(GAUSSIAN, ">=", 3) == pytest.approx(math.exp(-4.5))
    assert fn.possibility(GAUSSIAN, ">=", GAUSSIAN + 2) == pytest.approx(math.exp(-0.5))


@pytest.mark.parametrize("limit", [5, 10, 12.5, 20, 21, np.float64(35), 40, 50])
def test_a_plain_limit_on_the_left_is_the_same_event(limit):
    load, xs = fn.Triangular(10, 20, 40), np.arange(0, 60_000) / 1000
    grades = load.membership(xs)
    for relation, event in zip(
        RELATIONS, [limit >= xs, limit > xs, limit <= xs, limit < xs], strict=True
    ):
        expected = [grades[event].max(), 1 - grades[~event].max()]
        assert indices(limit, load, [relation]) == pytest.approx(expected, abs=1e-3)


@given(trapezoids(-3, 3) | polygons(-3, 3), trapezoids(-3, 3), st.sampled_from([0, 1]))
def test_credibility_is_self_dual_and_symmetric(a, b, strict):
    credibility = fn.credibility(a, RELATIONS[strict], b)
    assert credibility + fn.credibility(a, RELATIONS[3 - strict], b) == pytest.approx(1)
    assert credibility == pytest.approx(fn.credibility(b, RELATIONS[2 + strict], a))


@pytest.mark.parametrize("index", [fn.possibility, fn.necessity, fn.credibility])
def test_bad_arguments(index):
    with pytest.raises(ValueError, match="unknown relation '=>'"):
        index(1, "=>", 2)
    with pytest.raises(TypeError, match="b must be a fuzzy or real number"):
        index(1, ">", "2")


@pytest.mark.parametrize("index", [fn.possibility, fn.necessity, fn.credibility])
@pytest.mark.parametrize("relation", [">=", ">", "<=", "<"])
def test_lists_and_arrays_agree_with_their_cells(index, relation):
    straight = fn.FuzzyArray([[1, 2, 4, 7], [0, 3, 3, 5]])
    for a in ([3, fn.LR(2, 1, "gaussian")], np.array([2.5, 4]), straight, straight * straight / 4):
        expected = [[index(x, relation, y) for x in a] for y in straight]
        assert index(a, relation, straight[:, None]) == pytest.approx(np.array(expected))
