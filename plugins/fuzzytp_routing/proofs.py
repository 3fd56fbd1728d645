"""What the methods that prove share: the front, and the wording of what they found."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated

import attrs

from fuzzytp import Status
from fuzzytp.plugin import Outcome, RoutingTask
from fuzzytp_routing.aims import Plan, RoutingSolver, undominated


@dataclass(frozen=True)
class ProvingSolver(RoutingSolver):
    front: Annotated[bool, "Also find every plan of the cost–makespan Pareto front."] = False

    def _proved(self, task: RoutingTask, plans: Sequence[Plan], witness: str) -> Outcome:
        """The outcome of a finished proof. ``witness`` is whose word it rests on."""
        if not plans:
            return Outcome(Status.INFEASIBLE, relies_on=witness)
        if self.compromise:
            claim = "no plan has a higher satisfaction"
        elif self._first == "cost":
            claim = "no plan costs less, and none of the same cost ends sooner"
        else:
            claim = "no plan ends sooner, and none that ends as soon costs less"
        whole = " The Pareto front is complete." if self.front else ""
        return attrs.evolve(
            self._outcome(task, plans, Status.OPTIMAL),
            proof=f"The plan passed the check, and it is proved that {claim}.{whole}",
            relies_on=witness,
            front=self._front(task, plans),
        )

    def _unproved(
        self, task: RoutingTask, seen: Sequence[Plan], proved: Sequence[Plan], limit: str
    ) -> Outcome:
        """The best of the plans seen before a limit came. The front holds only proved points."""
        outcome = self._outcome(task, undominated(seen), Status.FEASIBLE)
        if not (self.front or self.compromise):
            return outcome
        warning = f"The {limit} came before the Pareto front was complete."
        if self.compromise:
            warning += " The payoff table and the compromise rest on the part that was found."
        return attrs.evolve(outcome, front=self._front(task, proved), warnings=[warning])

    def _front(self, task: RoutingTask, plans: Sequence[Plan]) -> list[object]:
        return [task.plan(plan.trips) for plan in plans] if self.front else []
