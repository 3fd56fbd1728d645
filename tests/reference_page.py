"""Builds docs/api.md from the docstrings, and the record of the public surface.

Run ``python -m tests.reference_page`` after changing either.
"""

import enum
import importlib
import inspect
import pkgutil
import re
import textwrap
from importlib import metadata
from pathlib import Path

import attrs
import click

import fuzzytp as ft
from fuzzytp.cli import main
from fuzzytp.dispatch.options import options_of

ROOT = Path(__file__).parent.parent
PAGE, RECORD = ROOT / "docs" / "api.md", ROOT / "tests" / "released" / "surface.txt"
NAMESPACES = (
    "fuzzynum",
    "fuzzynum.symbolic",
    "fuzzytp",
    "fuzzytp.distributions",
    "fuzzytp.model",
    "fuzzytp.plugin",
    "fuzzytp.flow",
    "fuzzytp.testing",
)
# Users meet these as results, and never need to import them.
RESULTS = (
    "fuzzytp.analysis.comparison.runs:Comparison",
    "fuzzytp.analysis.comparison.runs:Run",
    "fuzzytp.dispatch.registry:InstalledSolver",
    "fuzzytp.routing.solution:FuzzyRoute",
    "fuzzytp.routing.solution:Route",
    "fuzzytp.routing.solution:Stop",
    "fuzzytp.routing.travel:TravelTimes",
    "fuzzytp.core.settings:Settings",
    "fuzzytp.analysis.sensitivity:Sensitivity",
    "fuzzytp.transport.quantities:Quantities",
    "fuzzytp.analysis.simulation:SimulatedChance",
    "fuzzytp.analysis.simulation:Simulation",
    "fuzzytp.transport.solution:Chance",
    "fuzzytp.transport.solution:Shipment",
    "fuzzytp.transport.tables:Table",
)
# Exported for annotations and isinstance: only the library builds them.
BUILT_FOR_YOU = re.compile(r"Solution$|Task$|Result$|^(Finding|Report|PayoffRow|Flow)$")
INTRODUCTION = """\
# API reference

Every name here is supported, and keeps working in later releases. Any other module or name is
internal. The page is built from the docstrings by `python -m tests.reference_page`.
"""


class Bare(str):
    __repr__ = str.__str__


def signature(item):
    """The parameters without annotations, which would vary with the libraries' versions."""

    def plain(parameter):
        default = parameter.default
        if default is attrs.NOTHING or isinstance(default, attrs.Factory):
            default = Bare("...")
        elif callable(default) and default is not parameter.empty:
            default = Bare(default.__name__)
        return parameter.replace(annotation=parameter.empty, default=default)

    parameters = inspect.signature(item).parameters.values()
    return str(inspect.Signature([plain(each) for each in parameters if each.name != "self"]))


def is_ours(kind):
    return kind.__module__.startswith("fuzzy")


def constructor(kind):
    if inspect.isabstract(kind) or issubclass(kind, enum.Enum | Exception):
        return ""
    if BUILT_FOR_YOU.search(kind.__name__) or f"{kind.__module__}:{kind.__name__}" in RESULTS:
        return ""
    return "" if kind.__init__ is object.__init__ else signature(kind)


def members(kind, skipping=()):
    """Each public member's name, parameters and docstring, but for those of ``skipping``."""
    owners = [base for base in kind.__mro__ if is_ours(base) and base not in skipping]
    names = {name for base in owners for name in (*vars(base), *inspect.get_annotations(base))}
    for name in sorted(name for name in names if not name.startswith("_")):
        member = getattr(kind, name, None)
        if inspect.isroutine(member) and not hasattr(member, "func"):
            yield name, signature(member), inspect.getdoc(member)
        else:
            yield (
                name,
                "",
                inspect.getdoc(member) if isinstance(member, property) else cached(kind, name),
            )


def cached(kind, name):
    """The docstring of a cached property, which a slotted class keeps out of sight."""
    for base in filter(is_ours, kind.__mro__):
        if found := re.search(
            rf'def {name}\(self\).*:\n +"""((?s:.*?))"""', inspect.getsource(base)
        ):
            return inspect.cleandoc(found[1])
    return None


def sections():
    for name in NAMESPACES:
        module = importlib.import_module(name)
        yield name, module.__doc__, {item: getattr(module, item) for item in sorted(module.__all__)}
    results = {path.partition(":")[2]: pkgutil.resolve_name(path) for path in RESULTS}
    yield "Results", "What the functions above return.", dict(sorted(results.items()))


