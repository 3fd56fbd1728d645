"""What makes a membership and a non-membership an intuitionistic fuzzy number."""

from collections.abc import Sequence
from functools import partial

import sympy
from attrs import evolve
from sympy import Expr, S

from fuzzynum.symbolic.exact.cells import Cell
from fuzzynum.symbolic.exact.outcomes import Undecided
from fuzzynum.symbolic.exact.resolving import resolve
from fuzzynum.symbolic.exact.signs import sign
from fuzzynum.symbolic.formula import Formula
from fuzzynum.symbolic.rules.coverage import Coverage, Piece
from fuzzynum.symbolic.rules.inquiry import Inquiry
from fuzzynum.symbolic.rules.membership import examine_membership
from fuzzynum.symbolic.wording import number

_TOPIC = "whether μ + ν ≤ 1"


def examine_pair(
    inquiry: Inquiry,
    pair: Sequence[Formula],
    coverages: Sequence[Coverage],
    cells: Sequence[Cell],
    *,
    goal: bool,
    top: Expr,
) -> None:
    """If the membership stops short of 1, the non-membership need not fall to 0."""
    branches = (evolve(each, value=_from_one(each.value)) for each in pair[1].branches)
    pieces = [Piece(each.cell, 1 - each.value) for each in coverages[1].pieces]
    examine_membership(
        evolve(inquiry, preface="In 1 − ν, which must have the shape of a membership: "),
        evolve(pair[1], branches=tuple(branches)),
        evolve(coverages[1], pieces=pieces),
        cells,
        goal=goal,
        must_peak=inquiry.compare(top, 1) == 0,
    )
    _examine_sum(inquiry, coverages[0].pieces, pair)


def _from_one(value: Expr) -> Expr:
    return sympy.Add(S.One, sympy.Mul(S.NegativeOne, value, evaluate=False), evaluate=False)


def _examine_sum(inquiry: Inquiry, pieces: Sequence[Piece], pair: Sequence[Formula]) -> None:
    def excess(grade: Expr, cell: Cell) -> int:
        other = pair[1].value(cell)
        return 0 if other is None else sign(resolve(grade, cell) + other - 1, cell)

    for piece in pieces:
        for cell, side in inquiry.each([piece.cell], partial(excess, piece.value), _TOPIC):
            if side > 0:
                inquiry.attempt(_TOPIC, _report, pair, cell)


def _report(inquiry: Inquiry, pair: Sequence[Formula], cell: Cell) -> None:
    point = inquiry.point_in(cell)
    first, second = (inquiry.value_at(each, point) for each in pair)
    if not inquiry.exceeds(first + second, 1):
        raise Undecided("the witness did not bear it out")
    message = (
        f"At {inquiry.place(point)} the membership is {number(first)} and the non-membership is "
        f"{number(second)}, but together they may not exceed 1."
    )
    inquiry.refute("sum-above-one", message, point, (first, second), margin=first + second - 1)
