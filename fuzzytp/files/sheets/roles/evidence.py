"""Gives each field its role. All the rules are here, in the order in which they apply.

1. The user's choice, and a mark such as ``objective: NAME``.
2. A file saved before there were roles holds only objectives.
3. The words of the heading (``headings.role_of``), or of a sheet that is named for a solution.
4. The data: corners that rise, a running number, a constant, shipments that meet the demands.
5. Whatever remains is an objective, with a warning if it is in doubt and one of several.
"""

import itertools
from collections.abc import Callable, Sequence

import numpy as np

from fuzzytp.errors import InputError, listing, unknown
from fuzzytp.files.account import note
from fuzzytp.files.sheets.cells.notation import DATE_ADVICE, is_date
from fuzzytp.files.sheets.cells.runs import Numbers
from fuzzytp.files.sheets.layouts.lists import RouteList
from fuzzytp.files.sheets.layouts.records import holds_only_words
from fuzzytp.files.sheets.roles import words
from fuzzytp.files.sheets.roles.corners import series_stem
from fuzzytp.files.sheets.roles.explaining import SWITCH
from fuzzytp.files.sheets.roles.fields import (
    Field,
    gathered,
    name_after_files,
    title_of,
    with_corners_gathered,
)
from fuzzytp.files.sheets.roles.headings import Role, measure_of, role_of
from fuzzytp.files.sheets.sheet import TOP_ROWS, Cell, Unreadable, is_blank, text_of
from fuzzytp.support.frozen import Floats

# The corners of one value are of like size, as unrelated measures seldom are.
_WIDEST_SPREAD = 20


def by_words(fields: list[Field], chosen: Sequence[str]) -> list[Field]:
    """Rules 1 to 3."""
    old = [field for field in fields if field.sheet.predates_roles]
    for field in () if chosen else old:
        if field.is_stated and field.parts[0].column:  # A saved list had no marks, only names.
            field.role, field.name, field.is_stated = None, field.heading, False
    named = [field for field in fields if any(_answers_to(field, name) for name in chosen)]
    # A column that is called as the whole value is its middle corner.
    apart = [field for field in named if field.heading not in words.MEASURE]
    fields = with_corners_gathered(fields, [*old, *apart])
    for field in fields:
        field.role = field.role or (Role.OBJECTIVE if field in old else _by_heading(field, fields))
    _leave_out_solutions([field for field in fields if field not in old])
    if len(fields) == 1 and fields[0].parts[0].column is None and not fields[0].is_stated:
        fields[0].role = Role.OBJECTIVE  # A lone grid is named for its problem, as a rule.
    name_after_files(_candidates(fields))
    if chosen:
        _choose(fields, chosen)
    elif not _candidates(fields):
        raise InputError(
            f"{fields[0].sheet}: a route needs a unit value such as a cost, and no "
            f"{fields[0].heading!r} is taken for one; to make it an objective, name it in {SWITCH}"
        )
    return fields


def _candidates(fields: Sequence[Field]) -> list[Field]:
    return [field for field in fields if field.role in (None, Role.OBJECTIVE)]


def _by_heading(field: Field, fields: Sequence[Field]) -> Role | None:
    part, role = field.parts[0], role_of(field.heading)
    others = [measure_of(other.heading) for other in fields if other is not field]
    if others and all(is_blank(cell) for each in field.parts for cell in each.run.cells):
        return Role.EMPTY
    if role is Role.OBJECTIVE and words.TOTAL.occur_in(field.heading):
        return Role.TOTAL if measure_of(field.heading) in filter(None, others) else role
    if isinstance(table := part.table, RouteList) and len(table.columns) > 1:
        is_words = holds_only_words(table.sheet, table.columns[str(part.column)], table.rows)
        # Under "cost", "about 8" is a value that cannot be read.
        is_meant = field.heading in words.MEASURE or field.heading in words.CAPACITY
        if is_words and is_meant and any("1" in pattern for pattern in part.run.patterns):
            return role
        if is_words or (role is None and all(map(_is_date, part.run.cells[:TOP_ROWS]))):
            return Role.LABEL
    is_plan = field.sheet.name != field.sheet.path.stem and (field.sheet.name or "") in words.PLAN
    if part.column is None and is_plan and role is None and {"cost"} in others:
        return Role.SOLUTION
    if part.column is None and role in (Role.NUMBERING, Role.LABEL):
        return None  # A sheet is often named for its date or its number.
    return Role.CHARGE if role is Role.OPENING else role


def _is_date(cell: Cell) -> bool:
    return DATE_ADVICE in cell.reason if isinstance(cell, Unreadable) else is_date(text_of(cell))


def _leave_out_solutions(fields: Sequence[Field]) -> None:
    """A list of shipments has costs too, so there the sheet's name outranks the headings."""
    results = [field for field in fields if role_of(field.sheet.role) is Role.SOLUTION]
    beside = any(field not in results for field in _candidates(fields))
    for field in (field for field in results if not field.is_stated):
        if beside:
            field.role = Role.SOLUTION
        elif field.parts[0].column is None and field.heading == title_of(field.sheet):
            field.role = None


def _answers_to(field: Field, name: str) -> bool:
    return words.key(name) in (words.key(field.name or field.heading), words.key(field.heading))


