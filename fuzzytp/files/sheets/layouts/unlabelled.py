"""Tables that leave out their labels, or the headings of their quantities."""

import attrs

from fuzzytp.errors import InputError
from fuzzytp.files.account import note, tell
from fuzzytp.files.sheets.cells.labels import Labels
from fuzzytp.files.sheets.cells.notation import is_value, is_word
from fuzzytp.files.sheets.cells.runs import Run
from fuzzytp.files.sheets.layouts.amounts import Amounts, Axis, axis_of
from fuzzytp.files.sheets.layouts.frame import Frame, is_words, require_nothing_astray
from fuzzytp.files.sheets.layouts.grid import Grid
from fuzzytp.files.sheets.layouts.records import holds_only_words
from fuzzytp.files.sheets.roles import words
from fuzzytp.files.sheets.sheet import TOP_ROWS, Cell, Sheet, is_blank, text_of


def amounts_in_line(sheet: Sheet) -> Amounts | None:
    """Quantities in a row, with or without labels over them, or in a column without labels."""
    top = [sheet.filled(row) for row in sheet.top]
    if len({column for filled in top for column in filled}) == 1:
        column, rows = top[0][0], range(len(sheet.rows))
        heading = sheet.cell(0, column)
        rows = rows[1:] if is_word(heading) else rows
        axis = axis_of(sheet, "", heading)
        run = Run.down(sheet, column, rows)
        return _by_position(axis, run) if axis and rows else None
    wide = [row for row, filled in enumerate(top) if filled[1:]]
    if len(wide) > 2 or not wide or len(sheet.rows) > TOP_ROWS:
        return None
    first, last = wide[0], wide[-1]
    start = top[last][0]
    lead = sheet.cell(last, start) if is_word(sheet.cell(last, start)) else ""
    is_numbered = not lead and top[first][0] > start  # as a data frame's one row is
    columns = range(start + bool(lead or is_numbered), max(top[first][-1], top[last][-1]) + 1)
    axis = axis_of(sheet, "", lead)
    headings = [sheet.cell(first, at) for at in columns]
    run = Run.along(sheet, last, columns)
    # One route has a source and a destination too, and a list of one place a label and a number.
    if not axis or (lead and not _names_quantity(lead)) or any(map(is_word, run.cells[:1])):
        return None
    if first == last:
        is_list = len(columns) == 2 and text_of(run.cells[0]) == "1"
        return None if is_list else _by_position(axis, run)
    is_list = len(columns) == 2 and not lead and not all(map(is_word, headings))
    if is_list or any(map(_names_quantity, headings)):
        return None
    return Amounts(axis, Run.along(sheet, first, columns).labels(), run)


def _names_quantity(cell: Cell) -> bool:
    return words.is_quantity(cell) or cell in words.QUANTITY or words.speaks_of_demand(cell)


def _by_position(axis: Axis, run: Run) -> Amounts:
    names = tuple(f"{axis.quantity[0].upper()}{at + 1}" for at in range(len(run.cells)))
    return Amounts(axis, Labels(names, run.place), run, by_position=True)


def grid_by_position(sheet: Sheet, supply: Amounts, demand: Amounts) -> Grid | None:
    """A grid of just the size of the quantities, without labels on one side or on both."""
    size = len(supply.labels.names), len(demand.labels.names)
    first = next((row for row in sheet.top if not is_words(sheet, row)), 0)
    rows = range(first, len(sheet.rows))
    left = min(sheet.filled(row)[0] for row in rows[:TOP_ROWS])
    has_side = any(map(is_word, sheet.column(left, rows[:TOP_ROWS])))
    columns = range(left + has_side, max(sheet.filled(row)[-1] for row in rows[:TOP_ROWS]) + 1)
    has_header = first > 0 and len(sheet.filled(first - 1)) >= len(columns)
    if has_side and has_header:
        return None
    frame = Frame(sheet, first - 1, left, rows, columns)
    shape = len(rows), len(columns)
    if shape not in (size, size[::-1]):
        is_labelled = has_side or has_header or is_blank(sheet.cell(first, left)) or shape[1] == 3
        if not is_labelled and sorted(shape) != sorted(count + 1 for count in size):
            raise InputError(
                f"{sheet}: this grid has no labels and is {shape[0]} by {shape[1]}, but there are "
                f"{size[0]} sources in {supply.run.sheet} and {size[1]} destinations in "
                f"{demand.run.sheet}"
            )
        return None
    require_nothing_astray(sheet, rows, {left, *columns}, first_column=left)
    down, across = (supply, demand) if shape == size else (demand, supply)
    grid = Grid(
        sheet,
        frame.down(left).labels() if has_side else down.labels,
        frame.along(first - 1).labels() if has_header else across.labels,
        frame.body(),
    )
    if has_header and not (across.by_position or grid.columns.names[0] in across.labels):
        return None
    tell(f"{sheet} lacks labels, so it was read by position, a row for each {down.axis.noun}.")
    return grid


def with_quantities_inside(sheet: Sheet) -> Sheet:
    """The usual grid, from one whose quantities stand left of its labels or above them."""
    top = range(len(sheet.rows) - 1)[:TOP_ROWS]
    heads = (row for row in top if sheet.filled(row)[1:] and is_words(sheet, row))
    header = next((row for row in heads if not is_words(sheet, row + 1)), None)
    if header is None:
        return sheet
    rows = sheet.below(header)[:TOP_ROWS]
    names = [at for at in sheet.filled(header + 1)[:2] if holds_only_words(sheet, at, rows)]
    side = names[0] if names else len(sheet.rows[header])
    columns = [at for at in sheet.filled(header) if at > side]
    places = [at for at in columns if not words.is_quantity(sheet.cell(header, at))]
    labels = sheet.column(side, sheet.below(header))
    has_column, has_row = places != columns, any(map(words.is_quantity, labels))
    above = (
        not has_row and header > 0 and all(is_value(sheet.cell(header - 1, at)) for at in places)
    )
    left = not has_column and side > 0 and any(map(is_value, sheet.column(side - 1, rows)))
    if left and not words.is_quantity(heading := sheet.cell(header, side - 1)):
        left = is_blank(heading)
    if places and (above or left) and (above or has_row) and (left or has_column):
        return _rearranged(sheet, header, side, above, left)
    return sheet


def _rearranged(sheet: Sheet, header: int, side: int, above: bool, left: bool) -> Sheet:
    rows = [header, *[header - 1] * above, *sheet.below(header)]
    inside = sheet.part(rows, [side, *[side - 1] * left, *range(side + 1, sheet.width)])
    cells = [list(row) for row in inside.rows]
    over = sheet.rows[header - 1][: side + 1] if above else ()
    foot = next(filter(words.is_quantity, reversed(over)), "")
    turned = (left and cells[0][1] in words.DEMAND) or foot in words.SUPPLY
    turned |= not above and any(row[0] in words.SUPPLY for row in cells[1:])
    turned |= not left and any(cell in words.DEMAND for cell in cells[0][1:])
    if above:
        cells[1][: 1 + left] = ["Supply" if turned else "Demand", ""][: 1 + left]
    if left:
        cells[0][1] = "Demand" if turned else "Supply"
    if (left and is_blank(sheet.cell(header, side - 1))) or (above and not foot):
        of_rows, of_columns = ("demands", "supplies") if turned else ("supplies", "demands")
        note(
            f"{sheet.place(header, side)}: the numbers outside the labels were read as the rows' "
            f"{of_rows} and the columns' {of_columns}."
        )
    return attrs.evolve(inside, rows=cells)
