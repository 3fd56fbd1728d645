"""The Pareto front of two objectives."""

import dataclasses
import itertools
from collections import deque
from collections.abc import Iterable, Sequence

import attrs
import numpy as np

from fuzzytp import Status
from fuzzytp.plugin import Outcome
from fuzzytp_multiobjective.payoff import Payoff, search_for
from fuzzytp_multiobjective.plans import Floats, Plan, Search, Setting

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


_UNPROVED = "The plan passed the check. It is not proved to be the best."


def _front(setting: Setting) -> tuple[list[Plan], str | None]:
    """The points in order, and what is proved of them if they are all there."""
    search = search_for(setting)
    payoff = Payoff.of(setting, search)
    ends = _undominated((row.plan for row in payoff.rows if row.plan and row.proved), setting)
    if not payoff.proved:
        return ends, None
    if len(ends) == 1:
        return ends, "The objectives do not conflict, so the front is this one point."
    supported, complete = _supported(search, ends, setting)
    if not setting.task.problem.integer:
        return _corners(supported, setting), _SEGMENTS if complete else None
    if not complete:
        return supported, None

    from fuzzytp_multiobjective.sweep import Sweep

    sweep = Sweep.of(setting)
    between, complete = sweep.between(supported)
    return _undominated([*supported, *between], setting), sweep.proof if complete else None


def _supported(search: Search, ends: Sequence[Plan], setting: Setting) -> tuple[list[Plan], bool]:
    """Plans that some weights make best, by weighing along ever shorter chords (Aneja and Nair)."""
    plans, chords = list(ends), deque(itertools.pairwise(ends))
    while chords and not setting.out_of_time:
        left, right = chords[0]
        found = search.cheapest(_normal(left, right))
        if not found.proved or found.plan is None:
            break
        chords.popleft()
        if _below(found.plan, left, right, setting):
            plans.append(found.plan)
            pairs = [(left, found.plan), (found.plan, right)]
            chords += [pair for pair in pairs if (_normal(*pair) > 0).all()]
            setting.task.report_progress(f"Tracing the front: {len(plans):,} points")
    return _undominated(plans, setting), not chords


def _normal(left: Plan, right: Plan) -> Floats:
    """Weights under which the two plans are equally good."""
    across, up = right.totals - left.totals
    weights: Floats = np.array([-up, across]) / (abs(across) + abs(up))
    return weights


def _below(plan: Plan, left: Plan, right: Plan, setting: Setting) -> bool:
    weights = _normal(left, right)
    noise = setting.rounding * (weights @ np.maximum(left.sizes, right.sizes))
    return bool(weights @ (left.totals - plan.totals) > noise)


def _corners(plans: Sequence[Plan], setting: Setting) -> list[Plan]:
    """Without the plans in the middle of a segment."""
    kept: list[Plan] = []
    for plan in plans:
        while len(kept) > 1 and not _below(kept[-1], kept[-2], plan, setting):
            kept.pop()
        kept.append(plan)
    return kept


def _undominated(plans: Iterable[Plan], setting: Setting) -> list[Plan]:
    """In order of the first objective, each worse on it and better on the second than the last."""
    kept: list[Plan] = []
    for plan in sorted(plans, key=lambda plan: tuple(plan.totals)):
        noise = setting.rounding * plan.sizes
        if kept and plan.totals[1] >= kept[-1].totals[1] - noise[1]:
            continue
        while kept and plan.totals[0] <= kept[-1].totals[0] + noise[0]:
            kept.pop()
        kept.append(plan)
    return kept
