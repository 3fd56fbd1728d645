"""Goals and soft constraints: what each allows at a level, and how well a point satisfies it.

Expressions are flat vectors here. A side without a limit is infinite.
"""

from typing import Any

import attrs
import cvxpy as cp
import numpy as np
from cvxpy.atoms.affine.add_expr import AddExpression
from cvxpy.atoms.affine.binary_operators import multiply

from fuzzytp.core.goals import Goal
from fuzzytp.model.programs.solving import TOLERANCE
from fuzzytp.support.frozen import Floats, with_later_fields

Cut = tuple[Floats, Floats]

_ROUND_OFF = 1e-15


def flat(expression: Any) -> Any:
    """The expression as a vector, in NumPy's order."""
    return expression if expression.ndim == 1 else expression.flatten(order="C")


def values_of(expression: Any) -> Floats:
    """The expression's present value, as a vector."""
    return np.asarray(expression.value, dtype=float).reshape(-1)


def _margin(limits: Floats) -> Floats:
    """How far past a limit a solver's point may lie and still count as on it."""
    return TOLERANCE * np.maximum(np.abs(np.nan_to_num(limits, posinf=0, neginf=0)), 1)


def _widths(outer: Floats, inner: Floats) -> Floats:
    finite = np.isfinite(outer)
    return np.asarray(np.abs(np.where(finite, outer, 0) - np.where(finite, inner, 0)))


@attrs.frozen(eq=False)
class Limit:
    """An expression kept inside a cut.

    Tolerances are shares of the `span`, the size of a change that matters, and not of the ends,
    which may hold a large constant. With a `gain`, a variable from 0 upward, the ends move inward
    by their `slopes` times the gain.
    """

    expression: Any
    cut: Cut
    span: float | Floats
    gain: Any = None
    slopes: Cut | None = None

    def constraints(self, give: float) -> list[cp.Constraint]:
        """The cvxpy constraints, with each end moved outward by a share of the span."""
        constraints = []
        for side, outward in enumerate((-1, 1)):
            (kept,) = np.nonzero(np.isfinite(self.cut[side]))
            if not kept.size:
                continue
            whole = kept.size == self.expression.size
            left = outward * (self.expression if whole else self.expression[kept])
            end = self.cut[side][kept]
            span = np.broadcast_to(self.span, self.expression.size)[kept]
            right = outward * end + (give * span + _ROUND_OFF * np.abs(end) if give else 0)
            if self.slopes is not None:
                # In units of membership, goals in billions and in fractions look alike.
                slope = self.slopes[side][kept]
                unit = np.where(slope > 0, slope, 1)
                gain = self.gain if whole or self.gain.size == 1 else self.gain[kept]
                left = multiply(1 / unit, left) + multiply(slope / unit, gain)
                right = right / unit
            constraints.append(left <= right)
        return constraints

    def holds(self) -> bool:
        """Whether the present point is inside the cut, to the tolerance."""
        return self.within(TOLERANCE * self.span, _ROUND_OFF)

    def within(self, amount: float | Floats, share: float) -> bool:
        """Whether the present point is inside the cut, but for an amount and a share of itself."""
        value, (lower, upper) = values_of(self.expression), self.cut
        margin = amount + share * np.abs(value)
        return bool(np.all((lower - margin <= value) & (value <= upper + margin)))


@attrs.frozen(eq=False)
class Linear:
    """Satisfaction that rises in a straight line from the ends of `support` to those of `core`."""

    name: str
    expression: Any
    shape: tuple[int, ...]
    support: Cut
    core: Cut

    def cut(self, level: float | Floats) -> Cut:
        rise, fall = map(_widths, self.support, self.core)
        return self.core[0] - (1 - level) * rise, self.core[1] + (1 - level) * fall

    def degrees(self) -> Floats:
        value = values_of(self.expression)
        sides = []
        for outer, inner, outward in zip(self.support, self.core, (-1, 1), strict=True):
            excess, width = outward * (value - inner), _widths(outer, inner)
            sloped = 1 - excess / np.where(width > 0, width, 1)
            sides.append(np.where(width > 0, sloped, excess <= _margin(inner)))
        return np.asarray(np.clip(np.minimum(*sides), 0, 1))


