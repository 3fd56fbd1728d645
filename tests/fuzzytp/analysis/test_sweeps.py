import contextlib
import multiprocessing
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import pytest

import fuzzytp as ft
from fuzzytp.plugin import Feature, Solver


@contextlib.contextmanager
def dask_executor():
    distributed = pytest.importorskip("distributed")
    with (
        distributed.LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address="127.0.0.1:0",
            scheduler_kwargs={"dashboard": False},
        ) as cluster,
        distributed.Client(cluster) as client,
    ):
        yield client.get_executor()


def process_pool():
    return ProcessPoolExecutor(2, mp_context=multiprocessing.get_context("spawn"))


@pytest.mark.parametrize(
    "executor", [contextlib.nullcontext, ThreadPoolExecutor, process_pool, dask_executor]
)
def test_results_keep_their_order_and_a_failure_loses_nothing(executor):
    base = ft.TransportProblem([100], [1], {"cost": [[(1, 2, 9)]]})
    scenarios = [base.replace(demand=[amount]) for amount in range(1, 7)]
    scenarios[2] = {"problem": base, "method": "rankd"}
    scenarios[4] = {"problem": base, "ranking": "yager"}
    shares = []
    with executor() as pool:
        results = ft.solve_many(
            scenarios, executor=pool, ranking="mode", progress=lambda _, share: shares.append(share)
        )
    failure = results.pop(2)
    assert isinstance(failure, ft.InputError)
    assert "Did you mean 'ranked'" in str(failure)
    assert [solution.objectives["cost"] for solution in results] == [2, 4, 8, 3.5, 12]
    assert results[-1].plan.tolist() == [[6]]
    assert shares == [count / 6 for count in range(1, 7)]


def test_a_scenario_that_cannot_be_sent_fails_alone():
    sunray = ft.example("sunray")
    with process_pool() as pool:
        unsent, solved = ft.solve_many(
            [{"problem": sunray, "ranking": lambda number: 0}, sunray], executor=pool
        )
    assert "pickle" in str(unsent) or "local object" in str(unsent)
    assert solved.objectives == {"cost": 435}


class TwoPartError(Exception):
    def __init__(self, row, column):
        super().__init__(f"stuck at {row}, {column}")


class Stuck(Solver):
    name = "stuck"
    features = frozenset({Feature.TRANSPORT})

    def solve(self, task):
        raise TwoPartError(1, 2)


def test_an_error_that_cannot_be_sent_back_fails_alone():
    sunray = ft.example("sunray")
    with ProcessPoolExecutor(1, mp_context=multiprocessing.get_context("spawn")) as pool:
        failed, solved = ft.solve_many(
            [{"problem": sunray, "method": Stuck}, sunray], executor=pool
        )
    assert str(failed) == "TwoPartError: stuck at 1, 2"
    assert solved.objectives == {"cost": 435}


def test_a_long_sweep_keeps_its_order_and_loses_only_what_cannot_be_sent():
    base = ft.TransportProblem([1000], [1], {"cost": [[2]]})
    scenarios = [base.replace(demand=[amount]) for amount in range(601)]
    scenarios[301] = {"problem": base, "ranking": lambda number: 0}
    with process_pool() as pool:
        results = ft.solve_many(scenarios, "ranked", executor=pool)
    assert isinstance(results.pop(301), Exception)
    assert [each.objectives["cost"] / 2 for each in results] == [*range(301), *range(302, 601)]


FORKING = """
import multiprocessing, signal
from concurrent.futures import ProcessPoolExecutor
import highspy, numpy as np, fuzzytp as ft

highs = highspy.Highs()  # HiGHS starts no threads of itself on a small machine
highs.setOptionValue("output_flag", False)
highs.setOptionValue("threads", 4)
highs.run()
rng = np.random.default_rng(0)
tables = {name: rng.integers(1, 30, (3, 3)) for name in "abc"}
problem = ft.TransportProblem([31, 42, 53], [25, 36, 47], tables, integer=True)
first = ft.solve(problem)
with ProcessPoolExecutor(1, multiprocessing.get_context("fork"), signal.alarm, (60,)) as pool:
    (forked,) = ft.solve_many([problem], executor=pool)
assert forked.objectives == first.objectives == ft.solve(problem).objectives
"""


@pytest.mark.skipif(sys.platform != "linux", reason="other systems do not fork safely")
def test_a_forked_pool_solves_after_an_integer_solve():
    subprocess.run([sys.executable, "-c", FORKING], check=True)
