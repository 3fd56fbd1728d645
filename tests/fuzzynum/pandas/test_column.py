import io

import cvxpy as cp
import numpy as np
import pytest

import fuzzynum as fn
from tests.fuzzynum.samples import PARAMETRIC

pd = pytest.importorskip("pandas")

import fuzzynum.pandas  # noqa: E402

A, B = fn.Triangular(1, 2, 3), fn.Trapezoidal(1, 2, 4, 7)
TEXT = 'town,cost,load\nX,"(1, 2, 3)",2\nY,,1\nX,"(1, 2, 4, 7)",1\nZ,5,\nY,1;2;3,3\n'


@pytest.fixture
def table():
    return pd.read_csv(io.StringIO(TEXT), dtype={"cost": "fuzzy"})


def cells(series):
    return [None if pd.isna(each) else each for each in series]


def test_text_columns_are_read(table):
    assert cells(table.cost) == [A, None, B, 5, A]
    assert pd.read_csv(io.StringIO(TEXT)).cost.astype("fuzzy").equals(table.cost)
    assert "(1, 2, 4, 7)" in str(table)
    with pytest.raises(ValueError, match=r"row 1: cannot read '\(3, 2, 1\)'"):
        pd.Series(["1", "(3, 2, 1)"]).astype("fuzzy")


@pytest.mark.parametrize(
    "numbers",
    [
        [*PARAMETRIC, A / 7, None, np.sqrt(A * B) - 2 / A],
        [fn.Generalized(each, 1 / 3) for each in PARAMETRIC],
        [fn.Intuitionistic(A, B), 1],
    ],
)
def test_a_csv_round_trip_is_exact(numbers):
    frame = pd.DataFrame({"x": pd.Series(numbers, dtype="fuzzy")})
    read = pd.read_csv(io.StringIO(frame.to_csv()), index_col=0, dtype={"x": "fuzzy"})
    assert cells(read.x) == numbers


def test_arithmetic_passes_missing_values_on(table):
    assert cells(table.cost * table.load) == [2 * A, None, B, None, 3 * A]
    assert cells(A / table.cost) == [A / A, None, A / B, A / 5, A / A]
    assert cells(np.log(table.cost))[:2] == [np.log(A), None]
    assert cells(table.cost.cumsum())[:3] == [A, None, A + B]
    assert (table.cost != A).tolist() == [False, True, True, True, False]
    assert table.cost.sum() == 2 * A + B + 5
    assert pd.isna(table.cost.mean(skipna=False))


@pytest.mark.parametrize("factor", [1, A, fn.parse("(1, 2, 3; 0.5)")], ids=str)
def test_groups(table, factor):
    groups = (table.cost * factor).groupby(table.town)
    assert cells(groups.sum()) == [A * factor + B * factor, A * factor, 5 * factor]
    assert cells(groups.mean())[0] == (A * factor + B * factor) / 2
    assert cells(groups.sum(min_count=2))[1:] == [None, None]
    assert cells(groups.last()) == [B * factor, A * factor, 5 * factor]
    assert cells(groups.transform("sum"))[1] == A * factor


def test_measures_keep_labels_and_gaps(table):
    cost = table.cost[::-1]
    expected = pd.Series([2, np.nan, 3.5, 5, 2], name="cost")[::-1]
    pd.testing.assert_series_equal(fn.rank(cost, "yager"), expected)
    pd.testing.assert_series_equal(fn.rank(cost.astype(object), fn.expected_value), expected)
    assert cells(fn.distance(cost, table.cost, "vertex")) == [0, None, 0, 0, 0]
    assert cells(fn.possibility(table.load, ">=", cost)) == [1, None, 0, None, 1]
    ideal = pd.Series({"load": 0, "cost": A})
    assert fn.distance(table[["cost", "load"]], ideal, "vertex").loc[0].tolist() == [0, 2]
    assert cost.sort_values().index.tolist()[2:] == [2, 3, 1]


def test_functions_of_columns(table):
    assert fn.extend(np.square, table.cost, monotone=1)[2].support == (1, 49)
    weights = pd.Series({2: 3, 0: 1})
    assert fn.weighted_average(table.cost[[0, 2]], weights) == (A + 3 * B) / 4
    for needs_all in (fn.FuzzyArray.from_numbers, lambda x: fn.extend(np.sum, x)):
        with pytest.raises(ValueError, match="row 1 is missing"):
            needs_all(table.cost)


def test_numpy_averages_exactly_with_a_series_of_weights():
    weights = pd.Series(["(1, 2, 3)"] * 2, dtype="fuzzy")
    assert np.average([1, 5], weights=weights).support == (2, 4)


def test_describe_names_the_way_round_a_fuzzy_column():
    frame = pd.DataFrame({"cost": pd.array(["(1, 2, 3)"] * 2, "fuzzy"), "km": [1.0, 3.0]})
    with pytest.raises(TypeError, match="exclude='fuzzy'"):
        frame.describe()
    assert frame.select_dtypes(exclude="fuzzy").describe().loc["mean", "km"] == 2


def test_a_column_meets_cvxpy():
    costs, x = pd.Series(["(1, 2, 3)", "4"], dtype="fuzzy"), cp.Variable(2, nonneg=True)
    x.value = [1, 2]
    assert (costs.array @ x).value == fn.Triangular(9, 10, 11)
    with pytest.raises(TypeError, match="from_numbers"):
        costs * x
