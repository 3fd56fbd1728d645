"""The highest confidence at which a chance-constrained problem has a plan."""

import attrs

from fuzzytp.core.settings import Ranking, Settings
from fuzzytp.errors import InputError
from fuzzytp.transport.infeasibility.bottlenecks import bottleneck
from fuzzytp.transport.limits import random_quantities
from fuzzytp.transport.problem import TransportProblem
from fuzzytp.transport.task import TransportTask

# Only multiples of a millionth are tried, so the answer prints exactly as it was tested.
_STEPS = 1_000_000


def highest_confidence(
    problem: TransportProblem, *, ranking: Ranking = "magnitude", joint: bool = False
) -> float | None:
    """The highest ``confidence``, common to all random quantities, at which there is a plan.

    It is rounded down to six decimals, and has itself been shown to have a plan. Goals are left
    aside. ``None`` means that not even a millionth has one.

    Args:
        problem: A transport problem with random quantities.
        ranking: How its fuzzy quantities become numbers, as for ``solve``.
        joint: The confidence is that of all constraints together, as for ``solve``.
    """
    if not isinstance(problem, TransportProblem):
        raise InputError(f"expected a TransportProblem, not a {type(problem).__name__}")
    if not random_quantities(problem):
        raise InputError("the problem has no random quantity, so no confidence to choose")
    task = TransportTask._of(problem, Settings(ranking=ranking, confidence=0.5, joint=joint))
    return highest_for(task, joint=joint)


def highest_for(task: TransportTask, *, joint: bool) -> float | None:
    """The same under a task's settings. Raises ``TimeoutError`` when its time is up."""
    holds, fails = 0, _STEPS + 1
    while fails - holds > 1:
        middle = (holds + fails) // 2
        seconds = task.time_left()
        if seconds == 0:
            raise TimeoutError
        settings = attrs.evolve(
            task.settings, confidence=middle / _STEPS, joint=joint, time_limit=seconds
        )
        holds, fails = (middle, fails) if _has_plan(task.problem, settings) else (holds, middle)
    return holds / _STEPS or None


def _has_plan(problem: TransportProblem, settings: Settings) -> bool:
    try:
        task = TransportTask._of(problem, settings)
    except InputError:  # No finite amount makes an unbounded quantity certain.
        if settings.confidence == 1:
            return False
        raise
    return bottleneck(task) is None
