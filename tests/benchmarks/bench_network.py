"""Networks against OR-Tools, and charges against a plain model, with building and the check.

``NETWORKS_DIR`` may name a folder of published charge problems, to time in place of seeded ones.
"""

import json
import math
import os
from pathlib import Path

import cvxpy as cp
import numpy as np
from ortools.graph.python.min_cost_flow import SimpleMinCostFlow
from scipy import sparse

import fuzzytp as ft
from tests.benchmarks.harness import at_most, timed


def network(nodes, arcs=200_000):
    """Random arcs with capacities, and a dear ring without any, so that there is a plan."""
    rng = np.random.default_rng(0)
    ring = np.arange(nodes) * nodes + np.roll(np.arange(nodes), -1)
    cells = np.union1d(rng.choice(nodes * nodes, arcs - nodes, replace=False), ring)
    tails, heads = np.divmod(cells, nodes)
    on_ring = np.isin(cells, ring)
    costs = np.where(on_ring, 10_000, rng.integers(1, 10_000, len(cells)))
    balance, ends = np.zeros(nodes, dtype=np.int64), rng.permutation(nodes)[: nodes // 5]
    amounts = rng.integers(100, 2000, len(ends) // 2)
    balance[ends] = np.concatenate([amounts, -rng.permutation(amounts)])
    capacities = np.where(on_ring, amounts.sum(), rng.integers(1, 1000, len(cells)))
    return balance, tails, heads, costs, capacities


def by_ranked(balance, tails, heads, costs, capacities):
    labels = [f"N{node}" for node in range(len(balance))]
    supply, demand = (
        dict(zip(labels, side.clip(0).tolist(), strict=True)) for side in (balance, -balance)
    )
    cost, capacity = (
        sparse.coo_array((values, (tails, heads)), shape=(len(labels),) * 2)
        for values in (costs, capacities)
    )
    problem = ft.TransportProblem(
        supply, demand, {"cost": cost}, hubs=labels, route_capacity=capacity
    )
    solution = ft.solve(problem)
    assert solution.certified
    return solution.objectives["cost"]


def by_ortools(balance, tails, heads, costs, capacities):
    flow = SimpleMinCostFlow()
    arcs = flow.add_arcs_with_capacity_and_unit_cost(tails, heads, capacities, costs)
    flow.set_nodes_supplies(np.arange(len(balance)), balance)
    assert flow.solve() == flow.OPTIMAL
    return float(flow.flows(arcs) @ costs)


def with_charges(supply, demand, costs, fixed, opening):
    problem = ft.TransportProblem(
        supply,
        demand,
        {"cost": costs},
        fixed_charges=None if fixed is None else {"cost": fixed},
        opening_charges=None if opening is None else {"cost": opening},
    )
    solution = ft.solve(problem)
    assert solution.status == "optimal"
    return solution.objectives["cost"]


def by_hand(supply, demand, costs, fixed, opening):
    plan = cp.Variable(costs.shape, nonneg=True)
    total, constraints = cp.sum(cp.multiply(costs, plan)), [cp.sum(plan, axis=0) == demand]
    if fixed is None:
        opened = cp.Variable(len(supply), boolean=True)
        total += opening @ opened
        constraints.append(cp.sum(plan, axis=1) <= cp.multiply(supply, opened))
    else:
        used = cp.Variable(costs.shape, boolean=True)
        total += cp.sum(cp.multiply(fixed, used))
        most = np.minimum.outer(supply, demand)
        constraints += [cp.sum(plan, axis=1) <= supply, plan <= cp.multiply(most, used)]
    return cp.Problem(cp.Minimize(total), constraints).solve(cp.HIGHS, mip_rel_gap=0)


def fixed_charge_problem(seed, size=7):
    rng = np.random.default_rng(seed)
    supply = rng.integers(10, 60, size)
    demand = rng.multinomial(supply.sum(), np.full(size, 1 / size))
    return (
        supply,
        demand,
        rng.integers(1, 10, (size, size)),
        rng.integers(50, 200, (size, size)),
        None,
    )


def location_problem(seed, sites=20, customers=50):
    rng = np.random.default_rng(seed)
    demand = rng.integers(5, 36, customers)
    supply = np.ceil(rng.uniform(1, 5, sites) * demand.sum() / sites)
    costs = 10 * np.linalg.norm(rng.random((sites, 1, 2)) - rng.random((customers, 2)), axis=2)
    return supply, demand, costs, None, rng.uniform(0, 90, sites) + 50 * np.sqrt(supply)


def charge_problems():
    if not (folder := os.environ.get("NETWORKS_DIR")):
        yield "six 7×7 with fixed charges", [fixed_charge_problem(seed) for seed in range(6)]
        yield "six 20×50 with opening charges", [location_problem(seed) for seed in range(6)]
        return
    for path in sorted(Path(folder).glob("*.json")):
        data = json.loads(path.read_text(encoding="utf-8"))
        data.setdefault("supply", data.get("capacity"))
        keys = ("supply", "demand", "unit_cost", "fixed_cost", "opening_cost")
        if "unit_cost" in data:
            yield path.stem, [[np.array(data[key]) if key in data else None for key in keys]]


def against_ortools(nodes):
    data = network(nodes)
    ours, found = timed(lambda: by_ranked(*data))
    peer, expected = timed(lambda: by_ortools(*data))
    assert found == expected
    return at_most(f"`ranked`, 200,000 arcs between {nodes:,} hubs", ours, "OR-Tools", peer, 1.5)


def against_plain_model(name, problems):
    ours, found = timed(lambda: sum(with_charges(*each) for each in problems), repeats=2)
    peer, expected = timed(lambda: sum(by_hand(*each) for each in problems), repeats=2)
    assert math.isclose(found, expected, rel_tol=1e-7)
    return at_most(f"`ranked`, {name}", ours, "cvxpy + HiGHS", peer, 1)


def run():
    yield from map(against_ortools, (2_000, 20_000))
    for name, problems in charge_problems():
        yield against_plain_model(name, problems)
