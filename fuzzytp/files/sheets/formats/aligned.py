"""The cells of a table that is set out with spaces."""

import itertools
import re
from collections.abc import Sequence

import numpy as np

from fuzzytp.files.sheets.cells.notation import readings

# The spaces inside a fuzzy value part no cells.
_KEPT_TOGETHER = re.compile(r'"[^"\n]*"|\([^()\n]*\)|\[[^\[\]\n]*\]|\{.*?\}| +(?:±|\+/-) +')
_GLUE = "\0"


def aligned_records(text: str) -> list[list[str]]:
    """A record for each line. A line that belongs to no table is one cell."""
    lines = [_KEPT_TOGETHER.sub(_glued, line.rstrip()) for line in re.split(r"\r\n?|\n", text)]
    lines = ["" if re.fullmatch(r"[-=_ ]*[-=_]{3}[-=_ ]*", line) else line for line in lines]
    records = [[line] for line in lines]
    for _, group in itertools.groupby(enumerate(lines), lambda at: at[1].startswith("sheet:")):
        filled = [at for at, line in group if line]
        data = [at for at in filled if _ends_in_value(lines[at])]
        # A title may end in a year, but no other row of numbers follows it.
        while data[1:] and filled[filled.index(data[0]) + 1] != data[1]:
            del data[0]
        if not data:
            continue
        body = [at for at in filled if data[0] <= at <= data[-1]]
        header = [at for at in filled if at < data[0]][-1:]
        for rows in ([*header, *body], body):
            if cells := _cells([lines[at] for at in rows]):
                for at, record in zip(rows, cells, strict=True):
                    records[at] = record
                break
            if header and len(lines[header[0]].split()) >= len(lines[body[0]].split()) - 1:
                break
    return [[cell.replace(_GLUE, " ").strip('" ') for cell in record] for record in records]


def _glued(found: re.Match[str]) -> str:
    return found[0].replace(" ", _GLUE)


def _is_entry(word: str) -> bool:
    return bool(word.strip() and readings(word.replace(_GLUE, " ")))


def _ends_in_value(line: str) -> bool:
    *before, last = line.split()
    return bool(before) and not line.startswith("sheet:") and _is_entry(last)


def _cells(lines: Sequence[str]) -> list[list[str]] | None:
    """By position, which alone shows a blank cell; or else by count, if no cell is missing."""
    for rows in (
        _by_position(lines),
        _if_even([re.split("  +", line.strip()) for line in lines], has_corner=False),
        _if_even([line.split() for line in lines], has_corner="  " not in "".join(lines)),
    ):
        if rows and len(rows[0]) > 1 and not any(map(_is_miscut, set(itertools.chain(*rows)))):
            return rows
    return None


def _is_miscut(cell: str) -> bool:
    """Whether it holds two cells, or the ``000`` of a number with a space in it."""
    words = cell.split()
    several = sum(map(_is_entry, words)) > 1 and not readings(cell)
    return (
        several
        or "  " in cell.strip()
        or words == ["000"]
        or (len(words) > 1 and words[0].casefold() in ("supply", "demand") and _is_entry(words[1]))
    )


def _by_position(lines: Sequence[str]) -> list[list[str]]:
    """Cut where every line has a space, and some line has two between its words."""
    width = max(map(len, lines))
    used, wide = np.zeros(width, dtype=bool), np.zeros(width, dtype=bool)
    for line in lines:
        letters = np.frombuffer(line.encode("utf-32-le"), dtype="<u4") != ord(" ")
        used[: len(line)] |= letters
        for gap in re.finditer(r"(?<=\S)  +", line):
            wide[gap.start() : gap.end()] = True
    cuts = [0, *(np.flatnonzero(~used[:-1] & used[1:] & wide[:-1]) + 1).tolist(), width]
    for cut in cuts[1:-1]:
        # The space in Los Angeles parts no columns, as no other line has anything on one side.
        at = cuts.index(cut)
        others = [line for line in lines if not re.fullmatch(r"\S \S", line[cut - 2 : cut + 1])]
        sides = slice(cuts[at - 1], cut), slice(cut, cuts[at + 1])
        if len(others) < len(lines) and not all(
            any(line[side].strip() for line in others) for side in sides
        ):
            cuts.remove(cut)
    return [[line[start:end].strip() for start, end in itertools.pairwise(cuts)] for line in lines]


def _if_even(rows: list[list[str]], has_corner: bool) -> list[list[str]] | None:
    """The row of demands may be a cell short. So may the header, in a table with wide gaps."""
    if not has_corner and rows[2:] and len(rows[0]) + 1 == len(rows[1]):
        rows = [["", *rows[0]], *rows[1:]]
    widths = list(map(len, rows))
    return rows if set(widths[:-1]) <= {widths[0]} and 0 <= widths[0] - widths[-1] <= 1 else None
