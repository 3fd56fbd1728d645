"""Applies an operation to numbers, keeping the result in a closed form where there is one."""

import math
from collections.abc import Sequence
from functools import partial
from typing import Any, cast

import numpy as np

from fuzzynum.core.compound import compound_kind
from fuzzynum.core.derived import Derived
from fuzzynum.core.number import FuzzyNumber
from fuzzynum.core.operations import ADD, DIVIDE, MULTIPLY, NEGATIVE, POWER, SUBTRACT, Operation
from fuzzynum.numerics.bisection import EPSILON
from fuzzynum.shapes.lr import LR
from fuzzynum.shapes.piecewise import PiecewiseLinear
from fuzzynum.shapes.trapezoids import (
    Crisp,
    Interval,
    Straight,
    Trapezoidal,
    Triangular,
    from_corners,
)
from fuzzynum.validation import Cuts, Ends, Floats


def combine(operation: Operation, *operands: Any) -> Any:
    """The result for numbers, which is generalised or intuitionistic if an operand is."""
    if kind := compound_kind(operands):
        return kind._apply(partial(combine, operation), operands)
    operation.check(*[operand.support for operand in operands])
    for rule in (_identity, _lr, _trapezoid, _polygon):
        if (result := rule(operation, operands)) is not None:
            return result
    return Derived(operation, *operands)


def _crisp_value(number: FuzzyNumber) -> float | None:
    corners = number.corners
    return corners[0] if corners and corners[0] == corners[3] else None


def _scaling(
    operation: Operation, operands: Sequence[FuzzyNumber]
) -> tuple[FuzzyNumber, float] | None:
    """The number and the crisp factor or divisor, if the operation only scales it."""
    if operation is MULTIPLY or operation is DIVIDE:
        x, y = operands
        if (factor := _crisp_value(y)) is not None:
            return x, factor
        if operation is MULTIPLY and (factor := _crisp_value(x)) is not None:
            return y, factor
    return None


def _identity(operation: Operation, operands: Sequence[FuzzyNumber]) -> FuzzyNumber | None:
    """x¹, x⁰, and x + 0, 1 · x and 0 · x for curved x, as `sum` and weighted sums make them."""
    if operation is POWER:
        exponent = _crisp_value(operands[1])
        return operands[0] if exponent == 1 else Crisp(1) if exponent == 0 else None
    if operation is ADD or operation is MULTIPLY:
        for x, other in (operands, operands[::-1]):
            if not isinstance(x, Straight):
                value = _crisp_value(other)
                if value == (0 if operation is ADD else 1):
                    return x
                if value == 0:
                    return Crisp(0)
    return None


def _trapezoid(operation: Operation, operands: Sequence[FuzzyNumber]) -> FuzzyNumber | None:
    corners = [each for operand in operands if (each := operand.corners)]
    if len(corners) < len(operands):
        return None
    supports, cores = [each[::3] for each in corners], [each[1:3] for each in corners]
    if not (_scaling(operation, operands) or stays_straight(operation, supports, cores)):
        return None
    (a, d), (b, c) = operation.on_floats(*supports), operation.on_floats(*cores)
    kinds = {type(operand) for operand in operands} - {Crisp} or {Crisp}
    kind = kinds.pop() if kinds in ({Crisp}, {Interval}, {Triangular}) else Trapezoidal
    return from_corners(cast("type[Straight]", kind), (a + 0.0, b + 0.0, c + 0.0, d + 0.0))


def stays_straight(operation: Operation, supports: Sequence[Any], cores: Sequence[Any]) -> bool:
    """Whether the operation takes these trapezoids, or arrays of them, to trapezoids."""
    if operation is ADD or operation is SUBTRACT or operation is NEGATIVE:
        return True
    flat = [(s[0] == c[0]) & (s[1] == c[1]) for s, c in zip(supports, cores, strict=True)]
    if not np.all(operation.is_polygonal(*flat)):
        return False
    with np.errstate(all="ignore"):
        below, above = operation.switches(flat, *supports), operation.switches(flat, *cores)
    return not (np.sign(below) * np.sign(above) < 0).any()


