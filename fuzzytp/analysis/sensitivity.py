"""What an optimal plan's prices say, and how far the costs can move under it."""

import functools
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any

import attrs
import numpy as np

from fuzzytp.core.shown import Shown
from fuzzytp.errors import InputError
from fuzzytp.flow import Prices, Shipments
from fuzzytp.support.frozen import Floats, with_later_fields
from fuzzytp.support.json_types import plain
from fuzzytp.support.wording import number
from fuzzytp.transport.checking.optimality import certify
from fuzzytp.transport.solution import TransportSolution
from fuzzytp.transport.task import TransportTask

if TYPE_CHECKING:
    from fuzzytp.analysis.cost_ranges import Network

Route = tuple[str, str]

_FINDINGS = (
    "supply_prices", "demand_prices", "supply_marginals", "demand_marginals", "other_optima",
    "degenerate",
)  # fmt: skip


@with_later_fields
@attrs.frozen(kw_only=True, eq=False, repr=False)
class Sensitivity(Shown):
    """The sensitivity of an optimal plan, in the objective's own sign and units.

    Attributes:
        solution: The plan that was analysed.
        supply_prices: Each supply's dual price. These and the demand prices prove the optimum.
        demand_prices: Each demand's dual price.
        supply_marginals: For each supply, what a unit less takes off the objective and what a
            unit more adds to it, for a small enough change. They are its one-sided prices, and
            infinite where no plan could follow the change.
        demand_marginals: The same for each demand.
        other_optima: Whether a different plan is just as good.
        degenerate: Whether the shipments are too few to fix the prices. Other prices may then
            prove the optimum too; the cost ranges and ``other_optima`` hold all the same.
    """

    solution: TransportSolution
    supply_prices: Mapping[str, float]
    demand_prices: Mapping[str, float]
    supply_marginals: Mapping[str, tuple[float, float]] = attrs.field(factory=dict)
    demand_marginals: Mapping[str, tuple[float, float]] = attrs.field(factory=dict)
    other_optima: bool
    degenerate: bool
    _costs: Floats
    _reduced: Floats
    _lowest: Floats
    _highest: Floats

    @functools.cached_property
    def reduced_costs(self) -> Mapping[Route, float]:
        """Each open (source, destination)'s cost less the prices at its two ends."""
        return dict(zip(self._routes(), self._reduced.tolist(), strict=True))

    @functools.cached_property
    def cost_ranges(self) -> Mapping[Route, tuple[float, float]]:
        """The lowest and highest cost of each open route at which the plan is still optimal.

        One cost moves while the others stay. An end may be infinite.
        """
        ends = zip(self._lowest.tolist(), self._highest.tolist(), strict=True)
        return dict(zip(self._routes(), ends, strict=True))

    def records(self) -> list[dict[str, Any]]:
        """A row for each open route, ready for ``pandas.DataFrame``."""
        shipped = {(s.source, s.destination): s.quantity for s in self.solution.shipments}
        names = ("from", "to", "quantity", "cost", "reduced_cost", "lowest", "highest")
        figures = np.transpose([self._costs, self._reduced, self._lowest, self._highest]).tolist()
        return [
            dict(zip(names, (*route, shipped.get(route, 0.0), *row), strict=True))
            for route, row in zip(self._routes(), figures, strict=True)
        ]

    def to_dict(self) -> dict[str, Any]:
        """The findings in JSON's types, with ``None`` for an endless end of a range."""
        findings = {name: getattr(self, name) for name in _FINDINGS} | {"routes": self.records()}
        return {name: plain(finding) for name, finding in findings.items()}

    def _routes(self) -> list[Route]:
        problem = self.solution.problem
        sources, destinations = (
            map(labels.__getitem__, positions.tolist())
            for labels, positions in zip(problem.labels, problem.routes.coordinates(), strict=True)
        )
        return list(zip(sources, destinations, strict=True))

    def __repr__(self) -> str:
        others = "other optimal plans exist" if self.other_optima else "the optimum is unique"
        return f"<Sensitivity of {len(self._costs):,} routes: {others}>"


