"""Maximising the least satisfaction, whatever the shapes of the memberships."""

from collections.abc import Sequence

import cvxpy as cp
import numpy as np

from fuzzytp.core.status import Status
from fuzzytp.model.elements.memberships import Limit, Linear, Membership, held, rising, values_of
from fuzzytp.model.programs.solving import ProgramResult
from fuzzytp.model.search import Phase, Search

_BRACKET = 1e-8
# A chord is drawn on to at least this many levels, so that its slope stays within a solver's reach.
_SHORTEST = 1e-2


def least_degree(memberships: Sequence[Membership]) -> float:
    return min((float(each.degrees().min()) for each in memberships), default=1.0)


def raise_least(
    search: Search, memberships: Sequence[Membership], limits: Sequence[Limit], title: str
) -> ProgramResult:
    """Maximise the least satisfaction."""
    if all(isinstance(each, Linear) for each in memberships):
        level = cp.Variable(bounds=[0, 1])
        limits = [*limits, *(rising(each, 0, level) for each in memberships)]
        phase = Phase(title, cp.Maximize(level), lambda: least_degree(memberships), limits)
        return search.run(phase)
    floor = [*limits, *(held(each, 0) for each in memberships)]
    if search.point is None or not all(limit.holds() for limit in floor):
        status = search.find(floor)
        if status is not Status.FEASIBLE:
            return ProgramResult(status)
    gap, search.gap = search.gap, 0.0
    try:
        return _along_chords(search, memberships, limits, title)
    finally:
        search.gap = gap


def _along_chords(
    search: Search, memberships: Sequence[Membership], limits: Sequence[Limit], title: str
) -> ProgramResult:
    """Close in on λ from a point at the level `low`, by linear memberships that meet the true ones.

    They meet at `low` and at a trial level, so their optimum says whether the trial can be reached.
    Its point is also a secant step toward λ. No program here can be infeasible.
    """
    low, high, trial = least_degree(memberships), 1.0, 1.0
    while high - low > _BRACKET:
        stretch = max(2, _SHORTEST / (trial - low))
        chords = [_chord(each, low, trial, stretch) for each in memberships]
        result = raise_least(search, chords, limits, title)
        reached = result.value is not None and result.value * stretch >= 1
        if not reached and result.status is not Status.OPTIMAL:
            search.unproved.append(title)
            return ProgramResult(Status.FEASIBLE, least_degree(memberships), high)
        low = max(trial if reached else low, least_degree(memberships))
        high = high if reached else trial
        trial = low + max((high - low) / (2 if reached else 100), _BRACKET / 2)
    found = least_degree(memberships)
    return ProgramResult(Status.OPTIMAL, found, max(high, found))


def _chord(membership: Membership, low: float, trial: float, stretch: float) -> Linear:
    """Satisfaction that is 0 at the ends of the cut at `low`, and 1/stretch at those of `trial`."""
    value, support, core = values_of(membership.expression), [], []
    sides = zip(membership.cut(low), membership.cut(trial), (-1, 1), strict=True)
    for outer, inner, outward in sides:
        # An endless tail starts from the point.
        start = np.where(np.isfinite(outer), outer, value)
        width = np.maximum(outward * (start - inner), 0)
        support.append(inner + outward * width)
        core.append(inner - outward * width * (stretch - 1))
    name, expression, shape = membership.name, membership.expression, membership.shape
    return Linear(name, expression, shape, (support[0], support[1]), (core[0], core[1]))
