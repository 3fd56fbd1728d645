"""``fuzzytp examples``."""

import click

from fuzzytp.cli.common import show
from fuzzytp.examples import example, example_names
from fuzzytp.reports.blocks import Paragraph, Table


@click.command("examples")
def command() -> None:
    """List the bundled problems."""
    problems = {name: example(name) for name in example_names()}
    rows = [(name, problem.kind, problem.name) for name, problem in problems.items()]
    hint = (
        "Solve one with 'fuzzytp solve --example NAME'. To start your own from it, run "
        "'fuzzytp convert --example NAME --output mine.xlsx'."
    )
    show([Table(["Name", "Kind", "About"], rows), Paragraph(hint, "aside")])
