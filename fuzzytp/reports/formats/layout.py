"""What the formats for reading share: rounded figures, visible text and aligned columns."""

import math
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

import attrs

import fuzzynum as fn
from fuzzytp.reports.blocks import Block, Cell, Paragraph, Share, Table, TableauCell
from fuzzytp.support.wording import number

_POSITIONAL = re.compile(r"-?[\d,.]+")
_DECIMALS = 3


def figure(value: float) -> str:
    """A number to three decimals or six digits, whichever shows more."""
    if isinstance(value, Share):
        return _percentage(value)
    whole_digits = len(f"{abs(value):.0f}") if math.isfinite(value) else 0
    return number(value, max(6, min(15, whole_digits + _DECIMALS)))


def fuzzy_figure(value: Any) -> str:
    """The corners. Any other shape gives the ends of its support and core, and says so."""
    if not isinstance(value, fn.FuzzyNumber):
        if isinstance(value, fn.Generalized):
            return f"{fuzzy_figure(value.number)} of height {figure(value.height)}"
        return f"{fuzzy_figure(value.inner)} within {fuzzy_figure(value.outer)}"
    (least, most), (low, high) = value.support, value.core
    if least == most:
        return figure(least)
    ends = [
        figure(end) for end in ((least, low, most) if low == high else (least, low, high, most))
    ]
    return f"({'; '.join(ends)}){'' if value.corners else ' curved'}"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def _percentage(share: float) -> str:
    """Rounding never makes a thing look certain or impossible."""
    if 0 < share < 0.0005:
        return "<0.1%"
    return ">99.9%" if 0.9995 <= share < 1 else f"{share:.1%}"


# A bare sign beside an entry would read as the entry's own.
LOOP_SIGNS = {"+": "⊕", "-": "⊖", "": ""}
DRAWN_KEY = (
    "In a tableau, a cell has its entry at the top right, and below it a shipment in bold or a "
    "reduced cost in italics. The chosen cell is highlighted, and ⊕ and ⊖ mark its loop. Lightly "
    "shaded cells are struck out."
)
TEXT_KEY = (
    "In a tableau, [n] is a shipment, (n) a reduced cost, and ~n~ an entry that is struck out. "
    "A * marks the chosen cell, and + and - the corners of its loop."
)


def tableau_text(cell: TableauCell) -> str:
    """``* [15]+ 4``: a star if it is chosen, the shipment or (note), the loop sign, the value."""
    second = f"[{cell.shipment}]" if cell.shipment else cell.note and f"({cell.note})"
    value = f"~{cell.value}~" if cell.struck and cell.value else cell.value
    return " ".join(filter(None, ["*" * cell.chosen, second + cell.sign, value]))


@attrs.frozen
class Grid:
    """A table with every cell as text in some format.

    Attributes:
        flush_right: For each column, whether it holds figures.
        tableau: Whether any cell is a ``TableauCell``.
    """

    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    flush_right: Sequence[bool]
    tableau: bool

    @classmethod
    def of(
        cls, table: Table, escape: Callable[[str], str], set_cell: Callable[[TableauCell], str]
    ) -> "Grid":
        columns = [[row[at] for row in table.rows] for at in range(len(table.columns))]
        tableau = _is_tableau(table)

        def text(cell: Cell) -> str:
            if isinstance(cell, TableauCell):
                return set_cell(cell)
            return escape(cell if isinstance(cell, str) else "" if cell is None else figure(cell))

        texts = [map(text, column if tableau else _lined_up(column)) for column in columns]
        return cls(
            [escape(name) for name in table.columns],
            list(zip(*texts, strict=True)),
            [any(not isinstance(cell, str | None) for cell in column) for column in columns],
            tableau,
        )


def with_tableau_key(blocks: Iterable[Block], key: str) -> Iterator[Block]:
    """The blocks, with a format's word on how it sets a cell after the first tableau."""
    due = True
    for block in blocks:
        yield block
        if due and isinstance(block, Table) and _is_tableau(block):
            due = False
            yield Paragraph(key, "aside")


def _is_tableau(table: Table) -> bool:
    return any(isinstance(cell, TableauCell) for row in table.rows for cell in row)


def _lined_up(column: Sequence[Cell]) -> Sequence[Cell]:
    """The column with zeros that line up its decimal points, if a few are enough."""
    numbers = {at: cell for at, cell in enumerate(column) if isinstance(cell, int | float)}
    sizes = [abs(value) for value in numbers.values() if value]
    if sizes and min(sizes) >= 1 and max(sizes) >= 10:
        numbers = {at: round(value, _DECIMALS) for at, value in numbers.items()}
    figures = {at: figure(value) for at, value in numbers.items()}
    parts = {at: text.partition(".") for at, text in figures.items()}
    decimals = max((len(fraction) for _, _, fraction in parts.values()), default=0)
    few = decimals <= _DECIMALS or all(
        len(whole.lstrip("-")) == 1 for whole, _, _ in parts.values()
    )
    if not decimals or not few or not all(map(_POSITIONAL.fullmatch, figures.values())):
        return column
    return [
        f"{numbers[at] + 0:,.{decimals}f}" if at in numbers else cell
        for at, cell in enumerate(column)
    ]
