"""``write``: a problem as a file of any format, whole or not at all."""

from os import PathLike
from pathlib import Path
from typing import Any

from fuzzytp.errors import InputError
from fuzzytp.files import format1, layout
from fuzzytp.files.atomic import write_atomically
from fuzzytp.task import Problem


def write(problem: Problem[Any], path: str | PathLike[str]) -> None:
    """Save a problem, in the format that the path's suffix names."""
    target = Path(path)
    lay_out = {".json": layout.as_json, ".toml": layout.as_toml}.get(target.suffix.lower())
    if lay_out is None:
        raise InputError(f"cannot write {target}: end its name with .json or .toml")
    write_atomically(target, lay_out(format1.document_of(problem)).encode())
