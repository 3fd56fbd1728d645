"""Readings of the rounded coefficients of a curve, from the knots between which it runs.

(x − b)²/(b − a)² arrives as 0.00212·(x − b)², and an exponential goal as 13.48·exp(−1.43x) − 0.58.
Neither comes to exactly 0 or 1 at its knots until its coefficients are read so that it does.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import combinations, pairwise

import sympy
from sympy import Expr, Float, Rational, S

from fuzzynum.symbolic import floats
from fuzzynum.symbolic.exact.cases import Case
from fuzzynum.symbolic.exact.cells import Cell
from fuzzynum.symbolic.exact.enclosures import approximate
from fuzzynum.symbolic.exact.kernels import Exp
from fuzzynum.symbolic.exact.outcomes import GIVING_UP, Undefined
from fuzzynum.symbolic.exact.polynomials import reduced
from fuzzynum.symbolic.exact.resolving import resolve

_WIDEST_SHIFT = 1e-8
_SLACK = 16
_FEW_KNOTS = 6
_POWERS = (1, 2, 3, -1, -2)


def read_value(value: Expr, knots: Collection[Rational]) -> dict[Float, Expr]:
    """The readings of the floats in a value. `knots` are where its formula changes branch."""
    readings = floats.read_coefficients(value, knots)
    loose = set(filter(floats.is_rounded, readings)) - floats.lines(value, knots).keys()
    ordered = sorted(set(knots))
    spans = list(combinations(ordered, 2) if len(ordered) <= _FEW_KNOTS else pairwise(ordered))
    for each in loose:
        if not floats.is_in_range(each):
            readings[each] = _as_it_is(each)
        elif simple := next(_by_span(each, spans), None):
            readings[each] = simple
    weights = [each for each in loose if _is_weight(each, value)]
    if value.has(sympy.exp) and len(value.free_symbols) == 1 and 0 < len(weights) < 3:
        with suppress(*GIVING_UP, Undefined):
            readings |= _through_knots(value, readings, weights, ordered)
    return readings


def _as_it_is(number: Float) -> Expr:
    """SymPy makes 3.2e434·exp(−x) of exp(1000.5 − x), and such a number is read as a power of e."""
    if floats.is_in_range(number):
        return Rational(number)
    return sympy.sign(number) * Exp(floats.rational(_logarithm(number)))


def _logarithm(number: Float) -> float:
    return float(sympy.log(abs(number)))


def _tolerance(low: Rational, high: Rational) -> float:
    return min(floats.ROUNDING * (2 + float((abs(low) + abs(high)) / (high - low))), _WIDEST_SHIFT)


def _by_span(value: Float, spans: Sequence[tuple[Rational, Rational]]) -> Iterator[Rational]:
    """A number of three digits, over a power of the distance between two knots."""
    exact = Rational(value)
    for power in _POWERS:
        for low, high in spans:
            scaled = exact * (high - low) ** power
            short = Rational(str(scaled.evalf(3)))
            if abs(scaled / short - 1) <= _tolerance(low, high):
                yield short / (high - low) ** power


def _is_weight(number: Float, value: Expr) -> bool:
    """Whether the value is linear in the number."""
    if value.is_Add or value.is_Mul:
        holders = [each for each in value.args if each.has(number)]
        return (value.is_Add or len(holders) == 1) and all(_is_weight(number, h) for h in holders)
    return bool(value == number)


def _through_knots(
    value: Expr, readings: Mapping[Float, Expr], weights: Sequence[Float], knots: Sequence[Rational]
) -> dict[Float, Expr]:
    """Weights that give the value the short heights that it has at knots, but for rounding."""
    (x,) = value.free_symbols

    def at(knot: Rational, constants: Mapping[Float, Expr]) -> Expr:
        return resolve(value, Cell(Case.unrestricted((), constants), x).at(knot))

    # A weight that came out of an exponent has the error of that exponent.
    growth = 1 + max(abs(_logarithm(each)) for each in weights)
    allowed = min(_SLACK * floats.ROUNDING * growth, _WIDEST_SHIFT)
    heights = {knot: approximate(at(knot, {k: _as_it_is(k) for k in readings})) for knot in knots}
    hits = sorted(
        (floats.rational(round(height, 3)), knot)
        for knot, height in heights.items()
        if -allowed <= height <= 1 + allowed and abs(height - round(height, 3)) <= allowed
    )
    if not hits or not hits[-1][0] or (len(weights) == 2 and hits[0][0] == hits[-1][0]):
        return {}

    def equation(height: Rational, knot: Rational) -> list[Expr]:
        units = ((S.Zero, S.Zero), (S.One, S.Zero), (S.Zero, S.One))
        rest, *terms = (
            at(knot, {**readings, **dict(zip(weights, u, strict=False))}) for u in units
        )
        return [terms[0] - rest, terms[1] - rest, height - rest]

    (a, b, p), (c, d, q) = equation(*hits[-1]), equation(*hits[0])
    if len(weights) == 1:
        return {weights[0]: reduced(p / a)}
    solved = (reduced(each / (a * d - b * c)) for each in (p * d - b * q, a * q - p * c))
    return dict(zip(weights, solved, strict=True))
