"""The front of a problem with charges but without whole units.

The plans that pay the same charges have a convex front, and the whole front is pieces of those.
Each box between two neighbouring points is split until it holds one segment, or nothing.
"""

import itertools
from collections.abc import Sequence

import numpy as np

from fuzzytp.plugin import Plan
from fuzzytp_multiobjective.chords import is_below, normal, undominated
from fuzzytp_multiobjective.plans import Floats, Setting

# A piece may have no last point, as another dominates it. It is traced to this share of the range.
_RESOLUTION = 1e-5
_PROOF = (
    "The front is complete, to within 2e-05 of each objective's range. The straight segment "
    "between two neighbours belongs to it if they pay the same charges."
)


class _UnprovedError(Exception):
    """A search ended without a proof."""


def pieced(supported: Sequence[Plan], setting: Setting) -> tuple[list[Plan], str | None]:
    """The ends and corners of the pieces, and what is proved of them if none is missing."""
    step = _RESOLUTION * np.abs(supported[0].totals - supported[-1].totals)
    plans, boxes = list(supported), list(itertools.pairwise(supported))
    try:
        while boxes:
            left, right = boxes.pop()
            if inner := _inside(left, right, step, setting):
                plans.append(inner)
                boxes += [(left, inner), (inner, right)]
                setting.task.report_progress(f"Tracing the front: {len(plans):,} points")
    except _UnprovedError:
        return undominated(plans, setting), None
    kept: list[Plan] = []
    for plan in undominated(plans, setting):
        straight = len(kept) > 1 and not is_below(kept[-1], kept[-2], plan, setting)
        if straight and _joined(kept[-2], kept[-1], setting) and _joined(kept[-1], plan, setting):
            kept.pop()
        kept.append(plan)
    return kept, _PROOF


def _inside(left: Plan, right: Plan, step: Floats, setting: Setting) -> Plan | None:
    """A point of the front between two others, unless nothing or just their segment lies there."""
    corner = np.maximum(left.totals, right.totals)
    if (np.abs(left.totals - right.totals) <= 2 * step).any():
        return None
    lowest = _best(normal(left, right), corner, left, setting)
    if is_below(lowest, left, right, setting) and _apart(lowest, step / 2, left, right):
        return lowest
    if _joined(left, right, setting):
        return None
    # The next point from either end lies beyond a jump, or else on the same piece.
    headings = []
    for axis, (near, far) in enumerate([(right, left), (left, right)]):
        beyond = _first_below(axis, corner[axis] - step[axis], far, setting)
        if not _apart(beyond, step / 2, far):
            return None
        if not _joined(near, beyond, setting):
            return beyond
        headings.append(beyond.totals - near.totals)
    # Both pieces run on into the box. It is split where they would cross, or else in the middle.
    width, height = right.totals - left.totals
    with np.errstate(all="ignore"):
        last, first = (up / across for across, up in headings)
        crossing = (height - last * width) / (first - last)
    split = crossing if step[0] < crossing < width - step[0] else width / 2
    return _first_below(0, left.totals[0] + split, left, setting)


def _first_below(axis: int, most: float, start: Plan, setting: Setting) -> Plan:
    """The point of the front with the greatest total on one axis that is within a ceiling."""
    ceilings = np.full(2, np.inf)
    ceilings[axis] = most
    plan = _best(np.eye(2)[1 - axis], ceilings, start, setting)
    return _best(np.eye(2)[axis], plan.totals, plan, setting)


def _best(weights: Floats, most: Floats, start: Plan, setting: Setting) -> Plan:
    found = setting.search.cheapest(weights, most, start=start)
    if not found.proved or found.plan is None:
        raise _UnprovedError
    return found.plan


def _apart(plan: Plan, step: Floats, *ends: Plan) -> bool:
    return all((np.abs(plan.totals - end.totals) > step).any() for end in ends)


def _joined(left: Plan, right: Plan, setting: Setting) -> bool:
    """Whether their blends lie on the chord between them, as they do under the same charges."""
    blend = setting.search.blend(left, right)
    assert blend is not None
    return bool((blend.totals - (left.totals + right.totals) / 2 <= setting.noise(blend)).all())
