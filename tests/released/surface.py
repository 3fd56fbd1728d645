"""Records the public surface. Run ``python -m tests.released.surface`` after adding to it."""

import enum
import importlib
import inspect
import pkgutil
import re
from importlib import metadata
from pathlib import Path

import attrs
import click

import fuzzynum.cli
import fuzzytp as ft
from fuzzytp.cli import main
from fuzzytp.dispatch.options import options_of

RECORD = Path(__file__).with_suffix(".txt")
NAMESPACES = (
    "fuzzynum",
    "fuzzynum.expressions",
    "fuzzynum.pandas",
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
    "fuzzytp.transport.network.binding:BindingLimit",
    "fuzzytp.transport.solution:Chance",
    "fuzzytp.transport.solution:Charges",
    "fuzzytp.transport.solution:Shipment",
    "fuzzytp.transport.tables:Table",
)
# Exported for annotations and isinstance: only the library builds them.
BUILT_FOR_YOU = re.compile(
    r"Solution$|Task$|Result$|^Fuzzy(Expression|Constraint|Optimum)$|^(Finding|Report|PayoffRow|Flow)$"
)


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


def members(kind):
    """Each public member's name, with its parameters if it is a method."""
    owners = filter(is_ours, kind.__mro__)
    names = {name for base in owners for name in (*vars(base), *inspect.get_annotations(base))}
    # What a class must implement for cvxpy is cvxpy's to change.
    duties = [vars(base) for base in kind.__mro__ if base.__module__.startswith("cvxpy")]
    names -= {name for base in duties for name in base} - {"shape", "sum", "value"}
    for name in sorted(name for name in names if not name.startswith("_")):
        member = getattr(kind, name, None)
        is_method = inspect.isroutine(member) and not hasattr(member, "func")
        yield name + (signature(member) if is_method else "")


def sections():
    for name in NAMESPACES:
        module = importlib.import_module(name)
        yield name, {item: getattr(module, item) for item in module.__all__}
    yield "Results", {path.partition(":")[2]: pkgutil.resolve_name(path) for path in RESULTS}


def surface():
    """A line for each public name, solver option, flag and JSON key."""
    lines = [*python_surface(), *command_surface()]
    for point in metadata.distribution("fuzzynum").entry_points.select(group="fuzzytp.solvers"):
        options = options_of(point.load()).values()
        lines.append(f"method {point.name}")
        lines += [f"method {point.name} {each.name}={each.default!r}" for each in options]
    return "\n".join(sorted(lines)) + "\n"


def python_surface():
    for namespace, items in sections():
        for name, item in items.items():
            if inspect.isclass(item):
                yield f"{namespace}.{name}{constructor(item)}"
                names = members(item)
                if issubclass(item, enum.Enum):
                    names = [
                        f"{member.name}={member.value}" for member in item.__members__.values()
                    ]
                yield from (f"{namespace}.{name}.{member}" for member in names)
            else:
                yield f"{namespace}.{name}{signature(item) if callable(item) else ''}"


def flags(group, prefix):
    context = click.Context(group)
    for name in group.list_commands(context):
        yield f"{prefix} {name}"
        for each in group.get_command(context, name).params:
            spellings = each.opts + each.secondary_opts
            yield from (f"{prefix} {name} {flag}" for flag in spellings if flag.startswith("-"))


def command_surface():
    yield from flags(main, "command")
    yield from flags(fuzzynum.cli.main, "command fuzzynum")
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
    RECORD.write_text(surface(), encoding="utf-8", newline="\n")
