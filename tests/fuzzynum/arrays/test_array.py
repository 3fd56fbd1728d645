import math
import operator
import pickle
import tracemalloc

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fuzzynum as fn
from fuzzynum import FuzzyArray, Triangular
from tests.fuzzynum.samples import GAUSSIAN, LEVELS, PARAMETRIC, bounded, trapezoids


def random_array(*shape, corners=4, seed=0):
    return FuzzyArray(np.sort(np.random.default_rng(seed).normal(size=(*shape, corners))))


def rows(numbers):
    return st.lists(numbers, min_size=3, max_size=3)


def assert_same(result, expected):
    """Compare with numbers, or an object array of them, that were computed one at a time."""
    expected = np.asarray(expected, dtype=object)
    assert getattr(result, "shape", ()) == expected.shape
    for level in LEVELS:
        cuts = np.array([(number + fn.Crisp(0)).cut(level) for number in expected.flat])
        assert (
            pytest.approx(cuts.reshape(-1, 2), rel=1e-14, abs=1e-12)
            == np.reshape(result.cut(level), (2, -1)).T
        )


TABLES = {
    "corners": random_array(2, 3, 4),
    "curved": random_array(2, 3, 4) * random_array(4, seed=1),
    "mixed": FuzzyArray.from_numbers((PARAMETRIC * 4)[:24]).reshape(2, 3, 4),
}
tables = pytest.mark.parametrize("table", TABLES.values(), ids=TABLES)


def test_three_corners_make_triangles():
    table = FuzzyArray([[[1, 2, 3], [0, 1, 5]]])
    assert (table.shape, table.ndim, table.size, len(table)) == ((1, 2), 2, 2, 1)
    assert table.corners.tolist() == [[[1, 2, 2, 3], [0, 1, 1, 5]]]
    assert [repr(number) for number in table[0]] == ["Triangular(1, 2, 3)", "Triangular(0, 1, 5)"]


def test_arrays_are_immutable():
    points = np.array([[1.0, 2, 3, 4]])
    table = FuzzyArray(points)
    points[0, 0] = 0
    table.support[0][0] = 0
    assert table[0].a == 1
    for each in (table, table[:1], table[[0]], table + 1, pickle.loads(pickle.dumps(table))):
        with pytest.raises(ValueError, match="read-only"):
            each.corners[0, 0] = 9
    with pytest.raises(TypeError):
        table[0] = 1


def test_a_large_table_takes_one_copy():
    points = np.sort(np.random.default_rng(0).random((500, 500, 4)))
    fn.rank(FuzzyArray(points[:1]))
    tracemalloc.start()
    table = FuzzyArray(points)
    flat = table.reshape(-1)
    fn.rank(flat)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 1.3 * points.nbytes
    assert np.shares_memory(flat.corners, table.corners)


def test_mixed_shapes_stay_exact():
    assert FuzzyArray.from_numbers([1, fn.Interval(0, 2), fn.LR(1, 1)]).corners.shape == (3, 4)
    mixed = FuzzyArray.from_numbers([[1, GAUSSIAN]])
    assert mixed.corners is None
    assert mixed[0, 1] is GAUSSIAN
    assert mixed[:, 0].corners.tolist() == [[1, 1, 1, 1]]


@tables
@pytest.mark.parametrize(
    "key",
    [
        1,
        (1, -1, 2),
        (..., 0),
        (1, 2, 3, ...),
        (None, slice(None, None, -1), slice(1, 3)),
        ([1, 0, 1], slice(None), [0, 3, 3]),
        np.arange(24).reshape(2, 3, 4) % 5 == 0,
        np.array([[True, False, True], [False] * 3]),
        slice(0, 0),
    ],
)
def test_indexing_follows_numpy(table, key):
    numbers = np.array(list(table.reshape(-1))).reshape(table.shape)
    assert_same(table[key], numbers[key])


