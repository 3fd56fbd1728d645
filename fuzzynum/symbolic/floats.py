"""The exact number that a float was meant to be.

0.1 is 1/10. But Python and SymPy do arithmetic before we see anything, so that ``(x - 0.1) / 0.3``
arrives as ``3.3333333333333335*x - 0.33333333333333337``. A float with too many digits to have been
typed is therefore read as a simple fraction, if one lies within its rounding error.
"""

import sys
from collections.abc import Iterable, Iterator
from decimal import Decimal
from fractions import Fraction

from sympy import Float, Rational

ROUNDING = 4 * sys.float_info.epsilon
_WIDEST_ROUNDING = 1e-11
_TYPED_DIGITS = 12
# A fraction p/q this near is a coincidence with a chance of about p·q times its relative error.
_COINCIDENCE = 1e-3


def rational(value: float | Float, rounding: float = ROUNDING) -> Rational:
    decimal = Fraction(_decimal(value))
    if not is_rounded(value):
        return Rational(decimal)
    for simple in _convergents(decimal):
        error = abs(simple / decimal - 1)
        if error <= rounding and abs(simple.numerator) * simple.denominator * error < _COINCIDENCE:
            return Rational(simple)
    return Rational(decimal)


def is_rounded(value: float | Float) -> bool:
    """Whether this looks like the result of floating-point arithmetic."""
    return _is_double(value) and len(_decimal(value).normalize().as_tuple().digits) > _TYPED_DIGITS


def is_as_printed(value: Float, reading: Rational) -> bool:
    return Fraction(_decimal(value)) == Fraction(reading.p, reading.q)


def rounding_among(coefficients: Iterable[Float]) -> float:
    """The relative error to expect in the coefficients of one expression.

    In (x − a)/(b − a), the subtraction magnifies the error by a/(b − a), itself a coefficient.
    """
    largest = max((abs(float(coefficient)) for coefficient in coefficients), default=0.0)
    return min(ROUNDING * max(1.0, largest), _WIDEST_ROUNDING)


def _is_double(value: float | Float) -> bool:
    return not isinstance(value, Float) or value._prec == sys.float_info.mant_dig


def _decimal(value: float | Float) -> Decimal:
    if value and not sys.float_info.min / 2**52 <= abs(float(value)) <= sys.float_info.max:
        raise ValueError(f"{value} is beyond the range of floating point")
    return Decimal(repr(float(value)) if _is_double(value) else str(value))


def _convergents(number: Fraction) -> Iterator[Fraction]:
    p, q, last_p, last_q = 1, 0, 0, 1
    top, bottom = number.numerator, number.denominator
    while bottom:
        whole, top, bottom = top // bottom, bottom, top % bottom
        p, q, last_p, last_q = whole * p + last_p, whole * q + last_q, p, q
        yield Fraction(p, q)
