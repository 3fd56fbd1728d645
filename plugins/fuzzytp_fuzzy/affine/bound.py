"""Turns a rule, however rough, into a cost that no data exceed."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from fuzzytp_fuzzy.affine.fitting import KEPT, Fitting, State
from fuzzytp_fuzzy.affine.network import Network
from fuzzytp_fuzzy.region import Floats, Region

# The entries that an effort of 1 updates: in the first rule, which is a thousand rounds at
# 100 × 100, and in the rules for parts of the data.
_FIRST_ENTRIES, _LATER_ENTRIES = 4e8, 1e9
# A first rule needs the fewest to be of use, and gains little beyond the most.
_FEWEST_ROUNDS, _MOST_ROUNDS, _ROUNDS_PER_HALF = 50, 6400, 200
# The rules must fit in memory, whatever the effort.
_MOST_ENTRIES_HELD = 2e7
# The first fitting ends when twice the rounds close less than this share of the gap.
_SLOW = 0.02
# At an effort of 1, the data are split until the gap is this share of the cost.
_FAIR_GAP = 0.2
_EPSILON = float(np.finfo(np.float64).eps)


@dataclass(frozen=True)
class _Piece:
    """Some of the data, with their rule, its bound, and the node whose swings cost it most."""

    network: Network
    state: State
    bound: float = math.inf
    dearest: int = 0

    def fitted(self, fitting: Fitting, rounds: int, has_time: Callable[[], bool]) -> "_Piece":
        state = self.state.copy()
        swings = fitting.advance(self.network, state, rounds, has_time)
        bound = min(self.bound, worst_cost(self.network, fitting.incidence, fitting.costs, swings))
        return _Piece(self.network, state, bound, int((fitting.reduced @ np.abs(swings)).argmax()))

    def half(self, side: int) -> "_Piece":
        state = self.state.copy()
        state[:, self.dearest] /= 2
        return _Piece(self.network.half(self.dearest, side), state, self.bound)


def affine_bound(
    region: Region, attained: float, effort: float, has_time: Callable[[], bool]
) -> float:
    """A bound, or ``inf`` if the effort is too little. Some data are known to cost ``attained``."""
    nodes = sum(region.routes.shape)
    size = nodes * (min(len(region.routes), KEPT * nodes * 2 // 3) + 2 * nodes)
    rounds = int(min(effort * _FIRST_ENTRIES / size, _MOST_ROUNDS))
    if rounds < _FEWEST_ROUNDS or size > _MOST_ENTRIES_HELD or not has_time():
        return math.inf
    network = Network.of(region)
    if not network.radius.any():
        incidence, costs = network.arcs(np.zeros_like(network.allowed))
        return worst_cost(network, incidence, costs, np.zeros(incidence.shape[::-1]))

    fitting = Fitting(network)
    whole, done = _Piece(network, fitting.blank()), 0
    while done < rounds and has_time():
        before, more = whole.bound, min(max(done, 4 * _FEWEST_ROUNDS), rounds - done)
        whole, done = whole.fitted(fitting, more, has_time), done + more
        if before - whole.bound <= _SLOW * max(whole.bound - attained, _SLOW * abs(attained)):
            break

    # Halves of a range each get a rule of their own. That pays only if many can be tried.
    halves = min(effort * _LATER_ENTRIES / _ROUNDS_PER_HALF, _MOST_ENTRIES_HELD) / size
    pieces = [whole]
    for _ in range(int(min(halves / 2, effort * nodes)) if halves >= nodes else 0):
        if pieces[-1].bound - attained <= _FAIR_GAP / effort * abs(attained) or not has_time():
            break
        top = pieces.pop()
        pieces += [top.half(side).fitted(fitting, _ROUNDS_PER_HALF, has_time) for side in (-1, 1)]
        pieces.sort(key=lambda piece: piece.bound)
    return pieces[-1].bound


def worst_cost(
    network: Network, incidence: sparse.csr_array, costs: Floats, swings: Floats
) -> float:
    """A bound that is true for any swings at all. See ``fitting`` for what they stand for.

    Some flow meets each of the data: the swings, enough on every arc to keep them from going
    negative, one fixed flow for the rest, and the root's arcs for whatever the swings miss.
    """
    radius, excess = network.radius, network.excess
    cover = np.abs(swings).sum(axis=1)
    mix, misses = network.mix_and_misses(incidence @ swings)
    rest = network.served(network.middle + excess * mix - incidence @ cover)[0]

    # The most that slopes @ z can be is a knapsack, and any price of its balance bounds that.
    slopes = costs @ swings
    rates = np.append(slopes[radius > 0] / radius[radius > 0], 0)
    tops = np.abs(slopes - rates[:, None] * radius).sum(axis=1) + rates * excess
    rate = abs(rates[tops.argmin()])

    dearest = np.maximum(np.abs(network.prices.lower), np.abs(network.prices.upper))
    missed = dearest @ np.abs(misses).sum(axis=1)
    # No sum here has more terms than there are arcs, nor terms that are larger in all than this.
    amounts = network.volume * (1 + np.abs(mix).sum()) + cover.sum()
    rounding = 8 * len(costs) * _EPSILON * amounts * (dearest.max() + rate)
    return float(costs @ cover + rest + tops.min() + missed + rounding)
