"""The sheet named ``settings``: whatever a problem has besides its tables."""

from collections.abc import Collection, Mapping, Sequence
from pathlib import Path
from typing import Any

import attrs

from fuzzytp.core.goal_forms import goal_of_shape
from fuzzytp.core.goals import Goal
from fuzzytp.errors import InputError, unknown
from fuzzytp.files.decoding import naming
from fuzzytp.files.sheets.cells.labels import label_of
from fuzzytp.files.sheets.cells.marks import as_mark
from fuzzytp.files.sheets.cells.runs import Marks, Run
from fuzzytp.files.sheets.roles import words
from fuzzytp.files.sheets.sheet import Cell, Sheet, text_of
from fuzzytp.support.spreadsheet_output import unguarded

_SHARED = ("name", "credit", "goal", "decimal")
_KEYS = {
    "transport": (*_SHARED, "maximize", "integer", "sparse", "objectives"),
    "routing": (*_SHARED, "rounding", "credibility", "speed", "geographic"),
}
_NUMBERS = ("credibility", "speed")
_SPELLINGS = {"maximise": "maximize", "goals": "goal", "objective": "objectives"}


@attrs.frozen
class Settings:
    """A key and its values on each row. A key without a value has no effect.

    Attributes:
        given: The problem's arguments that hold no numbers.
        goals: Each one's shape, and its ends if it has any.
        marks: The decimal mark that the sheet states for its file.
    """

    sheet: Sheet | None
    given: Mapping[str, Any]
    goals: Mapping[str, tuple[Goal, Run]]
    numbers: Mapping[str, Run]
    marks: Mapping[Path, str]
    objectives: Sequence[str]

    @property
    def runs(self) -> list[Run]:
        return [*(ends for _, ends in self.goals.values()), *self.numbers.values()]

    def arguments(self, marks: Marks) -> dict[str, Any]:
        arguments = {key: run.read(marks).entry(0) for key, run in self.numbers.items()}
        for name, (goal, run) in self.goals.items():
            ends = [run.read(marks).entry(at) for at in range(len(run.cells))]
            with naming(run.place(0) if ends else ""):
                arguments.setdefault("goals", {})[name] = goal.between(*ends) if ends else goal
        return {**arguments, **self.given}


def read_settings(
    sheets: Sequence[Sheet], kind: str, chosen: Sequence[str], speed: Any
) -> Settings:
    """The caller's objectives and speed replace those of the sheets."""
    given: dict[str, Any] = {}
    goals, marks = {}, {}
    for line in (line for sheet in sheets for line in _lines(sheet, _KEYS[kind])):
        if line.key in ("maximize", "objectives"):
            given[line.key] = [*given.get(line.key, ()), *line.names()]
        elif line.key in given:
            raise line.fault(f"{line.key} is given twice")
        elif line.key == "goal":
            if line.names(1)[0] in goals:
                raise line.fault("this objective already has a goal")
            goals[line.names(1)[0]] = line.goal()
        elif line.key == "decimal":
            with naming(line.sheet.place(line.row, line.columns[0])):
                marks[line.sheet.path] = as_mark(line.text())
        else:
            given[line.key] = line.single_value()
    numbers = {key: given.pop(key) for key in _NUMBERS if key in given}
    listed = given.pop("objectives", ())
    given |= {"speed": speed} if speed is not None and kind == "routing" else {}
    return Settings(next(iter(sheets), None), given, goals, numbers, marks, chosen or listed)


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

    def names(self, count: int | None = None) -> list[str]:
        place = self.sheet.along(self.row, self.columns)
        cells = self.cells[:count]
        return [label_of(cell, place, at, self.sheet.is_text) for at, cell in enumerate(cells)]

    def numbers(self, part: slice = slice(None)) -> Run:
        return Run.along(self.sheet, self.row, self.columns[part])

    def goal(self) -> tuple[Goal, Run]:
        last = text_of(self.cells[-1])
        has_shape = len(self.columns) in (2, 4) and last[:1].isalpha()
        if not has_shape and len(self.columns) != 3:
            raise self.fault(
                "goal takes an objective, then its fully satisfying value and its worst acceptable "
                "one, or a shape such as hyperbolic, or all three"
            )
        with naming(self.sheet.place(self.row, self.columns[-1])):
            shape = goal_of_shape(last if has_shape else "linear")
        return shape, self.numbers(slice(1, len(self.columns) - has_shape))

    def text(self) -> str:
        cell = self.cells[0]
        if not isinstance(cell, str):
            return self.names()[0]
        return unguarded(cell) if self.sheet.is_text else cell

    def single_value(self) -> str | bool | Run:
        if len(self.columns) != 1:
            raise self.fault(f"{self.key} takes one value, in the cell after it")
        if self.key in _NUMBERS:
            return self.numbers()
        if self.key not in ("integer", "sparse", "geographic"):
            return self.text()
        if self.text() not in words.YES and self.text() not in words.NO:
            raise self.fault(f"{self.key} is yes or no, not {self.text()!r}")
        return self.text() in words.YES


def _lines(sheet: Sheet, keys: Collection[str]) -> list[_Line]:
    lines = []
    for row in range(len(sheet.rows)):
        first, *columns = sheet.filled(row)
        key = words.without_unit(sheet.text(row, first)).lower().rstrip(":")
        key = _SPELLINGS.get(key, key)
        if key in ("setting", "settings", "key") or key.startswith("#"):
            continue
        if key not in keys:
            raise sheet.fault(row, first, str(unknown("setting", key, keys)))
        if columns:
            lines.append(_Line(sheet, row, key, columns))
    return lines
