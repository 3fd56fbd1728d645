"""Could a fault come from rounding? Each rounded float is moved a little, to see what changes."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import pairwise

import sympy
from attrs import evolve, field, frozen
from sympy import Basic, Expr, Float, Rational, Symbol
from sympy.logic.boolalg import Boolean

from fuzzynum.symbolic import floats
from fuzzynum.symbolic.exact.cells import Cell
from fuzzynum.symbolic.exact.enclosures import approximate
from fuzzynum.symbolic.formula import Formula, Reading

_BESIDE = Rational(1, 10**30)
_SAFETY = 8


@frozen
class Allowance:
    formulas: Sequence[Formula] = ()
    errors: Mapping[Expr, Rational] = field(factory=dict)
    """How far each rounded float, or parameter given as one, may be off, as a share of it."""
    least: float = 0.0
    """Values this close may differ by rounding alone, wherever they are."""
    drift: float = 0.0
    """How far along the line the number to compare with may have been moved."""

    @classmethod
    def of(
        cls,
        formulas: Sequence[Formula],
        assumptions: Sequence[Boolean],
        readings: Mapping[Basic, Expr],
        least: float,
        drift: float,
    ) -> "Allowance":
        errors: dict[Expr, float] = {}
        for name, value in (each.args for each in assumptions if isinstance(each, sympy.Eq)):
            if name.is_Symbol and value.is_Float and floats.is_rounded(value):
                errors[name] = _own_error(value, readings[value]) + floats.LEAST_ERROR
                drift = max(drift, 2 * errors[name] * abs(float(value)))
        for formula in formulas:
            for each, error in _errors(formula, readings):
                errors[each] = max(error, errors.get(each, 0))
        shares = {each: Rational(f"{error:.1e}") for each, error in errors.items()}
        return cls(formulas, shares, max(least, floats.LEAST_ERROR * bool(errors)), drift)

    def excuses(self, margin: Expr | None, cells: Iterable[Cell]) -> bool:
        """Whether a fault at these points may be rounding. One without a margin is a lost value."""
        if margin is None:
            return any(
                _outline(formula.read(variant)) != _outline(formula.read(cell))
                for cell in cells
                for formula in self.formulas
                for variants in self._variants(formula, cell)
                for variant in variants
            )
        if not self.least:
            return False
        size = abs(approximate(margin)) - self.least
        return size <= 0 or any(size <= 2 * self._slack(cell) for cell in cells)

    def moved(self, cell: Cell, number: Expr) -> list[Cell]:
        """The cell with the float lower and higher. A point that lies on it goes along."""
        reading, cells = cell.case.constants[number], []
        for value in (reading * (1 + way * self.errors[number]) for way in (-1, 1)):
            variant = evolve(
                cell, case=evolve(cell.case, constants={**cell.case.constants, number: value})
            )
            cells.append(variant.at(value) if cell.is_point and cell.low == reading else variant)
        return cells

    def _slack(self, cell: Cell) -> float:
        """How far the values at a point, or the limits beside it, may be off."""
        step = _BESIDE * Rational(abs(approximate(cell.low)) or 1)
        return max(
            sum(
                spread(formula, [beside, *variants])
                for formula in self.formulas
                for variants in self._variants(formula, beside)
            )
            for beside in (cell.at(cell.low + way * step) for way in (-1, 0, 1))
        )

    def _variants(self, formula: Formula, cell: Cell) -> Iterator[list[Cell]]:
        if not self.errors:
            return
        near = {
            number
            for each in formula.read(cell)
            for number in each.branch.value.atoms(Float, Symbol)
        }
        for relation in (each for b in formula.branches for each in b.condition.atoms(sympy.Rel)):
            for number in relation.atoms(Float, Symbol) & self.errors.keys():
                is_knot = set(relation.args) == {cell.x, number}
                gap = abs(approximate(cell.low / cell.case.constants[number]) - 1)
                if not is_knot or gap <= 2 * self.errors[number]:
                    near.add(number)
        for number in near & self.errors.keys():
            reading = cell.case.constants[number]
            offset = cell.low - reading
            if offset.is_Rational and abs(offset) <= 2 * _BESIDE * abs(reading):
                yield [each.at(each.low + offset) for each in self.moved(cell.at(reading), number)]
            else:
                yield self.moved(cell, number)


def spread(formula: Formula, cells: Sequence[Cell]) -> float:
    """How far the formula's values at the points lie apart, apart from any overlap at each."""
    tables = [[each for each in formula.read(cell) if each.value is not None] for cell in cells]
    if len({_outline(table) for table in tables}) == 1:
        columns = list(zip(*tables, strict=True))
    else:
        columns = [tuple(each for table in tables for each in table)]
    values = [[approximate(each.value) for each in column] for column in columns if column]
    return max((max(column) - min(column) for column in values), default=0.0)


def _outline(readings: Sequence[Reading]) -> tuple[tuple[int, bool], ...]:
    return tuple((each.branch.number, each.value is None) for each in readings)


def _errors(formula: Formula, readings: Mapping[Float, Expr]) -> Iterator[tuple[Float, float]]:
    knots = sorted(set(formula.knots().values()))
    # A difference of two knots has lost as many digits as they have in common.
    lost = float(max((abs(b) / (b - a) for a, b in pairwise(knots) if _are_apart(a, b)), default=1))
    for branch in formula.branches:
        fitted = floats.lines(branch.value, knots)
        straight = {number for pair in floats.straight_parts(branch.value) for number in pair}
        largest = max(filter(floats.is_in_range, branch.value.atoms(Float)), key=abs, default=1)
        for each in filter(floats.is_rounded, branch.value.atoms(Float)):
            error = _own_error(each, None if each in fitted else readings[each])
            if each not in straight:
                logarithm = abs(float(sympy.log(abs(each))))
                growth = max(lost, min(float(abs(largest)), 1e6), logarithm)
                error += floats.LEAST_ERROR + _SAFETY * floats.ROUNDING * growth
            yield each, min(error, 1)
        for each in filter(floats.is_rounded, branch.condition.atoms(Float)):
            width = float(knots[-1] - knots[0]) / abs(float(each))
            yield each, min(_own_error(each, readings[each]) + floats.LEAST_ERROR * width, 1)


def _are_apart(low: Rational, high: Rational) -> bool:
    return bool(high - low > floats.LEAST_ERROR * abs(high))


def _own_error(number: Float, reading: Expr | None) -> float:
    if not floats.is_in_range(number):
        return 0.0
    shift = 0.0 if reading is None else abs(approximate(reading / Rational(number)) - 1)
    return 2 * shift + floats.error_in(float(number)) / abs(float(number))
