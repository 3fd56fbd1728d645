"""The course that every tableau method takes: a start, a repair if needed, an improvement."""

from dataclasses import dataclass

from fuzzytp import Status
from fuzzytp.plugin import Outcome
from fuzzytp_tableau.allocation import Allocation, Rule
from fuzzytp_tableau.basis import Basis
from fuzzytp_tableau.exact import OutOfTimeError, require_time
from fuzzytp_tableau.pricing import optimal_prices
from fuzzytp_tableau.tableau import Plan, Tableau
from fuzzytp_tableau.trace import Trace

UNFINISHED = "The time limit came before the improvement was complete."


@dataclass(frozen=True)
class Working:
    """One run of a method on a tableau. Without a trace, no step is put into words."""

    tableau: Tableau
    trace: Trace | None

    def start(self, rule: Rule) -> Plan:
        allocation = Allocation(self.tableau)
        for choice in rule(allocation):
            self._tick("Building a first plan", len(allocation.plan) / sum(self.tableau.shape))
            if self.trace:
                self.trace.chosen(choice, allocation)
            allocation.fill(choice.cell)
        return allocation.plan

    def outcome(self, plan: Plan, *, improve: bool) -> Outcome:
        """Raises ``OutOfTimeError`` only while the plan still uses forbidden routes."""
        if self.trace:
            self.trace.started(plan)
        usable = not self.tableau.stranded(plan)
        if usable and not improve:
            return Outcome(Status.FEASIBLE, self.tableau.shipments(plan))
        try:
            basis = Basis(self.tableau, plan)
        except OutOfTimeError:
            if not usable:
                raise
            return Outcome(Status.FEASIBLE, self.tableau.shipments(plan), warnings=[UNFINISHED])
        if self.trace:
            self.trace.basis_formed(plan, basis)
        if not self._repair(basis):
            return Outcome(Status.INFEASIBLE)
        if improve:
            return self._improved(basis)
        return Outcome(Status.FEASIBLE, self.tableau.shipments(basis.plan()))

    def _repair(self, basis: Basis) -> bool:
        """Empty the forbidden cells, if that can be done. Moves that save M come first."""
        if not self.tableau.stranded(basis.plan()):
            return True
        while self.tableau.stranded(basis.plan()):
            if not self._move(basis, "Repairing the plan", repairing=True):
                return False
        if self.trace:
            self.trace.repaired(basis.plan())
        return True

    def _improved(self, basis: Basis) -> Outcome:
        try:
            while self._move(basis, "Improving the plan", repairing=False):
                pass
        except OutOfTimeError:
            shipments = self.tableau.shipments(basis.plan())
            return Outcome(Status.FEASIBLE, shipments, warnings=[UNFINISHED])
        shipments = self.tableau.shipments(basis.plan())
        return Outcome(Status.OPTIMAL, shipments, prices=optimal_prices(self.tableau, basis))

    def _move(self, basis: Basis, activity: str, *, repairing: bool) -> bool:
        """Bring in the open cell with the most negative reduced cost, if one is worth it."""
        entering, change = basis.most_negative()
        saved_m = -self.tableau.costs.split(change)[0]
        if change >= 0 or (repairing and not saved_m):
            if self.trace:
                self.trace.settled(basis, repairing)
            return False
        self._tick(activity, None)
        loop = basis.loop(entering)
        if self.trace:
            self.trace.moved(basis, loop, repairing)
        basis.move(loop)
        return True

    def _tick(self, activity: str, share_done: float | None) -> None:
        task = self.tableau.task
        require_time(task)
        task.report_progress(activity, share_done)