def markdown(docstring):
    """Argument lists become bullets, and examples become blocks that the tests run."""
    parts = []
    for paragraph in re.sub(r"``(.+?)``", r"`\1`", docstring, flags=re.DOTALL).split("\n\n"):
        heading, _, body = paragraph.partition("\n")
        if paragraph.lstrip().startswith(">>>"):
            paragraph = f"```pycon\n{textwrap.dedent(paragraph)}\n```"
        elif re.fullmatch(r"(Args|Attributes|Raises):", heading):
            entries = re.sub(r"(?m)^    (\S[^:\n]*):", r"- `\1`:", body).replace(
                "\n        ", "\n  "
            )
            paragraph = f"{heading.replace('Args', 'Arguments')}\n\n{entries}"
        parts.append(paragraph)
    return "\n\n".join(parts)


def entry(name, item, documented):
    if not callable(item):
        return [f"### {name}", f"`{item!r}`"]
    is_class = inspect.isclass(item)
    call = constructor(item) if is_class else signature(item)
    assert item.__doc__, f"{name} has no docstring"
    parts = [f"### {name}", *([f"`{name}{call}`"] if call else []), markdown(inspect.getdoc(item))]
    if is_class and issubclass(item, enum.Enum):
        parts.append(
            f"Members: {', '.join(f'`{member.name}`' for member in item.__members__.values())}."
        )
    elif is_class:
        bases = [base for base in item.__mro__[1:] if base in documented]
        if bases:
            parts.append(f"It has all that `{bases[0].__name__}` has.")
        skipping = {ancestor for base in bases for ancestor in base.__mro__}
        for member, parameters, text in members(item, skipping):
            if text:
                parts.append(f"**`.{member}{parameters}`** {markdown(text)}")
    return parts


def page():
    parts = [
        INTRODUCTION,
        " · ".join(f"[{n}](#{n.replace('.', '').lower()})" for n, *_ in sections()),
    ]
    classes = {item for *_, items in sections() for item in items.values() if inspect.isclass(item)}
    seen = {}
    for namespace, summary, items in sections():
        parts += [f"## {namespace}", summary.partition("\n")[0]]
        for name, item in items.items():
            if seen.setdefault(id(item), namespace) != namespace:
                parts += [f"### {name}", f"The same as `{seen[id(item)]}.{name}`."]
            else:
                parts += entry(name, item, classes)
    return "\n\n".join(part.strip() for part in parts) + "\n"


def surface():
    """A line for each public name, solver option, flag and JSON key."""
    lines = [*python_surface(), *command_surface()]
    for point in metadata.distribution("fuzzynum").entry_points.select(group="fuzzytp.solvers"):
        options = options_of(point.load()).values()
        lines.append(f"method {point.name}")
        lines += [f"method {point.name} {each.name}={each.default!r}" for each in options]
    return "\n".join(sorted(lines)) + "\n"


def python_surface():
    for namespace, _, items in sections():
        for name, item in items.items():
            if inspect.isclass(item):
                yield f"{namespace}.{name}{constructor(item)}"
                names = [member + parameters for member, parameters, _ in members(item)]
                if issubclass(item, enum.Enum):
                    names = [
                        f"{member.name}={member.value}" for member in item.__members__.values()
                    ]
                yield from (f"{namespace}.{name}.{member}" for member in names)
            else:
                yield f"{namespace}.{name}{signature(item) if callable(item) else ''}"


def command_surface():
    context = click.Context(main)
    for name in main.list_commands(context):
        flags = [
            flag
            for each in main.get_command(context, name).params
            for flag in each.opts + each.secondary_opts
        ]
        yield f"command {name}"
        yield from (f"command {name} {flag}" for flag in flags if flag.startswith("-"))
    for example in ("sunray", "retailers"):
        problem = ft.example(example)
        yield from json_keys(ft.solve(problem).to_dict(), f"json solve {problem.kind} ")
    yield from json_keys(ft.compare(ft.example("sunray"), ["vogel"]).to_dict(), "json compare ")


def json_keys(data, path):
    for key, value in data.items():
        yield path + key
        if isinstance(value, list) and value and isinstance(value[0], dict):
            yield from json_keys(value[0], f"{path}{key}.")


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
    RECORD.write_text(surface(), encoding="utf-8")
