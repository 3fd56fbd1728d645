"""The formulas that ``fuzzynum derive`` prints, each of which ``fuzzynum check`` reads back."""

from collections.abc import Callable, Sequence
from functools import partial

import sympy
from sympy import Expr, S, Symbol

from fuzzynum import symbolic
from fuzzynum.cli.streams import in_flags
from fuzzynum.symbolic.calculus.cuts import Number
from fuzzynum.symbolic.calculus.segments import piecewise
from fuzzynum.symbolic.deadline import valid_time_limit
from fuzzynum.symbolic.deriving import NoFormula
from fuzzynum.symbolic.exact.kernels import substituted
from fuzzynum.symbolic.inputs import exact
from fuzzynum.symbolic.reading.fuzzy_numbers import read_number
from fuzzynum.symbolic.reading.texts import Reader
from fuzzynum.symbolic.typesetting import LATEX, TEXT

_X, _ALPHA = Symbol("x"), Symbol("alpha")


def derived(
    text: str, assume: Sequence[str], time_limit: float, *, as_latex: bool
) -> tuple[dict[str, str | None], list[str]]:
    """Each formula by its name, and the reasons why any are missing."""
    reader, style, seconds = Reader(), LATEX if as_latex else TEXT, valid_time_limit(time_limit)
    conditions = [condition for each in assume for condition in reader.assumptions(each)]
    target = read_number(reader, text, "the number", crisp=True)
    if target is None:
        raise ValueError("derive takes a number, such as (1, 2, 3) * (2, 3, 5), not a formula")
    height = S.One if target.height is None else exact(target.height)

    def membership(number: Number, letter: str, grade: Callable[[Expr], Expr]) -> str:
        formula = symbolic.membership(number, _X, assume=conditions, time_limit=seconds)
        branches = [(sympy.together(grade(value)), end) for value, end in formula.args]
        return style.membership(piecewise(branches), _X, letter)

    def cuts(number: Number, heading: str) -> str:
        ends = symbolic.cuts(number, _ALPHA, assume=conditions, time_limit=seconds)
        if height != 1:
            ends = tuple(_up_to(height, end) for end in ends)
        return style.cut(ends, _ALPHA) if as_latex else f"{heading} = {style.cut(ends, _ALPHA)}"

    works = {"membership": partial(membership, target.number, "mu", lambda grade: height * grade)}
    if target.outer is not None:
        works["non_membership"] = partial(membership, target.outer, "nu", lambda grade: 1 - grade)
    works["cuts"] = partial(cuts, target.number, "cut(alpha)")
    if target.outer is not None:
        works["outer_cuts"] = partial(cuts, target.outer, "outer(alpha)")
    formulas: dict[str, str | None] = dict.fromkeys(works)
    reasons = []
    for name, work in works.items():
        try:
            formulas[name] = work()
        except (NoFormula, TimeoutError) as reason:
            reasons.append(in_flags(str(reason)))
    return formulas, reasons


def _up_to(height: Expr, end: Expr) -> Expr:
    """A cut's end for levels that stop at the height."""
    if not isinstance(end, sympy.Piecewise):
        return substituted(end, _ALPHA, _ALPHA / height)
    return piecewise(
        (
            _up_to(height, value),
            bound if bound is S.true else bound.func(_ALPHA, bound.rhs * height),
        )
        for value, bound in end.args
    )
