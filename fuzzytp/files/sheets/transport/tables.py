"""Which layout each sheet of a transport problem has.

The quantities are found first, since their labels show what the other sheets hold.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence

import attrs

from fuzzytp.errors import InputError
from fuzzytp.files.account import keeping_account, note
from fuzzytp.files.sheets.cells.labels import folded
from fuzzytp.files.sheets.layouts.amounts import Amounts, Axis, grid_axes, is_named_for_quantities
from fuzzytp.files.sheets.layouts.blocks import grids_in_blocks, lists_side_by_side
from fuzzytp.files.sheets.layouts.frame import find_frame
from fuzzytp.files.sheets.layouts.grid import Grid, grid_in
from fuzzytp.files.sheets.layouts.lists import RouteList, list_by_headings, list_by_labels
from fuzzytp.files.sheets.layouts.places import PlaceList, hub_list, place_list
from fuzzytp.files.sheets.layouts.records import holds_only_words
from fuzzytp.files.sheets.layouts.unlabelled import (
    amounts_in_line,
    grid_by_position,
    with_quantities_inside,
)
from fuzzytp.files.sheets.roles import words
from fuzzytp.files.sheets.roles.fields import Table
from fuzzytp.files.sheets.roles.headings import Role, role_of
from fuzzytp.files.sheets.sheet import TOP_ROWS, Sheet, text_of


def find_tables(sheets: Sequence[Sheet]) -> tuple[list[Table], list[Amounts]]:
    """The tables of values on routes, in the sheets' order, and the lists of quantities."""
    sheets = [part for sheet in sheets for part in lists_side_by_side(sheet)]
    results = [sheet for sheet in sheets if role_of(sheet.role) is Role.SOLUTION]
    results = [sheet for sheet in results if not sheet.predates_roles]
    found, others = _Found(), [sheet for sheet in sheets if sheet not in results]
    if any(map(_names_quantities, others)) or not any(map(_names_quantities, results)):
        found.add(others)
    if found.tables:
        for sheet in results:
            found.add_if_readable(sheet)
    elif results:
        found = _Found()
        found.add(sheets)
    if not found.tables:
        raise InputError(f"{sheets[0]}: there are quantities, but no grid and no list of routes")
    tables = sorted(found.tables, key=lambda table: sheets.index(found.tables[table]))
    return _with_supplies(tables, found.amounts), _labelled(found.amounts, tables)


@attrs.define
class _Found:
    """``tables`` has the sheet that each is from."""

    tables: dict[Table, Sheet] = attrs.Factory(dict)
    amounts: list[Amounts] = attrs.Factory(list)

    def add(self, sheets: Sequence[Sheet]) -> None:
        rest = [sheet for sheet in sheets if not self._add_evident(sheet)]
        lists = _lists_of_places(rest, self.tables)
        mentioned = _texts(sheet for sheet in sheets if sheet not in lists)
        for listed in lists.values():
            self.amounts += listed.amounts(mentioned)
        for sheet in sorted((sheet for sheet in rest if sheet not in lists), key=_precedence):
            self.tables[self._by_known_labels(sheet)] = sheet

    def add_if_readable(self, sheet: Sheet) -> None:
        """An old solution may have any layout. If it is a table, it may hold the quantities."""
        with keeping_account():
            try:
                self.tables[list_by_headings(sheet) or self._by_known_labels(sheet)] = sheet
                return
            except InputError:
                pass
        note(f"{sheet} was left out, as {Role.SOLUTION.value}.")

    def _add_evident(self, sheet: Sheet) -> bool:
        """The layouts that need no other sheet to be recognised."""
        if routes := list_by_headings(sheet):
            self.tables[routes] = sheet
        elif sheet.predates_roles and len(sheet.rows[0]) > 2:
            self.tables[grid_in(find_frame(sheet), defaultdict(set), ())] = sheet
        elif amounts := hub_list(sheet) or amounts_in_line(sheet):
            self.amounts.append(amounts)
        elif grids := grids_in_blocks(sheet):
            self.tables |= dict.fromkeys(grids, sheet)
        else:
            return False
        return True

    def _by_known_labels(self, sheet: Sheet) -> Table:
        given = [*self.amounts, *(each for table in self.tables for each in table.amounts)]
        known: defaultdict[Axis, set[str]] = defaultdict(set)
        for amounts in (each for each in given if not each.by_position):
            for axis in (Axis.SUPPLY, Axis.DEMAND) if amounts.axis is Axis.HUB else [amounts.axis]:
                known[axis].update(map(folded, amounts.labels.names))
        first = {amounts.axis: amounts for amounts in reversed(given)}
        supply, demand = first.get(Axis.SUPPLY), first.get(Axis.DEMAND)
        if supply and demand and (grid := grid_by_position(sheet, supply, demand)):
            return grid
        if routes := list_by_labels(sheet, known):
            return routes
        # Over numbered places, nothing but their labels sets the header apart.
        top = [text_of(cell) for cell in sheet.rows[0][1:]]
        is_bare = bool(top) and set(top) in (known[Axis.SUPPLY], known[Axis.DEMAND])
        try:
            frame = find_frame(with_quantities_inside(sheet), has_margins=not is_bare)
            return grid_in(frame, known, first.keys())
        except InputError as error:
            if is_named_for_quantities(sheet):
                advice = "A list of quantities has a row for each place: its label and its number"
            elif _has_two_columns_of_names(sheet):
                advice = "If this is a list of routes, head its places 'from' and 'to'"
            else:
                raise
            raise InputError(f"{error}. {advice}.") from None


