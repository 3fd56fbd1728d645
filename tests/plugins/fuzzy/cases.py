"""Small random problems, and brute force over all their whole-unit plans."""

import itertools

import numpy as np
from hypothesis import strategies as st

import fuzzytp as ft
from fuzzytp.plugin import TransportTask


def corners(low, high):
    return st.lists(st.integers(low, high), min_size=4, max_size=4).map(sorted)


def crisp(low, high):
    return st.integers(low, high).map(lambda value: [value] * 4)


def rows(cell, length):
    return st.lists(cell, min_size=length, max_size=length)


@st.composite
def tables(draw, shapes, most, cost):
    """Corners of supplies, demands and costs. The first supply is fuzzy, the first route open."""
    m, n = draw(st.sampled_from(shapes))
    quantity = st.one_of(corners(0, most), corners(0, most), crisp(0, most))
    supply = [draw(corners(0, most).filter(lambda c: c[0] < c[3])), *draw(rows(quantity, m - 1))]
    demand = draw(rows(quantity, n))
    costs = draw(rows(rows(cost, n), m))
    for cell in draw(st.sets(st.integers(1, m * n - 1), max_size=2)):
        costs[cell // n][cell % n] = None
    return supply, demand, costs


def problem_of(supply, demand, costs, maximize=False, **arguments):
    maximized = ["cost"] if maximize else []
    return ft.TransportProblem(supply, demand, {"cost": costs}, maximize=maximized, **arguments)


def all_plans(costs, most):
    """Every plan that ships from 0 to ``most`` on each open route."""
    choices = [[0] if cell is None else range(most + 1) for row in costs for cell in row]
    return np.array(list(itertools.product(*choices))).reshape(-1, len(costs), len(costs[0]))


def corner_table(costs):
    return np.array([[[0] * 4 if cell is None else cell for cell in row] for row in costs], float)


def detail(solution, title):
    (found,) = (each for each in solution.details if each.title.startswith(title))
    return found


def run_out_of_time(monkeypatch, after):
    """The clock reads an hour left until progress is first reported as ``after``, then nothing."""
    seen = []
    monkeypatch.setattr(
        TransportTask,
        "time_left",
        lambda task: 0.0 if any(activity.startswith(after) for activity in seen) else 3600.0,
    )
    return lambda activity, share_done: seen.append(activity)


def overlapping(size, seed, distances=False):
    """The ends of supplies and of demands whose totals overlap, and costs."""
    random = np.random.default_rng(seed)
    lower, widths = random.integers(20, 61, (2, size)), random.integers(10, 31, (2, size))
    costs = random.integers(1, 101, (size, size))
    if distances:
        offsets = random.random((size, 1, 2)) - random.random((size, 2))
        costs = np.rint(100 * np.linalg.norm(offsets, axis=2))
    return *np.stack([lower, lower + widths], axis=2), costs
