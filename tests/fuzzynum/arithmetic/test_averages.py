import itertools
import pickle

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import fuzzynum as fn
from fuzzynum import FuzzyArray
from tests.fuzzynum.samples import GAUSSIAN, bounded

RATINGS = FuzzyArray([[0, 1, 2], [2, 3, 4], [4, 5, 6]])
WEIGHTS = FuzzyArray([[0, 0.3, 0.9], [0.4, 0.7, 1], [0.6, 0.8, 1]])


def at_vertices(values, weights, level):
    ends = np.array([x.cut(level) for x in values])
    corners = np.array([w for w in itertools.product(*(w.cut(level) for w in weights)) if any(w)])
    averages = corners @ ends / corners.sum(axis=1, keepdims=True)
    return averages[:, 0].min(), averages[:, 1].max()


@settings(max_examples=40)
@given(st.lists(st.tuples(bounded(), bounded(0, 3)), min_size=1, max_size=5))
def test_against_every_vertex_of_the_weights(pairs):
    values, weights = zip(*pairs, strict=True)
    assume(all(w.support[0] >= 0 for w in weights) and any(w.core[1] for w in weights))
    average = fn.weighted_average(values, weights)
    for level in (0, 0.3, 1):
        assert average.cut(level) == pytest.approx(at_vertices(values, weights, level), abs=1e-12)


@pytest.mark.parametrize("unit", [1e-200, 1, 1e200])
def test_numpy_stays_within_the_ratings_in_any_unit(unit):
    average = np.average(RATINGS * unit, weights=WEIGHTS * unit)
    assert np.divide(average.support, unit) == pytest.approx((32 / 19, 38 / 7))
    assert pickle.loads(pickle.dumps(average)) == average


def test_rows_columns_and_crisp_weights():
    table = np.stack([RATINGS, RATINGS[::-1]])
    expected = [fn.rank(fn.weighted_average(row, WEIGHTS)) for row in table]
    assert fn.rank(fn.weighted_average(table, WEIGHTS)) == pytest.approx(expected)
    assert fn.rank(np.average(table.T, 0, np.stack([WEIGHTS] * 2).T)) == pytest.approx(expected)
    assert fn.weighted_average(table.T, [1, 0, 3], axis=0) == FuzzyArray([[3, 4, 5], [1, 2, 3]])


def test_endless_values_and_weights():
    heavy = fn.LR(1, (0, 1), right="gaussian")
    assert fn.weighted_average([1, 5, GAUSSIAN], [heavy, heavy, 0]).support == (1, 5)
    assert fn.weighted_average([GAUSSIAN, 1], WEIGHTS[:2]).support == (-np.inf, np.inf)


@pytest.mark.parametrize(
    ("weights", "message"),
    [(WEIGHTS - 0.1, r"weights\[0\] must not be negative"), ([0, 0, 0], "zero"), ([1, 2], "shape")],
)
def test_bad_weights(weights, message):
    with pytest.raises(ValueError, match=message):
        fn.weighted_average(RATINGS, weights)


@pytest.mark.parametrize("holder", [list, np.asarray])
def test_numpy_is_exact_on_numbers_that_it_does_not_see(holder):
    average = np.average(holder(RATINGS), weights=holder(WEIGHTS))
    assert average.support == pytest.approx((32 / 19, 38 / 7))
    for side in fn.Triangular(-3, 0, 3), fn.Triangular(-1, 0, 1) * fn.Triangular(1, 2, 3):
        assert np.linalg.norm(holder([side, 4])).support == (4, 5)
    with pytest.raises(TypeError, match="weighted_average"):
        np.average(holder([list(RATINGS)] * 2), axis=1, weights=holder(WEIGHTS))
