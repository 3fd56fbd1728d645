"""The sheets of a transport problem, from its document."""

import itertools
from collections.abc import Mapping
from typing import Any

from fuzzytp.files.sheets.cells.entries import cell_of
from fuzzytp.files.sheets.roles import words
from fuzzytp.files.sheets.roles.headings import Role, marked, role_of
from fuzzytp.support.spreadsheet_output import SHEET_NAME_LENGTH, Row, sheet_names

Document = Mapping[str, Any]
Sheets = dict[str, list[Row]]

_AXES = (
    ("supply", "from", ["source", "supply"]),
    ("demand", "to", ["destination", "demand"]),
    ("conveyances", "via", ["conveyance", "capacity"]),
)


def transport_sheets(document: Document, stem: str, with_marks: bool) -> Sheets:
    """``with_marks`` heads each objective as one, whatever it is called."""
    if "routes" in document or "conveyances" in document:
        sheets = _long_form(document, with_marks)
    else:
        sheets = _grids(document, stem, with_marks)
    if hubs := document.get("hubs"):
        sheets["hubs"] = _listed(["hub", "throughput"], hubs)
    if charges := document.get("opening_charges"):
        rows = (
            [at, *(cell_of(each.get(at, 0)) for each in charges.values())]
            for at in document["supply"]
        )
        sheets["opening charges"] = [
            ["source", *(marked(Role.OPENING, at) for at in charges)],
            *rows,
        ]
    return sheets


def _terms(document: Document) -> dict[str, Any]:
    """The tables of limits and charges, by their headings."""
    limits = {Role.CAPACITY.value: "route_capacity", Role.MINIMUM.value: "route_minimum"}
    charges = document.get("fixed_charges", {})
    return {
        **{heading: document[key] for heading, key in limits.items() if key in document},
        **{marked(Role.CHARGE, name): table for name, table in charges.items()},
    }


def _grids(document: Document, stem: str, with_marks: bool) -> Sheets:
    objectives, terms = document["objectives"], _terms(document)
    wanted = [name if _names_a_grid(name, stem) else "objective" for name in objectives]
    titles = sheet_names([*wanted, *(heading.partition(":")[0] for heading in terms)])
    supply, demand = document["supply"], document["demand"]
    sheets: Sheets = {}
    for title, (name, table) in zip(titles, objectives.items(), strict=False):
        corner = marked(Role.OBJECTIVE, name) if with_marks or title != name else None
        rows = zip(supply.items(), table, strict=True)
        sheets[title] = [
            [corner, *demand, "Supply"],
            *([source, *map(cell_of, row), cell_of(amount)] for (source, amount), row in rows),
            ["Demand", *map(cell_of, demand.values()), None],
        ]
    for title, (heading, table) in zip(titles[len(objectives) :], terms.items(), strict=True):
        body = ([source, *map(cell_of, row)] for source, row in zip(supply, table, strict=True))
        sheets[title] = [[heading, *demand], *body]
    return sheets


def _names_a_grid(name: str, stem: str) -> bool:
    """Whether a sheet of this name, in a file of that name, is read as this objective."""
    if name == stem[:SHEET_NAME_LENGTH] and name != words.lone_objective(stem):
        return False
    reserved = any(name in each for each in (words.NOTES, words.SETTINGS, words.HUBS))
    reserved |= (
        words.key(name) == "customers" or words.is_quantity(name) or words.is_new_sheet(name)
    )
    return name[0].isalnum() and not reserved and role_of(name) in (None, Role.OBJECTIVE)


def _long_form(document: Document, with_marks: bool) -> Sheets:
    axes = [axis for axis in _AXES if axis[0] in document]
    objectives = document["objectives"].items()
    tables = {marked(Role.OBJECTIVE, name) if with_marks else name: at for name, at in objectives}
    tables |= _terms(document)
    columns, routes = list(tables.values()), document.get("routes")
    if routes is None:
        routes = itertools.product(*(document[key] for key, _, _ in axes))
        columns = [[cell for plane in table for row in plane for cell in row] for table in columns]
    rows = ([*route, *map(cell_of, cells)] for route, *cells in zip(routes, *columns, strict=True))
    sheets: Sheets = {"routes": [[*(end for _, end, _ in axes), *tables], *rows]}
    return sheets | {key: _listed(header, document[key]) for key, _, header in axes}


def _listed(header: Row, entries: Mapping[str, Any]) -> list[Row]:
    return [header, *([label, cell_of(entry)] for label, entry in entries.items())]