def _polygon(operation: Operation, operands: Sequence[FuzzyNumber]) -> FuzzyNumber | None:
    if not all(isinstance(x, PiecewiseLinear) or x.corners for x in operands):
        return None
    if not operation.is_polygonal(*[x.support == x.core for x in operands]):
        return None
    given = np.unique([0.0, 1.0, *(knot for x in operands for knot in x._knots())])
    with np.errstate(all="ignore"):
        knots = np.union1d(given, _kinks(operation, operands, given))
        cuts = [_both_limits(x, knots) for x in operands]
        lower, upper = operation.bounds(*cuts)
    if not np.isfinite([lower, upper]).all():
        raise OverflowError("the result is too large for floats")
    alphas = np.repeat(knots, 2)
    # A kink's level is rounded, and that must not tilt a vertical step that ends there.
    terms = [lower, upper] if operation is MULTIPLY or operation is DIVIDE else cuts
    rounding = 4 * EPSILON * np.abs(terms).max()
    for side in (lower, upper):
        for at in np.flatnonzero(~np.isin(alphas, given)):
            if abs(side[at] - side[at - 1]) <= rounding:
                side[at] = side[at - 1]
    distinct = np.append(True, np.diff([alphas, lower, upper]).any(axis=0))
    return PiecewiseLinear(*(each[distinct].tolist() for each in (alphas, lower, upper)))


def _both_limits(number: FuzzyNumber, knots: Floats) -> Cuts:
    """The cut at each knot followed by its limit from above."""
    at = number._cuts(knots)
    above = number._cuts_from("right", knots) if isinstance(number, PiecewiseLinear) else at
    lower, upper = np.stack([at, above], axis=-1).reshape(2, -1)
    return lower, upper


def _kinks(operation: Operation, operands: Sequence[FuzzyNumber], knots: Floats) -> Floats:
    """The levels between the knots at which the result may bend."""
    flat, cuts = [x.support == x.core for x in operands], [_both_limits(x, knots) for x in operands]
    switches = np.reshape(operation.switches(flat, *cuts), (-1, 2 * len(knots)))
    before, after = switches[:, 1:-1:2], switches[:, 2::2]
    roots = knots[:-1] + np.diff(knots) * before / (before - after)
    return np.asarray(roots[np.sign(before) * np.sign(after) < 0]).clip(0, 1)


def _lr(operation: Operation, operands: Sequence[FuzzyNumber]) -> FuzzyNumber | None:
    if not any(isinstance(operand, LR) for operand in operands):
        return None
    x, y = _as_lr(operands[0]), _as_lr(operands[-1])
    if x is None or y is None:
        return None
    if operation is NEGATIVE:
        return _scaled(x, MULTIPLY, -1.0)
    if operation is ADD or operation is SUBTRACT:
        return _lr_sum(x, y if operation is ADD else _scaled(y, MULTIPLY, -1.0))
    if scaling := _scaling(operation, (x, y)):
        return _scaled(x if scaling[0] is x else y, operation, scaling[1])
    return None


def _as_lr(number: FuzzyNumber) -> LR | None:
    if isinstance(number, LR):
        return number
    if number.corners is None:
        return None
    a, b, c, d = number.corners
    return LR((b, c), (b - a, d - c))


def _scaled(x: LR, operation: Operation, factor: float) -> LR:
    core = operation.on_floats(x._peak, (factor, factor))
    left, right = (s * abs(factor) if operation is MULTIPLY else s / abs(factor) for s in x.spreads)
    if factor < 0:
        return _lr_result(core, (right, left), x.right, x.left)
    return _lr_result(core, (left, right), x.left, x.right)


def _lr_sum(x: LR, y: LR) -> LR | None:
    pairs = list(zip(x._sides(), y._sides(), strict=True))
    if any(first and second and first != second for first, second in pairs):
        return None
    sides = [first or second or "linear" for first, second in pairs]
    return _lr_result(ADD.on_floats(x._peak, y._peak), ADD.on_floats(x.spreads, y.spreads), *sides)


def _lr_result(core: Ends, spreads: Ends, *sides: Any) -> LR:
    if not all(map(math.isfinite, core + spreads)):
        raise OverflowError("the result is too large for floats")
    return LR(core, spreads, *sides)
