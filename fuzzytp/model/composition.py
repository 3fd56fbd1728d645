"""How objectives and constraints get into a model."""

from collections.abc import Iterable, Sequence
from typing import Any, Literal

import cvxpy as cp
import numpy as np
from numpy.typing import ArrayLike

from fuzzytp.core.goals import Goal
from fuzzytp.distributions import Normal, Random
from fuzzytp.errors import InputError
from fuzzytp.model import inputs
from fuzzytp.model.elements.bounds import tighten
from fuzzytp.model.elements.chance import RandomLimit, deviation_factor, normal_row
from fuzzytp.model.elements.comparisons import Comparison
from fuzzytp.model.elements.memberships import flat
from fuzzytp.model.elements.objectives import aim_of
from fuzzytp.model.elements.readings import Ranking
from fuzzytp.model.elements.soft import belonging, stretched
from fuzzytp.model.parts import Parts

Sense = Literal["<=", ">="]


class Composition:
    """The half of `Model` that takes its objectives and constraints."""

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
            if inputs.holds_fuzzy(constraint):
                raise InputError("a constraint with fuzzy data needs a reading: pass it to fuzzy()")
            if not isinstance(constraint, cp.Constraint):
                raise InputError(f"a hard constraint must be a cvxpy one, not {constraint!r}")
        self._parts.hard += added
        for constraint in added:
            tighten(self._parts.bounds, constraint)

    def minimize(
        self,
        expression: Any,
        *,
        name: str | None = None,
        goal: Sequence[Any] | Goal | None = None,
        worst: Literal["payoff", "feasible"] | None = None,
        ranking: Ranking | None = None,
        possibility: float | None = None,
        necessity: float | None = None,
        credibility: float | None = None,
        split: Literal["lai-hwang"] | None = None,
    ) -> None:
        """Add a convex objective, crisp or fuzzy.

        Args:
            expression: A scalar cvxpy expression, or a fuzzy one such as `costs @ x`.
            name: What the result calls it.
            goal: (fully satisfying value, worst acceptable value), or a `Goal` of any shape. A
                method that needs a goal takes missing ends from the payoff table.
            worst: `"feasible"` takes a missing worst value over all feasible points instead.
            ranking: The additive ranking of a fuzzy objective. It is `magnitude` unless this or
                one of the next four is given.
            possibility: Optimise the value that is reached with this possibility.
            necessity: The same, with this necessity.
            credibility: The same, with this credibility.
            split: `"lai-hwang"` makes three objectives: the likely value, and the spreads below
                and above it. Their worst values are the feasible ones, unless `worst="payoff"`.
        """
        name = self._parts.new_name(name, "objective")
        options = _options(ranking, possibility, necessity, credibility, split=split)
        self._parts.add_aim(aim_of(name, expression, 1, goal, worst, options, self._parts.bounds))

    def maximize(
        self,
        expression: Any,
        *,
        name: str | None = None,
        goal: Sequence[Any] | Goal | None = None,
        worst: Literal["payoff", "feasible"] | None = None,
        ranking: Ranking | None = None,
        possibility: float | None = None,
        necessity: float | None = None,
        credibility: float | None = None,
        split: Literal["lai-hwang"] | None = None,
    ) -> None:
        """Add a concave objective, as `minimize` adds a convex one."""
        name = self._parts.new_name(name, "objective")
        options = _options(ranking, possibility, necessity, credibility, split=split)
        self._parts.add_aim(aim_of(name, expression, -1, goal, worst, options, self._parts.bounds))

    def soft(
        self,
        constraint: Any,
        tolerance: Any,
        *,
        name: str | None = None,
        ranking: Ranking | None = None,
        possibility: ArrayLike | None = None,
        necessity: ArrayLike | None = None,
        credibility: ArrayLike | None = None,
        jimenez: ArrayLike | None = None,
    ) -> None:
        """Add a `<=`, `>=` or `==` constraint that may be broken by up to `tolerance`.

        Satisfaction falls in a straight line from 1 to 0 over the tolerance. Each element of a
        vector constraint has its own satisfaction, and may have its own tolerance. The constraint
        and the tolerance may be fuzzy, and are then read as by `fuzzy`.
        """
        name = self._parts.new_name(name, "soft")
        options = _options(ranking, possibility, necessity, credibility, jimenez=jimenez)
        crisp = not inputs.holds_fuzzy(constraint) and inputs.is_numeric(tolerance)
        if tolerance is None:
            raise InputError(f"the tolerance of {name!r} must be numeric, not None")
        if crisp and all(each is None for each in options.values()):
            self._parts.soft.append(stretched(name, constraint, tolerance))
        else:
            self._parts.add_comparison(Comparison.of(name, constraint, options), tolerance)

    def belong(self, expression: Any, number: Any, *, name: str | None = None) -> None:
        """Add a soft constraint whose satisfaction is the membership in a fuzzy number.

        A vector takes one fuzzy number for all its elements, a list or a `FuzzyArray`.
        """
        name = self._parts.new_name(name, "soft")
        self._parts.soft.append(belonging(name, inputs.affine(expression, name), number))

    def fuzzy(
        self,
        coefficients: Any,
        x: Any = None,
        sense: Sense | None = None,
        limit: Any = None,
        *,
        ranking: Ranking | None = None,
        possibility: ArrayLike | None = None,
        necessity: ArrayLike | None = None,
        credibility: ArrayLike | None = None,
        jimenez: ArrayLike | None = None,
        tolerance: Any = None,
        name: str | None = None,
    ) -> None:
        """Add a constraint with fuzzy data, as in `fuzzy(hours @ x <= limits, necessity=0.8)`.

        Give one keyword: the `ranking` that replaces each fuzzy number (by default `magnitude`), or
        the least `possibility`, `necessity`, `credibility` or `jimenez` degree, for all elements
        or for each. A `tolerance`, crisp or fuzzy, makes the constraint soft. A list of
        constraints counts as one vector.

        `fuzzy(coefficients, x, "<=", limit, ...)` stands for `coefficients @ x <= limit`. It also
        takes lists of numbers and fuzzy numbers, and has no default reading.
        """
        name = self._parts.new_name(name, "fuzzy")
        options = _options(ranking, possibility, necessity, credibility, jimenez=jimenez)
        if x is None and sense is None and limit is None:
            comparison = Comparison.of(name, coefficients, options)
        else:
            comparison = Comparison.of_row(name, (coefficients, x, sense, limit), options)
        self._parts.add_comparison(comparison, tolerance)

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


def _options(*common: Any, **own: Any) -> dict[str, Any]:
    return (
        dict(zip(("ranking", "possibility", "necessity", "credibility"), common, strict=True)) | own
    )
