"""What a solver's point, prices or ray really show.

A residual is weighed against the terms that it is left from, so no test depends on the units.
"""

from collections.abc import Iterator
from typing import Any

import attrs
import numpy as np

from fuzzytp.model.programs.compiled import Program
from fuzzytp.support.frozen import Floats

TOLERANCE = 1e-6
ROUND_OFF = 1e-13
# Terms that are all about zero are weighed against this share of their usual size.
FAINT = 1e-3
_CANCELLED = 1e-9
_NEARLY = 1e-2
_LARGE_COUNT = 100


@attrs.frozen
class Accuracy:
    """How far a point's objective may be from the best.

    Attributes:
        gap: What the prices leave open. It is negative if the point gains by breaking a row.
        doubt: What the prices' residuals could hide, at the size of the point.
        size: The objective's size, without its constant.
        usual: The size to go by if that is about zero.
        left: What is left of the size, if the constant nearly cancels it.
        about_zero: Whether the gap leaves even the objective's sign open.
    """

    gap: float
    doubt: float
    size: float
    usual: float
    left: float = np.inf
    about_zero: bool = False

    @property
    def error(self) -> float:
        return abs(self.gap) + self.doubt

    def within(self, tolerance: float, faint: float = FAINT) -> bool:
        close = self.error <= tolerance * (self.size + faint * self.usual)
        # Nothing is small beside an optimum of 0.
        left = self.left + (faint * self.size if self.about_zero else 0)
        return close and abs(self.gap) <= tolerance * left

    @property
    def room(self) -> float | None:
        """How much better another point can be, if the prices are good enough to say."""
        trusted = self.doubt <= 10 * TOLERANCE * (self.size + self.usual)
        return max(self.gap + 10 * self.doubt, 0) if trusted else None


def usual_sizes(program: Program, point: Floats) -> Floats:
    """The variables' units, or less where that much would swamp a row that has a constant."""
    row, column, _ = program.entries
    terms = program.absolute @ np.abs(point) + program.limits
    terms[program.limits == 0] = terms[program.cones.linear :] = np.inf
    sizes = program.units.copy()
    np.minimum.at(sizes, column, terms[row] / program.absolute.data)
    # Still less is the round-off of larger numbers.
    return np.maximum(sizes, TOLERANCE * program.units)


def feasible(program: Program, point: Floats, tolerance: float, faint: float = FAINT) -> bool:
    """Whether each row holds, to a share of its terms."""
    floor = faint * usual_sizes(program, point)
    floor[program.integers] = 0
    rows = program.matrix @ point + program.constants
    terms = program.absolute @ (np.abs(point) + floor) + program.limits
    # A ball's distance from the origin must not widen it.
    sharp = tolerance * np.abs(rows) + min(tolerance, ROUND_OFF) * terms
    return program.cones.hold(rows, np.where(_far(program, rows), sharp, tolerance * terms))


def far_part(program: Program, point: Floats) -> Floats:
    """The elements of a point that are so large that a curve hides what matters about them."""
    row, column, _ = program.entries
    far = np.zeros(len(point), bool)
    far[column[_far(program, program.matrix @ point + program.constants)[row]]] = True
    far[program.integers] = np.abs(point[program.integers]) >= _LARGE_COUNT
    return np.where(far, point, 0)


def _far(program: Program, rows: Floats) -> Any:
    """Which rows of cones are the small difference of large numbers."""
    far = np.abs(rows) < _NEARLY * program.limits
    far[: program.cones.linear] = far[program.cones.exponential[0]] = False
    return far


def accuracy(program: Program, point: Floats, prices: Floats | None) -> Accuracy:
    """Weak duality at a point. Prices that are missing or of no use count as zero."""
    prices = usable_prices(program, prices)
    slope, usual = program.quadratic @ point, usual_sizes(program, point)
    rows = np.where(prices != 0, program.matrix @ point + program.constants, 0)
    reduced = program.costs + slope - program.matrix.T @ prices
    lower, upper = program.box
    way = np.maximum(np.where(reduced > 0, point - lower, upper - point), 0)
    reach = np.maximum(np.abs(point), usual)
    gains, held = np.abs(reduced) * np.minimum(way, reach), way <= reach

    terms = np.abs(prices) @ (program.absolute @ np.abs(point) + program.limits)
    size = abs(point @ (program.costs + slope / 2))
    costs = np.abs(program.costs) * usual + program.quadratic.diagonal() * usual**2
    least = costs[costs > 0].min() if costs.any() else 0.0
    gap, doubt = prices @ rows + gains[held].sum(), gains[~held].sum()
    noise, left = terms * ROUND_OFF / TOLERANCE, abs(program.value_at(point))
    if not program.is_linear:
        # Wild prices at a far point must not excuse any error as round-off.
        noise = min(noise, (np.abs(program.costs) @ np.abs(point) + point @ slope) / FAINT)
    about_zero = bool(left <= 10 * abs(gap))
    left = left + noise if noise and left < size / 10 else np.inf
    return Accuracy(float(gap), float(doubt), float(size + noise), float(least), left, about_zero)