def _lists_of_places(sheets: Sequence[Sheet], tables: Collection[Table]) -> dict[Sheet, PlaceList]:
    """With further columns of numbers, such a list looks like a grid that lacks its last row."""
    found = {sheet: listed for sheet in sheets if (listed := place_list(sheet))}
    if all(listed.is_plain for listed in found.values()):
        return found
    places = _texts(
        sheet for sheet in sheets if sheet not in found and not _has_two_columns_of_names(sheet)
    )
    places |= {label for listed in found.values() for label in listed.labels()}
    lists = {
        sheet: listed
        for sheet, listed in found.items()
        if listed.is_plain or places.isdisjoint(listed.further_headings())
    }
    if tables or len(lists) < len(sheets):
        return lists
    return {sheet: listed for sheet, listed in lists.items() if listed.is_plain}


def _texts(sheets: Iterable[Sheet]) -> set[str]:
    tops = (row[:TOP_ROWS] for sheet in sheets for row in sheet.rows[:TOP_ROWS])
    return {folded(text_of(cell)) for row in tops for cell in row} - {""}


def _has_two_columns_of_names(sheet: Sheet) -> bool:
    rows = sheet.top
    named = [at for at in sheet.filled(rows[-1])[:4] if holds_only_words(sheet, at, rows[-2:])]
    return len(named) > 1


def _names_quantities(sheet: Sheet) -> bool:
    cells = [cell for row in sheet.rows[:5] for cell in (*row[:3], *row[-3:])]
    cells += [sheet.role] * is_named_for_quantities(sheet)
    return any(map(words.speaks_of_quantity, cells))


def _precedence(sheet: Sheet) -> tuple[bool, bool, bool, int]:
    """Quantities that cannot be read are the first fault. Then come the grids that have some."""
    named, headed = is_named_for_quantities(sheet), _names_quantities(sheet)
    return not named, _has_two_columns_of_names(sheet), not headed, -sheet.width


def _with_supplies(tables: Sequence[Table], amounts: Sequence[Amounts]) -> list[Table]:
    """Where nothing else gives the supplies, the capacity beside each route is its source's."""
    given = [*amounts, *(each for table in tables for each in table.amounts)]
    if not any(each.axis is Axis.SUPPLY for each in given):
        for table in (table for table in tables if isinstance(table, RouteList)):
            for heading in (name for name in table.columns if words.SUPPLY.occur_in(name)):
                note(f"{table.sheet}: the column {heading!r} was read as each source's supply.")
                return [table.taking(heading, Axis.SUPPLY) if at is table else at for at in tables]
    return list(tables)


def _labelled(amounts: Sequence[Amounts], tables: Sequence[Table]) -> list[Amounts]:
    """Quantities without labels take those of the first grid, in its order."""
    grid = next((table for table in tables if isinstance(table, Grid)), None)
    if grid is None or not any(each.by_position for each in amounts):
        return list(amounts)
    sizes = {each.axis: len(each.labels.names) for each in amounts}
    turned = len(grid.rows.names) != sizes.get(Axis.SUPPLY) == len(grid.columns.names)
    labels = dict(zip(grid_axes(turned), (grid.rows, grid.columns), strict=True))
    labelled = []
    for each in amounts:
        own = labels.get(each.axis, each.labels) if each.by_position else each.labels
        if len(own.names) != len(each.labels.names):
            raise InputError(
                f"{each.run.sheet}: there are {len(each.labels.names)} numbers without labels, "
                f"but {grid.sheet} has {len(own.names)} {each.axis.noun}s"
            )
        if own is not each.labels:
            note(f"{each.run.sheet} has no labels, and was matched to {grid.sheet} by position.")
        labelled.append(attrs.evolve(each, labels=own))
    return labelled
