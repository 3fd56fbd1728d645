"""Finds the installed solvers through entry points, importing each only when it is needed."""

import functools
import inspect
from importlib import metadata
from typing import Any

import attrs

from fuzzytp.dispatch.interface import Solver, require_complete
from fuzzytp.dispatch.options import options_of
from fuzzytp.errors import SolverError, listing, unknown

GROUP = "fuzzytp.solvers"


@attrs.frozen
class InstalledSolver:
    """An entry point of the group ``fuzzytp.solvers``.

    Attributes:
        name: The method's name.
        origin: The distribution and the object that provide it.
        solver: Its class, or ``None`` if it is broken.
        error: Why it is broken.
    """

    name: str
    origin: str
    solver: type[Solver[Any]] | None
    error: str = ""

    @property
    def summary(self) -> str:
        """The first line of the solver's docstring."""
        text = self.solver.__doc__ if self.solver else None
        return inspect.cleandoc(text or "").partition("\n")[0]


def solvers() -> tuple[InstalledSolver, ...]:
    """Every installed solver by name, broken ones included."""
    return tuple(
        InstalledSolver(point.name, _origin(point), *_load(point)) for point in _entry_points()
    )


def usable_solvers() -> tuple[type[Solver[Any]], ...]:
    """The solvers that load and whose name is theirs alone."""
    return _entry_points().usable


def find(name: str) -> type[Solver[Any]]:
    points = [point for point in _entry_points() if point.name == name]
    if not points:
        raise unknown("method", name, ["auto", *(point.name for point in _entry_points())])
    if len(points) > 1:
        rivals = listing([_origin(point) for point in points])
        raise SolverError(
            f"the method name {name!r} is claimed by {rivals}: "
            "uninstall one, or pass the solver object itself"
        )
    solver, error = _load(points[0])
    if solver is None:
        raise SolverError(f"method {name!r} from {_origin(points[0])} is broken: {error}")
    return solver


class _EntryPoints(list[metadata.EntryPoint]):
    @functools.cached_property
    def usable(self) -> tuple[type[Solver[Any]], ...]:
        names = [point.name for point in self]
        loaded = (_load(point)[0] for point in self if names.count(point.name) == 1)
        return tuple(solver for solver in loaded if solver)


@functools.cache
def _entry_points() -> _EntryPoints:
    return _EntryPoints(sorted(metadata.entry_points(group=GROUP), key=lambda point: point.name))


def _origin(point: metadata.EntryPoint) -> str:
    return f"{point.dist.name} ({point.value})" if point.dist else point.value


@functools.cache
def _load(point: metadata.EntryPoint) -> tuple[type[Solver[Any]] | None, str]:
    """The solver, or else why there is none."""
    try:
        solver = point.load()
        if not (isinstance(solver, type) and issubclass(solver, Solver)):
            raise TypeError(f"{solver!r} is not a subclass of fuzzytp.plugin.Solver")
        require_complete(solver)
        if solver.name != point.name:
            raise TypeError(
                f"{solver.__name__}.name must be {point.name!r}, as its entry point is named"
            )
        options_of(solver)
    except (Exception, SystemExit) as error:  # a stranger's module may fail in any way
        return None, f"{type(error).__name__}: {error}"
    return solver, ""
