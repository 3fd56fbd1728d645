"""The whole-unit points of a front that no weights make best.

They lie in the pocket behind the chord between two points that weights do make best. Listing the
plans close to the chord finds them in bulk, and a sweep searches whatever that leaves.
"""

import itertools
from collections.abc import Sequence

import numpy as np

from fuzzytp.flow import Shipments
from fuzzytp.plugin import Plan
from fuzzytp_multiobjective.chords import normal, undominated
from fuzzytp_multiobjective.listing import Listing
from fuzzytp_multiobjective.plans import Floats, Indices, Setting
from fuzzytp_multiobjective.sweep import Sweep

# The margin starts at this share of the pocket's depth, and doubles.
_FIRST_MARGIN = 2.0**-10


def filled(supported: Sequence[Plan], setting: Setting) -> tuple[list[Plan], str | None]:
    """The front with its pockets filled, and what is proved of it if none was left unfinished."""
    sweep, plans, swept = Sweep.of(setting), list(supported), False
    for done, (left, right) in enumerate(itertools.pairwise(supported)):
        activity = f"Tracing the front: {len(plans):,} points"
        setting.task.report_progress(activity, done / (len(supported) - 1))
        known, searched = _listed(left, right, setting)
        plans += known
        for at in np.flatnonzero(_depths(known, normal(left, right)) > searched):
            between, complete = sweep.between(known[at], known[at + 1])
            plans += between
            swept = True
            if not complete:
                return undominated(plans, setting), None
    proof = "The front has every non-dominated point in whole units"
    if swept and not sweep.exact:
        name = setting.names[sweep.limited]
        proof += f", except any whose {name} is within {2 * sweep.step:.2g} of a listed point's"
    return undominated(plans, setting), f"{proof}."


def _depths(known: Sequence[Plan], weights: Floats) -> Floats:
    """For each two neighbours, the weighted total that any point between them is below."""
    totals = np.array([plan.totals for plan in known])
    depths: Floats = weights[0] * totals[1:, 0] + weights[1] * totals[:-1, 1]
    return depths


def _listed(left: Plan, right: Plan, setting: Setting) -> tuple[list[Plan], float]:
    """The pocket's points up to some weighted total, with its two ends, and that total."""
    known, searched, weights = [left, right], -np.inf, normal(left, right)
    listing = None if setting.solver else Listing.of(setting.task, weights @ setting.search.costs)
    if listing is None:
        return known, searched
    noise = float(weights @ setting.noise(left, right))
    margin = _FIRST_MARGIN * (_depths(known, weights)[0] - listing.least)
    while (deepest := _depths(known, weights).max()) > searched and not setting.out_of_time:
        reach = min(listing.least + margin, deepest) + noise
        listed = listing.within(reach + noise - listing.least)
        if listed is None:
            break
        # What dominates a plan has a lower weighted total, and so is in the list too.
        inside = [
            plan
            for plan in _staircase(*listed, setting)
            if left.totals[0] < plan.totals[0] < right.totals[0] and weights @ plan.totals <= reach
        ]
        known, searched = undominated([left, right, *inside], setting), reach
        margin *= 2
    return known, searched


def _staircase(columns: Indices, values: Floats, setting: Setting) -> list[Plan]:
    """The listed plans that no other in the list dominates."""
    is_route = columns < len(setting.task.routes)
    routes, values = columns[is_route], values[:, is_route]
    first, second = (values @ costs[routes] for costs in setting.search.costs)
    order = np.lexsort((second, first))
    record = np.minimum.accumulate(np.append(np.inf, second[order]))
    rows = values[order[second[order] < record[:-1]]]
    return [setting.search.plan(Shipments(routes[row > 0], row[row > 0])) for row in rows]
