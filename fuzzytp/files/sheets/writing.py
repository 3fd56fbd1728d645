"""A problem as sheets, from its document."""

import itertools
import re
from collections.abc import Iterator, Mapping
from typing import Any

from fuzzytp.core.goal_forms import shape_text
from fuzzytp.core.goals import as_goal
from fuzzytp.files.sheets.cells.entries import cell_of
from fuzzytp.files.sheets.formats.delimited import SHEET_LINE
from fuzzytp.files.sheets.roles import words
from fuzzytp.files.sheets.roles.released import TEMPLATE_TITLE
from fuzzytp.files.sheets.transport.writing import Document, Sheets, transport_sheets
from fuzzytp.support.spreadsheet_output import Row, csv_bytes, workbook_bytes

# Such a number reads as thousands too, so the file states its mark.
_THREE_DECIMALS = re.compile(r"\.\d{3}(?!\d)")
_POINT: Row = ["decimal", "point"]

_NOTES = {
    "transport": (
        "A grid has a row for each source and a column for each destination, then the supplies "
        "in its last column and the demands in its last row.",
        "Add or remove rows and columns freely. For a second objective, copy the grid's sheet "
        "and give it the objective's name, there and after any 'objective:' in its top left cell.",
        "A grid in a sheet named capacity, minimum or fixed cost gives that for each route, and a "
        "sheet named hubs lists the places that pass goods on.",
        "A list of routes has the columns from, to, perhaps via, and one for each objective.",
        "M, a dash or a blank cell forbids a route.",
        "In the settings, integer is yes or no, and maximize and objectives take names.",
    ),
    "routing": (
        "The sheets depot, customers and vehicles have a row for each. A blank cell takes the "
        "default, and M stands for no limit.",
        "The sheets travel_time and distance go from rows to columns. M or a blank forbids a leg.",
        "With lat and lon in place of x and y, give a speed in km/h. A time may be 08:30.",
    ),
}
_SHARED_NOTES = (
    "A fuzzy number is its 3 or 4 corners, as in (1; 2; 3).",
    "A goal in the settings takes three cells: the objective, its fully satisfying value and its "
    "worst acceptable value. A shape such as hyperbolic may follow.",
    "To solve it, run: fuzzytp solve THIS_FILE --output report.html",
)


def as_workbook(document: Document, stem: str, with_marks: bool) -> bytes:
    """With every setting listed and a sheet of notes, so that it serves as a template."""
    sheets = _tables(document, stem, with_marks)
    texts = (cell for rows in sheets.values() for row in rows for cell in row if type(cell) is str)
    in_doubt = any(map(_THREE_DECIMALS.search, texts))
    sheets["settings"] = [["setting", "value"], *_settings(document), *[_POINT] * in_doubt]
    notes = (TEMPLATE_TITLE, *_NOTES[document["kind"]], *_SHARED_NOTES)
    return workbook_bytes({**sheets, "notes": [[line] for line in notes]})


def as_delimited(document: Document, delimiter: str, stem: str, with_marks: bool) -> bytes:
    """One plain grid if that says everything, or else sheets under ``sheet:`` lines."""
    sheets = _tables(document, stem, with_marks)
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


def _tables(document: Document, stem: str, with_marks: bool) -> Sheets:
    if document["kind"] == "transport":
        return transport_sheets(document, stem, with_marks)
    from fuzzytp.files.sheets.routing.writing import routing_sheets

    return routing_sheets(document)


def _settings(document: Document) -> Iterator[Row]:
    """Every setting of the problem's kind. One that is not in use is its key alone."""
    routing = document["kind"] == "routing"
    for key in ("name", "credit", *(("rounding", "credibility", "speed") if routing else ())):
        yield [key, *filter(None, [cell_of(document.get(key))])]
    if not routing:
        yield ["objectives"]
        yield ["integer", *(["yes"] if document.get("integer") else [])]
        yield ["maximize", *document.get("maximize", ())]
    goals = document.get("goals", {})
    yield from [["goal", name, *_goal(form)] for name, form in goals.items()] or [["goal"]]
    if "routes" in document:
        yield ["sparse", "yes"]


def _goal(form: Any) -> Row:
    if not isinstance(form, Mapping):
        return list(form)
    shape = as_goal({key: form[key] for key in form.keys() - {"best", "worst"}}, "", False)
    return [*(form[end] for end in ("best", "worst") if end in form), shape_text(shape)]
