"""What calamine does not tell of a zipped workbook, from one pass over its XML.

It gives an error or an unsaved formula as a blank, which would forbid a route. It also forms the
whole rectangle that a sheet spans, so that has to be measured first.
"""

import functools
import math
import posixpath
import re
import zipfile
from collections.abc import Iterator
from xml.etree.ElementTree import Element, fromstring, iterparse

import attrs

from fuzzytp.errors import InputError
from fuzzytp.files import limits
from fuzzytp.files.sheets.sheet import Cell, Unreadable, cell_name
from fuzzytp.support.spreadsheet_output import SHEET_ROWS

# The top row, left column, bottom row and right column, counted from 0.
Area = tuple[int, int, int, int]

NO_VALUE = Unreadable(
    "the formula has no saved value; open the workbook in a spreadsheet, recalculate and save it"
)
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"


def error_cell(shown: str) -> Unreadable:
    return Unreadable(f"the cell shows the error {shown}")


@attrs.define
class Survey:
    """One sheet.

    Attributes:
        room: How many cells it may span.
        widths: How far each row that holds anything reaches.
        unseen: The cells that calamine would give as blank or as 0, by row and column.
        blank_span: How far down and across the cells reach that hold only empty text.
    """

    room: int = limits.CELLS
    height: int = 0
    width: int = 0
    widths: dict[int, int] = attrs.Factory(dict)
    unseen: dict[tuple[int, int], Cell] = attrs.Factory(dict)
    merged: list[Area] = attrs.Factory(list)
    blank_span: tuple[int, int] = 0, 0

    def reach(self, rows: range, width: int) -> None:
        if rows.stop > SHEET_ROWS:
            raise InputError(f"a sheet goes beyond row {SHEET_ROWS:,}")
        self.height, self.width = max(self.height, rows.stop), max(self.width, width)
        if self.height * self.width > self.room:
            raise InputError(
                f"the sheets span more cells than the limit, {limits.CELLS:,}: one reaches to "
                f"{cell_name(self.height, self.width - 1)} or beyond; clear any stray cells"
            )
        for row in rows:
            self.widths[row] = max(width, self.widths.get(row, 0))

    @property
    def has_far_blanks(self) -> bool:
        return math.prod(map(max, self.blank_span, (self.height, self.width))) > self.room

    def next_sheet(self) -> "Survey":
        return Survey(self.room - self.height * self.width)


def survey_xlsx(archive: zipfile.ZipFile) -> dict[str, Survey]:
    """The visible sheets, by name."""
    book = fromstring(archive.read("xl/workbook.xml"))
    links = fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    parts = {
        link.get("Id"): posixpath.normpath(posixpath.join("/xl", link.attrib["Target"]))[1:]
        for link in links
        if link.attrib["Type"].endswith("/worksheet")
    }
    # Programs that cannot calculate save 0 for each formula, and ask for a calculation.
    asks = (each.get("fullCalcOnLoad") in ("1", "true") for each in book.iterfind("{*}calcPr"))
    placeholders, surveys, survey = any(asks), {}, Survey()
    names = (name for name in archive.namelist() if name.endswith("sharedStrings.xml"))
    texts = (at for name in names for at in _elements(archive, name) if at.tag.endswith("}si"))
    blanks = {str(at) for at, text in enumerate(texts) if not "".join(text.itertext()).strip()}
    for sheet in book.iterfind("{*}sheets/{*}sheet"):
        link = next(value for key, value in sheet.items() if key.endswith("}id"))
        if link in parts and sheet.get("state", "visible") == "visible":
            survey = surveys[sheet.attrib["name"]] = survey.next_sheet()
            _walk_xlsx(_elements(archive, parts[link]), survey, placeholders, blanks)
    return surveys


