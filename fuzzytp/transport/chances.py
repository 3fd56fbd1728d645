"""How likely a plan is to hold against the random quantities."""

from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from fuzzytp.core.settings import Settings
from fuzzytp.errors import listing
from fuzzytp.support.frozen import Floats
from fuzzytp.transport.limits import FLOORS, each_confidence, random_quantities
from fuzzytp.transport.problem import TransportProblem
from fuzzytp.transport.solution import Chance

# A total that lands on an atom of a discrete distribution must not miss it by rounding.
_ROUNDING = 1e-9


def chances_of(
    loads: Iterable[float], problem: TransportProblem, settings: Settings
) -> tuple[Chance, ...]:
    """``loads`` holds what the plan puts on each of the problem's ``random_quantities``."""
    common = each_confidence(problem, settings)
    chances = []
    for (role, label, random), load in zip(random_quantities(problem), loads, strict=True):
        if role in FLOORS:
            probability = random.probability_at_most(load * (1 + _ROUNDING))
        else:
            probability = random.probability_at_least(load * (1 - _ROUNDING))
        asked = random.confidence if common is None else common
        chances.append(Chance(role, label, float(load), asked, float(probability)))
    return tuple(chances)


def holds(chance: Chance, draws: Floats) -> NDArray[np.bool_]:
    """Whether the constraint holds for each drawn value of its quantity."""
    if chance.role in FLOORS:
        return draws <= chance.total * (1 + _ROUNDING)
    return draws >= chance.total * (1 - _ROUNDING)


def unreliability_warnings(chances: Sequence[Chance]) -> tuple[str, ...]:
    weak = [chance for chance in chances if chance.probability < 0.5 - _ROUNDING]
    if not weak:
        return ()
    named = listing([f"{each.role} of {each.label} ({each.probability:.1%})" for each in weak], 12)
    return (f"The plan is more likely to fail than to hold for the {named}.",)
