"""Plans that read fuzzy quantities as cuts or as corners, where ordinary plans read ranks.

Each type gives a solver the very limits that the check will hold it to. All are for one
objective without conveyances, and all costs are to be minimised, like a task's own.
"""

import math
from collections.abc import Iterable, Sequence

import attrs
import numpy as np
from numpy.typing import ArrayLike

import fuzzynum as fn
from fuzzytp.core import cell_values
from fuzzytp.core.features import Feature
from fuzzytp.errors import RefusedError
from fuzzytp.flow import Bounds, Limits, Prices
from fuzzytp.support.frozen import Floats
from fuzzytp.transport.limits import DEMAND, FLOORS, SUPPLY, round_down, round_up
from fuzzytp.transport.memberships import least_of, memberships
from fuzzytp.transport.network.limits import Limit, with_network
from fuzzytp.transport.plans import as_shipments
from fuzzytp.transport.task import TransportTask

# What taking a cut, or the difference of two corners, can lose as a share of the result.
_NOISE = 16 * float(np.finfo(np.float64).eps)


@attrs.frozen(eq=False)
class LevelPlan:
    """A plan in which every fuzzy supply, demand and limit has a membership of ``level`` or more.

    The core computes each membership, and the satisfaction is the least of them and the goal's.
    ``optimal`` claims that no plan has more satisfaction, and that none with as much is cheaper.

    Attributes:
        plan: The shipments, in any form that an ordinary plan takes.
        level: From 0 to 1.
    """

    plan: object
    level: float

    def least_membership(self, task: TransportTask) -> float:
        """The lowest membership of any supply, demand or limit, as the core finds it."""
        shipments = as_shipments(self.plan, task.problem)
        return least_of(memberships(task, shipments, self.limits(task, self.level), self.level))

    @staticmethod
    def limits(task: TransportTask, level: float) -> Limits:
        """The cuts at a level, rounded inward for whole units.

        A crisp supply stays a ceiling and a crisp demand exact. A fuzzy capacity or throughput is
        the upper end of its cut, and a fuzzy minimum the lower. An unbounded side ends, at
        level 0, at the sum of all finite bounds.
        """
        if Feature.FUZZY_QUANTITIES not in task.features:
            return task.limits
        supply, demand = _cuts(task, level)
        network = {limit: _end_of(limit, task, level) for limit in task._amounts.network}
        ends = [supply.lower, supply.upper, demand.lower, demand.upper, *network.values()]
        plenty = sum(end[np.isfinite(end)].sum() for end in ends)

        def inward(end: Floats, floor: bool) -> Floats:
            end = np.where(np.isinf(end), plenty, end)
            return (round_up if floor else round_down)(end) if task.problem.integer else end

        axes = task.limits.axes
        if not has_crisp_totals(task):
            supply = Bounds(np.where(is_fuzzy(task, SUPPLY), supply.lower, 0.0), supply.upper)
            axes = tuple(
                Bounds(inward(cut.lower, True), inward(cut.upper, False))
                for cut in (supply, demand)
            )
        network = {limit: inward(end, limit.role in FLOORS) for limit, end in network.items()}
        return with_network(
            _with_noise(task, *axes, others=network.values()), task.problem, network
        )


