"""A report's content, apart from the format that it is written in.

All text here is plain. Each writer escapes it for its own format.
"""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Literal, TypeAlias

import attrs

if TYPE_CHECKING:
    from fuzzytp.reports.pictures.geometry import Picture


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


@attrs.frozen
class Figure:
    """A picture with a word on how to read it. Formats without pictures leave both out."""

    picture: "Picture"


Block: TypeAlias = Heading | Paragraph | Items | Table | Figure
