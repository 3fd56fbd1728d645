"""Blocks as Markdown, with GitHub's tables."""

import re
from collections.abc import Iterable

from fuzzytp.reports.blocks import Block, Heading, Items, Paragraph, Table, TableauCell
from fuzzytp.reports.formats.layout import LOOP_SIGNS, Grid, with_tableau_key
from fuzzytp.support.wording import visible

_MARKUP = re.compile(r"[\\`*_\[\]|~$#@]|:(?=//)|(?<=www)\.")
_LIST_MARKER = re.compile(r"^(\d*)([-+=]|(?<=\d)[.)](?!\S))")
_KEY = (
    "In a tableau, a shipment is in bold and a reduced cost in italics, before the cell's entry. "
    "▶ marks the chosen cell, and ⊕ and ⊖ the corners of its loop."
)
_ENTITIES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;"})


def render(blocks: Iterable[Block]) -> str:
    return "\n\n".join(filter(None, map(_block, with_tableau_key(blocks, _KEY)))) + "\n"


def _block(block: Block) -> str:
    match block:
        case Heading(text, level):
            return f"{'#' * level} {_escape(text)}"
        case Paragraph(text, "warning"):
            return f"> **Warning.** {_escape(text)}"
        case Paragraph(text, "lead"):
            return f"**{_escape(text)}**"
        case Paragraph(text):
            return _prose(text)
        case Items(texts):
            return "\n".join(f"- {_prose(text)}" for text in texts)
        case Table():
            return _table(block)
    return ""


def _prose(text: str) -> str:
    return _LIST_MARKER.sub(r"\1\\\2", _escape(text))


def _table(table: Table) -> str:
    grid = Grid.of(table, _escape, _tableau_cell)
    rule = ["--:" if right else ":--" for right in grid.flush_right]
    rows = list(grid.rows)
    if table.totalled:
        rows[-1] = [cell and f"**{cell}**" for cell in rows[-1]]
    return "\n".join(f"| {' | '.join(row)} |" for row in [grid.header, rule, *rows])


def _tableau_cell(cell: TableauCell) -> str:
    value = _escape(cell.value)
    parts = [
        "▶" if cell.chosen else "",
        cell.shipment and f"**\\[{_escape(cell.shipment)}\\]**",
        cell.note and f"*({_escape(cell.note)})*",
        LOOP_SIGNS[cell.sign],
        f"~~{value}~~" if cell.struck and value else value,
    ]
    return " ".join(filter(None, parts))


def _escape(text: str) -> str:
    return _MARKUP.sub(r"\\\g<0>", visible(text).strip()).translate(_ENTITIES)
