"""The crisp limits that fuzzy and random quantities stand for."""

import math

import attrs
import numpy as np

from fuzzytp.core import cell_values
from fuzzytp.core.settings import Settings
from fuzzytp.errors import InputError, RefusedError
from fuzzytp.flow import Bounds, Limits
from fuzzytp.support.frozen import Floats, read_only
from fuzzytp.support.wording import number
from fuzzytp.transport.problem import TransportProblem
from fuzzytp.transport.quantities import Quantities

SUPPLY, DEMAND = 0, 1
NOUNS = ("supply", "demand", "capacity")

# What a short chain of float operations can lose, as a share of its result.
_ROUNDING = 64 * float(np.finfo(np.float64).eps)


def round_down(values: Floats) -> Floats:
    """The whole units within a capacity, taking 322.99999999999994 for the 323 that it means."""
    nearest = np.rint(values)
    return np.where(np.abs(values - nearest) <= _ROUNDING * np.abs(values), nearest, values // 1)


def round_up(values: Floats) -> Floats:
    """The whole units that cover a demand."""
    return 0.0 - round_down(-values)


@attrs.frozen(eq=False)
class Amounts:
    """Every supply, demand and capacity as one number.

    Attributes:
        noise: The difference in totals that the data's rounding can explain.
        surplus: Total supply less total demand, or zero within the noise.
        short: Whether the textbook dummy source applies, so that all supply ships.
    """

    axes: tuple[Floats, ...]
    noise: float
    surplus: float
    short: bool

    @classmethod
    def of(cls, problem: TransportProblem, settings: Settings) -> "Amounts":
        confidence = each_confidence(problem, settings)
        axes = []
        for axis, quantities in enumerate(problem.axes):
            amounts = _crisp(quantities, axis, settings, confidence)
            if problem.integer:
                amounts = round_up(amounts) if axis == DEMAND else round_down(amounts)
            axes.append(read_only(amounts))
        supplied, demanded = math.fsum(axes[SUPPLY]), math.fsum(axes[DEMAND])
        moved = max(0.0, min(supplied, demanded))
        exact = moved < cell_values.EXACT_INTEGERS and not any(
            (amounts % 1).any() for amounts in axes
        )
        precision = max(_ROUNDING, *(quantities._precision for quantities in problem.axes))
        noise = 0.0 if exact else precision * moved
        surplus = supplied - demanded if abs(supplied - demanded) > noise else 0.0
        # A chance constraint that cannot hold makes the problem infeasible, never merely short.
        short = surplus < 0 and not (problem.supply.random or problem.demand.random)
        if short and settings.shortage == "error":
            raise RefusedError(
                f"total demand, {number(demanded)}, exceeds total supply, {number(supplied)}, "
                f"by {number(-surplus)}"
            )
        return cls(tuple(axes), noise, surplus, short)

    def limits(self) -> Limits:
        exact = SUPPLY if self.short else DEMAND
        bounds = (
            Bounds(amounts if axis == exact else np.zeros_like(amounts), amounts)
            for axis, amounts in enumerate(self.axes)
        )
        return Limits(tuple(bounds), self.noise)


def each_confidence(problem: TransportProblem, settings: Settings) -> float | None:
    """The confidence of each chance constraint, or ``None`` to leave each its own."""
    count = sum(len(quantities.random) for quantities in problem.axes)
    if settings.confidence is None:
        return None
    if not count:
        raise InputError("confidence was given, but the problem has no random quantity")
    # Bonferroni's inequality: it holds however the quantities depend on one another.
    return 1 - (1 - settings.confidence) / count if settings.joint else settings.confidence


def _crisp(
    quantities: Quantities, axis: int, settings: Settings, confidence: float | None
) -> Floats:
    amounts = cell_values.ranked(quantities.amounts, settings.ranking, f"the {NOUNS[axis]}").copy()
    for position in np.flatnonzero(amounts < 0)[:1]:
        raise InputError(
            f"{NOUNS[axis]} of {quantities.labels[position]!r}: its rank, "
            f"{number(amounts[position])}, is negative"
        )
    for label, random in quantities.random.items():
        position = quantities._positions[label]
        try:
            if axis == DEMAND:
                amounts[position] = max(0.0, random.requirement(confidence))
            else:
                amounts[position] = random.capacity(confidence)
        except InputError as error:
            raise InputError(f"{NOUNS[axis]} of {label!r}: {error}") from error
    return amounts
