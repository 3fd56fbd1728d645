"""λ-max and pre-emptive priorities: which search serves each, and what may then be claimed."""

import dataclasses
from collections.abc import Mapping, Sequence

import attrs

from fuzzytp import Status
from fuzzytp.plugin import Outcome
from fuzzytp_multiobjective.payoff import Payoff, given_goals, search_for
from fuzzytp_multiobjective.plans import Found, Goals, Plan, Setting

# Below this many routes, one program over them all is quicker than blending plans.
_MANY_ROUTES = 2_500
_ROUNDING = 1e-9


def compromise(setting: Setting) -> Outcome:
    """The plan whose least membership is greatest, and of those, whose sum of memberships is."""
    payoff = Payoff.of(setting, search_for(setting))
    if not payoff.complete:
        return _outcome(payoff, dataclasses.replace(payoff.rows[0], bound=None), "")
    goals = payoff.goals()
    setting.task.report_progress("Raising the least satisfaction")
    found = _most_satisfying(setting, goals, payoff.plans)
    if found.plan is None or goals.merit(found.plan)[0] < -max(_ROUNDING, setting.rounding):
        if found.status is Status.INFEASIBLE and given_goals(setting) and payoff.proved:
            reason = _unmet_goals(payoff)
            return Outcome(
                Status.INFEASIBLE,
                reason=reason,
                payoff=payoff.stated_table(),
                proof="It is proved that no plan meets the goals, though plans exist.",
            )
        found = Found(Status.FEASIBLE, found.plan or max(payoff.plans, key=goals.merit))
    assert found.plan is not None
    proof = "no plan has a greater least membership, and none dominates it"
    outcome = _outcome(payoff, found, proof)
    if found.bound is None or not payoff.proved:
        return outcome
    level = max(0.0, goals.merit(found.plan)[0])
    bound = level if found.proved and not setting.gap else max(level, found.bound)
    return attrs.evolve(outcome, bound=bound, bound_on="satisfaction")


def prioritised(setting: Setting, slack: Mapping[str, float]) -> Outcome:
    """The best plan for each objective in turn, after what the earlier ones concede."""
    payoff, aims = Payoff.of(setting, search_for(setting)), given_goals(setting)
    found = payoff.rows[0]
    if found.plan is None:
        return Outcome(found.status)
    conceding = [
        at
        for at, name in enumerate(setting.names[:-1])
        if slack.get(name) or (at in aims and found.plan.totals[at] < aims[at][0])
    ]
    if conceding:
        from fuzzytp_multiobjective.programs import Programs

        setting.task.report_progress("Serving the priorities")
        eased = Programs(setting).prioritised(aims, slack)
        found = eased if eased.plan else dataclasses.replace(found, status=Status.FEASIBLE)
    concessions = ", beyond what their goals or slack concede" if conceding else ""
    outcome = _outcome(
        payoff,
        found,
        f"in the order {', '.join(setting.names)}, no objective can be improved without harm to "
        f"those before it{concessions}",
    )
    if found.plan is None or found.bound is None or 0 in conceding:
        return outcome
    total = found.plan.totals[0]
    bound = total if found.proved and not setting.gap else min(total, found.bound)
    return attrs.evolve(outcome, bound=setting.as_stated(0, bound), bound_on=setting.names[0])


def _most_satisfying(setting: Setting, goals: Goals, known: Sequence[Plan]) -> Found:
    best = max(known, key=goals.merit)
    if all((best.totals <= plan.totals + setting.rounding * plan.sizes).all() for plan in known):
        # Nothing conflicts: one plan is the best at everything.
        if goals.merit(best)[0] >= 0:
            return Found(Status.OPTIMAL, best, min(1.0, goals.merit(best)[0]))
    from fuzzytp_multiobjective.blends import Blends
    from fuzzytp_multiobjective.programs import Programs

    task, kept, bound = setting.task, None, None
    if setting.by_flows and len(task.routes) >= _MANY_ROUTES and goals.spans.all():
        blends = Blends(setting, goals, known)
        if not task.problem.integer:
            return blends.compromise()
        bound, kept = blends.narrowed()
        best = max(blends.plans, key=goals.merit)
    found = Programs(setting, kept).compromise(goals)
    if found.status in (Status.OPTIMAL, Status.INFEASIBLE):
        return found
    bounds = [each for each in (bound, found.bound) if each is not None]
    plan = max(found.plan or best, best, key=goals.merit)
    return Found(Status.FEASIBLE, plan, min(bounds, default=None))


def _outcome(payoff: Payoff, found: Found, proved: str) -> Outcome:
    """The plan with its payoff table. It is optimal only if that table is proved too."""
    setting = payoff.setting
    if found.plan is None:
        return Outcome(found.status)
    timed = setting.task.settings.time_limit is not None
    cause = "The time limit or the solver's accuracy" if timed else "The solver's accuracy"
    warnings = []
    if not payoff.complete:
        warnings.append("The time ran out before the payoff table was complete.")
    elif not payoff.proved:
        warnings.append(f"{cause} left the payoff table unproved, and any goal taken from it.")
    elif not found.proved:
        warnings.append(f"{cause} left it unproved that this plan is the best.")
    within = f"to within a gap of {setting.gap:g}, " if setting.gap else ""
    return Outcome(
        Status.FEASIBLE if warnings else Status.OPTIMAL,
        found.plan.shipments,
        proof="" if warnings else f"The plan passed the check. It is proved that {within}{proved}.",
        goals=payoff.stated_goals(found.plan) if payoff.complete else {},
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
        if plan.totals[at] > goals.worst[at] and not setting.gap
    ]
    ends = ", ".join(
        f"{name} {stated(at, goals.worst[at])}"
        + ("" if name in setting.task.problem.goals else " (from the payoff table)")
        for at, name in enumerate(setting.names)
    )
    together = f"The goals cannot be met together, even at their worst acceptable values: {ends}."
    return " ".join(alone) or together
