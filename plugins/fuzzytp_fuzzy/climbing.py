"""Finds dear data, by turns of the prices of some data and the dearest data at those prices.

Prices that are optimal for some data value all others at no more than their optimum, so no turn
lowers the cost. A climb soon ends, and the next starts from its prices with noise added.
"""

from collections.abc import Callable

import numpy as np

from fuzzytp_fuzzy.region import ROUNDING, Floats, Region, Witness

# After so many climbs without a gain, the search starts afresh.
_PATIENCE = 20


class Climber:
    """Keeps the dearest data met, until it has tried so many or the time is up."""

    def __init__(
        self, region: Region, known: Witness, tries: float, has_time: Callable[[], bool]
    ) -> None:
        self.region, self.dearest, self.tries, self.has_time = region, known, tries, has_time
        self.seen: set[int] = set()

    def climb(self, prices: Floats) -> Witness | None:
        """The top that these prices lead to, unless they lead straight to data already met."""
        top = None
        while self.tries > 0 and self.has_time():
            self.tries -= 1
            data = self.region.dearest_totals(prices)
            if (key := hash(np.concatenate(data).tobytes())) in self.seen:
                break
            higher = self.region.witness(*data)
            if higher is not None:
                self.seen.add(key)
            higher = higher or self.region.priced_highest(prices)
            if higher is None or (top and higher.cost - top.cost <= ROUNDING * top.size):
                break
            top, prices = higher, higher.node_prices
        if top and top.cost > self.dearest.cost:
            self.dearest = top
        return top

    def explore(self) -> Witness:
        """Use up the tries. The noise is seeded, so the answer is always the same."""
        random = np.random.default_rng(0)
        current, failures = self.dearest, 0
        while self.tries > 0 and self.has_time():
            prices, afresh = current.node_prices, failures >= _PATIENCE
            spread = prices.std() or np.abs(self.region.costs).mean()
            noise = random.normal(size=len(prices)) * spread * random.uniform(0.2, 1.2)
            top = self.climb(noise + (prices.mean() if afresh else prices))
            failures += 1
            if top and (afresh or top.cost > current.cost):
                current, failures = top, 0
        return self.dearest
