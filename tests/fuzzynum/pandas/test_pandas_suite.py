"""pandas' own tests of an extension type."""

import operator
from functools import reduce
from itertools import accumulate

import numpy as np
import pytest

import fuzzynum as fn

pd = pytest.importorskip("pandas")

from pandas.tests.extension import base  # noqa: E402
from pandas.tests.extension.conftest import *  # noqa: E402, F403

import fuzzynum.pandas  # noqa: E402

A, B, C = fn.Triangular(1, 2, 3), fn.Trapezoidal(1, 2, 4, 7), fn.Triangular(4, 5, 9)
ARITHMETIC = [f"__{r}{op}__" for op in ("add", "sub", "mul", "truediv", "pow") for r in ("", "r")]

# The length that pandas' tests expect of their data.
ROWS = 100 if pd.__version__.startswith("2.") else 10
PAIRWISE = {"sum": operator.add, "prod": operator.mul, "min": fn.minimum, "max": fn.maximum}


def column(*cells):
    return pytest.fixture(lambda: pd.array(cells, dtype="fuzzy"))


def each_of(*values):
    return pytest.fixture(lambda request: request.param, params=values)


dtype = pytest.fixture(lambda: pd.api.types.pandas_dtype("fuzzy"))
data = column(*(shape + n / 8 for n in range(ROWS // 2) for shape in (A, B)))
data_for_twos = column(*[2] * ROWS)
data_missing = column(None, A)
data_for_sorting = column(B, C, A)
data_missing_for_sorting = column(B, None, A)
data_for_grouping = column(B, B, None, None, A, A, B, C)
na_cmp = pytest.fixture(lambda: operator.is_)
# These stand in for those of pandas' top conftest, which would change pytest's settings.
all_arithmetic_operators = each_of(*ARITHMETIC, "__mod__", "__floordiv__")
comparison_op = each_of(operator.eq, operator.ne, operator.lt)
all_numeric_reductions = each_of("sum", "mean", "prod", "min", "max", "std", "median")
all_boolean_reductions = each_of("any")
all_numeric_accumulations = each_of("cumsum", "cumprod", "cummin", "cummax")
sort_by_key = each_of(None, lambda x: x)
skipna, using_nan_is_na = each_of(True, False), each_of(True)


class TestFuzzy(base.ExtensionTests):
    def _get_expected_exception(self, op_name, obj, other):
        return None if op_name in ARITHMETIC else TypeError

    def _supports_reduction(self, ser, op_name):
        return op_name in {*PAIRWISE, "mean", "count"}

    def _supports_accumulation(self, ser, op_name):
        return True

    def check_reduce(self, ser, op_name, skipna):
        if op_name == "count":
            return super().check_reduce(ser, op_name, skipna)
        total = reduce(PAIRWISE.get(op_name, operator.add), ser)
        expected = total / len(ser) if op_name == "mean" else total
        return np.testing.assert_allclose(getattr(ser, op_name)().cut(0.3), expected.cut(0.3))

    def check_accumulate(self, ser, op_name, skipna):
        expected = accumulate(ser, PAIRWISE[op_name.removeprefix("cum")])
        assert list(getattr(ser, op_name)(skipna=skipna)) == list(expected)

    @pytest.mark.xfail(raises=TypeError, strict=True, reason="fuzzy numbers have no order")
    def test_combine_le(self, data_repeated):
        super().test_combine_le(data_repeated)

    # A fuzzy number is no point on an axis.
    test_plot_on_x_axis = test_plot_on_y_axis = None