@tables
def test_shapes_and_bad_indices(table):
    numbers = np.asarray(table)
    assert_same(table.T.reshape((6, 4)), numbers.T.reshape(6, 4))
    for key in (2, (0, 0, 0, 0)):
        with pytest.raises(IndexError):
            table[key]


@pytest.mark.parametrize(
    "operation",
    [operator.add, operator.sub, operator.mul, fn.minimum, lambda x, y: x / (y + 11) ** 0.5],
)
@settings(max_examples=20)
@given(xs=rows(trapezoids()) | rows(bounded()), ys=rows(trapezoids()) | rows(st.integers(-3, 3)))
def test_arithmetic_agrees_with_the_numbers(operation, xs, ys):
    x, y = FuzzyArray.from_numbers(xs), FuzzyArray.from_numbers(ys)
    assert_same(operation(x[:, None], y), [[operation(p, q) for q in y] for p in xs])
    assert_same(operation(y, xs[0]), [operation(q, xs[0]) for q in y])
    assert_same(operation(xs[0], y), [operation(xs[0], q) for q in y])


@tables
@pytest.mark.parametrize(
    "function",
    [operator.neg, abs, np.sin, np.exp, lambda x: x**2, lambda x: 1 - x / -3, lambda x: -2 * x],
)
def test_functions_agree_with_the_numbers(table, function):
    assert_same(function(table[0] / 100), [[function(x / 100) for x in row] for row in table[0]])


def test_straight_results_keep_their_corners():
    table = FuzzyArray([[1, 2, 3], [-1, 0, 4]])
    assert (table**1).corners.tolist() == table.corners.tolist()
    assert (table * fn.Interval(1, 2)).corners.tolist() == [[1, 2, 4, 6], [-2, 0, 0, 8]]


def test_crisp_arrays_on_either_side():
    triangle = Triangular(1, 2, 3)
    assert np.array([1, -2]) * triangle == FuzzyArray([[1, 2, 3], [-6, -4, -2]])
    assert [10, 20] - FuzzyArray([[1, 2, 3]]) == FuzzyArray([[7, 8, 9], [17, 18, 19]])
    assert (np.array([triangle, 1]) == triangle).tolist() == [True, False]


@tables
@pytest.mark.parametrize("ranking", [*fn.RANKINGS, fn.ambiguity])
def test_ranks_agree_with_the_numbers(table, ranking):
    expected = [[fn.rank(number, ranking) for number in row] for row in table[0]]
    assert fn.rank(table[0], ranking) == pytest.approx(np.array(expected), abs=1e-9)
    assert fn.rank(table[:0], ranking).shape == (0, 3, 4)


@given(rows(trapezoids()), st.sampled_from(fn.RANKINGS))
def test_ranks_of_trapezoids_agree_to_the_last_bit(numbers, ranking):
    ranks = fn.rank(FuzzyArray.from_numbers(numbers), ranking)
    assert ranks.tolist() == [fn.rank(number, ranking) for number in numbers]


@tables
def test_levels_and_values_broadcast(table):
    row, xs = table[0, 0], np.array([0, 0.1, 0.5, 1])
    assert row.membership(xs) == pytest.approx(
        [x.membership(at) for x, at in zip(row, xs, strict=True)]
    )
    assert pytest.approx(np.array([x.membership(xs) for x in row])) == row.membership(xs[:, None]).T
    assert pytest.approx(np.array([x.cut(LEVELS)[1] for x in row])) == row.cut(LEVELS[:, None])[1].T


@tables
@pytest.mark.parametrize("axis", [None, 0, -1, (0, 2)])
def test_sums_agree_with_the_numbers(table, axis):
    assert_same(table.sum(axis), np.asarray(table).sum(axis))
    assert np.sum(table[:0]) == 0


@tables
@pytest.mark.parametrize("part", [(0, 0), 0, ...])
@pytest.mark.parametrize("extra", [(), (2,)])
def test_matrix_products_agree_with_the_numbers(table, part, extra):
    array, random = table[part], np.random.default_rng(0)
    right = random.integers(-2, 3, (4, *extra))
    left = random.integers(-2, 3, (*extra, 3 if array.ndim > 1 else 4))
    assert_same(array @ right, np.asarray(array) @ right)
    assert_same(left @ array, left @ np.asarray(array))


