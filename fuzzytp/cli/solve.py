"""``fuzzytp solve``."""

from collections.abc import Mapping
from typing import Any

import click

import fuzzytp
from fuzzytp.cli.common import show, solve_settings, solving
from fuzzytp.cli.inputs import problem_input
from fuzzytp.reports.report import solution_blocks
from fuzzytp.reports.writing import as_json


@click.command("solve")
@problem_input
@click.option("--method", default="auto")
@solve_settings
@click.option("--json", "json", is_flag=True)
def command(
    problem: Any, input_paths: Any, method: str, settings: Mapping[str, Any], json: bool
) -> None:
    """Solve a problem."""
    with solving():
        solution = fuzzytp.solve(problem, method, **settings)
    if json:
        click.echo(as_json(solution.to_dict()))
    else:
        show(solution_blocks(solution))
    if not solution.objectives:
        raise SystemExit(1)
