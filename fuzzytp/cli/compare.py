"""``fuzzytp compare``."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import click

import fuzzynum as fn
from fuzzytp.analysis.comparison.compare import compare
from fuzzytp.cli.common import NO_PLAN, note, output_flags, show, solve_settings, solving
from fuzzytp.cli.inputs import problem_input
from fuzzytp.core.problem import Problem
from fuzzytp.reports.comparison import comparison_blocks
from fuzzytp.reports.writing import as_json, checked_target


@click.command("compare")
@problem_input
@click.option(
    "--methods",
    "--method",
    multiple=True,
    metavar="A,B",
    help="The methods to run. By default all, or auto alone with --rankings.",
)
@click.option(
    "--rankings",
    multiple=True,
    metavar="A,B|all",
    help="Run each method under each of these rankings.",
)
@solve_settings
@click.option(
    "--improve",
    metavar="stepping-stone|modi",
    help="Carry each tableau method's start to the optimum.",
)
@click.option("--priorities", metavar="A,B", help="For the methods that order objectives.")
@output_flags
def command(problem: Problem[Any], input_paths: Sequence[Path], **flags: Any) -> None:
    """Run several methods or rankings side by side.

    Each plan is shown with its gap to the optimum, or with whether it is dominated. A time limit
    counts for each run. The exit code is 0 if any method has a plan, 1 if none has, and 2 for
    bad input.
    """
    targets = [checked_target(path, input_paths) for path in flags["outputs"]]
    rankings = _names(flags["rankings"])
    options = {name: flags[name] for name in ("improve", "priorities") if flags[name] is not None}
    with solving():
        comparison = compare(
            problem,
            _names(flags["methods"]),
            rankings=fn.RANKINGS if rankings == ["all"] else rankings,
            progress=True,
            **flags["settings"],
            **options,
        )
    for target in targets:
        comparison.write(target)
    if flags["json"]:
        click.echo(as_json(comparison.to_dict()))
    else:
        show(comparison_blocks(comparison))
        for target in targets:
            note(f"Wrote {target}")
    if not any(run.objectives for run in comparison):
        raise click.exceptions.Exit(NO_PLAN)


def _names(lists: Sequence[str]) -> list[str] | None:
    return [name.strip() for text in lists for name in text.split(",")] or None
