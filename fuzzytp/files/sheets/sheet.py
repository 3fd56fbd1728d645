"""A sheet of cells, whichever kind of file it came from, and the names of places in it."""

import functools
import operator
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

import attrs

from fuzzytp.errors import InputError
from fuzzytp.support.wording import as_typed

# Headers are looked for, and a table's width is judged, within this many rows.
TOP_ROWS = 60


@attrs.frozen
class Unreadable:
    """A date, an error or the like: harmless in a title, and an error in a table."""

    reason: str


@attrs.frozen
class Clock(Unreadable):
    """A workbook's time cell, which only a routing problem can read."""

    minutes: float


@attrs.frozen
class Covered(Unreadable):
    """A cell under a merged number."""


# A tuple holds the corners of a fuzzy value that a workbook spread over several columns.
Cell = str | float | tuple[float, ...] | Unreadable
Place = Callable[[int], str]


@attrs.frozen(eq=False)
class Sheet:
    """The rows that hold anything. They may differ in length, and a blank cell is ``""``.

    Attributes:
        name: ``None`` for a CSV file that names no sheets.
        row_numbers: The number that a spreadsheet shows beside each row.
        delimiter: ``None`` in a workbook, the only source of cells that are not text.
        column_numbers: Where each column stood, from 0, if some have been joined or moved.
        stands_for: The role that its contents show, if its name does not.
        as_written: Whether its lines end as those that ``write`` saves.
        predates_roles: Whether its file is laid out as those saved before there were roles.
    """

    path: Path
    name: str | None
    rows: Sequence[Sequence[Cell]]
    row_numbers: Sequence[int]
    delimiter: str | None = None
    column_numbers: Sequence[int] = ()
    stands_for: str = ""
    as_written: bool = False
    predates_roles: bool = False

    def __str__(self) -> str:
        return str(self.path) if self.name is None else f"{self.path}, sheet {self.name!r}"

    @property
    def title(self) -> str:
        return self.path.stem if self.name is None else self.name

    @property
    def role(self) -> str:
        """The sheet's own name. Spreadsheets export their sheets as ``Book - settings.csv``."""
        own = self.path.stem.rsplit("-", 1)[-1].strip() if self.name is None else self.name
        return self.stands_for or own

    @property
    def is_text(self) -> bool:
        return self.delimiter is not None

    @property
    def top(self) -> range:
        return range(min(len(self.rows), TOP_ROWS))

    @functools.cached_property
    def width(self) -> int:
        return max(map(len, self.rows))

    def below(self, row: int) -> range:
        return range(row + 1, len(self.rows))

    def text(self, row: int, column: int) -> str:
        return text_of(self.cell(row, column))

    def cell(self, row: int, column: int) -> Cell:
        cells = self.rows[row]
        return cells[column] if column < len(cells) else ""

    def column(self, column: int, rows: Sequence[int]) -> list[Cell]:
        try:
            return list(map(operator.itemgetter(column), map(self.rows.__getitem__, rows)))
        except IndexError:
            return [self.cell(row, column) for row in rows]

    def filled(self, row: int) -> list[int]:
        """The columns in which a row holds something."""
        return [column for column, cell in enumerate(self.rows[row]) if not is_blank(cell)]

    def part(
        self,
        rows: Iterable[int],
        columns: Sequence[int],
        cell: Callable[[int, int], Cell] | None = None,
    ) -> "Sheet":
        """Some rows and columns, perhaps with other cells. Messages still name where they stood."""
        kept = {
            self.row_numbers[row]: [(cell or self.cell)(row, at) for at in columns] for row in rows
        }
        kept = {number: cells for number, cells in kept.items() if not all(map(is_blank, cells))}
        stood = [self.column_numbers[at] for at in columns] if self.column_numbers else columns
        return attrs.evolve(self, rows=[*kept.values()], row_numbers=[*kept], column_numbers=stood)

    def place(self, row: int, column: int) -> str:
        number = self.row_numbers[row]
        if own := self.column_numbers:
            column = own[column] if column < len(own) else max(own) + 1 + column - len(own)
        return f"{self}, cell {cell_name(number, column)} (row {number}, column {column + 1})"

    def down(self, column: int, rows: Sequence[int]) -> Place:
        return lambda position: self.place(rows[position], column)

    def along(self, row: int, columns: Sequence[int]) -> Place:
        return lambda position: self.place(row, columns[position])

    def fault(self, row: int, column: int, cause: str) -> InputError:
        return InputError(f"{self.place(row, column)}: {cause}")


def text_of(cell: Cell) -> str:
    """A cell's text with single plain spaces and composed accents; nothing if it is unreadable."""
    if isinstance(cell, Unreadable):
        return ""
    if isinstance(cell, tuple):
        return f"({'; '.join(map(text_of, cell))})"
    if not isinstance(cell, str):
        return str(as_typed(cell))
    if not cell.isascii():
        cell = unicodedata.normalize("NFC", cell.replace("\u200b", "").replace("\ufeff", ""))
    return " ".join(cell.split())


def is_blank(cell: Cell) -> bool:
    return isinstance(cell, str) and not cell.strip()


def cell_name(number: int, column: int) -> str:
    """A1 for the row numbered 1 and column 0."""
    return f"{_letters(column)}{number}"


def _letters(column: int) -> str:
    before, last = divmod(column, 26)
    return (_letters(before - 1) if before else "") + chr(ord("A") + last)
