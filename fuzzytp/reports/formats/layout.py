"""What the formats for reading share: rounded figures, visible text and aligned columns."""

import math
import re
from collections.abc import Callable, Sequence

import attrs

import fuzzynum as fn
from fuzzytp.reports.blocks import Cell, Share, Table, TableauCell
from fuzzytp.wording import number

# Controls, line separators, direction overrides, and what is not a character at all.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
_DECIMALS = 3


def visible(text: str) -> str:
    """The text with each character that a terminal would obey written out, as ``\\x1b``."""
    return _UNPRINTABLE.sub(lambda found: ascii(found[0])[1:-1], text)


def figure(value: float) -> str:
    """A number to three decimals or six digits, whichever shows more."""
    if isinstance(value, Share):
        return _percentage(value)
    whole_digits = len(f"{abs(value):.0f}") if math.isfinite(value) else 0
    return number(value, max(6, min(15, whole_digits + _DECIMALS)))


def fuzzy_figure(value: fn.FuzzyNumber) -> str:
    """The corners. Any other shape gives the ends of its support and core, and says so."""
    (least, most), (low, high) = value.support, value.core
    if least == most:
        return figure(least)
    ends = [
        figure(end) for end in ((least, low, most) if low == high else (least, low, high, most))
    ]
    separator = "; " if any("," in end for end in ends) else ", "
    return f"({separator.join(ends)}){'' if value.corners else ' curved'}"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def _percentage(share: float) -> str:
    """Rounding never makes a thing look certain or impossible."""
    if 0 < share < 0.0005:
        return "<0.1%"
    return ">99.9%" if 0.9995 <= share < 1 else f"{share:.1%}"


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
        texts = [_column_texts(column, escape, set_cell) for column in columns]
        return cls(
            [escape(name) for name in table.columns],
            list(zip(*texts, strict=True)),
            [any(not isinstance(cell, str | None) for cell in column) for column in columns],
            any(isinstance(cell, TableauCell) for column in columns for cell in column),
        )


def _column_texts(
    column: Sequence[Cell], escape: Callable[[str], str], set_cell: Callable[[TableauCell], str]
) -> list[str]:
    figures = {
        at: figure(cell)
        for at, cell in enumerate(column)
        if not isinstance(cell, str | TableauCell | None)
    }
    figures = dict(zip(figures, _with_equal_decimals(list(figures.values())), strict=True))
    return [
        set_cell(cell)
        if isinstance(cell, TableauCell)
        else escape(cell if isinstance(cell, str) else figures.get(at, ""))
        for at, cell in enumerate(column)
    ]


def _with_equal_decimals(figures: list[str]) -> list[str]:
    parts = [text.partition(".") for text in figures]
    decimals = max((len(fraction) for _, _, fraction in parts), default=0)
    if not 0 < decimals <= _DECIMALS or not all(text[-1].isdigit() for text in figures):
        return figures
    if any("e" in text for text in figures):
        return figures
    return [f"{whole}.{fraction:0<{decimals}}" for whole, _, fraction in parts]
