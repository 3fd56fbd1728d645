"""What a tree means, both in SymPy and as plain text that leaves no doubt of the reading."""

from collections.abc import Mapping, Sequence
from enum import IntEnum
from itertools import pairwise
from typing import Any, Literal

import sympy
from attrs import evolve, frozen
from lark import Token, Tree
from sympy import Dummy, Expr, S, Symbol

from fuzzynum.symbolic.reading import building
from fuzzynum.symbolic.reading.misprints import Misprint, ambiguous


class Binding(IntEnum):
    SUM = 0
    PRODUCT = 1
    POWER = 2
    ATOM = 3


@frozen
class Term:
    value: Any
    text: str
    at: int
    binding: Binding = Binding.ATOM
    form: Literal["number", "name", "word", "bracket", "run", "power", "loose", "other"] = "other"
    """How it was written. A loose term, as e^-2 or ln 2, may be meant to take in what follows."""

    def within(self, binding: Binding) -> str:
        return self.text if self.binding >= binding else f"({self.text})"


@frozen
class Group:
    """Values between brackets, parted by commas and those by semicolons."""

    opener: Token
    parts: Sequence[Sequence[Term]]


class Terms:
    """Has a method for each rule of the grammar's arithmetic. A group stands as a `Dummy`."""

    def __init__(self, symbols: Mapping[str, Expr]) -> None:
        self.symbols = symbols
        self.groups: dict[Dummy, Group] = {}

    def of(self, tree: Tree[Token]) -> Any:
        children = (self.of(each) if isinstance(each, Tree) else each for each in tree.children)
        return getattr(self, tree.data)(*children)

    def formula(self, term: Term) -> Term:
        return term

    def items(self, *terms: Term) -> Sequence[Term]:
        return terms

    def number(self, digits: Token) -> Term:
        at = start_of(digits)
        return Term(building.decimal(digits, at), str(digits), at, form="number")

    def name(self, name: Token) -> Term:
        value = self.symbols.get(str(name), Symbol(str(name)))
        if name.type == "PARAMETER" and not value.is_Symbol:
            value = Symbol(str(name))
        return Term(
            value, str(name), start_of(name), form="word" if name.type == "WORD" else "name"
        )

    def bracket(self, opener: Token, *rest: Any) -> Term:
        parts: Sequence[Sequence[Term]] = rest[:-1]
        at = start_of(opener)
        if len(parts) == 1 and len(parts[0]) == 1:
            (inner,) = parts[0]
            if opener == "|":
                return Term(building.called("abs", [inner.value], at), f"abs({inner.text})", at)
            return evolve(inner, at=at, form="bracket")
        self.groups[mark := Dummy()] = Group(opener, parts)
        text = "; ".join(", ".join(each.text for each in part) for part in parts)
        return Term(mark, f"[{text}]" if opener == "[" else f"({text})", at, form="bracket")

    def sum(self, first: Term, *rest: Any) -> Term:
        values, text = [first.value], first.text
        for sign, term in zip(rest[::2], rest[1::2], strict=True):
            values.append(self.signed(sign, term).value)
            text += f" {sign} {term.within(Binding.PRODUCT)}"
        return Term(building.joined(sympy.Add, values, first.at), text, first.at, Binding.SUM)

    def signed(self, sign: Token, term: Term) -> Term:
        if sign == "+":
            return term
        value = building.joined(sympy.Mul, [S.NegativeOne, term.value], term.at)
        form = term.form if term.form in ("run", "loose") else "other"
        return Term(
            value, f"-{term.within(Binding.PRODUCT)}", start_of(sign), Binding.PRODUCT, form
        )

    def product(self, first: Term, *rest: Any) -> Term:
        values, text, last = [first.value], first.within(Binding.PRODUCT), first
        for sign, term in zip(rest[::2], rest[1::2], strict=True):
            if sign == "/" and term.form == "run":
                raise ambiguous(sign.start_pos, f"{text}/({term.text})", f"{text}/{term.text}")
            if sign == "/" and last.form == "power" and last.text.endswith("^1"):
                raise ambiguous(
                    sign.start_pos, f"{text[:-1]}(1/{term.text})", f"{text[:-2]}/{term.text}"
                )
            values.append(building.reciprocal(term.value) if sign == "/" else term.value)
            text, last = f"{text}{sign}{term.within(Binding.POWER)}", term
        return Term(building.joined(sympy.Mul, values, first.at), text, first.at, Binding.PRODUCT)

    def run(self, *terms: Term) -> Term:
        """Factors side by side."""
        for left, right in pairwise(terms):
            _require_plain_product(left, right)
        value = building.joined(sympy.Mul, [each.value for each in terms], terms[0].at)
        text = "*".join(each.within(Binding.POWER) for each in terms)
        return Term(value, text, terms[0].at, Binding.PRODUCT, "run")

    def power(self, base: Term, exponent: Term) -> Term:
        if base.form == "loose":
            raise Misprint(base.at, "this is ambiguous; put the function's argument in brackets")
        is_plain = exponent.form == "bracket" or (exponent.form == "number" and base.text != "e")
        text = f"{base.within(Binding.ATOM)}^{exponent.within(Binding.ATOM)}"
        value = building.raised(base.value, exponent.value, exponent.at)
        return Term(value, text, base.at, Binding.POWER, "power" if is_plain else "loose")

    def fraction(self, command: Token, top: Term, bottom: Term) -> Term:
        for each in (top, bottom):
            if each.form == "number" and len(each.text) > 1:
                raise Misprint(each.at, "this is ambiguous; put it in braces")
        top, bottom = (evolve(each, form="other") for each in (top, bottom))
        return evolve(self.product(top, Token("OVER", "/"), bottom), at=start_of(command))

    def call(self, function: Token, argument: Term) -> Term:
        at, arguments, text = start_of(function), [argument], f"{function}({argument.text})"
        if group := self.groups.get(argument.value):
            arguments = [each for part in group.parts for each in part]
            text = f"{function}({argument.text[1:-1]})"
        if function in ("Triangular", "Trapezoidal"):
            if len(arguments) != (count := 3 if function == "Triangular" else 4):
                raise Misprint(at, f"{function} takes {count} corners")
            return evolve(argument, text=text, at=at)
        if group and (function in ("min", "max", "CRootOf") or len(arguments) < 3):
            del self.groups[argument.value]
        else:
            arguments = [argument]
        value = building.called(str(function), [each.value for each in arguments], at)
        return Term(value, text, at, form=_form_after(argument))

    def raised_call(self, function: Token, exponent: Term, argument: Term) -> Term:
        if not (exponent.value.is_Integer and exponent.value > 0):
            raise ambiguous(exponent.at, "the inverse by its name, such as atan,", "1/(...)")
        whole = evolve(self.call(function, argument), form="other")
        return evolve(self.power(whole, exponent), form=_form_after(argument))

    def indexed(self, function: Token, index: Term, argument: Term) -> Term:
        at, form = start_of(function), _form_after(argument)
        if function == "log":
            value = building.logarithm(argument.value, index.value, at)
            return Term(value, f"log({argument.text})/log({index.text})", at, Binding.PRODUCT, form)
        size = f"^(1/{index.within(Binding.ATOM)})"
        text = argument.within(Binding.ATOM) + size
        if index.value.is_Integer and index.value.is_odd:
            text = f"sign({argument.text})*abs({argument.text}){size}"
        return Term(building.root(argument.value, index.value, at), text, at, Binding.PRODUCT, form)


def start_of(token: Token) -> int:
    return token.start_pos or 0


def _form_after(argument: Term) -> Literal["loose", "other"]:
    return "other" if argument.form == "bracket" else "loose"


def _require_plain_product(left: Term, right: Term) -> None:
    if left.form == "loose":
        raise Misprint(
            right.at,
            "this is ambiguous; put the whole exponent or argument in brackets, or write * here",
        )
    is_applied = left.form == "word" or (left.form == "name" and right.text == "x")
    if is_applied and right.form == "bracket":
        raise Misprint(left.at, f"there is no function {left.text}; for a product, write *")
    if "word" in (left.form, right.form) and left.at + len(left.text) < right.at:
        word = right if right.form == "word" else left
        raise Misprint(word.at, f"{word.text} is not understood here; for a product, write *")
    # 2 3 may be one number, and 2\frac{1}{2} a mixed one.
    is_numeral = right.form != "bracket" and right.value.is_Rational and right.text[0].isdigit()
    if right.form == "number" or (left.form == "number" and is_numeral):
        raise Misprint(right.at, "an operator, or a comma before a condition, is missing here")
