"""The ups and downs of a formula, as a short list of heights with no turn between neighbours."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import pairwise

from attrs import frozen
from sympy import Expr

from fuzzynum.symbolic.exact.cells import Cell
from fuzzynum.symbolic.exact.outcomes import Undecided
from fuzzynum.symbolic.exact.polynomials import derivative
from fuzzynum.symbolic.exact.resolving import resolve
from fuzzynum.symbolic.exact.signs import limit, sign
from fuzzynum.symbolic.formula import Formula
from fuzzynum.symbolic.rules.coverage import Coverage
from fuzzynum.symbolic.rules.inquiry import Inquiry

_CLOSENESS = (0, 1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 96, 128, 256, 512)


@frozen
class Height:
    """The value at a point, or the limit at one end of a cell on which the formula is monotone."""

    cell: Cell
    value: Expr
    side: int = 0
    slope: int = 0

    @property
    def position(self) -> Expr:
        return self.cell.high if self.side > 0 else self.cell.low

    @property
    def is_reached(self) -> bool:
        return self.slope == 0


@frozen
class Profile:
    inquiry: Inquiry
    formula: Formula
    heights: list[Height]
    is_whole: bool

    @classmethod
    def of(cls, inquiry: Inquiry, formula: Formula, coverage: Coverage) -> "Profile":
        doubts = len(inquiry.doubts)
        topic = f"where {formula.name} rises and falls"
        heights = [
            height
            for piece in coverage.pieces
            for _, found in inquiry.each([piece.cell], partial(_heights, piece.value), topic)
            for height in found
        ]
        inquiry.values_seen += [height.value for height in heights]
        return cls(inquiry, formula, heights, coverage.is_whole and len(inquiry.doubts) == doubts)

    def steps(self) -> Iterator[tuple[Height, Height, int]]:
        """Each height with the next, and whether that is up (1), level (0) or down (-1)."""
        for start, stop in pairwise(self.heights):
            within = start.cell is stop.cell
            yield (
                start,
                stop,
                start.slope if within else self.inquiry.compare(stop.value, start.value),
            )

    def jumps(self) -> Iterator[tuple[Height, Height, int]]:
        """Each point with a limit beside it, and whether the limit is above (1) or below (-1)."""
        for start, stop, step in self.steps():
            if step and start.position == stop.position and bool(start.side) != bool(stop.side):
                yield (stop, start, -step) if start.side else (start, stop, step)

    def witness(
        self, heights: Sequence[Height], shows_fault: Callable[..., bool]
    ) -> tuple[list[Expr], list[Expr]]:
        """Points at or near the heights, and the values there, which pass the test."""
        for closeness in _CLOSENESS:
            points = [self.inquiry.point_in(each.cell, each.side, closeness) for each in heights]
            values = [self.inquiry.value_at(self.formula, point) for point in points]
            in_order = all(self.inquiry.exceeds(b, a) for a, b in pairwise(points))
            if in_order and shows_fault(*values):
                return points, values
        raise Undecided("there seems to be a fault, but no point was found that shows it")


def _heights(piece: Expr, cell: Cell) -> list[Height]:
    if cell.is_point:
        return [Height(cell, resolve(piece, cell))]
    slope = sign(derivative(piece, cell.x), cell)
    ends = ((-1, cell.low), (1, cell.high))
    return [Height(cell, limit(piece, end, cell), side, slope) for side, end in ends]
