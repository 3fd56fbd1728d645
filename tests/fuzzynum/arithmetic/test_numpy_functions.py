import pickle
from functools import reduce

import numpy as np
import pytest

import fuzzynum as fn
from fuzzynum import FuzzyArray, Triangular
from tests.fuzzynum.arrays.test_array import TABLES, assert_same, random_array
from tests.fuzzynum.samples import LEVELS

tables = pytest.mark.parametrize("table", [each[0] for each in TABLES.values()], ids=TABLES)
A, MASK = Triangular(1, 2, 3), np.arange(12).reshape(3, 4) % 3 == 0
WORK = {
    "stack": lambda x: np.stack([x, -x, x[::-1]], axis=1),
    "concatenate": lambda x: np.concatenate((x, np.ones((1, 4)), [[A, 2, A, 0]])),
    "where": lambda x: np.where(MASK, x, A) + np.where(MASK[0], 7, x[1]),
    "select": lambda x: np.select([MASK], [x]),
    "insert": lambda x: np.insert(x, 1, values=A, axis=1),
    "take": lambda x: np.take(x, 5),
    "split": lambda x: np.split(x, 2, axis=1)[1],
    "reshape": lambda x: np.reshape(np.roll(x, 1), (2, 6), order="F"),
    "tril": np.tril,
    "cumsum": lambda x: np.cumsum(x, axis=1),
    "cumprod": lambda x: np.cumprod(x[0]),
    "mean": lambda x: np.mean(x, axis=0, keepdims=True),
    "prod": lambda x: np.prod(x, axis=0),
    "reduce": lambda x: np.add.reduce(x),
    "diff": lambda x: np.diff(x, 2),
    "average": lambda x: np.average(x, axis=0, weights=[1, -2, 4]),
    "matmul": lambda x: x @ x.T,
    "dot": lambda x: np.dot(x[0], x[1]),
    "outer": lambda x: np.outer(x[0], [1, 2]) + np.subtract.outer(x[0], x[1, :2]),
    "einsum": lambda x: np.einsum("ij,j", x, [1, 2, 3, -4]),
}


@tables
@pytest.mark.parametrize("work", WORK.values(), ids=WORK)
def test_functions_agree_with_numpy_on_objects(table, work):
    result, expected = work(table), work(np.asarray(table))
    assert isinstance(result, FuzzyArray if np.ndim(expected) else fn.FuzzyNumber)
    assert_same(result, expected)


def test_joined_curves_stay_vectorised_and_rank_as_their_cells(monkeypatch):
    x = random_array(4) * random_array(4, seed=1)
    expected = [fn.rank(number) for number in [*x, A, *(x + 1)]]
    joined = pickle.loads(pickle.dumps(np.hstack([x, A, x + 1])))
    monkeypatch.delattr("fuzzynum.shapes.closed_forms.Derived")
    assert fn.rank(joined) == pytest.approx(expected)
    assert fn.rank(np.stack([x, x]).mean(axis=0)) == pytest.approx(expected[:4])


def test_a_long_loop_of_joins():
    x = FuzzyArray([[1, 2, 3], [1, 2, 3]])
    for step in range(400):
        x = np.where([True, step < 0], x * Triangular(0.99, 1, 1.01), x)
    assert x.cut(0.5)[0] == pytest.approx([1.5 * 0.995**400, 1.5])


@pytest.mark.parametrize("terms", [5, 41])
@pytest.mark.parametrize(
    ("reduction", "pairwise"), [(np.max, fn.maximum), (np.min, fn.minimum), (np.prod, np.multiply)]
)
def test_reductions_agree_with_the_numbers(reduction, pairwise, terms):
    table = random_array(2, terms)
    expected = [reduce(pairwise, row) for row in table]
    assert_same(reduction(table, axis=1), expected)
    assert fn.rank(reduction(table[1])) == pytest.approx(fn.rank(expected[1]))
    assert np.max(A + np.arange(terms)) == A + (terms - 1)


@pytest.mark.parametrize("unit", [1e-200, 1, 1e200])
@pytest.mark.parametrize("order", [None, 1, 3, np.inf])
def test_a_norm_runs_from_the_nearest_point_to_the_farthest(order, unit):
    for x in (random_array(6), random_array(2, 3))[: 1 + (order != 3)]:
        for level in LEVELS:
            low, high = x.cut(level)
            ends = [
                np.linalg.norm(at, order) for at in (np.clip(0, low, high), np.fmax(-low, high))
            ]
            cut = np.linalg.norm(x * unit, order).cut(level)
            assert np.divide(cut, unit) == pytest.approx(ends)


@tables
def test_equality_cell_by_cell(table):
    assert (np.asarray(table) == table).tolist() == np.ones((3, 4), bool).tolist()
    assert np.not_equal(table, np.where(MASK, 99, table)).tolist() == MASK.tolist()


def test_single_numbers_join_and_otherwise_pass_as_objects():
    assert np.stack([A, 2 * A]) == np.where([True, False], A, 2 * A) == A * np.array([1, 2])
    assert np.clip(A, 0, np.inf) == A
    assert np.full(2, A).tolist() == [A, A]
    assert np.where([True, False], np.array([None, None]), A).tolist() == [None, A]
    assert np.polyval([2, 1], A) == 2 * A + 1


@pytest.mark.parametrize(
    ("work", "error", "message"),
    [
        (np.var, TypeError, "numpy.var has no fuzzy version"),
        (np.fft.fft, TypeError, "numpy.fft has no fuzzy version"),
        (np.sort, TypeError, "no natural order"),
        (np.subtract.reduce, TypeError, "numpy.subtract.reduce has no fuzzy version"),
        (lambda x: np.linalg.norm(x, 2), TypeError, "ord=2"),
        (lambda x: np.where(x, 1, 2), TypeError, "must be crisp"),
        (lambda x: np.sum(x, dtype=float), TypeError, "no out or dtype"),
        (lambda x: np.stack([x, x[0]]), ValueError, "same shape"),
        (lambda x: np.max(x[:0]), ValueError, "no maximum"),
        (lambda x: x[:0].mean(), ValueError, "no mean"),
    ],
)
def test_what_is_not_supported_says_so(work, error, message):
    with pytest.raises(error, match=message):
        work(random_array(2, 2))
