"""Solves many scenarios, here or on an executor."""

import pickle
from collections.abc import Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Executor, Future, as_completed
from typing import Any

from fuzzytp.core.problem import Problem
from fuzzytp.core.settings import Progress
from fuzzytp.dispatch.progress import progress_reporter
from fuzzytp.dispatch.selection import Method
from fuzzytp.dispatch.solve import solve
from fuzzytp.errors import SolverError

Arguments = Mapping[str, Any]

# A small scenario is solved in less time than an executor takes to hand it over, so long sweeps
# go in batches. There are always enough of those to keep many workers busy.
_FEWEST_BATCHES = 256
_LARGEST_BATCH = 64


def solve_many(
    scenarios: Iterable[Problem[Any] | Arguments],
    method: Method = "auto",
    *,
    executor: Executor | None = None,
    progress: bool | Progress = False,
    **arguments: Any,
) -> list[Any]:
    """Solve each scenario, and return the solutions in the same order.

    A scenario that fails has its exception in place of a solution, and the others go on.

    Args:
        scenarios: Problems, or mappings of ``solve`` arguments such as
            ``{"problem": problem, "ranking": "yager"}``, which override the shared ones.
        method: As for ``solve``.
        executor: Any ``concurrent.futures`` executor, such as a process pool or a Dask client's
            ``get_executor()``. It is left open. Without one, the scenarios run here in turn.
        progress: Show a progress bar on a terminal, or call ``progress(activity, share_done)``.
        **arguments: Further arguments of ``solve``, for every scenario.
    """
    if isinstance(scenarios, Mapping | Problem):
        raise TypeError(f"scenarios must be a list of them, not a {type(scenarios).__name__}")
    shared = {"method": method, **arguments}
    calls = [
        {**shared, **(scenario if isinstance(scenario, Mapping) else {"problem": scenario})}
        for scenario in scenarios
    ]
    finished = _in_turn(calls) if executor is None else _on(executor, calls)
    results: list[Any] = [None] * len(calls)
    with progress_reporter(progress) as report:
        for count, (position, result) in enumerate(finished, start=1):
            results[position] = result
            if report is not None:
                report(f"Solved {count:,} of {len(calls):,} scenarios", count / len(calls))
    return results


def _attempt(call: Arguments) -> object:
    try:
        return solve(**call)
    except Exception as error:
        return error
    except SystemExit as error:
        return SolverError(f"the solver raised {error!r}")


def _attempt_remotely(call: Arguments) -> object:
    """An error that cannot be rebuilt on arrival would break a process pool for every scenario."""
    result = _attempt(call)
    if isinstance(result, Exception):
        try:
            pickle.loads(pickle.dumps(result))
        except Exception:
            return SolverError(f"{type(result).__name__}: {result}")
    return result


def _attempt_batch(calls: Sequence[Arguments]) -> list[object]:
    return [_attempt_remotely(call) for call in calls]


def _in_turn(calls: Sequence[Arguments]) -> Iterator[tuple[int, object]]:
    return enumerate(map(_attempt, calls))


def _on(executor: Executor, calls: Sequence[Arguments]) -> Iterator[tuple[int, object]]:
    positions = range(len(calls))
    size = max(1, min(_LARGEST_BATCH, len(calls) // _FEWEST_BATCHES))
    batches = [positions[start : start + size] for start in positions[::size]]
    while batches:
        again: list[range] = []
        for batch, results in _finished(executor, calls, batches):
            if not isinstance(results, Exception):
                yield from zip(batch, results, strict=True)
            elif len(batch) == 1:
                yield batch[0], results
            else:  # one scenario may be at fault, and must fail alone
                again += (range(position, position + 1) for position in batch)
        batches = again


def _finished(
    executor: Executor, calls: Sequence[Arguments], batches: Iterable[range]
) -> Iterator[tuple[range, list[object] | Exception]]:
    pending: dict[Future[list[object]], range] = {}
    try:
        for batch in batches:
            try:
                pending[executor.submit(_attempt_batch, [calls[at] for at in batch])] = batch
            except Exception as error:  # a call does not pickle, or the pool has broken
                yield batch, error
        for future in as_completed(pending):
            try:
                results: list[object] | Exception = future.result()
            except Exception as error:
                results = error
            yield pending[future], results
    finally:
        for future in pending:
            future.cancel()
