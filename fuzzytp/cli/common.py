"""What the commands share: the settings of a solve, exit codes and safe printing."""

import contextlib
import ctypes
import functools
import os
import shutil
import signal
import sys
import threading
import traceback
from collections.abc import Callable, Iterable, Iterator
from typing import Any

import click

import fuzzynum as fn
from fuzzytp.errors import InputError, SolverError
from fuzzytp.reports.blocks import Block
from fuzzytp.reports.formats.text import encodable
from fuzzytp.reports.writing import SUFFIXES, as_text
from fuzzytp.support.wording import visible

NO_PLAN, BAD_INPUT, INTERRUPTED, CLOSED_PIPE = 1, 2, 130, 141

_WIDEST_PROSE = 100
_SETTINGS = {
    "ranking": click.option(
        "--ranking",
        metavar="NAME",
        help=f"How a fuzzy number becomes one value: {', '.join(fn.RANKINGS)}, som, lom or "
        "a plugin's. Parameters follow a colon, as in adamo:alpha=0.8. The default is magnitude.",
    ),
    "confidence": click.option(
        "--confidence",
        type=float,
        metavar="LEVEL",
        help="The probability with which each random constraint must hold, or a routing "
        "problem's credibility, from 0 to 1.",
    ),
    "joint": click.option(
        "--joint", is_flag=True, default=None, help="Hold all of them together at that level."
    ),
    "shortage": click.option(
        "--shortage",
        type=click.Choice(["report", "error"]),
        help="When demand exceeds supply: report what is unmet (the default), or refuse.",
    ),
    "time_limit": click.option(
        "--time-limit",
        type=float,
        metavar="SECONDS",
        help="Stop then, with the best plan so far.",
    ),
}


def solve_settings(command: Callable[..., Any]) -> Callable[..., Any]:
    """Add the flags, and pass the command ``settings``: the given ones, as arguments of solve."""

    @functools.wraps(command)
    def gathered(**arguments: Any) -> Any:
        flags = {name: arguments.pop(name) for name in _SETTINGS}
        given = {name: value for name, value in flags.items() if value is not None}
        return command(settings=given, **arguments)

    return functools.reduce(lambda inner, add: add(inner), reversed(_SETTINGS.values()), gathered)


def output_flags(command: Callable[..., Any]) -> Callable[..., Any]:
    """Add ``--json`` and ``--output``, which the command gets as ``json`` and ``outputs``."""
    json = click.option(
        "--json", is_flag=True, help="Print one JSON object in place of the report."
    )
    outputs = click.option(
        "--output",
        "-o",
        "outputs",
        multiple=True,
        metavar="FILE",
        help=f"Write a report: {', '.join(SUFFIXES)}. May be repeated.",
    )
    return json(outputs(command))


def show(blocks: Iterable[Block]) -> None:
    """Print a report on standard output."""
    width = min(shutil.get_terminal_size((88, 24)).columns, _WIDEST_PROSE)
    # click removes the styles again unless it writes to a terminal.
    styled = not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"
    click.echo(as_text(blocks, width=width, styled=styled))


def note(message: str) -> None:
    """Print a message on standard error."""
    encoding = getattr(sys.stderr, "encoding", None) or "utf-8"
    click.echo(encodable(safe_lines(message), encoding), err=True)


def safe_lines(message: str) -> str:
    return "\n".join(map(visible, message.split("\n")))


@contextlib.contextmanager
def solving() -> Iterator[None]:
    """Surround a solver's work, which must write no file, since Ctrl-C allows no tidying up.

    Whatever the solver prints goes to standard error, and a crash becomes a ``SolverError``.
    """
    try:
        with _ending_at_once_on_interrupt(), _printing_to_stderr():
            yield
    except (InputError, SolverError, ImportError, click.ClickException):
        raise
    except Exception as error:  # a stranger's solver may fail in any way
        place = traceback.extract_tb(error.__traceback__)[-1]
        raise SolverError(
            f"the solve failed with {type(error).__name__}: {error} "
            f"(at {place.filename}, line {place.lineno})"
        ) from error


@contextlib.contextmanager
def _printing_to_stderr() -> Iterator[None]:
    """Compiled solvers print past ``sys.stdout``, so the file descriptor is turned as well."""
    sys.stdout.flush()
    original = os.dup(1)
    try:
        os.dup2(2, 1)
        with contextlib.redirect_stdout(sys.stderr):
            yield
    finally:
        if os.name == "posix":
            ctypes.CDLL(None).fflush(None)
        os.dup2(original, 1)
        os.close(original)


@contextlib.contextmanager
def _ending_at_once_on_interrupt() -> Iterator[None]:
    """Python's own handler has to wait for compiled code to return. The system's does not."""
    in_main_thread = threading.current_thread() is threading.main_thread()
    if not in_main_thread or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield
        return
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)
