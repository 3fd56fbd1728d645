"""Exact integrals over the level."""

from collections.abc import Mapping, Sequence

import sympy
from sympy import Basic, Dummy, Expr, gamma
from sympy.integrals import meijerint

from fuzzynum.symbolic.calculus.segments import Segment
from fuzzynum.symbolic.calculus.sides import LEVEL
from fuzzynum.symbolic.exact.enclosures import in_mpmath
from fuzzynum.symbolic.exact.kernels import plain
from fuzzynum.symbolic.exact.outcomes import Undecided

# α, 1 − α and −log α, of whose powers the named sides are made.
_HEIGHT, _REST, _DEPTH = (Dummy(positive=True) for _ in range(3))


def moment(
    segments: Sequence[Segment], level_power: int, end_power: int, sample: Mapping[Basic, Expr]
) -> Expr:
    """∫ α^level_power · end(α)^end_power dα, checked where need be at the sample parameters."""
    return sympy.Add(
        *(
            _integral(
                LEVEL**level_power * plain(each.value) ** end_power,
                plain(each.cell.low),
                plain(each.cell.high),
                sample,
            )
            for each in segments
        )
    )


def _integral(integrand: Expr, low: Expr, high: Expr, sample: Mapping[Basic, Expr]) -> Expr:
    if integrand.is_polynomial(LEVEL):
        antiderivative = sympy.Poly(integrand, LEVEL).integrate().as_expr()
        return antiderivative.subs(LEVEL, high) - antiderivative.subs(LEVEL, low)
    if (low, high) == (0, 1) and (known := _by_gamma_function(integrand)) is not None:
        return known
    if integrand.is_rational_function(LEVEL) and low + sympy.denom(integrand).subs(LEVEL, 0) != 0:
        result = _of_rational_function(integrand, low, high)
    else:
        _complete_meijer_table()
        result = sympy.integrate(integrand.subs(LEVEL, _HEIGHT), (_HEIGHT, low, high))
    if result.has(sympy.oo, -sympy.oo, sympy.zoo):
        raise _divergence()
    if result.has(sympy.Integral, sympy.nan) or not _agrees(result, integrand, low, high, sample):
        raise Undecided("an integral has no closed form that could be found")
    return result


def _complete_meijer_table() -> None:
    """SymPy fills its table in place on first use, and a time-out would leave it half built."""
    if getattr(meijerint, "_lookup_table", True) is None:
        table: dict[object, object] = {}
        meijerint._create_lookup_table(table)
        meijerint._lookup_table = table


def _divergence() -> ValueError:
    return ValueError("the ranking's integral diverges, because a side falls too slowly")


def _by_gamma_function(integrand: Expr) -> Expr | None:
    masked = integrand.xreplace({sympy.log(LEVEL): -_DEPTH, 1 - LEVEL: _REST, LEVEL: _HEIGHT})
    total = sympy.S.Zero
    for term in sympy.Add.make_args(sympy.expand(masked)):
        weight, varying = term.as_independent(_HEIGHT, _REST, _DEPTH, as_Add=False)
        powers = varying.as_powers_dict()
        p, q, r = (sympy.S(powers.pop(base, 0)) for base in (_HEIGHT, _REST, _DEPTH))
        if set(powers) - {1} or not all(n.is_Rational for n in (p, q, r)) or min(q, r) != 0:
            return None
        if p <= -1:
            raise _divergence()
        if r:
            total += weight * gamma(r + 1) / (p + 1) ** (r + 1)
        else:
            total += weight * sympy.gammasimp(gamma(p + 1) * gamma(q + 1) / gamma(p + q + 2))
    return total


def _of_rational_function(integrand: Expr, low: Expr, high: Expr) -> Expr:
    """Logarithms are taken of ratios, which are positive whatever the signs of their terms."""
    antiderivative = sympy.integrals.rationaltools.ratint(integrand, LEVEL)
    logarithms = [each for each in antiderivative.atoms(sympy.log) if each.has(LEVEL)]
    ratios = {
        each: sympy.log(
            sympy.cancel(each.args[0].subs(LEVEL, high) / each.args[0].subs(LEVEL, low))
        )
        for each in logarithms
    }
    at_high = antiderivative.xreplace(ratios).subs(LEVEL, high)
    return at_high - antiderivative.xreplace(dict.fromkeys(logarithms, sympy.S.Zero)).subs(
        LEVEL, low
    )


def _agrees(
    result: Expr, integrand: Expr, low: Expr, high: Expr, sample: Mapping[Basic, Expr]
) -> bool:
    context, function = in_mpmath(integrand.xreplace(sample), LEVEL, 15)
    numerical = complex(
        context.quad(function, [float(end.xreplace(sample)) for end in (low, high)])
    )
    return abs(complex(result.xreplace(sample).evalf(30)) - numerical) <= 1e-7 * (
        1 + abs(numerical)
    )
