"""Writes that leave either the whole new file or the old one."""

import contextlib
import os
import secrets
import stat
from collections.abc import Iterable
from pathlib import Path

from fuzzytp.errors import InputError


def write_atomically(path: Path, content: bytes) -> None:
    try:
        _replace(Path(os.path.realpath(path)), content)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from error


def _replace(target: Path, content: bytes) -> None:
    try:
        mode = target.stat().st_mode
    except FileNotFoundError:
        mode = None
    # Renaming would replace even a device, or a file that is marked read-only.
    if mode is not None and not (stat.S_ISREG(mode) and os.access(target, os.W_OK)):
        raise OSError(0, "it is read-only, or not a plain file")
    draft = target.with_name(f".{secrets.token_hex(8)}.tmp")
    # From its first byte, the draft is open to nobody who could not read the file.
    rights = 0o666 if mode is None else mode & 0o600
    try:
        with open(draft, "xb", opener=lambda name, flags: os.open(name, flags, rights)) as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if mode is not None:
            with contextlib.suppress(OSError):  # Some shared and FAT drives have no modes.
                draft.chmod(stat.S_IMODE(mode))
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def require_not_an_input(path: Path, input_paths: Iterable[Path]) -> None:
    """Refuse a target that is one of the inputs, under any name or link."""
    for source in input_paths:
        if os.path.exists(path) and os.path.exists(source) and path.samefile(source):
            raise InputError(f"{path} is an input and is never overwritten; choose another name")
