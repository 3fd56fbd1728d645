"""Optimises over a task's plans: by blending exact flows where that serves, or by a program."""

import functools
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

import attrs
import numpy as np

from fuzzytp.core.features import Feature
from fuzzytp.core.outcome import Certificate
from fuzzytp.core.status import Status
from fuzzytp.flow import NegativeCycleError, Shipments
from fuzzytp.flow.blending.aims import Aim
from fuzzytp.flow.blending.generation import Blend, Blender
from fuzzytp.support.frozen import Floats, Indices
from fuzzytp.transport.searching.ledger import Found, Ledger, Plan
from fuzzytp.transport.task import TransportTask

if TYPE_CHECKING:
    from fuzzytp.transport.searching.programs import Program

# Each conveyance costs more flows, and beyond this many one program is quicker.
_MOST_CONVEYANCES = 10
# As shares of a total: what summing may lose, and what is too little to rule a route out.
_ROUNDING, _TIED = 1e-14, 1e-9
_LEANING = 1e-11
# A weight that nearly always puts one objective before another, and whose rounding is still slight.
_STEEP = 2.0**22


class PlanSearch:
    """Finds plans that keep all of a transport task, under weights and ceilings on its objectives.

    Vectors follow the order of the objectives, which are all minimised. Totals, ceilings and bounds
    leave out ``offsets``. A ``start`` is a plan that keeps the ceilings, to fall back on.

    Args:
        objectives: All the task's, in the order wanted; by default in its own.
        solver: A cvxpy solver that is to take every step.
        gap: The relative gap within which an integer program counts as optimal.

    Attributes:
        costs: A row for each objective, with each route's cost beyond what every plan pays.
        offsets: What every plan pays.
        blur: How far the rounding of that part of the data can move each total.
        relies_on: The solver whose word any result so far is, for an ``Outcome``.
    """

    def __init__(
        self,
        task: TransportTask,
        objectives: Sequence[str] = (),
        *,
        solver: str | None = None,
        gap: float = 0.0,
    ) -> None:
        self._task, self._solver, self._gap = task, solver, gap
        self._ledger = ledger = Ledger.of(task, objectives)
        self.costs, self.offsets, self.blur = ledger.costs, ledger.offsets, ledger.blur
        self.relies_on = ""
        self._solid = Feature.CONVEYANCES in task.features
        self._plain = not task.features & {Feature.CHARGES, Feature.OWN_CONSTRAINTS}
        self._blender = None
        if self._plain and sum(task.routes.shape[2:]) <= _MOST_CONVEYANCES:
            self._blender = Blender(task.routes, ledger.costs, task.limits, task.time_left)

    @property
    def convex(self) -> bool:
        """Whether every blend of two plans is a plan, with the blend of their totals."""
        return not (self._task.problem.integer or (not self._plain and self._program.integer))

    def plan(self, shipments: Shipments) -> Plan:
        """The shipments with their totals."""
        return self._ledger.plan(shipments)

    def charges(self, objective: int) -> Floats:
        """Every charge that a plan may pay on an objective."""
        name = self._ledger.names[objective]
        return np.concatenate([[], *(c.ranks for c in self._task._charges if c.objective == name)])

    def blend(self, first: Plan, second: Plan) -> Plan | None:
        """Half of each plan, or ``None`` if whole units or integer variables may rule that out."""
        if self._task.problem.integer or (not self._plain and self._program.discrete):
            return None
        shipped = np.zeros(len(self._task.routes))
        for plan in (first, second):
            shipped[plan.shipments.routes] += plan.shipments.quantities / 2
        return self.plan(Shipments.from_vector(shipped))

    def cheapest(
        self,
        weights: Floats,
        most: Floats | None = None,
        *,
        start: Plan | None = None,
        narrow: bool = True,
    ) -> Found:
        """The least weighted sum of totals, with each total at ``most`` (or ``inf``).

        With ``narrow``, whole units are first solved in fractions, to rule routes out.
        """
        return self._minimise(self._aim(weights, most, start), start, narrow)

    def nearest(
        self,
        aims: Floats,
        spans: Floats,
        most: Floats,
        *,
        summed: bool = False,
        start: Plan | None = None,
        narrow: bool = True,
    ) -> Found:
        """The least of the greatest shortfall, or of their sum, within the ceilings.

        A shortfall is how many spans a total lies above its aim. A span of 0 has none.
        """
        aim = self._aim(0 * aims, most, start).with_shortfalls(aims, spans, summed=summed)
        return self._minimise(aim, start, narrow)

    def in_order(
        self,
        order: Sequence[int],
        *,
        start: Plan | None = None,
        concede: Callable[[int, float], float] = lambda _, total: total,
        time_share: float = 1.0,
    ) -> Found:
        """The best plan for each objective in turn, and on none worse than ``start``.

        Args:
            concede: From an objective's position and optimum, the ceiling that the rest keep.
            time_share: The share of the time left that a program may take once it has a plan.
        """
        unit = np.eye(len(self.costs))
        most = np.full(len(unit), np.inf) if start is None else start.totals.copy()
        steps: list[Found] = []
        face = self._blender
        for at in order:
            aim = self._aim(unit[at], most, start)
            steps.append(found := self._minimise(aim, start, True, face, time_share))
            if (start := found.plan or start) is None:
                return found
            most[at] = max(start.totals[at], min(most[at], concede(at, start.totals[at])))
            if face and at != order[-1]:
                tied = found.proved and most[at] == start.totals[at] and not self.relies_on
                face = self._ties(face, start, at) if tied else self._blender
        status = Status.OPTIMAL if all(step.proved for step in steps) else Status.FEASIBLE
        proofs = tuple(proof for step in steps for proof in step._proofs)
        return Found(status, start, steps[0].bound, proofs)

    def simplified(self, plan: Plan) -> Plan:
        """A plan as good on as few routes as a vertex has, which a blend of ties may exceed."""
        if self._blender is None or self.relies_on or self._task.problem.integer:
            return plan
        used = plan.shipments.routes
        tie_breaks = np.random.default_rng(0).random(len(used))
        part = self._blender.on(used, tie_breaks)
        if len(part.plans) < 2:
            return plan
        aim = self._aim(np.eye(len(self.costs) + 1)[-1], plan.totals, plan)
        fewer = part.minimise(aim).shipments
        return self.plan(fewer) if fewer and len(fewer.routes) < len(used) else plan

    @functools.cached_property
    def _program(self) -> "Program":
        from fuzzytp.transport.searching.programs import Program

        return Program(self._ledger, self._solver, self._gap)

    def _aim(self, weights: Floats, most: Floats | None, start: Plan | None) -> Aim:
        most = np.full(len(self.costs), np.inf) if most is None else most
        held = np.flatnonzero(np.isfinite(most))
        sizes = np.abs(most) if start is None else np.maximum(np.abs(most), start.sizes)
        allowances = (_ROUNDING * sizes + self.blur)[held]
        return Aim(weights, held, most[held], np.zeros((len(held), 0)), allowances)

    def _ties(self, face: Blender, plan: Plan, at: int) -> Blender:
        """The routes that plans as good as this optimum can use, with some to spare."""
        moved = float(plan.shipments.quantities.sum()) or 1.0
        tolerance = (_TIED * plan.sizes[at] + 8 * self.blur[at]) / moved
        return face.on(np.union1d(face.routes_within(tolerance), plan.shipments.routes))

    def _minimise(
        self,
        aim: Aim,
        start: Plan | None,
        narrow: bool,
        face: Blender | None = None,
        time_share: float = 1.0,
    ) -> Found:
        whole, blender = self._task.problem.integer, face or self._blender
        if blender is None or self._solver or (whole and (self._solid or not narrow)):
            return self._by_program(aim, start, None, time_share)
        if self._solid and self._task.time_left() == 0:
            return Found(Status.STOPPED if start is None else Status.FEASIBLE, start)
        try:
            known = start.shipments if start else None
            blend = blender.minimise(aim, known, self._task.report_progress)
        except NegativeCycleError:
            # A cycle that pays, and that only its conveyances limit.
            self._blender = None
            return self._by_program(aim, start, None, time_share)
        proof = functools.partial(
            self._proof if blender is self._blender else self._proof_among_ties, aim, blend
        )
        bound = blend.bound if np.isfinite(blend.bound) else None
        if blend.shipments is None:
            return Found(blend.status, None, bound, (proof,))
        if not (whole and (blend.shipments.quantities % 1).any()):
            return Found(blend.status, self.plan(blend.shipments), bound, (proof,))

        best = min(map(self.plan, blender.plans), key=lambda plan: aim.value(plan.totals))
        kept, reached = None, aim.value(best.totals)
        if np.isfinite(reached):
            start = best
            if blend.status is Status.OPTIMAL:
                margin = max(0.0, reached - blend.bound) + _TIED * float(blend.weights @ best.sizes)
                kept = np.union1d(blender.routes_within(margin), best.shipments.routes)
        found = self._by_program(aim, start, kept, time_share)
        bounds = [each for each in (bound, found.bound) if each is not None]
        return attrs.evolve(found, bound=max(bounds, default=None))

    def _by_program(
        self, aim: Aim, start: Plan | None, kept: Indices | None, time_share: float
    ) -> Found:
        program = self._program.narrowed(aim, kept)
        result, plan = program.minimise(aim, start, time_share)
        if result.solver:
            self.relies_on = f"{result.solver}, to a tolerance of {result.tolerance:g}"
        if program.integer and plan:
            return Found(result.status, plan, result.bound)
        if plan:
            # The prices are to fit this plan, which may lean on the solver's tolerance.
            aim = aim.admitting(plan.totals).allowing(_LEANING * plan.sizes)
        return Found(result.status, plan, result.bound, (functools.partial(self._proof, aim),))

    def _proof_among_ties(self, aim: Aim, blend: Blend) -> list[Certificate]:
        """The blend saw only some routes. One flow with a steep weight often speaks for all."""
        if self._blender and blend.shipments and len(aim.tables) == 1 and not self._solid:
            plan, (first,) = self.plan(blend.shipments), aim.tables
            size, steep = aim.weights @ plan.sizes, aim.weights.copy()
            steep[first] += _STEEP * size / (plan.sizes[first] or 1.0)
            whole = self._blender.minimise(self._aim(steep, None, None))
            if steep @ plan.totals - whole.bound <= 4 * _TIED * size:
                return self._proof(aim, whole)
        return self._proof(aim)

    def _proof(self, aim: Aim, blend: Blend | None = None) -> list[Certificate]:
        if self._blender is None:
            from fuzzytp.transport.searching.duals import certificates

            return certificates(self._ledger, aim)
        blend = blend or self._blender.minimise(aim)
        weights = dict(zip(self._ledger.names, blend.weights.tolist(), strict=True))
        return [Certificate(weights, blend.tolls)]
