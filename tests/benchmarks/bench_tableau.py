"""Vogel's start and MODI on 200×200 tables, with the optimum compared against POT's."""

import functools
import math

import numpy as np
import ot

import fuzzytp as ft
from tests.benchmarks.harness import timed, within

SIZE = 200


def tables(random):
    shape = (SIZE, SIZE)
    yield "whole costs", random.integers(1, 1000, shape).astype(float)
    # These need more than 64 bits to be exact.
    yield "real costs", random.random(shape) * 100


def run():
    random = np.random.default_rng(0)
    supply = random.integers(1, 100, SIZE).astype(float)
    demand = random.permutation(supply)
    for kind, costs in tables(random):
        problem = ft.TransportProblem(supply, demand, {"cost": costs})
        optimum = ot.emd2(supply, demand, costs)
        seconds, start = timed(functools.partial(ft.solve, problem, "vogel"))
        assert start.objectives["cost"] >= optimum
        yield within(f"Vogel's start, {SIZE}×{SIZE}, {kind}", seconds, 1)
        seconds, best = timed(functools.partial(ft.solve, problem, "vogel", improve="modi"))
        assert math.isclose(best.objectives["cost"], optimum, rel_tol=1e-9)
        yield within(f"Vogel's start and MODI, {SIZE}×{SIZE}, {kind}", seconds, 10)
