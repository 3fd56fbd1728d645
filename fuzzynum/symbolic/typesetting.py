"""Derived formulas as a paper would print them, in LaTeX or as text. Both read back."""

import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import sympy
from attrs import frozen
from sympy import Expr, Symbol
from sympy.printing.latex import LatexPrinter
from sympy.printing.printer import Printer
from sympy.printing.str import StrPrinter

_FROM = {"<": "<=", "<=": "<"}
_BEYOND = {"<": ">=", "<=": ">"}


class _PlusFirst(Printer):  # type: ignore[misc]
    def _as_ordered_terms(self, expr: Expr, order: Any = None) -> list[Expr]:
        """x − a, where SymPy has −a + x."""
        terms = super()._as_ordered_terms(expr, order)
        first = min(terms, key=lambda term: term.could_extract_minus_sign())
        return sorted(terms, key=lambda term: term is not first)


class _Latex(_PlusFirst, LatexPrinter):  # type: ignore[misc]
    def _print_Symbol(self, expr: Symbol, style: str = "plain") -> str:
        """Set plainly, a word would read as a product, and a parameter e as Euler's number."""
        written = str(super()._print_Symbol(expr, style))
        return re.sub(r"^([A-Za-z]{2,}|e)(?![A-Za-z])", r"\\mathit{\1}", written)


class _Text(_PlusFirst, StrPrinter):  # type: ignore[misc]
    def _print_Exp1(self, expr: Expr) -> str:
        return "exp(1)"


@frozen
class Style:
    written: Callable[[Expr], str]
    relations: Mapping[str, str]
    cases: str
    row: str
    between_rows: str
    interval: str
    heading: str

    def membership(self, formula: Expr, x: Symbol, letter: str = "mu") -> str:
        return self.heading.format(letter, self.written(x), self._typeset(formula, x))

    def cut(self, ends: Sequence[Expr], alpha: Symbol) -> str:
        texts = (self._typeset(end, alpha) for end in ends)
        if self is TEXT:
            texts = ("{" + t.strip().replace("\n  ", "; ") + "}" if "\n" in t else t for t in texts)
        return self.interval.format(*texts)

    def _typeset(self, formula: Expr, variable: Symbol) -> str:
        """An expression, or a `Piecewise` whose branches each hold up to a bound on the variable.

        Each case gets both its bounds, since in print an earlier case does not hide a later one.
        """
        if not isinstance(formula, sympy.Piecewise):
            return self.written(formula)
        values, ends = zip(*formula.args, strict=True)
        rows = (
            self.row.format(self.written(value), self._range(variable, start, end))
            for value, start, end in zip(values, (sympy.true, *ends), ends, strict=False)
        )
        return self.cases.format(self.between_rows.join(rows))

    def _range(self, variable: Symbol, start: Any, end: Any) -> str:
        """Where the condition `start` has stopped holding and `end` still holds."""
        x = self.written(variable)
        if start is sympy.true:
            return f"{x} {self._sign(end.rel_op)} {self.written(end.rhs)}"
        if end is sympy.true:
            return f"{x} {self._sign(_BEYOND[start.rel_op])} {self.written(start.rhs)}"
        if start.rhs == end.rhs:
            return f"{x} = {self.written(end.rhs)}"
        rest = self._range(variable, sympy.true, end)
        return f"{self.written(start.rhs)} {self._sign(_FROM[start.rel_op])} {rest}"

    def _sign(self, relation: str) -> str:
        return self.relations.get(relation, relation)


LATEX = Style(
    lambda expression: str(_Latex().doprint(expression)),
    {"<=": r"\leq", ">=": r"\geq"},
    cases=r"\begin{{cases}} {} \end{{cases}}",
    row="{} & {}",
    between_rows=r" \\ ",
    interval=r"\left[{},\ {}\right]",
    heading=r"\{}({}) = {}",
)
TEXT = Style(
    lambda expression: str(_Text().doprint(expression)).replace("**", "^"),
    {},
    cases="\n  {}",
    row="{}, {}",
    between_rows="\n  ",
    interval="[{}, {}]",
    heading="{}({}) ={}",
)
