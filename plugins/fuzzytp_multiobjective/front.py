"""The Pareto front of two objectives."""

import dataclasses
import itertools
from collections import deque
from collections.abc import Sequence

import attrs

from fuzzytp import Status
from fuzzytp.plugin import Outcome
from fuzzytp_multiobjective.chords import corners, is_below, normal, undominated
from fuzzytp_multiobjective.payoff import Payoff, search_for
from fuzzytp_multiobjective.plans import Plan, Search, Setting

_UNPROVED = "The plan passed the check. It is not proved to be the best."
_PARTIAL = (
    "The front is partial, because time or the solver's accuracy ran out. No plan dominates any "
    "of its points, but other points may be missing."
)
_SEGMENTS = (
    "The front is complete: its points are the corners, and the straight segments between "
    "neighbours belong to it too."
)


def with_front(outcome: Outcome, setting: Setting) -> Outcome:
    """The outcome with its front, which neither goals nor a gap bear on."""
    if outcome.plan is None and not outcome.reason:
        return outcome
    plans, proof = _front(dataclasses.replace(setting, gap=0.0))
    front = [plan.shipments for plan in plans]
    if outcome.plan is None:
        if not front:
            return outcome
        warning = f"{outcome.reason} The plan shown is the front's best for {setting.names[0]}."
        outcome = Outcome(Status.FEASIBLE, front[0], payoff=outcome.payoff, warnings=[warning])
    if proof is None:
        warnings = [*outcome.warnings, _PARTIAL]
        return attrs.evolve(outcome, status=Status.FEASIBLE, front=front, warnings=warnings)
    return attrs.evolve(outcome, front=front, proof=f"{outcome.proof or _UNPROVED} {proof}")


def _front(setting: Setting) -> tuple[list[Plan], str | None]:
    """The points in order, and what is proved of them if they are all there."""
    search = search_for(setting)
    payoff = Payoff.of(setting, search)
    proved = (row.plan for row in payoff.rows if row.plan and row.proved)
    ends = undominated(proved, setting.rounding)
    if not payoff.proved:
        return ends, None
    if len(ends) == 1:
        return ends, "The objectives do not conflict, so the front is this one point."
    supported, complete = _supported(search, ends, setting)
    if not setting.task.problem.integer:
        return corners(supported, setting.rounding), _SEGMENTS if complete else None
    if not complete:
        return supported, None

    from fuzzytp_multiobjective.pockets import filled

    return filled(supported, setting)


def _supported(search: Search, ends: Sequence[Plan], setting: Setting) -> tuple[list[Plan], bool]:
    """Plans that some weights make best, by weighing along ever shorter chords (Aneja and Nair)."""
    plans, chords = list(ends), deque(itertools.pairwise(ends))
    while chords and not setting.out_of_time:
        left, right = chords[0]
        found = search.cheapest(normal(left, right))
        if not found.proved or found.plan is None:
            break
        chords.popleft()
        if is_below(found.plan, left, right, setting.rounding):
            plans.append(found.plan)
            pairs = [(left, found.plan), (found.plan, right)]
            chords += [pair for pair in pairs if (normal(*pair) > 0).all()]
            setting.task.report_progress(f"Tracing the front: {len(plans):,} points")
    return undominated(plans, setting.rounding), not chords
