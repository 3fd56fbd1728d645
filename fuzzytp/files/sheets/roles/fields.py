"""The columns and grids that hold a value for each route, and what each is called."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence

import attrs

from fuzzytp.errors import listing
from fuzzytp.files.sheets.cells.runs import Run
from fuzzytp.files.sheets.layouts.grid import Grid
from fuzzytp.files.sheets.layouts.lists import RouteList
from fuzzytp.files.sheets.roles import words
from fuzzytp.files.sheets.roles.corners import families
from fuzzytp.files.sheets.roles.headings import Role, mark_in, role_of
from fuzzytp.files.sheets.sheet import Sheet, text_of
from fuzzytp.support.spreadsheet_output import SHEET_NAME_LENGTH, unguarded

Table = Grid | RouteList


@attrs.frozen(eq=False)
class Part:
    """A grid, or one column of a list."""

    table: Table
    run: Run
    column: str | None = None

    def __str__(self) -> str:
        if self.column is not None:
            return f"the column {self.column!r}"
        title = self.table.title if isinstance(self.table, Grid) else ""
        return f"the grid {title!r} in {self.table.sheet}" if title else str(self.table.sheet)


@attrs.define(eq=False)
class Field:
    """One value for each route.

    Attributes:
        parts: One, or one for each corner from the lowest.
        heading: The words that bear on its role.
        name: What it is called, should it be an objective. ``None`` leaves that to its file.
        reversible: Whether the corners may as well run from the highest.
        role: ``None`` until there is evidence.
        is_stated: Whether a mark or the user's choice gave the role.
    """

    parts: Sequence[Part]
    heading: str
    name: str | None
    reversible: bool = False
    role: Role | None = None
    is_stated: bool = False

    @property
    def sheet(self) -> Sheet:
        return self.parts[0].table.sheet

    def __str__(self) -> str:
        if len(self.parts) == 1:
            return str(self.parts[0])
        own = [repr(part.column) for part in self.parts if part.column]
        if len(set(own)) == len(self.parts):
            return f"the corners in the columns {listing(own)}"
        return f"the corners in {listing([repr(part.table.sheet.title) for part in self.parts])}"


def fields_in(tables: Sequence[Table]) -> list[Field]:
    return [field for table in tables for field in _fields(table)]


def _fields(table: Table) -> Iterator[Field]:
    sheet = table.sheet
    if isinstance(table, RouteList):
        for column in table.columns:
            names = (
                (title_of(sheet), _chosen_name(sheet))
                if column in words.VALUE
                else (column, column)
            )
            yield _field(Part(table, table.run(column), column), *names)
        return
    part = Part(table, table.body)
    corner = unguarded(table.corner) if sheet.is_text else table.corner
    if mark_in(corner):
        yield _field(part, corner, None)
    elif table.title:
        yield _field(part, table.title, words.without_unit(table.title))
    else:
        heading, name = title_of(sheet), _chosen_name(sheet)
        # A title is as often the problem's, so it counts only in a sheet that nobody has named.
        titles = table.captions if words.is_new_sheet(sheet.title) else ()
        texts = [corner, *(text for text in titles if role_of(text.split()[-1]))]
        # A corner such as "From/To" or "No" speaks of the labels.
        said = (text for text in texts if role_of(text) not in (None, Role.NUMBERING, Role.LABEL))
        yield _field(part, heading if name or role_of(heading) else next(said, heading), name)


def _field(part: Part, heading: str, name: str | None) -> Field:
    if mark := mark_in(heading):
        return Field([part], heading, mark[1], role=mark[0], is_stated=True)
    return Field([part], heading, name)


def title_of(sheet: Sheet) -> str:
    """A sheet that nobody has named goes by its file."""
    return sheet.path.stem if words.is_new_sheet(sheet.title) else sheet.title


def _chosen_name(sheet: Sheet) -> str | None:
    """A spreadsheet that opens a CSV file names the sheet after it."""
    is_default = sheet.name in (None, sheet.path.stem[:SHEET_NAME_LENGTH])
    return None if is_default or words.is_new_sheet(sheet.title) else text_of(sheet.title)


def name_after_files(fields: Sequence[Field]) -> None:
    """Name those that nobody has named."""
    for field in (field for field in fields if field.name is None):
        sheet, stem = field.sheet, field.sheet.path.stem
        in_file = [other for other in fields if other.sheet.path == sheet.path]
        if len(fields) == 1 or len(field.parts) > 1:
            field.name = words.lone_objective(stem)
        elif len(in_file) == 1 or sheet.name == stem:
            field.name = text_of(stem)
        else:
            field.name = "cost" if field is in_file[0] else sheet.title


def corner_sheets(sheets: Sequence[Sheet]) -> list[tuple[str, list[Sheet], bool]]:
    """Sheets or files that are named for corners: their stem, themselves, and if reversible."""
    titles = list(map(title_of, sheets))
    return [
        (family.stem, [sheets[at] for at in family.members], family.reversible)
        for family in families(titles)
    ]


def with_corners_gathered(fields: list[Field], apart: Collection[Field]) -> list[Field]:
    """One field for the sheets or the columns that are named as corners, but for some ``apart``."""
    free = [field for field in fields if field not in apart and not field.is_stated]
    by_sheet: defaultdict[Sheet, dict[str | None, Field]] = defaultdict(dict)
    for field in free:
        by_sheet[field.sheet][field.parts[0].column] = field
    found = [
        (stem if column in (None, "value") else column, [by_sheet[at][column] for at in own], turns)
        for stem, own, turns in corner_sheets(list(by_sheet))
        for column in by_sheet[own[0]]
        if all(column in by_sheet[sheet] for sheet in own)
    ]
    for columns in (list(each.values()) for each in by_sheet.values()):
        found += [
            (family.stem, [columns[at] for at in family.members], family.reversible)
            for family in families([field.parts[0].column or "" for field in columns])
        ]
    for stem, members, reversible in found:
        rest = [field for field in fields if field not in members]
        # Beside other values, a bare minimum and maximum are limits.
        is_limits = not stem and len(members) == 2 and rest
        if len(rest) + len(members) == len(fields) and not is_limits:
            fields = gathered(fields, members, stem or "", reversible)
    return fields


def gathered(
    fields: Sequence[Field], members: Sequence[Field], stem: str, reversible: bool = False
) -> list[Field]:
    """The fields, with one in place of some."""
    parts = [part for member in members for part in member.parts]
    one = Field(parts, stem or "cost", stem or None, reversible)
    return [one if at is members[0] else at for at in fields if at not in members[1:]]
