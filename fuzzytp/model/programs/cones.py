"""The cones that a compiled program's rows must lie in.

Most are one kind here: the product of the head rows, each to its power, is at least the norm of
the tail rows. An equality has no head, an inequality no tail, a second-order cone one head, and
a power cone several. cvxpy writes uv ≥ w² as u + v ≥ ‖(u - v, 2w)‖, which hides a small u beside
a large v, so such a cone is turned back into one with two heads.
"""

import functools
from typing import Any

import attrs
import numpy as np
from scipy import sparse

from fuzzytp.support.frozen import Floats


@attrs.frozen(eq=False, slots=False)
class Cones:
    """Equalities come first, then inequalities, up to the row `linear`.

    Attributes:
        block: For each row, the first row of its cone.
        power: Each row's power, or 0 in a tail.
        turned: The first rows of the cones that were turned.
        exponential: The rows x, y and z of the cones y·exp(x/y) ≤ z.
        semidefinite: Each such cone's first row, and where its rows go in the matrix.
    """

    equalities: int
    linear: int
    block: Any
    power: Floats
    turned: Any
    exponential: Any
    semidefinite: list[tuple[int, Any, Any]]

    def turning(self, factor: float = 1.0) -> Any:
        """The matrix from cvxpy's rows to ours. With a factor of a half, its inverse."""
        first, second, size = self.turned, self.turned + 1, len(self.block)
        diagonal, beside = np.ones(size), np.zeros(size - 1)
        diagonal[first], diagonal[second], beside[first] = factor, -factor, factor
        return sparse.diags_array([beside, diagonal, beside], offsets=[-1, 0, 1], format="csr")

    @functools.cached_property
    def ties(self) -> tuple[Floats, Any, Any]:
        """Each row's exponent as a sum of heads' exponents: the weights, the rows and the heads.

        A cone is still itself when its rows are scaled by exponents so tied.
        """
        free = (self.power > 0) | (np.arange(len(self.block)) < self.linear)
        free[self.exponential[2]] = True
        (tails,), (own,), (heads,) = np.nonzero(~free), np.nonzero(free), np.nonzero(self.power)
        first, last = (
            np.searchsorted(self.block[heads], self.block[tails], side)
            for side in ("left", "right")
        )
        counts = last - first
        tied = heads[np.arange(counts.sum()) + np.repeat(last - np.cumsum(counts), counts)]
        weights = np.r_[np.ones(len(own)), self.power[tied]]
        return weights, np.r_[own, np.repeat(tails, counts)], np.r_[own, tied]

    def hold(self, rows: Floats, slack: Floats) -> bool:
        """Whether the rows are in the cones, if each may move by its slack."""
        zero, linear = self.equalities, self.linear
        if not (np.all(rows[:linear] >= -slack[:linear]) and np.all(rows[:zero] <= slack[:zero])):
            return False
        if linear == len(rows):
            return True
        high, low = rows + slack, rows - slack
        tails = np.where(self.power > 0, 0, np.maximum(np.abs(rows) - slack, 0))
        heads = np.log(np.where(self.power > 0, high, 1))
        inside = np.exp(np.bincount(self.block, self.power * heads)) >= np.sqrt(
            np.bincount(self.block, tails**2)
        )
        x, y, z = self.exponential
        # The left side is least at y = x, or as y falls to 0 if x is not positive.
        best = np.clip(low[x], np.maximum(low[y], 1e-300), np.maximum(high[y], 1e-300))
        inside[self.block[x]] = (high[y] >= 0) & (best * np.exp(low[x] / best) <= high[z] + 1e-300)
        for start, i, j in self.semidefinite:
            own, matrix = slice(start, start + len(i)), np.zeros((i.max() + 1,) * 2)
            packed = len(i) < matrix.size
            matrix[i, j] = rows[own] * np.where(packed & (i != j), 2**0.5, 1)
            inside[start] = np.linalg.eigvalsh(matrix + matrix.T)[0] >= -2 * slack[own].max()
        return bool(inside[self.block[linear:]].all())

    def admit(self, prices: Floats) -> bool:
        """Whether the prices are in the dual cones, to round-off."""
        rows = prices / np.where(self.power > 0, self.power, 1)
        rows[: self.equalities] = 0
        x, y, _ = self.exponential
        rows[x], rows[y] = prices[x] - prices[y], -prices[x]
        return self.hold(rows, 1e-9 * np.abs(rows))


def cones_of(dims: Any, interface: Any, matrix: Any) -> Cones:
    """Read cvxpy's `ConeDims`, in the layout of a solver's interface."""
    linear, size = dims.zero + dims.nonneg, matrix.shape[0]
    block, power = np.arange(size), np.zeros(size)
    power[dims.zero : linear] = 1
    end = linear

    def add(length: int, powers: Any, head: int = 0) -> int:
        nonlocal end
        start, end = end, end + length
        block[start:end] = start
        power[start + head : start + head + len(powers)] = powers
        return int(start)

    starts = np.array([add(length, [1]) for length in dims.soc], dtype=int)
    turned = starts[np.array(dims.soc) > 2]
    if turned.size:
        whole = abs(matrix.tocsr())
        turned = turned[abs(whole[turned] - whole[turned + 1]).sum(axis=1) == 0]
        power[turned] = power[turned + 1] = 0.5
    places = [_places(order, interface) for order in dims.psd]
    semidefinite = [(add(len(i), [1]), i, j) for i, j in places]
    order = getattr(interface, "EXP_CONE_ORDER", None) or [0, 1, 2]
    starts = np.array([add(3, [1], order[1]) for _ in range(dims.exp)], dtype=int)
    for powers in [*([alpha, 1 - alpha] for alpha in dims.p3d), *dims.pnd]:
        add(len(powers) + 1, powers)
    exponential = np.add.outer(order, starts)
    return Cones(dims.zero, linear, block, power, turned, exponential, semidefinite)


def _places(order: int, interface: Any) -> Any:
    kind = interface.PSD_TRIANGLE_KIND
    if kind is None:
        return np.divmod(np.arange(order**2), order)
    return np.tril_indices(order) if kind.name == "UPPER" else np.triu_indices(order)
