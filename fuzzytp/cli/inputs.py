"""The arguments that say which problem a command works on."""

import csv
import functools
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

import attrs
import click

from fuzzytp.cli.common import note
from fuzzytp.core.goal_forms import SHAPE_PARAMETERS, goal_of_shape
from fuzzytp.core.goals import Goal
from fuzzytp.errors import InputError, listing
from fuzzytp.examples import example
from fuzzytp.files.decoding import naming
from fuzzytp.files.reading import adjusted, read, with_reading

Command = Callable[..., Any]

_GAIN = re.compile(r"(?i)\b(profit|revenue|income)s?\b")
# The name may hold an equals sign, and so may the shape.
_SHAPE_SETTING = "|".join(f":{name}=" for name in SHAPE_PARAMETERS.values())
_GOAL = re.compile(
    rf"(?:(?P<name>(?:(?!{_SHAPE_SETTING}).)*)=)?(?P<ends>[^=]*?)"
    r"(?:(?:(?<![^=])|[,:;])\s*(?P<shape>(?!nan|inf)[a-z]{3,}(?::[^,]*)?))?",
    re.IGNORECASE,
)
_PARAMETERS = (
    click.argument("files", nargs=-1, type=click.Path(path_type=Path), metavar="[FILE]..."),
    click.option("--example", metavar="NAME", help="A bundled problem, in place of files."),
    click.option(
        "--goal",
        "goals",
        multiple=True,
        metavar="NAME=BEST,WORST[,SHAPE]",
        help="An objective's fully satisfying and worst acceptable values, or a shape such as "
        "hyperbolic or exponential:s=2, or both. May be repeated.",
    ),
    click.option(
        "--objectives",
        multiple=True,
        metavar="A,B",
        help="The columns, sheets or files that are objectives. No other is one.",
    ),
    click.option("--integer/--no-integer", default=None, help="Ship whole units only, or not."),
    click.option(
        "--maximize",
        "--maximise",
        multiple=True,
        is_flag=False,
        flag_value="",
        metavar="[NAME]",
        help="Maximise this objective, or the only one. May be repeated.",
    ),
    click.option(
        "--decimal",
        metavar="point|comma",
        help="The decimal mark of a spreadsheet whose cells do not settle it.",
    ),
    click.option(
        "--encoding", metavar="NAME", help="The code page of a text file, such as cp1250."
    ),
    click.option(
        "--rounding", metavar="RULE", help="How a Solomon or VRPLIB file's distances are rounded."
    ),
    click.option(
        "--speed", metavar="KM/H", help="A routing problem's speed, or its corners: 50,60,70."
    ),
)


@attrs.frozen(kw_only=True)
class ProblemSource:
    """Where a problem comes from, and what the flags change in it."""

    files: tuple[Path, ...]
    example: str | None
    goals: tuple[str, ...]
    objectives: tuple[str, ...]
    integer: bool | None
    maximize: tuple[str, ...]
    decimal: str | None
    encoding: str | None
    rounding: str | None
    speed: str | None

    def load(self) -> Any:
        problem = self._read()
        names = list(problem.objectives)
        changes: dict[str, Any] = {}
        if problem.kind != "transport" and (self.maximize or self.integer is not None):
            raise InputError(f"--integer and --maximize are not for a {problem.kind} problem")
        if self.goals:
            changes["goals"] = {**problem.goals, **dict(_goal(text, names) for text in self.goals)}
        if self.integer is not None:
            changes["integer"] = self.integer
        if self.maximize:
            more = (name for text in self.maximize for name in _maximized(text, names))
            changes["maximize"] = [*problem.maximize, *more]
        return with_reading(problem.replace(**changes), problem.reading) if changes else problem

    def _read(self) -> Any:
        if bool(self.files) == (self.example is not None):
            both = ", not both" if self.files else "; 'fuzzytp examples' lists the names"
            raise click.UsageError(f"give a problem FILE or --example NAME{both}")
        chosen = [name.strip() for text in self.objectives for name in next(csv.reader([text]))]
        speed = None if self.speed is None else _speed(self.speed)
        if self.example is not None:
            if self.decimal or self.encoding or self.rounding:
                raise click.UsageError("--decimal, --encoding and --rounding are for files")
            return adjusted(example(self.example), chosen, speed)
        return read(
            self.files,
            decimal=self.decimal,
            encoding=self.encoding,
            rounding=self.rounding,
            objectives=chosen,
            speed=speed,
        )


def problem_source(command: Command) -> Command:
    """Add the arguments, and pass the command ``source``, a ``ProblemSource``."""

    @functools.wraps(command)
    def gathered(**arguments: Any) -> Any:
        fields = {name: arguments.pop(name) for name in attrs.fields_dict(ProblemSource)}
        return command(source=_with_swallowed_files(ProblemSource(**fields)), **arguments)

    return functools.reduce(lambda inner, add: add(inner), reversed(_PARAMETERS), gathered)


def problem_input(command: Command) -> Command:
    """Add the arguments, and pass the command ``problem`` and ``input_paths``."""

    @functools.wraps(command)
    def loaded(source: ProblemSource, **arguments: Any) -> Any:
        problem = source.load()
        for name in problem.objectives:
            if _GAIN.search(name) and name not in problem.maximize:
                note(f'Note: {name!r} is minimised. To maximise it, add --maximize "{name}"')
        return command(problem=problem, input_paths=source.files, **arguments)

    return problem_source(loaded)


def _with_swallowed_files(source: ProblemSource) -> ProblemSource:
    """In ``--maximize profit.csv``, the flag is bare and the word after it is a file."""
    files = [text for text in source.maximize if Path(text).suffix and Path(text).is_file()]
    return attrs.evolve(
        source,
        files=(*map(Path, files), *source.files),
        maximize=tuple("" if text in files else text for text in source.maximize),
    )


def _maximized(text: str, objectives: list[str]) -> list[str]:
    if not text:
        return [_only(objectives, "--maximize")]
    return [text] if text in objectives else [name.strip() for name in text.split(",")]


def _goal(text: str, objectives: list[str]) -> tuple[str, Goal]:
    found = _GOAL.fullmatch(text.strip())
    try:
        if found is None or not (found["ends"] or found["shape"]):
            raise ValueError
        ends = re.split("[,:;]", found["ends"].strip("()[] ")) if found["ends"] else None
        best, worst = map(float, ends) if ends else (None, None)
    except ValueError:
        raise InputError(
            f"--goal {text!r}: write NAME=BEST,WORST with a decimal point and no thousands "
            f"separators, as in {objectives[0]}=30000,40000. A shape such as hyperbolic or "
            "exponential:s=2 may follow after a comma, or stand in their place"
        ) from None
    with naming(f"--goal {text!r}"):
        goal = attrs.evolve(goal_of_shape(found["shape"] or "linear"), best=best, worst=worst)
    return (found["name"] or "").strip() or _only(objectives, "--goal"), goal


def _speed(text: str) -> float | list[float]:
    try:
        corners = list(map(float, re.split("[,;]", text.strip("()[] "))))
    except ValueError:
        raise InputError(f"--speed {text!r}: write a number, or corners as in 50,60,70") from None
    return corners if corners[1:] else corners[0]


def _only(objectives: list[str], flag: str) -> str:
    if len(objectives) > 1:
        raise InputError(f"{flag} needs an objective's name, as there are {listing(objectives)}")
    return objectives[0]