def refutes(program: Program, prices: Floats | None) -> bool:
    """Whether the bounds, alone or with the rows added up at these prices, contradict themselves.

    A solver stops once the sum's coefficients are small, which rules out only small points. Here
    they must cancel, or meet a bound.
    """
    lower, upper = program.box
    margin = _CANCELLED * (np.minimum(np.abs(lower), np.abs(upper)) + program.units)
    if np.any(lower - upper > margin) or np.any(np.isinf(program.constants[program.demands])):
        return True
    sizes = program.absolute @ program.units + program.limits
    for kept in _without_noise(usable_prices(program, prices), sizes):
        sums, terms = program.matrix.T @ kept, program.absolute.T @ np.abs(kept)
        ends = np.where(sums > 0, upper, lower)
        cancelled = np.abs(sums) <= _CANCELLED * terms
        most = np.where(cancelled, 100 * np.abs(sums) * program.units, sums * ends)
        most = np.r_[np.fmin(most, sums * ends), np.where(kept != 0, kept * program.constants, 0)]
        if most.sum() < -ROUND_OFF * np.abs(most).sum() and program.cones.admit(kept):
            return True
    return False


def beyond(program: Program, prices: Floats | None, units: Floats) -> Floats:
    """Larger units to look in, after prices that rule out only the small points."""
    prices = usable_prices(program, prices)
    sums, terms = program.matrix.T @ prices, program.absolute.T @ np.abs(prices)
    margin = np.abs(prices) @ (program.limits + program.absolute @ units)
    growth = np.where(np.abs(sums) > TOLERANCE * terms, margin / np.abs(sums) / units, 1)
    growth = np.clip(growth, 1, 1 / _CANCELLED)
    return np.asarray(units * np.exp2(np.round(np.log2(growth if growth.max() > 1 else 1 / FAINT))))


def endless(program: Program, ray: Floats | None) -> bool:
    """Whether a feasible point could move along the ray for ever, and gain all the way."""
    if ray is None:
        return False
    lower, upper = (np.where(np.isfinite(ends), 0, ends) for ends in program.box)
    for kept in _without_noise(np.clip(ray, lower, upper), 1 / program.units):
        sizes = _CANCELLED * np.abs(kept)
        rows = np.where(np.isfinite(program.constants), program.matrix @ kept, 0)
        # Along a cone's very edge, a ray would gain the square root of the slack.
        rows[program.cones.power == 0] *= 1 + 10 * _CANCELLED
        if (
            program.costs @ kept < -100 * np.abs(program.costs) @ sizes
            and np.all(np.abs(program.quadratic @ kept) <= abs(program.quadratic) @ sizes)
            and program.cones.hold(rows, program.absolute @ sizes)
        ):
            return True
    return False


def usable_prices(program: Program, prices: Floats | None) -> Floats:
    """Prices in the dual cones. Bounds need none, since they are used as they are."""
    if prices is None:
        return np.zeros(len(program.constants))
    prices = np.where(program.lone | np.isinf(program.constants), 0, prices)
    signed = slice(program.cones.equalities, program.cones.linear)
    prices[signed] = np.maximum(prices[signed], 0)
    if not program.cones.admit(prices):
        prices[program.cones.linear :] = 0
    return prices


def _without_noise(values: Floats, weights: Floats) -> Iterator[Floats]:
    """The values, with ever more of the least ones taken for zero."""
    shares = np.abs(values) * weights
    for noise in (0, 1e-12, 1e-9, 1e-6, 1e-3):
        yield np.where(shares > noise * shares.max(initial=0), values, 0)