def test_a_long_weighted_sum_of_triangles_is_a_triangle():
    costs, weights = random_array(10_001, corners=3), np.random.default_rng(1).normal(size=10_001)
    for total in (costs @ weights, weights.tolist() @ costs, (costs * weights).sum()):
        assert type(total) is Triangular
        assert total.b == pytest.approx(math.fsum(costs.core[0] * weights))


def test_a_zero_weight_silences_an_unbounded_number():
    assert FuzzyArray.from_numbers([GAUSSIAN, Triangular(1, 2, 3)]) @ [0, 2] == Triangular(2, 4, 6)


def test_a_long_sum_of_products():
    products = random_array(100) * random_array(100, seed=1)
    total, expected = products.sum(), sum(products)
    assert_same(total, expected)
    assert fn.rank(total) == pytest.approx(fn.rank(expected), abs=1e-8)
    assert pickle.loads(pickle.dumps(total)) == total


def test_a_long_loop_over_arrays():
    x, factor = FuzzyArray([[1, 2, 3], [2, 3, 4]]), FuzzyArray([[0.9999, 1, 1.0001]])
    for _ in range(3000):
        x = x * factor
    expected = (2.5 * 0.99995**3000, 3.5 * 1.00005**3000)
    assert pickle.loads(pickle.dumps(x))[1].cut(0.5) == pytest.approx(expected)


@tables
def test_equality_and_pickling(table):
    assert (pickle.loads(pickle.dumps(table.T)) == table.T) is True
    assert table != table[::-1]
    assert table != table.reshape(-1)


def table_with(cell):
    points = np.ones((100, 100, 3))
    points[90, 7] = points[95, 0] = cell
    return points


@pytest.mark.parametrize(
    ("build", "error", "message"),
    [
        (lambda: FuzzyArray(table_with([1, 3, 2])), ValueError, r"points\[90, 7\]: .*b = 3"),
        (
            lambda: FuzzyArray(table_with([1, 1, np.inf])),
            ValueError,
            r"\[90, 7\]: c must be finite",
        ),
        (lambda: FuzzyArray(table_with(np.nan)), ValueError, r"\[90, 7\]: a must be finite"),
        (lambda: FuzzyArray([[1, 2]]), ValueError, "3 or 4 corners"),
        (lambda: FuzzyArray([[1, 2, 3], [1, 2, 3, 4]]), ValueError, "ragged"),
        (lambda: FuzzyArray([[1, None, 3]]), TypeError, r"points\[0, 1\]"),
        (lambda: FuzzyArray(np.ma.masked_equal([[1, 2, 3]], 2)), ValueError, "masked"),
        (lambda: FuzzyArray.from_numbers([[1, 2], [3]]), ValueError, "ragged"),
        (lambda: FuzzyArray.from_numbers([[1, "2"]]), TypeError, r"numbers\[0, 1\]"),
        (lambda: FuzzyArray.from_numbers(np.array([1, np.nan])), ValueError, r"numbers\[1\]"),
        (lambda: 1 / FuzzyArray([[1, 2, 3], [0, 1, 2]]), ZeroDivisionError, r"cell \[1\]"),
        (lambda: FuzzyArray([[1, 2, 3]]) * 1e308, OverflowError, "too large"),
        (lambda: random_array(2) + random_array(3), ValueError, "broadcast"),
        (lambda: random_array(2) @ [1], ValueError, "do not fit"),
        (lambda: random_array(2) @ [1, np.inf], ValueError, r"weights\[1\]"),
        (lambda: random_array(2) @ random_array(3), ValueError, "do not fit"),
        (lambda: np.asarray(random_array(2), dtype=float), TypeError, "rank"),
    ],
)
def test_bad_input_is_named(build, error, message):
    with pytest.raises(error, match=message):
        build()
