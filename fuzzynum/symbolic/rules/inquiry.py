"""The state of a check in one case of the parameters, and the making of witnesses."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from functools import cached_property
from typing import TypeVar

import sympy
from attrs import define, field
from sympy import Expr, S, oo

from fuzzynum.symbolic import wording
from fuzzynum.symbolic.exact.cases import Case
from fuzzynum.symbolic.exact.cells import Cell, each_cell, is_infinite
from fuzzynum.symbolic.exact.enclosures import between, enclose
from fuzzynum.symbolic.exact.kernels import Power, plain
from fuzzynum.symbolic.exact.outcomes import GIVING_UP, Undecided, Undefined, in_plain_words
from fuzzynum.symbolic.exact.resolving import resolve
from fuzzynum.symbolic.exact.signs import compare
from fuzzynum.symbolic.formula import Formula
from fuzzynum.symbolic.report import Finding
from fuzzynum.symbolic.rounding.allowance import Allowance
from fuzzynum.symbolic.setting import Setting

T = TypeVar("T")


@define
class Inquiry:
    setting: Setting
    case: Case
    faults: dict[Hashable, Finding]
    """Shared between cases, so that a fault is reported once however many of them have it."""
    rounding: Allowance
    doubts: list[str] = field(factory=list)
    excuses: list[str] = field(factory=list)
    """Faults that may be rounding. They bar a proof, but leave nothing unexamined."""
    knots: set[Expr] = field(factory=set)
    values_seen: list[Expr] = field(factory=list)
    preface: str = ""
    """Starts each finding, if they are about something other than the formula as given."""

    def each(
        self, cells: Iterable[Cell], work: Callable[[Cell], T], topic: str
    ) -> Iterator[tuple[Cell, T]]:
        """The work's result on each part of the cells; where there is none, a doubt is kept."""

        def guarded(cell: Cell) -> list[T]:
            self.knots |= {cell.low, cell.high} - {-oo, oo}
            try:
                return [work(cell)]
            except GIVING_UP as reason:
                self.doubt(f"{topic} {wording.regions([cell])}", reason)
                return []

        for whole in cells:
            for cell, results in each_cell(whole, guarded):
                yield from ((cell, result) for result in results)

    def attempt(self, topic: str, rule: Callable[..., object], *arguments: object) -> None:
        try:
            rule(self, *arguments)
        except (*GIVING_UP, Undefined) as reason:
            self.doubt(topic, reason)

    def doubt(self, topic: str, reason: object) -> None:
        self.doubts.append(f"{self.preface}Could not settle {topic}: {in_plain_words(reason)}.")

    def compare(self, first: Expr, second: Expr | int) -> int:
        """Compares values free of the variable. If that fails, they tie and a doubt is kept."""
        try:
            return compare(first, S(second), Cell(self.case, self.setting.x))
        except Undecided as reason:
            self.doubt(
                f"how {wording.number(first)} and {wording.number(S(second))} compare", reason
            )
            return 0

    @cached_property
    def instance(self) -> Case:
        """The numbers that the parameters take in witnesses."""
        for instance in self.setting.instances(self.case):
            return instance
        raise Undecided("no values of the parameters were found that satisfy the assumptions")

    def at(self, point: Expr) -> Cell:
        return Cell(self.instance, self.setting.x, point, point)

    def constant(self, value: Expr) -> Expr:
        """A value that is free of the variable, as it is in this case."""
        return resolve(value, Cell(self.case, self.setting.x))

    def concrete(self, value: Expr) -> Expr:
        return value if is_infinite(value) else resolve(value, self.at(S.Zero))

    def value_at(self, formula: Formula, point: Expr) -> Expr:
        """The value worked out afresh from what the user wrote."""
        value = formula.value(self.at(point))
        if value is None:
            raise Undecided(f"{formula.name} has no value at {wording.number(point)}")
        return value

    def exceeds(self, first: Expr, second: Expr | int) -> bool:
        """Compares two numbers."""
        return compare(first, S(second), self.at(S.Zero)) > 0

    def point_in(self, cell: Cell, side: int = 0, closeness: int = 0) -> Expr:
        """A plain number in the cell; if a side is given, nearer that end as closeness grows."""
        low, high = self.concrete(cell.low), self.concrete(cell.high)
        if cell.is_point:
            return low
        step = S(2) ** closeness if side else S.One
        if low is -oo and high is oo:
            return side * step
        if low is -oo:
            low = high - 2 * (step if side < 0 else 1)
        elif high is oo:
            high = low + 2 * (step if side > 0 else 1)
        if side and not is_infinite(cell.low if side < 0 else cell.high):
            width = (high - low) / step
            low, high = (low, low + width) if side < 0 else (high - width, high)
        return between(low, high)

    def place(self, point: Expr) -> str:
        return wording.equation(self.setting.x, point)

    def refute(
        self,
        kind: str,
        message: str,
        point: Expr,
        values: Sequence[Expr] = (),
        *,
        margin: Expr | None = None,
        near: Iterable[Expr] = (),
        about: Hashable = None,
    ) -> bool:
        """Record a verified fault, unless rounding may have caused it, and say if it was.

        `margin` is how far the values are from right, and `near` where else they were taken.
        """
        if (key := (kind, about, self.preface)) in self.faults:
            return True
        message = self.preface + message
        parameters = {each: self.instance.constants[each] for each in self.setting.parameters}
        if not self.case.is_numeric or len(parameters) > _fixed_count(self.setting):
            chosen = (wording.equation(name, value) for name, value in parameters.items())
            message += f" (With {wording.listing(chosen)}.)"
        places = {point, *(self.concrete(each) for each in near if not is_infinite(each))}
        if self.rounding.excuses(margin, map(self.at, places)):
            self.excuse(message)
            return False
        shown = tuple(map(_shown, values))
        self.faults[key] = Finding(kind, message, _shown(point), shown, parameters)
        return True

    def excuse(self, message: str) -> None:
        self.excuses.append(
            f"{message} That is small enough to come from the rounding of floats; "
            "write the formula as text, or its numbers with sympy.Rational, to settle it."
        )


def _fixed_count(setting: Setting) -> int:
    """How many parameters were given a value outright, and so need no repeating."""
    equations = (each for each in setting.assumptions if isinstance(each, sympy.Eq))
    return len({each.lhs for each in equations if each.lhs.is_Symbol and each.rhs.is_Number})


def _shown(value: Expr) -> Expr:
    if value.has(Power):
        return sympy.Float(enclose(value).mid._mpi_[0], 25)
    return plain(value)
