"""The worst ends of ``alpha-cuts``, against the dearest data that 200 plain climbs find."""

import functools

import numpy as np
import ot

import fuzzynum as fn
import fuzzytp as ft
from tests.benchmarks.harness import Row, timed, within
from tests.plugins.fuzzy.cases import overlapping

# Each size, and the most that its bound may be as a multiple of the dearest known.
TARGETS = {30: 1.25, 50: 2, 100: 5}


def dearest_known(supply, demand, costs, starts):
    """From random prices, by turns the dearest balanced data and POT's prices for them."""
    random, m = np.random.default_rng(1), len(supply)
    easy = np.append(-supply[:, 1], demand[:, 0]).astype(float)
    widths = np.append(np.diff(supply), np.diff(demand))
    dearest = 0
    for _ in range(starts):
        prices, cost = random.random(len(easy)), -1
        while True:
            order, data = np.argsort(-prices), easy.copy()
            before = np.cumsum(widths[order]) - widths[order]
            data[order] += np.clip(-easy.sum() - before, 0, widths[order])
            log = ot.emd(-data[:m], data[m:], costs.astype(float), log=True)[1]
            if log["cost"] <= cost + 1e-6:
                break
            prices, cost = np.append(-log["u"], log["v"]), log["cost"]
        dearest = max(dearest, round(cost))
    return dearest


def run():
    for size, ratio in TARGETS.items():
        for kind in ("random costs", "distances"):
            supply, demand, costs = overlapping(size, 0, distances=kind == "distances")
            sides = ([fn.Interval(*ends) for ends in side] for side in (supply, demand))
            problem = ft.TransportProblem(*sides, {"cost": costs})
            seconds, solution = timed(functools.partial(ft.solve, problem, "alpha-cuts"), 1)
            _, _, found, _, bound = solution.details[0].rows[0]
            known = dearest_known(supply, demand, costs, 200)
            table, peer = f"{size}×{size}, {kind}", f"200 climbs, {known:,}"
            for work, ours, target, met in (
                ("Worst case found", found, "at least 1 ×", found >= known),
                ("Its bound", bound, f"at most {ratio} ×", found <= bound <= ratio * known),
            ):
                figure = f"{ours / known:.3f} ×"
                yield Row(f"{work}, {table}", f"{ours:,.0f}", peer, figure, target, met)
            yield within(f"Both, {table}", seconds, 20)
