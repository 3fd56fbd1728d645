"""Files that ``write`` may have saved before columns and sheets had roles.

Every table in one was an objective, whatever its name. Files saved since then mark theirs.
"""

from collections.abc import Sequence

from fuzzytp.files.sheets.roles import words
from fuzzytp.files.sheets.roles.headings import Role, marked
from fuzzytp.files.sheets.sheet import Sheet, text_of

TEMPLATE_TITLE = "How to fill in this workbook"

_LISTS = {
    "supply": ["source", "supply"],
    "demand": ["destination", "demand"],
    "conveyances": ["conveyance", "capacity"],
}


def may_be_saved_grid(sheet: Sheet) -> bool:
    """A lone grid in CSV, which a spreadsheet on Windows saves byte for byte alike."""
    corner, *headings = sheet.rows[0]
    is_lone = sheet.as_written and sheet.name is None and corner == ""
    return is_lone and _is_saved_grid(sheet) and len({*headings} - {""}) == len(headings)


def _is_saved_grid(sheet: Sheet) -> bool:
    return sheet.rows[0][-1] == "Supply" and sheet.rows[-1][0] == "Demand"


def is_saved_without_roles(sheets: Sequence[Sheet]) -> bool:
    """Whether the sheets of one file are laid out exactly so."""
    tables = {sheet.name: sheet for sheet in sheets if sheet.rows}
    settings, notes = tables.pop("settings", None), tables.pop("notes", None)
    keys = [row[0] for row in settings.rows] if settings else []
    if not tables or None in tables or "objectives" in keys:
        return False
    if not sheets[0].is_text and not (notes and notes.rows[0][0] == TEMPLATE_TITLE):
        return False
    headers = {name: list(map(text_of, sheet.rows[0])) for name, sheet in tables.items()}
    if all(map(_is_saved_grid, tables.values())):
        return True
    routes = headers.pop("routes", [])
    return (
        routes[:2] == ["from", "to"]
        and ("sparse" in keys or "conveyances" in headers)
        and all(_LISTS.get(name or "") == header for name, header in headers.items())
        # A list could hold neither of these.
        and not any(map(words.CAPACITY.occur_in, routes))
        and not any(heading.startswith(marked(Role.OBJECTIVE, "")) for heading in routes)
    )
