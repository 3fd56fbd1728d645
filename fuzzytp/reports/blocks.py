"""A report's content, apart from the format that it is written in.

All text here is plain. Each writer escapes it for its own format.
"""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Literal, TypeAlias

import attrs

from fuzzytp.core.solution import Front, Solution

if TYPE_CHECKING:
    from fuzzytp.reports.pictures.geometry import Picture

# A screen shows this many rows of a table.
MOST_ROWS = 40


@attrs.frozen
class Heading:
    """Level 1 is the title. Each of level 2 starts a section, and a sheet of a workbook."""

    text: str
    level: int = 2


@attrs.frozen
class Paragraph:
    text: str
    tone: Literal["plain", "lead", "warning", "aside"] = "plain"


@attrs.frozen
class Items:
    """A list of short sentences."""

    texts: Sequence[str]


@attrs.frozen
class TableauCell:
    """A cell of a tableau: a value, with the shipment and the loop sign written beside it.

    A cell without a shipment may have a ``note`` in its place, such as a reduced cost.
    """

    value: str
    shipment: str = ""
    sign: Literal["", "+", "-"] = ""
    chosen: bool = False
    struck: bool = False
    note: str = ""


class Share(float):
    """A number that reads best as a percentage."""

    __slots__ = ()


Cell = str | float | TableauCell | None


@attrs.frozen
class Table:
    """Numbers stay numbers, so that a workbook can hold them as such.

    Attributes:
        totalled: Whether the last row sums up the others.
    """

    columns: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    totalled: bool = attrs.field(default=False, kw_only=True)

    def without_empty_columns(self) -> "Table":
        kept = [
            at
            for at in range(len(self.columns))
            if any(row[at] not in (None, "") for row in self.rows)
        ]
        columns, rows = (
            [self.columns[at] for at in kept],
            [[row[at] for at in kept] for row in self.rows],
        )
        return Table(columns, rows, totalled=self.totalled)


@attrs.frozen
class Figure:
    """One of a solution's plots. It is worked out only by a format that has pictures."""

    solution: Solution
    kind: str
    objective: str | None = None
    front: Front | None = None


@attrs.frozen
class Drawing:
    """A picture that is already worked out."""

    picture: "Picture"


Block: TypeAlias = Heading | Paragraph | Items | Table | Figure | Drawing
