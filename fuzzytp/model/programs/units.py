"""Fits a unit to each variable, at which the terms of each row are most alike.

Exponents are fitted by least squares, as in Curtis and Reid's scaling, and fitted again with less
weight on what stands far out.
"""

from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import LinearOperator, cg

from fuzzytp.support.frozen import Floats

_OUTLIER = 4  # in powers of two


def fitted_units(
    count: int, ties: Any, row: Any, column: Any, sizes: Floats, weights: Floats
) -> Floats:
    """From the terms' places and exponents. `ties` gives each row's exponent from its heads'."""
    rows, columns = ties.shape[0], count + 1
    share, fit = weights, np.zeros(rows + columns)
    for _ in range(4):
        links = sparse.coo_array((share, (row, column)), shape=(rows, columns))
        loads = share * sizes
        pull = np.r_[ties.T @ np.bincount(row, loads, rows), -np.bincount(column, loads, columns)]
        fit = _balance(ties, links, pull, fit)
        misfit = np.abs(sizes + fit[rows:][column] - (ties @ fit[:rows])[row])
        before, share = share, weights / np.maximum(misfit / _OUTLIER, 1) ** 2
        moved = np.bincount(column, np.abs(share - before), columns)
        if np.all(moved <= 0.1 * np.bincount(column, before, columns)):
            break
    return np.asarray(np.exp2(np.clip(np.round(fit[rows:-1] - fit[-1]), -200, 200)))


def _balance(ties: Any, links: Any, pull: Floats, start: Floats) -> Floats:
    """Solve the normal equations for the exponents of the rows and the columns."""
    rows, back, untie = ties.shape[0], links.T, ties.T
    across, down = links @ np.ones(links.shape[1]), back @ np.ones(rows)

    def product(fit: Floats) -> Floats:
        left, right = ties @ fit[:rows], fit[rows:]
        return np.concatenate([untie @ (across * left - links @ right), down * right - back @ left])

    diagonal = np.concatenate([untie @ across, down]) + 1e-9
    shape = (len(pull), len(pull))
    system = LinearOperator(shape, product, dtype=float)
    guide = LinearOperator(shape, lambda residual: residual / diagonal, dtype=float)
    return np.asarray(cg(system, pull, start, rtol=1e-7, atol=1e-6, maxiter=200, M=guide)[0])
