"""``fuzzytp solvers``."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Literal, get_args, get_origin

import click

from fuzzytp.cli.common import show
from fuzzytp.core.features import Feature
from fuzzytp.dispatch import registry
from fuzzytp.dispatch.options import Option, options_of
from fuzzytp.dispatch.registry import InstalledSolver
from fuzzytp.errors import listing, unknown
from fuzzytp.reports.blocks import Block, Heading, Items, Paragraph


@click.command("solvers")
@click.argument("names", nargs=-1, metavar="[NAME]...")
def command(names: Sequence[str]) -> None:
    """List the installed methods, with their features and options."""
    installed = registry.solvers()
    claims = Counter(entry.name for entry in installed)
    for name in names:
        if name not in claims:
            raise unknown("method", name, claims)
    shown = [entry for entry in installed if entry.name in (names or claims)]
    # The broken ones come last, where they cannot scroll away.
    shown.sort(key=lambda entry: entry.solver is None)
    show(block for entry in shown for block in _described(entry, claims[entry.name] > 1))


def _described(entry: InstalledSolver, contested: bool) -> Iterator[Block]:
    yield Heading(entry.name)
    if entry.solver is None:
        yield Paragraph(f"{entry.origin} is broken: {entry.error}", "warning")
        return
    if contested:
        yield Paragraph(f"{entry.origin} shares this name with another plugin.", "warning")
    features = [each for each in Feature.__members__.values() if each in entry.solver.features]
    options = options_of(entry.solver).values()
    lines = [entry.summary, f"Handles {listing(features, most=20)}.", *map(_option, options)]
    yield Items(list(filter(None, lines)))


def _option(option: Option) -> str:
    kinds = (option.annotation, *get_args(option.annotation))
    choices = [
        str(each) for kind in kinds if get_origin(kind) is Literal for each in get_args(kind)
    ]
    setting = f"{option.name}={'|'.join(choices)}" if choices else option.name
    default = _as_typed(option.default)
    default = default and f" (default {default})"
    return f"Option {setting}{default}{': ' if option.help else ''}{option.help}"


def _as_typed(value: object) -> str:
    """A value as ``--option`` takes it."""
    if isinstance(value, tuple | list):
        return ",".join(map(_as_typed, value))
    return "" if value is None else str(value).lower() if isinstance(value, bool) else str(value)
