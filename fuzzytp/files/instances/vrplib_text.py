"""Hands Solomon and VRPLIB text to ``vrplib``, after checking what that library takes on trust.

It drops each row's number unread, and turns a Solomon value that is not whole into -1.
"""

import re
from collections.abc import Sequence
from typing import Any

import attrs
import numpy as np

from fuzzytp.errors import InputError
from fuzzytp.files.instances.weights import matrix
from fuzzytp.routing import fields

_NUMBER = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?")
_NUMBERS = re.compile(r"[0-9.+\-eE ]+")
_SOLOMON_HEADINGS = 6
_SOLOMON_COLUMNS = 7
_FREE_TEXT = ("NAME", "COMMENT")
# The values in a row of each section, its number included.
_WIDTHS = {
    "NODE_COORD_SECTION": 3,
    "DEMAND_SECTION": 2,
    "TIME_WINDOW_SECTION": 3,
    "SERVICE_TIME_SECTION": 2,
    "CAPACITY_SECTION": 2,
    "VEHICLES_FIXED_COST_SECTION": 2,
    "VEHICLES_UNIT_DISTANCE_COST_SECTION": 2,
}
# What it means if a row has more.
_TOO_WIDE = {
    "DEMAND_SECTION": fields.SEVERAL_DIMENSIONS,
    "CAPACITY_SECTION": fields.SEVERAL_DIMENSIONS,
    "TIME_WINDOW_SECTION": fields.SEVERAL_WINDOWS,
}
_NO_END = (
    f"{fields.LARGEST_INT64} is 2^63 - 1, with which some solvers mean no end or no limit; write "
    "inf instead"
)


@attrs.frozen
class _Line:
    number: int
    text: str

    def error(self, cause: str) -> InputError:
        return InputError(f"line {self.number}: {cause}")

    def values(self, expected: int | None = None) -> list[float]:
        words = self.text.split()
        for word in words:
            if word == str(fields.LARGEST_INT64):
                raise self.error(_NO_END)
            if not (_NUMBER.fullmatch(word) or word.lower() == "inf"):
                raise self.error(f"expected a number, not {word[:40]!r}")
        if expected is not None and len(words) != expected:
            raise self.error(f"expected {expected} numbers, but there are {len(words)}")
        return [float(word) for word in words]


def parse_instance(text: str) -> tuple[dict[str, Any], int]:
    """The instance under ``vrplib``'s keys, and the number that the file gives its first place."""
    lines = [
        _Line(number, " ".join(line.split()))
        for number, line in enumerate(text.splitlines(), start=1)
        if line.strip() and not line.lstrip().startswith("#")
    ]
    if any(line.text == "VEHICLE" for line in lines[:_SOLOMON_HEADINGS]):
        return _solomon(lines)
    if any("_SECTION" in line.text.upper() for line in lines):
        return _vrplib(lines)
    return _solomon_without_headings(lines)


def _solomon_without_headings(lines: Sequence[_Line]) -> tuple[dict[str, Any], int]:
    """Perhaps a name, then the number of vehicles and their capacity, then the places."""
    widths = [len(line.text.split()) * bool(_NUMBERS.fullmatch(line.text)) for line in lines[:9]]
    top = widths.index(_SOLOMON_COLUMNS) if _SOLOMON_COLUMNS in widths else None
    if top is not None and widths[:top] in ([2], [0, 2], [1, 2]):
        vehicles, capacity = lines[top - 1].values()
        instance = {"name": lines[0].text * (top - 1), "vehicles": vehicles, "capacity": capacity}
        return _with_places(instance, lines[top:])
    advice = (
        ". Its rows are those of a Solomon routing file: give it all its heading lines, or just "
        "one with the number of vehicles and their capacity"
    )
    raise InputError(
        "this is neither a Solomon file, whose second line is VEHICLE, nor a VRPLIB file, which "
        "has a NODE_COORD_SECTION or an EDGE_WEIGHT_SECTION" + advice * (top is not None)
    )


def _numbered_rows(lines: Sequence[_Line], width: int) -> list[list[float]]:
    """Rows of numbers, whose first values count up from 0 or 1."""
    rows = [line.values(width) for line in lines]
    first = 0 if rows and rows[0][0] == 0 else 1
    for expected, (line, row) in enumerate(zip(lines, rows, strict=True), start=first):
        if row[0] != expected:
            raise line.error(f"expected row number {expected}, not {row[0]:g}")
    return rows


def _solomon(lines: Sequence[_Line]) -> tuple[dict[str, Any], int]:
    from vrplib.parse import parse_solomon

    headings, body = lines[:_SOLOMON_HEADINGS], lines[_SOLOMON_HEADINGS:]
    placeholders = ["0 " * _SOLOMON_COLUMNS] * 2
    try:
        instance = parse_solomon("\n".join([line.text for line in headings] + placeholders), False)
    except RuntimeError:
        raise InputError(
            "a Solomon file starts with six lines: its name, VEHICLE, NUMBER CAPACITY, those two "
            "values, CUSTOMER, and the column headings from CUST NO. to SERVICE TIME"
        ) from None
    except ValueError:
        raise headings[3].error("expected two whole numbers, NUMBER and CAPACITY") from None
    return _with_places(instance, body)


