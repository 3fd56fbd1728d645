"""The model that a user composes, and the ways to solve it."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from fuzzytp.errors import InputError, listing
from fuzzytp.model import inputs
from fuzzytp.model.composition import Composition
from fuzzytp.model.elements.memberships import Curved
from fuzzytp.model.result import Result
from fuzzytp.model.solving.findings import report
from fuzzytp.model.solving.optimum import FuzzyOptimum, fuzzy_optimum


class Model(Composition):
    """A fuzzy, multi-objective or chance-constrained program over your own cvxpy variables.

    Add objectives and constraints, then call one of the `solve` methods, as often as you like.
    Afterwards the variables hold the solution, or None if there is none.

    Every `solve` method takes `solver`, `time_limit` and `gap`, as `solve_program` does. The time
    limit covers all the phases together.

    Args:
        constraints: Hard cvxpy constraints.
        joint_confidence: The probability with which all chance constraints must hold at once. The
            risk is shared equally, and none falls below its own confidence.
        independent: Whether the random quantities are independent, which asks less of each.

    >>> import cvxpy as cp
    >>> from fuzzytp.model import Model
    >>> x = cp.Variable(nonneg=True)
    >>> model = Model()
    >>> model.maximize(x, goal=(10, 6))
    >>> model.soft(x <= 6, tolerance=4)
    >>> model.solve().satisfaction, float(x.value)
    (0.5, 8.0)
    """

    def solve(
        self,
        *,
        payoff: bool = False,
        solver: str | None = None,
        time_limit: float | None = None,
        gap: float = 0.0,
    ) -> Result:
        """Maximise the least satisfaction, λ, and then, holding it, the sum of satisfactions.

        An objective without a goal takes its best and worst values in the payoff table. With soft
        constraints that table is made at levels 0 and 1, which gives Werners' goals.
        `payoff=True` reports the table even if every goal is given. A lone objective, with no
        goal and no soft constraint, is simply optimised, and the result's `value` is its own.
        """
        with self._parts.solving(solver, time_limit, gap) as methods:
            return report(self._parts, methods, methods.lambda_max(), payoff=payoff)

    def solve_at(
        self,
        level: float,
        *,
        solver: str | None = None,
        time_limit: float | None = None,
        gap: float = 0.0,
    ) -> Result:
        """Optimise with every soft constraint satisfied to at least `level` (Verdegay's method).

        Later objectives break the first one's ties. Goals are reported on, and bind nothing.
        """
        level = inputs.fraction(level, "level")
        with self._parts.solving(solver, time_limit, gap) as methods:
            return report(self._parts, methods, methods.at_level(level), level=level)

    def solve_weighted(
        self,
        weights: Mapping[str, float | Sequence[float]] | Sequence[float] | None = None,
        *,
        gamma: float | None = None,
        solver: str | None = None,
        time_limit: float | None = None,
        gap: float = 0.0,
    ) -> Result:
        """Maximise the weighted sum of satisfactions, with goals as in `solve`.

        `weights` maps the names of objectives and soft constraints to weights, 1 by default, or
        lists them all, objectives first. A split objective takes one weight or three. Each element
        of a vector constraint counts with that weight.

        With `gamma`, it maximises γ·λ + (1 − γ)·the weighted mean of the satisfactions (Torabi and
        Hassini). Equal weights then give Werners' "fuzzy and".
        """
        parts = self._parts
        curved = [each.name for each in parts.objectives if each.curve]
        if curved := curved + [each.name for each in parts.soft if isinstance(each, Curved)]:
            raise InputError(
                "a weighted sum needs linear goals, triangles or trapezoids, unlike "
                f"{listing([repr(name) for name in curved])}, since a sum of curves may have "
                "several peaks; solve() takes any shape"
            )
        known = parts.priorities()
        if isinstance(weights, list | tuple | np.ndarray) and len(weights) == len(known):
            weights = dict(zip(known, weights, strict=True))
        chosen = dict.fromkeys(known, 1.0) | self._by_name(weights, "weight")
        if gamma is not None:
            gamma = inputs.fraction(gamma, "gamma")
            total = sum(chosen[name] * each.expression.size for name, each in known.items())
            if known and not total:
                raise InputError("a weighted mean needs a weight above 0")
            chosen = {name: (1 - gamma) * weight / total for name, weight in chosen.items()}
        with parts.solving(solver, time_limit, gap) as methods:
            return report(parts, methods, methods.weighted(chosen, gamma or 0.0))

    def solve_preemptive(
        self,
        priorities: Sequence[str] = (),
        *,
        slack: float | Mapping[str, float] = 0.0,
        payoff: bool = False,
        solver: str | None = None,
        time_limit: float | None = None,
        gap: float = 0.0,
    ) -> Result:
        """Serve each priority as well as possible without harming those before it.

        `priorities` names objectives and soft constraints. Those left out follow: objectives
        first, in the order added. An objective with a goal claims no more than its fully satisfying
        value. If it misses even its worst acceptable one, the result has a warning.

        `slack`, for all priorities or by name, is what later ones may take: a fraction of an
        objective's optimum, or an amount of a soft constraint's satisfaction. `payoff=True` also
        reports the payoff table, and satisfactions from it.
        """
        known = self._parts.priorities()
        given = [priorities] if isinstance(priorities, str) else priorities
        names = [member for name in given for member in self._parts.members(name)]
        for name in names:
            if names.count(name) > 1:
                raise InputError(f"the priority {name!r} is listed twice")
        order = [known[name] for name in dict.fromkeys([*names, *known])]
        slacks = slack if isinstance(slack, Mapping) else dict.fromkeys(known, slack)
        slacks = self._by_name(slacks, "slack")
        with self._parts.solving(solver, time_limit, gap) as methods:
            return report(self._parts, methods, methods.preemptive(order, slacks), payoff=payoff)

    def fuzzy_optimum(
        self,
        levels: Iterable[float] = (0, 0.25, 0.5, 0.75, 1),
        *,
        objective: str | None = None,
        solver: str | None = None,
        time_limit: float | None = None,
    ) -> FuzzyOptimum:
        """The optimal value as a fuzzy number, by the extension principle.

        Its cut at a level runs from the least to the greatest optimum over all data in the cuts at
        that level. Two programs find it exactly, at the `levels` and at 0 and 1. Readings and goals
        play no part, and the variables keep their values. `objective` names one among several.

        Raises:
            InputError: If a level is infeasible or unbounded for some of its data, or if two
                programs would not be exact: with fuzzy equalities, soft constraints, variables of
                unknown sign, or one datum used twice.
        """
        return fuzzy_optimum(self._parts, levels, objective, solver, time_limit)

    def _by_name(self, amounts: Any, what: str) -> dict[str, float]:
        if not isinstance(amounts, Mapping | None):
            names = listing([repr(name) for name in self._parts.priorities()])
            raise InputError(
                f"each {what} is given by name, in a mapping, not as {amounts!r}; "
                f"the names are {names}"
            )
        checked: dict[str, float] = {}
        for name, amount in (amounts or {}).items():
            members = self._parts.members(name)
            each = inputs.non_negative(amount, f"the {what} of {name!r}", (len(members),))
            checked |= zip(members, each.tolist(), strict=True)
        return checked
