"""Reading and solving large files, at a usual size and at ten times as many routes.

Each file is read in a process of its own, so that the peak memory is that file's alone.
"""

import csv
import json
import subprocess
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np
import openpyxl
from scipy import sparse

import fuzzytp as ft
from tests.benchmarks.harness import at_most, duration, timed

# The system's own peak outlives exec, and would be that of this process.
MEASURE = """
import json, re, sys, time
import fuzzytp as ft
start = time.perf_counter()
problem = ft.read(sys.argv[1])
read = time.perf_counter()
cost = ft.solve(problem).objectives["cost"]
solved = time.perf_counter()
try:
    peak = int(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1]) * 1024
except OSError:
    import resource
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
print(json.dumps([read - start, solved - read, peak, cost]))
"""
PARSERS = {
    ".csv": ("`csv.reader`", lambda path: list(csv.reader(path.read_text().splitlines()))),
    ".json": ("`json.loads`", lambda path: json.loads(path.read_text())),
    ".xlsx": ("openpyxl", openpyxl.load_workbook),
}


def grid(size):
    rng = np.random.default_rng(size)
    costs = rng.integers(100, 100_000, (size, size)) / 100
    supply, demand = rng.integers(60, 100, size), rng.integers(40, 80, size)
    return ft.TransportProblem(supply, demand, {"cost": costs})


def network(size, routes_each=20):
    """Each source reaches its own destination, which makes a plan certain, and some others."""
    rng = np.random.default_rng(size)
    steps = np.cumsum(rng.integers(1, size // routes_each, (size, routes_each)), axis=1)
    sources = np.repeat(np.arange(size), routes_each)
    destinations = (sources + (steps - steps[:, :1]).ravel()) % size
    costs = rng.integers(100, 100_000, len(sources)) / 100
    table = sparse.coo_array((costs, (sources, destinations)), shape=(size, size))
    demand = rng.integers(40, 80, size)
    return ft.TransportProblem(demand + rng.integers(0, 40, size), demand, {"cost": table})


def measured(work, problem, cost, path):
    """The peer only parses the file: it reads no meaning into a cell and checks nothing."""
    ft.write(problem, path)
    child = subprocess.run([sys.executable, "-c", MEASURE, path], capture_output=True, check=True)
    reading, solving, peak, found = json.loads(child.stdout)
    assert found == cost, f"{work}: {found} from the file, {cost} from memory"
    peer_name, parse = PARSERS[path.suffix]
    peer, _ = timed(lambda: parse(path), repeats=1)
    row = at_most(
        f"Read {work} ({path.stat().st_size / 1e6:.1f} MB)", reading, peer_name, peer, None
    )
    return replace(row, ours=f"{row.ours}, then {duration(solving)} to solve, {peak / 1e6:,.0f} MB")


def run():
    cases = (
        ("a 200×200 grid", grid(200), ["xlsx"]),
        ("a 632×632 grid", grid(632), ["xlsx", "csv", "json"]),
        ("a 2000×2000 grid", grid(2000), ["csv", "json"]),
        ("100,000 routes, 5,000×5,000", network(5_000), ["csv", "json"]),
        ("a million routes, 50,000×50,000", network(50_000), ["csv", "json"]),
    )
    with tempfile.TemporaryDirectory() as folder:
        for name, problem, suffixes in cases:
            cost = ft.solve(problem).objectives["cost"]
            for suffix in suffixes:
                path = Path(folder, f"problem.{suffix}")
                yield measured(f"{name}, as {suffix}", problem, cost, path)
