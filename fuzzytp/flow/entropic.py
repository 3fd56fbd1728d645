"""Prices and routes close to a dense table's optimum, by Sinkhorn scaling.

A blurred plan ships in proportion to 2 ** (-reduced cost / blur) on every cell. Scaling its rows
and columns in turn brings its totals within their bounds, and as the blur falls it tends to an
optimal plan. This proves nothing: it only tells the simplex where to look.
"""

import math
import time
from typing import Self

import attrs
import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from fuzzytp.core.prices import Prices
from fuzzytp.flow import pricing
from fuzzytp.flow.grid import Grid
from fuzzytp.support.frozen import Floats, Indices

Singles = NDArray[np.float32]

# A plan is sharp when it spreads each row and column over about this many cells.
_SHARP = 12
_DRAWS_PER_LINE = 20
_MOST_STAGES = 12
_MOST_SCALINGS, _TRIAL_SCALINGS, _REMEMBERED_SCALINGS = 24, 4, 7
# The share of the goods that scaling aims to leave misplaced, and the most that is of use.
_TOLERANCE, _USABLE = 3e-3, 1e-2
# In bits. Cells and factors are floored so that every product is a normal number, as others are
# slow or infinite. Factors that spread nearly that far are moved into the prices.
_FAINTEST_CELL, _FAINTEST_FACTOR, _WIDEST_FACTORS, _LONGEST_LEAP = -80, -40, 30, 2


@np.errstate(over="ignore", under="ignore")
def near_optimum(
    table: Floats, grid: Grid, start: Prices | None, rng: "np.random.Generator", deadline: float
) -> tuple[Prices, Indices]:
    """Prices, and cells drawn from the blurred plan."""
    plan = _BlurredPlan(table, np.empty(table.shape, np.float32), *_Side.both(grid))
    demand = np.nan_to_num(table.min(axis=0), posinf=0.0) if start is None else start.demand
    fine, coarse = _blurs(table, demand, rng)
    # A sharp plan fits at once where costs have no pattern, or the prices were nearly right.
    fit = plan.fit(demand, fine, _TRIAL_SCALINGS)
    if fit.misplaced > _USABLE:
        fit = plan.fit(demand, coarse, _MOST_SCALINGS)
    fit = _sharpened(plan, fit, deadline)
    return fit.prices, plan.draw(fit, rng)


