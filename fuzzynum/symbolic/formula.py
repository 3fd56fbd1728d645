"""A formula as a paper prints it: values, each with the condition under which it applies."""

from collections.abc import Sequence
from typing import TypeAlias

import sympy
from attrs import frozen
from sympy import Basic, Expr, Float, Rational, Symbol
from sympy.logic.boolalg import Boolean

from fuzzynum.symbolic.exact.cells import Cell
from fuzzynum.symbolic.exact.outcomes import Undefined
from fuzzynum.symbolic.exact.resolving import holds, resolve
from fuzzynum.symbolic.inputs import as_condition, as_expression, exact
from fuzzynum.symbolic.rounding.fitting import read_value

Written: TypeAlias = Expr | float | Sequence[tuple[Expr | float, Boolean | bool]]


@frozen
class Branch:
    number: int
    value: Expr
    condition: Boolean

    @property
    def is_otherwise(self) -> bool:
        return self.condition is sympy.true


@frozen
class Reading:
    """What one branch gives on a cell: a value, or the reason that it has none."""

    branch: Branch
    value: Expr | None
    trouble: Undefined | None = None


@frozen
class Formula:
    name: str
    branches: tuple[Branch, ...]
    first_match: bool
    """Whether an earlier branch hides a later one, as in a `Piecewise`."""

    @classmethod
    def parse(cls, written: Written, x: Symbol, name: str = "the formula") -> "Formula":
        if isinstance(written, list | tuple):
            if not written:
                raise ValueError(f"{name} has no branches")
            pairs = enumerate(written, start=1)
            return cls(name, tuple(_branch(number, pair, x, name) for number, pair in pairs), False)
        whole = as_expression(written, name)
        parts = whole.args if isinstance(whole, sympy.Piecewise) else [(whole, True)]
        pairs = enumerate(map(tuple, parts), start=1)
        return cls(name, tuple(_branch(number, pair, x, name) for number, pair in pairs), True)

    @property
    def parts(self) -> list[Basic]:
        return [part for branch in self.branches for part in (branch.value, branch.condition)]

    def float_readings(self) -> dict[Float, Expr]:
        knots = self.knots()
        readings: dict[Float, Expr] = {}
        for branch in self.branches:
            readings |= read_value(branch.value, knots.values())
        return readings | {each: knot for each, knot in knots.items() if each.is_Float}

    def knots(self) -> dict[Expr, Rational]:
        """The numbers in its conditions, each with its exact value."""
        relations = (relation for part in self.parts for relation in part.atoms(sympy.Rel))
        numbers = {number for relation in relations for number in relation.atoms(Float, Rational)}
        return {number: exact(number) for number in numbers}

    def read(self, cell: Cell) -> list[Reading]:
        """What each branch that applies on the cell gives there."""
        readings: list[Reading] = []
        for branch in sorted(self.branches, key=lambda branch: branch.is_otherwise):
            hidden = self.first_match or (
                branch.is_otherwise and any(not each.branch.is_otherwise for each in readings)
            )
            if readings and hidden:
                break
            try:
                if holds(branch.condition, cell):
                    readings.append(Reading(branch, resolve(branch.value, cell)))
            except Undefined as trouble:
                readings.append(Reading(branch, None, trouble))
        return readings

    def value(self, cell: Cell) -> Expr | None:
        """The value of the first branch that has one."""
        return next((each.value for each in self.read(cell) if each.value is not None), None)

    def subject(self, branch: Branch) -> str:
        if len(self.branches) == 1:
            return self.name
        return f"branch {branch.number}" + (
            "" if self.name == "the formula" else f" of {self.name}"
        )


def _branch(number: int, pair: object, x: Symbol, name: str) -> Branch:
    place = f"branch {number} of {name}"
    if not isinstance(pair, tuple | list | sympy.Tuple) or len(pair) != 2:
        raise TypeError(
            f"{place} must be a pair (value, condition), got {pair!r}; "
            "for the two ends of a cut, use check_cuts"
        )
    value = as_expression(pair[0], f"the value in {place}")
    return Branch(number, value, as_condition(pair[1], f"the condition in {place}", x))
