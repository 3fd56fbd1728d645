"""Writes that leave either the whole new file or the old one."""

import os
import secrets
import shutil
from collections.abc import Iterable
from pathlib import Path

from fuzzytp.errors import InputError


def write_atomically(path: Path, content: bytes) -> None:
    target = path.resolve()
    # Renaming would replace even a device, or a file that is marked read-only.
    if os.path.exists(target) and not (target.is_file() and os.access(target, os.W_OK)):
        raise InputError(f"cannot write {path}: it is read-only, or not a plain file")
    draft = target.with_name(f".{secrets.token_hex(8)}.tmp")
    try:
        try:
            with draft.open("xb") as file:
                file.write(content)
                file.flush()
                os.fsync(file.fileno())
            if target.exists():
                shutil.copymode(target, draft)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from error


def require_not_an_input(path: Path, input_paths: Iterable[Path]) -> None:
    """Refuse a target that is one of the inputs, under any name or link."""
    for source in input_paths:
        if os.path.exists(path) and os.path.exists(source) and path.samefile(source):
            raise InputError(f"{path} is an input and is never overwritten; choose another name")