@attrs.frozen(eq=False)
class Scenario:
    """Crisp supplies and demands from inside the cuts, with their optimal plan.

    Attributes:
        supply: Each source's ceiling.
        demand: What each destination receives.
        plan: The shipments, in any form that an ordinary plan takes.
        prices: Dual prices, which spare the core from solving again.
        bound: For a worst case that is not proved the worst, a cost that no scenario exceeds.
    """

    supply: ArrayLike
    demand: ArrayLike
    plan: object
    prices: Prices | None = None
    bound: float | None = None

    @staticmethod
    def ranges(task: TransportTask, level: float) -> Limits:
        """The values that each supply and demand can take at a level, as whole units if asked."""
        cuts = _cuts(task, level)
        if not task.problem.integer:
            return _with_noise(task, *cuts)
        # Rounding has no answer for the infinite end of an unbounded side.
        with np.errstate(invalid="ignore"):
            return Limits(
                tuple(
                    Bounds(
                        whole(cut.lower), np.where(np.isinf(cut.upper), np.inf, whole(cut.upper))
                    )
                    for whole, cut in zip((round_down, round_up), cuts, strict=True)
                )
            )

    @staticmethod
    def limits(task: TransportTask, ranges: Limits) -> Limits:
        """The limits of all plans that suit some data within the ranges.

        Only where all quantities are crisp may demand go unmet, as in the task's own limits.
        """
        if Feature.FUZZY_QUANTITIES not in task.features:
            return task.limits
        supply, demand = ranges.axes
        return Limits((Bounds(np.zeros_like(supply.lower), supply.upper), demand), ranges.noise)

    @staticmethod
    def costs(task: TransportTask, level: float) -> tuple[Floats, Floats]:
        """The best and the worst cost of each route at a level."""
        ((name, table),) = task.problem.objectives.items()
        if isinstance(table.values, np.ndarray):
            return task.cost, task.cost
        _require_cuts(table.values, f"the table {name!r}")
        lower, upper = table.values.cut(level)
        return (lower, upper) if task.sign(name) > 0 else (-upper, -lower)


@attrs.frozen(eq=False)
class CutPlans:
    """The optimal cost as a fuzzy number: at each level, the scenarios that attain its ends.

    ``optimal`` claims that no worst case has a ``bound``.

    Attributes:
        plan: An ordinary plan for the ranked data, or ``None`` if they have none.
        levels: Rising levels, of which the last is 1.
        best: For each level that has feasible data, those whose optimal cost is least.
        worst: For the same levels, those whose optimal cost is greatest.
    """

    plan: object
    levels: Sequence[float]
    best: Sequence[Scenario]
    worst: Sequence[Scenario]


@attrs.frozen(eq=False)
class CornerPlan:
    """Non-negative trapezoidal shipments, whose sums meet the quantities corner by corner.

    Such a trapezoid is four non-negative layers: its first corner, and the rise to each next
    one. The objective is the rank of the plan's fuzzy total.

    Attributes:
        layers: Four plans, each in any form that an ordinary plan takes.
    """

    layers: Sequence[object]

    @staticmethod
    def limits(task: TransportTask) -> tuple[Limits, ...]:
        """Each layer's limits: the side with less is exact, and a dummy takes the other's rest.

        Raises:
            RefusedError: A quantity is not a trapezoid, or the plan is to be in whole units.
        """
        if task.problem.integer and Feature.FUZZY_QUANTITIES in task.features:
            raise RefusedError("the rank of a fuzzy shipment is not a whole number of units")
        supply, demand = (_quantity_corners(task, axis) for axis in (SUPPLY, DEMAND))
        noise = _with_noise(task, *(Bounds(side, side) for side in (supply.T, demand.T))).noise
        limits = []
        for have, need in zip(
            *(np.diff(side, prepend=0).T for side in (supply, demand)), strict=True
        ):
            short = math.fsum(need) - math.fsum(have) > noise
            axes = (Bounds(have * short, have), Bounds(need * (not short), need))
            limits.append(Limits(axes, noise))
        return tuple(limits)

    @staticmethod
    def costs(task: TransportTask) -> tuple[Floats, ...]:
        """What a unit of each layer on each route adds to the rank of the total.

        Raises:
            RefusedError: A cost is not a trapezoid, or the ranking is not linear in the corners.
        """
        ((name, table),) = task.problem.objectives.items()
        corners, weights = _corners(table.values, f"the table {name!r}"), _corner_weights(task)
        gains, losses = np.maximum(corners, 0) * weights, np.minimum(corners, 0) * weights
        # A negative corner of a cost pairs with the opposite corner of the shipment.
        by_corner = task.sign(name) * (gains + losses[:, ::-1])
        return tuple(by_corner[:, layer:].sum(axis=1) for layer in range(4))


