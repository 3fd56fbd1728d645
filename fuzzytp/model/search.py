"""The phases of one solve: one clock, the best point so far, and what was left unproved."""

import time
from collections.abc import Callable, Sequence
from typing import Any

import attrs
import cvxpy as cp

from fuzzytp.core.status import Status
from fuzzytp.errors import SolverError, listing
from fuzzytp.model.elements.memberships import Limit
from fuzzytp.model.programs.solving import TOLERANCE, ProgramResult, UnboundedError, solve_program

# Earlier phases are held exactly. Only if round-off defeats the solver do they give a little.
_GIVE = (0.0, 1e-11, 1e-9, 1e-7)
_INTEGER_DRIFT = TOLERANCE, 1e-11

Point = list[Any]


@attrs.frozen(eq=False)
class Phase:
    """One program. `measure` reads the objective off the user's variables, as they stand."""

    title: str
    objective: cp.Minimize | cp.Maximize
    measure: Callable[[], float]
    limits: Sequence[Limit]


@attrs.define(eq=False)
class Search:
    """Runs phases over the same hard constraints. The variables always hold the best point."""

    variables: list[cp.Variable]
    constraints: list[cp.Constraint]
    solver: str | None
    deadline: float | None
    gap: float
    point: Point | None = None
    unproved: list[str] = attrs.Factory(list)
    notes: list[str] = attrs.Factory(list)
    witnesses: set[str] = attrs.Factory(set)
    _met: Sequence[Limit] = ()

    @property
    def proof(self) -> str:
        """On whose word the phases so far rest."""
        if not self.witnesses:
            return ""
        return f"by {listing(sorted(self.witnesses))}, to a relative tolerance of {TOLERANCE:g}"

    def run(self, phase: Phase, share: float = 1.0) -> ProgramResult:
        """Optimise within a share of the time left. A phase never loses a point that suits it."""
        if self.point is not None and all(
            each in self._met or each.holds() for each in phase.limits
        ):
            result = self._improve(phase, share)
        else:
            result = self._attempt(phase, share)
            if result.status is Status.STOPPED and share < 1:
                result = self._attempt(phase, 1.0)
            self._settle(keep=result.value is not None)
        if result.value is not None:
            self._met = phase.limits
        if result.status is Status.FEASIBLE:
            self.unproved.append(phase.title)
        return result

    def find(self, limits: Sequence[Limit]) -> Status:
        """Move to any point within the limits. Whether there is one is all that is proved."""
        result = self._attempt(Phase("a point", cp.Minimize(0), lambda: 0.0, limits), 1.0)
        self._settle(keep=result.value is not None)
        return result.status if result.value is None else Status.FEASIBLE

    def move_to(self, point: Point | None) -> None:
        """Put a point, or None, in the user's variables."""
        self.point, self._met = point, self._met if point is self.point else ()
        for index, variable in enumerate(self.variables):
            variable.save_value(None if point is None else point[index])

    @property
    def integer(self) -> bool:
        return any(v.attributes["integer"] or v.attributes["boolean"] for v in self.variables)

    def _improve(self, phase: Phase, share: float) -> ProgramResult:
        """Run a phase that the present point satisfies, so that `infeasible` can only be noise."""
        sign = 1 if isinstance(phase.objective, cp.Minimize) else -1
        start, bound = phase.measure(), None
        exact = [limit for limit in phase.limits if self.integer and limit.within(*_INTEGER_DRIFT)]
        for give in _GIVE:
            try:
                result = self._attempt(phase, share, give)
            except SolverError:
                continue
            if not self.integer and _leaves_nothing(phase, result):
                result = ProgramResult(Status.OPTIMAL, result.value, result.value)
            if result.value is not None and all(limit.within(*_INTEGER_DRIFT) for limit in exact):
                if result.status is Status.OPTIMAL and not (self.gap and self.integer):
                    self._settle(keep=True)
                    return result
                self._settle(keep=not sign * start <= sign * result.value)
                if result.status is Status.OPTIMAL:
                    return attrs.evolve(result, value=phase.measure())
                start = phase.measure()
            bound = result.bound if result.status is not Status.OPTIMAL else bound
            if result.status is Status.STOPPED or (self.integer and result.value is not None):
                break
        self._settle(keep=False)
        return ProgramResult(Status.FEASIBLE, start, bound)

    def _attempt(self, phase: Phase, share: float, give: float = 0.0) -> ProgramResult:
        rows = [row for limit in phase.limits for row in limit.constraints(give)]
        problem = cp.Problem(phase.objective, self.constraints + rows)
        present = {variable.id for variable in problem.variables()}
        if absent := [v.sum() for v in self.variables if v.id not in present]:
            # Every phase must give every variable a value, or the next cannot be measured.
            objective = type(phase.objective)(phase.objective.expr + 0 * sum(absent))
            problem = cp.Problem(objective, problem.constraints)
        seconds = None if self.deadline is None else share * (self.deadline - time.monotonic())
        try:
            result = solve_program(problem, solver=self.solver, time_limit=seconds, gap=self.gap)
        except (SolverError, UnboundedError) as error:
            self._settle(keep=False)
            if isinstance(error, SolverError):
                raise
            raise UnboundedError(
                f"{phase.title} is unbounded: a constraint or a variable's sign is missing"
            ) from None
        if result.solver and result.status is not Status.STOPPED:
            self.witnesses.add(result.solver)
        if result.value is None:
            return result
        value = phase.measure()
        bound = value if result.gap == 0 else result.bound
        return ProgramResult(result.status, value, bound)

    def _settle(self, *, keep: bool) -> None:
        """Adopt what the solver left in the variables, or put the best point back."""
        self.move_to([variable.value for variable in self.variables] if keep else self.point)


def _leaves_nothing(phase: Phase, result: ProgramResult) -> bool:
    """Whether a later phase's bound shows that no point is better.

    What is held exactly leaves no room, so a point may pass the optimum by straying a hair outside.
    """
    if result.value is None or result.bound is None:
        return False
    of_satisfaction = any(limit.gain is not None for limit in phase.limits)
    return abs(result.bound - result.value) <= (TOLERANCE if of_satisfaction else 0)
