"""Runs of cells that should hold numbers, read in bulk.

Millions of cells have only a few patterns: with every digit made a 1, except a zero that follows
no digit, both ``3.501,91`` and ``4.230,79`` are ``1.111,11``.

The grammar judges each pattern once. Where plain replacement of characters gives a pattern the
meaning that the grammar does, all its cells are converted that way together. The rest go through
the grammar one by one.
"""

import itertools
import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import attrs
import numpy as np
from numpy.typing import NDArray

import fuzzynum as fn
from fuzzytp.core import cell_values as values
from fuzzytp.distributions import Random
from fuzzytp.errors import InputError
from fuzzytp.files.documents import versions
from fuzzytp.files.sheets.cells import notation
from fuzzytp.files.sheets.cells.labels import Labels
from fuzzytp.files.sheets.sheet import Cell, Place, Sheet, Unreadable, text_of
from fuzzytp.support.frozen import Floats, Indices, read_only

Marks = Mapping[Path, str]

_CHUNK = 100_000
# The patterns of a workbook's cells that are not text. No text has the first two.
_FLOAT, _TUPLE, _NOT_TEXT = "2", "3", "?"
_LEADING_ZERO = re.compile(r"0(?<!\d0)")
_DIGITS_TO_ONES = str.maketrans("0123456789\x01\x02", "11111111110?")
_SPACED = "()[];$€£"
_REPLACEMENTS = {
    notation.POINT: (
        str.maketrans(_SPACED, " " * len(_SPACED), ","),
        str.maketrans(_SPACED + ",", " " * (len(_SPACED) + 1)),
    ),
    notation.COMMA: (str.maketrans(_SPACED + ",", " " * len(_SPACED) + ".", "."),),
}
# By the count of numbers in a cell, which of them each of the four corners is.
_CORNERS_OF = np.array([[0, 0, 0, 0], [0, 0, 0, 0], [0, 0, 1, 1], [0, 1, 1, 2], [0, 1, 2, 3]])
# A pattern's method is the position of its replacement, or one of these.
_FORBIDDEN, _ONE_BY_ONE, _AS_IT_IS = -1, -2, -3


@attrs.frozen(eq=False)
class Numbers:
    """What a run holds.

    Attributes:
        given: False where a cell is blank or forbids a route.
        corners: A row for each cell, of one number if all are crisp and otherwise four.
        objects: The other shapes and the random quantities, by position.
    """

    given: NDArray[np.bool_]
    corners: Floats
    objects: Mapping[int, fn.FuzzyNumber | Random]
    place: Place

    def entry(self, position: int) -> Any:
        """A cell as a problem's constructor takes it."""
        if position in self.objects:
            return self.objects[position]
        corners = self.corners[position].tolist()
        if not self.given[position]:
            return None
        return corners[0] if corners[0] == corners[-1] else corners

    @classmethod
    def of_corners(cls, corners: Sequence["Numbers"], reversible: bool) -> "Numbers":
        """Fuzzy values from runs of crisp ones: two, three or four, from the lowest."""
        given = np.any([each.given for each in corners], axis=0)
        for each in corners:
            fuzzy = [*each.objects, *np.flatnonzero(each.corners[:, 0] != each.corners[:, -1])]
            for position in fuzzy[:1]:
                raise InputError(f"{each.place(position)}: a corner must be a plain number")
            for position in np.flatnonzero(each.given < given)[:1]:
                raise InputError(f"{each.place(position)}: this corner is missing")
        if reversible and corners[0].corners.sum() > corners[-1].corners.sum():
            corners = corners[::-1]
        stacked = np.stack([each.corners[:, 0] for each in corners], axis=1)
        for position, at in np.argwhere(np.diff(stacked) < 0)[:1]:
            raise InputError(
                f"{corners[at + 1].place(position)}: the corners are out of order, as this one is "
                f"below that in {corners[at].place(position)}"
            )
        return cls(corners[0].given, stacked[:, _CORNERS_OF[len(corners)]], {}, corners[0].place)

    def at(self, positions: Indices) -> "Numbers":
        """Some of the cells, in a new order."""
        moved = enumerate(positions.tolist() if self.objects else ())
        objects = {new: self.objects[old] for new, old in moved if old in self.objects}
        given, corners, place = self.given[positions], self.corners[positions], self.place
        return Numbers(given, corners, objects, lambda position: place(positions[position]))

    def take(self, positions: Indices) -> values.Values:
        """The unit values at some positions, all of which are given."""
        for position, entry in self.objects.items():
            if isinstance(entry, Random):
                raise InputError(f"{self.place(position)}: only a quantity can be random")
        if self.objects:
            entries = [self.entry(position) for position in positions.tolist()]
            return values.from_cells(entries, lambda at: self.place(positions[at]))
        corners = self.corners[positions]
        return read_only(corners[:, 0]) if corners.shape[1] == 1 else fn.FuzzyArray(corners)


