"""Rows of cells as CSV or as a workbook, in which text stays text and numbers keep every digit."""

import csv
import io
import math
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from fuzzytp.errors import InputError
from fuzzytp.support.wording import as_typed

Cell = str | float | None
Row = Sequence[Cell]

# Text that a spreadsheet would run, and such text behind apostrophes of its own.
_FORMULA = re.compile(r"'*(?:[\t\r]|\s*(?:[=+@＝＋－＠]|-(?!\Z)))")
# XML cannot hold these, or changes them. A workbook spells them _x000D_.
_NOT_XML = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_NOT_IN_SHEET_NAME = re.compile(r"[\x00-\x1f\ufffe\uffff\\/?*:\[\]]|^'|'$")
SHEET_NAME_LENGTH = 31
_WIDEST_COLUMN = 60
# What Excel itself can hold.
SHEET_ROWS = 1_048_576
SHEET_COLUMNS = 16_384
CELL_CHARACTERS = 32_767


def csv_bytes(rows: Iterable[Row], delimiter: str = ",") -> bytes:
    """UTF-8, with the byte-order mark that Excel needs if there is anything but ASCII.

    Text that a spreadsheet would take for a formula is put behind an apostrophe.
    """
    cells = [list(map(_csv_cell, row)) for row in rows]
    labels = {cell for row in cells for cell in row if isinstance(cell, str) and cell[:1] != "("}
    # Unquoted, a label's semicolon or bar could pass for the file's delimiter.
    misleading = any(mark in label for mark in set("\t;,|") - {delimiter} for label in labels)
    text = io.StringIO()
    quoting: Any = csv.QUOTE_NONNUMERIC if misleading else csv.QUOTE_MINIMAL
    csv.writer(text, delimiter=delimiter, quoting=quoting).writerows(cells)
    content = text.getvalue()
    return content.encode("ascii" if content.isascii() else "utf-8-sig")


def unguarded(text: str) -> str:
    """Text without the apostrophe that ``csv_bytes`` put before it."""
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


def workbook_bytes(sheets: Mapping[str, Sequence[Row]]) -> bytes:
    """An xlsx file with a sheet per entry, its first row in bold and its columns wide enough.

    The names pass through ``sheet_names``. What Excel cannot hold is an ``InputError``.
    """
    import openpyxl

    for name, rows in sheets.items():
        _require_fit(name, rows)
    book = openpyxl.Workbook(write_only=True)
    for name, rows in zip(sheet_names(sheets), sheets.values(), strict=True):
        _fill(book.create_sheet(name), rows)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def sheet_names(wanted: Iterable[str]) -> list[str]:
    """The nearest names that Excel allows: short, without ``/`` and the like, and distinct."""
    names: list[str] = []
    for text in wanted:
        name = stem = _NOT_IN_SHEET_NAME.sub("_", text[:SHEET_NAME_LENGTH]) or "_"
        copies = 1
        while name.casefold() in ("history", *map(str.casefold, names)):
            copies += 1
            name = f"{stem[: SHEET_NAME_LENGTH - 6]} ({copies})"
        names.append(name)
    return names


def _csv_cell(cell: Cell) -> Cell:
    if isinstance(cell, str):
        return f"'{cell}" if _FORMULA.match(cell) else cell
    return None if cell is None else as_typed(cell)


def _require_fit(name: str, rows: Sequence[Row]) -> None:
    texts = (cell for row in rows for cell in row if isinstance(cell, str))
    for size, most, what in (
        (len(rows), SHEET_ROWS, "rows"),
        (max(map(len, rows), default=0), SHEET_COLUMNS, "columns"),
        (max(map(len, texts), default=0), CELL_CHARACTERS, "characters in a cell"),
    ):
        if size > most:
            raise InputError(
                f"a sheet holds {most:,} {what} and {name!r} needs {size:,}; write CSV or JSON"
            )


def _fill(sheet: Any, rows: Sequence[Row]) -> None:
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    for column, width in enumerate(_widths(rows), start=1):
        sheet.column_dimensions[get_column_letter(column)].width = width
    for number, row in enumerate(rows):
        cells = [None if cell is None else _typed(WriteOnlyCell(sheet), cell) for cell in row]
        for heading in filter(None, cells if number == 0 else ()):
            heading.font = Font(name="Calibri", size=11, bold=True)
        sheet.append(cells)


def _typed(cell: Any, value: str | float) -> Any:
    """Left to itself, openpyxl makes a formula of ``=1`` and cuts a float to 16 digits."""
    if isinstance(value, str) or not math.isfinite(value):
        cell.value = _NOT_XML.sub(lambda found: f"_x{ord(found[0]):04X}_", str(value))
        cell.data_type = "s"
        if _FORMULA.match(cell.value):
            cell.quotePrefix = True
    else:
        cell.value = repr(as_typed(value))
        cell.data_type = "n"
    return cell


def _widths(rows: Sequence[Row]) -> list[int]:
    widths = [10] * max(map(len, rows), default=0)
    for row in rows[:200]:
        for column, cell in enumerate(row):
            shown = cell if isinstance(cell, str) else f"{cell or 0:.12g}"
            widths[column] = max(widths[column], min(len(shown) + 2, _WIDEST_COLUMN))
    return widths
