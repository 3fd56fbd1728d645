"""``read``: finds out what each file is, and hands it to the reader of that format."""

import contextlib
import enum
import gc
import re
import warnings
from collections.abc import Iterable, Iterator, Sequence
from os import PathLike
from pathlib import Path
from typing import Any

import attrs

from fuzzytp.errors import InputError, unknown
from fuzzytp.files import limits
from fuzzytp.files.account import Account, keeping_account
from fuzzytp.files.decoding import decode, naming, read_bytes
from fuzzytp.files.documents import versions

FilePath = str | PathLike[str]

_ZIP, _OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


class Format(enum.Enum):
    JSON = enum.auto()
    TOML = enum.auto()
    DELIMITED = enum.auto()
    WORKBOOK = enum.auto()
    INSTANCE = enum.auto()


SUFFIXES = {
    ".json": Format.JSON,
    ".toml": Format.TOML,
    ".csv": Format.DELIMITED,
    ".tsv": Format.DELIMITED,
    ".xlsx": Format.WORKBOOK,
    ".ods": Format.WORKBOOK,
    ".vrp": Format.INSTANCE,
    ".tsp": Format.INSTANCE,
    ".atsp": Format.INSTANCE,
}
SPREADSHEETS = (Format.DELIMITED, Format.WORKBOOK)

# How a file begins, for a suffix such as .txt, which both Solomon and Excel use.
_OPENINGS = {
    Format.JSON: r"\A\s*[{\[]\s*[\"{\[]",
    Format.TOML: r"(?m)^\s*(format|kind)\s*=",
    Format.INSTANCE: r"(?m)^\s*(VEHICLE\s*$|DIMENSION\s*:|\w+_SECTION\s*$|CUST NO\.)"
    # Solomon's rows without their headings: a depot without demand or service, then a customer.
    r"|\A(?:[^\n,;]*\n){0,8}?[ \t]*[01](?:[ \t]+-?[\d.]+){2}[ \t]+0(?:\.0*)?(?:[ \t]+[\d.]+){2}"
    r"[ \t]+0(?:\.0*)?[ \t]*\n\s*[12](?:[ \t]+-?[\d.]+){6}[ \t]*$",
}


def read(
    path: FilePath | Iterable[FilePath],
    *more_paths: FilePath,
    decimal: str | None = None,
    encoding: str | None = None,
    rounding: str | None = None,
    objectives: str | Iterable[str] | None = None,
    speed: Any = None,
) -> Any:
    """Read a ``TransportProblem`` or a ``RoutingProblem``.

    The formats are JSON, TOML, CSV, TSV, xlsx, ods, xls, Solomon and VRPLIB. Whatever is left out
    of a spreadsheet, or assumed about it, is told in a warning. The problem's ``reading`` says
    what each column and sheet was taken for.

    Args:
        path: A file, or a list of files.
        more_paths: Further spreadsheets of the same problem, such as one for each objective.
        decimal: ``"."`` or ``","`` (or ``"point"`` or ``"comma"``), for a spreadsheet whose cells
            do not settle its decimal mark.
        encoding: The code page of a text file that is not Unicode, such as ``"cp1251"``.
        rounding: How the distances of a Solomon or VRPLIB file are rounded.
        objectives: The names of the columns, sheets or files that are objectives. No other is one.
        speed: The speed in a routing problem, which latitudes and longitudes need: km/h.

    Raises:
        InputError: Naming the file, the place in it and the cause.
    """
    given = [path] if isinstance(path, str | PathLike) else path
    paths = [Path(each) for each in (*given, *more_paths)]
    if not paths:
        raise InputError("there are no files to read")
    for repeated in (each for each in paths if paths.count(each) > 1):
        raise InputError(f"{repeated} is given twice")
    chosen = [objectives] if isinstance(objectives, str) else list(objectives or ())
    try:
        with keeping_account() as account, collector_paused():
            files = [open_file(each, _content(each), encoding) for each in paths]
            _require_fitting_options(files, decimal, rounding)
            if files[0].format in SPREADSHEETS:
                problem = problem_in_spreadsheets(files, decimal, chosen, speed)
                _require_fitting_kind(problem.kind, chosen, speed)
            else:
                with naming(files[0].path):
                    problem = _problem_in_text(files[0], encoding, rounding)
                    problem = adjusted(problem, chosen, speed)
    except MemoryError:
        raise InputError(f"{paths[0]}: there is not enough memory to read it") from None
    finally:
        for message in account.notes:
            warnings.warn(message, stacklevel=2)
    return with_reading(problem, _sentences(account, paths))


