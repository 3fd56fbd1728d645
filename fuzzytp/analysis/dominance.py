"""Whether a plan can be bettered on one objective without harm to any other."""

import attrs
import numpy as np

from fuzzytp.core.outcome import Outcome
from fuzzytp.core.status import Status
from fuzzytp.errors import InputError, SolverError, listing
from fuzzytp.flow import Shipments, cheapest_flow
from fuzzytp.support.frozen import Floats
from fuzzytp.transport.checking.check import check
from fuzzytp.transport.solution import TransportSolution
from fuzzytp.transport.task import TransportTask

# A gain or a loss below this share of a total is rounding.
_ROUNDING = 1e-9
_WHOLE_ROUNDING = 1e-11
# The solver sees each total at this size, where its absolute tolerances are below that rounding.
_SIZE = 2.0**20


def dominating(
    solution: TransportSolution, *, time_limit: float | None = None
) -> TransportSolution | None:
    """A plan that is at least as good on every objective and better on one, or ``None``.

    No plan dominates the one returned, which has the greatest sum of relative gains. Gains below
    a billionth of a total are taken for rounding.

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
    if not len(given.routes):
        return None
    relative = {name: costs / _size(costs, given) for name, costs in task.costs.items()}
    rival = _best_rival(task, list(relative.values()), given)
    gains = {name: given.cost(costs) - rival.cost(costs) for name, costs in relative.items()}
    rounding = _WHOLE_ROUNDING if task.problem.integer else _ROUNDING
    better = [name for name, gain in gains.items() if gain > rounding]
    if not better:
        return None
    if min(gains.values()) < -rounding:
        raise SolverError("the solver is not accurate enough to tell whether the plan is dominated")
    proof = (
        f"The plan passed the check. It is better than the given one on {listing(better)} and "
        "worse on nothing, and no plan dominates it."
    )
    outcome = Outcome(Status.FEASIBLE, rival, proof=proof, goals=solution.goals)
    return check(task, outcome, "dominating")


def _size(costs: Floats, plan: Shipments) -> float:
    sizes = np.abs(costs)
    return plan.cost(sizes) or float(sizes.max() * plan.quantities.max()) or 1.0


def _best_rival(task: TransportTask, costs: list[Floats], given: Shipments) -> Shipments:
    """The plan with the least sum of totals among those that are nowhere worse."""
    if len(costs) == 1 and task.problem.conveyances is None:
        flow = cheapest_flow(task.routes, costs[0], task.limits, time_limit=task.time_left())
        _require_proved(flow.status)
        return flow.shipments or given

    import cvxpy as cp

    from fuzzytp.model import PlanVariable, solve_program

    plan = PlanVariable(task.routes, task.limits, integer=task.problem.integer)
    no_worse = [(_SIZE * each) @ plan.shipped <= _SIZE * given.cost(each) for each in costs]
    program = cp.Problem(
        cp.Minimize((_SIZE * np.sum(costs, axis=0)) @ plan.shipped), plan.constraints + no_worse
    )
    status = solve_program(program, time_limit=task.time_left()).status
    _require_proved(status)
    # A given plan may lean on the check's tolerance, and then no exact plan matches it.
    return plan.shipments() if status is Status.OPTIMAL else given


def _require_proved(status: Status) -> None:
    if status in (Status.FEASIBLE, Status.STOPPED):
        raise TimeoutError("the time ran out before it was proved whether the plan is dominated")
