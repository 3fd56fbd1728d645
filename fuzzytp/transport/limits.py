"""The crisp limits that fuzzy and random quantities stand for."""

import math
from collections.abc import Callable, Mapping
from functools import partial

import attrs
import numpy as np

from fuzzytp.core import cell_values
from fuzzytp.core.settings import Settings
from fuzzytp.distributions import Random
from fuzzytp.errors import InputError, RefusedError
from fuzzytp.flow import Bounds, Limits
from fuzzytp.support.frozen import Floats, read_only
from fuzzytp.support.wording import number
from fuzzytp.transport.network.arguments import MINIMUM
from fuzzytp.transport.network.limits import Limit, stated_limits, with_network
from fuzzytp.transport.problem import TransportProblem

SUPPLY, DEMAND = 0, 1
NOUNS = ("supply", "demand", "capacity")
# The quantities that a plan must reach. It must stay within all others.
FLOORS = (NOUNS[DEMAND], MINIMUM)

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
    """Every supply, demand, capacity and limit as one number.

    Attributes:
        network: The same for each kind of limit on routes and hubs that the problem has.
        noise: The difference in totals that the data's rounding can explain.
        surplus: Total supply less total demand, or zero within the noise.
        short: Whether the textbook dummy source applies, so that all supply ships.
    """

    axes: tuple[Floats, ...]
    network: Mapping[Limit, Floats]
    noise: float
    surplus: float
    short: bool

    @classmethod
    def of(cls, problem: TransportProblem, settings: Settings) -> "Amounts":
        reading = _Reading(settings, each_confidence(problem, settings), problem.integer)
        axes = [
            reading.crisp(role, axis.amounts, axis._random_at, axis.labels.__getitem__)
            for role, axis in zip(NOUNS, problem.axes, strict=False)
        ]
        network = {
            limit: reading.crisp(
                limit.role, limit.values, limit.random, partial(limit.label, problem)
            )
            for limit in stated_limits(problem)
        }
        supplied, demanded = (math.fsum(axes[side].tolist()) for side in (SUPPLY, DEMAND))
        moved = max(0.0, min(supplied, demanded))
        exact = moved < cell_values.EXACT_INTEGERS and not any(
            (amounts % 1).any() for amounts in (*axes, *network.values())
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
        return cls(tuple(axes), network, noise, surplus, short)

    def limits(self, problem: TransportProblem) -> Limits:
        exact = SUPPLY if self.short else DEMAND
        bounds = (
            Bounds(amounts if axis == exact else np.zeros(len(amounts)), amounts)
            for axis, amounts in enumerate(self.axes)
        )
        return with_network(Limits(tuple(bounds), self.noise), problem, self.network)


def random_quantities(problem: TransportProblem) -> list[tuple[str, str, Random]]:
    """The role, the label and the law of each, in the order of a solution's chances."""
    return [
        (role, label, random)
        for role, axis in zip(NOUNS, problem.axes, strict=False)
        for label, random in axis.random.items()
    ] + [
        (limit.role, limit.label(problem, position), random)
        for limit in stated_limits(problem)
        for position, random in limit.random.items()
    ]


def each_confidence(problem: TransportProblem, settings: Settings) -> float | None:
    """The confidence of each chance constraint, or ``None`` to leave each its own."""
    if settings.confidence is None:
        return None
    if not (count := len(random_quantities(problem))):
        raise InputError("confidence was given, but the problem has no random quantity")
    # Bonferroni's inequality: it holds however the quantities depend on one another.
    return 1 - (1 - settings.confidence) / count if settings.joint else settings.confidence


@attrs.frozen
class _Reading:
    settings: Settings
    confidence: float | None
    integer: bool

    def crisp(
        self,
        role: str,
        values: cell_values.Values,
        random: Mapping[int, Random],
        label: Callable[[int], str],
    ) -> Floats:
        amounts = cell_values.ranked(values, self.settings.ranking, f"the {role}").copy()
        for at in (amounts < 0).nonzero()[0][:1].tolist():
            rank = number(amounts[at])
            raise InputError(f"{role} of {label(at)!r}: its rank, {rank}, is negative")
        for at, law in random.items():
            try:
                if role in FLOORS:
                    amounts[at] = max(0.0, law.requirement(self.confidence))
                else:
                    amounts[at] = law.capacity(self.confidence)
            except InputError as error:
                raise InputError(f"{role} of {label(at)!r}: {error}") from error
        if self.integer:
            amounts = round_up(amounts) if role in FLOORS else round_down(amounts)
        return read_only(amounts)
