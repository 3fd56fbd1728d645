"""Does a formula give one value everywhere? Gaps, overlaps and values that do not exist."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import combinations
from typing import TypeAlias

from attrs import frozen
from sympy import Expr

from fuzzynum.symbolic import wording
from fuzzynum.symbolic.exact.cells import Cell
from fuzzynum.symbolic.exact.enclosures import evident_sign
from fuzzynum.symbolic.exact.outcomes import GIVING_UP, Undecided, Undefined
from fuzzynum.symbolic.exact.resolving import resolve
from fuzzynum.symbolic.exact.signs import sign
from fuzzynum.symbolic.formula import Branch, Formula, Reading
from fuzzynum.symbolic.rules.inquiry import Inquiry

Table: TypeAlias = Sequence[tuple[Cell, list[Reading]]]


@frozen
class Piece:
    """A cell on which a formula is one smooth expression."""

    cell: Cell
    value: Expr


@frozen
class Coverage:
    pieces: list[Piece]
    is_whole: bool
    """Whether the pieces leave nothing out."""


def cover(inquiry: Inquiry, formula: Formula, cells: Iterable[Cell]) -> Coverage:
    """Report where the formula has no value or several, and return the rest."""
    doubts = len(inquiry.doubts)
    table = list(inquiry.each(cells, formula.read, f"the value of {formula.name}"))
    gaps = [cell for cell, readings in table if not readings]
    if gaps:
        inquiry.attempt("a gap", _first_sure, gaps, _report_gap, formula)
    troubles = _troubles(table)
    for (branch, _, reason), where in troubles.items():
        topic = "an undefined value"
        inquiry.attempt(topic, _first_sure, where, _report_trouble, formula, branch, reason)
    clashes, contested, pieces = defaultdict(list), set(), []
    for cell, readings in table:
        defined = [(each.branch, each.value) for each in readings if each.value is not None]
        for (branch, value), (other, other_value) in combinations(defined, 2):
            for part in differences(inquiry, cell, value - other_value, "an overlap"):
                clashes[branch, other].append(part)
                contested.add(cell)
        if defined:
            pieces.append(Piece(cell, defined[0][1]))
    for pair, where in clashes.items():
        inquiry.attempt("an overlap", _first_sure, where, _report_clash, formula, pair)
    if len(inquiry.doubts) > doubts or any(f.kind == "overlap" for f in inquiry.faults.values()):
        pieces = [each for each in pieces if each.cell not in contested]
    return Coverage(pieces, len(pieces) == len(table) and len(inquiry.doubts) == doubts)


def differences(inquiry: Inquiry, cell: Cell, difference: Expr, topic: str) -> Iterator[Cell]:
    """Parts of the cell at whose plain point the difference shows; none if it is zero."""
    if difference == 0:
        return
    try:
        evident = evident_sign(resolve(difference, inquiry.at(inquiry.point_in(cell))))
    except (*GIVING_UP, Undefined):
        evident = None
    if evident:
        yield cell
    else:
        signs = inquiry.each([cell], partial(_sign_of, difference), topic)
        yield from (part for part, differs in signs if differs)


def _sign_of(expression: Expr, cell: Cell) -> int:
    return sign(resolve(expression, cell), cell)


def _troubles(table: Table) -> dict[tuple[Branch, str, str], list[Cell]]:
    troubles = defaultdict(list)
    for cell, readings in table:
        for reading in readings:
            if reading.trouble:
                troubles[reading.branch, reading.trouble.kind, reading.trouble.reason].append(cell)
    return troubles


def _first_sure(
    inquiry: Inquiry, cells: Sequence[Cell], report: Callable[..., bool], *arguments: object
) -> None:
    """Report a fault from the first of its cells where rounding does not explain it."""
    for start in range(len(cells)):
        if report(inquiry, *arguments, cells[start:]):
            return


def _example(inquiry: Inquiry, cells: Sequence[Cell], point: Expr) -> str:
    is_named = cells[0].is_point and not cells[0].low.free_symbols and len(cells) == 1
    return wording.regions(cells) + ("" if is_named else f", such as {inquiry.place(point)}")


def _report_gap(inquiry: Inquiry, formula: Formula, cells: Sequence[Cell]) -> bool:
    point = inquiry.point_in(cells[0])
    if formula.read(inquiry.at(point)):
        raise Undecided("the witness did not bear it out")
    message = (
        f"{formula.name} is undefined {_example(inquiry, cells, point)}: "
        "no branch covers this gap. Add a branch, or widen a condition."
    )
    return inquiry.refute("gap", wording.sentence(message), point, about=formula.name)


def _report_trouble(
    inquiry: Inquiry, formula: Formula, branch: Branch, reason: str, cells: Sequence[Cell]
) -> bool:
    point = inquiry.point_in(cells[0])
    readings = formula.read(inquiry.at(point))
    trouble = next((each.trouble for each in readings if each.branch is branch), None)
    if trouble is None:
        raise Undecided("the witness did not bear it out")
    subject = formula.subject(branch)
    message = f"{subject} {reason} {_example(inquiry, cells, point)}, so it is undefined there."
    if trouble.kind == "division-by-zero":
        message += " Leave that out of its condition, and give the value in another branch."
    return inquiry.refute(trouble.kind, wording.sentence(message), point, about=subject)


def _report_clash(
    inquiry: Inquiry, formula: Formula, pair: tuple[Branch, Branch], cells: Sequence[Cell]
) -> bool:
    point = inquiry.point_in(cells[0])
    given = {each.branch: each.value for each in formula.read(inquiry.at(point))}
    first, second = (given.get(branch) for branch in pair)
    if first is None or second is None or not sign(first - second, inquiry.at(point)):
        raise Undecided("the witness did not bear it out")
    subject = f"branch {pair[0].number} and {formula.subject(pair[1])}"
    message = (
        f"{subject} overlap and disagree {_example(inquiry, cells, point)}, where they "
        f"give {wording.number(first)} and {wording.number(second)}. "
        "Narrow one condition, or correct one value."
    )
    return inquiry.refute(
        "overlap",
        wording.sentence(message),
        point,
        (first, second),
        margin=first - second,
        about=subject,
    )
