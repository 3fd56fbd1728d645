"""``write``: a problem as a file of any format, whole or not at all."""

import math
import warnings
from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any

from fuzzytp.core.problem import Problem
from fuzzytp.errors import InputError, listing
from fuzzytp.files import limits
from fuzzytp.files.decoding import naming
from fuzzytp.files.documents import layout, versions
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
        return (layout.as_json if suffix == ".json" else layout.as_toml)(document).encode()
    from fuzzytp.files.sheets.writing import as_delimited, as_workbook

    if suffix in _DELIMITERS:
        content = as_delimited(document, _DELIMITERS[suffix], target.stem)
    else:
        content = as_workbook(document, target.stem)
    _require_round_trip(problem, document, content, target)
    return content


def _require_round_trip(
    problem: Problem[Any], document: Mapping[str, Any], content: bytes, target: Path
) -> None:
    """The reader forgives stray spaces and gives meaning to some words, so ask it."""
    advice = "JSON and TOML can hold it"
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            again = problem_in_spreadsheets([open_file(target, content)])
    except InputError as error:
        raise InputError(f"a spreadsheet cannot hold this problem ({error}); {advice}") from None
    if again != problem:
        key, lost = _first_difference(document, versions.document_of(again))
        raise InputError(f"a spreadsheet cannot hold {lost!r:.80} in {key}; {advice}")


def _first_difference(ours: Mapping[str, Any], theirs: Mapping[str, Any]) -> tuple[str, Any]:
    key = next(key for key in (*ours, *theirs) if ours.get(key) != theirs.get(key))
    if not isinstance(ours.get(key), Mapping):
        return key, ours.get(key)
    changed = (
        label for label, value in ours[key].items() if theirs.get(key, {}).get(label) != value
    )
    return key, next(changed, ours[key])
