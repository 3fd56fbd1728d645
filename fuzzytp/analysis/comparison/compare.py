"""Runs several methods, or one under several rankings, on the same problem."""

import time
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

import attrs

from fuzzytp.analysis.comparison.runs import Comparison, Run
from fuzzytp.analysis.comparison.verdicts import judged, with_plan_numbers
from fuzzytp.core.problem import Problem
from fuzzytp.core.settings import Progress, Ranking, Settings
from fuzzytp.core.task import Task
from fuzzytp.dispatch import registry, solve
from fuzzytp.dispatch.interface import Solver, why_refused
from fuzzytp.dispatch.options import options_of
from fuzzytp.dispatch.progress import progress_reporter
from fuzzytp.dispatch.selection import Method, choose, instantiate
from fuzzytp.errors import InputError, RefusedError, SolverError, unknown


def compare(
    problem: Problem[Any],
    methods: Method | Iterable[Method] | None = None,
    *,
    rankings: Ranking | Iterable[Ranking] | None = None,
    progress: bool | Progress = False,
    **arguments: Any,
) -> Comparison:
    """Solve a problem by several methods, and measure each plan against the best.

    A method that refuses or fails is a row with a note, and takes nothing from the others.

    Args:
        problem: A transport or routing problem.
        methods: Names, solver objects or classes. By default every installed method for the
            problem's kind, best first; or ``"auto"`` alone if ``rankings`` is given.
        rankings: Run each method under each of these.
        progress: As for ``solve``.
        **arguments: The settings of ``solve``, with ``time_limit`` counting for each run; and
            options such as ``improve``, which go to the methods that have them.

    Raises:
        InputError: An argument is wrong.
    """
    given = {key: arguments.pop(key) for key in attrs.fields_dict(Settings) if key in arguments}
    variants = _variants(problem, given, rankings)
    everything = methods is None and rankings is None
    if methods is None:
        methods = _installed(problem) if everything else "auto"
    entrants = _entrants(_listed(methods, "methods"), arguments)
    runs, optima, total = list[Run](), {}, len(variants) * len(entrants)
    with progress_reporter(progress) as report:
        for ranking, settings in variants.items():
            group = list[Run]()
            for entrant in entrants:
                tell = report and _reporter(report, entrant.label, (len(runs) + len(group)) / total)
                group.append(entrant.run(problem, settings, ranking, tell))
            labels = _distinct(run.method for run in group)
            group = [attrs.evolve(r, method=name) for r, name in zip(group, labels, strict=True)]
            group, optimum = judged(group)
            runs += sorted(group, key=_standing) if everything else group
            if optimum is not None:
                optima[ranking] = optimum
    return Comparison(problem=problem, runs=with_plan_numbers(runs), optima=optima)


@attrs.frozen
class _Entrant:
    """A configured solver, the options with which ``auto`` picks one, or why there is none."""

    label: str
    solver: Solver[Any] | Mapping[str, object] | Exception

    def run(
        self, problem: Problem[Any], settings: Settings, ranking: str, progress: Progress | None
    ) -> Run:
        started, label, solution = time.perf_counter(), self.label, None
        try:
            task = solve.task_for(problem, settings, progress)
            solver = self._accepting(task)
            label = _label(solver)
            solution = solve.run(solver, task)
            status, note = str(solution.status), solution.reason
        except (InputError, ImportError) as error:
            status, note = "refused", str(error)
        except (Exception, SystemExit) as error:  # a stranger's solver may fail in any way
            kind = "" if isinstance(error, SolverError) else f"{type(error).__name__}: "
            status, note = "failed", f"{kind}{error}"
        return Run(label, ranking, status, solution, time.perf_counter() - started, note)

    def _accepting(self, task: Task[Any]) -> Solver[Any]:
        if isinstance(self.solver, Exception):
            raise self.solver
        if not isinstance(self.solver, Solver):
            return choose("auto", task, self.solver)
        if reason := why_refused(self.solver, task):
            raise RefusedError(reason)
        return self.solver


def _variants(
    problem: Problem[Any], given: Mapping[str, Any], rankings: Ranking | Iterable[Ranking] | None
) -> dict[str, Settings]:
    """The settings for each ranking. Those that fit the problem under none are an error."""
    if rankings is None:
        variants = [Settings(**given)]
    elif "ranking" in given:
        raise InputError("give either ranking or rankings, not both")
    else:
        variants = [Settings(**given, ranking=each) for each in _listed(rankings, "rankings")]
    for settings in variants:
        try:
            solve.task_for(problem, settings)
            break
        except InputError:
            if settings is variants[-1]:
                raise
    names = _distinct(settings.ranking_name for settings in variants)
    return dict(zip(names, variants, strict=True))


def _installed(problem: Problem[Any]) -> list[Method]:
    """A broken solver's kind is unknown, so it is listed, to be reported."""
    fitting = (e for e in registry.solvers() if not e.solver or problem.kind in e.solver.features)
    return list(dict.fromkeys(entry.name for entry in fitting))


def _entrants(methods: Sequence[Method], options: Mapping[str, object]) -> list[_Entrant]:
    entrants, known = [], set[str]()
    for method in methods:
        if method == "auto":
            known.update(*map(options_of, registry.usable_solvers()))
            entrants.append(_Entrant("auto", options))
            continue
        try:
            kind = registry.find(method) if isinstance(method, str) else method
            own = options_of(kind) if isinstance(kind, type) and issubclass(kind, Solver) else {}
            known.update(own)
            solver = instantiate(kind, {name: options[name] for name in options if name in own})
            entrants.append(_Entrant(_label(solver), solver))
        except InputError:
            raise
        except Exception as error:  # a broken plugin is one row
            entrants.append(_Entrant(str(getattr(method, "name", method)), error))
    for name in options.keys() - known:
        raise unknown("option", name, [*sorted(known), *attrs.fields_dict(Settings), "rankings"])
    return entrants


def _label(solver: Solver[Any]) -> str:
    try:
        options = options_of(type(solver)).values()
    except TypeError:  # an object built by hand need have no defaults
        return solver.name
    values = [(option, getattr(solver, option.name, option.default)) for option in options]
    changed = [
        f"{option.name}={'+'.join(map(str, value)) if isinstance(value, tuple | list) else value}"
        for option, value in values
        if value != option.default
    ]
    return f"{solver.name} ({', '.join(changed)})" if changed else solver.name


def _listed(given: object, what: str) -> list[Any]:
    items = [given] if isinstance(given, str) or not isinstance(given, Iterable) else list(given)
    if not items:
        raise InputError(f"{what} is empty")
    return items


def _distinct(names: Iterable[str]) -> Iterator[str]:
    """The names, with repeats numbered."""
    counts: dict[str, int] = {}
    for name in names:
        counts[name] = counts.get(name, 0) + 1
        yield name if counts[name] == 1 else f"{name} #{counts[name]}"


def _reporter(report: Progress, method: str, share_done: float) -> Progress:
    return lambda activity, _: report(f"{method}: {activity}", share_done)


def _standing(run: Run) -> tuple[object, ...]:
    merit = (bool(run.dominated), run.excess or 0.0, run.status != "optimal")
    return (run.solution is None, not run.objectives, not run.comparable, *merit)
