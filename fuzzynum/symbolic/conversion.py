"""From a valid formula back to a fuzzy number."""

import time
from collections.abc import Iterator, Sequence
from functools import partial

from attrs import evolve
from sympy import Expr, S, Symbol, oo
from sympy.logic.boolalg import Boolean

import fuzzynum
from fuzzynum.core.number import FuzzyNumber
from fuzzynum.shapes.sides import Side
from fuzzynum.symbolic import wording
from fuzzynum.symbolic.calculus.segments import Segment, joined, piecewise
from fuzzynum.symbolic.calculus.sides import DISTANCE, grade_branches
from fuzzynum.symbolic.deadline import DEFAULT_TIME_LIMIT, run_within
from fuzzynum.symbolic.exact.cells import Cell, each_cell, is_infinite
from fuzzynum.symbolic.exact.enclosures import approximate
from fuzzynum.symbolic.exact.kernels import Log, plain, power, substituted
from fuzzynum.symbolic.exact.polynomials import derivative, reduced
from fuzzynum.symbolic.exact.resolving import resolve
from fuzzynum.symbolic.exact.signs import compare
from fuzzynum.symbolic.formula import Formula, Written
from fuzzynum.symbolic.inputs import Assumptions
from fuzzynum.symbolic.reading.arguments import claim_of
from fuzzynum.symbolic.rules.search import answer
from fuzzynum.symbolic.setting import Setting
from fuzzynum.symbolic.shapes import named_side, side_from_expression


def to_number(
    formula: Written | str,
    x: Symbol | str | None = None,
    *,
    assume: Assumptions = (),
    time_limit: float = DEFAULT_TIME_LIMIT,
) -> FuzzyNumber:
    """The ordinary fuzzy number that has this membership, in the plainest type that holds it.

    That is `Crisp`, `Interval`, `Triangular`, `Trapezoidal` or `PiecewiseLinear` if the formula is
    straight, and otherwise `LR`, with named sides where they fit.

    Args:
        formula: As for `check`.
        x: The variable.
        assume: A mapping that gives every parameter its value.
        time_limit: Seconds for the whole of the work.

    Raises:
        ValueError: Unless `check` proves the formula valid. The message holds its findings.
        TimeoutError: If time runs out after the proof.
    """
    started = time.monotonic()
    claim = claim_of([formula], x, assume=assume)
    if len(claim.formulas) > 1:
        raise ValueError("a number is made from one membership, not from cuts or a pair")
    report = answer(claim.question(), time_limit)
    if not report:
        raise ValueError(f"only a formula that is proved valid makes a number.\n{report}")
    left = max(time_limit - (time.monotonic() - started), 1e-3)
    return run_within(left, partial(_convert, claim.formulas[0], claim.x, claim.assumptions))


def _convert(formula: Formula, x: Symbol, assume: Sequence[Boolean]) -> FuzzyNumber:
    setting = Setting.of(formula.parts, x, assume, formula.float_readings())
    cases = [case for case, _ in setting.cases(bool)]
    if len(cases) > 1 or not cases[0].is_numeric:
        names = wording.listing(map(str, setting.parameters))
        raise ValueError(
            f"a number needs values for {names}; give them as assume={{symbol: value}}"
        )

    def follow(cell: Cell) -> tuple[bool, Segment | None]:
        value = formula.value(cell)
        segment = None if cell.is_point else Segment.of(value, cell)
        return cell.is_point and compare(value, S.One, cell) == 0, segment

    line = Cell(cases[0], x)
    table = list(each_cell(line, follow))
    peaks = [cell.low for cell, (is_peak, _) in table if is_peak]
    core = peaks[0], peaks[-1]
    segments = joined(segment for _, (_, segment) in table if segment)
    left, right = (
        list(_outward(segments, edge, way)) for edge, way in zip(core, (-1, 1), strict=True)
    )
    if all(not reduced(derivative(each.value, DISTANCE)).has(DISTANCE) for each in left + right):
        return _polygon(core, left, right)
    (left_spread, left_side), (right_spread, right_side) = _side(left), _side(right)
    ends = [approximate(end) for end in core]
    return fuzzynum.LR(ends, (left_spread, right_spread), left_side, right_side)


