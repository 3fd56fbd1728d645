"""The check of ``CutPlans``: every end of every cut is the optimum of a verified scenario."""

import itertools
from collections.abc import Iterator, Sequence

import attrs
import numpy as np

import fuzzynum as fn
from fuzzytp.core.features import Feature
from fuzzytp.core.outcome import Detail
from fuzzytp.core.status import Status
from fuzzytp.errors import PlanError, listing
from fuzzytp.flow import Bounds, Limits, Shipments, cheapest_flow
from fuzzytp.support.frozen import Floats
from fuzzytp.support.wording import number
from fuzzytp.transport.checking.optimality import certify
from fuzzytp.transport.checking.totals import with_totals
from fuzzytp.transport.fuzzy_plans import CutPlans, Scenario, is_fuzzy
from fuzzytp.transport.infeasibility.diagnosis import explain_infeasible
from fuzzytp.transport.infeasibility.obstacles import require_obstacle
from fuzzytp.transport.limits import DEMAND, NOUNS, SUPPLY
from fuzzytp.transport.plans import as_shipments, require_within
from fuzzytp.transport.solution import TransportSolution
from fuzzytp.transport.task import TransportTask

_ROUNDING = 1e-9
# How far a worst case may lie below another and still count as exact, as a share of its size.
_TOLERANCE = 1e-8
_BETWEEN = (
    "Between the levels solved the number is drawn straight. That is an interpolation: what is "
    "proved there is only that a cut lies between its two neighbours."
)


@attrs.frozen(eq=False)
class _End:
    """A verified scenario. Its cost and bound are signed for minimising."""

    amounts: tuple[Floats, ...]
    shipments: Shipments
    cost: float
    size: float
    bound: float | None = None


@attrs.frozen(eq=False)
class _Cut:
    level: float
    best: _End
    worst: _End
    confirmed: bool


def check_cuts(
    solution: TransportSolution, task: TransportTask, plans: CutPlans
) -> TransportSolution:
    """Add the cuts to a solution that holds the ranked plan, if there is one."""
    levels = _levels(plans)
    cuts = _nested(
        [_cut(task, *each) for each in zip(levels, plans.best, plans.worst, strict=False)]
    )
    open_levels = [number(cut.level) for cut in cuts if cut.worst.bound is not None]
    if open_levels and solution.status is Status.OPTIMAL:
        raise PlanError(f"it says optimal, but has only a bound at level {open_levels[0]}")
    if plans.plan is None:
        solution = _with_stand_in(solution, task, cuts[-1])
    (name,) = task.costs
    words = ("least", "greatest")[:: task.sign(name)]
    warnings = [*solution.warnings, *_range_warnings(task, levels, len(cuts))]
    if open_levels:
        warnings.append(
            f"The {words[1]} optimal {name} is not exact at α = {listing(open_levels, 21)}. The "
            "cut holds the worst case found, and the true end lies between that and its bound."
            f"{_widest_gap(cuts)}"
        )
    on_trust = [number(cut.level) for cut in cuts if not cut.confirmed]
    reliance = (
        f" At α = {listing(on_trust, 21)}, the claim that no data go beyond the worst end"
        f"{' or its bound' if open_levels else ''} rests on the word of {solution.method}."
    )
    return attrs.evolve(
        solution,
        certified=solution.status is Status.OPTIMAL and not on_trust,
        fuzzy_objectives={name: _number(task, cuts)} if len(cuts) == len(levels) else {},
        proof=f"The fuzzy {name} is the optimal {name} over all feasible data, not that of one "
        "plan. At each level solved, each end is the optimum of a checked scenario"
        f"{'' if open_levels else ', and is exact'}.{reliance if on_trust else ''} {_BETWEEN} The "
        f"plan shown is for {'the ranked data' if solution.ranked else 'one of those scenarios'}.",
        details=(_cut_table(task, levels, cuts), *_scenario_tables(task, cuts), *_gap_table(cuts)),
        warnings=tuple(warnings),
    )


def explain_no_cut(task: TransportTask) -> str:
    """Why not even level 0 has feasible data. Raises ``PlanError`` if it has some."""
    return f"No data inside the fuzzy numbers have a plan: {_require_no_data(task, 0.0)}."


def _require_no_data(task: TransportTask, level: float) -> str:
    ranges = Scenario.ranges(task, level)
    most_room = (ranges.axes[SUPPLY].upper, ranges.axes[DEMAND].lower)
    return require_obstacle(task, _limits_of(task, most_room, ranges), level)