@attrs.frozen(eq=False)
class Run:
    """Cells whose decimal mark is not yet known. Cell i has the pattern ``patterns[codes[i]]``."""

    sheet: Sheet
    cells: Sequence[Any]
    place: Place
    patterns: Sequence[str]
    codes: NDArray[np.int32]

    @classmethod
    def of(cls, sheet: Sheet, cells: Sequence[Cell], place: Place) -> "Run":
        code_of: defaultdict[str, int] = defaultdict(itertools.count().__next__)
        codes = np.empty(len(cells), dtype=np.int32)
        for start in range(0, len(cells), _CHUNK):
            patterns = _patterns(cells[start : start + _CHUNK])
            codes[start : start + _CHUNK] = list(map(code_of.__getitem__, patterns))
        return cls(sheet, cells, place, list(code_of), codes)

    @classmethod
    def down(cls, sheet: Sheet, column: int, rows: Sequence[int]) -> "Run":
        return cls.of(sheet, sheet.column(column, rows), sheet.down(column, rows))

    @classmethod
    def along(cls, sheet: Sheet, row: int, columns: Sequence[int]) -> "Run":
        return cls.of(sheet, [sheet.cell(row, at) for at in columns], sheet.along(row, columns))

    def labels(self) -> Labels:
        return Labels.of(self.cells, self.place, self.sheet.is_text)

    def with_pattern(self, code: int) -> Indices:
        return np.flatnonzero(self.codes == code)

    def read(self, marks: Marks) -> Numbers:
        mark = marks[self.sheet.path]
        plans = np.array([_plan(pattern, mark) for pattern in self.patterns], dtype=np.int8)
        methods, counts = plans.reshape(-1, 2)[self.codes].T
        corners = np.zeros((len(self.cells), 4 if counts.max(initial=0) > 1 else 1))
        if _FLOAT in self.patterns:
            floats = self.with_pattern(self.patterns.index(_FLOAT))
            corners[floats] = np.array([self.cells[at] for at in floats.tolist()])[:, None]
        for method, replacement in enumerate(_REPLACEMENTS[mark]):
            self._convert(methods == method, counts, replacement, corners)
        doubtful = (methods == _ONE_BY_ONE) | _needs_a_look(corners)
        objects = {}
        for position in np.flatnonzero(doubtful).tolist():
            entry = self._read_one(position, mark)
            if isinstance(entry, tuple):
                corners[position] = entry if len(entry) != 3 else (*entry[:2], *entry[1:])
            else:
                objects[position] = entry
        self._require_one_currency()
        return Numbers(methods != _FORBIDDEN, corners, objects, self.place)

    def _convert(
        self, chosen: NDArray[np.bool_], counts: Any, replacement: Any, corners: Floats
    ) -> None:
        for start in range(0, len(chosen) if chosen.any() else 0, _CHUNK):
            part = slice(start, start + _CHUNK)
            text = " ".join(itertools.compress(self.cells[part], chosen[part].tolist()))
            numbers = np.array(_replaced(text, replacement), dtype=np.float64)
            sizes = counts[part][chosen[part]].astype(np.int64)
            offsets = _CORNERS_OF[:, : corners.shape[1]][sizes]
            corners[part][chosen[part]] = numbers[(sizes.cumsum() - sizes)[:, None] + offsets]

    def _read_one(self, position: int, mark: str) -> Any:
        try:
            return _entry(self.cells[position], mark)
        except ValueError as error:
            raise InputError(f"{self.place(position)}: {str(error).lstrip(': ')}") from None

    def _require_one_currency(self) -> None:
        seen: set[str] = set()
        for code, pattern in enumerate(self.patterns):
            seen |= set() if notation.is_object(pattern) else notation.currencies_in(pattern)
            if len(seen) > 1:
                place = self.place(self.with_pattern(code)[0])
                raise InputError(f"{place}: the table mixes {' and '.join(sorted(seen))}")


