"""Seeded networks with any mix of parts, and a program for them written directly for SciPy."""

from dataclasses import dataclass

import numpy as np
from scipy import optimize

import fuzzytp as ft

PARTS = ("hubs", "limits", "charges", "own", "conveyances", "whole")
SOURCES, DESTINATIONS = 3, 3


@dataclass
class Network:
    """Its variables are the shipments, whether each route is used, and whether each source is."""

    problem: ft.TransportProblem
    totals: np.ndarray
    rows: np.ndarray
    lower: np.ndarray
    upper: np.ndarray
    bounds: np.ndarray
    whole: np.ndarray

    def minimum(self, weights, most=None, give=None):
        """The least weighted total plus shortfall, where the shortfall stretches the ceilings."""
        most = np.full(len(weights), np.inf) if most is None else np.asarray(most)
        give = np.zeros(len(weights)) if give is None else give
        return optimize.milp(
            np.append(weights @ self.totals, 1e3),
            constraints=[
                (np.pad(self.rows, [(0, 0), (0, 1)]), self.lower, self.upper),
                (np.column_stack([self.totals, -give]), -np.inf, most + 1e-9),
            ],
            bounds=optimize.Bounds(*np.column_stack([self.bounds, [0, 1]])),
            integrality=np.append(self.whole, 0),
            options={"mip_rel_gap": 0, "presolve": False},
        ).fun

    def in_order(self, order, slack=0.0):
        optima, most = np.zeros(len(order)), np.full(len(order), np.inf)
        for at in order:
            optima[at] = self.minimum(np.eye(len(order))[at], most)
            most[at] = optima[at] + slack * abs(optima[at]) + 3e-6 * self.whole.any()
        return optima

    def level(self, best, worst):
        shortfall = self.minimum(0 * best, best + 1e-7, worst - best)
        return None if shortfall is None else 1 - shortfall / 1e3


def random_network(seed, parts, objectives=2):
    rng = np.random.default_rng(seed)
    hubs = 2 * ("hubs" in parts)
    shape = (SOURCES + hubs, DESTINATIONS + hubs, *[2] * ("conveyances" in parts))
    cells, names = np.indices(shape).reshape(len(shape), -1), "abc"[:objectives]
    count, demand = cells.shape[1], rng.integers(2, 7, DESTINATIONS)
    supply = rng.integers(5, 11, SOURCES) + max(0, demand.sum() - 15)
    tables = rng.integers(1, 10, (objectives, count)) * 1.0
    at_hub = (cells[0] >= SOURCES) | (cells[1] >= DESTINATIONS)
    tables[:, at_hub] //= 3
    closed = (cells[0] >= SOURCES) & (cells[0] - SOURCES == cells[1] - DESTINATIONS)
    least, most = np.zeros(count), np.where(closed, 0.0, 40)
    rows = [(cells[0] == at, 0, amount) for at, amount in enumerate(supply)]
    rows += [(cells[1] == at, amount, amount) for at, amount in enumerate(demand)]
    more = {}

    def table(values):
        return np.where(closed, np.inf, values).reshape(shape)

    if hubs:
        more["hubs"] = {"H0": 4, "H1": None}
        for at in range(hubs):
            rows.append((1 * (cells[0] == SOURCES + at) - (cells[1] == DESTINATIONS + at), 0, 0))
        rows.append((cells[0] == SOURCES, 0, 4))
    if "limits" in parts:
        most = np.minimum(most, rng.integers(1, 5, count))
        least[rng.choice(np.flatnonzero(~closed))] = 1
        more |= {"route_capacity": table(most), "route_minimum": least.reshape(shape)}
    if "conveyances" in parts:
        more["conveyances"] = [demand.sum() // 3, demand.sum()]
        rows += [(cells[2] == at, 0, amount) for at, amount in enumerate(more["conveyances"])]
    if "own" in parts:
        more["constraints"] = lambda ship: [
            ship[0].sum() <= 0.7 * ship[1].sum(),
            ship[2, 0].sum() == 1,
        ]
        rows.append(((cells[0] == 0) - 0.7 * (cells[0] == 1), -np.inf, 0))
        rows.append(((cells[0] == 2) & (cells[1] == 0), 1, 1))
    matrix, lower, upper = (np.array(each, dtype=float) for each in zip(*rows, strict=True))
    totals, whole = tables, np.full(count, "whole" in parts)
    if "charges" in parts:
        fixed, opening = rng.integers(0, 8, count) * ~closed, rng.integers(0, 12, SOURCES)
        more["fixed_charges"] = {names[0]: fixed.reshape(shape)}
        more["opening_charges"] = {names[-1]: {f"S{at}": int(c) for at, c in enumerate(opening)}}
        charges = np.zeros((objectives, count + SOURCES))
        charges[0, :count], charges[-1, count:] = fixed, opening
        totals, switches = np.hstack([tables, charges]), np.append(most, supply)
        switched = np.hstack([np.vstack([np.eye(count), matrix[:SOURCES]]), -np.diag(switches)])
        matrix = np.vstack([np.pad(matrix, [(0, 0), (0, len(switches))]), switched])
        lower, upper = np.append(lower, -np.inf + switches), np.append(upper, 0 * switches)
        least, most = np.append(least, 0 * switches), np.append(most, 1 + 0 * switches)
        whole = np.append(whole, np.ones(len(switches), dtype=bool))
    problem = ft.TransportProblem(
        {f"S{at}": int(amount) for at, amount in enumerate(supply)},
        {f"D{at}": int(amount) for at, amount in enumerate(demand)},
        dict(zip(names, map(table, tables), strict=True)),
        integer="whole" in parts,
        **more,
    )
    return Network(problem, totals, matrix, lower, upper, np.array([least, most]), whole)
