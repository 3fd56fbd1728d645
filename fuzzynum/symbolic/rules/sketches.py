"""Points on the formulas of a claim, for a picture. They come from the same exact reading."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from typing import TypeAlias

from attrs import define, evolve, field, frozen
from sympy import Expr, Rational, S, Symbol

from fuzzynum.symbolic import wording
from fuzzynum.symbolic.deadline import DEFAULT_TIME_LIMIT, run_within
from fuzzynum.symbolic.exact.cases import Case
from fuzzynum.symbolic.exact.cells import Cell
from fuzzynum.symbolic.exact.enclosures import approximate
from fuzzynum.symbolic.exact.outcomes import GIVING_UP, Undefined
from fuzzynum.symbolic.exact.resolving import resolve
from fuzzynum.symbolic.formula import Formula
from fuzzynum.symbolic.inputs import exact
from fuzzynum.symbolic.report import Report
from fuzzynum.symbolic.rounding.allowance import Allowance
from fuzzynum.symbolic.rules.claims import Claim
from fuzzynum.symbolic.rules.coverage import cover
from fuzzynum.symbolic.rules.inquiry import Inquiry
from fuzzynum.symbolic.rules.profile import Profile
from fuzzynum.symbolic.rules.search import landmarks_of

Stroke: TypeAlias = list[tuple[float, float]]

_POINTS = 240
_FLAT = 0.02
_REACHES = range(-40, 60)


@frozen
class Curve:
    name: str
    strokes: Sequence[Stroke]
    """Each is an unbroken stretch of one branch, so that gaps, jumps and overlaps show."""
    is_reference: bool


@define
class Sketch:
    label: str
    of_cuts: bool
    parameters: Mapping[Symbol, Expr]
    span: tuple[float, float] = (0, 1)
    curves: list[Curve] = field(factory=list)
    values_at: dict[Expr, list[float]] = field(factory=dict)
    """What the formulas give at each witness."""


def sketch(claim: Claim, report: Report) -> Sketch:
    """Parameters take the values of the first witness, or plain ones that are allowed."""
    try:
        return run_within(3 * DEFAULT_TIME_LIMIT, lambda: _sketch(claim, report))
    except (*GIVING_UP, TimeoutError, StopIteration):
        raise ValueError("the formula is too intricate to draw") from None


def _sketch(claim: Claim, report: Report) -> Sketch:
    question = claim.question()
    setting = question.setting()
    witnesses = [each for each in report.findings if each.point is not None]
    if witnesses:
        case = Case.unrestricted((), {**setting.everything.constants, **witnesses[0].parameters})
    else:
        case = next(one for allowed, _ in setting.cases(bool) for one in setting.instances(allowed))
    parameters = {each: case.constants[each] for each in setting.parameters}
    chosen = [wording.equation(*each) for each in parameters.items()]
    label = f"{claim.x}, with {wording.listing(chosen)}" if chosen else str(claim.x)
    drawn, line = Sketch(label, claim.of_cuts, parameters), Cell(case, claim.x)
    inquiry = Inquiry(setting, case, {}, Allowance())
    references = list(claim.others)
    with suppress(*GIVING_UP):
        references += [each for each in claim.expected(inquiry) if isinstance(each, Formula)]
    formulas = [*claim.formulas, *references]
    for formula in formulas:
        Profile.of(inquiry, formula, cover(inquiry, formula, question.domain(case)))
    places = {
        w.point: resolve(exact(w.point), line) for w in witnesses if w.parameters == parameters
    }
    marks = {*inquiry.knots, *places.values()}
    if inquiry.doubts and not claim.of_cuts:
        marks |= set(landmarks_of(evolve(question, references=references), setting, case))
    marks = {mark for mark in marks if math.isfinite(approximate(mark))}
    drawn.span = (0, 1.02) if claim.of_cuts else _span(claim.formulas[0], line, marks)
    points = _grid(drawn.span, marks, claim.of_cuts)
    for index, formula in enumerate(formulas):
        is_reference = index >= len(claim.formulas)
        name = "checked against" if is_reference else formula.name.removeprefix("the ")
        drawn.curves.append(Curve(name, list(_strokes(formula, line, points)), is_reference))
    for point, place in places.items():
        cell = line.at(place)
        drawn.values_at[point] = [v for f in claim.formulas for v in _values(f, cell).values()]
    return drawn


def _values(formula: Formula, cell: Cell) -> dict[int, float]:
    try:
        readings = [each for each in formula.read(cell) if each.value is not None]
        return {each.branch.number: approximate(each.value) for each in readings}
    except (*GIVING_UP, Undefined):
        return {}


def _span(formula: Formula, line: Cell, marks: set[Expr]) -> tuple[float, float]:
    """From the first knot to the last, and on along a tail until it has levelled out."""
    places = sorted(map(approximate, marks)) or [0.0]
    width = places[-1] - places[0]

    def reach(edge: float, way: int) -> float:
        def value(distance: float) -> float:
            values = _values(formula, line.at(Rational(edge + way * distance))).values()
            return next(iter(values), math.nan)

        far = value(2.0 ** _REACHES[-1])
        if not abs(far) <= 2:
            return 0.0
        steps = (2.0**n for n in _REACHES)
        found = next((d for d in steps if abs(value(d) - far) < _FLAT), 0.0)
        return found if found > 2.0 ** _REACHES[0] else 0.0

    low, high = places[0] - reach(places[0], -1), places[-1] + reach(places[-1], 1)
    margin = 0.12 * (width or high - low) or 1.0
    return low - margin, high + margin


def _grid(span: tuple[float, float], marks: set[Expr], of_cuts: bool) -> list[Expr]:
    low, high = (S.Zero, S.One) if of_cuts else map(Rational, span)
    step = (high - low) / _POINTS
    # A point just beside each knot carries a branch up to its open end.
    points = {mark + way * step / 1000 for mark in marks for way in (-1, 0, 1)}
    points |= {low + n * step for n in range(_POINTS + 1)}
    return sorted((p for p in points if not of_cuts or 0 < approximate(p) <= 1), key=approximate)


def _strokes(formula: Formula, line: Cell, points: Sequence[Expr]) -> Iterator[Stroke]:
    running: dict[int, Stroke] = defaultdict(list)
    for point in points:
        values = _values(formula, line.at(point))
        yield from (running.pop(ended) for ended in running.keys() - values.keys())
        for branch, value in values.items():
            running[branch].append((approximate(point), value))
    yield from running.values()
