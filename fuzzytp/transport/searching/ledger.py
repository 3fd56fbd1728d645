"""Totals without the part that every plan pays, so that a large constant hides no difference."""

import functools
import math
from collections.abc import Callable, Sequence

import attrs
import numpy as np

from fuzzytp.core.outcome import Certificate
from fuzzytp.core.status import Status
from fuzzytp.flow import Shipments
from fuzzytp.support.frozen import Floats
from fuzzytp.transport.limits import DEMAND, SUPPLY
from fuzzytp.transport.task import TransportTask

_EPSILON = float(np.finfo(np.float64).eps)


@attrs.frozen(eq=False)
class Plan:
    """Shipments with what they add to each objective, beyond what every plan pays.

    Attributes:
        totals: One for each objective, as it is minimised.
        sizes: The same sums without their signs, which is the measure of their rounding.
    """

    shipments: Shipments
    totals: Floats
    sizes: Floats


@attrs.frozen(eq=False)
class Found:
    """What one search of a ``PlanSearch`` proved. ``bound`` is on what it minimised first."""

    status: Status
    plan: Plan | None = None
    bound: float | None = None
    _proofs: tuple[Callable[[], list[Certificate]], ...] = ()

    @property
    def proved(self) -> bool:
        """Whether the plan is optimal."""
        return self.status is Status.OPTIMAL

    def certificates(self) -> list[Certificate]:
        """The prices that let the core confirm it. Finding them may take another search."""
        return [certificate for proof in self._proofs for certificate in proof()]


@attrs.frozen(eq=False)
class Ledger:
    """A task's objectives in some order.

    Attributes:
        costs: A row for each, less an amount at each place whose total is fixed.
        offsets: What those amounts come to in every plan.
        blur: How far the rounding of that part of the data can move a total.
    """

    task: TransportTask
    names: tuple[str, ...]
    costs: Floats
    offsets: Floats
    blur: Floats

    @classmethod
    def of(cls, task: TransportTask, names: Sequence[str] = ()) -> "Ledger":
        names = tuple(names or task.costs)
        axis = SUPPLY if task._amounts.short else DEMAND
        amounts, ends = task.limits.axes[axis].upper, task.routes.coordinates()[axis]
        costs = np.array([task.costs[name] for name in names])
        offsets, blur = np.zeros((2, len(names)))
        for at, table in enumerate(costs):
            least, most = np.full(len(amounts), np.inf), np.full(len(amounts), -np.inf)
            np.minimum.at(least, ends, table)
            np.maximum.at(most, ends, table)
            # The shift nearest to zero makes no cost larger, and so loses no digit.
            shifts = np.where(least <= most, np.clip(0, least, most), 0)
            if (hubs := task.limits.hubs) is not None:
                shifts[(hubs.rows, hubs.columns)[axis]] = 0
            offsets[at], size = math.fsum(shifts * amounts), np.abs(shifts) @ amounts
            exact = size < 2.0**53 and not task.limits.noise and (table == np.rint(table)).all()
            blur[at] = 0.0 if exact else 4 * _EPSILON * size
            table -= shifts[ends]
        return cls(task, names, costs, offsets, blur)

    def sizes(self, plan: Plan) -> Floats:
        """The measure of a plan's totals: at least all that it ships, at the least cost."""
        sizes: Floats = np.maximum(plan.sizes, self._finest * plan.shipments.quantities.sum())
        return sizes

    @functools.cached_property
    def _finest(self) -> Floats:
        """Each objective's least cost in size that is neither 0 nor within the data's rounding."""
        sizes = np.abs(self.costs)
        telling = sizes > [1e-12 * np.abs(self.task.costs[name]) for name in self.names]
        least = sizes.min(axis=1, where=telling, initial=np.inf)
        return np.where(np.isfinite(least), least, 0.0)

    def plan(self, shipments: Shipments) -> Plan:
        terms = self.costs[:, shipments.routes] * shipments.quantities
        charges = np.zeros(len(self.names))
        for charge in self.task._charges:
            charges[self.names.index(charge.objective)] += charge.total(shipments, self.task.routes)
        totals = np.array([math.fsum(row) for row in terms.tolist()])
        return Plan(shipments, totals + charges, np.abs(terms).sum(axis=1) + charges)
