"""A transport problem from its sheets."""

import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from fuzzytp.errors import InputError, listing
from fuzzytp.files.account import note, tell
from fuzzytp.files.decoding import naming
from fuzzytp.files.sheets.cells.labels import Labels
from fuzzytp.files.sheets.cells.marks import decimal_marks
from fuzzytp.files.sheets.cells.runs import Marks
from fuzzytp.files.sheets.layouts.amounts import END_WORDS, Amounts, Axis
from fuzzytp.files.sheets.layouts.grid import Grid
from fuzzytp.files.sheets.layouts.lists import RouteList
from fuzzytp.files.sheets.roles import evidence
from fuzzytp.files.sheets.roles.explaining import give_account
from fuzzytp.files.sheets.roles.fields import Field, Table, fields_in
from fuzzytp.files.sheets.roles.headings import Role, mark_in
from fuzzytp.files.sheets.settings import Settings
from fuzzytp.files.sheets.sheet import Sheet
from fuzzytp.files.sheets.transport.axes import quantities_of
from fuzzytp.files.sheets.transport.placing import Placed, placer
from fuzzytp.files.sheets.transport.tables import find_tables
from fuzzytp.files.sheets.transport.terms import opening_charges, route_terms
from fuzzytp.support.wording import number
from fuzzytp.transport import tables as values
from fuzzytp.transport.problem import TransportProblem


def transport_problem(
    sheets: Sequence[Sheet], settings: Settings, stated_marks: Marks
) -> TransportProblem:
    tables, listed = find_tables(sheets)
    fields = evidence.by_words(fields_in(tables), settings.objectives)
    parts = [
        part for field in fields if not field.role or field.role.is_used for part in field.parts
    ]
    used = list(dict.fromkeys(part.table for part in parts))
    amounts = _amounts(listed, used, tables)
    grids = [table for table in used if isinstance(table, Grid)]
    runs = [part.run for part in parts] + [each.run for each in amounts] + settings.runs
    marks = decimal_marks(runs + [grid.totals for grid in grids if grid.totals], stated_marks)
    for grid in grids:
        grid.check_totals(marks)
    solid = any(isinstance(table, RouteList) and Axis.CAPACITY in table.ends for table in used)
    axes, quantities = _quantities(amounts, marks, solid)
    place = placer(axes, marks)
    fields = evidence.by_data(
        fields, lambda field: place(field).numbers, lambda field: _is_plan(place(field), quantities)
    )
    terms = route_terms(fields, place, axes)
    arguments = settings.arguments(marks)
    arguments |= terms | opening_charges(amounts, fields, axes[Axis.SUPPLY], marks)
    arguments["objectives"] = _objectives(fields, place, arguments.pop("sparse", False))
    for axis, key in zip(Axis, ("supply", "demand", "conveyances", "hubs"), strict=False):
        arguments[key] = quantities.get(axis)
    _without_unchosen(arguments, fields)
    give_account(fields)
    with naming(settings.sheet or sheets[0].path):
        return TransportProblem(**arguments)


def _amounts(
    listed: list[Amounts], used: Sequence[Table], tables: Sequence[Table]
) -> list[Amounts]:
    """A table that is left out gives only the quantities that no other does."""
    amounts = [*listed, *(each for table in used for each in table.amounts)]
    for spare in (each for table in tables if table not in used for each in table.amounts):
        amounts += [] if any(each.axis is spare.axis for each in amounts) else [spare]
    return amounts


