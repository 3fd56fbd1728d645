"""Joins the adjacent columns of a fuzzy value into one, so that no layout need know of them."""

import itertools
from collections.abc import Collection, Iterator, Sequence

import attrs

from fuzzytp.errors import listing
from fuzzytp.files.account import note, tell
from fuzzytp.files.sheets.cells.notation import is_value, readings
from fuzzytp.files.sheets.roles import words
from fuzzytp.files.sheets.roles.corners import families, series_stem
from fuzzytp.files.sheets.roles.headings import Role, mark_in, role_of
from fuzzytp.files.sheets.roles.released import may_be_saved_grid
from fuzzytp.files.sheets.sheet import TOP_ROWS, Cell, Covered, Sheet, Unreadable, is_blank, text_of

_INCOMPLETE = Unreadable("this fuzzy value lacks a corner in one of its columns")


@attrs.frozen
class _Group:
    """Columns from the lowest corner to the highest, and their one heading.

    Attributes:
        from_above: Whether the heading stands in the row above the corners' names.
        assumed: Whether the words left it to the data.
    """

    heading: str
    columns: Sequence[int]
    from_above: bool = False
    assumed: bool = False


def with_corners_joined(sheet: Sheet, objectives: Collection[str] = ()) -> Sheet:
    """``objectives`` are the keys of headings that stand for themselves."""
    header, groups = _find_groups(sheet, objectives)
    if not groups:
        return sheet
    # Only corners that are named, for every place, outweigh the layout of a saved grid.
    may_be_saved = not objectives and may_be_saved_grid(sheet)
    sure = sum(len(at.columns) for at in groups if len(at.columns) > 2 and not at.assumed)
    if sheet.predates_roles or (may_be_saved and not 3 < sure >= sheet.width - 3):
        note(
            f"{sheet}: columns that may be the corners of fuzzy values were read apart, as in "
            "every file saved in this layout. To join them, name the objectives in --objectives."
        )
        return sheet
    if assumed := [group for group in groups if group.assumed or may_be_saved]:
        note(
            f"{sheet.place(header, min(assumed[0].columns))}: the columns of "
            f"{assumed[0].heading!r} rise, and were taken for one fuzzy value. To keep them apart, "
            "write 'objective: NAME' in a grid's top left cell, or name a list's columns in "
            "--objectives."
        )
    if named := [repr(group.heading) for group in groups if not group.assumed]:
        tell(f"In {sheet}, the columns of {listing(named, most=4)} are corners of fuzzy values.")
    return _joined(sheet, header, groups)


def _find_groups(sheet: Sheet, objectives: Collection[str]) -> tuple[int, list[_Group]]:
    top = sheet.top
    data = next((row for row in top if _has_two_values(sheet.rows[row])), 0)
    for header in reversed(top[:data][-3:]):
        if groups := [*_Header(sheet, header, top[data:]).groups(objectives, header + 1 == data)]:
            return header, groups
    return 0, []


def _has_two_values(cells: Sequence[Cell]) -> bool:
    return len(list(itertools.islice(filter(is_value, cells), 2))) == 2


