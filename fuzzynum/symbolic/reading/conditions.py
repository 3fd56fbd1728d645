"""What the conditions and the rows of a tree mean."""

from collections.abc import Mapping, Sequence
from typing import Any

import sympy
from lark import Token
from sympy import Basic, Dummy, Expr, S

from fuzzynum.symbolic.reading.terms import Binding, Term, Terms, start_of


class Branches(Terms):
    """Has a method for each of the grammar's other rules. A table of rows stands as a `Dummy`."""

    def __init__(self, symbols: Mapping[str, Expr]) -> None:
        super().__init__(symbols)
        self.tables: dict[Dummy, Term] = {}

    def infinity(self, *signs: Token) -> Term:
        value, text = (-S.Infinity, "-inf") if signs[0] == "-" else (S.Infinity, "inf")
        return Term(value, text, start_of(signs[0]))

    def chain(self, *parts: Any) -> Term:
        triples = zip(parts[::2], parts[1::2], parts[2::2], strict=False)
        tests = [
            sympy.Rel(left.value, right.value, "==" if sign == "=" else str(sign), evaluate=False)
            for left, sign, right in triples
        ]
        text = " ".join(each.text if isinstance(each, Term) else each for each in parts)
        return Term(_connected(sympy.And, tests), text, parts[0].at)

    def interval(self, *parts: Any) -> Sequence[Any]:
        if len(parts) == 1:
            low, high = (Term(sign * S.Infinity, "-inf"[sign > 0 :], 0) for sign in (-1, 1))
            return low, "<", "<", high
        opener, low, high, closer = parts
        return low, "<=" if opener == "[" else "<", "<=" if closer == "]" else "<", high

    def within(self, term: Term, word: Token, *intervals: Sequence[Any]) -> Term:
        if word == "in":
            inside = (self.chain(low, up, term, to, high) for low, up, to, high in intervals)
            return self.condition(*inside)
        beyond = {"<": "<=", "<=": "<"}
        outside = (
            self.condition(self.chain(term, beyond[up], low), self.chain(high, beyond[to], term))
            for low, up, to, high in intervals
        )
        return self.conjunction(*outside)

    def enclosed(self, _opener: Token, term: Term, _closer: Token) -> Term:
        return term

    def conjunction(self, *terms: Term) -> Term:
        text = " and ".join(each.within(Binding.PRODUCT) for each in terms)
        return Term(_connected(sympy.And, [each.value for each in terms]), text, terms[0].at)

    def condition(self, *terms: Term) -> Term:
        if len(terms) == 1:
            return terms[0]
        value = _connected(sympy.Or, [each.value for each in terms])
        return Term(value, " or ".join(each.text for each in terms), terms[0].at, Binding.SUM)

    def assumptions(self, *terms: Term) -> Sequence[Term]:
        return terms

    def branch(self, value: Term, condition: Term | Token) -> Term:
        if isinstance(condition, Token):
            return Term((value.value, S.true), f"{value.text}, otherwise", value.at)
        return Term((value.value, condition.value), f"{value.text}, {condition.text}", value.at)

    def rows(self, *branches: Term) -> Term:
        text = "\n".join(each.text for each in branches)
        self.tables[mark := Dummy()] = Term([b.value for b in branches], text, branches[0].at)
        return Term(mark, text, branches[0].at)

    def table(self, rows: Term) -> Term:
        return rows


def _connected(connective: Any, tests: Sequence[Basic]) -> Basic:
    """Built bare, since SymPy would rewrite the tests, and make True of 1/x > 0 or 1/x ≤ 0."""
    parts = list(dict.fromkeys(part for test in tests for part in connective.make_args(test)))
    if len(parts) == 1:
        return parts[0]
    whole = Basic.__new__(connective, *parts)
    whole._argset = frozenset(parts)
    return whole
