"""What the parts of this plugin pass to one another.

Every objective here is minimised, and its totals leave out what every plan pays.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from fuzzytp import Goal
from fuzzytp.plugin import Plan, PlanSearch, TransportTask

Floats = NDArray[np.float64]
Indices = NDArray[np.int64]

_VERTEX_SOLVERS = ("HIGHS", "SCIPY")
# A hyperbolic goal drops to 0 at its worst value, so any level above 0 must stay this far inside.
_INSIDE = 1e-8


@dataclass(frozen=True, slots=True, eq=False)
class Goals:
    """Each objective's fully satisfying and worst acceptable total. If equal, they are a limit."""

    best: Floats
    worst: Floats
    shapes: tuple[Goal, ...]

    @property
    def spans(self) -> Floats:
        return self.worst - self.best

    def shares(self, totals: Floats) -> Floats:
        """How far each total lies from its best toward its worst, and 0 for a limit."""
        shares: Floats = np.divide(
            totals - self.best, self.spans, out=0 * totals, where=self.spans > 0
        )
        return shares

    def grades(self, totals: Floats) -> Floats:
        """The memberships of totals that keep the limits."""
        pairs = zip(self.shapes, self.shares(totals).tolist(), strict=True)
        return np.array([shape.grade(share) for shape, share in pairs])

    def level(self, plan: Plan) -> float:
        """The least membership."""
        return float(self.grades(plan.totals).min())

    def allowed(self, level: float) -> Floats:
        """The greatest totals whose memberships reach a level above 0."""
        shares = [
            min(shape.share(level), 1 - _INSIDE * (shape.shape == "hyperbolic"))
            for shape in self.shapes
        ]
        totals: Floats = self.best + self.spans * shares
        return totals


@dataclass(frozen=True, slots=True)
class Setting:
    """A task with the solver's options. Totals and weights follow the order of ``names``."""

    task: TransportTask
    names: tuple[str, ...]
    solver: str | None
    gap: float
    search: PlanSearch

    @classmethod
    def of(
        cls, task: TransportTask, names: tuple[str, ...], solver: str | None, gap: float
    ) -> Self:
        search = PlanSearch(task, names, solver=solver, gap=gap)
        # A gap is for integer programs alone.
        return cls(task, names, solver, 0.0 if gap and search.convex else gap, search)

    @property
    def rounding(self) -> float:
        """The share of a total by which the solver may be off."""
        word = self.search.relies_on
        if self.task.problem.integer or not word:
            return 1e-12
        return 1e-10 if word.upper().startswith(_VERTEX_SOLVERS) else 1e-6

    @property
    def out_of_time(self) -> bool:
        return self.task.time_left() == 0

    def noise(self, *plans: Plan) -> Floats:
        """The differences between these plans' totals that rounding can explain."""
        sizes = np.max([plan.sizes for plan in plans], axis=0)
        noise: Floats = self.rounding * sizes + self.search.blur
        return noise

    def stated(self, plan: Plan) -> dict[str, float]:
        """A plan's totals as the user sees them."""
        totals = self.task.totals(plan.shipments)
        return {name: self.task.sign(name) * total + 0.0 for name, total in totals.items()}

    def as_stated(self, objective: int, total: float) -> float:
        """One total as the user sees it."""
        whole = float(total + self.search.offsets[objective])
        return self.task.sign(self.names[objective]) * whole + 0.0

    def as_searched(self, objective: int, value: float) -> float:
        """The inverse of ``as_stated``."""
        return float(self.task.sign(self.names[objective]) * value - self.search.offsets[objective])
