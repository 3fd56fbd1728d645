"""Finds a table with labels down its side and along its top, amid titles, gaps and footnotes."""

import itertools
from collections import Counter
from collections.abc import Iterator, Sequence

import attrs

from fuzzytp.errors import InputError
from fuzzytp.files import limits
from fuzzytp.files.account import note
from fuzzytp.files.sheets.cells.notation import is_value, is_word, readings
from fuzzytp.files.sheets.cells.runs import Run
from fuzzytp.files.sheets.roles import words
from fuzzytp.files.sheets.sheet import Cell, Sheet, is_blank, text_of

_SECOND_TABLE = (
    "a second table begins here; give it its own sheet or file, or in CSV put a line such as "
    "'sheet: time' above it"
)


@attrs.frozen
class Frame:
    """Where a table lies: the row of its headings, the column of its labels, and what they head."""

    sheet: Sheet
    header: int
    side: int
    rows: Sequence[int]
    columns: Sequence[int]

    @property
    def corner(self) -> str:
        return self.sheet.text(self.header, self.side)

    def titles(self) -> Iterator[str]:
        """The texts in its top left cell and just above it, the nearest first."""
        yield from filter(None, [self.corner])
        for row in reversed(range(self.header)[-2:]):
            cells = self.sheet.rows[row][max(0, self.side - 1) : self.columns[-1] + 1]
            if any(map(is_value, cells)):
                return
            yield from filter(None, map(text_of, cells))

    def heading(self, column: int) -> Cell:
        """A heading that is merged over two rows stands in the upper one."""
        cell = self.sheet.cell(self.header, column)
        return self.sheet.cell(self.header - 1, column) if is_blank(cell) and self.header else cell

    def down(self, column: int) -> Run:
        return Run.down(self.sheet, column, self.rows)

    def along(self, row: int) -> Run:
        return Run.along(self.sheet, row, self.columns)

    def body(self) -> Run:
        """The cells, row by row."""
        width, first, end = len(self.columns), self.columns[0], self.columns[-1] + 1
        if len(self.rows) * width > limits.CELLS:
            raise InputError(f"{self.sheet}: the grid has more than {limits.CELLS:,} cells")
        cells: list[Cell] = []
        for row in self.rows:
            if end - first == width and len(self.sheet.rows[row]) >= end:
                cells += self.sheet.rows[row][first:end]
            else:
                cells += (self.sheet.cell(row, column) for column in self.columns)

        def place(position: int) -> str:
            return self.sheet.place(self.rows[position // width], self.columns[position % width])

        return Run.of(self.sheet, cells, place)


def find_frame(sheet: Sheet, has_margins: bool = True) -> Frame:
    """``has_margins`` says that the last heading, being that of the supplies, is no number."""
    filled = [sheet.filled(row) for row in sheet.top]
    side, right = _edges(filled)
    side = _past_row_numbers(sheet, side)
    header = _header(sheet, filled, side, right, has_margins)
    rows = _rows_under(sheet, header, side)
    headed = {column for column in filled[header] if column > side} | {right}
    frame = Frame(sheet, header, side, rows, sorted(headed))
    if not rows:
        raise sheet.fault(header, side, "there are no rows under this header")
    for row in (row for row in rows if _repeats_header(frame, row)):
        raise sheet.fault(row, right, _SECOND_TABLE)
    require_nothing_astray(sheet, rows, {side, *headed}, first_column=side)
    return frame


def _repeats_header(frame: Frame, row: int) -> bool:
    sheet, (*places, last) = frame.sheet, frame.columns
    if sheet.cell(row, last) == frame.heading(last) and words.is_quantity(frame.heading(last)):
        return is_blank(sheet.cell(row, frame.side))
    alike = all(sheet.cell(row, column) == frame.heading(column) for column in places)
    return len(places) > 1 and alike and is_words(sheet, row)


def require_nothing_astray(
    sheet: Sheet, rows: Sequence[int], used: set[int], first_column: int = 0
) -> None:
    """A number under no heading shows that cells have slipped, or that a heading is lost."""
    width = max(map(len, map(sheet.rows.__getitem__, rows)), default=0)
    gaps = [column for column in range(first_column, max(used)) if column not in used]
    ends = max(used) + 1
    if not gaps and width <= ends:
        return
    remarks = []
    for row in rows:
        cells = sheet.rows[row]
        for column in itertools.chain(gaps, range(ends, len(cells))):
            if column >= len(cells):
                break
            if is_blank(cells[column]):
                continue
            if column < ends or is_value(cells[column]):
                raise sheet.fault(row, column, _astray(sheet, cells[column]))
            remarks.append((row, column))
    for row, column in remarks[:1]:
        note(f"{sheet.place(row, column)}: the text beside the table was left out.")


def _astray(sheet: Sheet, cell: Cell) -> str:
    cause = f"{text_of(cell)[:40]!r} is in a column that has no heading"
    if sheet.delimiter is None:
        return cause
    return f"{cause}; if a cell of this row holds {sheet.delimiter!r}, put it in quotation marks"


def _edges(filled: Sequence[Sequence[int]]) -> tuple[int, int]:
    """The columns in which most of the content begins and ends."""
    firsts: Counter[int] = Counter()
    lasts: Counter[int] = Counter()
    for columns in filled:
        firsts[columns[0]] += len(columns) ** 2
        lasts[columns[-1]] += len(columns) ** 2
    return max(sorted(firsts), key=firsts.__getitem__), max(sorted(lasts), key=lasts.__getitem__)


def _past_row_numbers(sheet: Sheet, side: int) -> int:
    """Names may follow a column of row numbers."""
    numbered = any(cell in words.ROW_NUMBER for cell in sheet.column(side, sheet.top))
    names = [text for text in map(text_of, sheet.column(side + 1, sheet.top)) if text]
    return side + 1 if numbered and len(names) > 2 and not any(map(readings, names)) else side


def _header(
    sheet: Sheet, filled: Sequence[Sequence[int]], side: int, right: int, has_margins: bool
) -> int:
    """The row that heads every column. If none does, the likeliest, whose fault shows later."""
    top = range(len(filled))
    inner = {column for row in filled if len(row) > 2 for column in row if side < column < right}
    counts = [len({sheet.text(row, column) for column in inner} - {""}) for row in top]
    full = [row for row in top if counts[row] == len(inner) and filled[row][-1] > side]
    for row in full:
        if not has_margins or words.is_quantity(sheet.cell(row, right)):
            return row
    data = (row for row in top if side in filled[row] and _holds_data(sheet, row, inner, right))
    above = range(next(data, len(top)))
    if not any(filled[row][-1] > side for row in above):
        raise sheet.fault(0, side, "a row that names the destinations must come first")
    headers = [row for row in full if row in above]
    if not headers:
        return max(above, key=lambda row: (counts[row], len(filled[row])))
    # A title may be as wide as the table. Only a row of words can outrank one above it.
    lower = [row for row in headers if is_words(sheet, row)]
    return max([headers[0], *(row for row in lower if not _is_bracketed(sheet.cell(row, right)))])


def _holds_data(sheet: Sheet, row: int, inner: set[int], right: int) -> bool:
    """Destinations may be numbered, so numbers alone do not tell, but a supply does."""
    last = sheet.cell(row, right)
    if not is_blank(last) or (row and not is_blank(sheet.cell(row - 1, right))):
        return is_value(last)
    return bool(inner) and all(is_value(sheet.cell(row, column)) for column in inner)


def _is_bracketed(cell: Cell) -> bool:
    text = text_of(cell)
    return text[:1] + text[-1:] in ("()", "[]")


def _rows_under(sheet: Sheet, header: int, side: int) -> range:
    """The rows, without one of units at the top or footnotes at the bottom."""
    first, end = header + 1, len(sheet.rows)
    if first < end and is_units_row(sheet, first, side):
        first += 1
    while end > first and _is_footnote(sheet, end - 1):
        end -= 1
    return range(first, end)


def is_units_row(sheet: Sheet, row: int, side: int) -> bool:
    label = sheet.cell(row, side)
    unlabelled = text_of(label) in ("", "-") or label in words.UNIT or _is_bracketed(label)
    return unlabelled and not any(cell == "M" or is_value(cell) for cell in sheet.rows[row])


def _is_footnote(sheet: Sheet, row: int) -> bool:
    return is_words(sheet, row) and not words.is_quantity(sheet.cell(row, sheet.filled(row)[0]))


def is_words(sheet: Sheet, row: int) -> bool:
    return all(is_word(sheet.cell(row, column)) for column in sheet.filled(row))
