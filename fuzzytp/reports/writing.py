"""Blocks on a screen or in a file, in the format that the file's suffix names."""

import json
import os
import sys
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from fuzzytp.errors import InputError, listing
from fuzzytp.reports.blocks import MOST_ROWS, Block, Paragraph, Table
from fuzzytp.reports.formats.text import Terminal
from fuzzytp.support.atomic import require_not_an_input, write_atomically

SUFFIXES = (".html", ".xlsx", ".csv", ".md", ".tex", ".txt", ".json")
_MOST_COLUMNS = 24


def as_text(blocks: Iterable[Block], *, width: int = 88, styled: bool = False) -> str:
    """The blocks as standard output can print them, with large tables shortened."""
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
    return Terminal(width, encoding, styled).render(_shortened(blocks))


def as_html(blocks: Iterable[Block]) -> str:
    """The blocks as a notebook shows them, with large tables shortened."""
    from fuzzytp.reports.formats import html

    return html.fragment(_shortened(blocks))


def write_blocks(blocks: Iterable[Block], path: str | os.PathLike[str]) -> None:
    """Write the blocks whole, in one of the formats in ``SUFFIXES`` but JSON."""
    target = checked_target(path, suffixes=SUFFIXES[:-1])
    write_atomically(target, file_content(list(blocks), target.suffix))


def checked_target(
    path: str | os.PathLike[str], inputs: Iterable[Path] = (), suffixes: Sequence[str] = SUFFIXES
) -> Path:
    """The path, once it is known that a report can go there and would replace no input."""
    target = Path(path)
    if fault := _fault(target, suffixes):
        raise InputError(f"cannot write {target}: {fault}")
    require_not_an_input(target, inputs)
    return target


def _fault(target: Path, suffixes: Sequence[str]) -> str | None:
    if target.suffix.lower() not in suffixes:
        return f"its name must end in one of {listing(suffixes)}"
    if os.path.isdir(target):
        return "it is a folder"
    if not os.path.isdir(target.parent):
        return f"there is no folder {target.parent}"
    if not os.access(target if os.path.exists(target) else target.parent, os.W_OK):
        return "it is read-only"
    return None


def file_content(blocks: Sequence[Block], suffix: str) -> bytes:
    from fuzzytp.reports.formats import html, latex, markdown, sheets

    match suffix.lower():
        case ".csv":
            return sheets.as_csv(blocks)
        case ".xlsx":
            return sheets.as_workbook(blocks)
        case ".html":
            return html.page(blocks).encode()
        case ".md":
            return markdown.render(blocks).encode()
        case ".tex":
            return latex.render(blocks).encode()
    return f"{Terminal().render(blocks)}\n".encode()


def as_json(data: object, indent: int | None = 2) -> str:
    """Strict JSON in ASCII, which any console can print and any program can read."""
    return json.dumps(data, indent=indent, allow_nan=False)


def _shortened(blocks: Iterable[Block]) -> Iterator[Block]:
    for block in blocks:
        if not isinstance(block, Table):
            yield block
            continue
        body, total = block.rows, block.rows[:0]
        if block.totalled:
            body, total = body[:-1], block.rows[-1:]
        rows = [row[:_MOST_COLUMNS] for row in (*body[:MOST_ROWS], *total)]
        yield Table(block.columns[:_MOST_COLUMNS], rows, totalled=block.totalled)
        sizes = ((MOST_ROWS, len(body), "rows"), (_MOST_COLUMNS, len(block.columns), "columns"))
        if cuts := [f"{most} of {size:,} {noun}" for most, size, noun in sizes if size > most]:
            yield Paragraph(f"These are the first {listing(cuts)}. A file holds them all.", "aside")
