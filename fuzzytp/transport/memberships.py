"""How far a plan meets each fuzzy supply, demand and limit."""

from collections.abc import Iterable, Iterator

import attrs
import numpy as np

import fuzzynum as fn
from fuzzytp.flow import Limits, Shipments
from fuzzytp.support.frozen import Floats, Indices
from fuzzytp.transport.limits import NOUNS
from fuzzytp.transport.network.arguments import MINIMUM
from fuzzytp.transport.plans import carried_by, own_totals
from fuzzytp.transport.task import TransportTask

# A membership that falls by more than this within a rounding error has a vertical side.
_JUMP = 5e-7


@attrs.frozen(eq=False)
class Memberships:
    """The fuzzy quantities of one role: whose they are, what the plan gives them, and its grade."""

    role: str
    of: Indices
    loads: Floats
    grades: Floats


def memberships(
    task: TransportTask, shipments: Shipments, limits: Limits, level: float
) -> Iterator[Memberships]:
    """Those of a plan that keeps to ``limits``, which are the cuts at ``level`` or above."""

    def graded(
        role: str, of: Indices, values: fn.FuzzyArray, loads: Floats, at: Floats
    ) -> Memberships:
        grades, fuzzy = values.membership(at), np.less(*values.support)
        # The load is in the cut, so much less means a rounding error beside a vertical side.
        grades = np.where(grades < level - _JUMP, level, grades)
        return Memberships(role, of[fuzzy], loads[fuzzy], grades[fuzzy])

    totals, passed = own_totals(shipments.totals(task.routes), limits)
    for role, axis, total in zip(NOUNS, task.problem.axes, totals, strict=False):
        if isinstance(axis.amounts, fn.FuzzyArray):
            yield graded(role, np.arange(len(total)), axis.amounts, total, total)
    for limit in task._amounts.network:
        if isinstance(limit.values, fn.FuzzyArray):
            loads = limit.loads(carried_by(shipments, task.problem), passed)
            # A limit has one side: it is fully kept anywhere on the safe side of its core.
            lower, upper = limit.values.cut(1.0)
            at = np.minimum(loads, lower) if limit.role == MINIMUM else np.maximum(loads, upper)
            yield graded(limit.role, limit.on, limit.values, loads, at)


def least_of(each: Iterable[Memberships]) -> float:
    return min((float(kind.grades.min(initial=1.0)) for kind in each), default=1.0)
