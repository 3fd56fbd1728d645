"""The Pareto front of two objectives."""

import itertools
from collections import deque
from collections.abc import Sequence

import attrs

from fuzzytp import Status
from fuzzytp.plugin import Found, Outcome, Plan
from fuzzytp_multiobjective.chords import corners, is_below, normal, undominated
from fuzzytp_multiobjective.payoff import Payoff
from fuzzytp_multiobjective.pieces import pieced
from fuzzytp_multiobjective.plans import Setting

_UNPROVED = "The plan passed the check. It is not proved to be the best."
_PARTIAL = (
    "The front is partial, because {}. No plan dominates any of its points, but other points may "
    "be missing."
)
_SEGMENTS = (
    "The front is complete: its points are the corners, and the straight segments between "
    "neighbours belong to it too."
)


def with_front(outcome: Outcome, setting: Setting) -> Outcome:
    """The outcome with its front, which neither goals nor a gap bear on."""
    if outcome.plan is None and not outcome.reason:
        return outcome
    if setting.gap:
        setting = Setting.of(setting.task, setting.names, setting.solver, 0.0)
    searches: list[Found] = []
    plans, proof = _front(setting, searches)
    front = [plan.shipments for plan in plans]
    if outcome.plan is None:
        if not front:
            return outcome
        warning = f"{outcome.reason} The plan shown is the front's best for {setting.names[0]}."
        outcome = Outcome(Status.FEASIBLE, front[0], payoff=outcome.payoff, warnings=[warning])
    relies_on = outcome.relies_on or setting.search.relies_on
    outcome = attrs.evolve(outcome, front=front, relies_on=relies_on)
    if proof is None:
        cause = "time or the solver's accuracy ran out"
        if _untraceable(setting, plans):
            cause = "your own constraints have integer variables, and the shipments are not whole"
        warnings = [*outcome.warnings, _PARTIAL.format(cause)]
        return attrs.evolve(outcome, status=Status.FEASIBLE, warnings=warnings)
    certificates = []
    if outcome.certificates and (setting.search.convex or len(plans) == 1):
        certificates = [*outcome.certificates]
        certificates += [each for found in searches for each in found.certificates()]
    proof = f"{outcome.proof or _UNPROVED} {proof}"
    return attrs.evolve(outcome, proof=proof, certificates=certificates)


def _front(setting: Setting, searches: list[Found]) -> tuple[list[Plan], str | None]:
    """The points in order, and what is proved of them if they are all there.

    The searches that prove a convex front are added to ``searches``.
    """
    payoff = Payoff.of(setting)
    searches += payoff.rows
    ends = undominated((row.plan for row in payoff.rows if row.plan and row.proved), setting)
    if not payoff.proved:
        return ends, None
    if len(ends) == 1:
        return ends, "The objectives do not conflict, so the front is this one point."
    supported, complete = _supported(ends, setting, searches)
    if setting.search.convex:
        points = corners(supported, setting)
        if setting.task.problem.conveyances is not None:
            points = [*map(setting.search.simplified, points)]
        return points, _SEGMENTS if complete else None
    if not complete or _untraceable(setting, supported):
        return supported, None
    if not setting.task.problem.integer:
        return pieced(supported, setting)

    from fuzzytp_multiobjective.pockets import filled

    return filled(supported, setting)


def _untraceable(setting: Setting, plans: Sequence[Plan]) -> bool:
    """Whether the front may have segments, with no way to tell which neighbours they join."""
    if setting.task.problem.integer or not plans:
        return False
    return setting.search.blend(plans[0], plans[-1]) is None


def _supported(
    ends: Sequence[Plan], setting: Setting, searches: list[Found]
) -> tuple[list[Plan], bool]:
    """Plans that some weights make best, by weighing along ever shorter chords (Aneja and Nair)."""
    plans, chords = list(ends), deque(itertools.pairwise(ends))
    while chords and not setting.out_of_time:
        left, right = chords[0]
        found = setting.search.cheapest(normal(left, right))
        if not found.proved or found.plan is None:
            break
        chords.popleft()
        if is_below(found.plan, left, right, setting):
            plans.append(found.plan)
            pairs = [(left, found.plan), (found.plan, right)]
            chords += [pair for pair in pairs if (normal(*pair) > 0).all()]
            setting.task.report_progress(f"Tracing the front: {len(plans):,} points")
        else:
            searches.append(found)
    return undominated(plans, setting), not chords