@attrs.frozen(eq=False)
class Curved:
    """Satisfaction that is each element's membership in a fuzzy number of any shape."""

    name: str
    expression: Any
    shape: tuple[int, ...]
    numbers: tuple[Any, ...]

    def cut(self, level: float | Floats) -> Cut:
        levels = np.broadcast_to(level, len(self.numbers))
        lower, upper = np.transpose([n.cut(a) for n, a in zip(self.numbers, levels, strict=True)])
        return lower, upper

    def degrees(self) -> Floats:
        # Round-off must not drop a point off a vertical side, so look a hair nearer the core.
        value = values_of(self.expression)
        inside = np.clip(value, *self.cut(0))
        value = np.where(np.abs(inside - value) <= _margin(value), inside, value)
        hair = 1e-9 * _span(self) + _ROUND_OFF * np.abs(value)
        value = np.clip(np.clip(value, *self.cut(1)), value - hair, value + hair)
        return np.array([n.membership(x) for n, x in zip(self.numbers, value, strict=True)])


@attrs.frozen(eq=False)
class Bent:
    """A linear goal's satisfaction, bent to the shape of `curve`."""

    name: str
    expression: Any
    straight: Linear
    curve: Goal
    shape: tuple[int, ...] = ()

    def cut(self, level: float | Floats) -> Cut:
        return self.straight.cut(1 - self.curve.share(np.asarray(level).item()))

    def degrees(self) -> Floats:
        return np.array([self.curve.grade(1 - self.straight.degrees().item())])


Membership = Linear | Curved | Bent


def _span(membership: Membership) -> Floats:
    """About the width of the wider side, or the size of the ends if both sides are vertical."""
    core = membership.cut(1)
    width = 2 * np.maximum(*map(_widths, membership.cut(0.5), core))
    ends = np.abs(np.nan_to_num(core, posinf=0, neginf=0)).max(axis=0)
    return np.where(width > 0, width, ends)


def held(membership: Membership, level: float | Floats) -> Limit:
    """Satisfaction of at least a level."""
    return Limit(membership.expression, membership.cut(level), _span(membership))


def rising(membership: Membership, floor: float, gain: Any) -> Limit:
    """Satisfaction of at least `floor + gain`; for a curved side, along its chord to the core."""
    cut = membership.cut(floor)
    if isinstance(membership, Linear):
        rise, fall = map(_widths, membership.support, membership.core)
    else:
        rise, fall = (width / (1 - floor) for width in map(_widths, cut, membership.cut(1)))
    return Limit(membership.expression, cut, _span(membership), gain, (rise, fall))


@with_later_fields
@attrs.frozen(eq=False)
class Objective:
    """A scalar to optimise. `sign` is 1 to minimise and -1 to maximise; `goal` is (best, worst).

    A goal is linear unless it has a `curve`. With `worst_of_all`, a missing one ends at the worst
    value over all feasible points.
    """

    name: str
    expression: Any
    sign: int
    goal: tuple[float, float] | None = None
    curve: Goal | None = None
    worst_of_all: bool = False

    def value(self) -> float:
        return float(values_of(self.expression)[0])

    def no_worse_than(self, value: float) -> Limit:
        terms = self.expression.args if isinstance(self.expression, AddExpression) else []
        constant = sum(values_of(term)[0] for term in terms if term.is_constant())
        span = abs(self.goal[1] - self.goal[0] if self.goal else value - constant)
        return Limit(flat(self.expression), self._up_to(value), span)

    def membership(self, best: float, worst: float) -> Linear | Bent:
        line = Linear(self.name, flat(self.expression), (), self._up_to(worst), self._up_to(best))
        return Bent(self.name, line.expression, line, self.curve) if self.curve else line

    def _up_to(self, value: float) -> Cut:
        lower, upper = sorted([value, -self.sign * np.inf])
        return np.array([lower], dtype=float), np.array([upper], dtype=float)
