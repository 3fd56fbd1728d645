"""A sheet of cells, whichever kind of file it came from, and the names of places in it."""

import operator
import warnings
from collections.abc import Callable, Sequence
from pathlib import Path

import attrs

from fuzzytp.errors import InputError

# Headers are looked for, and a table's width is judged, within this many rows.
TOP_ROWS = 60


@attrs.frozen
class Unreadable:
    """A date, an error or the like: harmless in a title, and an error in a table."""

    reason: str


Cell = str | float | Unreadable
Place = Callable[[int], str]


@attrs.frozen(eq=False)
class Sheet:
    """The rows that hold anything. They may differ in length, and a blank cell is ``""``.

    Attributes:
        name: ``None`` for a CSV file that names no sheets.
        row_numbers: The number that a spreadsheet shows beside each row.
        delimiter: ``None`` in a workbook, the only source of cells that are not text.
    """

    path: Path
    name: str | None
    rows: Sequence[Sequence[Cell]]
    row_numbers: Sequence[int]
    delimiter: str | None = None

    def __str__(self) -> str:
        return str(self.path) if self.name is None else f"{self.path}, sheet {self.name!r}"

    @property
    def title(self) -> str:
        return self.path.stem if self.name is None else self.name

    @property
    def role(self) -> str:
        """The sheet's own name. Spreadsheets export their sheets as ``Book - settings.csv``."""
        return self.path.stem.rsplit("-", 1)[-1].strip() if self.name is None else self.name

    @property
    def is_text(self) -> bool:
        return self.delimiter is not None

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

    def place(self, row: int, column: int) -> str:
        number = self.row_numbers[row]
        return f"{self}, cell {column_letters(column)}{number} (row {number}, column {column + 1})"

    def down(self, column: int, rows: Sequence[int]) -> Place:
        return lambda position: self.place(rows[position], column)

    def along(self, row: int, columns: Sequence[int]) -> Place:
        return lambda position: self.place(row, columns[position])

    def fault(self, row: int, column: int, cause: str) -> InputError:
        return InputError(f"{self.place(row, column)}: {cause}")


def is_blank(cell: Cell) -> bool:
    return isinstance(cell, str) and not cell.strip()


def column_letters(column: int) -> str:
    """A for 0, and AA for 26."""
    before, last = divmod(column, 26)
    return (column_letters(before - 1) if before else "") + chr(ord("A") + last)


def note(message: str) -> None:
    """Tell the user of something that was left out or assumed."""
    warnings.warn(message, stacklevel=2)
