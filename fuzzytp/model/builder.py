"""The model that a user composes."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, Literal

import cvxpy as cp
import numpy as np
from numpy.typing import ArrayLike

from fuzzytp.distributions import Normal, Random
from fuzzytp.errors import InputError, listing, unknown
from fuzzytp.model import inputs
from fuzzytp.model.elements import soft as fuzzy_constraints
from fuzzytp.model.elements.chance import RandomLimit, deviation_factor, normal_row
from fuzzytp.model.elements.memberships import Curved, Objective, flat
from fuzzytp.model.parts import Parts
from fuzzytp.model.result import Result

Sense = Literal["<=", ">="]


class Model:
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

    def __init__(
        self,
        constraints: Iterable[cp.Constraint] = (),
        *,
        joint_confidence: float | None = None,
        independent: bool = False,
    ) -> None:
        joint = joint_confidence
        if joint is not None and inputs.fraction(joint, "joint_confidence") in (0, 1):
            raise InputError(f"joint_confidence must be above 0 and below 1, not {joint}")
        self._parts = Parts(joint, independent)
        self.add(constraints)

    def add(self, *constraints: cp.Constraint | Iterable[cp.Constraint]) -> None:
        """Add hard cvxpy constraints, singly or in lists."""
        groups = (each if isinstance(each, Iterable) else [each] for each in constraints)
        added = [constraint for group in groups for constraint in group]
        for constraint in added:
            if not isinstance(constraint, cp.Constraint):
                raise InputError(f"a hard constraint must be a cvxpy one, not {constraint!r}")
        self._parts.hard += added

    def minimize(
        self, expression: Any, *, name: str | None = None, goal: Sequence[float] | None = None
    ) -> None:
        """Add a convex objective. For fuzzy coefficients, pass `fuzzynum.rank(costs, ...) @ x`.

        `goal` is (fully satisfying value, worst acceptable value). A method that needs a goal
        takes a missing one from the payoff table.
        """
        self._add_objective(expression, 1, name, goal)

    def maximize(
        self, expression: Any, *, name: str | None = None, goal: Sequence[float] | None = None
    ) -> None:
        """Add a concave objective, as `minimize` adds a convex one."""
        self._add_objective(expression, -1, name, goal)

    def soft(
        self, constraint: cp.Constraint, tolerance: ArrayLike, *, name: str | None = None
    ) -> None:
        """Add a `<=`, `>=` or `==` constraint that may be broken by up to `tolerance`.

        Satisfaction falls in a straight line from 1 to 0 over the tolerance. Each element of a
        vector constraint has its own satisfaction, and may have its own tolerance.
        """
        name = self._parts.new_name(name, "soft")
        self._parts.soft.append(fuzzy_constraints.stretched(name, constraint, tolerance))

    def belong(self, expression: Any, number: Any, *, name: str | None = None) -> None:
        """Add a soft constraint whose satisfaction is the membership in a fuzzy number.

        A vector takes one fuzzy number for all its elements, a list or a `FuzzyArray`.
        """
        name = self._parts.new_name(name, "soft")
        self._parts.soft.append(
            fuzzy_constraints.belonging(name, inputs.affine(expression, name), number)
        )

    def fuzzy(
        self,
        coefficients: Any,
        x: Any,
        sense: Sense,
        limit: Any,
        *,
        ranking: str | Callable[[Any], Any] | None = None,
        possibility: float | None = None,
        necessity: float | None = None,
        credibility: float | None = None,
    ) -> None:
        """Add the hard constraint `coefficients @ x <= limit`, or `>=`, with fuzzy data.

        The coefficients (one, a row or a matrix) and the limit are numbers, fuzzy numbers, lists
        of either or `FuzzyArray`s. Give one keyword: the `ranking` that replaces each fuzzy number,
        or the least `possibility`, `necessity` or `credibility` of each row.
        """
        name = "fuzzy"
        row = (coefficients, inputs.affine(x, name), inputs.sign_of(sense, name), limit)
        measures = {"possibility": possibility, "necessity": necessity, "credibility": credibility}
        given = [(measure, degree) for measure, degree in measures.items() if degree is not None]
        if len(given) + (ranking is not None) != 1:
            raise InputError(f"{name!r} needs exactly one of {listing(['ranking', *measures])}")
        if given:
            self.add(fuzzy_constraints.measured_constraint(*row, *given[0]))
        else:
            self.add(fuzzy_constraints.ranked_constraint(*row, ranking))

    def chance(
        self,
        expression: Any,
        sense: Sense,
        quantity: Random | Sequence[Any],
        *,
        name: str | None = None,
    ) -> None:
        """Hold `expression <= quantity`, or `>=`, with the random quantity's confidence.

        A vector takes a list of quantities, or one whose distribution each element follows.
        """
        name = self._parts.new_name(name, "chance")
        shape, what = inputs.expression_of(expression, name).shape, f"the quantity of {name!r}"
        quantities = tuple(inputs.fitted(np.array(quantity, dtype=object), what, shape).flat)
        if not all(isinstance(each, Random) for each in quantities):
            raise InputError(f"{what} must be a Random(distribution, confidence), not {quantity!r}")
        sign = inputs.sign_of(sense, name)
        self._parts.chances.append(RandomLimit(name, flat(expression), shape, sign, quantities))

    def chance_normal(
        self,
        mean: ArrayLike,
        x: Any,
        sense: Sense,
        limit: float | Normal,
        *,
        confidence: float,
        sd: ArrayLike | None = None,
        covariance: ArrayLike | None = None,
        name: str | None = None,
    ) -> None:
        """Hold `coefficients @ x <= limit`, or `>=`, where the coefficients are normal.

        Give their `mean`, and their `sd` if they are independent or else their `covariance`. The
        limit is a number, or a `Normal` independent of them. This is a second-order cone, and
        convex only for a confidence of 0.5 or more.
        """
        name = self._parts.new_name(name, "chance")
        if not 0.5 <= inputs.fraction(confidence, f"the confidence of {name!r}") < 1:
            raise InputError(
                f"the confidence of {name!r} must be from 0.5 to below 1, not {confidence}"
            )
        if inputs.affine(x, name).ndim > 1:
            raise InputError(f"{name!r} needs a vector of variables, not the shape {x.shape}")
        factor, sign = deviation_factor(name, x.size, sd, covariance), inputs.sign_of(sense, name)
        self._parts.chances.append(normal_row(name, mean, factor, flat(x), sign, limit, confidence))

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
            return self._parts.report(methods, methods.lambda_max(), payoff=payoff)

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
            return self._parts.report(methods, methods.at_level(level), level=level)

    def solve_weighted(
        self,
        weights: Mapping[str, float] | None = None,
        *,
        solver: str | None = None,
        time_limit: float | None = None,
        gap: float = 0.0,
    ) -> Result:
        """Maximise the weighted sum of satisfactions, with goals as in `solve`.

        `weights` maps the names of objectives and soft constraints to weights, 1 by default.
        Each element of a vector constraint counts with that weight.
        """
        if curved := [repr(each.name) for each in self._parts.soft if isinstance(each, Curved)]:
            raise InputError(
                f"a weighted sum needs triangles or trapezoids, unlike {listing(curved)}; "
                "solve() takes any shape"
            )
        chosen = dict.fromkeys(self._parts.priorities(), 1.0) | self._by_name(weights, "weight")
        with self._parts.solving(solver, time_limit, gap) as methods:
            return self._parts.report(methods, methods.weighted(chosen))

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
        names = [priorities] if isinstance(priorities, str) else list(priorities)
        for name in names:
            self._check_known(name)
            if names.count(name) > 1:
                raise InputError(f"the priority {name!r} is listed twice")
        order = [known[name] for name in dict.fromkeys([*names, *known])]
        slacks = slack if isinstance(slack, Mapping) else dict.fromkeys(known, slack)
        slacks = self._by_name(slacks, "slack")
        with self._parts.solving(solver, time_limit, gap) as methods:
            return self._parts.report(methods, methods.preemptive(order, slacks), payoff=payoff)

    def _add_objective(
        self, expression: Any, sign: int, name: str | None, goal: Sequence[float] | None
    ) -> None:
        name = self._parts.new_name(name, "objective")
        if inputs.expression_of(expression, name).size != 1:
            raise InputError(f"the objective {name!r} must be a scalar, not {expression.shape}")
        if not (sign * expression).is_convex():
            curvature = "convex to be minimised" if sign > 0 else "concave to be maximised"
            raise InputError(f"the objective {name!r} must be {curvature}")
        aim = None if goal is None else inputs.goal_of(goal, sign, name)
        scalar = expression.sum() if expression.ndim else expression
        self._parts.objectives.append(Objective(name, scalar, sign, aim))

    def _check_known(self, name: str) -> None:
        if name not in self._parts.priorities():
            raise unknown("objective or soft constraint", name, self._parts.priorities())

    def _by_name(self, amounts: Mapping[str, float] | None, what: str) -> dict[str, float]:
        if not isinstance(amounts, Mapping | None):
            raise InputError(f"each {what} is given by name, in a mapping, not as {amounts!r}")
        checked = {}
        for name, amount in (amounts or {}).items():
            self._check_known(name)
            checked[name] = float(inputs.non_negative(amount, f"the {what} of {name!r}"))
        return checked
