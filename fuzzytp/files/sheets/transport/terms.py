"""The limits and charges of a network, as the problem's arguments."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from fuzzytp.errors import InputError, unknown
from fuzzytp.files.account import tell
from fuzzytp.files.sheets.cells.labels import Labels
from fuzzytp.files.sheets.cells.runs import Marks
from fuzzytp.files.sheets.layouts.amounts import Amounts, Axis
from fuzzytp.files.sheets.roles import words
from fuzzytp.files.sheets.roles.fields import Field
from fuzzytp.files.sheets.roles.headings import Role, mark_in
from fuzzytp.files.sheets.transport.axes import quantities_of
from fuzzytp.files.sheets.transport.placing import Axes, Placed
from fuzzytp.transport.tables import Table

_KEYS = {Role.CAPACITY: "route_capacity", Role.MINIMUM: "route_minimum"}


def route_terms(
    fields: Sequence[Field], place: Callable[[Field], Placed], axes: Axes
) -> dict[str, Any]:
    """A blank or an M is no limit, and no charge."""
    terms: dict[str, Any] = {"fixed_charges": {}}
    seen: dict[tuple[Role, str], Field] = {}
    for field in fields:
        if field.role is Role.CHARGE:
            field.name = _charged_objective(field.heading, fields, field.sheet).name
            within, key = terms["fixed_charges"], str(field.name)
        elif field.role in _KEYS:
            within, key = terms, _KEYS[field.role]
        else:
            continue
        if (first := seen.setdefault((field.role, key), field)) is not field:
            raise InputError(
                f"{field.sheet}: {field} gives each {field.role.value}, and so does {first}; "
                "to leave one out, begin its name with #"
            )
        within[key] = _table(place(field), field.role, axes)
    return terms


def _charged_objective(heading: str, fields: Sequence[Field], place: object) -> Field:
    """The objective that a charge adds to: the one it names, the only one, or else the cost."""
    objectives = [field for field in fields if field.role in (Role.OBJECTIVE, Role.UNCHOSEN)]
    names = {field: set(words.words_of(field.name or "")) for field in objectives}
    if mark := mark_in(heading):
        for field in (field for field in objectives if field.name == mark[1]):
            return field
        raise InputError(
            f"{place}: {unknown('objective', mark[1], (str(at.name) for at in names))}"
        )
    for found in (
        [field for field in objectives if names[field] <= set(words.words_of(heading))],
        [field for field in objectives if words.COST.occur_in(field.name or "")],
        [field for field in objectives if field.role is Role.OBJECTIVE],
    ):
        if len(found) == 1:
            return found[0]
    raise InputError(
        f"{place}: say which objective {heading!r} adds to, with a heading such as "
        f"'fixed charge: {objectives[0].name}' or 'opening charge: {objectives[0].name}'"
    )


def _table(placed: Placed, role: Role, axes: Axes) -> Any:
    numbers, routes = placed.numbers, placed.given
    for position in np.flatnonzero(numbers.corners[:, 0] < 0)[:1]:
        raise InputError(f"{numbers.place(position)}: a {role.value} must not be negative")
    positions = np.flatnonzero(numbers.given)
    if role is Role.CHARGE or not numbers.objects:
        return Table(routes, numbers.take(positions))
    # A limit may be random, which only the problem's own reader takes.
    ends = zip(axes.values(), routes.coordinates(), strict=True)
    cells = zip(*([labels.names[at] for at in each] for labels, each in ends), strict=True)
    return dict(zip(cells, map(numbers.entry, positions.tolist()), strict=True))


def opening_charges(
    amounts: Sequence[Amounts], fields: Sequence[Field], sources: Labels, marks: Marks
) -> dict[str, Any]:
    by_objective: dict[str, list[Amounts]] = {}
    for each in amounts:
        if each.axis is Axis.OPENING and each.labels.names:
            name = str(_charged_objective(each.heading, fields, each.run.sheet).name)
            by_objective.setdefault(name, []).append(each)
    charges = {}
    for name, given in by_objective.items():
        labels, entries = quantities_of(Axis.OPENING, given, marks)
        positions = sources.find(labels.names, labels.place, False, "source").tolist()
        charges[name] = {
            sources.names[at]: entry or 0.0 for at, entry in zip(positions, entries, strict=True)
        }
        tell(f"The sources' opening charges on {name!r} are from {given[0].run.sheet}.")
    return {"opening_charges": charges}
