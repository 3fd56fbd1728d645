"""Sorts the sheets of one problem, and hands them to the reader of its kind."""

from collections.abc import Collection, Sequence
from pathlib import Path
from typing import Any

import attrs

from fuzzytp.errors import InputError
from fuzzytp.files.account import note
from fuzzytp.files.sheets.cells.marks import as_mark
from fuzzytp.files.sheets.cells.notation import is_value
from fuzzytp.files.sheets.layouts.amounts import axis_of
from fuzzytp.files.sheets.layouts.lists import header_of_routes
from fuzzytp.files.sheets.roles import words
from fuzzytp.files.sheets.roles.folding import with_corners_joined
from fuzzytp.files.sheets.roles.released import is_saved_without_roles
from fuzzytp.files.sheets.routing.recognising import ROUTING_SHEETS, as_routing_sheets
from fuzzytp.files.sheets.settings import read_settings
from fuzzytp.files.sheets.sheet import Sheet, Unreadable
from fuzzytp.files.sheets.transport.reading import transport_problem


def problem_in(
    sheets: Sequence[Sheet],
    paths: Sequence[Path],
    decimal: str | None = None,
    objectives: Sequence[str] = (),
    speed: Any = None,
) -> Any:
    wanted = [sheet for sheet in sheets if sheet.rows and not _is_set_aside(sheet)]
    tables = [sheet for sheet in wanted if sheet.role not in words.SETTINGS]
    routing = as_routing_sheets(tables)
    kind = "routing" if routing else "transport"
    settings = read_settings([at for at in wanted if at not in tables], kind, objectives, speed)
    tables = _without_prose(routing or tables, ROUTING_SHEETS if routing else ())
    by_path = {path: [sheet for sheet in sheets if sheet.path == path] for path in paths}
    for path, own in by_path.items():
        if not tables or not any(sheet.rows for sheet in own):
            raise InputError(f"{path}: no table of numbers was found")
    marks = settings.marks if decimal is None else dict.fromkeys(paths, as_mark(decimal))
    saved = [] if objectives else [at for at in paths if is_saved_without_roles(by_path[at])]
    keys = set(map(words.key, settings.objectives))
    tables = [attrs.evolve(sheet, predates_roles=sheet.path in saved) for sheet in tables]
    tables = [with_corners_joined(sheet, keys) for sheet in tables]
    if not routing:
        return transport_problem(tables, settings, marks)
    from fuzzytp.files.sheets.routing.reading import routing_problem

    return routing_problem(tables, settings, marks)


def _is_set_aside(sheet: Sheet) -> bool:
    if sheet.name is None:
        return sheet.role in words.NOTES and not _has_numbers(sheet)
    return words.is_set_aside(sheet.name)


def _without_prose(sheets: Sequence[Sheet], kept: Collection[str]) -> list[Sheet]:
    """A sheet of words may stand beside the tables. A whole file of them is a mistake."""
    tables = [
        sheet
        for sheet in sheets
        if words.key(sheet.role) in kept or sheet.role in words.HUBS or _has_numbers(sheet)
    ]
    for sheet in (sheet for sheet in sheets if sheet not in tables):
        if not any(table.path == sheet.path for table in tables):
            advice = "; commas, semicolons or tabs must part its cells, or spaces align them"
            raise InputError(f"{sheet}: no table of numbers was found{advice * sheet.is_text}")
        note(f"{sheet} holds no table of numbers, and was left out.")
    return tables


def _has_numbers(sheet: Sheet) -> bool:
    """A single column counts only if it is named for quantities."""
    narrow = axis_of(sheet, "", sheet.rows[0][0]) is not None
    return header_of_routes(sheet) is not None or any(
        is_value(cell) or isinstance(cell, Unreadable)
        for row in sheet.rows
        if narrow or row[1:]
        for cell in row
    )
