"""λ-max and pre-emptive priorities: which search serves each, and what may then be claimed."""

from collections.abc import Mapping, Sequence

import attrs
import numpy as np

from fuzzytp import Status
from fuzzytp.plugin import Certificate, Found, Outcome, Plan
from fuzzytp_multiobjective.levels import Level, highest_level
from fuzzytp_multiobjective.payoff import Payoff, given_goals
from fuzzytp_multiobjective.plans import Goals, Setting

# Below this many routes, an integer program needs none of them ruled out beforehand.
_MANY_ROUTES = 2_500
_WIDE_RANGE = 1e7
_PASSED = 1e-6
_WEIGHTLESS = 1e-5


def compromise(setting: Setting) -> Outcome:
    """The plan whose least membership is greatest, and of those, whose sum of memberships is."""
    payoff = Payoff.of(setting)
    if not payoff.plans:
        return _without_plan(setting, payoff.rows[0])
    if not payoff.complete:
        return _outcome(payoff, payoff.plans[0], proved=None)
    setting.task.report_progress("Raising the least satisfaction")
    goals, given = payoff.goals(), given_goals(setting)
    level = _most_satisfying(payoff, goals)
    goals_proved = payoff.proved or len(given) == len(setting.names)
    if level.infeasible and given and goals_proved:
        return attrs.evolve(
            _without_plan(setting, level.searches[-1]),
            reason=_unmet_goals(payoff),
            proof="It is proved that no plan meets the goals, though there are plans.",
            goals=payoff.stated_goals(),
            payoff=payoff.stated_table(),
        )
    plan = level.plan or min(payoff.plans, key=lambda plan: goals.shares(plan.totals).max())
    plan, proved = setting.search.simplified(plan), level.proved and goals_proved
    claim = (
        "no plan has a higher satisfaction, and none improves one objective without harm to another"
    )
    outcome = _outcome(payoff, plan, claim if proved else None, level.searches)
    if not goals_proved or level.plan is None or all(s.bound is None for s in level.searches):
        return outcome
    reached = _stated_level(outcome, setting.stated(plan), goals)
    bound = reached if proved and not setting.gap else max(reached, level.bound)
    return attrs.evolve(outcome, bound=bound, bound_on="satisfaction")


def prioritised(setting: Setting, slack: Mapping[str, float]) -> Outcome:
    """The best plan for each objective in turn, after what the earlier ones concede."""
    # Without concessions the table's first row is the answer, so it comes first for time.
    payoff, search = Payoff.of(setting, least_share=0.6), setting.search
    searches, aims = [payoff.rows[0]], given_goals(setting)
    if (plan := searches[0].plan) is None:
        return _without_plan(setting, searches[0])

    def conceded(at: int, total: float) -> float:
        allowed = total + slack.get(setting.names[at], 0) * abs(total + search.offsets[at])
        return max(allowed, aims[at][0]) if at in aims else allowed

    order, total = range(len(setting.names)), plan.totals[0]
    conceding = [at for at in order[:-1] if conceded(at, plan.totals[at]) > plan.totals[at]]
    claim = (
        f"in the order {', '.join(setting.names)}, no objective can be improved without harm to "
        "those before it"
    )
    if conceding:
        setting.task.report_progress("Serving the priorities")
        searches = [search.in_order(order, concede=conceded)]
        # What a later priority did not need goes back to the earlier ones.
        searches.append(search.in_order(order, start=searches[0].plan or plan))
        plan = searches[-1].plan or plan
        claim += ", beyond what their goals or slack concede"
    plan, proved = search.simplified(plan), all(each.proved for each in searches)
    outcome = attrs.evolve(
        _outcome(payoff, plan, claim if proved else None, searches),
        priorities={name: slack.get(name, 0.0) for name in setting.names},
    )
    if (bound := searches[0].bound) is None or 0 in conceding:
        return outcome
    name = setting.names[0]
    exact = proved and not setting.gap
    stated = setting.stated(plan)[name] if exact else setting.as_stated(0, min(total, bound))
    return attrs.evolve(outcome, bound=stated, bound_on=name)


def _most_satisfying(payoff: Payoff, goals: Goals) -> Level:
    setting, search = payoff.setting, payoff.setting.search
    within = [
        plan for plan in payoff.plans if (plan.totals <= goals.worst + setting.noise(plan)).all()
    ]
    if (ideal := payoff.ideal()) and ideal in within:
        return Level(ideal, goals.level(ideal), list(payoff.rows), proved=True)
    narrow = _hard_for_one_program(setting)
    level = highest_level(setting, goals, max(within, key=goals.level, default=None), narrow=narrow)
    if level.plan is None or not level.proved or _all_bind(setting, goals, level.searches[-1]):
        return level

    plan, reached, more = level.plan, goals.level(level.plan), []
    if reached < 1:
        most = np.maximum(goals.allowed(reached) if reached else goals.worst, plan.totals)
        more.append(
            search.nearest(goals.best, goals.spans, most, summed=True, start=plan, narrow=narrow)
        )
        plan = more[-1].plan or plan
    if not more or goals.shares(plan.totals).min() <= _PASSED:
        # Satisfaction stops counting at 1, but a better total is still better.
        more.append(search.in_order(range(len(setting.names)), start=plan))
    proved = all(each.proved for each in more)
    return Level(more[-1].plan or plan, level.bound, level.searches + more, proved)


def _all_bind(setting: Setting, goals: Goals, found: Found) -> bool:
    """Whether each objective has a dual price, and so is at λ in every optimum."""
    if setting.search.relies_on:
        return False
    (certificate,) = found.certificates()
    weights = np.array([certificate.weights[name] for name in setting.names]) * goals.spans
    return bool(weights.min() > _WEIGHTLESS * weights.sum())


def _stated_level(outcome: Outcome, totals: Mapping[str, float], goals: Goals) -> float:
    """λ from the totals as the user sees them, whose rounding shows if they are large."""
    return min(
        shape.grade((totals[name] - best) / (worst - best)) if span else 1.0
        for (name, (best, worst)), shape, span in zip(
            outcome.goals.items(), goals.shapes, goals.spans, strict=True
        )
    )


def _without_plan(setting: Setting, found: Found) -> Outcome:
    certificates = found.certificates() if found.status is Status.INFEASIBLE else []
    return Outcome(found.status, certificates=certificates, relies_on=setting.search.relies_on)


def _hard_for_one_program(setting: Setting) -> bool:
    """Many routes make it slow, and prohibitive costs beside ordinary ones make it inexact."""
    if len(setting.task.routes) >= _MANY_ROUTES:
        return True
    sizes = (np.abs(costs[costs != 0]) for costs in setting.search.costs)
    return any(len(each) and each.max() > _WIDE_RANGE * each.min() for each in sizes)


def _outcome(
    payoff: Payoff, plan: Plan, proved: str | None, searches: Sequence[Found] = ()
) -> Outcome:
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
    certificates: list[Certificate] = []
    if proved and (setting.search.convex or not setting.search.relies_on):
        certificates = [each for found in searches for each in found.certificates()]
    return Outcome(
        Status.OPTIMAL if proved else Status.FEASIBLE,
        plan.shipments,
        certificates=certificates,
        relies_on=setting.search.relies_on,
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
        + ("" if at in given_goals(setting) else " (from the payoff table)")
        for at, name in enumerate(setting.names)
    )
    together = f"The goals cannot be met together, even at their worst acceptable values: {ends}."
    return " ".join(alone) or together
