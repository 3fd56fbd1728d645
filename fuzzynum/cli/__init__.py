"""The ``fuzzynum`` command. SymPy is loaded only once a command has work for it."""

import json
import sys
from pathlib import Path
from typing import Any

import click

from fuzzynum.cli import streams

_EXIT_CODES = {"proved": 0, "refuted": 1, "undecided": 3}

_assume = click.option(
    "--assume",
    multiple=True,
    metavar="TEXT",
    help='Conditions on the parameters, as in "a < b < c" or "s = 2". May be repeated.',
)
_time_limit = click.option(
    "--time-limit", type=float, default=10.0, metavar="SECONDS", help="Give up then (default 10)."
)
_json = click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")


@click.group(context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="fuzzynum", prog_name="fuzzynum")
def main() -> None:
    """Check and derive the formulas of fuzzy numbers.

    To see it work, run: fuzzynum derive "(1,2,3) * (2,3,5)"
    """


@main.command()
@click.argument("file")
@click.option(
    "--against",
    metavar="TEXT",
    help='A number, as in "(1, 2, 3)", or a formula, that it must equal.',
)
@_assume
@click.option("--goal", is_flag=True, help="Check a one-sided goal, not a number.")
@click.option("--height", metavar="VALUE", help="The greatest membership of a generalised number.")
@click.option("--variable", metavar="NAME", help="The variable, if it is not x or the heading's.")
@click.option("--encoding", metavar="NAME", help="The file's encoding, if it is not Unicode.")
@_time_limit
@_json
@click.option(
    "--output",
    "-o",
    "outputs",
    multiple=True,
    type=click.Path(path_type=Path),
    metavar="FILE",
    help="Draw the formula with its witnesses: .html, .png or .svg. May be repeated.",
)
def check(
    file: str,
    against: str | None,
    assume: tuple[str, ...],
    variable: str | None,
    encoding: str | None,
    time_limit: float,
    as_json: bool,
    outputs: tuple[Path, ...],
    **claimed: Any,
) -> None:
    """Prove or refute the formula in FILE, which is text or LaTeX; - is standard input.

    \b
    Write a branch a line:
      (x - 600)/200, 600 <= x <= 800
      (1000 - x)/200, 800 < x <= 1000
      0 otherwise

    Exits with 0 if proved, 1 if refuted, 2 for bad input and 3 if undecided.
    """
    with streams.failures():
        from fuzzynum.cli import pictures, results
        from fuzzynum.symbolic.reading.arguments import claim_of
        from fuzzynum.symbolic.rules.search import answer

        pictures.require_writable(outputs, file)
        claim = claim_of([streams.read(file, encoding)], variable, against, assume, **claimed)
        report = answer(claim.question(), time_limit)
        streams.show(
            json.dumps(results.as_json(report), indent=2) if as_json else results.as_text(report)
        )
        if outputs:
            pictures.write(outputs, claim, report)
    sys.exit(_EXIT_CODES[report.verdict])


@main.command(context_settings={"ignore_unknown_options": True})
@click.argument("number")
@_assume
@click.option("--latex", is_flag=True, help="Print LaTeX in place of text.")
@_time_limit
@_json
def derive(
    number: str, assume: tuple[str, ...], latex: bool, time_limit: float, as_json: bool
) -> None:
    """Print the membership and the cuts of NUMBER, such as "(1,2,3) * (2,3,5)" or "(a,b,c)".

    Exits with 0 if both were found, 2 for bad input and 3 if either has no formula.
    """
    with streams.failures():
        from fuzzynum.cli.derivation import derived

        formulas, reasons = derived(number, assume, time_limit, as_latex=latex)
        blocks = [text for text in formulas.values() if text]
        streams.show(json.dumps(formulas, indent=2) if as_json else "\n\n".join(blocks))
        for reason in reasons:
            streams.show(f"Note: {reason}", err=True)
    sys.exit(_EXIT_CODES["undecided"] if reasons else 0)