def _choose(fields: Sequence[Field], chosen: Sequence[str]) -> None:
    possible = [field for field in fields if not field.is_stated or field.role is Role.OBJECTIVE]
    picked = []
    for name in chosen:
        exact = [field for field in possible if name == field.name]
        found = exact or [field for field in possible if _answers_to(field, name)]
        if not found:
            names = [field.name or field.heading for field in possible]
            raise InputError(f"{fields[0].sheet.path}: {unknown('objective', name, names)}")
        picked += _candidates(found) or found
    for field in possible:
        if field in picked:
            field.role, field.is_stated = Role.OBJECTIVE, True
            field.name = field.name or field.heading
        elif field.role in (None, Role.OBJECTIVE):
            field.role = Role.UNCHOSEN


def by_data(
    fields: list[Field], numbers: Callable[[Field], Numbers], is_plan: Callable[[Field], bool]
) -> list[Field]:
    """Rules 4 and 5. ``numbers`` gives a field's values in the order of the routes."""
    for field in (field for field in fields if field.role is None):
        if len(_candidates(fields)) > 1:
            field.role = _by_numbers(field, numbers(field), is_plan)
    fields = _with_range(_with_rising_corners(fields, numbers), numbers)
    for field in fields:
        field.role = field.role or Role.OBJECTIVE
    return fields


def _by_numbers(field: Field, numbers: Numbers, is_plan: Callable[[Field], bool]) -> Role | None:
    values = numbers.corners[:, 0]
    if numbers.objects or numbers.corners.shape[1] > 1 or len(values) < 2:
        return None
    if is_plan(field):
        return Role.SOLUTION
    if not numbers.given.all():
        return None
    steps = np.diff(np.sort(values))
    if not steps.any():
        return Role.CONSTANT
    if field.parts[0].column is None or len(values) < 3 or (values % 1).any():
        return None
    typed = [(len(text), text) for text in map(text_of, field.parts[0].run.cells)]
    in_order = typed == sorted(typed)
    counts = (steps == 1).all() and (in_order or (len(values) > 3 and values.min() in (0, 1)))
    evenly = in_order and len(values) > 3 and (steps == steps[0]).all()
    return Role.NUMBERING if counts or evenly else None


def _with_rising_corners(fields: list[Field], numbers: Callable[[Field], Numbers]) -> list[Field]:
    """Three or four neighbours in a series such as c1, c2, c3, or under unknown headings."""

    def kin(field: Field) -> object:
        is_settled = field.is_stated or field.sheet.predates_roles or len(field.parts) > 1
        if is_settled or field.role not in (None, Role.OBJECTIVE):
            return field
        table = field.parts[0].table if field.parts[0].column else None
        return table, field.role and field.heading[:-1]

    for members in [list(group) for _, group in itertools.groupby(fields, kin)]:
        stem = series_stem([field.heading for field in members])
        if len(members) not in (3, 4) or (members[0].role and stem is None):
            continue
        corners = _rising(members, numbers)
        sizes = np.abs(corners).sum(axis=0)
        if len(corners) and (stem is not None or sizes[-1] <= _WIDEST_SPREAD * sizes[0]):
            names = listing([repr(field.name) for field in members])
            note(
                f"{members[0].sheet.path}: {names} rise on every route, so they were taken for the "
                f"corners of one fuzzy value. If they are objectives, name them in {SWITCH}."
            )
            fields = gathered(fields, members, stem if stem and len(stem) > 1 else "")
    name_after_files(_candidates(fields))
    return fields


def _with_range(fields: list[Field], numbers: Callable[[Field], Numbers]) -> list[Field]:
    """A low and a high around the one objective are its corners. A min and a max may be."""
    lows = [at for at in fields if at.role is Role.MINIMUM and at.heading in words.LOW]
    highs = [at for at in fields if at.role is Role.CAPACITY and at.heading in words.HIGH]
    members = [*lows, *_candidates(fields), *highs]
    if not (len(members) == 3 and len(lows) == len(highs) == 1):
        return fields
    low, middle, high = members
    corners, is_bound = _rising(members, numbers), low.heading in words.BOUND
    pair = f"{low.sheet.path}: {low.heading!r} and {high.heading!r} were taken for"
    if len(corners) and not is_bound:
        note(f"{pair} corners of {middle.name!r}. If they limit the routes, call them min and max.")
        return gathered(fields, members, str(middle.name))
    if corners[:, 0].any() or not is_bound:
        note(
            f"{pair} limits on the routes. If they are corners of {middle.name!r}, call them "
            f"'{middle.name} low' and '{middle.name} high'."
        )
    return fields


def _rising(members: Sequence[Field], numbers: Callable[[Field], Numbers]) -> Floats:
    """Their values side by side if they are crisp and never fall, and otherwise no rows."""
    each = list(map(numbers, members))
    crisp = all(at.corners.shape[1] == 1 and not at.objects for at in each)
    if crisp and all(np.array_equal(at.given, each[0].given) for at in each):
        corners = np.hstack([at.corners for at in each])
        if (np.diff(corners) >= 0).all():
            return corners
    return np.empty((0, len(members)))