def _blurs(table: Floats, demand: Floats, rng: "np.random.Generator") -> tuple[float, float]:
    """One that leaves a few cells of each line in the plan, and one that leaves most."""
    rows = rng.integers(len(table), size=2**15 // table.shape[1] + 4)
    gaps = pricing.lowered(table[rows], demand)[1]
    gaps = np.sort(gaps[np.isfinite(gaps)])
    if not gaps.any():
        return 1.0, 1.0
    positive = gaps[gaps > 0]
    few = gaps[len(gaps) * _SHARP // (2 * min(table.shape))]
    return max(few, positive[0] / 16), positive[len(positive) * 3 // 4] / 3


def _sharpened(plan: "_BlurredPlan", fit: "_Fit", deadline: float) -> "_Fit":
    """Lower the blur by stages, for as long as scaling keeps up. The simplex does the rest."""
    earlier = None
    for _ in range(_MOST_STAGES):
        if fit.spread <= 1.5 * _SHARP or time.monotonic() >= deadline:
            break
        demand = fit.prices.demand
        if fit.strained and fit.spread > 8 * _SHARP:
            fit = plan.fit(demand, fit.blur, _MOST_SCALINGS)
            continue
        blur = fit.blur / 4
        if earlier is not None:
            gained = math.log(earlier.spread / fit.spread)
            if fit.misplaced > _USABLE or gained < 0.005 or fit.blur >= earlier.blur:
                break
            enough = math.log(earlier.blur / fit.blur) * math.log(fit.spread / _SHARP) / gained
            longest = 8 if fit.scalings <= _MOST_SCALINGS / 2 else 4
            blur = fit.blur / math.exp(min(enough, math.log(longest)))
            # Prices move in proportion to the blur. Scaling would take long to follow them.
            share = (fit.blur - blur) / (earlier.blur - fit.blur)
            demand = demand + share * (demand - earlier.prices.demand)
        earlier, fit = fit, plan.fit(demand, blur, _MOST_SCALINGS)
    return fit


@attrs.frozen(eq=False)
class _Side:
    """The bounds on the rows' or the columns' totals, as logarithms of shares of the whole.

    Attributes:
        fixed: Whether every total is at its upper bound.
        sparing: Whether they have ceilings alone, and add up to the whole that the others fix.
    """

    lower: Floats
    upper: Floats
    fixed: bool
    sparing: bool

    @classmethod
    def both(cls, grid: Grid) -> list[Self]:
        lower, upper = (np.split(1.0 * each, [grid.sources]) for each in (grid.lower, grid.upper))
        whole = max(1.0, min(upper[0].sum(), upper[1].sum()))
        needed = max(lower[0].sum(), lower[1].sum())

        def logs(amounts: Floats) -> Floats:
            shares: Floats = np.clip(amounts / whole, 1e-9, 2)
            return np.log2(shares)

        fixed = [most.sum() - needed <= 1e-6 * whole for most in upper]
        return [
            cls(logs(least), logs(most), fixed[at], fixed[1 - at] and not least.any())
            for at, (least, most) in enumerate(zip(lower, upper, strict=True))
        ]

    def scaling(self, kernel: Singles, across: Floats, unpriced: Floats) -> tuple[Floats, float]:
        """Log-factors that bring each line within bounds, with its price as near 0 as can be.

        The second value is by how much they all exceed that, and those across fall short.
        """
        logs: Floats = np.log2(kernel @ _factors(across), dtype=np.float64) + across.max()
        if self.fixed:
            return self.upper - logs, 0.0
        level = self._level(unpriced + logs) if self.sparing else 0.0
        return np.clip(self.upper + unpriced + level, self.lower - logs, self.upper - logs), level

    def _level(self, fullness: Floats) -> float:
        """The log-factor at which lines this full hold the whole, with none above its ceiling.

        Scaling alone would creep toward it, the more slowly the less there is to spare.
        """
        order = np.argsort(-fullness)
        ceilings = np.exp2(self.upper[order])
        left = 1 - (np.cumsum(ceilings) - ceilings)
        rest = np.logaddexp2.accumulate((self.upper + fullness)[order[::-1]])[::-1]
        return float((np.log2(left[left > 0]) - rest[left > 0]).max())


@attrs.frozen(eq=False)
class _Fit:
    """The kernel's log-factors by row and column, and how good a plan they make of it.

    Attributes:
        spread: The cells per line that the plan uses in effect, counted as in a square table.
        strained: Whether scaling stopped because the factors spread too far.
    """

    blur: float
    by_row: Floats
    by_column: Floats
    prices: Prices
    scalings: int
    misplaced: float
    spread: float
    strained: bool


@attrs.frozen(eq=False)
class _BlurredPlan:
    """``kernel`` holds the plan of the latest fit, before its rows and columns are scaled."""

    table: Floats
    kernel: Singles
    rows: _Side
    columns: _Side

    def fit(self, demand: Floats, blur: float, most_scalings: int) -> _Fit:
        blur = max(blur, 1e-300, 1e-15 * np.abs(demand).max())
        supply = self._fill(demand, blur)
        shares = np.exp2(self.columns.upper)
        ahead, history = self.columns.upper, _History(shares)
        for scalings in range(1, most_scalings + 1):  # noqa: B007
            by_row, up = self.rows.scaling(self.kernel, ahead, -supply / blur)
            by_column, down = self.columns.scaling(self.kernel.T, by_row, -demand / blur)
            misplaced = float(shares @ np.abs(by_column - ahead) / shares.sum())
            strained = bool(np.ptp(by_column - self.columns.upper) > _WIDEST_FACTORS)
            if misplaced < _TOLERANCE or strained:
                break
            ahead = history.next_try(by_column, by_column - ahead)
        prices = Prices(
            supply + blur * (by_row - self.rows.upper - up + down),
            demand + blur * (by_column - self.columns.upper + up - down),
        )
        spread = self._spread(by_column)
        return _Fit(blur, by_row, by_column, prices, scalings, misplaced, spread, strained)

    def _spread(self, by_column: Floats) -> float:
        height, shape = len(self.table), self.table.shape
        some = self.kernel[:: height // 16 + 1] * _factors(by_column).astype(np.float64)
        per_row = np.mean(some.sum(axis=1) ** 2 / (some**2).sum(axis=1))
        extra = max(0.0, float(per_row) * height / max(shape) - 1)
        return 1 + extra * math.sqrt(max(shape) / min(shape))

    def draw(self, fit: _Fit, rng: "np.random.Generator") -> Indices:
        """Cells by lot, each as likely as its share of its row and of its column.

        Where many cells tie, the cheapest few would crowd together and hold no plan.
        """
        height, width = shape = self.table.shape
        by_row, by_column = _factors(fit.by_row), _factors(fit.by_column)
        draws = _DRAWS_PER_LINE * min(4, max(1, _SHARP / fit.spread) ** 2)
        per_row = draws * (width / height) ** 0.25 / (self.kernel @ by_column)
        per_column = draws * (height / width) ** 0.25 / (by_row @ self.kernel)
        lots = sliding_window_view(rng.random(8 * (height + width), dtype=np.float32), width)
        starts, found = rng.integers(len(lots), size=(height,)), []
        row_terms, column_terms = np.stack([per_row, by_row], 1), np.stack([by_column, per_column])
        for rows in pricing.bands(shape):
            chances = row_terms[rows] @ column_terms
            chances *= self.kernel[rows]
            found.append(np.flatnonzero(chances > lots[starts[rows]]) + rows.start * width)
        return np.concatenate(found)

    def _fill(self, demand: Floats, blur: float) -> Floats:
        """Returns the supply prices, which put a 1 in each row of the kernel."""
        supply = np.empty(len(self.table))
        for rows in pricing.bands(self.table.shape):
            supply[rows], reduced = pricing.lowered(self.table[rows], demand)
            reduced *= -1 / blur
            band = self.kernel[rows]
            band[:] = reduced
            np.exp2(band.clip(_FAINTEST_CELL, 0, out=band), out=band)
        return supply


@attrs.define
class _History:
    """Anderson's acceleration: leaps to the mix of the last results whose changes cancel best."""

    weights: Floats
    results: list[Floats] = attrs.Factory(list)
    changes: list[Floats] = attrs.Factory(list)

    def next_try(self, result: Floats, change: Floats) -> Floats:
        self.results = [*self.results[-_REMEMBERED_SCALINGS:], result]
        self.changes = [*self.changes[-_REMEMBERED_SCALINGS:], change]
        changes = np.array(self.changes)
        products = (changes * self.weights) @ changes.T
        damping = 1e-4 * products[-1, -1] + 1e-12 * products.max()
        mix = np.linalg.solve(products + damping * np.eye(len(products)), np.ones(len(products)))
        leap: Floats = mix @ self.results / mix.sum() - result
        if (leap + change) * self.weights @ change < 0:
            leap = result - self.results[0]  # a steady drift, which no mix cancels: follow it
        return result + leap / max(1.0, float(np.abs(leap).max()) / _LONGEST_LEAP)


def _factors(logs: Floats) -> Singles:
    factors: Singles = np.exp2(np.maximum(logs - logs.max(), _FAINTEST_FACTOR), dtype=np.float32)
    return factors
