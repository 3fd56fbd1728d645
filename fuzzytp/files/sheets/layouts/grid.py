"""The textbook grid: unit values, with supplies down the right and demands along the bottom."""

import itertools
import re
from collections.abc import Collection, Mapping, Sequence

import attrs

from fuzzytp.errors import InputError
from fuzzytp.files.account import note
from fuzzytp.files.sheets.cells import notation
from fuzzytp.files.sheets.cells.labels import Labels, folded
from fuzzytp.files.sheets.cells.runs import Marks, Run
from fuzzytp.files.sheets.layouts.amounts import Amounts, Axis, amounts_in, grid_axes, is_sum
from fuzzytp.files.sheets.layouts.frame import Frame
from fuzzytp.files.sheets.layouts.records import tell_of_column
from fuzzytp.files.sheets.roles import words
from fuzzytp.files.sheets.roles.headings import Role, role_of
from fuzzytp.files.sheets.sheet import Cell, Sheet, Unreadable, is_blank, text_of

_LAYOUT = "a grid's last column holds the supplies and its last row the demands"


@attrs.frozen(eq=False)
class Grid:
    """A value for each row and column.

    Attributes:
        corner: The text of its top left cell.
        captions: The texts there and above it.
        title: What it is called, if it shares its sheet with others.
        transposed: Whether the rows are the destinations.
        amounts: The quantities of the rows and of the columns, unless another table gives them.
        totals: The numbers in the bottom right cell.
    """

    sheet: Sheet
    rows: Labels
    columns: Labels
    body: Run
    corner: str = ""
    captions: Sequence[str] = ()
    title: str = ""
    transposed: bool = False
    amounts: tuple[Amounts, ...] = ()
    totals: Run | None = None

    def check_totals(self, marks: Marks) -> None:
        """Any other number in the corner is a unit value, and the margins are missing."""
        if self.totals is None or not self.amounts:
            return
        totals = self.totals.read(marks)
        margins = [(each.run.read(marks), each.labels) for each in self.amounts[:2]]
        for position, total in enumerate(totals.corners):
            if not any(
                margin.objects or is_sum(total, margin.corners[: -labels.ends_in_total or None])
                for margin, labels in margins
            ):
                raise InputError(
                    f"{totals.place(position)}: {text_of(self.totals.cells[position])} is the "
                    f"total of neither its column nor its row; {_LAYOUT}, and the corner between "
                    "them is blank or a total"
                )


def bare_grid(frame: Frame) -> Grid:
    """A grid of unit values alone."""
    rows, columns = frame.down(frame.side).labels(), frame.along(frame.header).labels()
    return Grid(frame.sheet, rows, columns, frame.body(), frame.corner, [*frame.titles()])


def grid_in(frame: Frame, known: Mapping[Axis, Collection[str]], given: Collection[Axis]) -> Grid:
    """A grid with two margins, one or none, as the ``known`` labels of other tables show.

    ``given`` are the axes whose quantities those tables hold.
    """
    sheet, places = frame.sheet, {*known[Axis.SUPPLY], *known[Axis.DEMAND]}
    roles = {at: role_of(text_of(frame.heading(at))) for at in frame.columns}
    described = list(itertools.takewhile(lambda at: roles[at] is Role.LABEL, frame.columns))
    charged = [at for at in frame.columns if roles[at] in (Role.CHARGE, Role.OPENING)]
    asides = [at for at in (*described, *charged) if _is_no_place(frame, at, places)]
    for at in (at for at in described if at in asides):
        tell_of_column(sheet, frame.header, at)
    charges = [at for at in charged if at in asides]
    frame = attrs.evolve(frame, columns=[at for at in frame.columns if at not in asides])
    _require_size(frame, 1)
    lines = [frame.heading(at) for at in frame.columns], sheet.column(frame.side, frame.rows)
    is_place = [[folded(text_of(cell)) in places for cell in line] for line in lines]
    column, row = (
        any(words.is_quantity(cell) and not placed for cell, placed in zip(line, each, strict=True))
        for line, each in zip(lines, is_place, strict=True)
    )
    if column != row and given and _lacks_other_margin(frame, column, is_place, given):
        grid = _with_one_margin(frame, column)
    elif not (column or row) and _is_bare(is_place, known, given):
        grid = bare_grid(frame)
    else:
        grid = _with_margins(frame)
    sources = [at for at in frame.rows if sheet.text(at, frame.side) in grid.rows.names]
    more = (
        amounts_in(sheet, sources, Axis.OPENING, frame.side, at, text_of(frame.heading(at)))
        for at in charges
    )
    return attrs.evolve(grid, amounts=(*grid.amounts, *more))


