"""A frozen SciPy distribution, seen as one of ours. SciPy itself is never imported here."""

import math
from typing import Any

import attrs
import numpy as np

from fuzzytp.distributions.base import ROUNDING, Distribution, Size
from fuzzytp.distributions.families import (
    Exponential,
    LogNormal,
    Normal,
    Pareto,
    Uniform,
    Weibull,
)
from fuzzytp.errors import InputError
from fuzzytp.support.frozen import Floats


@attrs.frozen
class SciPyDistribution(Distribution):
    """Two are equal when they have the same family and parameters."""

    frozen: Any = attrs.field(eq=False)
    _identity: tuple[Any, ...] = attrs.field(init=False)

    def __attrs_post_init__(self) -> None:
        if not all(hasattr(self.frozen, name) for name in ("dist", "ppf", "args", "kwds")):
            raise InputError(
                "a random quantity needs a distribution from fuzzytp.distributions or a frozen "
                f"SciPy one, such as scipy.stats.gamma(2, scale=5), not {self.frozen!r}"
            )
        median = self.frozen.ppf(0.5)
        if np.ndim(median) or np.isnan(median):
            raise InputError(f"the parameters of SciPy's {self._name} must be single valid numbers")
        # Tables and histograms keep their data outside their parameters.
        deciles = self.frozen.ppf(np.arange(1, 10) / 10)
        table = [tuple(getattr(self.frozen.dist, name, ())) for name in ("xk", "pk")]
        identity = (self._name, *sorted(self._parameters.items()), *table, *deciles)
        object.__setattr__(self, "_identity", identity)

    def built_in(self) -> Distribution:
        """The same distribution from a family that a problem file can name."""
        given = self._parameters
        loc, scale = given["loc"], given["scale"]
        match self._name:
            case "norm":
                return Normal(loc, scale)
            case "uniform":
                return Uniform(loc, loc + scale)
            case "expon" if loc == 0:
                return Exponential(scale)
            case "lognorm" if loc == 0:
                return LogNormal(math.log(scale), given["s"])
            case "pareto" if loc == 0:
                return Pareto(given["b"], scale)
            case "weibull_min" if loc == 0:
                return Weibull(given["c"], scale)
        raise InputError(
            f"a problem file cannot hold SciPy's {self._name} distribution"
            f"{' shifted by loc' if loc else ''}; use one from fuzzytp.distributions, "
            "such as Samples of its draws"
        )

    def sample(self, rng: np.random.Generator, size: Size) -> Floats:
        return np.asarray(self.frozen.rvs(size=size, random_state=rng), dtype=float)

    @property
    def _name(self) -> str:
        return str(self.frozen.dist.name)

    @property
    def _parameters(self) -> dict[str, float]:
        shapes = (self.frozen.dist.shapes or "").replace(",", " ").split()
        given = dict(zip([*shapes, "loc", "scale"], self.frozen.args, strict=False))
        merged = {"loc": 0, "scale": 1} | given | self.frozen.kwds
        return {name: np.asarray(value).tolist() for name, value in merged.items()}

    @property
    def _discrete(self) -> bool:
        return hasattr(self.frozen.dist, "pmf")

    def _shaved(self, probability: Floats) -> Floats:
        return np.asarray(probability * (1 - ROUNDING)) if self._discrete else probability

    def _quantile(self, u: Floats) -> Floats:
        inside = self.frozen.ppf(self._shaved(u))
        return np.asarray(np.where(u == 1, self.frozen.support()[1], inside))

    def _reached_with(self, probability: Floats) -> Floats:
        inside = self.frozen.isf(self._shaved(probability))
        return np.asarray(np.where(probability == 1, self.frozen.support()[0], inside))

    def _atom_below(self, x: Floats) -> Floats:
        """Some of SciPy's discrete families misread a value between their atoms."""
        if not self._discrete or hasattr(self.frozen.dist, "xk"):
            return x
        loc = self._parameters["loc"]
        return np.asarray(np.floor(x - loc) + loc)

    def _cdf(self, x: Floats) -> Floats:
        return np.asarray(self.frozen.cdf(self._atom_below(x)))

    def _at_least(self, x: Floats) -> Floats:
        atom = self.frozen.pmf(x) if self._discrete else 0
        return np.asarray(np.minimum(self.frozen.sf(self._atom_below(x)) + atom, 1))
