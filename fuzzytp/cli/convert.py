"""``fuzzytp convert``: a problem from one format to another."""

from pathlib import Path

import attrs
import click

from fuzzytp.cli.common import note
from fuzzytp.cli.inputs import ProblemSource, problem_source
from fuzzytp.files.reading import SPREADSHEETS, SUFFIXES
from fuzzytp.files.writing import writable, write
from fuzzytp.support.atomic import require_not_an_input


@click.command("convert", short_help="Move a problem to another format, or start a workbook.")
@problem_source
@click.option(
    "--output",
    "-o",
    type=click.Path(path_type=Path),
    metavar="FILE",
    help="The file to write. Without this option, it is the last FILE.",
)
def command(source: ProblemSource, output: Path | None) -> None:
    """Save a problem as JSON, TOML, CSV, TSV or xlsx, with nothing lost.

    \b
    fuzzytp convert time.csv cost.csv plan.json
    fuzzytp convert --example sunray start.xlsx   (a workbook to start from)
    """
    if output is None:
        source, output = _without_target(source)
    require_not_an_input(writable(output), source.files)
    write(source.load(), output)
    note(f"Wrote {output}")


def _without_target(source: ProblemSource) -> tuple[ProblemSource, Path]:
    if len(source.files) < (1 if source.example else 2):
        raise click.UsageError(
            "name a problem and then the file to write; for a workbook to start from, run: "
            "fuzzytp convert --example sunray start.xlsx"
        )
    *inputs, target = source.files
    require_not_an_input(target, inputs)
    # In "convert time.csv cost.csv", the target has been forgotten.
    all_sheets = all(SUFFIXES.get(path.suffix.lower()) in SPREADSHEETS for path in source.files)
    if inputs and all_sheets and target.exists():
        raise click.UsageError(
            f"{target} exists and may be an input; to replace it, write --output {target}"
        )
    return attrs.evolve(source, files=tuple(inputs)), target
