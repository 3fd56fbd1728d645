"""The bounds that constraints such as `x >= 0` or `x[1:] <= 5` put on variables."""

from typing import Any, TypeAlias

import cvxpy as cp
import numpy as np
from cvxpy.atoms.affine.index import index, special_index

from fuzzytp.support.frozen import Floats

Bounds: TypeAlias = dict[Any, tuple[Floats, Floats]]


def tighten(bounds: Bounds, constraint: Any) -> None:
    """Take in a constraint, if it compares a variable or a part of one with numbers."""
    if not isinstance(constraint, cp.constraints.Inequality):
        return
    for side, tighter in enumerate((np.maximum, np.minimum)):
        limit, part = constraint.args[side], constraint.args[1 - side]
        indexed = isinstance(part, index | special_index)
        variable, key = (part.args[0], part.get_data()[-1]) if indexed else (part, ...)
        plain = isinstance(variable, cp.Variable) and part.shape == constraint.shape
        if not plain or not limit.is_constant() or limit.parameters():
            continue
        values = limit.value.toarray() if hasattr(limit.value, "toarray") else limit.value
        if variable not in bounds:
            bounds[variable] = np.full(variable.shape, -np.inf), np.full(variable.shape, np.inf)
        ends = bounds[variable][side]
        ends[key] = np.where(np.isfinite(values), tighter(ends[key], values), ends[key])
