"""The sheets in an xlsx, ods or xls workbook."""

import datetime
import io
import math
import warnings
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from fuzzytp.errors import InputError
from fuzzytp.files import limits
from fuzzytp.files.account import note
from fuzzytp.files.sheets.cells.notation import DATE_ADVICE, TIME_ADVICE, is_value
from fuzzytp.files.sheets.formats.survey import (
    NO_VALUE,
    Area,
    Survey,
    error_cell,
    survey_ods,
    survey_xlsx,
)
from fuzzytp.files.sheets.sheet import Cell, Clock, Covered, Sheet, Unreadable, cell_name, is_blank

Rows = dict[int, list[Cell]]
# A sheet's name, and its survey and rows unless it is hidden.
Found = Iterator[tuple[str, tuple[Survey, Rows] | None]]


def sheets_in_workbook(content: bytes, path: Path) -> list[Sheet]:
    read, kind = (_zipped, "") if content.startswith(b"PK") else (_xls, "old .xls ")
    try:
        found = list(read(content))
    except (InputError, MemoryError, ImportError):
        raise
    except Exception as error:  # A damaged file surfaces from the parsers as almost any error.
        raise InputError(f"the {kind}workbook is damaged: {error}") from error
    sheets = []
    for name, shown in found:
        if shown is None:
            note(f"{path}: the hidden sheet {name!r} was left out.")
        else:
            rows = _corrected(*shown)
            sheets.append(Sheet(path, name, list(rows.values()), [row + 1 for row in rows]))
    return sheets


def _zipped(content: bytes) -> Found:
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    archive = zipfile.ZipFile(io.BytesIO(content))
    _require_modest_workbook(archive, len(content))
    surveys = survey_ods(archive) if "content.xml" in archive.namelist() else survey_xlsx(archive)
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    for sheet in book.sheets_metadata:
        if sheet.visible == SheetVisibleEnum.Hidden:
            yield sheet.name, None
        elif sheet.visible == SheetVisibleEnum.Visible and sheet.name in surveys:
            survey = surveys[sheet.name]
            if survey.has_far_blanks:
                values = _streamed(content, sheet.name, survey)
            else:
                values = book.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False)
            rows = {
                row: list(map(_cell, values[row][:width])) if row < len(values) else []
                for row, width in sorted(survey.widths.items())
            }
            yield sheet.name, (survey, rows)


def _streamed(content: bytes, name: str, survey: Survey) -> list[list[Any]]:
    """Slower than calamine, which would form all the cells out to a stray space."""
    import openpyxl

    with warnings.catch_warnings(action="ignore"):  # of styles that it would drop on saving
        sheet = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)[name]
        rows = sheet.iter_rows(1, survey.height or 1, 1, survey.width or 1, values_only=True)
        return [["" if value is None else value for value in row] for row in rows]


def _xls(content: bytes) -> Found:
    import xlrd

    if "EncryptedPackage".encode("utf-16-le") in content:
        raise InputError("the workbook has a password; save a copy without one")
    book = xlrd.open_workbook(
        file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )

    def converted(cell: Any) -> Cell:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return error_cell(xlrd.error_text_from_code.get(cell.value, "#N/A"))
        if cell.ctype == xlrd.XL_CELL_DATE:
            if 0 <= cell.value < 2:
                return _cell(datetime.timedelta(seconds=round(cell.value * 86_400)))
            return _cell(xlrd.xldate_as_datetime(cell.value, book.datemode))
        # Programs that cannot calculate save empty text for each formula.
        if cell.ctype == xlrd.XL_CELL_TEXT and not cell.value:
            return NO_VALUE
        return _cell(bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value)

    for sheet in book.sheets():
        merged = [(top, left, end - 1, past - 1) for top, end, left, past in sheet.merged_cells]
        rows = {row: list(map(converted, sheet.row(row))) for row in range(sheet.nrows)}
        yield sheet.name, None if sheet.visibility else (Survey(merged=merged), rows)


def _require_modest_workbook(archive: zipfile.ZipFile, packed: int) -> None:
    """Judge by the declared sizes, beyond which ``zipfile`` never unpacks."""
    unpacked = sum(part.file_size for part in archive.infolist())
    most = max(limits.SMALL_WORKBOOK_BYTES, limits.PACKING_RATIO * packed)
    if unpacked > (most := min(most, limits.UNPACKED_BYTES)):
        raise InputError(
            f"the workbook unpacks to {unpacked // limits.MEGABYTE:,} MB, and the limit for a "
            f"file of its size is {most // limits.MEGABYTE:,} MB; save large tables as CSV"
        )
    names = archive.namelist()
    if "xl/workbook.xml" not in names and not (
        "mimetype" in names and b"opendocument.spreadsheet" in archive.read("mimetype")
    ):
        raise InputError("this is not an xlsx or ods workbook; save it as xlsx or CSV")
    for name in names:
        with archive.open(name) as part:
            if name.endswith((".xml", ".rels")) and b"<!ENTITY" in part.read(limits.MEGABYTE):
                raise InputError(f"{name} declares XML entities, which no spreadsheet does")


def _cell(value: Any) -> Cell:
    if isinstance(value, str):
        return value
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, float | int):
        return float(value) if math.isfinite(value) else Unreadable("the number is not finite")
    if isinstance(value, datetime.date):
        shown = str(value).removesuffix(" 00:00:00")
        return Unreadable(f"the cell holds the date {shown}: {DATE_ADVICE}")
    since = value
    if isinstance(value, datetime.time):
        since = datetime.datetime.combine(datetime.date.min, value) - datetime.datetime.min
    minutes = round(since.total_seconds()) / 60
    return Clock(f"the cell holds the time {value}: {TIME_ADVICE}", minutes)


def _corrected(survey: Survey, rows: Rows) -> Rows:
    """The rows that hold anything, with no blank where the sheet shows something."""
    for (row, column), cell in survey.unseen.items():
        _put(rows[row], column, [cell])
    for cells in rows.values():
        while cells and is_blank(cells[-1]):
            cells.pop()
    rows = {row: cells for row, cells in rows.items() if cells}
    covered, labels = 0, defaultdict[int, dict[Cell, range]](dict)
    for top, left, bottom, right in (
        at for at in survey.merged if len(rows.get(at[0], ())) > at[1]
    ):
        if is_value(rows[top][left]):
            covered += (bottom - top + 1) * (right - left + 1)
            if covered > limits.CELLS:
                raise InputError(f"merged cells span more than the limit, {limits.CELLS:,} cells")
            _mark_merged(rows, (top, left, bottom, right))
        elif left == right and bottom - top < len(rows):
            labels[left][rows[top][left]] = range(top, bottom + 1)
    # A list may merge each place over its routes. A column's only merged text is a heading.
    for column, spans in labels.items():
        for label, span in spans.items() if len(spans) > 1 else ():
            for row in filter(rows.__contains__, span):
                _put(rows[row], column, [label])
    return rows


def _mark_merged(rows: Rows, area: Area) -> None:
    """The cells under a merged number are empty, which must not forbid their routes."""
    top, left, bottom, right = area
    name = f"{cell_name(top + 1, left)}:{cell_name(bottom + 1, right)}"
    covered = Covered(f"the cells {name} are merged; give each its own value")
    for row in filter(rows.__contains__, range(top, bottom + 1)):
        first = left + (row == top)
        _put(rows[row], first, [covered] * (right + 1 - first))


def _put(cells: list[Cell], column: int, new: list[Cell]) -> None:
    cells += [""] * (column + len(new) - len(cells))
    cells[column : column + len(new)] = new
