"""λ-max and pre-emptive priorities: which search serves each, and what may then be claimed."""

from collections.abc import Mapping

import attrs
import numpy as np

from fuzzytp import Status
from fuzzytp.plugin import Outcome
from fuzzytp_multiobjective.payoff import Payoff, given_goals, search_for
from fuzzytp_multiobjective.plans import Found, Goals, Plan, Setting

# Below this many routes, one program over them all is quicker than blending plans.
_MANY_ROUTES = 2_500
_WIDE_RANGE = 1e7
_ROUNDING = 1e-9


def compromise(setting: Setting) -> Outcome:
    """The plan whose least membership is greatest, and of those, whose sum of memberships is."""
    payoff = Payoff.of(setting, search_for(setting))
    if not payoff.plans:
        return Outcome(payoff.rows[0].status)
    if not payoff.complete:
        return _outcome(payoff, payoff.plans[0], proved=None)
    setting.task.report_progress("Raising the least satisfaction")
    goals, given = payoff.goals(), given_goals(setting)
    found = _most_satisfying(payoff, goals)
    goals_proved = payoff.proved or len(given) == len(setting.names)
    if found.status is Status.INFEASIBLE and given and goals_proved:
        return Outcome(
            Status.INFEASIBLE,
            reason=_unmet_goals(payoff),
            proof="It is proved that no plan meets the goals, though there are plans.",
            payoff=payoff.stated_table(),
        )
    plan = found.plan or max(payoff.plans, key=goals.merit)
    claim = (
        "no plan has a higher satisfaction, and none improves one objective without harm to another"
    )
    outcome = _outcome(payoff, plan, claim if found.proved and goals_proved else None)
    if found.bound is None or not goals_proved:
        return outcome
    level = max(0.0, goals.merit(plan)[0])
    bound = level if found.proved and not setting.gap else max(level, found.bound)
    return attrs.evolve(outcome, bound=bound, bound_on="satisfaction")


def prioritised(setting: Setting, slack: Mapping[str, float]) -> Outcome:
    """The best plan for each objective in turn, after what the earlier ones concede."""
    # Without concessions the table's first row is the answer, so it comes first for time.
    payoff = Payoff.of(setting, search_for(setting), least_share=0.6)
    found, aims = payoff.rows[0], given_goals(setting)
    if (plan := found.plan) is None:
        return Outcome(found.status)
    conceding = [
        at
        for at, name in enumerate(setting.names[:-1])
        if slack.get(name) or (at in aims and plan.totals[at] < aims[at][0])
    ]
    claim = (
        f"in the order {', '.join(setting.names)}, no objective can be improved without harm to "
        "those before it"
    )
    if conceding:
        from fuzzytp_multiobjective.programs import Programs

        setting.task.report_progress("Serving the priorities")
        found = Programs(setting).prioritised(aims, slack)
        plan, claim = found.plan or plan, f"{claim}, beyond what their goals or slack concede"
    outcome = _outcome(payoff, plan, claim if found.proved else None)
    if found.bound is None or 0 in conceding:
        return outcome
    total = plan.totals[0]
    bound = total if found.proved and not setting.gap else min(total, found.bound)
    return attrs.evolve(outcome, bound=setting.as_stated(0, bound), bound_on=setting.names[0])


def _most_satisfying(payoff: Payoff, goals: Goals) -> Found:
    setting, best = payoff.setting, max(payoff.plans, key=goals.merit)
    if ideal := payoff.ideal():
        level = goals.merit(ideal)[0]
        return (
            Found(Status.OPTIMAL, ideal, level) if level >= -_ROUNDING else Found(Status.INFEASIBLE)
        )

    from fuzzytp_multiobjective.blends import Blends
    from fuzzytp_multiobjective.programs import Programs

    kept, bound = None, None
    if setting.by_flows and goals.spans.all() and _hard_for_one_program(setting):
        blends = Blends(setting, goals, payoff.plans)
        if not setting.task.problem.integer:
            return blends.compromise()
        bound, kept = blends.narrowed()
        best = max(blends.plans, key=goals.merit)
    found = Programs(setting, kept).compromise(goals)
    if found.status in (Status.OPTIMAL, Status.INFEASIBLE):
        return found
    bounds = [each for each in (bound, found.bound) if each is not None]
    plan = max(found.plan or best, best, key=goals.merit)
    return Found(Status.FEASIBLE, plan, min(bounds, default=None))


def _hard_for_one_program(setting: Setting) -> bool:
    """Many routes make it slow, and prohibitive costs beside ordinary ones make it inexact."""
    if len(setting.task.routes) >= _MANY_ROUTES:
        return True
    sizes = (np.abs(costs[costs != 0]) for costs in setting.costs)
    return any(len(each) and each.max() > _WIDE_RANGE * each.min() for each in sizes)


def _outcome(payoff: Payoff, plan: Plan, proved: str | None) -> Outcome:
    """The plan with its payoff table. It is optimal if something is ``proved`` of it."""
    setting = payoff.setting
    timed = setting.task.settings.time_limit is not None
    cause = "The time limit or the solver's accuracy" if timed else "The solver's accuracy"
    warnings = []
    if not payoff.complete:
        warnings.append("The time ran out before the payoff table was complete.")
    elif not payoff.proved:
        warnings.append(f"{cause} left the payoff table unproved, and any goal taken from it.")
    elif not proved:
        warnings.append(f"{cause} left it unproved that this plan is the best.")
    within = f"to within a gap of {setting.gap:g}, " if setting.gap else ""
    return Outcome(
        Status.OPTIMAL if proved else Status.FEASIBLE,
        plan.shipments,
        proof=f"The plan passed the check. It is proved that {within}{proved}." if proved else "",
        goals=payoff.stated_goals(plan) if payoff.complete else {},
        payoff=payoff.stated_table(),
        warnings=warnings,
    )


def _unmet_goals(payoff: Payoff) -> str:
    setting, goals = payoff.setting, payoff.goals()

    def stated(objective: int, total: float) -> str:
        return f"{setting.as_stated(objective, total):,.12g}"

    alone = [
        f"Nothing can meet the goal for {name}: its worst acceptable value is "
        f"{stated(at, goals.worst[at])}, and the best that a plan reaches is "
        f"{stated(at, plan.totals[at])}."
        for at, (name, plan) in enumerate(zip(setting.names, payoff.plans, strict=True))
        if plan.totals[at] > goals.worst[at] and payoff.exact
    ]
    ends = ", ".join(
        f"{name} {stated(at, goals.worst[at])}"
        + ("" if name in setting.task.problem.goals else " (from the payoff table)")
        for at, name in enumerate(setting.names)
    )
    together = f"The goals cannot be met together, even at their worst acceptable values: {ends}."
    return " ".join(alone) or together
