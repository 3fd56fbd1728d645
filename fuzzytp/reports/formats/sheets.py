"""Blocks as CSV and as a workbook, with every digit of their numbers."""

from collections.abc import Iterable, Iterator, Sequence

from fuzzytp.reports.blocks import Block, Cell, Heading, Items, Paragraph, Table, TableauCell
from fuzzytp.reports.formats.layout import TEXT_KEY, tableau_text, with_tableau_key
from fuzzytp.support.spreadsheet_output import Row, csv_bytes, sheet_names, workbook_bytes


def as_csv(blocks: Iterable[Block]) -> bytes:
    """The tables alone, with an empty line between them."""
    return csv_bytes(_rows(block for block in blocks if isinstance(block, Table)))


def as_workbook(blocks: Iterable[Block]) -> bytes:
    """A sheet for the opening, and one for each section."""
    titles, sections = zip(*_sections(with_tableau_key(blocks, TEXT_KEY)), strict=True)
    names = sheet_names(map(_text, titles))
    return workbook_bytes(dict(zip(names, map(_rows, sections), strict=True)))


def _sections(blocks: Iterable[Block]) -> Iterator[tuple[str, Sequence[Block]]]:
    title, section = "Summary", list[Block]()
    for block in blocks:
        if isinstance(block, Heading) and block.level == 2:
            if section:
                yield title, section
            title, section = block.text, []
        else:
            section.append(block)
    yield title, section


def _rows(blocks: Iterable[Block]) -> list[Row]:
    rows: list[Row] = []
    for block in blocks:
        match block:
            case Table(columns, body):
                rows += [*([_value(cell) for cell in row] for row in (columns, *body)), []]
            case Items(texts):
                rows += [[_text(text)] for text in texts]
            case Paragraph(text, "warning"):
                rows.append([_text(f"WARNING: {text}")])
            case Heading(text) | Paragraph(text):
                rows.append([_text(text)])
    return rows[:-1] if rows and not rows[-1] else rows


def _value(cell: Cell) -> str | float | None:
    if isinstance(cell, TableauCell):
        return _text(tableau_text(cell))
    if isinstance(cell, str):
        return _text(cell)
    return None if cell is None else float(cell)


def _text(text: str) -> str:
    """Half a surrogate pair is the one thing that UTF-8 cannot hold."""
    return text.encode(errors="backslashreplace").decode()
