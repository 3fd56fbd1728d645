"""From a path to bytes, and from bytes to text."""

import codecs
import contextlib
import warnings
from collections.abc import Iterator
from pathlib import Path

from fuzzytp.errors import InputError, did_you_mean
from fuzzytp.files import limits

# UTF-32 comes first, since its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_ADVICE = "save it as UTF-8, or name its code page, as in --encoding cp1250"


@contextlib.contextmanager
def naming(place: object) -> Iterator[None]:
    """Start the message of any ``InputError`` with the place."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from error


def read_bytes(path: Path, most: int = limits.FILE_BYTES) -> bytes:
    try:
        with path.open("rb") as file:
            # A pipe has no size, so the limit is also applied as it is read.
            size, blocks = path.stat().st_size, []
            while size <= most and (block := file.read(16 * limits.MEGABYTE)):
                blocks.append(block)
                size = max(size, sum(map(len, blocks)))
    except FileNotFoundError:
        neighbours = [neighbour.name for neighbour in path.parent.glob("*")]
        raise InputError(f"no such file.{did_you_mean(path.name, neighbours)}") from None
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}") from error
    if size > most:
        raise InputError(f"the file is larger than the limit, {most // limits.MEGABYTE:,} MB")
    return b"".join(blocks)


def decode(content: bytes, encoding: str | None, path: Path) -> str:
    """The text of a file. A byte-order mark outranks ``encoding``."""
    marked = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    known = marked or encoding or _unmarked_utf16(content)
    text = _decode_as(content, known) if known else _utf8_or_western(content, path)
    if "\0" in text:
        raise InputError("this is not a text file")
    # DOS programs end a file with Ctrl-Z.
    text = text.lstrip("\ufeff").removesuffix("\x1a")
    if not text or text.isspace():
        raise InputError("the file is empty")
    return text


def _unmarked_utf16(content: bytes) -> str | None:
    even, odd = content[0:2000:2].count(0), content[1:2000:2].count(0)
    if max(even, odd) <= max(4 * min(even, odd), len(content[:2000]) // 20):
        return None
    return "utf-16-be" if even > odd else "utf-16-le"


def _utf8_or_western(content: bytes, path: Path) -> str:
    if b"\0" in content:
        raise InputError("this is not a text file")
    try:
        return content.decode("utf-8")
    except UnicodeDecodeError as error:
        first = error.start
    text = _decode_as(content, "cp1252")
    sample = text[max(first - 10, text.rfind("\n", 0, first) + 1) : first + 10].split("\n")[0]
    warnings.warn(
        f"{path} is not UTF-8, so it was read as Windows-1252. "
        f"If {sample.strip()!r} looks wrong, {_ADVICE}.",
        UnicodeWarning,
        stacklevel=2,
    )
    return text


def _decode_as(content: bytes, encoding: str) -> str:
    try:
        return content.decode(encoding)
    except LookupError:
        raise InputError(f"unknown encoding {encoding!r}; try cp1252, cp1251 or cp932") from None
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise InputError(f"line {line} is not {encoding} text; {_ADVICE}") from None
