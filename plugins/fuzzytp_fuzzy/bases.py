"""Every basis that is optimal for some supplies and demands.

These are the vertices of the dual polyhedron. They depend on the costs alone, and a full table
of m sources and n destinations has C(m + n − 1, n) of them: far fewer than the data have
vertices. A basis is a spanning tree of columns, which are the routes and then each source's
slack. Dual simplex pivots lead from any one to all the others.
"""

import heapq
import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from fuzzytp_fuzzy.region import Floats, Indices, Region

_BATCH_ENTRIES = 200_000
_EPSILON = float(np.finfo(np.float64).eps)


@dataclass(frozen=True)
class Bases:
    """A batch of bases, along the first axis. Amounts are the supplies and then the demands.

    Attributes:
        columns: The columns of each.
        inverses: What turns amounts into the flow on each of those columns.
        prices: What turns amounts into the cost of that flow.
        ceilings: The most that this cost can be while total supply covers total demand.
    """

    columns: Indices
    inverses: NDArray[np.int8]
    prices: Floats
    ceilings: Floats


class Walk:
    """Visits the bases of a connected region, those next to the most promising first."""

    def __init__(self, region: Region) -> None:
        self.region = region
        m, n = region.routes.shape
        sources, destinations = region.routes.coordinates()
        # A slack ends at a root node, which has no row.
        self.tails = np.append(sources, np.arange(m))
        self.heads = np.append(destinations + m, np.full(m, m + n))
        self.costs = np.append(region.costs, np.zeros(m))
        # Pivots compare whole numbers, and random ones break ties, so that none is degenerate.
        bits = 61 - (m + n).bit_length()
        whole = np.rint(np.ldexp(self.costs, bits - math.frexp(np.abs(self.costs).max())[1]))
        tie_breaks = np.random.default_rng(0).integers(2**bits, size=len(whole))
        tie_breaks[-m:] = 0
        self.keys = (whole.astype(np.int64), tie_breaks)

        by_cost = np.lexsort(self.keys[::-1])
        cheapest = by_cost[np.unique(self.heads[by_cost], return_index=True)[1][:n]]
        first = sum(
            1 << column for column in [*cheapest.tolist(), *range(len(sources), len(whole))]
        )
        # A basis waits as a set of bits, one for each column.
        self.seen, self.waiting = {first}, [(0.0, first)]

    @property
    def finished(self) -> bool:
        return not self.waiting

    def __iter__(self) -> Iterator[Bases]:
        batch_size = 1 + _BATCH_ENTRIES // (sum(self.region.routes.shape) * len(self.costs))
        while self.waiting:
            count = min(batch_size, len(self.waiting))
            sets = [heapq.heappop(self.waiting)[1] for _ in range(count)]
            bases = self._factored(sets)
            pivots = zip(bases.columns.tolist(), self._entering(bases).tolist(), strict=True)
            for own, ceiling, pivot in zip(sets, bases.ceilings.tolist(), pivots, strict=True):
                for leaving, entering in zip(*pivot, strict=True):
                    if (
                        entering >= 0
                        and (near := own ^ 1 << leaving ^ 1 << entering) not in self.seen
                    ):
                        self.seen.add(near)
                        heapq.heappush(self.waiting, (-ceiling, near))
            yield bases

    def _factored(self, sets: list[int]) -> Bases:
        m, n = self.region.routes.shape
        packed = b"".join(each.to_bytes(len(self.costs) // 8 + 1, "little") for each in sets)
        bits = np.unpackbits(np.frombuffer(packed, np.uint8), bitorder="little")
        columns = np.nonzero(bits.reshape(len(sets), -1))[1].reshape(len(sets), m + n)
        nodes = np.arange(m + n)[:, None]
        matrices = (self.tails[columns][:, None] == nodes) | (self.heads[columns][:, None] == nodes)
        # The matrices are unimodular, so their inverses hold only 0, 1 and -1.
        inverses = np.rint(np.linalg.inv(matrices)).astype(np.int8)
        prices = np.einsum("bc,bcn->bn", self.costs[columns], inverses)
        surplus = np.repeat(np.array([[[1, -1]]], dtype=np.int8), (m, n), axis=2)
        return Bases(columns, inverses, prices, ceilings(self.region, prices, surplus))

    def _entering(self, bases: Bases) -> Indices:
        """The dual ratio test: the column that replaces each basic one, or -1 if none can."""
        inverses = np.pad(bases.inverses, ((0, 0), (0, 0), (0, 1)))
        eligible = inverses[:, :, self.tails] + inverses[:, :, self.heads] < 0
        prices = (np.einsum("bc,bcn->bn", key[bases.columns], inverses) for key in self.keys)
        reduced = [
            key - price[:, self.tails] - price[:, self.heads]
            for key, price in zip(self.keys, prices, strict=True)
        ]
        order = np.lexsort(reduced[::-1])
        in_order = np.take_along_axis(eligible, order[:, None], axis=2)
        entering = np.take_along_axis(order, in_order.argmax(axis=2), axis=1)
        return np.where(eligible.any(axis=2), entering, -1)


def ceilings(region: Region, prices: Floats, rules: NDArray[np.int8]) -> Floats:
    """For each row of prices, a bound on ``prices @ amounts`` where ``rules @ amounts >= 0``.

    Each rule alone makes a fractional knapsack: start with every amount at its dearer end, and
    give up the lowest-priced first until the rule holds.
    """
    lower = np.append(region.supply.lower, region.demand.lower)
    upper = np.append(region.supply.upper, region.demand.upper)
    order = np.argsort(np.abs(prices), axis=1)
    prices = np.take_along_axis(prices, order, axis=1)[:, None]
    rules = np.take_along_axis(rules, order[:, None], axis=2)
    lower, upper = lower[order][:, None], upper[order][:, None]
    dearer, other = np.where(prices > 0, upper, lower), np.where(prices > 0, lower, upper)
    rounding = 2 * order.shape[1] * _EPSILON
    lacking = -(rules * dearer).sum(axis=2) - region.ranges.noise - rounding * upper.sum(axis=2)
    relief = np.maximum(rules * (other - dearer), 0)
    given_up = np.clip(lacking[..., None] - relief.cumsum(axis=2) + relief, 0, relief)
    values = (prices * dearer + np.abs(prices) * (rounding * upper - given_up)).sum(axis=2)
    bounds: Floats = np.where(lacking > relief.sum(axis=2), -np.inf, values).min(axis=1)
    return bounds
