"""What a model holds, and the way from that to a search."""

import contextlib
import itertools
import math
import time
from collections.abc import Iterator
from typing import Any

import attrs
import cvxpy as cp

from fuzzytp.errors import InputError, unknown
from fuzzytp.model.elements.bounds import Bounds
from fuzzytp.model.elements.chance import Chance, share_of_confidence
from fuzzytp.model.elements.comparisons import Comparison
from fuzzytp.model.elements.memberships import Membership, Objective, held
from fuzzytp.model.elements.objectives import Aim
from fuzzytp.model.programs.solvers import choose
from fuzzytp.model.programs.solving import check_limits
from fuzzytp.model.search import Search
from fuzzytp.model.solving.methods import Methods
from fuzzytp.support.frozen import with_later_fields


@with_later_fields
@attrs.define(eq=False)
class Parts:
    """A model's objectives and constraints, already checked.

    `objectives` holds the crisp forms of the `aims`, and `read` those of the hard `comparisons`.
    `bounds` holds what the `hard` constraints say of single variables.
    """

    joint_confidence: float | None
    independent: bool
    hard: list[cp.Constraint] = attrs.Factory(list)
    objectives: list[Objective] = attrs.Factory(list)
    soft: list[Membership] = attrs.Factory(list)
    chances: list[Chance] = attrs.Factory(list)
    aims: dict[str, Aim] = attrs.Factory(dict)
    comparisons: dict[str, Comparison] = attrs.Factory(dict)
    read: list[cp.Constraint] = attrs.Factory(list)
    bounds: Bounds = attrs.Factory(dict)

    def priorities(self) -> dict[str, Objective | Membership]:
        parts: list[Objective | Membership] = [*self.objectives, *self.soft]
        return {each.name: each for each in parts}

    def members(self, name: str) -> list[str]:
        """The priorities that a name stands for: three for a split objective, or else itself."""
        if name in self.aims:
            return [each.name for each in self.aims[name].objectives]
        if name not in self.priorities():
            raise unknown("objective or soft constraint", name, self.priorities())
        return [name]

    def new_name(self, name: str | None, kind: str) -> str:
        taken = {*self.priorities(), *self.aims, *(each.name for each in self.chances)}
        if name is None:
            first = len(self.comparisons) + 1 if kind == "fuzzy" else 1
            numbered = (f"{kind} {number}" for number in itertools.count(first))
            return next(n for n in numbered if n not in taken and n not in self.comparisons)
        if not isinstance(name, str):
            raise InputError(f"a name must be text, not {name!r}")
        if name in taken or name in self.comparisons:
            raise InputError(f"the name {name!r} is already in the model")
        return name

    def add_aim(self, aim: Aim) -> None:
        for each in aim.objectives:
            self.new_name(each.name, "objective")
        self.aims[aim.name] = aim
        self.objectives += aim.objectives

    def add_comparison(self, comparison: Comparison, tolerance: Any) -> None:
        comparison = comparison.assuming(self.bounds)
        if tolerance is None:
            self.read += comparison.crisp()
        else:
            self.soft.append(comparison.softened(tolerance))
        self.comparisons[comparison.name] = comparison

    def confidence(self) -> float:
        """The least that the joint confidence leaves to each chance constraint."""
        count = sum(math.prod(each.shape) for each in self.chances)
        return share_of_confidence(self.joint_confidence, count, independent=self.independent)

    def crisp_constraints(self) -> list[cp.Constraint]:
        """The hard constraints without fuzzy data, and the chance constraints."""
        confidence = self.confidence()
        return self.hard + [each.constraint(confidence) for each in self.chances]

    @contextlib.contextmanager
    def solving(
        self, solver: str | None, time_limit: float | None, gap: float
    ) -> Iterator[Methods]:
        """The methods, on a fresh search. An error leaves no half-way point in the variables."""
        check_limits(time_limit, gap)
        deadline = None if time_limit is None else time.monotonic() + time_limit
        if not self.priorities():
            raise InputError("the model has no objective and no soft constraint")
        constraints = self.crisp_constraints() + self.read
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
