"""The distributions that a problem file can name."""

import math
from statistics import NormalDist
from typing import Any, Literal, Self

import attrs
import numpy as np
from numpy.typing import ArrayLike

from fuzzytp.distributions.base import ROUNDING, Distribution, Size, finite, observations
from fuzzytp.errors import InputError, unknown
from fuzzytp.support.frozen import Floats


def _parameter(*, positive: bool = False) -> Any:
    def convert(value: Any, owner: Any, field: Any) -> float:
        what = f"the {field.name} of the {type(owner).__name__} distribution"
        number = finite(value, what)
        if positive and number <= 0:
            raise InputError(f"{what} must be above 0, not {value}")
        return number

    return attrs.field(converter=attrs.Converter(convert, takes_self=True, takes_field=True))


def _data_to_fit(data: ArrayLike, family: type, *, positive: bool = False) -> Floats:
    what = f"the data for a {family.__name__} fit"
    values = observations(data, what)
    if positive and values.min() <= 0:
        raise InputError(f"{what} must be above 0, and {values.min():g} is not")
    if values.min() == values.max():
        raise InputError(f"{what} must hold at least two different values")
    return values


# The standard library's normal spares the command line the import of SciPy.
def _normal_quantile(u: Floats) -> Floats:
    def one(level: float) -> float:
        return NormalDist().inv_cdf(level) if 0 < level < 1 else (level - 0.5) * math.inf

    return np.asarray(np.vectorize(one, otypes=[float])(u))


def _normal_cdf(z: Floats) -> Floats:
    return np.asarray(np.vectorize(math.erfc, otypes=[float])(-z / math.sqrt(2)) / 2)


@attrs.frozen
class Pareto(Distribution):
    """P(X > x) = (scale / x) ** shape, from `scale` upward."""

    shape: float = _parameter(positive=True)
    scale: float = _parameter(positive=True)

    @classmethod
    def fit(cls, data: ArrayLike, method: Literal["likelihood", "mean"] = "likelihood") -> Self:
        """Take the least observation as the scale, and fit the shape.

        `"likelihood"` is maximum likelihood. `"mean"` matches the sample mean:
        shape = mean / (mean − scale).
        """
        if method not in ("likelihood", "mean"):
            raise unknown("fitting method", method, ["likelihood", "mean"])
        values = _data_to_fit(data, cls, positive=True)
        scale = values.min()
        if method == "mean":
            return cls(values.mean() / (values - scale).mean(), scale)
        return cls(1 / np.log(values / scale).mean(), scale)

    def _quantile(self, u: Floats) -> Floats:
        return self.scale / (1 - u) ** (1 / self.shape)

    def _cdf(self, x: Floats) -> Floats:
        return 1 - (self.scale / np.maximum(x, self.scale)) ** self.shape


@attrs.frozen
class Normal(Distribution):
    """The normal distribution with that mean and standard deviation."""

    mean: float = _parameter()
    sd: float = _parameter(positive=True)

    @classmethod
    def fit(cls, data: ArrayLike) -> Self:
        """Fit by maximum likelihood, so the variance divides by n."""
        values = _data_to_fit(data, cls)
        return cls(values.mean(), values.std())

    def sample(self, rng: np.random.Generator, size: Size) -> Floats:
        """An array of independent draws."""
        return rng.normal(self.mean, self.sd, size)

    def _quantile(self, u: Floats) -> Floats:
        return self.mean + self.sd * _normal_quantile(u)

    def _cdf(self, x: Floats) -> Floats:
        return _normal_cdf((x - self.mean) / self.sd)


@attrs.frozen
class LogNormal(Distribution):
    """A quantity whose logarithm is normal, with mean `mu` and standard deviation `sigma`."""

    mu: float = _parameter()
    sigma: float = _parameter(positive=True)

    @classmethod
    def fit(cls, data: ArrayLike) -> Self:
        """Fit by maximum likelihood."""
        logarithms = np.log(_data_to_fit(data, cls, positive=True))
        return cls(logarithms.mean(), logarithms.std())

    def sample(self, rng: np.random.Generator, size: Size) -> Floats:
        """An array of independent draws."""
        return rng.lognormal(self.mu, self.sigma, size)

    def _quantile(self, u: Floats) -> Floats:
        return np.exp(self.mu + self.sigma * _normal_quantile(u))

    def _cdf(self, x: Floats) -> Floats:
        return _normal_cdf((np.log(np.maximum(x, 0)) - self.mu) / self.sigma)


