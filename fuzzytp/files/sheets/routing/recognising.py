"""Tells the sheets of a routing problem from those of a transport problem."""

from collections.abc import Sequence

import attrs

from fuzzytp.errors import InputError
from fuzzytp.files.sheets.layouts.lists import header_of_routes
from fuzzytp.files.sheets.roles import words
from fuzzytp.files.sheets.sheet import TOP_ROWS, Sheet, text_of

_SHEETS = {
    "customers": "customers",
    "vehicles": "vehicles, fleet, trucks",
    "depot": "depot, depots",
    "travel_time": "travel time, travel times, time, times",
    "distance": "distance, distances",
}
_COLUMNS = {
    "opens": "open, earliest, ready time, window start, tw start, tw early",
    "closes": "close, latest, due date, due time, window end, tw end, tw late",
    "service_time": "service, service duration",
    "count": "number of vehicles, number available, available",
    "x": "xcoord, x coord",
    "y": "ycoord, y coord",
    "lat": "latitude",
    "lon": "longitude, lng, long",
    "cost_per_distance": "cost per km, cost/km",
}
_SYNONYMS = {
    each: name for name, listed in (_SHEETS | _COLUMNS).items() for each in listed.split(", ")
}
ROUTING_SHEETS = {each for each, name in _SYNONYMS.items() if name in _SHEETS}


def known_as(text: str) -> str:
    """The name of the sheet or the field that a heading stands for."""
    key = (
        "demand"
        if text in words.DEMAND
        else "capacity"
        if text in words.CAPACITY
        else words.key(text)
    )
    return _SYNONYMS.get(key, key.replace(" ", "_"))


def as_routing_sheets(sheets: Sequence[Sheet]) -> list[Sheet]:
    """The sheets, if they are those of a routing problem, with the customers' so named.

    The lists of a transport problem may be called customers and vehicles too.
    """
    names = {known_as(sheet.role) for sheet in sheets}
    if any(header_of_routes(sheet) is not None for sheet in sheets):
        return []
    depots = (sheet.rows[0] for sheet in sheets if known_as(sheet.role) == "depot")
    if "vehicles" not in names and any(words.SUPPLY.occur_in(at) for row in depots for at in row):
        return []
    if "customers" in names and (
        names & {"vehicles", "depot"}
        or any(words.key(at.role).startswith("travel") for at in sheets)
    ):
        return list(sheets)
    located = [sheet for sheet in sheets if _lists_visits(sheet)]
    others = {known_as(sheet.role) for sheet in sheets if sheet not in located}
    if (
        len(located) != 1
        or others - {"vehicles", "depot", "travel_time"}
        or others == {"travel_time"}
    ):
        return []
    if "vehicles" not in others:
        raise InputError(
            f"{located[0]}: this lists the customers of a routing problem, which lacks its "
            "vehicles; add a sheet or file 'vehicles' with the columns 'vehicle' and 'capacity'"
        )
    return [attrs.evolve(at, stands_for="customers") if at in located else at for at in sheets]


def _lists_visits(sheet: Sheet) -> bool:
    """Whether it has demands with locations or windows, and no supplies."""
    top = [{known_as(text_of(cell)) for cell in row[:TOP_ROWS]} for row in sheet.rows[:5]]
    pairs = ({"x", "y"}, {"lat", "lon"}, {"opens", "closes"})
    header = next((row for row in top if any(pair <= row for pair in pairs)), None)
    if header is None or not any(map(words.DEMAND.occur_in, header)):
        return False
    labels = sheet.column(sheet.filled(len(sheet.rows) - 1)[0], range(len(sheet.rows)))
    return not any(map(words.speaks_of_supply, header)) and not any(map(words.is_quantity, labels))
