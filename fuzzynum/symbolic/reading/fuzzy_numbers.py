"""Fuzzy numbers, and arithmetic on them, from text such as (1, 2, 3) * (a, b, c)."""

import re
from collections.abc import Sequence
from functools import reduce

import sympy
from attrs import evolve
from sympy import Expr, S

import fuzzynum
from fuzzynum.symbolic import numbers
from fuzzynum.symbolic.numbers import Target
from fuzzynum.symbolic.reading.misprints import Misprint, located
from fuzzynum.symbolic.reading.sections import sections
from fuzzynum.symbolic.reading.terms import Group, Term, Terms
from fuzzynum.symbolic.reading.texts import Reader

_REPR = re.compile(r"\b(?:Crisp|Interval|LR|PiecewiseLinear|Generalized|Intuitionistic)\(")
_OPERATIONS = {
    sympy.Add: "add",
    sympy.Mul: "multiply",
    sympy.Pow: "power",
    sympy.Abs: "absolute",
    sympy.Min: "minimum",
    sympy.Max: "maximum",
    sympy.atan: "arctan",
    **{function: function.__name__ for function in (sympy.exp, sympy.log, sympy.sinh, sympy.tanh)},
}


def read_number(reader: Reader, text: str, name: str, *, crisp: bool = False) -> Target | None:
    """The number, or None if the text is a formula. With `crisp`, a lone value is a number."""
    with located(text, name):
        if _REPR.search(text):
            return Target.of(fuzzynum.parse(text))
        found = sections(reader.tokens(text))
        if len(found) != 1:
            return None
        terms, term = reader.term(found[0], text)
        if terms.tables or not (terms.groups or crisp):
            return None
        # An end that varies makes [lower, upper] a cut, not an interval.
        if not crisp and any(each.name == "alpha" for each in _symbols(terms)):
            return None
        return evolve(_evaluated(term.value, terms, term.at), name=term.text)


def _symbols(terms: Terms) -> set[sympy.Symbol]:
    pairs = (group.parts[0] for group in terms.groups.values() if len(group.parts[0]) == 2)
    return {symbol for pair in pairs for end in pair for symbol in end.value.free_symbols}


def _evaluated(value: Expr, terms: Terms, at: int) -> Target:
    if value in terms.groups:
        return _literal(terms.groups[value], terms)
    if not value.free_symbols & terms.groups.keys():
        return Target(numbers.Trapezoidal(value, value, value, value))
    if value.func not in _OPERATIONS:
        raise Misprint(at, f"there is no formula for {value.func.__name__} of a fuzzy number")
    name, operands = _OPERATIONS[value.func], [_evaluated(each, terms, at) for each in value.args]
    if len(operands) == 1:
        return _applied(name, operands, at)
    return reduce(lambda first, second: _applied(name, [first, second], at), operands)


def _applied(name: str, operands: Sequence[Target], at: int) -> Target:
    number = numbers.combine(name, *(each.number for each in operands))
    heights = [each.height for each in operands if each.height is not None]
    if all(each.outer is None for each in operands):
        return Target(number, sympy.Min(*heights) if heights else None)
    if heights:
        raise Misprint(at, "generalised and intuitionistic numbers do not mix")
    outers = (each.number if each.outer is None else each.outer for each in operands)
    return Target(number, outer=numbers.combine(name, *outers))


def _literal(group: Group, terms: Terms) -> Target:
    at, (first, *rest) = group.opener.start_pos, group.parts
    if any(each.value.free_symbols & terms.groups.keys() for part in group.parts for each in part):
        raise Misprint(at, "a corner must be crisp")
    if all(len(part) == 1 for part in group.parts):
        first, rest = [part[0] for part in group.parts], []
    if len(rest) > 1 or (len(first) not in (3, 4) and (len(first), group.opener) != (2, "[")):
        raise Misprint(at, "write 3 or 4 corners, or an interval as [1, 2]")
    number = _shape(first, at)
    if not rest:
        return Target(number)
    if len(rest[0]) == 1:
        height = rest[0][0]
        if height.value.is_Rational and not 0 < height.value <= S.One:
            raise Misprint(height.at, "a height must be above 0 and at most 1")
        return Target(number, height.value)
    if len(rest[0]) != len(first):
        raise Misprint(rest[0][0].at, f"write a height here, or {len(first)} outer corners")
    outer = _shape(rest[0], at)
    steps = zip(number._parameters(), outer._parameters(), (1, 1, -1, -1), strict=True)
    if any((gap := way * (own - other)).is_Rational and gap < 0 for own, other, way in steps):
        raise Misprint(rest[0][0].at, "the outer corners must enclose the inner ones")
    return Target(number, outer=outer)


def _shape(corners: Sequence[Term], at: int | None) -> numbers.SymbolicNumber:
    values = [each.value for each in corners]
    if len(values) == 2:
        values = [values[0], *values, values[1]]
    try:
        return numbers.Triangular(*values) if len(values) == 3 else numbers.Trapezoidal(*values)
    except (TypeError, ValueError):
        raise Misprint(at, "the corners must be real, and in rising order") from None
