"""The long form: a list of routes."""

import itertools
from collections.abc import Collection, Mapping, Sequence

import attrs

from fuzzytp.errors import InputError
from fuzzytp.files.account import note, tell
from fuzzytp.files.sheets.cells.labels import Labels, folded, label_of
from fuzzytp.files.sheets.cells.notation import is_value
from fuzzytp.files.sheets.cells.runs import Run
from fuzzytp.files.sheets.layouts.amounts import END_WORDS, Amounts, Axis, amounts_in, grid_axes
from fuzzytp.files.sheets.layouts.frame import require_nothing_astray
from fuzzytp.files.sheets.layouts.records import WIDEST_LIST, holds_only_words, record_rows
from fuzzytp.files.sheets.roles import words
from fuzzytp.files.sheets.roles.headings import Role, role_of
from fuzzytp.files.sheets.sheet import TOP_ROWS, Sheet, is_blank, text_of

# The folded labels that other tables give to each axis.
Known = Mapping[Axis, Collection[str]]


@attrs.frozen(eq=False)
class RouteList:
    """A row for each route.

    Attributes:
        ends: The columns of the source, the destination and any conveyance.
        columns: The other columns that are not set aside, by heading.
        amounts: Any supplies and demands, which repeat on the rows of a place.
    """

    sheet: Sheet
    rows: Sequence[int]
    ends: Mapping[Axis, int]
    columns: Mapping[str, int]
    amounts: Sequence[Amounts] = ()

    def run(self, heading: str) -> Run:
        return Run.down(self.sheet, self.columns[heading], self.rows)

    def taking(self, heading: str, axis: Axis) -> "RouteList":
        """The list with one of its columns read as the quantities of the places."""
        side = self.ends[Axis.SUPPLY if axis is Axis.OPENING else axis]
        rows = _stating_rows(self, axis, side, self.columns[heading])
        found = amounts_in(self.sheet, rows, axis, side, self.columns[heading], heading)
        others = {name: at for name, at in self.columns.items() if name != heading}
        return attrs.evolve(self, columns=others, amounts=[*self.amounts, found])


def header_of_routes(sheet: Sheet) -> int | None:
    return next((row for row in sheet.top if _heads(sheet, row)), None)


def list_by_headings(sheet: Sheet) -> RouteList | None:
    """The sheet's list of routes, if it has a header with ``from`` and ``to``."""
    header = header_of_routes(sheet)
    return None if header is None else _list(sheet, header, _ends(sheet, header))


def _ends(sheet: Sheet, row: int) -> dict[Axis, int]:
    cells = list(enumerate(sheet.rows[row][:TOP_ROWS]))[::-1]
    return {axis: at for axis, named in END_WORDS.items() for at, cell in cells if cell in named}


def list_by_labels(sheet: Sheet, known: Known) -> RouteList | None:
    """A list under any headings or none, if two of its columns hold the places."""
    top, width = sheet.top, sheet.width
    start = next((row for row in top if sheet.filled(row)[2:]), None)
    if start is None or width > WIDEST_LIST:
        return None
    texts = {at: [folded(text_of(cell)) for cell in sheet.column(at, top)] for at in range(width)}
    is_headed = not any(map(is_value, sheet.rows[start]))
    header = start if is_headed else start - 1
    below = {at: [text for text in column[header + 1 :] if text] for at, column in texts.items()}
    if _is_grid(sheet, start, [column[start] for column in texts.values()], known):
        return None
    ends = _matching(below, known) or _beside_quantities(sheet, header, below)
    if ends is None or (not is_headed and is_blank(sheet.cell(start, min(ends.values())))):
        return None
    names = (sheet.text(header, at) if is_headed else "" for at in ends.values())
    said = (
        f"{repr(name) if name else f'column {at + 1}'} holds the {axis.noun}s"
        for (axis, at), name in zip(ends.items(), names, strict=True)
    )
    tell(f"{sheet} lists routes: {', and '.join(said)}.")
    return _list(sheet, header, ends, is_headed)


def _is_grid(sheet: Sheet, start: int, first_row: Sequence[str], known: Known) -> bool:
    """Whether places stand along its top, or quantities along its foot."""
    last = len(sheet.rows) - 1
    if words.is_quantity(sheet.cell(last, sheet.filled(last)[0])):
        return True
    headings = {*first_row[1:]} - {""}
    return any(
        len(headings.intersection(known[across])) > 1 and last - start == len(known[down])
        for down, across in (grid_axes(), grid_axes(transposed=True))
    )


def _matching(columns: Mapping[int, Sequence[str]], known: Known) -> dict[Axis, int] | None:
    """The columns with the greatest shares of known labels; of equals, those further left."""
    axes = [axis for axis in END_WORDS if known.get(axis)]
    shares = {
        (axis, at): sum(text in known[axis] for text in texts) / max(1, len(texts))
        for axis in axes
        for at, texts in columns.items()
    }
    choices = [[at for at in columns if shares[axis, at] >= 0.5] for axis in axes]
    distinct = [each for each in itertools.product(*choices) if len(set(each)) == len(each)]
    if axes[:2] != [Axis.SUPPLY, Axis.DEMAND] or not distinct:
        return None
    ends = (dict(zip(axes, each, strict=True)) for each in distinct)
    return max(ends, key=lambda each: sum(shares[end] for end in each.items()))


