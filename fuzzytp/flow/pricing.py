"""Passes over a whole table of reduced costs, a cache-sized band of rows at a time."""

from collections.abc import Iterator

import numpy as np

from fuzzytp.core.prices import Prices
from fuzzytp.support.frozen import Floats, Indices

# A line's k-th least entry is bounded by the k-th least of the minima of this many groups,
# which is found several times faster than by partitioning the line.
GROUPS = 64

_LARGEST = float(np.finfo(np.float64).max)


def tight_prices(table: Floats, demand: Floats) -> Prices:
    """Prices near the given demand prices that leave a zero in every row and column."""
    supply = row_minima(table, Prices(np.zeros(len(table)), demand))
    supply[np.isinf(supply)] = 0.0
    bands = _bands(table, Prices(supply, np.zeros_like(demand)))
    demand = np.min([band.min(axis=0) for _, band in bands], axis=0)
    return Prices(supply, np.where(np.isinf(demand), 0.0, demand))


def row_minima(table: Floats, prices: Prices) -> Floats:
    """The least reduced cost in each row."""
    minima = np.empty(len(table))
    for rows, band in _bands(table, prices):
        minima[rows] = band.min(axis=1)
    return minima


def least_cells(table: Floats, prices: Prices, count: int, rng: "np.random.Generator") -> Indices:
    """About ``count`` cells of least reduced cost in each row and column, and each row's best."""
    height, width = table.shape
    row_limits, group_minima, found = np.empty(height), [], []
    for rows, band in _bands(table, prices):
        grouped = band[:, : width - width % GROUPS].reshape(len(band), -1, GROUPS).min(axis=1)
        row_limits[rows] = np.partition(grouped, count - 1, axis=1)[:, count - 1]
        group_minima.append(band.min(axis=0))
        found.append(rows * width + band.argmin(axis=1))
    column_limits = np.partition(group_minima, count - 1, axis=0)[count - 1]
    row_limits, column_limits = np.fmin(row_limits, _LARGEST), np.fmin(column_limits, _LARGEST)
    quota = 2 * count * (height + width) // GROUPS
    for rows, band in _bands(table, prices):
        hits = np.flatnonzero((band <= row_limits[rows, None]) | (band <= column_limits))
        if len(hits) > quota:
            # Ties. Drawing lots spreads them, where a fixed rule would crowd the first columns.
            row, column = np.divmod(hits, width)
            limits = np.maximum(row_limits[rows][row], column_limits[column])
            below = band.reshape(-1)[hits] < limits
            hits = hits[below | (rng.random(len(hits)) * len(hits) < quota / 2)]
        found.append(_cells(rows, hits, width))
    return np.concatenate(found)


def paying_sample(table: Floats, prices: Prices, count: int, rng: "np.random.Generator") -> Indices:
    """Of ``count`` random cells per row and column, those with a negative reduced cost."""
    height, width = table.shape
    rows, columns = (rng.integers(size, size=count * (height + width)) for size in table.shape)
    pays = table[rows, columns] < prices.supply[rows] + prices.demand[columns]
    cells: Indices = rows[pays] * width + columns[pays]
    return cells


def cells_below(table: Floats, prices: Prices, limit: float) -> Indices:
    """Every cell whose reduced cost is under the limit."""
    return np.concatenate(
        [
            _cells(rows, np.flatnonzero(band < limit), table.shape[1])
            for rows, band in _bands(table, prices)
        ]
    )


def _bands(table: Floats, prices: Prices) -> Iterator[tuple[Indices, Floats]]:
    """Interleaved rows with their reduced costs, so that sorted data spread over all bands."""
    for first in range(min(GROUPS, len(table))):
        band = table[first::GROUPS] - prices.demand
        band -= prices.supply[first::GROUPS, None]
        yield np.arange(first, len(table), GROUPS), band


def _cells(rows: Indices, hits: Indices, width: int) -> Indices:
    row, column = np.divmod(hits, width)
    return rows[row] * width + column
