"""Whole texts: formulas, cuts, assumptions and fuzzy numbers."""

import re
from collections.abc import Iterable, Sequence
from typing import Any

import sympy
from attrs import frozen
from lark import Token
from sympy import Expr, S, Symbol
from sympy.logic.boolalg import Boolean

from fuzzynum.symbolic.deadline import DEFAULT_TIME_LIMIT, run_within
from fuzzynum.symbolic.formula import Written
from fuzzynum.symbolic.reading.conditions import Branches
from fuzzynum.symbolic.reading.grammar import tree_of
from fuzzynum.symbolic.reading.layout import NAMES, arranged, with_columns
from fuzzynum.symbolic.reading.misprints import Misprint, located
from fuzzynum.symbolic.reading.names import require_plain_names, with_labels
from fuzzynum.symbolic.reading.scanning import scan, token
from fuzzynum.symbolic.reading.sections import Section, sections
from fuzzynum.symbolic.reading.terms import Term

_NON_MEMBERSHIP = re.compile(r"nu|v|gamma|upsilon|theta|non")


@frozen
class Printed:
    """What a text holds, and how it was read."""

    formulas: tuple[Written, ...]
    """A membership, perhaps with a non-membership, or the two ends of a cut."""
    variable: Symbol | None
    """The one that its heading names."""
    readings: tuple[str, ...]
    is_cut: bool = False


class Reader:
    """Reads the texts of one question, in which a name means the same throughout."""

    def __init__(self, symbols: Iterable[Symbol] = ()) -> None:
        self._symbols: dict[str, Expr] = {"e": S.Exp1, "pi": S.Pi}
        for symbol in symbols:
            # The caller's Symbol("a1", positive=True) is the a_1 of a text.
            names = [each for each in scan(symbol.name) if each.type in NAMES]
            self._symbols[str(names[0]) if len(names) == 1 else symbol.name] = symbol

    def tokens(self, text: str) -> list[Token]:
        tokens = with_labels(scan(text), self._symbols)
        for name in (str(each) for each in tokens if each.type == "NAME" and "^" in each):
            self._symbols.setdefault(name, Symbol(name))
        return tokens

    def symbol(self, text: str, name: str) -> Symbol:
        tokens = with_labels([*scan(text), token("RELATION", "=", 0)], ())[:-1]
        if len(tokens) != 1 or tokens[0].type not in NAMES:
            raise ValueError(f"{name} must be the name of a symbol, got {text!r}")
        return self._named(str(tokens[0]))

    def _named(self, name: str) -> Symbol:
        known = self._symbols.get(name)
        return known if isinstance(known, Symbol) else Symbol(name)

    def assumptions(self, text: str) -> list[Boolean]:
        with located(text, "the assumptions"):
            tokens = _as_one_line(self.tokens(text))
            kinds = [each.type for each in tokens]
            # In a < b < c < d < e, the last is no constant.
            if any(
                each == "e" and "_POWER" not in kinds[n : n + 2] for n, each in enumerate(tokens)
            ):
                self._symbols["e"] = self.symbol("e", "e")
            for name in (str(each) for each in tokens if each.type == "NAME"):
                self._symbols.setdefault(name, Symbol(name))
            if not tokens:
                return []
            terms = Branches(self._symbols)
            tests = self._read(terms, arranged(tokens, has_rows=False), "assumptions")
            require_no_marks(terms)
        wholes = (each.value for each in tests)
        return [part for w in wholes for part in (w.args if isinstance(w, sympy.And) else [w])]

    def formulas(self, text: str, name: str = "the formula") -> Printed:
        with located(text, name):
            found = _in_order(sections(self.tokens(text)))
            variables = {each.variable for each in found if each.variable}
            if len(variables) > 1:
                raise Misprint(_start(found[1]), "the two formulas have different variables")
            variable = self._named(variables.pop()) if variables else None
            written, readings = [], []
            for section in found:
                terms, term = self.term(section, text)
                group = terms.groups.get(term.value)
                is_cut = len(found) == 1 and bool(group) and _is_pair(group)
                for end in terms.groups.pop(term.value).parts[0] if is_cut else [term]:
                    written.append(terms.tables.pop(end.value, end).value)
                    readings.append(end.text)
                require_no_marks(terms)
        return Printed(tuple(written), variable, tuple(readings), is_cut)

    def term(self, section: Section, text: str) -> tuple[Branches, Term]:
        terms = Branches(self._symbols)
        tokens = with_columns(section.tokens, text)
        while len(tokens) > 1 and tokens[-1].type in ("_AND", "LINE"):
            tokens.pop()
        if not (tokens := arranged(tokens)):
            raise Misprint(_start(section), "the formula is missing")
        return terms, self._read(terms, tokens, "formula")

    def _read(self, terms: Branches, tokens: Sequence[Token], start: str) -> Any:
        require_plain_names(tokens, self._symbols)
        last = tokens[-1]
        end = last.end_pos or (last.start_pos or 0) + 1
        try:
            return run_within(DEFAULT_TIME_LIMIT, lambda: terms.of(tree_of(tokens, start, end)))
        except (TimeoutError, RecursionError):
            raise Misprint(
                0, f"this is beyond the limit of {DEFAULT_TIME_LIMIT:g} s for reading"
            ) from None


def require_no_marks(terms: Branches) -> None:
    for table in terms.tables.values():
        raise Misprint(table.at, "cases must be the whole formula, not a part of one")
    for group in terms.groups.values():
        raise Misprint(
            group.opener.start_pos,
            "a formula has one value between these brackets; a decimal is written 0.5",
        )


def _is_pair(group: Any) -> bool:
    return bool(group.opener == "[" and [len(part) for part in group.parts] == [2])


def _start(section: Section) -> int | None:
    return (section.title or section.tokens[0]).start_pos


def _in_order(found: list[Section]) -> list[Section]:
    """A formula, or a membership and then its non-membership."""
    if not found:
        raise Misprint(0, "the text is empty")
    against = [bool(_NON_MEMBERSHIP.match(each.title or "")) for each in found]
    if len(found) > 1 and sorted(against) != [False, True]:
        raise Misprint(
            _start(found[1]),
            "a second formula starts here; check one at a time, or head a pair mu(x) = and nu(x) =",
        )
    return found[::-1] if against[0] else found


def _as_one_line(tokens: Sequence[Token]) -> list[Token]:
    """Conditions on several lines, with commas between them."""
    line: list[Token] = []
    for each in tokens:
        if each.type not in ("LINE", "_ROW"):
            line.append(each)
        elif line and line[-1].type not in ("_COMMA", "_SEMICOLON", "_AND", "_OR"):
            line.append(token("_COMMA", ",", each.start_pos))
    return line[:-1] if line and line[-1].type in ("_COMMA", "_SEMICOLON", "STOP") else line