def _walk_xlsx(
    elements: Iterator[Element], survey: Survey, placeholders: bool, blanks: set[str]
) -> None:
    """``blanks`` are the numbers of the shared texts that show nothing."""
    row = -1
    for element in elements:
        if element.tag.endswith("}mergeCell"):
            first, _, last = element.attrib["ref"].partition(":")
            survey.merged.append((*_position(first), *_position(last or first)))
        elif element.tag.endswith("}row"):
            space, column = element.tag.removesuffix("row"), -1
            row = int(element.get("r", row + 2)) - 1
            widths = {row: 0} if row >= SHEET_ROWS else {}
            for cell in element:
                at, column = _position(name) if (name := cell.get("r")) else (row, column + 1)
                is_beyond = column >= survey.width or at > survey.height
                if is_beyond and _only_seems_filled(cell, space, blanks):
                    down, across = survey.blank_span
                    survey.blank_span = max(down, at + 1), max(across, column + 1)
                elif len(cell) or cell.get("t") == "e":
                    widths[at] = max(column + 1, widths.get(at, 0))
                    if flaw := _flaw(cell, space, placeholders):
                        survey.unseen[at, column] = flaw
            for at, width in widths.items():
                survey.reach(range(at, at + 1), width)
            element.clear()


def _only_seems_filled(cell: Element, space: str, blanks: set[str]) -> bool:
    if len(cell) != 1 or cell.get("t") == "e" or cell[0].tag == f"{space}f":
        return False
    if cell.get("t") == "s":
        return cell[0].text in blanks
    return not "".join(cell.itertext()).strip()


def _flaw(cell: Element, space: str, placeholders: bool) -> Unreadable | None:
    kind = cell.get("t", "n")
    if kind != "e" and cell.find(f"{space}f") is None:
        return None
    saved = cell.findtext(f"{space}v")
    if kind == "e":
        return error_cell(saved or "#N/A")
    if kind == "inlineStr" or (kind == "str" and saved == "" and not placeholders):
        return None
    return NO_VALUE if not saved or (placeholders and kind == "n" and not float(saved)) else None


def _position(name: str) -> tuple[int, int]:
    letters = name.rstrip("0123456789")
    return int(name[len(letters) :]) - 1, _column(letters)


@functools.lru_cache(maxsize=2**14)
def _column(letters: str) -> int:
    if not re.fullmatch("[A-Za-z]{1,3}", letters):
        raise ValueError(f"{letters[:20]!r} is no column")
    return functools.reduce(lambda so_far, at: 26 * so_far + ord(at) - 64, letters.upper(), 0) - 1


def survey_ods(archive: zipfile.ZipFile) -> dict[str, Survey]:
    """All the sheets, since calamine forms the hidden ones too."""
    surveys, survey, row = {}, Survey(), 0
    for element in _elements(archive, "content.xml"):
        if element.tag == f"{_TABLE}table-row":
            rows = range(row, row + int(element.get(f"{_TABLE}number-rows-repeated", 1)))
            _walk_ods_row(element, rows, survey)
            row = rows.stop
            element.clear()
        elif element.tag == f"{_TABLE}table":
            surveys[element.get(f"{_TABLE}name", "")] = survey
            survey, row = survey.next_sheet(), 0
    return surveys


def _walk_ods_row(element: Element, rows: range, survey: Survey) -> None:
    columns = range(0)
    for cell in element:
        repeats = int(cell.get(f"{_TABLE}number-columns-repeated", 1))
        columns = range(columns.stop, columns.stop + repeats)
        kind, has_formula = cell.get(f"{_OFFICE}value-type"), f"{_TABLE}formula" in cell.attrib
        shown = "\n".join("".join(line.itertext()) for line in cell.iterfind("{*}p"))
        if not (kind or has_formula or shown):
            continue
        survey.reach(rows, columns.stop)
        down, across = (
            int(cell.get(f"{_TABLE}number-{lines}-spanned", 1)) for lines in ("rows", "columns")
        )
        if down * across > 1:
            survey.merged += [
                (at, columns[0], at + down - 1, columns[0] + across - 1) for at in rows
            ]
        unseen: Cell
        if has_formula and (shown.startswith(("#", "Err:")) or "error" in cell.attrib.values()):
            unseen = error_cell(shown)
        elif not kind or (kind == "float" and f"{_OFFICE}value" not in cell.attrib):
            unseen = NO_VALUE if has_formula else shown
        elif shown and cell.get(f"{_OFFICE}string-value") == "":
            unseen = shown
        else:
            continue
        survey.unseen |= {(row, column): unseen for row in rows for column in columns}


def _elements(archive: zipfile.ZipFile, part: str) -> Iterator[Element]:
    """Each element as it closes."""
    with archive.open(part) as source:
        yield from (element for _, element in iterparse(source))