def _beside_quantities(
    sheet: Sheet, header: int, columns: Mapping[int, Sequence[str]]
) -> dict[Axis, int] | None:
    """With supplies and demands on its rows, the sources are the labels that fix the supply."""
    headings = {at: sheet.cell(header, at) for at in columns} if header >= 0 else {}
    supplies = [at for at, heading in headings.items() if words.SUPPLY.occur_in(heading)]
    if not supplies or not any(map(words.speaks_of_demand, headings.values())):
        return None
    supply = max(supplies, key=lambda at: words.speaks_of_supply(headings[at]))
    rows = sheet.below(header)[:TOP_ROWS]
    named = [at for at in headings if columns[at] and holds_only_words(sheet, at, rows)][:2]

    def pairs(at: int) -> int:
        stated = [row for row in rows if not is_blank(sheet.cell(row, supply))]
        cells = sheet.column(at, stated)
        return len(set(zip(cells, sheet.column(supply, stated), strict=True))) - len(set(cells))

    if len(named) < 2:
        return None
    return dict(zip((Axis.SUPPLY, Axis.DEMAND), sorted(named, key=pairs), strict=True))


def _list(sheet: Sheet, header: int, ends: Mapping[Axis, int], is_headed: bool = True) -> RouteList:
    rows = record_rows(sheet, header, ends[Axis.SUPPLY])
    source, destination = (sheet.cell(rows[-1], ends[axis]) for axis in (Axis.SUPPLY, Axis.DEMAND))
    if len(rows) > 1 and source in words.TOTAL and is_blank(destination):
        rows = rows[:-1]
    if is_headed:
        headings = {at: sheet.cell(header, at) for at in sheet.filled(header)}
    else:
        headings = {max(ends.values()) + 1: "value"}
    used = {*headings, *ends.values()}
    require_nothing_astray(sheet, rows, used, first_column=min(used))
    others = [
        at for at in headings if at not in ends.values() and not words.is_set_aside(headings[at])
    ]
    names = Labels.of([headings[at] for at in others], sheet.along(header, others), sheet.is_text)
    routes = RouteList(sheet, rows, ends, dict(zip(names.names, others, strict=True)))
    for name in names.names:
        role = Role.OBJECTIVE if sheet.predates_roles else role_of(name)
        if role is Role.OPENING:
            routes = routes.taking(name, Axis.OPENING)
        elif role is None and (words.speaks_of_supply(name) or words.speaks_of_demand(name)):
            axis = Axis.DEMAND if words.speaks_of_demand(name) else Axis.SUPPLY
            routes = routes.taking(name, axis)
    if not routes.columns:
        raise sheet.fault(header, max(used) + 1, "a column of unit values must follow")
    return routes


def _heads(sheet: Sheet, row: int) -> bool:
    """Whether a row is the header of a list of routes, and not ``From, To`` over a grid."""
    cells, ends = sheet.rows[row][:TOP_ROWS], _ends(sheet, row)
    if not ends.keys() >= {Axis.SUPPLY, Axis.DEMAND}:
        return False
    source, destination = ends[Axis.SUPPLY], ends[Axis.DEMAND]
    if row + 1 == len(sheet.rows) or not is_blank(sheet.cell(row + 1, source)):
        return True
    # Under the header of a list, a row without a source holds units, and a route follows.
    if sheet.cell(len(sheet.rows) - 1, source) in words.DEMAND:
        return False
    return is_blank(sheet.cell(row + 1, destination)) or not any(at in words.SUPPLY for at in cells)


def _stating_rows(routes: RouteList, axis: Axis, side: int, column: int) -> list[int]:
    """For each place, a row with its quantity, which stands on one row or alike on several."""
    sheet, stated = routes.sheet, dict[str, int]()
    place = sheet.down(side, routes.rows)
    for position, row in enumerate(routes.rows):
        label = label_of(sheet.cell(row, side), place, position, sheet.is_text)
        earlier = stated.setdefault(label, row)
        cell, before = sheet.cell(row, column), sheet.cell(earlier, column)
        if is_blank(before):
            stated[label] = row
        elif not is_blank(cell) and text_of(cell) != text_of(before):
            cause = f"the {axis.quantity} of {label!r} differs from {sheet.place(earlier, column)}"
            raise InputError(f"{sheet.place(row, column)}: {cause}")
    spellings: dict[str, str] = {}
    for label, row in stated.items():
        if (first := spellings.setdefault(folded(label).rstrip("."), label)) != label:
            note(
                f"{sheet.place(row, side)}: {label!r} and {first!r} were read as two places, each "
                f"with its own {axis.quantity}."
            )
    return list(stated.values())
