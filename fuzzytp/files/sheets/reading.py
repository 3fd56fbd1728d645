"""Sorts the sheets of one problem, and hands them to the reader of its kind."""

from collections.abc import Collection, Sequence
from pathlib import Path
from typing import Any

from fuzzytp.errors import InputError
from fuzzytp.files.sheets.cells.marks import as_mark
from fuzzytp.files.sheets.cells.notation import is_value
from fuzzytp.files.sheets.layouts.lists import header_of_routes
from fuzzytp.files.sheets.roles import words
from fuzzytp.files.sheets.settings import read_settings
from fuzzytp.files.sheets.sheet import Sheet, Unreadable, note
from fuzzytp.files.sheets.transport.reading import transport_problem

_ROUTING_SHEETS = {"customers", "vehicles", "depot", "depots", "travel time", "travel times"}


def problem_in(sheets: Sequence[Sheet], paths: Sequence[Path], decimal: str | None) -> Any:
    wanted = [sheet for sheet in sheets if sheet.rows and not _is_set_aside(sheet)]
    tables = [sheet for sheet in wanted if sheet.role not in words.SETTINGS]
    kind = "routing" if _is_routing(tables) else "transport"
    settings = read_settings([sheet for sheet in wanted if sheet.role in words.SETTINGS], kind)
    tables = _without_prose(tables, _ROUTING_SHEETS if kind == "routing" else ())
    for path in paths:
        if not tables or not any(sheet.rows for sheet in sheets if sheet.path == path):
            raise InputError(f"{path}: no table of numbers was found")
    marks = settings.marks if decimal is None else dict.fromkeys(paths, as_mark(decimal))
    if kind == "transport":
        return transport_problem(tables, settings, marks)
    from fuzzytp.files.sheets.routing.reading import routing_problem

    return routing_problem(tables, settings, marks)


def _is_set_aside(sheet: Sheet) -> bool:
    if sheet.name is None:
        return sheet.role in words.NOTES and not _has_numbers(sheet)
    return words.is_set_aside(sheet.name)


def _without_prose(sheets: Sequence[Sheet], kept: Collection[str]) -> list[Sheet]:
    """A sheet of words may stand beside the tables. A whole file of them is a mistake."""
    tables = [sheet for sheet in sheets if words.key(sheet.role) in kept or _has_numbers(sheet)]
    for sheet in (sheet for sheet in sheets if sheet not in tables):
        if not any(table.path == sheet.path for table in tables):
            advice = "; commas, semicolons or tabs must part its cells" if sheet.is_text else ""
            raise InputError(f"{sheet}: no table of numbers was found{advice}")
        note(f"{sheet} holds no table of numbers, and was left out.")
    return tables


def _is_routing(sheets: Sequence[Sheet]) -> bool:
    """The lists of a transport problem may be called customers and vehicles too."""
    titles = {words.key(sheet.role) for sheet in sheets} & _ROUTING_SHEETS
    if "customers" not in titles or len(titles) < 2:
        return False
    return all(header_of_routes(sheet) is None for sheet in sheets)


def _has_numbers(sheet: Sheet) -> bool:
    return header_of_routes(sheet) is not None or any(
        is_value(cell) or isinstance(cell, Unreadable)
        for row in sheet.rows
        if row[1:]
        for cell in row
    )
