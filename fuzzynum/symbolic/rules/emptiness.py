"""Branches that never apply. They refute nothing, but are usually misprints."""

from collections.abc import Callable, Iterator, Sequence
from typing import TypeAlias

from sympy import S

from fuzzynum.symbolic import wording
from fuzzynum.symbolic.exact.cases import Case
from fuzzynum.symbolic.exact.cells import Cell, each_cell, is_infinite
from fuzzynum.symbolic.exact.outcomes import GIVING_UP, Undefined
from fuzzynum.symbolic.exact.resolving import holds
from fuzzynum.symbolic.formula import Branch, Formula
from fuzzynum.symbolic.report import Finding
from fuzzynum.symbolic.setting import Setting

Domain: TypeAlias = Callable[[Case], list[Cell]]


def empty_branches(formula: Formula, setting: Setting, domain: Domain) -> Iterator[Finding]:
    for index, branch in enumerate(formula.branches):
        earlier = formula.branches[:index] if formula.first_match else ()
        if branch.is_otherwise or not _never_applies(branch, earlier, setting, domain):
            continue
        x, condition = setting.x, wording.condition(branch.condition)
        if branch.condition is S.false:
            cause = f"its condition came out as plain False, as {x} < {x} does, or {x} == 3 where "
            cause += f"Eq({x}, 3) is meant"
        elif not earlier or _never_applies(branch, (), setting, domain):
            cause = f"no {x} satisfies its condition, {condition}"
        else:
            cause = f"earlier branches already cover its condition, {condition}"
        message = f"{formula.subject(branch)} is empty: {cause}. Look for a misprint there."
        if branch.value.has(S.ComplexInfinity, S.NaN):
            message += " Its value also divides by zero."
        yield Finding("empty-branch", wording.sentence(message))


def _never_applies(
    branch: Branch, earlier: Sequence[Branch], setting: Setting, domain: Domain
) -> bool:
    def applies(cell: Cell) -> bool:
        return holds(branch.condition, cell) and not any(holds(b.condition, cell) for b in earlier)

    def applies_somewhere(case: Case) -> bool:
        first, *rest = domain(case)
        # Cuts are not tested at level 0, but a branch for it is no misprint.
        bottom = [] if is_infinite(first.low) else [first.at(first.low)]
        cells = [first, *rest, *bottom]
        return any(found for cell in cells for _, found in each_cell(cell, applies))

    try:
        return not any(found for _, found in setting.cases(applies_somewhere))
    except (*GIVING_UP, Undefined):
        return False
