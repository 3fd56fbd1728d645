"""A problem as sheets, from its format 1 document."""

import itertools
import re
from collections.abc import Iterator, Mapping
from typing import Any

from fuzzytp.files.sheets.cells.entries import cell_of
from fuzzytp.files.sheets.formats.delimited import SHEET_LINE
from fuzzytp.files.sheets.layouts.grid import OBJECTIVE_PREFIX
from fuzzytp.files.sheets.roles import words
from fuzzytp.support.spreadsheet_output import (
    SHEET_NAME_LENGTH,
    Row,
    csv_bytes,
    sheet_names,
    workbook_bytes,
)

Document = Mapping[str, Any]
Sheets = dict[str, list[Row]]

# Such a number reads as thousands too, so the file states its mark.
_THREE_DECIMALS = re.compile(r"\.\d{3}(?!\d)")
_POINT: Row = ["decimal", "point"]

_NOTES = {
    "transport": (
        "A grid has a row for each source and a column for each destination, then the supplies "
        "in its last column and the demands in its last row.",
        "Add or remove rows and columns freely. For a second objective, copy the grid's sheet "
        "and give it the objective's name.",
        "A list of routes has the columns from, to, perhaps via, and one for each objective.",
        "M, a dash or a blank cell forbids a route.",
        "In the settings, integer is yes or no, and maximize takes objectives' names.",
    ),
    "routing": (
        "The sheets depot, customers and vehicles have a row for each. A blank cell takes the "
        "default, and M stands for no limit.",
        "The sheet travel_time goes from its rows to its columns. M or a blank forbids a leg.",
    ),
}
_SHARED_NOTES = (
    "A fuzzy number is its 3 or 4 corners, as in (1; 2; 3).",
    "A goal in the settings takes three cells: the objective, its fully satisfying value and its "
    "worst acceptable value.",
    "To solve it, run: fuzzytp solve THIS_FILE --output report.html",
)


def as_workbook(document: Document, stem: str) -> bytes:
    """With every setting listed and a sheet of notes, so that it serves as a template."""
    sheets = _tables(document, stem)
    texts = (cell for rows in sheets.values() for row in rows for cell in row if type(cell) is str)
    in_doubt = any(map(_THREE_DECIMALS.search, texts))
    sheets["settings"] = [["setting", "value"], *_settings(document), *[_POINT] * in_doubt]
    notes = ("How to fill in this workbook", *_NOTES[document["kind"]], *_SHARED_NOTES)
    return workbook_bytes({**sheets, "notes": [[line] for line in notes]})


def as_delimited(document: Document, delimiter: str, stem: str) -> bytes:
    """One plain grid if that says everything, or else sheets under ``sheet:`` lines."""
    sheets = _tables(document, stem)
    settings = [row for row in _settings(document) if len(row) > 1]
    content = _stacked(sheets, settings, delimiter, stem)
    if delimiter != "," and _THREE_DECIMALS.search(content.decode()):
        return _stacked(sheets, [*settings, _POINT], delimiter, stem)
    return content


def _stacked(sheets: Sheets, settings: list[Row], delimiter: str, stem: str) -> bytes:
    if not settings and list(sheets) == [words.lone_objective(stem)]:
        return csv_bytes(itertools.chain(*sheets.values()), delimiter)
    named = {**sheets, "settings": settings} if settings else sheets
    blocks = ([[], [f"{SHEET_LINE} {name}"], *rows] for name, rows in named.items())
    return csv_bytes(itertools.islice(itertools.chain(*blocks), 1, None), delimiter)


def _tables(document: Document, stem: str) -> Sheets:
    if document["kind"] == "routing":
        from fuzzytp.files.sheets.routing.writing import routing_sheets

        return routing_sheets(document)
    if "routes" in document or "conveyances" in document:
        return _long_form(document)
    return _grids(document, stem)


def _grids(document: Document, stem: str) -> Sheets:
    objectives = document["objectives"]
    titles = sheet_names(name if _names_a_grid(name, stem) else "objective" for name in objectives)
    return {
        title: [
            [
                None if title == name else f"{OBJECTIVE_PREFIX} {name}",
                *document["demand"],
                "Supply",
            ],
            *(
                [source, *map(cell_of, row), cell_of(supply)]
                for (source, supply), row in zip(document["supply"].items(), table, strict=True)
            ),
            ["Demand", *map(cell_of, document["demand"].values()), None],
        ]
        for title, (name, table) in zip(titles, objectives.items(), strict=True)
    }


def _names_a_grid(name: str, stem: str) -> bool:
    """Whether a sheet of this name, in a file of that name, is read as this objective."""
    if name == stem[:SHEET_NAME_LENGTH] and name != words.lone_objective(stem):
        return False
    reserved = name in words.NOTES or name in words.SETTINGS or words.key(name) == "customers"
    return name[0].isalnum() and not reserved and not words.is_new_sheet(name)


def _long_form(document: Document) -> Sheets:
    axes = [
        (key, end, heading)
        for key, end, heading in (
            ("supply", "from", ["source", "supply"]),
            ("demand", "to", ["destination", "demand"]),
            ("conveyances", "via", ["conveyance", "capacity"]),
        )
        if key in document
    ]
    columns = list(document["objectives"].values())
    routes = document.get("routes")
    if routes is None:
        routes = itertools.product(*(document[key] for key, _, _ in axes))
        columns = [[cell for plane in table for row in plane for cell in row] for table in columns]
    rows = ([*route, *map(cell_of, cells)] for route, *cells in zip(routes, *columns, strict=True))
    sheets: Sheets = {"routes": [[*(end for _, end, _ in axes), *document["objectives"]], *rows]}
    for key, _, heading in axes:
        sheets[key] = [heading, *([label, cell_of(at)] for label, at in document[key].items())]
    return sheets


def _settings(document: Document) -> Iterator[Row]:
    """Every setting of the problem's kind. One that is not in use is its key alone."""
    routing = document["kind"] == "routing"
    for key in ("name", "credit", *(("rounding", "credibility") if routing else ())):
        yield [key, *filter(None, [document.get(key)])]
    if not routing:
        yield ["integer", *(["yes"] if document.get("integer") else [])]
        yield ["maximize", *document.get("maximize", ())]
    goals = document.get("goals", {})
    yield from [["goal", name, *ends] for name, ends in goals.items()] or [["goal"]]
    if "routes" in document:
        yield ["sparse", "yes"]
