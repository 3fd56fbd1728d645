"""The ``fuzzytp`` command. Each subcommand is a module here that defines ``command``."""

import contextlib
import importlib
import os
import sys
import warnings
from collections.abc import Iterator
from typing import Any

import click

from fuzzytp.cli.common import BAD_INPUT, CLOSED_PIPE, INTERRUPTED, note, safe_lines
from fuzzytp.errors import InputError, SolverError, unknown

_COMMANDS = ("solve", "compare", "convert", "solvers", "examples")


class _Commands(click.Group):
    """Imports only the command that runs, and turns each way of failing into an exit code."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return None
        command: click.Command = importlib.import_module(f"{__name__}.{cmd_name}").command
        return command

    def resolve_command(self, ctx: click.Context, args: list[str]) -> Any:
        if args[0] not in _COMMANDS and not ctx.resilient_parsing:
            if os.path.isfile(args[0]):
                raise InputError(f"a command comes first, as in: fuzzytp solve {args[0]}")
            raise unknown("command", args[0], _COMMANDS)
        return super().resolve_command(ctx, args)

    def invoke(self, ctx: click.Context) -> Any:
        _reopen_closed_streams()
        try:
            with _warnings_as_notes():
                return super().invoke(ctx)
        except (InputError, SolverError, ImportError) as error:
            note(f"Error: {error}")
            ctx.exit(BAD_INPUT)
        except click.UsageError as error:
            if (message := safe_lines(error.format_message())) == error.format_message():
                raise
            raise click.UsageError(message, error.ctx) from None
        except KeyboardInterrupt:
            note("Interrupted.")
            ctx.exit(INTERRUPTED)
        except OSError as error:
            _abandon_output()
            if isinstance(error, BrokenPipeError):
                ctx.exit(CLOSED_PIPE)
            note(f"Error: {error}")
            ctx.exit(BAD_INPUT)


def _reopen_closed_streams() -> None:
    """A closed stream leads nowhere. Left closed, its number would go to the next file opened."""
    for descriptor, name in ((1, "stdout"), (2, "stderr")):
        if getattr(sys, name) is None:
            os.dup2(os.open(os.devnull, os.O_WRONLY), descriptor)
            setattr(sys, name, os.fdopen(descriptor, "w", encoding="utf-8"))


@contextlib.contextmanager
def _warnings_as_notes() -> Iterator[None]:
    """It leaves the filters alone, as ``catch_warnings`` would not in a process with threads."""
    original = warnings.showwarning
    warnings.showwarning = lambda message, *_, **__: note(f"Note: {message}")
    try:
        yield
    finally:
        warnings.showwarning = original


def _abandon_output() -> None:
    """Python flushes standard output once more as it exits, which would fail again."""
    with contextlib.suppress(OSError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="fuzzynum", prog_name="fuzzytp")
def main() -> None:
    """Plan transport and routing from fuzzy and random data.

    To see it work, run: fuzzytp solve --example tirtamarta
    """