def _outward(segments: Sequence[Segment], edge: Expr, way: int) -> Iterator[Segment]:
    """One side's segments as functions of the distance from the core, while they are positive."""
    for segment in segments[::way]:
        cell = segment.cell
        ends = (cell.low, cell.high)[::way]
        near, far = (way * (end if is_infinite(end) else end - edge) for end in ends)
        if compare(near, S.Zero, cell) >= 0 and (
            segment.slope or compare(segment.start, S.Zero, cell)
        ):
            value = segment.value.xreplace({cell.x: edge + way * DISTANCE})
            start, stop = (segment.start, segment.stop)[::way]
            cell = Cell(cell.case, DISTANCE, near, far)
            yield Segment(cell, value, way * segment.slope, start, stop)


def _polygon(core: tuple[Expr, Expr], left: list[Segment], right: list[Segment]) -> FuzzyNumber:
    heights = [S.Zero, S.One, *(end for each in left + right for end in (each.start, each.stop))]
    levels = sorted({approximate(height): height for height in heights}.items())
    # At a shelf the cut at a level is wider than those just above it, so each level comes twice.
    rows = [
        (alpha, core[0] - _reach(left, level, above), core[1] + _reach(right, level, above))
        for alpha, level in levels
        for above in (False, True)
    ][1:-1]
    knots = dict.fromkeys((alpha, approximate(low), approximate(high)) for alpha, low, high in rows)
    polygon = fuzzynum.PiecewiseLinear(*zip(*knots, strict=True))
    if not (_is_one_line(left) and _is_one_line(right)):
        return polygon
    a, b, c, d = polygon.lower[0], polygon.lower[-1], polygon.upper[-1], polygon.upper[0]
    if (a, c) == (b, d):
        return fuzzynum.Crisp(a) if a == d else fuzzynum.Interval(a, d)
    return fuzzynum.Triangular(a, b, d) if b == c else fuzzynum.Trapezoidal(a, b, c, d)


def _reach(side: Sequence[Segment], level: Expr, above: bool) -> Expr:
    """How far a straight-edged side stays at or above the level, or strictly above it."""
    for each in reversed(side):
        cell = each.cell
        if compare(each.stop, level, cell) >= above:
            return cell.high
        if compare(each.start, level, cell) > 0:
            return cell.low + (cell.high - cell.low) * (each.start - level) / (
                each.start - each.stop
            )
    return S.Zero


def _is_one_line(side: Sequence[Segment]) -> bool:
    return not any(
        compare(value, 1 - at / side[-1].cell.high, each.cell)
        for each in side
        for at, value in ((each.cell.low, each.start), (each.cell.high, each.stop))
    )


def _side(segments: list[Segment]) -> tuple[float, Side]:
    """The spread and the shape."""
    if not segments:
        return 0.0, Side("linear")
    reach = segments[-1].cell.high
    for spread in [reach] if reach is not oo else _likely_spreads(segments[0]):
        if side := named_side([_scaled(each, spread) for each in segments]):
            return approximate(spread), side
    spread = S.One if reach is oo else reach
    expression = piecewise(grade_branches([_scaled(each, spread) for each in segments]))
    shown = substituted(plain(expression), DISTANCE, Symbol("t"))
    return approximate(spread), side_from_expression(shown)


def _likely_spreads(segment: Segment) -> list[Expr]:
    """What the spread would be if the side were Gaussian, Cauchy or exponential."""
    if segment.cell.high is not oo:
        return []
    value = resolve(segment.value, segment.cell.at(S.One))
    return [power(-2 * Log(value), -S.Half), power(1 / value - 1, -S.Half), -1 / Log(value)]


def _scaled(segment: Segment, spread: Expr) -> Segment:
    low, high = (
        end if end is oo else reduced(end / spread) for end in (segment.cell.low, segment.cell.high)
    )
    value = segment.value.xreplace({DISTANCE: spread * DISTANCE})
    return evolve(segment, cell=evolve(segment.cell, low=low, high=high), value=value)
