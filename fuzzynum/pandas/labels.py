"""Lets a function of arrays take Series and DataFrames, matched by label as pandas would."""

from collections.abc import Callable
from functools import reduce
from typing import Any

import numpy as np
import pandas as pd

from fuzzynum.pandas.column import over_rows


def with_labels(function: Callable[..., Any], *operands: Any) -> Any:
    if frames := [each for each in operands if isinstance(each, pd.DataFrame)]:
        return _by_column(function, operands, frames)
    series = [each for each in operands if isinstance(each, pd.Series)]
    if not series:
        return over_rows(function, *(getattr(each, "array", each) for each in operands))
    index = _joined([each.index for each in series])
    rows = [each.reindex(index).array if isinstance(each, pd.Series) else each for each in operands]
    result = over_rows(function, *rows)
    if np.shape(result) != index.shape:
        return result
    shared = all(each.name == series[0].name for each in series)
    return pd.Series(result, index, name=series[0].name if shared else None)


def _joined(indexes: list[Any]) -> Any:
    return reduce(lambda x, y: x if x.equals(y) else x.union(y), indexes)


def _by_column(function: Callable[..., Any], operands: Any, frames: list[Any]) -> Any:
    """Beside a table, a Series or a list has one value for each column."""
    index, columns = (_joined([each.axes[axis] for each in frames]) for axis in (0, 1))

    def columns_of(operand: Any) -> Any:
        if isinstance(operand, pd.DataFrame):
            return [column for _, column in operand.reindex(index=index, columns=columns).items()]
        if isinstance(operand, pd.Series):
            return list(operand.reindex(columns))
        if np.ndim(operand) < 2:
            return np.broadcast_to(np.asarray(operand, dtype=object), len(columns))
        return np.broadcast_to(np.asarray(operand), (len(index), len(columns))).T

    results = [
        with_labels(function, *each) for each in zip(*map(columns_of, operands), strict=True)
    ]
    return pd.DataFrame(dict(enumerate(results)), index).set_axis(columns, axis=1)
