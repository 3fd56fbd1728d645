"""The sheets of a routing problem, from its document."""

from collections.abc import Mapping
from typing import Any

from fuzzytp.files.sheets.cells.entries import cell_of
from fuzzytp.files.sheets.routing.reading import ON_THE_GLOBE, PAIRS, PARTS, TABLES, columns_of
from fuzzytp.routing.parts import Depot
from fuzzytp.support.spreadsheet_output import Row


def routing_sheets(document: Mapping[str, Any]) -> dict[str, list[Row]]:
    depot = dict(document.get("depot", {}))
    name = depot.pop("name", Depot().name)
    listed = {**document, "depot": {name: depot}}
    renamed = ON_THE_GLOBE if document.get("geographic") else {}
    sheets = {role: _records(role.removesuffix("s"), PARTS[role], listed[role]) for role in PARTS}
    for header, *_ in sheets.values():
        header[1:] = [renamed.get(column, column) for column in header[1:]]
    labels = [name, *document["customers"]]
    for role in (role for role in TABLES if role in document):
        rows = zip(labels, document[role], strict=True)
        sheets[role] = [[None, *labels], *([at, *map(cell_of, row)] for at, row in rows)]
    return sheets


def _records(noun: str, part: Any, records: Mapping[str, Mapping[str, Any]]) -> list[Any]:
    rows: list[Row] = [[noun, *columns_of(part)]]
    for label, record in records.items():
        fields = {"demand": 0, "capacity": "M", **record}
        for name, halves in PAIRS.items():
            fields.update(zip(halves, record.get(name, ()), strict=False))
        rows.append([label, *(cell_of(fields.get(column)) for column in columns_of(part))])
    return rows
