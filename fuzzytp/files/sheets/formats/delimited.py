"""The sheets in CSV or TSV text."""

import csv
import functools
import io
import itertools
import re
import statistics
from collections.abc import Iterator
from pathlib import Path

from fuzzytp.errors import InputError
from fuzzytp.files import limits
from fuzzytp.files.sheets.formats.aligned import aligned_records
from fuzzytp.files.sheets.sheet import TOP_ROWS, Sheet

SHEET_LINE = "sheet:"

# A tie goes to the earlier one, as commas also stand inside numbers and names.
_DELIMITERS = "\t;,|"
_SAMPLE_CHARACTERS = 2_000_000
_PIECE = r" *[-+.,\d][-+.,;\deE ]*"
_CUT_UP = re.compile(
    rf"(?<![^\0])(?:[(\[]{_PIECE}(?:\0{_PIECE}){{2,6}}[)\]]|\[{_PIECE}\0{_PIECE}\]) *(?![^\0])"
)


def sheets_in_text(text: str, path: Path) -> list[Sheet]:
    """One sheet, or several if lines such as ``sheet: time`` divide the text."""
    if text.lstrip().startswith("```"):
        text = re.sub(r"(?m)^```\w*", "", text)
    if "|" in text and "---" in text:
        # The rule under the header of a Markdown table.
        text = re.sub(r"(?m)^\|(?: *:?-{3,}:? *\|)+ *(?=\r?$)", "", text)
    if declared := re.match(r'"?sep=([^\w"\r\n])"?[^\w\r\n]*(?=[\r\n])', text):
        delimiter, text = declared[1], text[declared.end() :]
    else:
        delimiter = _delimiter_of(_top_lines(text))
    _require_few_cells(text, delimiter)
    records = aligned_records(text) if delimiter == " " else _records(text, delimiter)
    if delimiter != " " and any(
        f"{delimiter}{gap}{bracket}" in text for bracket in "([" for gap in ("", " ")
    ):
        records = [_with_brackets_whole(record, delimiter) for record in records]
    numbers = [number for number, row in enumerate(records, start=1) if "".join(row).strip()]
    rows = [records[number - 1] for number in numbers]
    names: dict[int, str | None] = {-1: None}
    if SHEET_LINE in text:
        names |= {at: _sheet_name(row) for at, row in enumerate(rows) if _sheet_name(row)}
    sheet = functools.partial(
        Sheet, delimiter=delimiter, as_written=text.endswith(f"{delimiter}\r\n")
    )
    return [
        sheet(path, names[line], rows[line + 1 : end], numbers[line + 1 : end])
        for line, end in itertools.pairwise([*names, len(rows)])
    ]


def _reader(text: str, delimiter: str) -> Iterator[list[str]]:
    # A StringIO would hold four bytes for each character.
    lines = io.TextIOWrapper(io.BytesIO(text.encode()), encoding="utf-8", newline="")
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)


def _top_lines(text: str) -> list[str]:
    """The first lines that hold anything, without what stands in quotation marks or brackets."""
    sample = re.sub(r'"[^"]*"|\([^()\n]*\)|\[[^][\n]*\]', "x", text[:_SAMPLE_CHARACTERS])
    return list(filter(str.strip, sample.splitlines()))[: 4 * TOP_ROWS]


def _delimiter_of(lines: list[str]) -> str:
    """A space stands for a table that is set out with them."""
    best = max(_DELIMITERS, key=lambda candidate: _table_height(lines, candidate))
    # Between aligned cells, a comma or a semicolon may stand inside a number.
    bare = [re.sub(r"(?<=\d)[,;](?=\d)", "", line) if "  " in line else line for line in lines]
    height = _table_height(bare, best)
    spaced = sum(best not in line and bool(re.search(r"\S +[-\dxM]", line)) for line in bare)
    return " " if height < min(2, spaced) else best


def _require_few_cells(text: str, delimiter: str) -> None:
    """Count before parsing, which takes some 60 bytes for each cell."""
    if len(text) < limits.CELLS:
        return
    starts = [found.start() for found in re.finditer(f"\n{SHEET_LINE}", text)]
    for start, end in itertools.pairwise([0, *starts, len(text)]):
        # Delimiters may stand inside cells, so the top lines tell how wide the table is.
        lines = _top_lines(text[start : min(end, start + _SAMPLE_CHARACTERS)]) or [""]
        cuts = (len(at.split()) - 1 if delimiter == " " else at.count(delimiter) for at in lines)
        height = (text.count("\n", start, end) or text.count("\r", start, end)) - 2
        if (cells := (statistics.median_high(cuts) - 1) * height) > limits.CELLS:
            raise InputError(
                f"the table has about {cells:,} cells, and the limit is {limits.CELLS:,} cells"
            )


def _table_height(lines: list[str], delimiter: str) -> int:
    """The most lines on end that the delimiter cuts to about the same width."""
    widths = [line.count(delimiter) for line in lines]
    best = height = 0
    for before, width in itertools.pairwise([0, *widths]):
        height = 0 if not width else height + 1 if abs(width - before) <= 1 else 1
        best = max(best, height)
    return best


def _records(text: str, delimiter: str) -> list[list[str]]:
    records: list[list[str]] = []
    try:
        records.extend(_reader(text, delimiter))
    except csv.Error as error:
        snug = re.sub(rf'(?<=[^"\s{re.escape(delimiter)}]") +(?=[{delimiter}\r\n]|\Z)', "", text)
        if snug != text:
            return _records(snug, delimiter)
        cause = (
            f"a cell is longer than the limit, {csv.field_size_limit():,} characters"
            if "limit" in str(error)
            else 'a quotation mark (") is not closed where its cell ends'
        )
        raise InputError(f"row {len(records) + 1}: {cause}") from None
    return records


def _with_brackets_whole(record: list[str], delimiter: str) -> list[str]:
    """Put ``(1, 2, 3)`` together again where it was typed without quotation marks."""
    line = "\0".join(record)
    if "(" not in line and "[" not in line:
        return record
    return _CUT_UP.sub(lambda cut: cut[0].replace("\0", f"{delimiter} "), line).split("\0")


def _sheet_name(row: list[str]) -> str | None:
    is_line = row[0].startswith(SHEET_LINE) and not "".join(row[1:]).strip()
    return row[0].removeprefix(SHEET_LINE).strip() if is_line else None
