"""Looks for the affine rule whose worst cost is least. Nothing here has to be exact.

The rule ships ``base + swings @ z``. Column k of the swings is a flow that brings node k its
radius from a mix of nodes common to all columns, which cancels out for balanced data. No shipment
is negative if each arc's base covers the sum of its swings' sizes.

That is a linear program with a variable for every arc and node, which takes a general solver
seconds at 30 × 30. But it is a subspace met with one cone per arc, and both are quick to project
on, so Douglas–Rachford splitting solves it in array operations.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from fuzzytp_fuzzy.affine.network import Network
from fuzzytp_fuzzy.region import Flags, Floats

State = NDArray[np.float32]

# The rule varies so many of the most promising routes in each row and column.
KEPT = 12
# These set the speed of convergence, and were tuned on random costs and on distances.
_BASE_UNIT, _COST_UNIT, _STEP, _RELAXATION = 4.0, 10.0, 0.2, 1.7
# Single precision is enough once no cost counts for more than so many typical ones.
_DEAREST = 1e3
_NEWTON_STEPS = 8
# A base is to cover this share more than it must, so that a rough fit does not need the root.
_MARGIN = 0.003


class Fitting:
    """The arcs of a rule for a network, and what it takes to fit one for any part of its data.

    A state has a row for each arc and a last for the cost. It has a column for each node's swings
    and a last for the base.
    """

    def __init__(self, network: Network) -> None:
        central = network.middle + network.radius * (network.excess / network.radius.sum())
        prices = network.served(central)[1]
        kept = _promising(network, prices)
        self.incidence, self.costs = network.arcs(kept)
        reduced = self.costs - self.incidence.T @ prices
        telling = reduced[reduced > 1e-12 * np.abs(self.costs)][: kept.sum() // 2 + 1]
        typical = np.median(telling) if len(telling) else 1.0
        self.reduced = np.clip(reduced / typical, 0, _DEAREST)
        self._prices = np.clip((prices - np.median(prices)) / typical, -_DEAREST, _DEAREST)
        # Dear arcs carry little, so they are measured in small units.
        self._unit, self._scales = network.radius.mean(), 1 / (1 + self.reduced)
        blocks = [
            [self.incidence * self._scales, None],
            [sparse.csr_array([self.reduced * self._scales]), sparse.csr_array([[-_COST_UNIT]])],
        ]
        equations = sparse.block_array(blocks, format="csr")
        self._inverse = np.linalg.inv((equations @ equations.T).toarray()).astype(np.float32)
        self._equations = equations.astype(np.float32)

    def blank(self) -> State:
        return np.zeros(self._equations.shape[::-1], dtype=np.float32)

    def advance(
        self, network: Network, state: State, rounds: int, has_time: Callable[[], bool]
    ) -> Floats:
        """Improve the state in place, and return its swings."""
        sides = np.diag(np.append(network.radius, 0))
        base_unit = _BASE_UNIT * (1 + _MARGIN)
        sides[-1, :-1], sides[:-1, -1] = -self._prices * network.radius, network.middle / base_unit
        sides = (sides / self._unit).astype(np.float32)
        mix = np.append(-network.radius, network.excess / base_unit) / self._unit
        mix = (mix / np.linalg.norm(mix)).astype(np.float32)
        transposed = self._equations.T.tocsr()
        thresholds = np.zeros(len(state), dtype=np.float32)
        for _ in range(_NEWTON_STEPS):
            cut_off = _beyond_cones(state, thresholds)
        for _ in range(rounds):
            if not has_time():
                break
            misses = self._equations @ (state - 2 * cut_off) - sides
            misses -= np.outer(misses @ mix, mix)
            cut_off += transposed @ (self._inverse @ misses)
            cut_off *= _RELAXATION
            state -= cut_off
            cut_off = _beyond_cones(state, thresholds)
        swings = (state - cut_off)[:-1, :-1] * self._scales[:, None]
        return self._conserving(network, swings * self._unit)

    def _conserving(self, network: Network, swings: Floats) -> Floats:
        """The swings with their misses sent over the arcs in use, which beats the root's."""
        weights = np.abs(swings).sum(axis=1) / self._unit + 1e-6 * self._scales**4
        weighted = self.incidence * weights
        laplacian = (weighted @ self.incidence.T).toarray()
        laplacian += 1e-12 * laplacian.max() * np.eye(len(laplacian))
        misses = network.mix_and_misses(self.incidence @ swings)[1]
        mended: Floats = swings + weighted.T @ np.linalg.solve(laplacian, misses)
        return mended


def _beyond_cones(state: State, thresholds: State) -> State:
    """What projecting on the cones takes off: each row shrinks by a threshold.

    The thresholds change little from round to round, so they get one Newton step, in place.
    """
    sizes = np.abs(state[:, :-1])
    above = sizes > thresholds[:, None]
    uncovered = np.einsum("ak,ak->a", sizes, above) - _BASE_UNIT * state[:, -1]
    thresholds[:] = np.maximum(uncovered, 0) / (above.sum(1, dtype=np.float32) + _BASE_UNIT**2)
    thresholds[-1] = _STEP
    cut_off: State = np.minimum(state, thresholds[:, None])
    np.maximum(cut_off, -thresholds[:, None], out=cut_off)
    cut_off[:, -1] = -_BASE_UNIT * thresholds
    cut_off[-1, -1] = _BASE_UNIT * _STEP
    return cut_off


def _promising(network: Network, prices: Floats) -> Flags:
    m, n = network.table.shape
    reduced = np.where(network.allowed, network.table + prices[:m, None] - prices[m:], np.inf)
    # Ties are broken at random, or a few rows and columns would get all the routes.
    ties = np.random.default_rng(0).random((m, n))
    ranks = (np.lexsort((ties, reduced), axis).argsort(axis) for axis in (0, 1))
    kept: Flags = network.allowed & (np.minimum(*ranks) < KEPT)
    return kept
