"""A report's content, apart from the format that it is written in.

All text here is plain. Each writer escapes it for its own format.
"""

from collections.abc import Sequence
from typing import Literal

import attrs


@attrs.frozen
class Heading:
    text: str
    level: int = 2


@attrs.frozen
class Paragraph:
    text: str
    tone: Literal["plain", "lead", "warning", "aside"] = "plain"


@attrs.frozen
class TableauCell:
    """A cell of a tableau: a value, with the shipment and the loop sign written beside it."""

    value: str
    shipment: str = ""
    sign: Literal["", "+", "-"] = ""
    chosen: bool = False
    struck: bool = False


@attrs.frozen
class Table:
    """Numbers stay numbers, so that a workbook can hold them as such."""

    columns: Sequence[str]
    rows: Sequence[Sequence[str | float | TableauCell | None]]


Block = Heading | Paragraph | Table