def _levels(plans: CutPlans) -> list[float]:
    levels = [float(level) for level in plans.levels]
    rising = all(low < high for low, high in itertools.pairwise(levels))
    if not (len(levels) > 1 and rising and levels[0] >= 0 and levels[-1] == 1):
        raise PlanError("it needs two or more levels, which rise from 0 or more to 1")
    if not 0 < len(plans.best) == len(plans.worst) <= len(levels):
        raise PlanError("it needs a best and a worst scenario for each level with feasible data")
    return levels


def _cut(task: TransportTask, level: float, best: Scenario, worst: Scenario) -> _Cut:
    ranges = Scenario.ranges(task, level)
    lowest, highest = Scenario.costs(task, level)
    try:
        least, most = _end(task, best, ranges, lowest), _end(task, worst, ranges, highest)
        anywhere = Scenario.limits(task, ranges)
        rival = certify(task.routes, lowest, anywhere, least.shipments, best.prices)
        if isinstance(rival, Shipments):
            raise PlanError("other data have a better optimum than its best scenario")
        _require_covered(most, most.cost)
        return _Cut(level, least, most, _corner_settles(task, ranges, highest, most))
    except PlanError as error:
        raise PlanError(f"at level {number(level)}, {error}") from error


def _corner_settles(task: TransportTask, ranges: Limits, costs: Floats, worst: _End) -> bool:
    """Proving a worst case is NP-hard, but the obvious candidate may refute or confirm one.

    Less supply is never cheaper, nor is more demand where no cost is negative. On a full table,
    nor is less demand where no cost is positive.
    """
    supply, demand = ranges.axes
    columns = task.routes.coordinates()[DEMAND]
    gains, pays = (np.bincount(columns, s, len(demand.lower)) > 0 for s in (costs < 0, costs > 0))
    falling = ~pays & (not task.routes.forbidden)
    corner = _limits_of(task, (supply.lower, np.where(falling, demand.lower, demand.upper)), ranges)
    if (tightest := cheapest_flow(task.routes, costs, corner).shipments) is None:
        return False
    _require_covered(worst, tightest.cost(costs))
    return bool((falling | ~gains | (demand.lower == demand.upper)).all())


def _end(task: TransportTask, scenario: Scenario, ranges: Limits, costs: Floats) -> _End:
    amounts = tuple(
        _amounts(task, axis, np.array(given, dtype=np.float64), ranges.axes[axis])
        for axis, given in enumerate((scenario.supply, scenario.demand))
    )
    limits = _limits_of(task, amounts, ranges)
    shipments = as_shipments(scenario.plan, task.problem)
    require_within(shipments.totals(task.routes), limits, task.problem)
    if isinstance(certify(task.routes, costs, limits, shipments, scenario.prices), Shipments):
        raise PlanError("the plan of a scenario is not optimal for its own data")
    size = shipments.cost(np.abs(costs)) + ranges.noise * np.abs(costs).max(initial=0) / _TOLERANCE
    return _End(amounts, shipments, shipments.cost(costs), size, scenario.bound)


def _amounts(task: TransportTask, axis: int, given: Floats, allowed: Bounds) -> Floats:
    if given.shape != allowed.lower.shape:
        raise PlanError(f"a scenario's {NOUNS[axis]} has the shape {given.shape}")
    nearest = np.clip(
        np.rint(given) if task.problem.integer else given, allowed.lower, allowed.upper
    )
    for at in np.flatnonzero(~np.isclose(given, nearest, rtol=_ROUNDING, atol=0))[:1]:
        raise PlanError(
            f"a scenario sets the {NOUNS[axis]} of {task.problem.labels[axis][at]!r} to "
            f"{number(given[at])}, which its cut does not allow"
        )
    return nearest


def _limits_of(task: TransportTask, amounts: Sequence[Floats], ranges: Limits) -> Limits:
    exact = tuple(Bounds(side, side) for side in amounts)
    return Scenario.limits(task, Limits(exact, ranges.noise))


def _require_covered(worst: _End, attained: float) -> None:
    claimed = worst.cost if worst.bound is None else worst.bound
    if not attained - claimed <= _TOLERANCE * worst.size:
        what = "its worst scenario" if worst.bound is None else "its bound"
        raise PlanError(f"some data have an optimum {number(attained - claimed)} worse than {what}")


def _nested(cuts: list[_Cut]) -> list[_Cut]:
    """A scenario counts at every level below its own, so it may refute or replace one there."""
    for at in reversed(range(len(cuts) - 1)):
        cut, above = cuts[at], cuts[at + 1]
        _require_covered(cut.worst, above.worst.cost)
        if above.worst.cost > cut.worst.cost:
            cut = attrs.evolve(cut, worst=attrs.evolve(above.worst, bound=cut.worst.bound))
        cuts[at] = attrs.evolve(cut, best=min(cut.best, above.best, key=lambda end: end.cost))
    return cuts


