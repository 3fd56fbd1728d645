"""What a model holds, and the way from that to a search and from a search to a result."""

import contextlib
import itertools
import math
import time
from collections.abc import Iterator

import attrs
import cvxpy as cp

from fuzzytp.core.status import Status
from fuzzytp.errors import InputError, listing
from fuzzytp.model.elements.chance import Chance, share_of_confidence, unlikely
from fuzzytp.model.elements.memberships import Membership, Objective, held
from fuzzytp.model.programs.solvers import choose
from fuzzytp.model.programs.solving import ProgramResult, check_limits
from fuzzytp.model.result import Result
from fuzzytp.model.search import Search
from fuzzytp.model.solving.methods import Methods
from fuzzytp.model.solving.phases import least_degree, why_infeasible
from fuzzytp.support.frozen import Floats


@attrs.define(eq=False)
class Parts:
    """A model's objectives and constraints, already checked."""

    joint_confidence: float | None
    independent: bool
    hard: list[cp.Constraint] = attrs.Factory(list)
    objectives: list[Objective] = attrs.Factory(list)
    soft: list[Membership] = attrs.Factory(list)
    chances: list[Chance] = attrs.Factory(list)

    def priorities(self) -> dict[str, Objective | Membership]:
        parts: list[Objective | Membership] = [*self.objectives, *self.soft]
        return {each.name: each for each in parts}

    def new_name(self, name: str | None, kind: str) -> str:
        taken = {*self.priorities(), *(each.name for each in self.chances)}
        if name is None:
            numbered = (f"{kind} {number}" for number in itertools.count(1))
            return next(each for each in numbered if each not in taken)
        if not isinstance(name, str):
            raise InputError(f"a name must be text, not {name!r}")
        if name in taken:
            raise InputError(f"the name {name!r} is already in the model")
        return name

    @contextlib.contextmanager
    def solving(
        self, solver: str | None, time_limit: float | None, gap: float
    ) -> Iterator[Methods]:
        """The methods, on a fresh search. An error leaves no half-way point in the variables."""
        check_limits(time_limit, gap)
        deadline = None if time_limit is None else time.monotonic() + time_limit
        if not self.priorities():
            raise InputError("the model has no objective and no soft constraint")
        constraints = self.hard + [each.constraint(self._confidence()) for each in self.chances]
        rows = [row for each in self.soft for row in held(each, 1).constraints(0)]
        total = sum(each.sign * each.expression for each in self.objectives)
        whole = cp.Problem(cp.Minimize(total), constraints + rows)
        # One solver serves every phase, though some phases may be linear and others not.
        search = Search(whole.variables(), constraints, choose(whole, solver), deadline, gap)
        search.move_to(None)
        try:
            yield Methods(search, self.objectives, self.soft)
        except BaseException:
            search.move_to(None)
            raise

    def report(
        self, methods: Methods, lead: ProgramResult, *, payoff: bool = False, level: float = 0.0
    ) -> Result:
        """The result, given that of the leading phase and the level asked of soft constraints."""
        search = methods.search
        if lead.value is None:
            reason = self._reason(search, lead.status, level)
            search.move_to(None)
            return Result(status=lead.status, bound=lead.bound, reason=reason)
        if payoff:
            methods.add_payoff()
        memberships = methods.memberships
        chances = [(each, each.probabilities()) for each in self.chances]
        warnings = [text for each, odds in chances for text in unlikely(each.name, odds)]
        if unproved := list(dict.fromkeys(search.unproved)):
            late = search.deadline is not None
            cause = "the time limit or the solver's accuracy" if late else "the solver's accuracy"
            warnings.append(f"{cause} left {listing(unproved)} unproved")
        return Result(
            status=Status.FEASIBLE if unproved else Status.OPTIMAL,
            satisfaction=least_degree(memberships) if memberships else None,
            objectives={each.name: each.value() for each in self.objectives},
            memberships={each.name: _shaped(each.degrees(), each.shape) for each in memberships},
            goals=methods.goals,
            payoff=tuple(methods.payoff),
            probabilities={each.name: _shaped(odds, each.shape) for each, odds in chances},
            joint_probability=math.prod(float(o.prod()) for _, o in chances) if chances else None,
            value=lead.value,
            bound=lead.bound,
            gap=lead.gap,
            warnings=(*warnings, *search.notes),
        )

    def _confidence(self) -> float:
        count = sum(math.prod(each.shape) for each in self.chances)
        return share_of_confidence(self.joint_confidence, count, independent=self.independent)

    def _reason(self, search: Search, status: Status, level: float) -> str:
        if status is Status.STOPPED:
            return "a limit came before any point was found"
        if self.chances:
            certain = attrs.evolve(search, constraints=self.hard, point=None)
            if search.find([]) is Status.INFEASIBLE and certain.find([]) is Status.FEASIBLE:
                share = self._confidence()
                asked = (
                    f"a confidence of at least {share:.6g} each" if share else "their confidence"
                )
                return f"the chance constraints cannot all hold with {asked}"
        if level and self.soft and search.find([]) is Status.FEASIBLE:
            return f"the soft constraints cannot all be satisfied to level {level:g}"
        return why_infeasible(search, self.objectives, self.soft)


def _shaped(values: Floats, shape: tuple[int, ...]) -> float | Floats:
    return values.reshape(shape) if shape else float(values[0])