def _is_no_place(frame: Frame, column: int, places: Collection[str]) -> bool:
    """A destination called Year or Fixed cost would have a demand."""
    feet = [row for row in frame.rows if frame.sheet.cell(row, frame.side) in words.DEMAND]
    has_demand = any(frame.sheet.text(row, column) for row in feet)
    return not has_demand and folded(text_of(frame.heading(column))) not in places


def _is_bare(
    is_place: Sequence[Sequence[bool]],
    known: Mapping[Axis, Collection[str]],
    given: Collection[Axis],
) -> bool:
    """Its last column or its last row is a place, or one label in it is misspelt."""
    if any(each[-1] for each in is_place):
        return True
    if any(not known[axis] for axis in {Axis.SUPPLY, Axis.DEMAND} & set(given)):
        return True  # The quantities have no labels.
    return any(is_place[0]) and len(is_place[0]) <= len(known[Axis.DEMAND])


def _lacks_other_margin(
    frame: Frame, has_column: bool, is_place: Sequence[Sequence[bool]], given: Collection[Axis]
) -> bool:
    sheet, row, column = frame.sheet, frame.rows[-1], frame.columns[-1]
    own, other = frame.heading(column), sheet.cell(row, frame.side)
    if not has_column:
        own, other = other, own
    if not words.is_quantity(own) or other in words.TOTAL or is_blank(sheet.cell(row, column)):
        return False
    is_listed = is_place[has_column][-1]
    return is_listed or (Axis.DEMAND if own in words.SUPPLY else Axis.SUPPLY) in given


def _with_one_margin(frame: Frame, has_column: bool) -> Grid:
    sheet, row, column = frame.sheet, frame.rows[-1], frame.columns[-1]
    if has_column:
        name, frame = frame.heading(column), attrs.evolve(frame, columns=frame.columns[:-1])
    else:
        name, frame = sheet.cell(row, frame.side), attrs.evolve(frame, rows=frame.rows[:-1])
    _require_size(frame, 1)
    grid, axis = bare_grid(frame), Axis.SUPPLY if name in words.SUPPLY else Axis.DEMAND
    if has_column:
        margin = Amounts(axis, grid.rows, frame.down(column))
    else:
        margin = Amounts(axis, grid.columns, frame.along(row))
    return attrs.evolve(grid, transposed=has_column == (axis is Axis.DEMAND), amounts=(margin,))


def _with_margins(frame: Frame) -> Grid:
    sheet = frame.sheet
    _require_size(frame, 2)
    headings = [frame.heading(column) for column in frame.columns]
    labels = sheet.column(frame.side, frame.rows)
    across, down = _margin_among(headings), _margin_among(labels)
    column, row = frame.columns[across], frame.rows[down]
    transposed = _is_transposed(headings[across], labels[down], sheet.place(row, column))
    has_corner = not is_blank(sheet.cell(row, column))
    _require_margin(headings, across, sheet.place(frame.header, column), has_corner)
    _require_margin(labels, down, sheet.place(row, frame.side), has_corner)
    # The last column may go unheaded, unless that shows that the rows are too long.
    if is_blank(headings[-1]) and not (
        column == frame.columns[-1] and (is_blank(labels[down]) or _is_named(labels[down]))
    ):
        cause = "this column has no heading; is a row too long, or the top left cell left out?"
        raise sheet.fault(frame.header, frame.columns[-1], cause)
    kept_columns = _before(across, headings, sheet, [(row, at) for at in frame.columns])
    kept_rows = _before(down, labels, sheet, [(at, column) for at in frame.rows])
    frame = attrs.evolve(frame, rows=frame.rows[kept_rows], columns=frame.columns[kept_columns])
    grid = bare_grid(frame)
    if not (transposed or _is_named(headings[across]) or _is_named(labels[down])):
        _tell_of_margins(grid, row, column)
    axes = grid_axes(transposed)
    margins = (
        Amounts(axes[0], grid.rows, frame.down(column)),
        Amounts(axes[1], grid.columns, frame.along(row)),
    )
    # Between named margins, a zero is what some program made of the blank.
    is_filler = sheet.text(row, column) in ("0", "0.0", "0,0", "0.00", "0,00")
    named = words.is_quantity(headings[across]) or words.is_quantity(labels[down])
    totals = None if is_filler and named else _totals(sheet, row, column)
    return attrs.evolve(grid, transposed=transposed, amounts=margins, totals=totals)


