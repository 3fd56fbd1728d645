"""Turns a ``method`` argument into a configured solver that accepts the task."""

import warnings
from collections.abc import Iterable, Mapping
from typing import Any

from fuzzytp.core.settings import SOLVE_ARGUMENTS
from fuzzytp.core.task import Task
from fuzzytp.dispatch import registry
from fuzzytp.dispatch.interface import Solver, require_complete, undeclared_features, why_refused
from fuzzytp.dispatch.options import configure, options_of
from fuzzytp.errors import InputError, RefusedError, did_you_mean, listing

Method = str | Solver[Any] | type[Solver[Any]]


def choose(method: Method, task: Task[Any], options: Mapping[str, object]) -> Solver[Any]:
    if method == "auto":
        return _most_suitable(task, options)
    solver = instantiate(method, options)
    if reason := why_refused(solver, task):
        raise RefusedError(f"{solver.name} refuses this problem: {reason}.{_alternatives(task)}")
    return solver


def instantiate(method: Method, options: Mapping[str, object]) -> Solver[Any]:
    if isinstance(method, Solver):
        if options:
            raise InputError(f"give {listing(list(options))} to the solver object's constructor")
        require_complete(method)
        return method
    solver = registry.find(method) if isinstance(method, str) else method
    if not (isinstance(solver, type) and issubclass(solver, Solver)):
        raise InputError(f"method must be a name or a fuzzytp.plugin.Solver, not {method!r}")
    require_complete(solver)
    _require_known(options, options_of(solver), solver.name)
    return configure(solver, options)


def _require_known(given: Iterable[str], declared: Iterable[str], owner: str) -> None:
    known = sorted(declared)
    for name in given:
        if name not in known:
            hint = did_you_mean(name, [*known, *SOLVE_ARGUMENTS])
            offer = f" The options are {listing(known, most=20)}." if known else ""
            raise InputError(f"{owner} has no option {name!r}.{hint}{offer}")


def _most_suitable(task: Task[Any], options: Mapping[str, object]) -> Solver[Any]:
    of_kind = [kind for kind in registry.usable_solvers() if task.problem.kind in kind.features]
    if options:
        _require_known(options, {name for kind in of_kind for name in options_of(kind)}, "auto")
        of_kind = [kind for kind in of_kind if options.keys() <= options_of(kind).keys()]
    refusals: dict[str, str | InputError] = {}
    bids = []
    for kind in of_kind:
        try:
            solver = configure(kind, options)
            if reason := undeclared_features(solver, task):
                refusals[kind.name] = reason
            else:
                bids.append((float(solver.suitability(task)), solver))
        except Exception as error:
            _contain(error, kind.name, refusals)
    # A refusal may take a pass over the data, so only the likely winners are asked for one.
    for score, solver in sorted(bids, key=lambda bid: -bid[0]):
        try:
            reason = solver.refusal(task)
            if score > 0 and not reason:
                return solver
            refusals[solver.name] = reason or "it runs only when named as the method"
        except Exception as error:
            _contain(error, solver.name, refusals)
    errors = [reason for reason in refusals.values() if isinstance(reason, InputError)]
    if len(errors) == len(refusals) and len(set(map(str, errors))) == 1:
        raise errors[0]  # the fault lies with an option's value, whichever method takes it
    asked = f" with {listing(list(options))}" if options else ""
    reasons = "".join(f"\n  {name}: {reason}" for name, reason in sorted(refusals.items()))
    raise RefusedError(f"no installed method suits this problem{asked}{reasons}")


def _contain(error: Exception, name: str, refusals: dict[str, str | InputError]) -> None:
    """One faulty plugin must not take ``auto`` down with it."""
    if isinstance(error, InputError):
        refusals[name] = error
    else:
        warnings.warn(f"auto skips {name}, which raised {error!r}", stacklevel=5)


def _alternatives(task: Task[Any]) -> str:
    try:
        return f" Try {_most_suitable(task, {}).name}."
    except InputError:
        return ""
