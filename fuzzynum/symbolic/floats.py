"""The exact number that a float was meant to be.

0.1 is 1/10. But Python and SymPy do arithmetic before we see anything, so that ``(x - 0.1) / 0.3``
arrives as ``3.3333333333333335*x - 0.33333333333333337``. A float with too many digits to have been
typed is therefore read as a fraction within its rounding error: the one that takes its line through
plain points, as from 0 at 0.1 to 1 at 0.4, or failing that a simple one.
"""

import math
import re
import sys
from collections.abc import Collection, Iterator
from decimal import Decimal
from fractions import Fraction

from sympy import Add, Expr, Float, Rational

ROUNDING = 4 * sys.float_info.epsilon
LEAST_ERROR = 3e-11
"""What is allowed, as a share, for digits that were lost in arithmetic and left no trace."""
_WIDEST_ROUNDING = 1e-11
_WIDEST_TRACE = 1e-6
_TYPED_DIGITS = 12
# 1 + 1e-12 has a digit more, but rounding would have gone on to sixteen.
_NUDGED = re.compile(r"\d{3}(0{9}|9{9})\d")
# A line meets a height of so few decimals this nearly by chance at one knot in thousands.
_HEIGHT_DECIMALS = 3
_WIDEST_MISS = 1e-7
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
    if not is_in_range(value):
        return True
    if not _is_double(value):
        return False
    digits = "".join(map(str, _decimal(value).normalize().as_tuple().digits))
    return len(digits) > _TYPED_DIGITS and not _NUDGED.fullmatch(digits)


def is_in_range(value: float | Float) -> bool:
    """SymPy's floats go on where Python's end."""
    return not value or sys.float_info.min / 2**52 <= abs(float(value)) <= sys.float_info.max


def is_as_printed(value: Float, reading: Expr) -> bool:
    return is_in_range(value) and bool(_as_printed(value) == reading)


def read_coefficients(value: Expr, knots: Collection[Rational]) -> dict[Float, Rational]:
    """The readings of the floats in a value. `knots` are where its formula changes branch."""
    # In (x − a)/(b − a), the subtraction magnifies the error by a/(b − a), itself a coefficient.
    rounding = min(ROUNDING * _size(value), _WIDEST_ROUNDING)
    numbers = value.atoms(Float)
    readings = {each: rational(each, rounding) if is_in_range(each) else each for each in numbers}
    return readings | lines(value, knots)


def error_in(value: float) -> float:
    """How far a rounded float may be off, by the traces that a subtraction leaves in it.

    10000.1 − 10000 is 0.1000000000003638: it is near a short decimal, and its last bits are zero.
    """
    top, bottom = value.as_integer_ratio()
    traces = [4 * (top & -top) / bottom]
    for digits in range(1, _TYPED_DIGITS - 2):
        miss = abs(value - float(f"{value:.{digits}g}"))
        if miss <= abs(value) * 10.0 ** -(digits + 4):
            traces.append(2 * miss)
            break
    return max(2 * ROUNDING * abs(value), min(max(traces), _WIDEST_TRACE * max(1, abs(value))))


def _size(value: Expr) -> float:
    """The largest coefficient. An exact one can only magnify a knot's error, so it counts less."""
    exact = (min(abs(each), _WIDEST_ROUNDING / ROUNDING) for each in value.atoms(Rational))
    return float(max([1, *exact, *map(abs, value.atoms(Float))]))


def lines(value: Expr, knots: Collection[Rational]) -> dict[Float, Rational]:
    """The readings that take its straight parts through plain points."""
    return {k: v for pair in straight_parts(value) for k, v in _line(*pair, knots).items()}


def straight_parts(value: Expr) -> Iterator[tuple[Float, Float]]:
    """The slope and the constant of each."""
    for total in value.atoms(Add):
        constant, term = total.as_coeff_Add()
        slope, variable = term.as_coeff_Mul()
        if variable.is_Symbol and all(n.is_Float and is_in_range(n) for n in (slope, constant)):
            yield slope, constant


def _line(slope: Float, constant: Float, knots: Collection[Rational]) -> dict[Float, Rational]:
    """Readings that take a rounded line through two plain points, if it passes that near two."""
    if not (is_rounded(slope) or is_rounded(constant)) or not float(slope):
        return {}
    points = _plain_points(float(slope), float(constant), knots)
    if len(points) < 2:
        return {}
    (low, start), *_, (high, stop) = sorted(points.items())
    rise = (high - low) / (stop - start)
    readings = {slope: rise, constant: low - rise * start}
    keeps_what_was_typed = all(is_rounded(k) or is_as_printed(k, v) for k, v in readings.items())
    return readings if keeps_what_was_typed else {}


def _plain_points(
    slope: float, constant: float, knots: Collection[Rational]
) -> dict[Rational, Rational]:
    """Short heights from −1 to 1, each with the knot or short decimal at which the line has it."""
    crossings = ((level - constant) / slope for level in (0, 1))
    decimals = [Rational(f"{at:.{_TYPED_DIGITS}g}") for at in crossings if math.isfinite(at)]
    hits = []
    for is_knot, places in ((False, decimals), (True, knots)):
        for place in places:
            value = slope * float(place) + constant
            height = round(value, _HEIGHT_DECIMALS)
            allowed = min(2 * ROUNDING * (abs(constant) + abs(height)), _WIDEST_MISS)
            if abs(height) <= 1 and (miss := abs(value - height)) <= allowed:
                hits.append((is_knot, -miss, rational(height), place))
    # Of several places with one height the last stays, which is the nearest knot.
    return {height: place for _, _, height, place in sorted(hits)}


def _as_printed(value: Float) -> Rational:
    return Rational(Fraction(_decimal(value)))


def _is_double(value: float | Float) -> bool:
    return not isinstance(value, Float) or value._prec == sys.float_info.mant_dig


def _decimal(value: float | Float) -> Decimal:
    if not is_in_range(value):
        raise ValueError(f"{value} is beyond the range of floating point")
    return Decimal(repr(float(value)) if _is_double(value) else str(value))


def _convergents(number: Fraction) -> Iterator[Fraction]:
    p, q, last_p, last_q = 1, 0, 0, 1
    top, bottom = number.numerator, number.denominator
    while bottom:
        whole, top, bottom = top // bottom, bottom, top % bottom
        p, q, last_p, last_q = whole * p + last_p, whole * q + last_q, p, q
        yield Fraction(p, q)
