"""Whether a plan can be bettered on one objective without harm to any other."""

import attrs
import numpy as np

from fuzzytp.core.outcome import Outcome
from fuzzytp.core.status import Status
from fuzzytp.errors import InputError, SolverError, listing
from fuzzytp.transport.checking.check import check
from fuzzytp.transport.searching.claims import Evidence
from fuzzytp.transport.searching.search import PlanSearch
from fuzzytp.transport.solution import TransportSolution
from fuzzytp.transport.task import TransportTask

# A gain below this share of what a plan adds to the part that all plans pay is rounding.
_ROUNDING = 1e-9
_WHOLE_ROUNDING = 1e-11


def dominating(
    solution: TransportSolution, *, time_limit: float | None = None
) -> TransportSolution | None:
    """A plan that is at least as good on every objective and better on one, or ``None``.

    No plan dominates the one returned, which has the greatest sum of relative gains. A gain is
    measured against the plan's total less what every plan pays, and below a billionth is rounding.

    Args:
        solution: From ``solve``, or from ``evaluate`` for a plan of your own.
        time_limit: Seconds to allow.

    Raises:
        InputError: The solution has no plan, or one that was not held to the ranked limits.
        TimeoutError: The time ran out before the answer was proved.
    """
    if not isinstance(solution, TransportSolution):
        raise InputError(
            f"dominating takes a transport solution, not a {type(solution).__name__}; "
            "fuzzytp.evaluate(problem, plan) makes one from a plan"
        )
    given = solution._carried
    if given is None:
        raise InputError(f"the solution is {solution.status}, so there is no plan to dominate")
    if not solution.ranked:
        raise InputError(
            f"the plan of {solution.method} was not held to the ranked supplies and demands, so "
            "other plans do not compare with it"
        )
    task = TransportTask._of(
        solution.problem, attrs.evolve(solution.settings, time_limit=time_limit)
    )
    if not len(task.routes):
        return None
    search = PlanSearch(task)
    ledger, plan = search._ledger, search.plan(given)
    sizes = ledger.sizes(plan)
    found = search.cheapest(1 / np.where(sizes > 0, sizes, 1.0), plan.totals, start=plan)
    # A given plan may lean on the check's tolerance, and then no exact plan matches it.
    if found.status is Status.INFEASIBLE:
        return None
    if not found.proved or found.plan is None:
        if task.time_left() == 0:
            raise TimeoutError(
                "the time ran out before it was proved whether the plan is dominated"
            )
        raise SolverError("the solver is not accurate enough to tell whether the plan is dominated")
    rival = search.simplified(found.plan)
    rounding = (_WHOLE_ROUNDING if task.problem.integer else _ROUNDING) * sizes + 4 * ledger.blur
    gains = zip(ledger.names, plan.totals - rival.totals > rounding, strict=True)
    if not (better := [name for name, gained in gains if gained]):
        return None
    proof = (
        f"The plan passed the check. It is better than the given one on {listing(better)} and "
        "worse on nothing, and no plan dominates it."
    )
    outcome = Outcome(Status.FEASIBLE, rival.shipments, proof=proof, goals=solution.goals)
    certified = Evidence.of(ledger, found.certificates()).undominated(rival)
    if not certified and search.relies_on:
        outcome = attrs.evolve(outcome, proof=f"{proof} That rests on {search.relies_on}.")
    return attrs.evolve(check(task, outcome, "dominating"), certified=certified)
