"""The geometry of plans in the plane of two objectives."""

from collections.abc import Iterable

import numpy as np

from fuzzytp.plugin import Plan
from fuzzytp_multiobjective.plans import Floats, Setting


def normal(left: Plan, right: Plan) -> Floats:
    """Weights under which the two plans are equally good."""
    across, up = right.totals - left.totals
    weights: Floats = np.array([-up, across]) / (abs(across) + abs(up))
    return weights


def is_below(plan: Plan, left: Plan, right: Plan, setting: Setting) -> bool:
    """Whether the plan is better than the chord between the other two."""
    weights = normal(left, right)
    return bool(weights @ (left.totals - plan.totals) > weights @ setting.noise(left, right))


def corners(plans: Iterable[Plan], setting: Setting) -> list[Plan]:
    """A convex front without the plans in the middle of a segment."""
    kept: list[Plan] = []
    for plan in plans:
        while len(kept) > 1 and not is_below(kept[-1], kept[-2], plan, setting):
            kept.pop()
        kept.append(plan)
    return kept


def undominated(plans: Iterable[Plan], setting: Setting) -> list[Plan]:
    """In order of the first objective, each worse on it and better on the second than the last."""
    kept: list[Plan] = []
    for plan in sorted(plans, key=lambda plan: tuple(plan.totals)):
        noise = setting.noise(plan)
        if kept and plan.totals[1] >= kept[-1].totals[1] - noise[1]:
            continue
        while kept and plan.totals[0] <= kept[-1].totals[0] + noise[0]:
            kept.pop()
        kept.append(plan)
    return kept
