"""The course of a check: exact reasoning case by case, then sampling where that left doubts."""

import time
from collections.abc import Callable, Hashable, Iterable, Sequence
from contextlib import suppress
from functools import partial
from itertools import islice, pairwise

import sympy
from attrs import define, evolve, field, frozen
from sympy import Expr, Rational, Symbol
from sympy.logic.boolalg import Boolean

from fuzzynum.symbolic import floats, wording
from fuzzynum.symbolic.deadline import run_within, valid_time_limit
from fuzzynum.symbolic.exact.cases import Case
from fuzzynum.symbolic.exact.cells import Cell
from fuzzynum.symbolic.exact.enclosures import approximate
from fuzzynum.symbolic.exact.kernels import plain
from fuzzynum.symbolic.exact.outcomes import GIVING_UP
from fuzzynum.symbolic.formula import Formula
from fuzzynum.symbolic.report import Finding, Report
from fuzzynum.symbolic.rounding.allowance import Allowance
from fuzzynum.symbolic.rules.emptiness import empty_branches
from fuzzynum.symbolic.rules.inquiry import Inquiry
from fuzzynum.symbolic.setting import Setting

_SHARE_FOR_PROOF = 0.75
_CASES_AFTER_A_FAULT = 6
_SAMPLED_INSTANCES = 3
_SAMPLED_POINTS = 120
_MOST_DOUBTS = 3


@frozen
class Question:
    claim: str
    formulas: Sequence[Formula]
    """The formulas under test."""
    references: Sequence[Formula]
    x: Symbol
    assumptions: Sequence[Boolean]
    examine: Callable[[Inquiry, Sequence[Cell]], object]
    over_levels: bool = False
    """Whether the variable runs over (0, 1], not the whole line."""
    parameters: Sequence[Expr] = ()
    """Those of the number to compare with."""
    rounding: float = 0.0
    drift: float = 0.0
    """See `Allowance` for these two."""
    notes: Sequence[str] = ()

    def setting(self) -> Setting:
        formulas = [*self.references, *self.formulas]
        readings = {k: v for formula in formulas for k, v in formula.float_readings().items()}
        parts = [part for formula in formulas for part in formula.parts]
        return Setting.of([*parts, *self.parameters], self.x, self.assumptions, readings)

    def domain(self, case: Case) -> list[Cell]:
        line = Cell(case, self.x)
        if not self.over_levels:
            return [line]
        return [Cell(case, self.x, sympy.S.Zero, sympy.S.One), line.at(sympy.S.One)]


def answer(question: Question, time_limit: float) -> Report:
    seconds = valid_time_limit(time_limit)
    deadline = time.monotonic() + seconds
    search = _Search(question.claim)
    try:
        run_within(seconds * _SHARE_FOR_PROOF, partial(search.reason, question))
    except TimeoutError:
        search.doubts.insert(0, f"No proof was found within the time limit of {seconds:g} s.")
    left = deadline - time.monotonic()
    if search.doubts and not search.faults and search.setting and left > 0:
        with suppress(TimeoutError):
            run_within(left, partial(search.sample, question, search.setting))
    report = search.report()
    return evolve(report, notes=(*report.notes, *question.notes))