def is_fuzzy(task: TransportTask, axis: int) -> np.typing.NDArray[np.bool_]:
    """Which supplies or demands have more than one possible value."""
    amounts = task.problem.axes[axis].amounts
    if isinstance(amounts, np.ndarray):
        return np.zeros(len(amounts), dtype=np.bool_)
    return np.less(*amounts.support)


def has_crisp_totals(task: TransportTask) -> bool:
    return not (is_fuzzy(task, SUPPLY).any() or is_fuzzy(task, DEMAND).any())


def _end_of(limit: Limit, task: TransportTask, level: float) -> Floats:
    """The lenient end of each cut. Crisp and random limits are as the task has them."""
    values, crisp = limit.values, task._amounts.network[limit]
    if isinstance(values, np.ndarray):
        return crisp
    _require_cuts(values, f"a {limit.role}")
    end = values.cut(level)[limit.role not in FLOORS]
    return np.where(np.less(*values.support), np.maximum(end, 0), crisp)


def _quantity_corners(task: TransportTask, axis: int) -> Floats:
    """Four corners for each supply or demand."""
    corners = _corners(task.problem.axes[axis].amounts, ("the supply", "the demand")[axis])
    crisp = (task.supply, task.demand)[axis]
    return np.where(is_fuzzy(task, axis)[:, None], corners, crisp[:, None])


def _cuts(task: TransportTask, level: float) -> list[Bounds]:
    """The supplies' and the demands' cuts. Crisp and random ones are as the task has them."""
    cuts = []
    for axis, crisp in enumerate((task.supply, task.demand)):
        amounts, fuzzy = task.problem.axes[axis].amounts, is_fuzzy(task, axis)
        _require_cuts(amounts, ("the supply", "the demand")[axis])
        ends = (crisp, crisp) if isinstance(amounts, np.ndarray) else amounts.cut(level)
        cuts.append(Bounds(*(np.where(fuzzy, np.maximum(end, 0), crisp) for end in ends)))
    return cuts


def _with_noise(task: TransportTask, *axes: Bounds, others: Iterable[Floats] = ()) -> Limits:
    ends = [*(end for axis in axes for end in (axis.lower, axis.upper)), *others]
    if all(np.array_equal(end, np.rint(end)) for end in ends):
        return Limits(axes)
    needed = max(float(axis.lower.sum()) for axis in axes)
    movable = min(float(axis.upper.sum()) for axis in axes)
    return Limits(axes, max(task.limits.noise, _NOISE * min(needed, movable)))


def _require_cuts(values: cell_values.Values, what: str) -> None:
    if found := cell_values.first_rank_only(values):
        raise RefusedError(
            f"{what} holds {found[1]}, and only ordinary numbers, of height 1, have the cuts needed"
        )


def _corners(values: cell_values.Values, what: str) -> Floats:
    if isinstance(values, np.ndarray):
        return np.repeat(values[:, None], 4, axis=1)
    _require_cuts(values, what)
    if values.corners is None:
        raise RefusedError(
            f"{what} holds a number that is not a trapezoid or a triangle; "
            "fuzzynum.nearest_trapezoid gives one"
        )
    return values.corners


def _corner_weights(task: TransportTask) -> Floats:
    """The ranking as a weight on each corner."""
    steps = np.triu(np.ones((4, 4)))
    probes = np.array([[1, 2, 4, 9], [0, 30, 70, 80], [-9, -8, -5, 600]])
    numbers = fn.FuzzyArray(np.vstack([steps, probes]))
    ranks = cell_values.ranked(numbers, task.settings.ranking, "a trapezoid")
    weights = np.asarray(np.linalg.solve(steps, ranks[:4]), dtype=np.float64)
    if not np.allclose(probes @ weights, ranks[4:], rtol=1e-9, atol=1e-9):
        raise RefusedError(
            f"the ranking {task.settings.ranking_name} is not a weighted sum of a trapezoid's "
            "corners, as magnitude, yager and graded-mean are"
        )
    return weights