def _with_stand_in(blank: TransportSolution, task: TransportTask, top: _Cut) -> TransportSolution:
    """The best scenario's plan at the highest level, for ranked data that have none."""
    warning = (
        f"The ranked data have no plan. {explain_infeasible(task)} The plan shown is that of the "
        f"best scenario at level {number(top.level)}, totalled at the ranked costs."
    )
    solution = with_totals(blank, task, top.best.shipments, unused={}, unmet={})
    return attrs.evolve(solution, ranked=False, warnings=(*solution.warnings, warning))


def _range_warnings(task: TransportTask, levels: Sequence[float], solved: int) -> list[str]:
    (name,) = task.costs
    if solved < len(levels):
        return [
            f"No data are feasible at level {number(levels[solved])} or above: "
            f"{_require_no_data(task, levels[solved])}. The optimal {name} never reaches "
            "membership 1, so it is not a fuzzy number, and only its cuts are given."
        ]
    if levels[0] > 0:
        return [
            f"The fuzzy {name} is cut off at level {number(levels[0])}: its cuts below that "
            "repeat that one, and the true ones may be wider."
        ]
    return []


def _gaps(cuts: Sequence[_Cut]) -> Iterator[tuple[float, float, float | None]]:
    """Each open level, how far its bound is from its worst end, and that in per cent."""
    for cut in cuts:
        if cut.worst.bound is not None:
            gap = max(cut.worst.bound - cut.worst.cost, 0.0)
            yield cut.level, gap, 100 * gap / abs(cut.worst.cost) if cut.worst.cost else None


def _widest_gap(cuts: Sequence[_Cut]) -> str:
    level, gap, percent = max(_gaps(cuts), key=lambda row: row[1])
    share = "" if percent is None else f", or {number(percent, 3)}%"
    return f" The gap is widest at α = {number(level)}: {number(gap, 6)}{share}."


def _gap_table(cuts: Sequence[_Cut]) -> list[Detail]:
    rows = list(_gaps(cuts))
    return [Detail("Gaps left at the worst ends", ("Level", "Gap", "Gap in %"), rows)] * bool(rows)


def _ends(task: TransportTask, cut: _Cut) -> list[float]:
    (name,) = task.costs
    return sorted(task.sign(name) * end.cost + 0.0 for end in (cut.best, cut.worst))


def _number(task: TransportTask, cuts: Sequence[_Cut]) -> fn.FuzzyNumber:
    if cuts[0].level > 0:
        cuts = [attrs.evolve(cuts[0], level=0.0), *cuts]
    lower, upper = np.array([_ends(task, cut) for cut in cuts])[::-1].T
    # Ends that are equal in truth may cross by a rounding error.
    lower, upper = np.minimum.accumulate(lower)[::-1], np.maximum.accumulate(upper)[::-1]
    return fn.PiecewiseLinear([cut.level for cut in cuts], lower, upper)


def _cut_table(task: TransportTask, levels: Sequence[float], cuts: Sequence[_Cut]) -> Detail:
    (name,) = task.costs
    sign = task.sign(name)
    rows: list[list[str | float | None]] = [
        [cut.level, *_ends(task, cut), "exact", None]
        if cut.worst.bound is None
        else [cut.level, *_ends(task, cut), "not exact", sign * cut.worst.bound]
        for cut in cuts
    ]
    rows += [[level, None, None, "no feasible data", None] for level in levels[len(cuts) :]]
    columns = ("Level", "Least", "Greatest", f"{'Greatest' if sign > 0 else 'Least'} is", "Bound")
    return Detail(f"Cuts of the optimal {name}", columns, rows)


def _scenario_tables(task: TransportTask, cuts: Sequence[_Cut]) -> list[Detail]:
    if Feature.FUZZY_QUANTITIES not in task.features:
        return []
    columns = ("Quantity", "Of", *(f"α = {number(cut.level)}" for cut in cuts))
    tables = []
    for word, ends in (
        ("best", [cut.best for cut in cuts]),
        ("worst", [cut.worst for cut in cuts]),
    ):
        rows: list[list[str | float]] = [
            [
                NOUNS[axis],
                task.problem.labels[axis][at],
                *(float(end.amounts[axis][at]) for end in ends),
            ]
            for axis in (SUPPLY, DEMAND)
            for at in np.flatnonzero(is_fuzzy(task, axis))
        ]
        note = f"Every unit value is at the {word} end of its cut."
        tables.append(Detail(f"The {word} scenario at each level", columns, rows, note))
    return tables
