"""Numbers, regions and conditions as a student would write them."""

from collections.abc import Iterable, Sequence
from decimal import Context

import sympy
from sympy import Basic, Expr, Symbol, oo

from fuzzynum.symbolic.exact.cells import Cell, is_infinite
from fuzzynum.symbolic.exact.enclosures import approximate
from fuzzynum.symbolic.exact.kernels import plain

_RELATIONS = {"<=": "≤", ">=": "≥", "==": "=", "!=": "≠"}
_MOST_REGIONS = 4


def number(value: Expr) -> str:
    if is_infinite(value):
        return "∞" if value is oo else "-∞"
    if value.free_symbols:
        return str(plain(value))
    if value.is_Rational and max(abs(value.p), value.q) < 10**40:
        decimal = Context(prec=30).divide(value.p, value.q)
        if len(decimal.as_tuple().digits) < 30:
            return f"{decimal:f}"
        if value.q < 1000:
            return str(value)
    near = approximate(value)
    if value.is_Float and near in (0, 1):
        return f"{near:g}"
    nearly_whole = 0.5 < abs(near) < 1e15 and abs(near - round(near)) < 1e-5 * abs(near)
    return f"about {near!r}" if nearly_whole else f"about {near:.6g}"


def equation(symbol: Symbol, value: Expr) -> str:
    return f"{symbol} = {number(value)}".replace("= about", "≈")


def _bound(value: Expr) -> str:
    return number(value).replace("about ", "≈")


def _side(value: Expr) -> str:
    if value.is_Float:
        return f"{float(value):.15g}"
    return number(value) if value.is_Rational and "about" not in number(value) else str(value)


def condition(given: Basic) -> str:
    if isinstance(given, sympy.Rel):
        left, right = map(_side, given.args)
        return f"{left} {_RELATIONS.get(given.rel_op, given.rel_op)} {right}"
    if isinstance(given, sympy.And):
        return " and ".join(map(condition, sympy.ordered(given.args)))
    if isinstance(given, sympy.Or):
        return "(" + " or ".join(map(condition, sympy.ordered(given.args))) + ")"
    return str(given)


def listing(items: Iterable[str]) -> str:
    *most, last = items
    return f"{', '.join(most)} and {last}" if most else last


def sentence(text: str) -> str:
    return text[0].upper() + text[1:]


def regions(cells: Sequence[Cell]) -> str:
    """Such as "for x < 600 and at x = 800", from cells that are in order."""
    runs = [[cells[0]]]
    for cell in cells[1:]:
        last = runs[-1][-1]
        if last.high == cell.low and last.is_point != cell.is_point:
            runs[-1].append(cell)
        else:
            runs.append([cell])
    shown = [_region(run[0], run[-1]) for run in runs[:_MOST_REGIONS]]
    return listing(shown + ["elsewhere"] * (len(runs) > _MOST_REGIONS))


def _region(first: Cell, last: Cell) -> str:
    x, low, high = first.x, _bound(first.low), _bound(last.high)
    if first is last and first.is_point:
        return f"at {equation(x, first.low)}"
    below = f"{x} {'≤' if last.is_point else '<'} {high}"
    if first.low is -oo:
        return f"for every {x}" if last.high is oo else f"for {below}"
    if last.high is oo:
        return f"for {x} {'≥' if first.is_point else '>'} {low}"
    return f"for {low} {'≤' if first.is_point else '<'} {below}"
