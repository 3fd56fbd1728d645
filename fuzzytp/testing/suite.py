"""The tests that every solver should pass."""

import functools
import math
from typing import Any, ClassVar

import attrs
import numpy as np

from fuzzytp.core.features import Feature
from fuzzytp.core.settings import Settings
from fuzzytp.core.solution import Solution
from fuzzytp.core.status import Status
from fuzzytp.core.task import Task
from fuzzytp.dispatch.interface import Solver, why_refused
from fuzzytp.dispatch.options import options_of
from fuzzytp.dispatch.selection import Method, instantiate
from fuzzytp.dispatch.solve import run, solve, task_for
from fuzzytp.errors import RefusedError, listing
from fuzzytp.routing.task import RoutingTask
from fuzzytp.testing.cases import FEATURES_OF, Case, cases_beyond, cases_within
from fuzzytp.testing.reference import best_total
from fuzzytp.transport.task import TransportTask

_TOLERANCE = 1e-5


@attrs.frozen
class _Trial:
    task: Task[Any]
    refusal: str | None
    solution: Solution | None


class SolverSuite:
    """Subclass it under a name that pytest collects, and set ``solver``.

    The cases are chosen by the features that the solver declares. Answers are held against
    SciPy's MILP solver for transport, and against enumeration for routing.

    Attributes:
        solver: An installed method's name, a solver class, or a solver object with options.
    """

    solver: ClassVar[Method]

    def pytest_generate_tests(self, metafunc: Any) -> None:
        """Give each test its cases."""
        if "case" in metafunc.fixturenames:
            metafunc.parametrize("case", cases_within(self._solver().features), ids=str)

    def test_plans_pass_the_check(self, case: Case) -> None:
        """The core accepts the answer, and "infeasible" is said only where it is true."""
        trial = self._trial(case)
        if trial.solution is not None and trial.solution.status is Status.INFEASIBLE:
            assert case.twist == "no plan", f"it says infeasible: {trial.solution.reason}"

    def test_claims_are_true(self, case: Case) -> None:
        """An optimal plan is beaten by no other, and no plan passes a stated bound."""
        trial = self._trial(case)
        solution = trial.solution
        # The core proves the claims about plans that are held to cuts or corners.
        if solution is None or not getattr(solution, "ranked", True):
            return
        tolerance = _TOLERANCE * case.money * (case.bulk if case.kind is Feature.TRANSPORT else 1)
        for name, value in solution.objectives.items():
            if solution.status is Status.OPTIMAL and not solution.gap:
                best = best_total(case, trial.task, name, solution.objectives)
                assert best is None or math.isclose(best, value, abs_tol=tolerance), (
                    f"it calls {solution.objectives} optimal, but {name} can be {best}"
                )
            if solution.bound is not None and solution.bound_on == name:
                best = best_total(case, trial.task, name, {})
                assert best is not None
                ends = min(solution.bound, value), max(solution.bound, value)
                assert ends[0] - tolerance <= best <= ends[1] + tolerance, (
                    f"its bound on {name} is {solution.bound}, but {best} is possible"
                )

    def test_answers_repeat(self, case: Case) -> None:
        """A second run, with its steps recorded, gives the same plan."""
        first = self._trial(case).solution
        if first is not None:
            second: Solution = solve(case.problem(), self._solver(), steps=True)
            assert (second.status, second.records()) == (first.status, first.records()), (
                "two runs gave different answers; give any randomness a fixed default seed"
            )

    def test_input_is_untouched(self, case: Case) -> None:
        """The problem and the task's arrays are as they were before the solve."""
        used, fresh = self._trial(case).task, task_for(case.problem(), Settings())
        assert used.problem == fresh.problem, "the solver changed the problem"
        pairs = zip(_arrays(used), _arrays(fresh), strict=True)
        assert all(np.array_equal(*pair) for pair in pairs), "the solver changed the task's arrays"

    def test_undeclared_features_are_refused(self) -> None:
        """What the solver does not declare is refused, not ignored."""
        for case in cases_beyond(self._solver().features):
            try:
                solve(case.problem(), self._solver())
            except RefusedError:
                continue
            raise AssertionError(f"it does not refuse: {case}")

    def test_refusals_give_a_reason(self, case: Case) -> None:
        """``refusal`` returns a sentence or ``None``, and ``suitability`` a number."""
        trial = self._trial(case)
        assert trial.refusal is None or (
            isinstance(trial.refusal, str) and trial.refusal.strip()
        ), f"refusal must return a reason or None, not {trial.refusal!r}"
        assert 0 <= self._solver().suitability(trial.task) < math.inf

    def test_declared_features_are_used(self) -> None:
        """Each declared feature is in at least one case for which the solver finds a plan."""
        solver = self._solver()
        options_of(type(solver))
        assert FEATURES_OF.keys() & solver.features, "features must hold TRANSPORT or ROUTING"
        unused = set(solver.features)
        for case in cases_within(solver.features):
            trial = self._trial(case)
            if trial.solution is not None and trial.solution.objectives:
                unused -= trial.task.features
        assert not unused, f"it declares {listing(sorted(unused))}, but solves no such case"

    @classmethod
    def _solver(cls) -> Solver[Any]:
        return instantiate(cls.solver, {})

    @classmethod
    @functools.cache
    def _trial(cls, case: Case) -> _Trial:
        solver, task = cls._solver(), task_for(case.problem(), Settings())
        refusal = why_refused(solver, task)
        return _Trial(task, refusal, run(solver, task) if refusal is None else None)


def _arrays(task: Task[Any]) -> list[Any]:
    if isinstance(task, TransportTask):
        each = [*task.limits._gross, *filter(None, [task.limits.route_bounds])]
        bounds = [end for pair in each for end in (pair.lower, pair.upper)]
        return [task.supply, task.demand, *task.costs.values(), *bounds]
    values = (getattr(task, field.name) for field in attrs.fields(RoutingTask))
    return [value for value in values if isinstance(value, np.ndarray)]
