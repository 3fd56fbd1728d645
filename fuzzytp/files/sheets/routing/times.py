"""Clock times in the cells of a routing problem."""

import re
from collections.abc import Sequence

from fuzzytp.files.account import note, tell
from fuzzytp.files.sheets.cells.runs import Run
from fuzzytp.files.sheets.sheet import Cell, Clock, text_of
from fuzzytp.routing.clock import as_duration, as_moment


def windows_are_clocks(ends: Sequence[Run]) -> bool:
    """Whether 1700 is a time of day, as it is beside 0830. Otherwise it is a number of minutes."""
    digits = [(text_of(cell), run, at) for run in ends for at, cell in enumerate(run.cells)]
    digits = [each for each in digits if each[0].isdigit()]
    if any(re.fullmatch(r"0\d{3}", text) for text, _, _ in digits):
        tell("The windows are times of day, such as 0830 for 08:30.")
        return True
    # A spreadsheet drops the zero of 0830. No day has as many minutes as 1700.
    if all(re.fullmatch(r"([5-9]|1\d|2[0-3])([0-5][05])", text) for text, _, _ in digits):
        for text, run, at in [each for each in digits if int(each[0]) > 24 * 60][:1]:
            note(
                f"{run.place(at)}: {text} and the other windows were read as plain numbers. If "
                f"they are times of day, write them as {text[:2]}:{text[2:]}."
            )
    return False


def with_minutes(run: Run, digits: bool = False) -> Run:
    """The same run if it has no clock times. ``digits`` says that 830 is one."""
    if not digits and not any(re.search(r"[:hH?]", pattern) for pattern in run.patterns):
        return run

    def minutes(position: int, cell: Cell) -> Cell:
        if isinstance(cell, Clock):
            return cell.minutes
        text = text_of(cell)
        if digits and re.fullmatch(r"\d{3,4}", text):
            return float(as_moment(text.zfill(4), run.place(position)))
        found = as_duration(text, run.place(position))
        return cell if found is text else float(found)

    cells = [minutes(position, cell) for position, cell in enumerate(run.cells)]
    return run if cells == list(run.cells) else Run.of(run.sheet, cells, run.place)
