"""A random supply, demand or limit, with the confidence asked of its constraint."""

import math
from collections.abc import Mapping
from typing import Any, Self, overload

import attrs
import numpy as np
from numpy.typing import ArrayLike

from fuzzytp.distributions.base import Distribution, Size, evaluate, finite
from fuzzytp.distributions.families import FAMILIES
from fuzzytp.distributions.from_scipy import SciPyDistribution
from fuzzytp.errors import InputError, unknown
from fuzzytp.support.frozen import Floats


def _confidence(value: float) -> float:
    confidence = finite(value, "confidence")
    if not 0 < confidence <= 1:
        raise InputError(f"confidence is a probability above 0 and at most 1, not {value}")
    return confidence


@attrs.frozen
class Random:
    """A random quantity, and the probability with which its constraint must hold.

    `distribution` is one from `fuzzytp.distributions`, or any frozen SciPy distribution,
    continuous or discrete.

    >>> from fuzzytp.distributions import Random, Uniform
    >>> stock = Random(Uniform(100, 200), confidence=0.75)
    >>> stock.capacity(), stock.requirement()
    (125.0, 175.0)
    """

    distribution: Any = attrs.field(eq=False)
    confidence: float = attrs.field(converter=_confidence)
    _law: Distribution = attrs.field(init=False, repr=False)

    @_law.default
    def _adapt(self) -> Distribution:
        given = self.distribution
        return given if isinstance(given, Distribution) else SciPyDistribution(given)

    def capacity(self, confidence: float | None = None) -> float:
        """The largest amount available with that probability (by default, its own)."""
        return self._amount(self._law._reached_with, confidence)

    def requirement(self, confidence: float | None = None) -> float:
        """The least amount that covers it with that probability (by default, its own)."""
        return self._amount(self._law._quantile, confidence)

    @overload
    def probability_at_least(self, x: float) -> float: ...
    @overload
    def probability_at_least(self, x: ArrayLike) -> float | Floats: ...
    def probability_at_least(self, x: ArrayLike) -> float | Floats:
        """P(X ≥ x): the chance that a capacity bears a load of x."""
        return evaluate(self._law._at_least, x)

    @overload
    def probability_at_most(self, x: float) -> float: ...
    @overload
    def probability_at_most(self, x: ArrayLike) -> float | Floats: ...
    def probability_at_most(self, x: ArrayLike) -> float | Floats:
        """P(X ≤ x): the chance that a delivery of x covers a demand."""
        return self._law.cdf(x)

    def sample(self, rng: np.random.Generator, size: Size) -> Floats:
        """An array of independent draws."""
        return self._law.sample(rng, size)

    def to_json(self) -> dict[str, Any]:
        """The object that a problem file holds: `distribution`, its parameters, `confidence`.

        A SciPy distribution is written as the built-in one that equals it. If there is none,
        this raises `InputError`.
        """
        law: Any = self._law.built_in() if isinstance(self._law, SciPyDistribution) else self._law
        parameters = {name: np.asarray(value).tolist() for name, value in attrs.asdict(law).items()}
        family = type(law).__name__.lower()
        return {"distribution": family, **parameters, "confidence": self.confidence}

    @classmethod
    def from_json(cls, mapping: Mapping[str, Any]) -> Self:
        """Read what `to_json` writes. An unknown or missing key is an `InputError`."""
        if not isinstance(mapping, Mapping) or "distribution" not in mapping:
            raise InputError(f"a random quantity needs the key 'distribution': {mapping!r}")
        name = str(mapping["distribution"])
        family: Any = FAMILIES.get(name.lower().replace("-", ""))
        if family is None:
            raise unknown("distribution", name, list(FAMILIES))
        parameters = list(attrs.fields_dict(family))
        keys = ["distribution", *parameters, "confidence"]
        for key in mapping:
            if key not in keys:
                raise unknown(f"key of a {name} quantity", str(key), keys)
        if missing := [repr(key) for key in keys if key not in mapping]:
            raise InputError(f"a {name} quantity needs {' and '.join(missing)}")
        return cls(family(*(mapping[key] for key in parameters)), mapping["confidence"])

    def _amount(self, formula: Any, confidence: float | None) -> float:
        confidence = self.confidence if confidence is None else _confidence(confidence)
        amount = float(evaluate(formula, confidence))
        if not math.isfinite(amount):
            raise InputError(
                f"no finite amount holds with confidence {confidence:g}, because the "
                "distribution is unbounded; ask for a confidence further from 0 and 1"
            )
        return amount