@attrs.frozen
class Uniform(Distribution):
    """Every value from `low` to `high` is as likely."""

    low: float = _parameter()
    high: float = _parameter()

    def __attrs_post_init__(self) -> None:
        if self.low >= self.high:
            raise InputError(
                f"the low of the Uniform distribution must be below its high, "
                f"and {self.low:g} is not below {self.high:g}"
            )

    @classmethod
    def fit(cls, data: ArrayLike) -> Self:
        """Fit by maximum likelihood: from the least observation to the greatest."""
        values = _data_to_fit(data, cls)
        return cls(values.min(), values.max())

    def _quantile(self, u: Floats) -> Floats:
        return self.low + u * (self.high - self.low)

    def _cdf(self, x: Floats) -> Floats:
        return np.clip((x - self.low) / (self.high - self.low), 0, 1)


@attrs.frozen
class Exponential(Distribution):
    """P(X > x) = exp(−x / mean), from zero upward."""

    mean: float = _parameter(positive=True)

    @classmethod
    def fit(cls, data: ArrayLike) -> Self:
        """Fit by maximum likelihood: the sample mean."""
        what = "the data for an Exponential fit"
        values = observations(data, what)
        if values.min() < 0:
            raise InputError(f"{what} cannot be negative, and {values.min():g} is")
        return cls(values.mean())

    def _quantile(self, u: Floats) -> Floats:
        return -self.mean * np.log1p(-u)

    def _cdf(self, x: Floats) -> Floats:
        return -np.expm1(-np.maximum(x, 0) / self.mean)


@attrs.frozen
class Weibull(Distribution):
    """P(X > x) = exp(−(x / scale) ** shape), from zero upward."""

    shape: float = _parameter(positive=True)
    scale: float = _parameter(positive=True)

    @classmethod
    def fit(cls, data: ArrayLike) -> Self:
        """Fit by maximum likelihood."""
        from scipy.optimize import brentq

        values = _data_to_fit(data, cls, positive=True)
        # Shares of the greatest value cannot overflow, whatever power they are raised to.
        shares = values / values.max()
        logarithms = np.log(shares)

        def score(log_shape: float) -> float:
            shape = math.exp(log_shape)
            weighted = np.average(logarithms, weights=shares**shape)
            return float(weighted - logarithms.mean() - 1 / shape)

        shape = math.exp(brentq(score, -50, 50))
        return cls(shape, values.max() * np.mean(shares**shape) ** (1 / shape))

    def _quantile(self, u: Floats) -> Floats:
        return self.scale * (-np.log1p(-u)) ** (1 / self.shape)

    def _cdf(self, x: Floats) -> Floats:
        return -np.expm1(-((np.maximum(x, 0) / self.scale) ** self.shape))


def _in_order(values: ArrayLike) -> tuple[float, ...]:
    return tuple(sorted(observations(values, "the values of the Samples distribution").tolist()))


@attrs.frozen
class Samples(Distribution):
    """Observed values, each as likely. Its quantiles are observations, never interpolated."""

    values: tuple[float, ...] = attrs.field(converter=_in_order)

    @classmethod
    def fit(cls, data: ArrayLike) -> Self:
        """The same as `Samples(data)`, so that every distribution can be fitted alike."""
        return cls(data)

    def _count(self, share: Floats) -> Any:
        """The fewest observations, at least one, that make up a share of them all."""
        return np.maximum(np.ceil((share - ROUNDING) * len(self.values)), 1).astype(int)

    def _quantile(self, u: Floats) -> Floats:
        return np.asarray(np.take(self.values, self._count(u) - 1))

    def _reached_with(self, probability: Floats) -> Floats:
        return np.asarray(np.take(self.values, -self._count(probability)))

    def _cdf(self, x: Floats) -> Floats:
        return np.searchsorted(self.values, x, side="right") / len(self.values)

    def _at_least(self, x: Floats) -> Floats:
        return (len(self.values) - np.searchsorted(self.values, x)) / len(self.values)


FAMILIES: dict[str, type[Distribution]] = {
    family.__name__.lower(): family
    for family in (Pareto, Normal, LogNormal, Uniform, Exponential, Weibull, Samples)
}
