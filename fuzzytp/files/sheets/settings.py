"""The sheet named ``settings``: whatever a problem has besides its tables."""

from collections.abc import Collection, Mapping, Sequence
from pathlib import Path
from typing import Any

import attrs

from fuzzytp.errors import InputError, unknown
from fuzzytp.files.decoding import naming
from fuzzytp.files.sheets.cells.labels import label_of, text_of
from fuzzytp.files.sheets.cells.marks import as_mark
from fuzzytp.files.sheets.cells.runs import Marks, Run
from fuzzytp.files.sheets.roles import words
from fuzzytp.files.sheets.sheet import Cell, Sheet
from fuzzytp.support.spreadsheet_output import unguarded

_SHARED = ("name", "credit", "goal", "decimal")
_KEYS = {
    "transport": (*_SHARED, "maximize", "integer", "sparse"),
    "routing": (*_SHARED, "rounding", "credibility"),
}
_SPELLINGS = {"maximise": "maximize", "goals": "goal"}


@attrs.frozen
class Settings:
    """A key and its values on each row. A key without a value has no effect.

    Attributes:
        given: The problem's arguments that hold no numbers.
        marks: The decimal mark that the sheet states for its file.
    """

    sheet: Sheet | None
    given: Mapping[str, Any]
    goals: Mapping[str, Run]
    credibility: Run | None
    marks: Mapping[Path, str]

    @property
    def runs(self) -> list[Run]:
        return [*self.goals.values(), *filter(None, [self.credibility])]

    def arguments(self, marks: Marks) -> dict[str, Any]:
        arguments = dict(self.given)
        if self.goals:
            goals = {name: run.read(marks) for name, run in self.goals.items()}
            arguments["goals"] = {name: [at.entry(0), at.entry(1)] for name, at in goals.items()}
        if self.credibility is not None:
            arguments["credibility"] = self.credibility.read(marks).entry(0)
        return arguments


def read_settings(sheets: Sequence[Sheet], kind: str) -> Settings:
    given: dict[str, Any] = {}
    goals, marks = {}, {}
    for line in (line for sheet in sheets for line in _lines(sheet, _KEYS[kind])):
        if line.key in given and line.key != "maximize":
            raise line.fault(f"{line.key} is given twice")
        if line.key == "maximize":
            given["maximize"] = [*given.get("maximize", ()), *line.names()]
        elif line.key == "goal":
            line.require(3, "an objective, its fully satisfying value and its worst acceptable one")
            if line.names(1)[0] in goals:
                raise line.fault("this objective already has a goal")
            goals[line.names(1)[0]] = line.numbers(skip=1)
        elif line.key == "decimal":
            with naming(line.sheet.place(line.row, line.columns[0])):
                marks[line.sheet.path] = as_mark(line.text())
        else:
            given[line.key] = line.single_value()
    credibility = given.pop("credibility", None)
    return Settings(next(iter(sheets), None), given, goals, credibility, marks)


@attrs.frozen
class _Line:
    sheet: Sheet
    row: int
    key: str
    columns: Sequence[int]

    @property
    def cells(self) -> list[Cell]:
        return [self.sheet.cell(self.row, column) for column in self.columns]

    def fault(self, cause: str) -> InputError:
        return self.sheet.fault(self.row, self.columns[0], cause)

    def require(self, count: int, what: str) -> None:
        if len(self.columns) != count:
            raise self.fault(f"{self.key} takes {what}, in {count} of the cells after it")

    def names(self, count: int | None = None) -> list[str]:
        place = self.sheet.along(self.row, self.columns)
        cells = self.cells[:count]
        return [label_of(cell, place, at, self.sheet.is_text) for at, cell in enumerate(cells)]

    def numbers(self, skip: int = 0) -> Run:
        place = self.sheet.along(self.row, self.columns[skip:])
        return Run.of(self.sheet, self.cells[skip:], place)

    def text(self) -> str:
        cell = self.cells[0]
        if not isinstance(cell, str):
            return self.names()[0]
        return unguarded(cell) if self.sheet.is_text else cell

    def single_value(self) -> str | bool | Run:
        self.require(1, "one value")
        if self.key == "credibility":
            return self.numbers()
        if self.key not in ("integer", "sparse"):
            return self.text()
        if self.text() not in words.YES and self.text() not in words.NO:
            raise self.fault(f"{self.key} is yes or no, not {self.text()!r}")
        return self.text() in words.YES


def _lines(sheet: Sheet, keys: Collection[str]) -> list[_Line]:
    lines = []
    for row in range(len(sheet.rows)):
        first, *columns = sheet.filled(row)
        key = text_of(sheet.cell(row, first)).lower().rstrip(":")
        key = _SPELLINGS.get(key, key)
        if key in ("setting", "settings", "key") or key.startswith("#"):
            continue
        if key not in keys:
            raise sheet.fault(row, first, str(unknown("setting", key, keys)))
        if columns:
            lines.append(_Line(sheet, row, key, columns))
    return lines
