"""Reading the formula's file, printing, and turning each way of failing into an exit code."""

import codecs
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress

import click

BAD_INPUT, INTERRUPTED, CLOSED_PIPE = 2, 130, 141

_MOST_BYTES = 1_000_000
# UTF-32's mark begins with UTF-16's.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_IN_ASCII = str.maketrans(
    {"≤": "<=", "≥": ">=", "≠": "!=", "≈": "~", "∞": "inf", "−": "-", "μ": "mu", "ν": "nu"}
)


def read(file: str, encoding: str | None) -> str:
    name = "standard input" if file == "-" else file
    if file == "-" and sys.stdin is None:
        raise ValueError("standard input is closed")
    try:
        with click.open_file(file, "rb") as stream:
            content: bytes = stream.read(_MOST_BYTES + 1)
    except OSError as error:
        hint = "; to check a formula itself, pipe it to 'fuzzynum check -'" * (
            "(" in file or " " in file
        )
        raise ValueError(f"cannot read {name}: {error.strerror}{hint}") from None
    if len(content) > _MOST_BYTES:
        raise ValueError(f"{name} is larger than the limit of {_MOST_BYTES:,} bytes")
    try:
        return content.decode(encoding or _encoding_of(content)).rstrip("\x1a")
    except LookupError:
        raise ValueError(f"there is no encoding called {encoding!r}") from None
    except UnicodeDecodeError as error:
        line = error.object[: error.start].count(b"\n") + 1
        raise ValueError(
            f"line {line} of {name} is not {error.encoding.upper()}; save the file as UTF-8, "
            "or name its encoding, as in --encoding cp1252"
        ) from None


def _encoding_of(content: bytes) -> str:
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return encoding
    even, odd = content[::2].count(0), content[1::2].count(0)
    if 4 * max(even, odd) > len(content):
        return "utf-16-le" if odd > even else "utf-16-be"
    return "utf-8-sig"


def show(text: str, *, err: bool = False) -> None:
    """Print what the terminal can encode, and nothing that it would obey."""
    text = "".join(c if c.isprintable() or c == "\n" else "?" for c in text)
    encoding = getattr(sys.stderr if err else sys.stdout, "encoding", None) or "utf-8"
    try:
        text.encode(encoding)
    except UnicodeEncodeError:
        text = text.translate(_IN_ASCII).encode(encoding, "replace").decode(encoding)
    if text:
        click.echo(text, err=err)


@contextmanager
def failures() -> Iterator[None]:
    """No failure may exit with 1, which says that a formula was refuted."""
    try:
        yield
    except KeyboardInterrupt:
        show("Interrupted.", err=True)
        sys.exit(INTERRUPTED)
    except BrokenPipeError:
        with suppress(OSError):  # Python would flush it once more as it exits.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(CLOSED_PIPE)
    except Exception as error:
        is_ours = isinstance(
            error, ValueError | TypeError | ArithmeticError | OSError | ImportError
        )
        show(f"Error: {in_flags(str(error)) if is_ours else repr(error)}", err=True)
        sys.exit(BAD_INPUT)


def in_flags(message: str) -> str:
    """Advice that names the arguments of a function, for one who has typed a command."""
    for argument, flag in (
        ("goal=True", "--goal"),
        ("assume=[...]", "--assume"),
        ("assume=[a > 0]", '--assume "a > 0"'),
        ("time_limit must", "--time-limit must"),
        ("in an argument,", "with --variable,"),
    ):
        message = message.replace(argument, flag)
    return message
