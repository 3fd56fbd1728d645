"""The sheets in an xlsx workbook."""

import datetime
import io
import math
import re
import warnings
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import openpyxl
from openpyxl.cell.text import Text
from openpyxl.utils import range_boundaries
from openpyxl.xml.functions import fromstring

from fuzzytp.errors import InputError
from fuzzytp.files import limits
from fuzzytp.files.sheets.cells.notation import DATE_ADVICE, TIME_ADVICE, is_value
from fuzzytp.files.sheets.sheet import Cell, Sheet, Unreadable, is_blank, note
from fuzzytp.support.spreadsheet_output import SHEET_ROWS

Rows = dict[int, list[Cell]]

_NO_VALUE = Unreadable(
    "the formula has no saved value; open the workbook in a spreadsheet, recalculate and save it"
)
_FORMULA = re.compile(rb"[<:]f[ >/]")
_MERGED = re.compile(rb"""mergeCell\s+ref=["']([A-Z]+\d+:[A-Z]+\d+)""")
_NEVER_CALCULATED = re.compile(rb"""fullCalcOnLoad=["'](?:1|true)""")
# How a workbook spells what XML cannot hold, and an underscore that would begin such a spelling.
_ESCAPE = re.compile(r"_x(?!0000)(00[01][0-9A-F]|005F|FFF[EF])_", re.IGNORECASE)


def sheets_in_workbook(content: bytes, path: Path) -> list[Sheet]:
    try:
        with warnings.catch_warnings():
            # openpyxl warns of the styles and extensions that it would drop on saving.
            warnings.simplefilter("ignore")
            workbook = _Workbook(content)
            shown = {sheet.title: workbook.rows(sheet) for sheet in workbook.sheets("visible")}
            hidden = [sheet.title for sheet in workbook.sheets("hidden")]
    except (InputError, MemoryError):
        raise
    except Exception as error:  # A damaged file surfaces from openpyxl as almost any error.
        raise InputError(f"the workbook is damaged: {error}") from error
    for name in hidden:
        note(f"{path}: the hidden sheet {name!r} was left out.")
    return [Sheet(path, name, list(rows.values()), list(rows)) for name, rows in shown.items()]


class _Workbook:
    def __init__(self, content: bytes) -> None:
        self._content = content
        self._archive = zipfile.ZipFile(io.BytesIO(content))
        _require_modest_workbook(self._archive, len(content))
        self._values = self._open(data_only=True)
        self._restore_escapes()
        self._cells_left = limits.CELLS
        # Programs that cannot calculate save 0 for each formula, and ask for a calculation.
        self._zeros_are_placeholders = any(
            _NEVER_CALCULATED.search(self._archive.read(name))
            for name in self._archive.namelist()
            if name.endswith("workbook.xml")
        )

    def sheets(self, state: str) -> list[Any]:
        return [sheet for sheet in self._values.worksheets if sheet.sheet_state == state]

    def rows(self, sheet: Any) -> Rows:
        """The rows that hold anything, by their numbers."""
        # The reader of saved values tells of neither formulas nor merged cells.
        source = self._archive.read(sheet._worksheet_path)
        has_formulas, merged = _FORMULA.search(source) is not None, _MERGED.findall(source)
        del source
        formulas = self._formulas(sheet.title) if has_formulas else set()
        rows: Rows = {}
        for number, row in self._numbered(sheet):
            cells = [
                _NO_VALUE if (number, at) in formulas and self._is_unsaved(cell) else _cell(cell)
                for at, cell in enumerate(row)
            ]
            while cells and is_blank(cells[-1]):
                cells.pop()
            if cells:
                rows[number] = cells
        for area in merged:
            self._mark_merged(rows, area.decode())
        return rows

    def _open(self, data_only: bool) -> Any:
        file = io.BytesIO(self._content)
        return openpyxl.load_workbook(file, read_only=True, data_only=data_only, keep_links=False)

    def _restore_escapes(self) -> None:
        """openpyxl deletes ``x005F_`` from shared text, after which no escape can be trusted."""
        for name in self._archive.namelist():
            if name.endswith("sharedStrings.xml") and b"x005F_" in self._archive.read(name):
                items = fromstring(self._archive.read(name)).iterfind("{*}si")
                texts = [Text.from_tree(item).content for item in items]
                for sheet in self._values.worksheets:
                    sheet._shared_strings = texts

    def _numbered(self, sheet: Any) -> Iterator[tuple[int, Any]]:
        # The size that a sheet declares is often wrong, and would cut it short.
        sheet.reset_dimensions()
        for number, row in enumerate(sheet.iter_rows(), start=1):
            if number > SHEET_ROWS:
                raise InputError(f"sheet {sheet.title!r} goes beyond row {SHEET_ROWS:,}")
            self._count(len(row))
            if row:
                yield number, row

    def _count(self, cells: int) -> None:
        self._cells_left -= cells
        if self._cells_left < 0:
            raise InputError(f"the sheets span more cells than the limit, {limits.CELLS:,}")

    def _formulas(self, title: str) -> set[tuple[int, int]]:
        cells_left = self._cells_left
        found = {
            (number, column)
            for number, row in self._numbered(self._open(data_only=False)[title])
            for column, cell in enumerate(row)
            if cell.data_type == "f"
        }
        self._cells_left = cells_left
        return found

    def _is_unsaved(self, cell: Any) -> bool:
        if cell.value is None:
            return bool(cell.data_type != "str")
        return bool(self._zeros_are_placeholders and cell.value == 0)

    def _mark_merged(self, rows: Rows, area: str) -> None:
        """The cells under a merged number are empty, which must not forbid their routes."""
        left, top, right, bottom = range_boundaries(area)
        if len(rows.get(top, ())) < left or not is_value(rows[top][left - 1]):
            return
        self._count((right - left + 1) * (bottom - top + 1))
        covered = Unreadable(f"the cells {area} are merged; give each its own value")
        for number in filter(rows.__contains__, range(top, bottom + 1)):
            first = left if number == top else left - 1
            rows[number] += [""] * (right - len(rows[number]))
            rows[number][first:right] = [covered] * (right - first)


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
    if "[Content_Types].xml" not in names or "xl/workbook.bin" in names:
        raise InputError("this is not an xlsx workbook; save it as xlsx or CSV")
    for name in names:
        with archive.open(name) as part:
            if name.endswith((".xml", ".rels")) and b"<!DOCTYPE" in part.read(limits.MEGABYTE):
                raise InputError(f"{name} declares XML entities, which no spreadsheet does")


def _cell(cell: Any) -> Cell:
    value = cell.value
    if value is None:
        return ""
    if cell.data_type == "e":
        return Unreadable(f"the cell shows the error {value}")
    if isinstance(value, str):
        return _ESCAPE.sub(lambda escape: chr(int(escape[1], 16)), value)
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, datetime.time | datetime.timedelta):
        return Unreadable(f"the cell holds the time {value}: {TIME_ADVICE}")
    if isinstance(value, datetime.date):
        shown = str(value).removesuffix(" 00:00:00")
        return Unreadable(f"the cell holds the date {shown}: {DATE_ADVICE}")
    return float(value) if math.isfinite(value) else Unreadable("the number is not finite")