@define
class _Search:
    claim: str
    setting: Setting | None = None
    rounding: Allowance = field(factory=Allowance)
    faults: dict[Hashable, Finding] = field(factory=dict)
    remarks: list[Finding] = field(factory=list)
    doubts: list[str] = field(factory=list)
    notes: list[str] = field(factory=list)
    sampled_points: int = 0
    sampled_values: list[float] = field(factory=list)

    def reason(self, question: Question) -> None:
        self.setting = setting = self._prepare(question)
        for formula in question.formulas:
            self.remarks += empty_branches(formula, setting, question.domain)
        cases_since_fault = 0
        for _, inquiry in setting.cases(partial(self._examine, question, setting)):
            self.doubts += [*inquiry.excuses, *inquiry.doubts]
            cases_since_fault += bool(self.faults)
            if cases_since_fault > _CASES_AFTER_A_FAULT:
                break
        else:
            if not self.doubts and {fault.kind for fault in self.faults.values()} == {"differs"}:
                self.notes.append(
                    "this is valid in itself, but is not the one it is checked against."
                )
        if self.faults and setting.parameters and not setting.assumptions:
            names = wording.listing(map(str, setting.parameters))
            self.notes.append(f"{names} could take any value; narrow that with assume=[...].")

    def _prepare(self, question: Question) -> Setting:
        setting, formulas = question.setting(), [*question.references, *question.formulas]
        written = {each for f in formulas for part in f.parts for each in part.atoms(sympy.Float)}
        readings = {each: setting.everything.constants[each] for each in written}
        if setting.assumptions:
            self.claim += (
                f", whenever {wording.listing(map(wording.condition, setting.assumptions))}"
            )
        elif setting.parameters:
            self.claim += f", for all {wording.listing(map(str, setting.parameters))}"
        self.rounding = Allowance.of(
            formulas,
            setting.assumptions,
            setting.everything.constants,
            question.rounding,
            question.drift,
        )
        changed = [
            f"{float(written) if floats.is_in_range(written) else written} as {plain(reading)}"
            for written, reading in sorted(readings.items())
            if not floats.is_as_printed(written, reading)
        ]
        if changed:
            self.notes.append(f"rounded floats were read as fractions: {wording.listing(changed)}.")
        return setting

    def _examine(
        self, question: Question, setting: Setting, case: Case, points: Iterable[Expr] = ()
    ) -> Inquiry:
        inquiry = Inquiry(setting, case, self.faults, self.rounding)
        cells = [Cell(case, question.x, point, point) for point in points] or question.domain(case)
        inquiry.attempt("the formula", question.examine, cells)
        return inquiry

    def sample(self, question: Question, setting: Setting) -> None:
        allowed = [case for case, _ in islice(setting.cases(bool), _SAMPLED_INSTANCES)]
        each = max(1, _SAMPLED_INSTANCES // len(allowed))
        for instance in (one for case in allowed for one in islice(setting.instances(case), each)):
            points = _grid(question, landmarks_of(question, setting, instance))
            inquiry = self._examine(question, setting, instance, points)
            with suppress(*GIVING_UP):
                self.sampled_values += [approximate(value) for value in inquiry.values_seen]
            self.sampled_points += len(inquiry.values_seen) // len(question.formulas)
            if not self.faults and setting.parameters:
                # With numbers in place of its parameters, the formula may yield to the exact rules.
                self._examine(question, setting, instance)
            if self.faults:
                return

    def report(self) -> Report:
        notes = tuple(self.notes)
        if self.faults:
            return Report("refuted", self.claim, (*self.faults.values(), *self.remarks), notes)
        if not self.doubts:
            return Report("proved", self.claim, tuple(self.remarks), notes)
        doubts = list(dict.fromkeys(self.doubts))[:_MOST_DOUBTS]
        findings = [Finding("undecided", doubt) for doubt in doubts]
        sampling = Finding("sampling", self._what_sampling_showed())
        return Report("undecided", self.claim, (*findings, sampling, *self.remarks), notes)

    def _what_sampling_showed(self) -> str:
        if not self.sampled_values:
            return "Sampling showed nothing, as no value could be worked out."
        return (
            f"Sampling {self.sampled_points} points showed no clear fault, with values from "
            f"{min(self.sampled_values):.6g} to {max(self.sampled_values):.6g}. That is no proof."
        )


def landmarks_of(question: Question, setting: Setting, instance: Case) -> list[Rational]:
    """Where the formulas change branch, or failing that the numbers that they mention."""
    inquiry = Inquiry(setting, instance, {}, Allowance())
    formulas = [*question.formulas, *question.references]
    for formula in formulas:
        list(inquiry.each(question.domain(instance), formula.read, ""))
    marks = inquiry.knots
    if len(marks) < 2:
        numbers = {
            n for f in formulas for part in f.parts for n in part.atoms(Rational, sympy.Float)
        }
        numbers = {
            instance.constants.get(n, n) for n in (*numbers, *setting.parameters, sympy.S.One)
        }
        marks |= numbers | {-number for number in numbers}
    sized = (mark for mark in marks if abs(approximate(mark)) < 1e300)
    return sorted({mark if mark.is_Rational else Rational(approximate(mark)) for mark in sized})


def _grid(question: Question, landmarks: Sequence[Rational]) -> list[Rational]:
    steps = 2 ** max(2, (_SAMPLED_POINTS // len(landmarks)).bit_length())
    points = {a + (b - a) * n / steps for a, b in pairwise(landmarks) for n in range(steps + 1)}
    if question.over_levels:
        return sorted(point for point in points if point > 0)
    first, last = landmarks[0], landmarks[-1]
    reaches = [(last - first) * Rational(2) ** n for n in range(-6, 8)]
    return sorted(
        points | {first - reach for reach in reaches} | {last + reach for reach in reaches}
    )
