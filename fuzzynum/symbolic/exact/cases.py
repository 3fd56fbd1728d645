"""Cases: sets of parameter values throughout which every sign asked for so far is constant.

A case writes each parameter as a rational function of generators that are either positive or
free. Under a < b < c, say, b = a + g₁ and c = a + g₁ + g₂, and the sign of c − a can be read from
its coefficients. A polynomial whose sign varies splits the case in three by a substitution.
"""

import math
import random
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import TypeVar

from attrs import evolve, field, frozen
from sympy import QQ, Basic, Dummy, Expr, Symbol
from sympy.polys.fields import FracElement, FracField
from sympy.polys.rings import PolyElement

from fuzzynum.symbolic.exact.outcomes import Undecided
from fuzzynum.symbolic.exact.splitting import Split, each_part

T = TypeVar("T")


class CaseSplit(Split):
    """A sign depends on the parameters."""


@frozen(eq=False)
class Case:
    images: Mapping[Symbol, FracElement]
    positive: frozenset[int]
    constants: Mapping[Basic, Expr]
    """Leaves of an expression that stand for numbers: floats, and parameters that are fixed."""
    known_signs: dict[object, int] = field(init=False, factory=dict)

    @classmethod
    def unrestricted(
        cls, parameters: Iterable[Symbol] = (), constants: Mapping[Basic, Expr] | None = None
    ) -> "Case":
        names = sorted(parameters, key=str)
        generators = FracField([Dummy() for _ in names], QQ).gens if names else ()
        return cls(dict(zip(names, generators, strict=True)), frozenset(), constants or {})

    @property
    def is_numeric(self) -> bool:
        return all(parameter in self.constants for parameter in self.images)

    def instance(self, seed: int) -> "Case":
        """One choice of numbers for the parameters; the plainest for seed 0."""
        draw = random.Random(seed)
        case = self
        for index in range(len(self.images)):
            least = 1 if index in self.positive else -9
            value = QQ(draw.randint(least, 20), 2) if seed else QQ(1 + index % 2)
            case = case._substitute(index, self._field.ground_new(value))
        return case

    def sign(self, polynomial: Expr) -> int:
        """The sign of a polynomial in the parameters."""
        image = self._evaluate(polynomial, self.images)
        return self._sign(image.numer) * self._sign(image.denom)

    @property
    def _field(self) -> FracField:
        return next(iter(self.images.values())).field

    def _evaluate(self, expression: Expr, values: Mapping[Symbol, FracElement]) -> FracElement:
        if expression.is_Rational:
            return self._field.ground_new(QQ(expression.p, expression.q))
        if expression.is_Symbol:
            return values[expression]
        if expression.is_Pow:
            return self._evaluate(expression.base, values) ** int(expression.exp)
        parts = [self._evaluate(argument, values) for argument in expression.args]
        return sum(parts) if expression.is_Add else math.prod(parts)

    def _substitute(self, index: int, value: FracElement) -> "Case":
        symbols = self._field.symbols
        values = dict(zip(symbols, self._field.gens, strict=True)) | {symbols[index]: value}
        images = {
            parameter: self._evaluate(image.as_expr(), values)
            if image.numer.degree(index) > 0 or image.denom.degree(index) > 0
            else image
            for parameter, image in self.images.items()
        }
        fixed = {
            parameter: image.as_expr()
            for parameter, image in images.items()
            if image.numer.is_ground and image.denom.is_ground
        }
        constants = {**self.constants, **fixed}
        return evolve(self, images=images, positive=self.positive | {index}, constants=constants)

    def _evident_sign(self, polynomial: PolyElement) -> int | None:
        if not polynomial:
            return 0
        signs = {1 if coefficient > 0 else -1 for coefficient in polynomial.values()}
        return signs.pop() if len(signs) == 1 and self.positive >= _used(polynomial) else None

    def _sign(self, polynomial: PolyElement) -> int:
        if (evident := self._evident_sign(polynomial)) is not None:
            return evident
        constant, factors = polynomial.factor_list()
        signs = (self._irreducible_sign(factor) ** times for factor, times in factors)
        return int(math.prod(signs, start=1 if constant > 0 else -1))

    def _irreducible_sign(self, polynomial: PolyElement) -> int:
        if (evident := self._evident_sign(polynomial)) is not None:
            return evident
        used = sorted(_used(polynomial), reverse=True)
        linear = [index for index in used if polynomial.degree(index) == 1]
        free = [index for index in used if index not in self.positive]
        if linear:
            linear.sort(key=lambda index: self._awkwardness(polynomial, index))
            return self._linear_sign(polynomial, linear)
        if free:
            raise self._split(free[0], self._field.zero)
        for index in used:
            if polynomial.degree(index) == 2:
                c, b, a = (polynomial.coeff_wrt(index, degree) for degree in range(3))
                if self._sign(b * b - 4 * a * c) < 0:
                    return self._sign(a)
        raise Undecided("it turns on a nonlinear relation between the parameters")

    def _awkwardness(self, polynomial: PolyElement, index: int) -> tuple[bool, ...]:
        """Orders the generators to solve for, so that few cases of low degree arise."""
        rest, slope = (self._evident_sign(polynomial.coeff_wrt(index, n)) for n in (0, 1))
        return slope is None, index in self.positive, index in self.positive and rest is None

    def _linear_sign(self, polynomial: PolyElement, linear: Sequence[int]) -> int:
        index = linear[0]
        rest, slope = polynomial.coeff_wrt(index, 0), polynomial.coeff_wrt(index, 1)
        slope_sign = self._sign(slope)
        root = self._field(-rest) / self._field(slope)
        if index in self.positive and self._sign(rest) == slope_sign:
            return slope_sign
        raise self._split(index, root)

    def _split(self, index: int, root: FracElement) -> CaseSplit:
        """A generator is above a root, below it (and still positive, if it was), or on it."""
        generator = self._field.gens[index]
        below = root / (1 + generator) if index in self.positive else root - generator
        strict = [self._substitute(index, value) for value in (root + generator, below)]
        return CaseSplit(strict, rare=[self._substitute(index, root)])


def _used(polynomial: PolyElement) -> set[int]:
    return {index for index, degree in enumerate(polynomial.degrees()) if degree > 0}


def each_case(case: Case, work: Callable[[Case], T]) -> Iterator[tuple[Case, T]]:
    """Do the work in each part of the case that it needs told apart, ties last."""
    return each_part(case, work, CaseSplit)