def with_reading(problem: Any, sentences: Iterable[str]) -> Any:
    """Give a newly made problem its account of the files, which is no part of its value."""
    object.__setattr__(problem, "_reading", tuple(sentences))
    return problem


def adjusted(problem: Any, objectives: Sequence[str], speed: Any) -> Any:
    """A whole problem with only these objectives, if any are named, and at this speed."""
    _require_fitting_kind(problem.kind, objectives, speed)
    problem = problem if speed is None else problem.replace(speed=speed)
    if not objectives:
        return problem
    for name in objectives:
        if name not in problem.objectives:
            raise unknown("objective", name, problem.objectives)
    by_objective = {
        field: {name: each for name, each in getattr(problem, field).items() if name in objectives}
        for field in ("objectives", "goals", "fixed_charges", "opening_charges")
    }
    maximize = [name for name in problem.maximize if name in objectives]
    return problem.replace(maximize=maximize, **by_objective)


def _require_fitting_kind(kind: str, objectives: Sequence[str], speed: Any) -> None:
    if speed is not None and kind != "routing":
        raise InputError("a speed is only for a routing problem")
    if objectives and kind != "transport":
        raise InputError(f"the objectives of a {kind} problem cannot be chosen")


def _sentences(account: Account, paths: Sequence[Path]) -> Iterator[str]:
    """Without the files' folders, as a report is handed on."""
    distinct = len({path.name for path in paths}) == len(paths)
    for sentence in (*account.facts, *account.notes):
        for path in paths if distinct else ():
            sentence = sentence.replace(str(path), path.name)
        yield sentence


@attrs.frozen
class File:
    """A workbook keeps its bytes, and any other file its text."""

    path: Path
    format: Format
    text: str = ""
    packed: bytes = b""


def open_file(path: Path, content: bytes, encoding: str | None = None) -> File:
    with naming(path):
        if content.startswith((_ZIP, _OLD_OFFICE)):
            return File(path, Format.WORKBOOK, packed=content)
        named = SUFFIXES.get(path.suffix.lower())
        if named is Format.WORKBOOK and content:
            raise InputError("this is not a workbook; if it is text, end its name with .csv")
        text = decode(content, encoding, path)
    top = text[:5000].replace("\r", "\n")
    opened = (each for each, opening in _OPENINGS.items() if re.search(opening, top))
    return File(path, named or next(opened, Format.DELIMITED), text)


def problem_in_spreadsheets(
    files: Sequence[File],
    decimal: str | None = None,
    objectives: Sequence[str] = (),
    speed: Any = None,
) -> Any:
    from fuzzytp.files.sheets.formats.delimited import sheets_in_text
    from fuzzytp.files.sheets.reading import problem_in

    sheets = []
    for file in files:
        with naming(file.path):
            if file.format is Format.DELIMITED:
                sheets += sheets_in_text(file.text, file.path)
            else:
                from fuzzytp.files.sheets.formats.workbook import sheets_in_workbook

                sheets += sheets_in_workbook(file.packed, file.path)
    return problem_in(sheets, [file.path for file in files], decimal, objectives, speed)


def _content(path: Path) -> bytes:
    with naming(path):
        is_toml = SUFFIXES.get(path.suffix.lower()) is Format.TOML
        return read_bytes(path, limits.TOML_BYTES if is_toml else limits.FILE_BYTES)


def _require_fitting_options(
    files: Sequence[File], decimal: str | None, rounding: str | None
) -> None:
    for file in files:
        if file.format not in SPREADSHEETS and len(files) > 1:
            raise InputError(f"{file.path} is a whole problem; only spreadsheets are read together")
        if file.format not in SPREADSHEETS and decimal is not None:
            raise InputError(f"{file.path}: the decimal mark can be chosen only for a spreadsheet")
        if file.format is not Format.INSTANCE and rounding is not None:
            raise InputError(
                f"{file.path}: rounding can be chosen only for Solomon and VRPLIB files"
            )


def _problem_in_text(file: File, encoding: str | None, rounding: str | None) -> Any:
    if file.format is Format.INSTANCE:
        from fuzzytp.files.instances.reading import read_instance

        return read_instance(file.path, rounding=rounding, encoding=encoding)
    parse = versions.parse_json if file.format is Format.JSON else versions.parse_toml
    return versions.problem_from(parse(file.text))


@contextlib.contextmanager
def collector_paused() -> Iterator[None]:
    """Searching a million new rows for cycles, again and again, would double the time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()