def _patterns(cells: Sequence[Any]) -> list[str]:
    try:
        joined = "\0".join(cells)
    except TypeError:
        texts = iter(_patterns([cell for cell in cells if isinstance(cell, str)]))
        kinds = {float: _FLOAT, tuple: _TUPLE}
        return [next(texts) if type(at) is str else kinds.get(type(at), _NOT_TEXT) for at in cells]
    # No cell holds a NUL, and character 1 keeps the place of such a zero.
    joined = _LEADING_ZERO.sub("\x01", joined.replace("\x01", "\x02"))
    return joined.translate(_DIGITS_TO_ONES).split("\0")


def _replaced(text: str, replacement: Any) -> list[float]:
    return list(map(float, text.replace(", ", " ").translate(replacement).split()))


def _plan(pattern: str, mark: str) -> tuple[int, int]:
    """How to read the cells of a pattern, and how many numbers each holds."""
    if pattern in (_FLOAT, _TUPLE):
        return (_AS_IT_IS, 1) if pattern == _FLOAT else (_ONE_BY_ONE, 4)
    try:
        meaning = list(notation.corners_in(pattern, mark))
    except ValueError:
        return _ONE_BY_ONE, 1
    if not meaning:
        return _FORBIDDEN, 0
    for method, replacement in enumerate(_REPLACEMENTS[mark]):
        try:
            if _replaced(pattern, replacement) == meaning:
                return method, len(meaning)
        except ValueError:
            continue
    return _ONE_BY_ONE, len(meaning)


def _needs_a_look(corners: Floats) -> NDArray[np.bool_]:
    huge = (corners[:, -1] >= 2**53) | (corners[:, 0] <= -(2**53))
    return huge | (corners[:, 1:] < corners[:, :-1]).any(axis=1)


def _entry(cell: Cell, mark: str) -> Any:
    if isinstance(cell, Unreadable):
        raise ValueError(cell.reason)
    if not isinstance(cell, str):
        corners = cell if isinstance(cell, tuple) else (cell,)
    elif notation.is_object(cell):
        form = versions.parse_json(cell)
        return Random.from_json(form) if "distribution" in form else values.as_value(form, "")
    elif parts := notation.two_parts(cell):
        first, second = parts
        if len(second) == 1:
            return fn.Generalized(fn.from_json(list(first)), second[0])
        return fn.Intuitionistic(fn.from_json(list(first)), fn.from_json(list(second)))
    else:
        corners = notation.corners_in(cell, mark)
        if notation.loses_digits(cell):
            raise ValueError("this whole number has more digits than a float holds exactly")
    if list(corners) != sorted(corners):
        raise ValueError(f"the corners of {text_of(cell)!r} are out of order; they must not fall")
    return tuple(values.as_real(corner, "") for corner in corners)
