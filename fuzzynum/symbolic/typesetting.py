"""LaTeX for derived formulas, as a paper would print them."""

from typing import Any

import sympy
from sympy import Expr, Symbol
from sympy.printing.latex import LatexPrinter

_UP_TO = {"<": "<", "<=": r"\leq"}
_FROM = {"<": r"\leq", "<=": "<"}
_BEYOND = {"<": r"\geq", "<=": ">"}


class _Printer(LatexPrinter):  # type: ignore[misc]
    def _as_ordered_terms(self, expr: Expr, order: Any = None) -> list[Expr]:
        """x − a, where SymPy has −a + x."""
        terms = super()._as_ordered_terms(expr, order)
        first = min(terms, key=lambda term: term.could_extract_minus_sign())
        return sorted(terms, key=lambda term: term is not first)


def typeset(formula: Expr, variable: Symbol) -> str:
    """An expression, or a `Piecewise` whose branches each hold up to a bound on the variable.

    Each case gets both its bounds, since in print an earlier case does not hide a later one.
    """
    if not isinstance(formula, sympy.Piecewise):
        return _written(formula)
    values, ends = zip(*formula.args, strict=True)
    cases = (
        f"{_written(value)} & {_range(variable, start, end)}"
        for value, start, end in zip(values, (sympy.true, *ends), ends, strict=False)
    )
    return r"\begin{cases} " + r" \\ ".join(cases) + r" \end{cases}"


def _range(variable: Symbol, start: Any, end: Any) -> str:
    """Where the condition `start` has stopped holding and `end` still holds."""
    x = _written(variable)
    if start is sympy.true:
        return f"{x} {_UP_TO[end.rel_op]} {_written(end.rhs)}"
    if end is sympy.true:
        return f"{x} {_BEYOND[start.rel_op]} {_written(start.rhs)}"
    if start.rhs == end.rhs:
        return f"{x} = {_written(end.rhs)}"
    return f"{_written(start.rhs)} {_FROM[start.rel_op]} {_range(variable, sympy.true, end)}"


def _written(expression: Expr) -> str:
    return str(_Printer().doprint(expression))
