"""λ-max, a fixed level, the weighted sum and pre-emptive priorities."""

from collections.abc import Mapping, Sequence

import attrs

from fuzzytp.core.status import Status
from fuzzytp.model.elements.memberships import Limit, Membership, Objective, held
from fuzzytp.model.programs.solving import TOLERANCE, ProgramResult, UnboundedError
from fuzzytp.model.result import PayoffRow
from fuzzytp.model.search import Search
from fuzzytp.model.solving.least import least_degree, raise_least
from fuzzytp.model.solving.phases import in_order, optimize, raise_sum, undominate, weighted_sum

# A payoff column narrower than this share of its size is round-off, and no conflict.
_SAME = 1e-6
_SAME_AT_VERTICES = 1e-11
_PAYOFF = "the payoff table (and so the goals and satisfactions)"


@attrs.define(eq=False)
class Methods:
    """One solve of a model. Each method returns the result of its leading phase."""

    search: Search
    objectives: list[Objective]
    soft: list[Membership]
    payoff: list[PayoffRow] = attrs.Factory(list)
    goals: dict[str, tuple[float, float]] = attrs.field(init=False)

    @goals.default
    def _given_goals(self) -> dict[str, tuple[float, float]]:
        return {each.name: each.goal for each in self.objectives if each.goal}

    @property
    def memberships(self) -> list[Membership]:
        aimed = [each for each in self.objectives if each.name in self.goals]
        return [*(each.membership(*self.goals[each.name]) for each in aimed), *self.soft]

    def lambda_max(self) -> ProgramResult:
        aimed = self.memberships or any(each.curve or each.worst_of_all for each in self.objectives)
        if len(self.objectives) == 1 and not aimed:
            return optimize(self.search, self.objectives[0], [])
        if failure := self._complete_goals():
            return failure
        memberships = self.memberships
        if self._nothing_conflicts():
            return self._restated(ProgramResult(Status.OPTIMAL, 1.0, 1.0), 1.0)
        result = raise_least(self.search, memberships, [], "the level")
        if result.value is None:
            return result
        if result.value < 1 and sum(each.expression.size for each in memberships) > 1:
            raise_sum(self.search, memberships, [1.0] * len(memberships), result.value)
        if self._a_goal_is_passed():
            undominate(self.search, self.objectives, self.soft)
        return self._restated(result, least_degree(memberships))

    def weighted(self, weights: Mapping[str, float], gamma: float = 0.0) -> ProgramResult:
        if failure := self._complete_goals():
            return failure
        memberships = self.memberships
        factors = [weights[each.name] for each in memberships]
        result = raise_sum(self.search, memberships, factors, gamma=gamma)
        if result.value is None:
            return result
        if gamma == 1 and (level := least_degree(memberships)) < 1:
            raise_sum(self.search, memberships, [1.0] * len(memberships), level)
        if 0 in factors or self._a_goal_is_passed():
            undominate(self.search, self.objectives, self.soft)
        return self._restated(result, weighted_sum(memberships, factors, gamma))

    def at_level(self, level: float) -> ProgramResult:
        limits = self._soft_at(level)
        if not self.objectives:
            return raise_least(self.search, self.soft, limits, "the level")
        return in_order(self.search, self.objectives, limits)

    def preemptive(
        self, order: Sequence[Objective | Membership], slack: Mapping[str, float]
    ) -> ProgramResult:
        limits = self._soft_at(0)
        results = []
        for priority in order:
            if isinstance(priority, Objective):
                result = self._pursue(priority, limits)
            else:
                title = f"the satisfaction of {priority.name!r}"
                result = raise_least(self.search, [priority], limits, title)
            if result.value is None:
                return result
            results.append(result)
            limits = [*limits, _conceded(priority, result.value, slack.get(priority.name, 0))]
        if len(order) > 1 and (any(slack.values()) or self._a_goal_is_passed()):
            ranked = [each for each in order if isinstance(each, Objective)]
            undominate(self.search, ranked, self.soft)
        self.search.notes += [
            f"the goal for {each.name!r} is missed: its worst acceptable value is "
            f"{each.goal[1]:,.10g}"
            for each in self.objectives
            if each.goal and not each.no_worse_than(each.goal[1]).holds()
        ]
        return results[0]

    def add_payoff(self) -> None:
        """Fill in the payoff table for the report, leaving the point and its status alone."""
        if self.payoff or not self.objectives:
            return
        main = self.search
        self.search = attrs.evolve(main, unproved=[])
        try:
            self._complete_goals(always=True)
            if self.search.unproved or not self.payoff:
                main.notes.append("the payoff table is not proved exact")
        except UnboundedError as error:
            self.payoff.clear()
            main.notes.append(f"there is no payoff table, because {error}")
        finally:
            self.search = main
            main.move_to(main.point)

    def _restated(self, result: ProgramResult, value: float) -> ProgramResult:
        """The leading result at the final point. A bound on unproved goals would mean nothing."""
        if _PAYOFF in self.search.unproved or result.bound is None:
            return ProgramResult(result.status, float(value))
        bound = value if result.gap == 0 else max(value, result.bound)
        return ProgramResult(result.status, float(value), float(bound))

    def _pursue(self, objective: Objective, limits: Sequence[Limit]) -> ProgramResult:
        try:
            return optimize(self.search, objective, limits)
        except UnboundedError:
            if not objective.goal:
                raise
        met = objective.membership(*objective.goal)
        result = raise_least(self.search, [met], limits, f"the goal of {objective.name!r}")
        return result if result.value is None else ProgramResult(result.status, objective.value())

    def _soft_at(self, level: float) -> list[Limit]:
        return [held(each, level) for each in self.soft]

    def _complete_goals(self, *, always: bool = False) -> ProgramResult | None:
        """Take the missing goals from the payoff table. Returns the failure, if there is one."""
        if len(self.goals) == len(self.objectives) and not always:
            return None
        doubts = len(self.search.unproved)
        if failure := self._tabulate(0.0):
            return failure
        if self.soft and self._tabulate(1.0):
            top = raise_least(self.search, self.soft, [], "the soft constraints' level")
            if top.value is not None:
                self._tabulate(top.value)
                self.search.notes.append(
                    f"no point was found that satisfies the soft constraints fully, so the "
                    f"payoff table's second level is {top.value:.6g}"
                )
        unaimed = [each for each in self.objectives if each.name not in self.goals]
        ranges = {each.name: self._range(each) for each in unaimed}
        if len(self.search.unproved) > doubts:
            self.search.unproved[doubts:] = [_PAYOFF]
        self.goals |= ranges
        return None

    def _tabulate(self, level: float) -> ProgramResult | None:
        # No row may use up the time that the compromise itself needs.
        share = 1 / (len(self.objectives) + 1)
        for first in self.objectives:
            order = [first, *(each for each in self.objectives if each is not first)]
            result = in_order(self.search, order, self._soft_at(level), share)
            if result.value is None:
                return ProgramResult(result.status)
            values = {each.name: each.value() for each in self.objectives}
            self.payoff.append(PayoffRow(first.name, values, level if self.soft else None))
        return None

    def _worst_feasible(self, objective: Objective) -> float:
        point, reverse = self.search.point, attrs.evolve(objective, sign=-objective.sign)
        try:
            optimize(self.search, reverse, self._soft_at(0), 1 / (len(self.objectives) + 1))
        except UnboundedError:
            raise UnboundedError(
                f"{objective.name!r} has no worst value over the feasible points: bound the "
                "variables, give it a goal, or pass worst='payoff'"
            ) from None
        worst = objective.value()
        self.search.move_to(point)
        return worst

    def _range(self, objective: Objective) -> tuple[float, float]:
        column = [row.objectives[objective.name] for row in self.payoff]
        column += [self._worst_feasible(objective)] if objective.worst_of_all else []
        best, worst = sorted([min(column), max(column)], reverse=objective.sign < 0)
        # What counts as zero is smaller where the variables themselves are.
        reach = min(max(abs(each).max() for each in self.search.point or ()), 1) or 1
        zero = 0.01 * reach ** (1 if objective.expression.is_affine() else 2)
        spread, size = abs(worst - best), max(abs(best), abs(worst), zero)
        if spread <= _SAME_AT_VERTICES * size:
            return worst, worst
        if spread > _SAME * size or self.search.solver in ("HIGHS", "SCIPY"):
            return best, worst
        self.search.notes.append(
            f"{objective.name!r} is taken to conflict with nothing, since its payoffs differ by "
            f"only {spread:.2g}; if that matters, drop its constant or use smaller units"
        )
        return worst, worst

    def _nothing_conflicts(self) -> bool:
        """Whether the payoff table's last point is already the best at everything."""
        return (
            bool(self.payoff)
            and not any(each.goal for each in self.objectives)
            and all(best == worst for best, worst in self.goals.values())
            and least_degree(self.soft) == 1
        )

    def _a_goal_is_passed(self) -> bool:
        given = [each.membership(*each.goal) for each in self.objectives if each.goal]
        return any(each.degrees()[0] >= 1 - TOLERANCE for each in given)


def _conceded(priority: Objective | Membership, reached: float, slack: float) -> Limit:
    """What later priorities must leave of this one."""
    if not isinstance(priority, Objective):
        return held(priority, max(reached - slack, 0))
    allowed = [reached + priority.sign * slack * abs(reached)]
    if priority.goal:
        allowed.append(priority.goal[0])
    return priority.no_worse_than(max(allowed) if priority.sign > 0 else min(allowed))
