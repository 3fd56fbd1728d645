"""The ``fuzzytp`` command. Each subcommand is a module here that defines ``command``."""

import importlib
import os
import sys
import warnings
from typing import Any

import click

from fuzzytp.cli.common import BAD_INPUT, CLOSED_PIPE, INTERRUPTED, note, safe_lines
from fuzzytp.errors import InputError, SolverError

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

    def invoke(self, ctx: click.Context) -> Any:
        try:
            with warnings.catch_warnings():
                warnings.showwarning = lambda message, *_, **__: note(f"Note: {message}")
                return super().invoke(ctx)
        except (InputError, SolverError, ImportError) as error:
            note(f"Error: {error}")
            ctx.exit(BAD_INPUT)
        except click.UsageError as error:
            raise click.UsageError(safe_lines(error.format_message()), error.ctx) from None
        except KeyboardInterrupt:
            note("Interrupted.")
            ctx.exit(INTERRUPTED)
        except BrokenPipeError:
            # Python flushes standard output once more as it exits.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            ctx.exit(CLOSED_PIPE)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="fuzzynum", prog_name="fuzzytp")
def main() -> None:
    """Plan transport and routing from fuzzy and random data.

    To see it work, run: fuzzytp solve --example tirtamarta
    """