def sensitivity(solution: TransportSolution) -> Sensitivity:
    """Dual prices, reduced costs, cost ranges and uniqueness of an optimal one-objective plan.

    The plan may come from any method, or from ``evaluate``. Fuzzy data stand at their ranks.

    Raises:
        InputError: The plan is not optimal, or the problem has several objectives, conveyances,
            charges, constraints of the user's own or vehicles.
    """
    from fuzzytp.analysis.cost_ranges import leeway

    if fault := _fault(solution):
        raise InputError(f"sensitivity needs an optimal transport plan for one objective: {fault}")
    task = TransportTask._of(solution.problem, solution.settings)
    prices, network = _proof(task, solution)
    fall, rise = leeway(network, len(task.routes))
    sign = task.sign(*task.costs)
    lowest, highest = (task.cost - fall, task.cost + rise)[::sign]
    supply, demand = (
        dict(zip(labels, (sign * side + 0.0).tolist(), strict=True))
        for labels, side in zip(task.problem.labels, (prices.supply, prices.demand), strict=True)
    )
    of_supply, of_demand = _marginals(task, solution, prices, network)
    # With equal totals nothing is left over, and no plan ties a price to the outside.
    groups = network.groups if task._amounts.surplus else network.groups[:-1]
    return Sensitivity(
        solution=solution,
        supply_prices=supply,
        demand_prices=demand,
        supply_marginals=of_supply,
        demand_marginals=of_demand,
        other_optima=not (fall.all() and rise.all()),
        degenerate=bool(groups.any()),
        costs=sign * task.cost + 0.0,
        reduced=sign * network.reduced[: len(task.routes)] + 0.0,
        lowest=sign * lowest + 0.0,
        highest=sign * highest + 0.0,
    )


def _marginals(
    task: TransportTask, solution: TransportSolution, prices: Prices, network: "Network"
) -> Iterator[dict[str, tuple[float, float]]]:
    """The slopes on either side of each supply, and then of each demand."""
    from fuzzytp.analysis.cost_ranges import distances_outside

    sign, ends = task.sign(*task.costs), np.cumsum(task.routes.shape)
    there, back = (np.split(each, ends) for each in distances_outside(network))
    less = (prices.supply - there[0], prices.demand - back[1])
    more = (prices.supply + back[0], prices.demand + there[1])
    for axis, labels in enumerate(task.problem.labels):
        can_shrink = task.limits.axes[axis].upper > 0
        slopes = np.transpose([np.where(can_shrink, less[axis], -np.inf), more[axis]])
        if axis == task._amounts.short:
            # This side has ceilings. A higher one does no harm, and one not reached has no price.
            spare = solution.unmet if task._amounts.short else solution.unused
            slopes = np.minimum(slopes, 0)
            slopes[[label in spare for label in labels]] = 0
        yield dict(zip(labels, map(tuple, (sign * slopes + 0.0).tolist()), strict=True))


def _fault(solution: object) -> str | None:
    if not isinstance(solution, TransportSolution):
        return f"this is a {type(solution).__name__}"
    if solution._carried is None:
        return f"the status is {solution.status}, so there is no plan"
    if len(solution.problem.objectives) > 1:
        return f"this problem has {len(solution.problem.objectives)} objectives"
    if solution.problem.conveyances is not None:
        return "this problem has conveyances, and the analysis covers two-way tables only"
    if solution.problem.fixed_charges or solution.problem.opening_charges:
        return "this problem has fixed or opening charges, which leave it without dual prices"
    if solution.problem.constraints is not None:
        return "this problem has constraints of your own, which the analysis does not cover"
    if not solution.ranked:
        return f"the plan of {solution.method} is not held to the ranked supplies and demands"
    return None


def _proof(task: TransportTask, solution: TransportSolution) -> "tuple[Prices, Network]":
    """Prices that fit the plan: the solution's own if they do, so that its report agrees."""
    from fuzzytp.analysis.cost_ranges import Network

    assert solution._carried is not None
    (name,) = task.costs
    if solution.supply_prices:
        sides = (solution.supply_prices, solution.demand_prices)
        own = Prices(*(task.sign(name) * np.array(list(side.values())) for side in sides))
        if (network := Network.of(task, solution, own)).proves_optimal:
            return own, network
    verdict = certify(task.routes, task.cost, task.limits, solution._carried, None)
    if isinstance(verdict, Shipments):
        raise InputError(
            f"sensitivity needs an optimal plan: this one has a {name} of "
            f"{number(solution.objectives[name])}, and "
            f"{number(task.sign(name) * verdict.cost(task.cost))} is possible"
        )
    return verdict, Network.of(task, solution, verdict)