def _with_places(instance: dict[str, Any], body: Sequence[_Line]) -> tuple[dict[str, Any], int]:
    table = np.array(_numbered_rows(body, _SOLOMON_COLUMNS))
    if len(table) < 2:
        raise InputError("the file needs a row for the depot and one for each customer")
    instance.update(
        dimension=len(table),
        node_coord=table[:, 1:3],
        demand=table[:, 3],
        time_window=table[:, 4:6],
        service_time=table[:, 6],
    )
    return instance, int(table[0, 0])


def _vrplib(lines: Sequence[_Line]) -> tuple[dict[str, Any], int]:
    from vrplib.parse import parse_vrplib

    header, sections = _split(lines)
    # The library ends the file at any line that holds "EOF", so free text stays out of its sight.
    own: dict[str, Any] = {key.lower(): header.pop(key) for key in _FREE_TEXT if key in header}
    if "EDGE_WEIGHT_TYPE" not in header:
        raise InputError("the file lacks EDGE_WEIGHT_TYPE")
    if not re.fullmatch("[0-9]{1,7}", header.get("DIMENSION", "")) or int(header["DIMENSION"]) < 2:
        raise InputError("DIMENSION must give the number of places, at least 2")
    size = int(header["DIMENSION"])
    _require_one_capacity(header.get("CAPACITY", ""))
    if weights := sections.pop("EDGE_WEIGHT_SECTION", None):
        if header["EDGE_WEIGHT_TYPE"] != "EXPLICIT" or "EDGE_WEIGHT" in header:
            raise InputError(
                "this is not a valid VRPLIB file: an EDGE_WEIGHT_SECTION goes with "
                "EDGE_WEIGHT_TYPE: EXPLICIT, and no other EDGE_WEIGHT"
            )
        values = [value for row in weights for value in row.values()]
        own["edge_weight"] = matrix(values, header.get("EDGE_WEIGHT_FORMAT", ""), size)
    text = [f"{key}: {value}" for key, value in header.items()]
    for name, rows in sections.items():
        text += [name, *_checked_rows(name, rows, header)]
    try:
        return parse_vrplib("\n".join(text), compute_edge_weights=False) | own, 1
    except (RuntimeError, TypeError, ValueError) as error:
        raise InputError(f"this is not a valid VRPLIB file: {error}") from error


def _require_one_capacity(text: str) -> None:
    if text == str(fields.LARGEST_INT64):
        raise InputError(f"CAPACITY: {_NO_END}")
    if len(words := text.split()) > 1 and all(map(_NUMBER.fullmatch, words)):
        raise InputError(f"CAPACITY: {fields.SEVERAL_DIMENSIONS}")


def _split(lines: Sequence[_Line]) -> tuple[dict[str, str], dict[str, list[_Line]]]:
    header: dict[str, str] = {}
    sections: dict[str, list[_Line]] = {}
    rows = None
    for line in lines:
        key, colon, value = (part.strip() for part in line.text.partition(":"))
        key = key.upper()
        if key == "EOF":
            if line is not lines[-1]:
                raise line.error("there is more text after EOF")
        elif key == "COMMENT" and key in header:
            header[key] += f" {value}"
        elif key in header or key in sections:
            raise line.error(f"{key} is given twice")
        elif key.endswith("_SECTION") and not value:
            rows = sections[key] = []
        elif colon:
            header[key] = value if key in _FREE_TEXT else value.upper()
        elif rows is None:
            raise line.error(f"expected KEY: VALUE or a section's name, not {line.text[:40]!r}")
        else:
            rows.append(line)
    return header, sections


def _checked_rows(name: str, rows: Sequence[_Line], header: dict[str, str]) -> list[str]:
    if not rows:
        raise InputError(f"{name} is empty")
    if name == "DEPOT_SECTION":
        return [f"{value:g}" for row in rows for value in row.values()]
    for before, row in zip([None, *rows], rows, strict=False) if name in _TOO_WIDE else ():
        number, *values = row.values()
        repeated = name == "TIME_WINDOW_SECTION" and before and before.values()[0] == number
        if repeated or len(values) >= 2 * (_WIDTHS[name] - 1):
            raise row.error(_TOO_WIDE[name])
    if name in _WIDTHS and _numbered_rows(rows, _WIDTHS[name])[0][0] != 1:
        raise rows[0].error("expected row number 1, not 0")
    if name == "NODE_COORD_SECTION" and len(rows) != int(header["DIMENSION"]):
        raise InputError(f"{name} has {len(rows)} rows, but DIMENSION is {header['DIMENSION']}")
    return [row.text for row in rows]
