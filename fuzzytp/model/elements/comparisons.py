"""Constraints with fuzzy data: their crisp forms, and the degree to which a point meets them."""

from collections.abc import Mapping
from typing import Any, Self

import attrs
import cvxpy as cp
import numpy as np

import fuzzynum as fn
from fuzzynum.expressions import FuzzyConstraint, FuzzyExpression
from fuzzytp.errors import InputError, listing
from fuzzytp.model import inputs
from fuzzytp.model.elements import readings
from fuzzytp.model.elements.bounds import Bounds
from fuzzytp.model.elements.memberships import Linear
from fuzzytp.model.elements.readings import Measured, Ranked, Reading
from fuzzytp.model.elements.soft import stretched
from fuzzytp.support.frozen import Floats


@attrs.frozen(eq=False)
class Comparison:
    """A fuzzy constraint under a reading."""

    name: str
    constraint: FuzzyConstraint
    reading: Reading
    # What the crisp form is made from, if not from the constraint itself.
    ranked: FuzzyConstraint | None = None

    @classmethod
    def of(cls, name: str, given: Any, options: Mapping[str, Any]) -> Self:
        with inputs.blamed_on(name):
            constraint = FuzzyConstraint.of(given)
        if not constraint.left.size:
            raise InputError(f"the constraint {name!r} is empty")
        return cls(name, constraint, readings.chosen(name, options, constraint.left.shape))

    @classmethod
    def of_row(cls, name: str, row: tuple[Any, Any, Any, Any], options: Mapping[str, Any]) -> Self:
        """From coefficients, variables, a sense and a limit. A rank holds for either sign here."""
        coefficients, x, sense, limit = row
        x, sign = inputs.affine(x, name), inputs.sign_of(sense, name)
        if all(each is None for each in options.values()):
            raise InputError(f"{name!r} needs exactly one of {listing(list(options))}")
        data = _datum(coefficients, "the coefficients"), _datum(limit, "the limit")
        comparison = cls.of(name, _row(x, sign, *data), options)
        if (ranking := options["ranking"]) is None:
            return comparison
        with inputs.blamed_on(name, " cannot be ranked"):
            ranks = [fn.FuzzyArray.from_numbers(fn.rank(each, ranking)) for each in data]
        return attrs.evolve(comparison, ranked=_row(x, sign, *ranks))

    @property
    def shape(self) -> tuple[int, ...]:
        return self.constraint.left.shape

    def assuming(self, bounds: Bounds) -> Self:
        given = self.constraint
        left, right = given.left.assuming(bounds), given.right.assuming(bounds)
        return attrs.evolve(self, constraint=FuzzyConstraint(left, right, given.equality))

    def crisp(self) -> list[cp.Constraint]:
        """One constraint, or two inequalities for an equality that is not ranked."""
        if self.ranked is not None:
            return Comparison(self.name, self.ranked, Ranked("mode")).crisp()
        reading = self._one_way()
        with inputs.blamed_on(self.name, f" cannot be read by {self.reading}"):
            sides = [(reading.stand_in(a, 1), reading.stand_in(b, -1)) for a, b in self._pairs()]
        for left, right in sides:
            readings.require_convex(self.name, left - right, self.reading)
        if self.constraint.equality and isinstance(reading, Ranked):
            return [sides[0][0] == sides[0][1]]
        return [left <= right for left, right in sides]

    def softened(self, tolerance: Any) -> Linear:
        """The membership. A tolerance adds to the limit, and so is read as the limit is."""
        what = f"the tolerance of {self.name!r}"
        numbers = inputs.fuzzy_array(tolerance, what)
        inputs.fitted(np.empty(numbers.shape), what, self.shape)
        with inputs.blamed_on(self.name, ", in its tolerance"):
            whole = FuzzyExpression.of(numbers) + np.zeros(self.shape)
            width = self._one_way().stand_in(whole, -1).value
        first, *second = self.crisp()
        both = cp.maximum(first.expr, second[0].expr) <= 0 if second else first
        return stretched(self.name, both, width)

    def degrees(self, met: Any) -> Floats | None:
        """How far each element holds, or None for numbers that have no such degree.

        Where the crisp form is `met`, what the point lacks of that is round-off, and forgiven.
        """
        reading, equality = self._one_way(), self.constraint.equality
        neutral = "possibility" if equality else "credibility"
        measure = reading.measure if isinstance(reading, Measured) else neutral
        found = []
        for left, right in self._pairs():
            try:
                excess = fn.FuzzyArray.from_numbers((left - right).value)
                start, end = excess.core
            except TypeError:  # generalised and intuitionistic numbers
                return None
            if isinstance(reading, Measured):
                lack = reading.point(excess, reading.levels)
            else:
                lack = np.where(np.equal(*excess.support), np.maximum(start, end), 0)
            found.append(readings.degrees(measure, excess, np.maximum(lack, 0) * met))
        doubled = 2 if equality and measure == "jimenez" else 1
        return np.ravel(np.minimum(doubled * np.min(found, axis=0), 1))

    def _pairs(self) -> list[tuple[FuzzyExpression, FuzzyExpression]]:
        pair = self.constraint.left, self.constraint.right
        return [pair, pair[::-1]] if self.constraint.equality else [pair]

    def _one_way(self) -> Reading:
        """What an equality asks of each of its two inequalities."""
        reading = self.reading
        if not self.constraint.equality or isinstance(reading, Ranked):
            return reading
        if reading.measure not in ("possibility", "jimenez"):
            raise InputError(
                f"{self.name!r} is an equality, which a {reading.measure} does not define; "
                "read it by ranking, possibility or jimenez"
            )
        return Measured("jimenez", reading.levels / 2) if reading.measure == "jimenez" else reading


def _datum(values: Any, what: str) -> Any:
    """A lone number stays itself, so that a second use of it can be seen."""
    return values if isinstance(values, fn.FuzzyNumber) else inputs.fuzzy_array(values, what)


def _row(x: Any, sign: int, coefficients: Any, limit: Any) -> Any:
    shape = getattr(coefficients, "shape", ())
    if shape and x.ndim and shape[-1] != x.shape[0]:
        raise InputError(f"coefficients of shape {shape} cannot multiply {x.shape}")
    left = coefficients @ x if shape and x.ndim else coefficients * x
    inputs.fitted(np.empty(getattr(limit, "shape", ())), "the limit", left.shape)
    return left <= limit if sign > 0 else left >= limit