def _quantities(
    amounts: Sequence[Amounts], marks: Marks, solid: bool
) -> tuple[dict[Axis, Labels], dict[Axis, dict[str, Any]]]:
    labels: dict[Axis, Labels] = {}
    quantities, said = {}, []
    for axis in (Axis.HUB, *END_WORDS):
        given = [each for each in amounts if each.axis is axis and each.labels.names]
        if given or axis in (Axis.SUPPLY, Axis.DEMAND) or (solid and axis is Axis.CAPACITY):
            hubs = None if axis is Axis.CAPACITY else labels.get(Axis.HUB)
            labels[axis], entries = quantities_of(axis, given, marks, hubs)
            quantities[axis] = dict(zip(labels[axis].names, entries, strict=True))
            count = len(given[0].labels.names if hubs else entries)
            said.append((f"{count:,} {axis.noun}{'s' * (count != 1)}", given[0].run.sheet))
    by_sheet = {sheet: [words for words, own in said if own is sheet] for _, sheet in said}
    tell(f"{'; '.join(f'{sheet} gives {listing(each)}' for sheet, each in by_sheet.items())}.")
    labels.pop(Axis.HUB, None)
    return labels, quantities


def _is_plan(placed: Placed, quantities: Mapping[Axis, Mapping[str, Any]]) -> bool:
    """Whether some numbers meet every demand within the supplies, or the other way round."""
    amounts = placed.numbers.corners[:, 0]
    exact, within = [], []
    for axis, ends in zip((Axis.SUPPLY, Axis.DEMAND), placed.listed.coordinates(), strict=False):
        wanted = list(quantities[axis].values())
        if not all(isinstance(each, float) for each in wanted):
            return False
        totals = np.bincount(ends, amounts, len(wanted))
        exact.append(np.allclose(totals, wanted, rtol=1e-3, atol=0))
        within.append((totals <= 1.001 * np.array(wanted)).all())
    return bool((amounts >= 0).all() and any(exact) and all(within))


def _objectives(
    fields: Sequence[Field], place: Callable[[Field], Placed], sparse: bool
) -> dict[str, values.Table]:
    """A route that any objective forbids, or does not list, is forbidden."""
    named: dict[str, Field] = {}
    for field in (field for field in fields if field.role is Role.OBJECTIVE):
        if (first := named.setdefault(str(field.name), field)) is not field:
            raise InputError(
                f"{field.sheet}: the objective {field.name!r} is already given by "
                f"{first.sheet}; rename one of them"
            )
    sparse |= any(place(field).listed.cells is not None for field in named.values())
    own = {name: place(field).given for name, field in named.items()}
    shared = values.shared_routes(own.values())
    tables = {}
    for name, field in named.items():
        numbers = place(field).numbers
        positions = np.flatnonzero(numbers.given)
        if len(positions) > len(shared):
            kept = own[name].locate(shared.coordinates())
            note(
                f"{numbers.place(np.delete(positions, kept)[0])}: this route is forbidden, as "
                f"another objective gives it no value ({len(positions) - len(kept):,} in all)."
            )
            positions = positions[kept]
        if not mark_in(field.heading):
            _warn_of_big_m(place(field))
        tables[name] = values.Table(shared, numbers.take(positions), sparse)
    return tables


def _warn_of_big_m(placed: Placed) -> None:
    """Textbooks close a route with 999 or a million, over which a plan will ship if it must."""
    highest = placed.numbers.corners[:, -1]
    top = float(highest.max(initial=0))
    if found := re.fullmatch(r"(9{2,}0*)|10{3,}", f"{top:.0f}" if top % 1 == 0 else ""):
        others = highest[(highest < top) & placed.numbers.given]
        if len(others) and top >= (10 if found[1] else 50) * np.abs(others).max() > 0:
            note(
                f"{placed.numbers.place(int(highest.argmax()))}: {number(top).replace(',', '')} "
                "may mean a forbidden route, but it was read as a number, so a plan may ship "
                "there. To forbid a route, write M."
            )


def _without_unchosen(arguments: dict[str, Any], fields: Sequence[Field]) -> None:
    """The goals and charges of an objective that was not chosen go with it."""
    gone = {field.name for field in fields if field.role is Role.UNCHOSEN}
    gone -= arguments["objectives"].keys()
    arguments["maximize"] = [name for name in arguments.get("maximize", ()) if name not in gone]
    for key in arguments.keys() & {"goals", "fixed_charges", "opening_charges"}:
        arguments[key] = {name: each for name, each in arguments[key].items() if name not in gone}