@attrs.frozen
class _Header:
    """A row that may name corners, and a sample of the rows of numbers under it."""

    sheet: Sheet
    row: int
    sample: range

    def texts(self, row: int, columns: Sequence[int]) -> list[str]:
        return [self.sheet.text(row, at) if row >= 0 else "" for at in columns]

    def groups(self, objectives: Collection[str], is_last: bool) -> Iterator[_Group]:
        width = max(len(self.sheet.rows[row]) for row in (self.row, *self.sample))
        headings = self.texts(self.row, range(width))
        if any(map(mark_in, headings[:1])):
            return
        start = 1
        while start < width - 1:
            windows = (range(start, start + size) for size in (4, 3, 2) if start + size <= width)
            found = (
                self._named(headings, at) or (is_last and self._unnamed(headings, at))
                for at in (windows if headings[start] else ())
                if not any(mark_in(headings[each]) for each in at)
            )
            group = next(filter(None, found), None)
            if group and not any(words.key(headings[at]) in objectives for at in group.columns):
                yield group
            start += len(group.columns) if group else 1

    def _named(self, headings: Sequence[str], window: range) -> _Group | None:
        """Columns under words such as low, likely and high."""
        whole = (each for each in families(headings[window.start : window.stop]))
        family = next((each for each in whole if len(each.members) == len(window)), None)
        if family is None:
            return None
        columns = [window[member] for member in family.members]
        if family.reversible and self._rising(columns[::-1]) > self._rising(columns):
            columns.reverse()
        if not family.stem and (above := self._above(window)):
            limits = len(window) == 2 and role_of(above) in (Role.CAPACITY, Role.SOLUTION)
            return None if limits else _Group(above, columns, from_above=True)
        if not family.stem:
            # Alone, a pair may be a route's limits, and in a grid all three may be places.
            labels = self.sheet.column(0, range(len(self.sheet.rows))[-TOP_ROWS:])
            is_list = len(window) > 2 and not any(map(words.is_quantity, labels))
            return _Group("value", columns) if is_list else None
        if family.stem in (*headings[: window.start], *headings[window.stop :]):
            return None
        if role_of(family.stem) is Role.OBJECTIVE or (
            len(window) > 2 and self._rising(columns) >= 0.5
        ):
            return _Group(family.stem, columns)
        # Lower and Upper Austria are places.
        is_range = headings[window[0]].startswith(family.stem) or words.is_quantity(family.stem)
        if is_range and self._rising(columns) == 1:
            return _Group(family.stem, columns, assumed=True)
        if len(window) > 2:
            note(f"{self.sheet.place(self.row, window[0])}: the values under {family.stem!r} do "
                 "not rise, so its columns were not taken for corners.")  # fmt: skip
        return None

    def _unnamed(self, headings: Sequence[str], window: range) -> _Group | None:
        """Rising columns under one merged heading, with no names or with any that repeat."""
        first, *others = own = headings[window.start : window.stop]
        if len(window) < 3:
            return None
        after = headings[window.stop : window.stop + 1]
        if set(others) in ({""}, {first}) and not any(self.texts(self.row - 1, window[1:])):
            ends = after != [others[0]] or not self._rising([window.stop])
            reached = [is_value(self.sheet.cell(row, window[-1])) for row in self.sample]
            fits = (
                ends
                and 2 * sum(reached) > len(reached)
                and self._rising(window) > 0.5
                and not self._is_banner(headings, window)
            )
            return _Group(first, window) if fits else None
        size = len(window)
        if stem := series_stem(own):
            # North 1, North 2, North 3 are places, unless South has just as many.
            beside = (headings[window.stop :][:size], headings[: window.start][-size:])
            twins = any(len(each) == size and series_stem(each) for each in beside)
            if twins and self._rising(window) == 1:
                return _Group(stem, window, assumed=True)
        if not (all(own) and (above := self._above(window))):
            return None
        repeats = own in (headings[window.stop :][:size], headings[: window.start][-size:])
        # Over a grid, a heading such as "Cost" is a banner, and the columns are places.
        is_list = any(
            cell in words.TO for at in (0, 1) for cell in self.texts(self.row - at, range(9))
        )
        if (repeats or (is_list and role_of(above))) and self._rising(window) == 1:
            return _Group(above, window, from_above=True, assumed=True)
        return None

    def _is_banner(self, headings: Sequence[str], window: range) -> bool:
        """Whether the first row of numbers is the real header, that of numbered places."""
        below = self.texts(self.sample[0], range(len(headings)))
        last = max(at for at, heading in enumerate(headings) if heading)
        return not (any(below[: window.start]) and below[last]) or any(
            map(words.is_quantity, below)
        )

    def _above(self, window: range) -> str:
        """The one heading over some columns, if there is just one."""
        texts = set(self.texts(self.row - 1, window)) - {""}
        return texts.pop() if len(texts) == 1 else ""

    def _rising(self, columns: Sequence[int]) -> float:
        """The share of the full rows whose numbers do not fall, under either decimal mark."""
        rising = []
        for row in self.sample:
            cells = [self.sheet.cell(row, at) for at in columns]
            if all(map(is_value, cells)):
                numbers = ([_number(cell, mark) for cell in cells] for mark in ".,")
                rising.append(any(all(each) and each == sorted(each) for each in numbers))
        return sum(rising) / max(1, len(rising))


def _number(cell: Cell, mark: str) -> tuple[float, ...]:
    if isinstance(cell, str):
        return readings(cell).get(mark, ())
    return (cell,) if isinstance(cell, float) else ()


def _joined(sheet: Sheet, header: int, groups: Sequence[_Group]) -> Sheet:
    starts = {min(group.columns): group for group in groups}
    gone = {column for group in groups for column in group.columns} - starts.keys()
    kept = [at for at in range(sheet.width) if at not in gone]
    upper = header - 1 if any(group.from_above for group in groups) else header

    def cell(row: int, column: int) -> Cell:
        if row < header or column not in starts:
            own = sheet.cell(row, column)
            return sheet.cell(upper, column) if row == header and is_blank(own) else own
        group = starts[column]
        return (
            group.heading if row == header else _one([sheet.cell(row, at) for at in group.columns])
        )

    return sheet.part((at for at in range(len(sheet.rows)) if not upper <= at < header), kept, cell)


def _one(corners: Sequence[Cell]) -> Cell:
    """One number under the merged heading, or under the likely corner alone, is crisp."""
    filled = [cell for cell in corners if not (is_blank(cell) or isinstance(cell, Covered))]
    for cell in filled:
        if isinstance(cell, Unreadable):
            return cell
    if len(filled) < len(corners):
        if not any(map(is_value, filled)):
            return next(iter(filled), corners[0])
        alone = len(filled) == 1 and len(corners) > 2 and filled[0] != corners[-1]
        return filled[0] if alone else _INCOMPLETE
    if len(set(filled)) == 1:
        return filled[0]
    floats = tuple(cell for cell in filled if isinstance(cell, float))
    if len(floats) == len(filled):
        return floats if len(floats) > 2 else (floats[0], *floats, floats[1])
    text = "; ".join(map(text_of, filled))
    return f"({text})" if len(filled) > 2 else f"[{text}]"
