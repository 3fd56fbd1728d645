"""Which rows and columns of a list hold data, amid units, totals, footnotes and remarks."""

from collections.abc import Sequence

from fuzzytp.files.account import note
from fuzzytp.files.sheets.cells.notation import is_value, readings
from fuzzytp.files.sheets.layouts.frame import is_units_row
from fuzzytp.files.sheets.sheet import TOP_ROWS, Sheet, is_blank, text_of

TO_LEAVE_OUT = "To leave it out, begin its name with #."
# A sheet with more columns is a grid.
WIDEST_LIST = 20


def record_rows(sheet: Sheet, header: int, side: int) -> range:
    """The rows, without one of units at the top or footnotes at the bottom."""
    first, end = header + 1, len(sheet.rows)
    if first == end:
        raise sheet.fault(max(header, 0), side, "there are no rows under this header")
    if first + 1 < end and is_units_row(sheet, first, side):
        first += 1
    while end > first and _is_footnote(sheet, end - 1):
        end -= 1
    # In a list of bare labels, nothing sets a footnote apart.
    has_values = end > first and len(sheet.filled(end - 1)) > 1
    return range(first, end if has_values else len(sheet.rows))


def holds_only_words(sheet: Sheet, column: int, rows: Sequence[int]) -> bool:
    """Whether a column is empty or holds names. ``10 km`` and ``08:00`` are meant as numbers."""
    if any(map(is_value, sheet.column(column, rows[:TOP_ROWS]))):
        return False
    cells = {cell for cell in sheet.column(column, rows) if not is_blank(cell)}
    names = (text for text in map(text_of, cells) if text[:1].isalpha() and not readings(text))
    return not cells or (any(names) and not any(map(is_value, cells)))


def tell_of_column(sheet: Sheet, header: int, column: int) -> None:
    heading = sheet.text(header, column)
    note(f"{sheet.place(header, column)}: the column {heading!r} was left out.")


def _is_footnote(sheet: Sheet, row: int) -> bool:
    """A lone word under a list is more likely a label whose numbers are missing."""
    first, *others = sheet.filled(row)
    text = sheet.text(row, first)
    return not others and (":" in text or text.count(" ") > 3)
