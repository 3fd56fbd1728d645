"""How often a plan holds when its random quantities are drawn."""

import math
from numbers import Integral
from typing import Any

import attrs
import numpy as np

from fuzzytp.core.shown import Printed
from fuzzytp.errors import InputError
from fuzzytp.transport.chances import holds
from fuzzytp.transport.limits import random_quantities
from fuzzytp.transport.solution import TransportSolution

_BATCH = 1 << 18


@attrs.frozen
class SimulatedChance:
    """How often one chance constraint held.

    Attributes:
        role: What the quantity is, as in a ``Chance``.
        label: Whose it is.
        share: The share of the runs in which it held.
        standard_error: That of the share.
        probability: The exact probability, which the share estimates.
    """

    role: str
    label: str
    share: float
    standard_error: float
    probability: float


@attrs.frozen
class Simulation(Printed):
    """A plan's reliability over many draws. Print it for a table.

    Attributes:
        runs: How many times every quantity was drawn.
        seed: The seed of the draws.
        share: The share of the runs in which all constraints held together.
        standard_error: That of the share.
        constraints: The same for each chance constraint.
    """

    runs: int
    seed: int
    share: float
    standard_error: float
    constraints: tuple[SimulatedChance, ...]

    def to_dict(self) -> dict[str, Any]:
        """The same fields, in the types of JSON."""
        constraints = [attrs.asdict(each) for each in self.constraints]
        return attrs.asdict(self, recurse=False) | {"constraints": constraints}


def simulate(solution: TransportSolution, *, runs: int = 10_000, seed: int = 0) -> Simulation:
    """Draw every random quantity ``runs`` times, independently, and count how often a plan holds.

    A supply, a capacity or a throughput holds if it bears what the plan takes, and a demand or a
    minimum if the plan covers it. The same seed gives the same result.

    Raises:
        InputError: The solution has no plan, or its problem no random quantity.
    """
    if not isinstance(solution, TransportSolution):
        raise InputError(f"simulate takes a transport solution, not a {type(solution).__name__}")
    if solution._carried is None:
        raise InputError(f"the solution is {solution.status}, so there is no plan to simulate")
    if not solution.chances:
        raise InputError("the problem has no random quantity to simulate")
    runs, seed = _whole(runs, "runs", least=1), _whole(seed, "seed", least=0)
    laws = [random for _, _, random in random_quantities(solution.problem)]
    rng = np.random.default_rng(seed)
    counts, all_held = [0] * len(solution.chances), 0
    for start in range(0, runs, _BATCH):
        together = np.ones(min(_BATCH, runs - start), dtype=bool)
        for at, chance in enumerate(solution.chances):
            held = holds(chance, laws[at].sample(rng, len(together)))
            counts[at] += int(held.sum())
            together &= held
        all_held += int(together.sum())
    constraints = tuple(
        SimulatedChance(chance.role, chance.label, *_estimate(count, runs), chance.probability)
        for chance, count in zip(solution.chances, counts, strict=True)
    )
    return Simulation(runs, seed, *_estimate(all_held, runs), constraints)


def _estimate(count: int, runs: int) -> tuple[float, float]:
    share = count / runs
    return share, math.sqrt(share * (1 - share) / runs)


def _whole(value: Any, name: str, least: int) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise InputError(f"{name} must be a whole number from {least} up, not {value!r}")
    return int(value)
