"""Passes over a whole table of reduced costs, a cache-sized band of rows at a time."""

from collections.abc import Iterator

import numpy as np

from fuzzytp.core.prices import Prices
from fuzzytp.support.frozen import Floats, Indices

_CELLS_PER_BAND = 2**16


def bands(shape: tuple[int, ...]) -> Iterator[slice]:
    height = max(1, _CELLS_PER_BAND // shape[1])
    return (slice(top, top + height) for top in range(0, shape[0], height))


def lowered(table: Floats, demand: Floats) -> tuple[Floats, Floats]:
    """The supply prices that leave a zero in every open row, and the reduced costs."""
    reduced = table - demand
    supply = reduced.min(axis=1)
    supply[np.isinf(supply)] = 0.0
    reduced -= supply[:, None]
    return supply, reduced


def cells_below(table: Floats, prices: Prices, limit: float) -> Indices:
    """Every cell whose reduced cost is under the limit."""
    return np.concatenate([first + hits for first, _, hits in _below(table, prices, limit)])


def promising_cells(
    table: Floats,
    prices: Prices,
    limits: tuple[float, float],
    count: int,
    rng: "np.random.Generator",
) -> tuple[Indices, Indices]:
    """Cells whose reduced cost is under the first limit, and those under only the second.

    Each kind is thinned to about ``count`` by lot, since the very best cells crowd together.
    """
    paying, close = list[Indices](), list[Indices]()
    for first, band, hits in _below(table, prices, limits[1]):
        quota, width = count * len(band) // len(table) + 1, table.shape[1]
        pays = band.reshape(-1)[hits] < prices.supply[(first + hits) // width] + limits[0]
        for found, cells in ((paying, hits[pays]), (close, hits[~pays])):
            found.append(first + (cells if len(cells) <= quota else rng.choice(cells, quota)))
        if np.count_nonzero(pays) > quota:
            paying.append(first + band.argmin(axis=1) + np.arange(len(band)) * width)
    return np.concatenate(paying), np.concatenate(close)


def _below(table: Floats, prices: Prices, limit: float) -> Iterator[tuple[int, Floats, Indices]]:
    for rows in bands(table.shape):
        band = table[rows] - prices.demand
        hits = np.flatnonzero(band < prices.supply[rows, None] + limit)
        yield rows.start * table.shape[1], band, hits
