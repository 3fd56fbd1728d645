"""Several tables in one sheet, as Excel's Solver has them: unit values, shipments and limits."""

import itertools
from collections import defaultdict
from collections.abc import Sequence

import attrs

from fuzzytp.errors import InputError
from fuzzytp.files.sheets.cells.labels import folded
from fuzzytp.files.sheets.cells.notation import is_value, readings
from fuzzytp.files.sheets.cells.runs import Run
from fuzzytp.files.sheets.layouts.amounts import Amounts, grid_axes
from fuzzytp.files.sheets.layouts.frame import Frame
from fuzzytp.files.sheets.layouts.grid import Grid, bare_grid
from fuzzytp.files.sheets.layouts.lists import header_of_routes
from fuzzytp.files.sheets.layouts.places import place_list
from fuzzytp.files.sheets.layouts.records import WIDEST_LIST, holds_only_words
from fuzzytp.files.sheets.roles import words
from fuzzytp.files.sheets.roles.headings import role_of
from fuzzytp.files.sheets.sheet import Cell, Sheet, Unreadable, text_of

_RELATIONS = frozenset({"=", "==", "<=", ">=", "=<", "=>", "≤", "≥", "<", ">"})
# Far more than Solver takes.
_MOST_CELLS = 100_000


def grids_in_blocks(sheet: Sheet) -> list[Grid]:
    """Grids with the same labels, if their titles or a constraint's signs tell them apart."""
    corners = _top_left_cells(sheet) if sum(map(len, sheet.rows)) < _MOST_CELLS else []
    if not corners:
        return []
    across = _shared([sheet.rows[row][column + 1 :] for row, column in corners])
    down = _shared([sheet.column(at, sheet.below(row)) for row, at in corners])
    grids = []
    for row, column in corners:
        rows, columns = range(row + 1, row + 1 + down), range(column + 1, column + 1 + across)
        below = min((at for at, _ in corners if at >= rows.stop), default=len(sheet.rows))
        beside = (at for top, at in corners if at > column and abs(top - row) <= down)
        right = min(beside, default=sheet.width)
        frame = Frame(sheet, row, column, rows, columns)
        grids.append(_block(frame, range(rows.stop, below), range(columns.stop, right)))
    return grids if len({grid.title for grid in grids}) == len(grids) else []


def lists_side_by_side(sheet: Sheet) -> list[Sheet]:
    """A list of routes and the lists of places beside it, each as a sheet."""
    if sheet.width > WIDEST_LIST or (header := header_of_routes(sheet)) is None:
        return [sheet]
    groups = itertools.groupby(range(sheet.width), lambda at: bool(sheet.text(header, at)))
    spans = [list(span) for is_headed, span in groups if is_headed]
    if len(spans) < 2 or any(sheet.text(row, at[-1] + 1) for at in spans for row in sheet.top):
        return [sheet]
    parts = [sheet.part(range(header, len(sheet.rows)), span) for span in spans]
    others = [part for part in parts if header_of_routes(part) is None]
    is_apart = len(others) + 1 == len(parts) and all(
        len(at.rows) > 1
        and at.width > 1
        and place_list(at)
        and holds_only_words(at, 0, at.below(0))
        for at in others
    )
    return parts if is_apart else [sheet]


def _top_left_cells(sheet: Sheet) -> list[tuple[int, int]]:
    """The places at which the same two headings stand over the same first label."""
    seen = defaultdict(list)
    for row, (cells, below) in enumerate(itertools.pairwise(sheet.rows)):
        for column in range(min(len(cells) - 2, len(below))):
            names = (below[column], cells[column + 1], cells[column + 2])
            if all(map(_is_name, names)) and not _is_name(sheet.cell(row + 1, column + 1)):
                seen[tuple(map(_key, names))].append((row, column))
    return next((places for places in seen.values() if len(places) > 1), [])


def _key(cell: Cell) -> str:
    return folded(text_of(cell))


def _is_name(cell: Cell) -> bool:
    if not (isinstance(cell, str) and cell.lstrip()[:1].isalpha()) or readings(cell):
        return False
    return not (words.is_quantity(cell) or words.TOTAL.occur_in(cell))


def _shared(lines: Sequence[Sequence[Cell]]) -> int:
    """How many labels all the blocks begin with."""
    alike = (
        _is_name(cells[0]) and len(set(map(_key, cells))) == 1
        for cells in zip(*lines, strict=False)
    )
    return sum(1 for _ in itertools.takewhile(bool, alike))


@attrs.frozen
class _Line:
    """A row under a block or a column beside it."""

    heading: Cell
    run: Run

    @property
    def is_relation(self) -> bool:
        return all(text_of(cell).lstrip("'") in _RELATIONS for cell in self.run.cells)

    @property
    def is_full(self) -> bool:
        return any(is_value(cell) or isinstance(cell, Unreadable) for cell in self.run.cells)


def _block(frame: Frame, rows: range, columns: range) -> Grid:
    sheet, grid = frame.sheet, bare_grid(frame)
    beside = [_Line(frame.heading(at), frame.down(at)) for at in columns]
    under = [_Line(sheet.cell(at, frame.side), frame.along(at)) for at in rows]
    has_signs = any(line.is_relation for line in (*beside, *under))
    is_summed = all(
        any(words.TOTAL.occur_in(at.heading) for at in each) for each in (beside, under)
    )
    title = _title(frame, has_signs) or "shipments" * is_summed
    margins = [_quantities(lines, has_signs or title == "shipments") for lines in (beside, under)]
    side, foot = (line.heading if line else "" for line in margins)
    axes = grid_axes(words.speaks_of_demand(side) or words.speaks_of_supply(foot))
    lines = zip(axes, (grid.rows, grid.columns), margins, strict=True)
    amounts = (Amounts(axis, labels, line.run) for axis, labels, line in lines if line)
    return attrs.evolve(grid, title=title, amounts=tuple(amounts))


def _quantities(lines: Sequence[_Line], has_sums: bool) -> _Line | None:
    """The line after the signs, or else the one that is called supply or demand."""
    signs = next((at for at, line in enumerate(lines) if line.is_relation), None)
    if signs is not None:
        return next((line for line in lines[signs + 1 :] if line.is_full), None)
    full = [line for line in lines if line.is_full]
    named = [line for line in full if words.speaks_of_quantity(line.heading)]
    for line in full[:1]:
        if not (named or has_sums or words.TOTAL.occur_in(line.heading)):
            raise InputError(
                f"{line.run.place(0)}: {text_of(line.heading)!r} is not in every grid here"
            )
    return next(iter(named), None)


def _title(frame: Frame, has_signs: bool) -> str:
    """What the block calls itself, in its top left cell or above it."""
    texts = list(frame.titles())
    title = next((text for text in texts if role_of(text)), "")
    role = role_of(title)
    if has_signs or (role and not role.is_used) or any(text in words.PLAN for text in texts):
        return "shipments"
    return title or next(iter(texts), "")
