"""Blocks as plain text for a terminal."""

import textwrap
import unicodedata
from collections.abc import Iterable, Iterator, Sequence

import attrs

from fuzzytp.reports.blocks import Block, Heading, Items, Paragraph, Table
from fuzzytp.reports.formats.layout import TEXT_KEY, Grid, tableau_text, with_tableau_key
from fuzzytp.support.wording import visible

_SPELT_OUT = {"λ": "lambda", "α": "alpha", "θ": "theta", "×": "x", "→": "->", "−": "-", "–": "-"}
_SPELT_OUT |= {"≤": "<=", "≥": ">=", "…": "...", "─": "-", "·": "*"}
_BOLD, _FAINT, _ALARM = "1", "2", "1;31"
_GAP, _NARROWEST_WRAP = "  ", 40


def encodable(text: str, encoding: str) -> str:
    """The text with whatever the encoding lacks spelt out or escaped."""
    if text.isascii():
        return text
    for symbol, spelling in _SPELT_OUT.items():
        if not symbol.encode(encoding, "ignore"):
            text = text.replace(symbol, spelling)
    return text.encode(encoding, "backslashreplace").decode(encoding)


@attrs.frozen
class Terminal:
    """What a terminal can show. Prose wraps at its width, and a table is never cut to fit."""

    width: int = 88
    encoding: str = "utf-8"
    styled: bool = False

    def render(self, blocks: Iterable[Block]) -> str:
        lines: list[str] = []
        previous: Block | None = None
        for block in with_tableau_key(blocks, TEXT_KEY):
            if shown := list(self._lines(block)):
                attached = isinstance(previous, Heading) and previous.level > 1
                lines += shown if previous is None or attached else ["", *shown]
                previous = block
        return "\n".join(lines)

    def _lines(self, block: Block) -> Iterable[str]:
        match block:
            case Heading(text):
                return self._prose(text, _BOLD)
            case Paragraph(text, "warning"):
                return self._prose(f"WARNING: {text}", _ALARM)
            case Paragraph(text, tone):
                return self._prose(text, {"lead": _BOLD, "aside": _FAINT}.get(tone, ""))
            case Items(texts):
                return [line for text in texts for line in self._prose(f"- {text}", "", "  ")]
            case Table(columns) if columns:
                return self._table(block)
        return ()

    def _prose(self, text: str, style: str, indent: str = "") -> list[str]:
        return [
            self._style(line, style) for line in _wrapped(self._escape(text), self.width, indent)
        ]

    def _table(self, table: Table) -> Iterator[str]:
        grid = Grid.of(table, self._escape, lambda cell: self._escape(tableau_text(cell)))
        columns = zip(grid.header, *grid.rows, strict=True)
        widths = [max(map(columns_of, column)) for column in columns]

        indent = sum(widths[:-1]) + len(_GAP) * (len(widths) - 1)
        if not grid.flush_right[-1]:
            widths[-1] = min(widths[-1], max(self.width - indent, _NARROWEST_WRAP))

        def line(cells: Sequence[str]) -> str:
            *first, last = map(_padded, cells, widths, grid.flush_right)
            if columns_of(last) > widths[-1]:
                last = f"\n{' ' * indent}".join(_wrapped(last, widths[-1]))
            return _GAP.join([*first, last]).rstrip()

        rule = self._style(_GAP.join(self._escape("─") * width for width in widths), _FAINT)
        yield line(grid.header)
        yield rule
        yield from map(line, grid.rows[:-1] if table.totalled else grid.rows)
        if table.totalled:
            yield rule
            yield line(grid.rows[-1])

    def _escape(self, text: str) -> str:
        return encodable(visible(text), self.encoding)

    def _style(self, text: str, style: str) -> str:
        return f"\x1b[{style}m{text}\x1b[0m" if self.styled and style else text


def _wrapped(text: str, width: int, indent: str = "") -> list[str]:
    return textwrap.wrap(
        text, width, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False
    )


def _padded(text: str, width: int, flush_right: bool) -> str:
    padding = " " * (width - columns_of(text))
    return padding + text if flush_right else text + padding


def columns_of(text: str) -> int:
    """The columns that the text takes: two for an ideograph, none for an accent."""
    if text.isascii():
        return len(text)
    spacing = (char for char in text if unicodedata.category(char) not in ("Mn", "Me", "Cf"))
    return sum(2 if unicodedata.east_asian_width(char) in "WF" else 1 for char in spacing)
