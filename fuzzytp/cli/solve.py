"""``fuzzytp solve``."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import attrs
import click

import fuzzytp
from fuzzytp.analysis.fronts import front_for_file
from fuzzytp.cli.common import NO_PLAN, note, output_flags, show, solve_settings, solving
from fuzzytp.cli.inputs import problem_input
from fuzzytp.core.problem import Problem
from fuzzytp.core.settings import Settings
from fuzzytp.dispatch.progress import progress_reporter
from fuzzytp.errors import InputError
from fuzzytp.reports.data import solution_data
from fuzzytp.reports.files import solution_file
from fuzzytp.reports.report import Appendix, solution_blocks
from fuzzytp.reports.writing import as_json, checked_target
from fuzzytp.support.atomic import write_atomically
from fuzzytp.transport.problem import TransportProblem

_SHORTHANDS = ("improve", "priorities", "front", "compromise", "seed")
_ARGUMENTS_OF_SOLVE = ("problem", "method", "steps", "progress", *attrs.fields_dict(Settings))


@click.command("solve")
@problem_input
@click.option("--method", default="auto", metavar="NAME", help="See 'fuzzytp solvers'.")
@solve_settings
@click.option(
    "--improve",
    metavar="stepping-stone|modi",
    help="Carry a tableau method's start to the optimum.",
)
@click.option("--priorities", metavar="A,B", help="Objectives in their order of importance.")
@click.option("--front", is_flag=True, default=None, help="Find the Pareto front as well.")
@click.option(
    "--compromise",
    is_flag=True,
    default=None,
    help="Choose the route plan that balances its goals.",
)
@click.option(
    "--seed",
    type=click.IntRange(min=0),
    metavar="N",
    help="The seed of a randomised method, or of --simulate.",
)
@click.option(
    "--option",
    "options",
    multiple=True,
    metavar="NAME=VALUE",
    help="Any option of the method. May be repeated.",
)
@click.option("--steps", is_flag=True, help="Show the method's work.")
@click.option("--sensitivity", is_flag=True, help="Show how far the data may move.")
@click.option(
    "--simulate",
    type=click.IntRange(min=1),
    metavar="RUNS",
    help="Try the plan against that many draws of the random quantities.",
)
@output_flags
def command(problem: Problem[Any], input_paths: Sequence[Path], **flags: Any) -> None:
    """Solve a problem, and report the checked plan.

    FILE is JSON, TOML, a workbook, or one CSV file for each objective. The exit code is 0 with a
    plan, 1 with none, and 2 for bad input.
    """
    targets = [checked_target(path, input_paths) for path in flags["outputs"]]
    _require_applicable(problem, flags)
    seed = flags.pop("seed") if flags["simulate"] else None
    options = _options(flags["options"], {name: flags.get(name) for name in _SHORTHANDS})
    with solving():
        solution = fuzzytp.solve(
            problem,
            flags["method"],
            steps=flags["steps"],
            progress=True,
            **flags["settings"],
            **options,
        )
        appendices = [_sensitivity(solution)] if flags["sensitivity"] else []
        if flags["simulate"]:
            appendices.append(_simulation(solution, flags["simulate"], seed or 0))
        with progress_reporter(bool(targets), "Preparing the report"):
            contents = [
                solution_file(
                    solution, target.suffix, appendices, front_for_file(solution, target.suffix)
                )
                for target in targets
            ]
    for target, content in zip(targets, contents, strict=True):
        write_atomically(target, content)
    if flags["json"]:
        click.echo(as_json(solution_data(solution, appendices)))
    else:
        show(solution_blocks(solution, appendices))
        for target in targets:
            note(f"Wrote {target}")
    if not solution.objectives:
        raise click.exceptions.Exit(NO_PLAN)


def _options(pairs: Sequence[str], shorthands: Mapping[str, object]) -> dict[str, Any]:
    options = {name: value for name, value in shorthands.items() if value is not None}
    for pair in pairs:
        name, equals, value = pair.partition("=")
        name = name.strip().replace("-", "_")
        if not name or not equals:
            raise InputError(f"--option {pair!r}: write NAME=VALUE")
        if name in _ARGUMENTS_OF_SOLVE:
            raise InputError(f"{name} is not a method's option: see 'fuzzytp solve --help'")
        if name in options:
            raise InputError(f"the option {name} is given twice")
        options[name] = value
    return options


def _require_applicable(problem: Problem[Any], flags: Mapping[str, Any]) -> None:
    """Refuse now what would otherwise be refused only after a long solve."""
    transport = problem if isinstance(problem, TransportProblem) else None
    if flags["sensitivity"] and not (transport and len(transport.objectives) == 1):
        raise InputError("--sensitivity needs a transport problem with one objective")
    if flags["simulate"] and not (transport and any(axis.random for axis in transport.axes)):
        raise InputError("--simulate needs a transport problem with random quantities")


def _sensitivity(solution: Any) -> Appendix:
    from fuzzytp.analysis.sensitivity import sensitivity
    from fuzzytp.reports.sections.sensitivity import sensitivity_blocks

    if not solution.objectives:
        return Appendix("sensitivity")
    found = sensitivity(solution)
    return Appendix("sensitivity", found.to_dict(), sensitivity_blocks(found))


def _simulation(solution: Any, runs: int, seed: int) -> Appendix:
    from fuzzytp.analysis.simulation import simulate
    from fuzzytp.reports.sections.simulation import simulation_blocks

    if not solution.objectives:
        return Appendix("simulation")
    found = simulate(solution, runs=runs, seed=seed)
    return Appendix("simulation", found.to_dict(), simulation_blocks(found))
