"""The user's own constraints: the shipments as they see them, and what they return."""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import cvxpy as cp
import numpy as np
from scipy import sparse

from fuzzytp.core.labels import positions_of
from fuzzytp.errors import InputError, unknown
from fuzzytp.transport.problem import TransportProblem
from fuzzytp.transport.tables import AXES


class Ship(cp.reshape):  # type: ignore[misc,name-defined,unused-ignore]
    """The shipments as a cvxpy expression of a table's shape. A forbidden route holds 0.

    An index is a label, a position, a slice, or a list of labels or positions. Lists of positions
    pair up, as in NumPy, and lists with labels span a block, as in pandas. Indexing and ``sum``
    work on the open routes alone, so they suit a large sparse problem.
    """

    def __init__(self, problem: TransportProblem, shipped: Any) -> None:
        self._problem, self._shipped = problem, shipped
        routes = problem.routes
        cells = _sums(
            routes._cells_of(None), np.arange(len(routes)), math.prod(routes.shape), shipped
        )
        super().__init__(cells, routes.shape, order="C")

    def copy(self, args: Any = None, id_objects: Any = None) -> Any:
        return cp.reshape((args or self.args)[0], self.shape, order="C")

    def __iter__(self) -> Iterator[Any]:
        return (self[source] for source in range(self.shape[0]))

    def __getitem__(self, key: Any) -> Any:
        problem = self._problem
        key = key if isinstance(key, tuple) else (key,)
        if len(key) > self.ndim:
            raise InputError(
                f"ship takes at most {self.ndim} indices: {', '.join(AXES[: self.ndim])}"
            )
        if any(part is None or part is Ellipsis or getattr(part, "ndim", 0) > 1 for part in key):
            return super().__getitem__(key)
        key = (*key, *[slice(None)] * (self.ndim - len(key)))
        picks = [_picked(part, problem.labels[axis], AXES[axis]) for axis, part in enumerate(key)]
        lists = [part for part in key if np.ndim(part)]
        if len(lists) > 1 and not any(isinstance(each, str) for part in lists for each in part):
            pairs = zip(key, picks, strict=True)
            return super().__getitem__(tuple(a if isinstance(a, slice) else b for a, b in pairs))
        routes = problem.routes.locate(np.ix_(*map(np.atleast_1d, picks))).reshape(-1)
        found = np.flatnonzero(routes >= 0)
        shape = tuple(len(pick) for pick in picks if np.ndim(pick))
        return cp.reshape(_sums(found, routes[found], len(routes), self._shipped), shape, order="C")

    def sum(self, axis: Any = None, *, keepdims: bool = False) -> Any:
        """The totals along some axes, given by number or as ``"source"`` and so on."""
        names, routes = AXES[: self.ndim], self._problem.routes
        summed = set()
        for each in names if axis is None else axis if isinstance(axis, tuple | list) else [axis]:
            if each not in (*names, *range(-self.ndim, self.ndim)):
                raise unknown("axis", each, names)
            summed.add(names.index(each) if each in names else each % self.ndim)
        full = tuple(1 if at in summed else size for at, size in enumerate(routes.shape))
        groups = np.ravel_multi_index(routes.coordinates(), full, mode="clip")
        totals = _sums(groups, np.arange(len(routes)), math.prod(full), self._shipped)
        kept = tuple(size for at, size in enumerate(full) if keepdims or at not in summed)
        return cp.reshape(totals, kept, order="C")


def own_constraints(problem: TransportProblem, shipped: Any) -> list[Any]:
    """What the problem's function returns for a cvxpy vector over the routes."""
    if problem.constraints is None:
        return []
    try:
        constraints = list(_flattened(problem.constraints(Ship(problem, shipped))))
    except InputError as error:
        raise InputError(f"constraints: {error}") from error
    except Exception as error:
        raise InputError(f"constraints raised {type(error).__name__}: {error}") from error
    for count, constraint in enumerate(constraints, start=1):
        if not isinstance(constraint, cp.constraints.Inequality | cp.constraints.Equality):
            raise InputError(
                f"constraints must return cvxpy comparisons with <=, >= or ==, but number {count} "
                f"is {type(constraint).__name__}"
            )
        if not constraint.is_dcp():
            raise InputError(f"constraint number {count} is not convex by cvxpy's rules")
    return constraints


def _flattened(given: Any) -> Iterator[Any]:
    if isinstance(given, Iterable) and not isinstance(given, str | cp.Expression):
        for entry in given:
            yield from _flattened(entry)
    elif isinstance(given, bool | np.bool_):  # a comparison of a sum over no routes
        yield cp.Constant(int(given)) >= 1
    else:
        yield given


def _picked(part: Any, labels: Sequence[str], what: str) -> Any:
    """The position, or the positions, that one index stands for."""
    if isinstance(part, str):
        return positions_of([part], labels, what)[0]
    if isinstance(part, Iterable):
        part = [_picked(each, labels, what) if isinstance(each, str) else each for each in part]
    try:
        return np.arange(len(labels))[part]
    except (IndexError, TypeError):
        raise InputError(
            f"{part!r} is no label, and no position among the {len(labels)} {what}s"
        ) from None


def _sums(groups: Any, routes: Any, count: int, shipped: Any) -> Any:
    """The vector in which each group adds up its routes."""
    entries = (np.ones(len(routes)), (groups, routes))
    return cp.Constant(sparse.csc_array(entries, shape=(count, shipped.size))) @ shipped
