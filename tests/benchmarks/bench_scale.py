"""Time and peak memory of the largest problems, each in a process of its own."""

import multiprocessing
import resource
import sys
from concurrent.futures import ProcessPoolExecutor

import numpy as np
from scipy import sparse

import fuzzytp as ft
from tests.benchmarks import tables
from tests.benchmarks.harness import Row, duration, timed


def dense(size, make):
    rng = np.random.default_rng(0)
    corners = tables.trapezoids(make(size, rng), rng)
    return *tables.quantities(size, rng), corners, corners.nbytes


def scattered(size, per_source):
    """Routes at random, with the totals of a random plan on them."""
    rng = np.random.default_rng(0)
    stride = size // per_source
    sources = np.repeat(np.arange(size), per_source)
    offsets = np.tile(np.arange(per_source) * stride, size) + rng.integers(
        stride, size=len(sources)
    )
    destinations = (sources + offsets) % size
    plan = rng.integers(0, 6, len(sources))
    costs = sparse.coo_array((rng.uniform(1, 100, len(sources)), (sources, destinations)))
    return np.bincount(sources, plan), np.bincount(destinations, plan), costs, 8 * size**2


def measure(build, *arguments):
    supply, demand, costs, reference = build(*arguments)
    seconds, solution = timed(
        lambda: ft.solve(ft.TransportProblem(supply, demand, {"cost": costs})), 1
    )
    assert solution.status == "optimal"
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (
        1 if sys.platform == "darwin" else 1024
    )
    return seconds, peak, reference


def row(work, reference_name, most, *call):
    # A fork server starts small, where a child of this process would inherit its peak.
    with ProcessPoolExecutor(1, multiprocessing.get_context("forkserver")) as pool:
        seconds, peak, reference = pool.submit(measure, *call).result()
    return Row(
        work,
        f"{duration(seconds)}, {peak / 1e6:,.0f} MB",
        f"{reference_name}, {reference / 1e6:,.0f} MB",
        f"{peak / reference:.2f} × the memory",
        f"at most {most} ×",
        peak <= most * reference,
    )


def run():
    for family, make in (("random costs", tables.random_costs), ("distances", tables.distances)):
        yield row(f"`ranked`, 5000×5000, trapezoidal {family}", "its input", 3, dense, 5000, make)
    work = "`ranked`, 50,000×50,000, a million routes"
    yield row(work, "the dense table", 0.1, scattered, 50_000, 20)
