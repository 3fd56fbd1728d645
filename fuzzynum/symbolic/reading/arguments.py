"""The arguments of a check, each of which may be text or SymPy, as one claim."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

import sympy
from attrs import define, field
from sympy import Basic, Expr, Symbol
from sympy.logic.boolalg import Boolean

from fuzzynum.core.base import Fuzzy
from fuzzynum.symbolic.formula import Formula
from fuzzynum.symbolic.inputs import as_assumptions, as_expression, as_variable
from fuzzynum.symbolic.numbers import SymbolicNumber, Target, parameters_in
from fuzzynum.symbolic.reading.fuzzy_numbers import read_number
from fuzzynum.symbolic.reading.texts import Printed, Reader
from fuzzynum.symbolic.rules.claims import Claim

_ENDS = ("the lower end", "the upper end")
_PAIR = ("the membership", "the non-membership")


def claim_of(
    formulas: Sequence[Any],
    x: Any = None,
    against: Any = None,
    assume: Any = (),
    *,
    goal: bool = False,
    height: Any = None,
    of_cuts: bool = False,
) -> Claim:
    """`formulas` holds a membership, perhaps with a non-membership, or the ends of a cut."""
    is_text = any(isinstance(each, str) for each in formulas)
    if isinstance(assume, Iterator):
        assume = list(assume)
    given = _Arguments(Reader(symbols_in([formulas, x, against, assume, height])))
    assumptions = given.assumptions(assume, has_names=is_text)
    written, of_cuts = given.formulas(formulas, of_cuts)
    headed = given.variable
    target, others = given.against(against)
    names = _ENDS if of_cuts else _PAIR if len(written) > 1 else ("the formula",)
    if is_text and isinstance(x, str):
        x = given.reader.symbol(x, "x")
    if x is None:
        x = headed or _variable_in(written, assumptions, of_cuts)
    x = as_variable(x, "alpha" if of_cuts else "x", whole_line=not of_cuts)
    if given.variable not in (None, x):
        raise ValueError(f"the heading makes {given.variable} the variable, not {x}")
    claim = Claim(
        [Formula.parse(each, x, name) for each, name in zip(written, names, strict=True)],
        x,
        assumptions,
        target,
        [Formula.parse(each, x, "the formula to compare with") for each in others],
        of_cuts,
        goal,
        None if height is None else given.value(height, "height"),
        given.notes,
    )
    _require_like_with_like(claim, given.others_are_cuts)
    if any(part.has(sympy.E) for each in claim.formulas for part in each.parts) and is_text:
        given.notes.append("e is Euler's number, unless an assumption names it.")
    return claim


def assumptions_of(assume: Any, parameters: Sequence[Expr]) -> tuple[Boolean, ...]:
    return _Arguments(Reader(symbols_in(parameters))).assumptions(assume, has_names=False)


@define
class _Arguments:
    reader: Reader
    variable: Symbol | None = None
    others_are_cuts: bool = False
    notes: list[str] = field(factory=list)

    def assumptions(self, assume: Any, *, has_names: bool) -> tuple[Boolean, ...]:
        if isinstance(assume, Mapping):
            return as_assumptions(
                {
                    self.reader.symbol(key, "a key of assume")
                    if has_names and isinstance(key, str)
                    else key: self.value(value, f"the value of {key}")
                    for key, value in assume.items()
                }
            )
        several = isinstance(assume, Iterable) and not isinstance(assume, str | Basic)
        return as_assumptions(
            condition
            for each in (assume if several else [assume])
            for condition in (self.reader.assumptions(each) if isinstance(each, str) else [each])
        )

    def value(self, given: Any, name: str) -> Expr:
        if isinstance(given, str):
            values = self.reader.formulas(given, name).formulas
            if len(values) > 1 or isinstance(values[0], list):
                raise ValueError(f"{name} must be one value, got {given!r}")
            return values[0]
        return as_expression(given, name)

    def against(self, against: Any) -> tuple[Target | None, Sequence[Any]]:
        if isinstance(against, Fuzzy | SymbolicNumber):
            return Target.of(against, "against"), []
        if not isinstance(against, str):
            return None, [] if against is None else [against]
        name = "what it is checked against"
        if target := read_number(self.reader, against, name):
            return target, []
        printed = self._printed(against, name)
        self.others_are_cuts = printed.is_cut
        return None, printed.formulas

    def formulas(self, formulas: Sequence[Any], of_cuts: bool) -> tuple[list[Any], bool]:
        names = _ENDS if of_cuts else _PAIR if len(formulas) > 1 else ("the formula",)
        written: list[Any] = []
        for each, name in zip(formulas, names, strict=True):
            if isinstance(each, str):
                printed = self._printed(each, name)
                if len(printed.formulas) > 1 and len(formulas) > 1:
                    raise ValueError(f"{name} must be one formula, and its text holds two")
                written += printed.formulas
                of_cuts |= printed.is_cut
            else:
                written.append(each)
        return written, of_cuts

    def _printed(self, text: str, name: str) -> Printed:
        printed = self.reader.formulas(text, name)
        if self.variable and printed.variable not in (None, self.variable):
            raise ValueError(
                f"the headings name two variables, {self.variable} and {printed.variable}"
            )
        self.variable = self.variable or printed.variable
        parts = (_ENDS if printed.is_cut else _PAIR) if len(printed.formulas) > 1 else [name]
        for part, reading in zip(parts, printed.readings, strict=True):
            owner = part if name in (part, "the formula") else f"{part} of {name}"
            lines = "".join(f"\n    {line}" for line in reading.split("\n"))
            self.notes.append(f"{owner} was read as{lines}")
        return printed


def symbols_in(given: Any) -> set[Symbol]:
    if isinstance(given, Basic):
        return set(given.free_symbols)
    if isinstance(given, SymbolicNumber):
        return symbols_in(parameters_in(given))
    if isinstance(given, Mapping):
        return symbols_in(list(given.items()))
    if isinstance(given, list | tuple | set):
        return set().union(*map(symbols_in, given))
    return set()


def _variable_in(formulas: Sequence[Any], assumptions: Sequence[Boolean], of_cuts: bool) -> Symbol:
    """x, or α for cuts; failing that, the only symbol that can be the variable."""
    usual = "alpha" if of_cuts else "x"
    symbols = symbols_in(formulas)
    if named := [each for each in symbols if each.name == usual]:
        return named[0]
    symbols -= symbols_in(assumptions)
    branches = (pair for each in formulas if isinstance(each, list) for pair in each)
    tests = [symbols_in(pair[1:]) for pair in branches if isinstance(pair, tuple)]
    candidates = symbols.intersection(*filter(None, tests))
    if len(candidates) == 1:
        return candidates.pop()
    if not symbols:
        return Symbol(usual)
    raise ValueError(
        f"which of {', '.join(sorted(map(str, symbols)))} is the variable? "
        "Name it in an argument, or in a heading such as mu(t) ="
    )


def _require_like_with_like(claim: Claim, others_are_cuts: bool) -> None:
    target = claim.target
    if claim.others and (len(claim.others), others_are_cuts) != (
        len(claim.formulas),
        claim.of_cuts,
    ):
        raise TypeError(
            "against must be a fuzzy number, or formulas of the same kind as those checked"
        )
    if claim.of_cuts:
        if claim.goal or claim.height is not None or (target and not target.is_ordinary):
            raise ValueError("cuts are checked for ordinary numbers only: no goal, height or pair")
    elif target and target.outer is None and len(claim.formulas) == 2:
        raise ValueError(f"a pair is checked against an intuitionistic number, not {target.name}")
