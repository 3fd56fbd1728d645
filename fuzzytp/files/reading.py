"""``read``: finds out what each file is, and hands it to the reader of that format."""

from collections.abc import Iterable
from os import PathLike
from pathlib import Path
from typing import Any

from fuzzytp.errors import InputError
from fuzzytp.files import format1, limits
from fuzzytp.files.decoding import decode, naming, read_bytes

FilePath = str | PathLike[str]


def read(
    path: FilePath | Iterable[FilePath],
    *more_paths: FilePath,
    decimal: str | None = None,
    encoding: str | None = None,
    rounding: str | None = None,
) -> Any:
    """Read a ``TransportProblem`` or a ``RoutingProblem``."""
    paths = [Path(each) for each in ([path] if isinstance(path, str | PathLike) else path)]
    paths += map(Path, more_paths)
    if len(paths) != 1:
        raise InputError("give one file")
    only = paths[0]
    with naming(only):
        if only.suffix.lower() in (".txt", ".vrp"):
            from fuzzytp.routing.instances import read_instance

            return read_instance(only, **({} if rounding is None else {"rounding": rounding}))
        if only.suffix.lower() == ".toml":
            text = decode(read_bytes(only, limits.TOML_BYTES), encoding, only)
            return format1.problem_from(format1.parse_toml(text))
        return format1.problem_from(format1.parse_json(decode(read_bytes(only), encoding, only)))