def _require_size(frame: Frame, least: int) -> None:
    if min(len(frame.rows), len(frame.columns)) < least:
        raise frame.sheet.fault(frame.header, frame.side, f"this table is too small: {_LAYOUT}")


def _is_named(label: Cell) -> bool:
    return words.is_quantity(label) or label in words.TOTAL


def _margin_among(labels: Sequence[Cell]) -> int:
    """The last one called supply or demand, or else the very last."""
    named = (at for at, label in enumerate(labels) if words.is_quantity(label))
    return max(named, default=len(labels) - 1)


def _is_transposed(heading: Cell, label: Cell, corner: str) -> bool:
    for kind, named in (("supplies", words.SUPPLY), ("demands", words.DEMAND)):
        if heading in named and label in named:
            raise InputError(f"{corner}: this row and this column both hold {kind}; {_LAYOUT}")
    if words.is_quantity(heading) or words.is_quantity(label):
        return heading in words.DEMAND or label in words.SUPPLY
    for_it = words.speaks_of_demand(heading) or words.speaks_of_supply(label)
    if not for_it or words.speaks_of_supply(heading) or words.speaks_of_demand(label):
        return False
    note(f"{corner}: by their headings, this row holds the supplies and this column the demands.")
    return True


def _require_margin(labels: Sequence[Cell], margin: int, place: str, has_corner: bool) -> None:
    """D4 after D3 is one more place. So is D after C, unless the corner is blank."""
    last, before = text_of(labels[margin]), text_of(labels[margin - 1])
    if notation.is_value(labels[margin]):
        raise InputError(f"{place}: expected a label such as Supply or Demand, not {last!r}")
    numbered = last != before and re.sub(r"\d+", "0", last) == re.sub(r"\d+", "0", before)
    lettered = last[:-1] == before[:-1] and last and before and ord(last[-1]) == ord(before[-1]) + 1
    if numbered or (lettered and has_corner):
        raise InputError(f"{place}: {last!r} seems to be a place, like {before!r}, but {_LAYOUT}")


def _before(
    margin: int, labels: Sequence[Cell], sheet: Sheet, crossings: Sequence[tuple[int, int]]
) -> slice:
    """The lines that are places. Beyond a margin there may be only totals and remarks."""
    if margin == 0:
        return slice(1, None)
    for at in range(margin + 1, len(labels)):
        place = sheet.place(*crossings[at])
        if labels[at] in words.TOTAL:
            continue
        if not is_blank(labels[at]) and notation.is_value(sheet.cell(*crossings[at])):
            raise InputError(
                f"{place}: {text_of(labels[at])!r} comes after {text_of(labels[margin])!r}; "
                f"{_LAYOUT}"
            )
        note(f"{place}: this line lies beyond {text_of(labels[margin])!r}, and was left out.")
    return slice(margin)


def _tell_of_margins(grid: Grid, row: int, column: int) -> None:
    """Under unknown headings, a grid without margins whose last route is closed looks the same."""
    corner = grid.sheet.cell(row, column)
    closed = any(notation.readings(pattern).get(".") == () for pattern in grid.body.patterns)
    if closed or not is_blank(corner):
        note(
            f"{grid.sheet.place(row, column)}: this column was read as the supplies and this row "
            "as the demands."
        )


def _totals(sheet: Sheet, row: int, column: int) -> Run | None:
    """The corner may hold a word, a total, or both totals as in ``120 / 95``."""
    corner = sheet.cell(row, column)
    if isinstance(corner, Unreadable):
        return None
    parts = re.split(r"[/\\|=]", corner) if isinstance(corner, str) else [corner]
    totals = [part for part in parts if notation.is_value(part)]
    return Run.of(sheet, totals, lambda _: sheet.place(row, column)) if totals else None
