"""Chance constraints: their crisp equivalents, and the probability that a point meets them."""

from numbers import Real
from statistics import NormalDist
from typing import Any

import attrs
import cvxpy as cp
import numpy as np
from cvxpy.atoms.affine.binary_operators import multiply
from cvxpy.atoms.affine.hstack import hstack
from cvxpy.atoms.norm import norm
from numpy.typing import ArrayLike

from fuzzytp.distributions import Normal, Random
from fuzzytp.errors import InputError
from fuzzytp.model.elements.memberships import values_of
from fuzzytp.model.inputs import finite_array
from fuzzytp.support.frozen import Floats

# A load that round-off puts just past an atom is still on it.
_ON_THE_LIMIT = 1e-8


@attrs.frozen(eq=False)
class RandomLimit:
    """Each element stays under (`sign` 1) or over (`sign` -1) its own random quantity."""

    name: str
    expression: Any
    shape: tuple[int, ...]
    sign: int
    quantities: tuple[Random, ...]

    def constraint(self, least_confidence: float) -> cp.Constraint:
        amount = Random.capacity if self.sign > 0 else Random.requirement
        limits = np.array([amount(q, max(q.confidence, least_confidence)) for q in self.quantities])
        constraint: cp.Constraint = self.sign * self.expression <= self.sign * limits
        return constraint

    def probabilities(self) -> Floats:
        values = values_of(self.expression)
        # Near zero, the quantity's own size says what is round-off.
        distinct = {id(q): q for q in self.quantities}
        size = min(
            max(abs(q.capacity(0.01)), abs(q.capacity(0.99))) or 1 for q in distinct.values()
        )
        values = values - self.sign * _ON_THE_LIMIT * np.maximum(np.abs(values), min(size, 1))
        holds = Random.probability_at_least if self.sign > 0 else Random.probability_at_most
        return np.array([holds(q, x) for q, x in zip(self.quantities, values, strict=True)])


@attrs.frozen(eq=False)
class NormalRow:
    """A normal excess, of mean `mean` and standard deviation ‖`deviations`‖, stays under zero."""

    name: str
    mean: Any
    deviations: Any
    confidence: float
    shape: tuple[int, ...] = ()

    def constraint(self, least_confidence: float) -> cp.Constraint:
        z = NormalDist().inv_cdf(max(self.confidence, least_confidence))
        constraint: cp.Constraint = self.mean + (z * norm(self.deviations) if z else 0) <= 0
        return constraint

    def probabilities(self) -> Floats:
        mean, sd = values_of(self.mean)[0], float(np.linalg.norm(values_of(self.deviations)))
        probability = NormalDist(mean, sd).cdf(0) if sd else 0.0
        # Where the decision is zero, the mean and the deviation are both a solver's noise.
        if sd <= _ON_THE_LIMIT and probability < self.confidence - 1e-4:
            probability = float(mean <= 100 * _ON_THE_LIMIT)
        return np.array([probability])


Chance = RandomLimit | NormalRow


def normal_row(
    name: str, mean: ArrayLike, factor: Floats, x: Any, sign: int, limit: Any, confidence: float
) -> NormalRow:
    """The row `coefficients @ x` against a limit, the coefficients being `mean + factor.T @ z`."""
    means = finite_array(mean, f"the mean of {name!r}", x.shape)
    deviations = multiply(factor, x) if factor.ndim == 1 else factor @ x
    if isinstance(limit, Normal):
        deviations, limit = hstack([deviations, np.array([limit.sd])]), limit.mean
    elif not isinstance(limit, Real):
        raise InputError(
            f"the limit of {name!r} must be a number or a fuzzytp.distributions.Normal, "
            f"not {limit!r}"
        )
    excess = means @ x - finite_array(limit, f"the limit of {name!r}", ())
    return NormalRow(name, sign * excess, deviations, confidence)


def deviation_factor(
    name: str, size: int, sd: ArrayLike | None, covariance: ArrayLike | None
) -> Floats:
    """Standard deviations as they are, or a matrix F with FᵀF = covariance."""
    if sd is not None and covariance is None:
        deviations = finite_array(sd, f"the sd of {name!r}", (size,))
        if (deviations < 0).any():
            raise InputError(f"the sd of {name!r} cannot be negative")
        return deviations
    if sd is not None or covariance is None:
        raise InputError(f"{name!r} needs either sd or covariance")
    what = f"the covariance of {name!r}"
    matrix = finite_array(covariance, what)
    if matrix.shape != (size, size):
        raise InputError(f"{what} must have shape {(size, size)}, not {matrix.shape}")
    variances, axes = np.linalg.eigh(matrix)
    noise = 1e-10 * np.abs(matrix).max()
    if np.abs(matrix - matrix.T).max() > noise or variances.min() < -noise:
        raise InputError(f"{what} must be symmetric and positive semidefinite")
    return np.asarray((axes * np.sqrt(np.maximum(variances, 0))).T)


def share_of_confidence(joint: float | None, count: int, *, independent: bool) -> float:
    """The confidence that each of several constraints needs for all to hold together."""
    if joint is None or not count:
        return 0.0
    return float(joint ** (1 / count)) if independent else 1 - (1 - joint) / count


def unlikely(name: str, probabilities: Floats) -> list[str]:
    """The warning for a constraint that fails more often than it holds."""
    low = probabilities[probabilities < 0.5 - 1e-6]
    if not low.size:
        return []
    if probabilities.size == 1:
        return [f"{name!r} is more likely to fail than to hold: its probability is {low[0]:.1%}"]
    return [
        f"{name!r} is more likely to fail than to hold in {low.size:,} of its "
        f"{probabilities.size:,} elements: the least probability is {low.min():.1%}"
    ]
