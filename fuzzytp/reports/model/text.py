"""A model's result as `print` shows it: a line for the verdict, and bare tables."""

import sys

from fuzzytp.model.result import Result
from fuzzytp.reports.blocks import Cell, Share, Table
from fuzzytp.reports.formats.text import encodable
from fuzzytp.reports.model.tables import tables


def result_text(result: Result) -> str:
    sections = [
        headline(result),
        *map(_table, tables(result, whole=False).values()),
        "\n".join(f"warning: {warning}" for warning in result.warnings),
    ]
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
    return encodable("\n\n".join(filter(None, sections)), encoding)


def headline(result: Result) -> str:
    line = f"{result.status}: {result.reason}" if result.reason else str(result.status)
    if result.satisfaction is not None:
        line += f", λ = {result.satisfaction:.6f}"
    if result.gap is not None and result.gap > 1e-6:
        line += f" (bound {_cell(result.bound)}, gap {result.gap:.2%})"
    return line


def _cell(cell: Cell) -> str:
    if isinstance(cell, Share):
        return f"{cell:.6f}"
    if isinstance(cell, float | int):
        return f"{cell:,.2f}".removesuffix(".00") if abs(cell) >= 1e4 else f"{cell + 0.0:,.7g}"
    text = "" if cell is None else str(cell)
    return text if text.isprintable() else repr(text)


def _table(table: Table) -> str:
    cells = [list(map(_cell, row)) for row in (table.columns, *table.rows)]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return "\n".join(
        "  ".join([first.ljust(widths[0]), *map(str.rjust, rest, widths[1:])]).rstrip()
        for first, *rest in cells
    )
