"""Settles each file's decimal mark, once, from all the numbers in it."""

import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

import attrs

from fuzzytp.errors import InputError
from fuzzytp.files.account import note
from fuzzytp.files.sheets.cells.notation import COMMA, MARK_NAMES, POINT, may_be_corners, readings
from fuzzytp.files.sheets.cells.runs import Marks, Run
from fuzzytp.support.wording import number


@attrs.frozen
class _Witness:
    """The cells of a run that share a pattern."""

    run: Run
    code: int

    @property
    def pattern(self) -> str:
        return self.run.patterns[self.code]

    @property
    def place(self) -> str:
        return self.run.place(self.run.with_pattern(self.code)[0])

    def texts(self) -> Iterator[str]:
        return (self.run.cells[position].strip() for position in self.run.with_pattern(self.code))


def as_mark(decimal: object) -> str:
    for mark, name in MARK_NAMES.items():
        if decimal in (mark, name) or (decimal, mark) == ("dot", POINT):
            return mark
    raise InputError(f"the decimal mark is 'point' or 'comma' ('.' or ','), not {decimal!r}")


def decimal_marks(runs: Sequence[Run], stated: Mapping[Path, str]) -> Marks:
    """The mark of each file: the one stated for it, or else the one that its cells show."""
    paths = dict.fromkeys(run.sheet.path for run in runs)
    return {
        path: stated.get(path) or _mark_shown([run for run in runs if run.sheet.path == path])
        for path in paths
    }


def _mark_shown(runs: Sequence[Run]) -> str:
    proofs: dict[str, _Witness] = {}
    doubts = []
    for run in runs:
        for code, pattern in enumerate(run.patterns):
            meanings = readings(pattern)
            if len(meanings) == 1:
                proofs.setdefault(next(iter(meanings)), _Witness(run, code))
            elif meanings and meanings[POINT] != meanings[COMMA]:
                doubts.append(_Witness(run, code))
    if len(proofs) > 1:
        point, comma = proofs[POINT], proofs[COMMA]
        raise InputError(
            f"{comma.place}: {next(comma.texts())!r} has a decimal comma, but {point.place} has "
            f"{next(point.texts())!r}, with a decimal point; use one mark throughout the file"
        )
    if POINT in proofs:
        _require_no_bare_corners(runs)
    if proofs or not doubts:
        return next(iter(proofs), POINT)
    if not _delimiter_settles(runs, doubts):
        raise InputError(
            f"{_both_meanings(doubts[0])}, and nothing else in the file settles it; "
            "say which with --decimal point or --decimal comma (in Python, decimal=)"
        )
    if POINT not in doubts[0].pattern:
        note(f"{_both_meanings(doubts[0])}. The first was taken; --decimal comma gives the second.")
    return POINT


def _require_no_bare_corners(runs: Sequence[Run]) -> None:
    """``100,200,300`` is a hundred million only if some other number in the file says so."""
    with_commas = [
        _Witness(run, code)
        for run in runs
        for code, pattern in enumerate(run.patterns)
        if re.fullmatch(r" *[\d,.]*,[\d,.]* *", pattern)
    ]
    if with_commas and all(may_be_corners(text) for each in with_commas for text in each.texts()):
        text = next(with_commas[0].texts())
        raise InputError(
            f"{with_commas[0].place}: {text!r} and the like may be triangles or trapezoids, or "
            "numbers with thousands separators. For fuzzy values, write brackets, as in "
            f"({text.replace(',', '; ')}); for plain numbers, give --decimal point "
            "(in Python, decimal=)"
        )


def _delimiter_settles(runs: Sequence[Run], doubts: Sequence[_Witness]) -> bool:
    """Commas between cells suggest a decimal point. That is enough if the digits agree.

    Beside a bare 431, the last zero of 9.450 or 9,450 suggests thousands, since a spreadsheet
    that writes 431 without decimals would write 9.45.
    """
    if runs[0].sheet.delimiter != COMMA:
        return False
    has_bare = any(
        re.search(r"(?<![\d.,])\d+(?![.,]?\d)", pattern) for run in runs for pattern in run.patterns
    )

    def ends_in_zero(mark: str) -> bool:
        ending = re.compile(rf"\d[{mark}]\d\d0")
        return any(any(map(ending.search, doubt.texts())) for doubt in doubts)

    with_points = [POINT in doubt.pattern for doubt in doubts]
    if any(with_points):
        return all(with_points) and not (has_bare and ends_in_zero(POINT))
    return has_bare and ends_in_zero(COMMA)


def _both_meanings(doubt: _Witness) -> str:
    text = next(doubt.texts())
    point, comma = (
        "; ".join(number(corner).replace(",", "") for corner in corners)
        for corners in readings(text).values()
    )
    return f"{doubt.place}: {text!r} is {point} with a decimal point and {comma} with a comma"
