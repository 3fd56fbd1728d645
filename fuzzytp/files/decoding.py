"""From a path to bytes, and from bytes to text."""

import codecs
import contextlib
import itertools
import re
from collections.abc import Iterator
from pathlib import Path

from fuzzytp.errors import InputError, did_you_mean
from fuzzytp.files import limits
from fuzzytp.files.account import note

# UTF-32 comes first, since its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
# The code pages in which Windows saves text.
_EAST_ASIAN = ("cp932", "cp949", "gb18030", "big5")
_CODE_PAGES = (*(f"cp{page}" for page in range(1250, 1258)), "cp874", *_EAST_ASIAN)
# A few accented letters fit several of them, and Western text is the commonest.
_WESTERN_ODDS = 1.1
_SAMPLE = 5 * limits.MEGABYTE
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
            size, blocks = path.stat().st_size, list[bytes]()
            while size <= most and (
                block := file.read(16 * limits.MEGABYTE if blocks else size + 1)
            ):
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
    text = _decode_as(content, known) if known else _utf8_or_code_page(content, path)
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise InputError(f"this is not a text file: line {line} holds a NUL character")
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


def _utf8_or_code_page(content: bytes, path: Path) -> str:
    """A code page changes only the labels, so a guess serves, as long as the user is told."""
    try:
        return content.decode("utf-8")
    except UnicodeDecodeError:
        if b"\0" in content:
            raise InputError("this is not a text file") from None
    name, text = _mended_utf8(content) or _likeliest_code_page(content)
    sample = re.search(r"[\w ]{0,12}[^\x00-\x7f][^\r\n\t,;]{0,12}", text[:_SAMPLE])
    note(
        f"{path} is not UTF-8, and was read as {name}. "
        f"If {repr(sample[0].strip()) if sample else 'a label'} looks wrong, {_ADVICE}."
    )
    return text


def _mended_utf8(content: bytes) -> tuple[str, str] | None:
    """UTF-8 into which an editor has put a few Western letters."""
    text = content.decode("utf-8", "surrogateescape")
    strays = re.findall("[\udc80-\udcff]", text)
    if len(re.findall("[\xa0-\u017f]", text)) <= len(strays):
        return None
    western = {ord(at): bytes([ord(at) & 0xFF]).decode("cp1252", "replace") for at in set(strays)}
    return "a mix of UTF-8 and cp1252", text.translate(western)


def _likeliest_code_page(content: bytes) -> tuple[str, str]:
    lines = (line[:10_000] for line in content.splitlines() if not line.isascii())
    foreign = b"\n".join(itertools.islice(lines, 1000))
    name = _detected(content if len(content) < 2000 else foreign)
    # Amid English headings, a word or two of another script is best judged alone.
    sample = b" ".join(cell for cell in re.split(rb'[,;\t"\n]', foreign) if not cell.isascii())
    if len(re.findall(rb"[A-Za-z]", sample)) < len(sample) / 3:
        alone = _detected(sample)
        name = name if {name, alone} <= set(_EAST_ASIAN) else alone
    return name, _decode_as(content, name)


def _detected(sample: bytes) -> str:
    import chardet

    guesses = chardet.detect_all(
        sample, ignore_threshold=True, include_encodings=_CODE_PAGES, prefer_superset=True
    )
    weights = {
        codecs.lookup(guess["encoding"] or "cp1252").name: guess["confidence"]
        for guess in reversed(guesses)
    }
    weights["cp1252"] = _WESTERN_ODDS * weights.get("cp1252", 0.0)
    return max(weights, key=weights.__getitem__)


def _decode_as(content: bytes, encoding: str) -> str:
    try:
        return content.decode(encoding)
    except LookupError:
        raise InputError(f"unknown encoding {encoding!r}; try cp1252, cp1251 or cp932") from None
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise InputError(f"line {line} is not {encoding} text; {_ADVICE}") from None
