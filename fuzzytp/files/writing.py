"""``write``: a problem as a file of any format, whole or not at all."""

import math
from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any

from fuzzytp.core.problem import Problem
from fuzzytp.errors import InputError, listing
from fuzzytp.files import limits
from fuzzytp.files.account import keeping_account
from fuzzytp.files.decoding import naming
from fuzzytp.files.documents import versions
from fuzzytp.files.reading import collector_paused, open_file, problem_in_spreadsheets
from fuzzytp.support.atomic import write_atomically
from fuzzytp.transport.problem import TransportProblem

_SUFFIXES = (".json", ".toml", ".csv", ".tsv", ".xlsx")
_DELIMITERS = {".csv": ",", ".tsv": "\t"}


def write(problem: Problem[Any], path: str | PathLike[str]) -> None:
    """Save a problem as JSON, TOML, CSV, TSV or xlsx, whichever the path's suffix names.

    ``read`` gives the same problem back. An existing file is replaced only once the new one is
    complete.

    Raises:
        InputError: Naming what the format cannot hold. Nothing is written then.
    """
    if not isinstance(problem, Problem):
        raise InputError(f"write takes a problem and then a path, not {type(problem).__name__}")
    target = writable(Path(path))
    with naming(f"cannot write {target}"), collector_paused():
        try:
            content = _content(problem, target)
        except UnicodeEncodeError as error:
            raise InputError(f"{error.object[error.start]!a} is half of a character") from None
        most = limits.TOML_BYTES if target.suffix.lower() == ".toml" else limits.FILE_BYTES
        if len(content) > most:
            raise InputError(f"it would be beyond the limit, {most // limits.MEGABYTE:,} MB")
    write_atomically(target, content)


def writable(path: Path) -> Path:
    if path.suffix.lower() not in _SUFFIXES:
        raise InputError(f"cannot write {path}: the formats are {listing(_SUFFIXES)}")
    return path


def _content(problem: Problem[Any], target: Path) -> bytes:
    if isinstance(problem, TransportProblem) and not problem.sparse:
        cells = math.prod(problem.shape)
        if 2 * cells > limits.FILE_BYTES:
            raise InputError(
                f"a table of {cells:,} cells is beyond the limit for a file; key the tables by "
                "(source, destination) to make the problem sparse"
            )
    suffix, document = target.suffix.lower(), versions.document_of(problem)
    if suffix in (".json", ".toml"):
        return versions.as_text(document, suffix).encode()
    return _as_spreadsheet(problem, document, target)


def _as_spreadsheet(problem: Problem[Any], document: Mapping[str, Any], target: Path) -> bytes:
    """The reader forgives stray spaces and gives meaning to some words, so ask it.

    The objectives are marked as such unless they have plain names and are read with no warning.
    """
    from fuzzytp.files.sheets.roles.headings import is_plain_objective
    from fuzzytp.files.sheets.writing import as_delimited, as_workbook

    suffix, fault = target.suffix.lower(), ""
    plain = document["format"] == 1 and all(
        map(is_plain_objective, document.get("objectives", [""]))
    )
    for with_marks in (False, True) if plain else (True,):
        if suffix in _DELIMITERS:
            content = as_delimited(document, _DELIMITERS[suffix], target.stem, with_marks)
        else:
            content = as_workbook(document, target.stem, with_marks)
        with keeping_account() as account:
            fault = _lost(problem, document, content, target)
        if not fault and (with_marks or not account.notes):
            return content
    raise InputError(f"a spreadsheet cannot hold {fault}; JSON and TOML can hold it")


def _lost(problem: Problem[Any], document: Mapping[str, Any], content: bytes, target: Path) -> str:
    try:
        again = problem_in_spreadsheets([open_file(target, content)])
    except InputError as error:
        return f"this problem ({error})"
    if again == problem:
        return ""
    key, lost = _first_difference(document, versions.document_of(again))
    return f"{lost!r:.80} in {key}"


def _first_difference(ours: Mapping[str, Any], theirs: Mapping[str, Any]) -> tuple[str, Any]:
    key = next(key for key in (*ours, *theirs) if ours.get(key) != theirs.get(key))
    if not isinstance(ours.get(key), Mapping):
        return key, ours.get(key)
    changed = (
        label for label, value in ours[key].items() if theirs.get(key, {}).get(label) != value
    )
    return key, next(changed, ours[key])
