"""How the search spends its budget. PyVRP minimises cost, so a deadline steers the makespan."""

from fuzzytp_routing.aims import Plan, goals_for, membership, no_worse, undominated
from fuzzytp_routing.engine import Engine

_STARTS = 4
_PROBES = 8
# A search that finds nothing cheaper for this many iterations seldom does later.
_PATIENCE_PER_CUSTOMER, _LEAST_PATIENCE = 30, 1000


def seek_cheapest(engine: Engine) -> None:
    """Lower the cost, then look for plans as cheap that end sooner."""
    if (best := _lower_cost(engine, 0.9)) is None:
        return
    floor, step = float(engine.task.earliest_returns.max()), 0.0
    for _ in range(_PROBES):
        deadline = best.makespan - max(step, engine.scaled.drift)
        if deadline < floor:
            return
        rival = engine.run("Breaking the tie", 0.1 / _PROBES, deadline, best.trips)
        if rival is not None and no_worse(rival.cost, best.cost):
            best, step = rival, (rival.makespan - floor) / 2
        elif step == 0:
            return
        else:
            step /= 4


def seek_quickest(engine: Engine) -> None:
    """Lower the makespan, then the cost of ending that soon."""
    if _any_plan(engine):
        _lower_makespan(engine, 0.7)
        _polish_quickest(engine, engine.budget.left)


def seek_compromise(engine: Engine) -> None:
    """Find both ends of the front, then bisect for where the two memberships cross."""
    if _lower_cost(engine, 0.25) is None:
        return
    _lower_makespan(engine, 0.25)
    _polish_quickest(engine, 0.1)
    front = undominated(engine.plans)
    early, late = front[-1].makespan, front[0].makespan
    for _ in range(_PROBES):
        if no_worse(late, early):
            return
        deadline = (early + late) / 2
        start = _cheapest_by(engine, deadline).trips
        engine.run("Seeking the compromise", 0.4 / _PROBES, deadline, start)
        plan, goals = (
            _cheapest_by(engine, deadline),
            goals_for(engine.task, undominated(engine.plans)),
        )
        if membership(plan.cost, goals["cost"]) < membership(deadline, goals["makespan"]):
            early = deadline
        else:
            late = deadline


def _cheapest_by(engine: Engine, deadline: float) -> Plan:
    return undominated(plan for plan in engine.plans if plan.makespan <= deadline)[0]


def _any_plan(engine: Engine) -> Plan | None:
    return engine.run("Seeking a plan", engine.budget.left, any_plan=True)


def _lower_cost(engine: Engine, share: float) -> Plan | None:
    """Search until the cost stalls, and then afresh, for as long as the share lasts."""
    reserve = max(engine.budget.left - share, 0)
    # One search seldom changes which vehicles are used, so a mixed fleet gets several starts.
    for _ in range(_STARTS if len(engine.task.vehicles) > 1 else 0):
        engine.run("Lowering the cost", share / 2 / _STARTS)
    start = undominated(engine.plans)[0].trips if engine.plans else ()
    patience = max(_PATIENCE_PER_CUSTOMER * len(engine.task.problem.customers), _LEAST_PATIENCE)
    while (left := engine.budget.left - reserve) > 0:
        engine.run("Lowering the cost", left, start=start, patience=patience)
        start = ()
    return undominated(engine.plans)[0] if engine.plans else _any_plan(engine)


def _lower_makespan(engine: Engine, share: float) -> None:
    """Ask for a plan that ends a step sooner than the best, with a shorter step after a miss."""
    floor, reserve = float(engine.task.earliest_returns.max()), engine.budget.left - share
    best = undominated(engine.plans)[-1]
    step = best.makespan - floor
    while engine.budget.left > max(reserve, 0):
        deadline = min(max(floor, best.makespan - step), best.makespan - engine.scaled.drift)
        if deadline < floor:
            return
        plan = engine.run(
            "Lowering the makespan", share / _PROBES, deadline, best.trips, any_plan=True
        )
        if plan is None:
            step = (best.makespan - deadline) / 4
        else:
            best = plan


def _polish_quickest(engine: Engine, share: float) -> None:
    quickest = undominated(engine.plans)[-1]
    deadline = quickest.makespan + engine.scaled.drift
    engine.run("Lowering the cost", share, deadline, quickest.trips)
