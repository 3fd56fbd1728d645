"""Hubs and bounds on routes, against a SciPy model that has a variable for every amount."""

import pickle

import attrs
import cvxpy as cp
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import optimize, sparse

from fuzzytp.flow import (
    Bounds,
    Hubs,
    Limits,
    NegativeCycleError,
    Routes,
    cheapest_flow,
)
from fuzzytp.flow.cuts import blocking_cut
from fuzzytp.flow.cycles import negative_cycle
from fuzzytp.transport.checking.optimality import dual_bound

SEEDS = st.integers(0, 10**6)


def random_network(seed, largest=7):
    rng = np.random.default_rng(seed)
    shape = tuple(rng.integers(1, largest + 1, size=2))
    routes = Routes(shape, np.flatnonzero(rng.random(shape) < rng.choice([0.6, 0.9, 1])))
    size, unit = len(routes), rng.choice([1, 0.1, 1 / 3, np.pi])
    lowest = rng.choice([0, -1, -4])
    costs = rng.integers(lowest, 9, size) * rng.choice([1, 0.1, 1 / 7])
    costs = costs + rng.choice([0, 0, 1]) * rng.random(size)
    count = rng.integers(0, min(shape) + 1)
    rows, columns = (rng.permutation(side)[:count] for side in shape)
    supply, demand = rng.integers(0, 20, shape[0]) * unit, rng.integers(0, 9, shape[1]) * unit
    supply[rows[rng.random(count) < 0.5]] = demand[columns[rng.random(count) < 0.5]] = 0
    floors = [(0, 1), (0, 1), (1, 0), (0.5, 0.5), (0, 0)][rng.integers(5)]

    def sometimes(share, most, length, otherwise):
        return np.where(rng.random(length) < share, rng.integers(0, most, length) * unit, otherwise)

    least = sometimes(rng.choice([0, 0.15]), 4, size, 0)
    bounds = Bounds(least, least + sometimes(rng.choice([0.3, 1]), 12, size, np.inf))
    hubs = Hubs(rows, columns, sometimes(0.5, 12, count, np.inf))
    axes = (Bounds(floors[0] * supply, supply), Bounds(floors[1] * demand, demand))
    return routes, costs, Limits(axes, 0, bounds if seed % 4 else None, hubs if count else None)


def reference(routes, costs, limits):
    """The optimum, "infeasible" or "unbounded". What each hub passes on is a variable."""
    hubs, size = limits.hubs or Hubs([], [], []), len(routes)
    bounds = limits.route_bounds or Bounds(np.zeros(size), np.full(size, np.inf))
    constraints = []
    for axis, at in enumerate((hubs.rows, hubs.columns)):
        identity, totals = sparse.eye(routes.shape[axis], format="csc"), limits.axes[axis]
        matrix = sparse.hstack([identity[:, routes.coordinates()[axis]], -identity[:, at]])
        matrix = sparse.hstack([matrix, np.zeros((routes.shape[axis], 1))])
        constraints.append(optimize.LinearConstraint(matrix, totals.lower, totals.upper))
    result = optimize.milp(
        np.r_[costs, np.zeros(len(hubs.rows) + 1)],
        constraints=constraints,
        bounds=(np.r_[bounds.lower, hubs.least, 0], np.r_[bounds.upper, hubs.throughput, 0]),
        options={"presolve": False},
    )
    return {0: result.fun, 2: "infeasible", 3: "unbounded"}[result.status]


def assert_agrees(routes, costs, limits, unit=1.0, money=1.0):
    expected = reference(routes, costs, limits)
    costs, limits = costs * money, limits._in_units(1 / unit)
    cut, cycle = blocking_cut(routes, limits), negative_cycle(routes, costs, limits)
    assert (cut is not None) == (expected == "infeasible")
    assert cut is None or cut.needed > cut.possible + 1e-6 * unit
    if cycle is not None:
        assert isinstance(expected, str)
        assert costs[cycle].sum() < 0
        rows, columns = routes.coordinates(cycle)
        row_of = dict(zip(limits.hubs.columns, limits.hubs.rows, strict=True))
        assert [row_of[column] for column in columns] == np.roll(rows, -1).tolist()
        with pytest.raises(NegativeCycleError):
            cheapest_flow(routes, costs, limits)
        return
    flow = cheapest_flow(routes, costs, limits)
    if expected == "infeasible":
        assert flow.status == "infeasible"
        return
    optimum = pytest.approx(expected * unit * money, rel=1e-9, abs=1e-7 * unit * money)
    assert flow.shipments.cost(costs) == optimum
    assert dual_bound(routes, costs, limits, flow.prices) == optimum
    shipped = np.bincount(flow.shipments.routes, flow.shipments.quantities, len(routes))
    own = limits._own_totals(flow.shipments.totals(routes))
    for amounts, bounds in zip((*own, shipped), (*limits.axes, limits.route_bounds), strict=True):
        if bounds is not None:
            assert (np.maximum(bounds.lower - amounts, amounts - bounds.upper) < 1e-9 * unit).all()


@given(SEEDS, st.sampled_from([1, 1e-9, 1e12]), st.sampled_from([1, 1e-12, 1e15]))
def test_networks_agree_with_scipy_in_any_units(seed, unit, money):
    assert_agrees(*random_network(seed), unit, money)


@settings(max_examples=25)
@given(SEEDS)
def test_the_cvxpy_constraints_admit_the_same_plans(seed):
    routes, costs, limits = random_network(seed)
    expected = reference(routes, np.abs(costs), limits)
    if len(routes):
        shipped = cp.Variable(len(routes), nonneg=True)
        program = cp.Problem(
            cp.Minimize(np.abs(costs) @ shipped), limits.constraints(routes, shipped)
        )
        found = program.solve(cp.HIGHS)
        assert found == (np.inf if expected == "infeasible" else pytest.approx(expected, abs=1e-7))


@pytest.mark.parametrize("widest", [3, 40])
def test_a_large_table_keeps_to_the_bounds_on_its_routes(widest):
    rng, size = np.random.default_rng(0), 130
    least, amounts = rng.random(size**2) < 0.002, np.full(size, 20)
    bounds = Bounds(least, least + rng.integers(0, widest, size**2))
    limits = Limits((Bounds(0 * amounts, amounts + 1), Bounds(amounts, amounts)), 0, bounds)
    assert_agrees(Routes((size, size)), np.outer(*rng.random((2, size))).ravel(), limits)


def ring(capacity=np.inf, demand=1.0):
    """Three hubs, with routes 0→1, 1→2 and 2→0. The first supplies and the second demands."""
    axes = (Bounds([0, 0, 0], [5, 0, 0]), Bounds([0, demand, 0], [0, demand, 0]))
    bounds = Bounds(np.zeros(3), [capacity, np.inf, np.inf])
    hubs = Hubs(range(3), range(3), np.full(3, np.inf))
    return Routes((3, 3), np.array([1, 5, 6])), Limits(axes, 0, bounds, hubs)


@pytest.mark.parametrize("factor", [1, 1 / 7, np.pi])
def test_nothing_goes_round_a_cycle_that_gains_nothing(factor):
    routes, limits = ring()
    plan = cheapest_flow(routes, factor * np.array([0.3, -0.1, -0.2]), limits).shipments
    assert (plan.routes.tolist(), plan.quantities.tolist()) == ([0], [1])


def test_a_negative_cycle_is_filled_up_to_its_limit_or_named():
    routes, limits = ring(capacity=1e12)
    plan = cheapest_flow(routes, [1, 1, -3], limits).shipments
    assert plan.quantities.tolist() == [1e12, 1e12 - 1, 1e12 - 1]
    with pytest.raises(NegativeCycleError, match=r"\[0, 1, 2\]") as caught:
        cheapest_flow(routes, [1, 1, -3], attrs.evolve(limits, route_bounds=None))
    assert pickle.loads(pickle.dumps(caught.value)).routes.tolist() == [0, 1, 2]


def test_a_huge_capacity_that_nothing_fills_does_not_blur_quantities():
    routes, limits = ring(capacity=1e30, demand=1 / 3)
    assert cheapest_flow(routes, [9, 1, -3], limits).shipments.quantities.tolist() == [1 / 3]


def test_prices_prove_the_optimum_when_nothing_is_demanded():
    (routes, limits), costs = ring(demand=0), np.array([9, 1, -3])
    assert dual_bound(routes, costs, limits, cheapest_flow(routes, costs, limits).prices) == 0
    limits = attrs.evolve(limits, route_bounds=Bounds(np.zeros(3), np.full(3, np.pi)))
    prices = cheapest_flow(routes, costs, limits).prices
    assert prices.reduced_costs(routes, costs).min() >= 0


def test_the_cut_names_the_route_that_is_too_narrow():
    cut = blocking_cut(*ring(capacity=3, demand=4))
    assert (cut.starved, cut.needed, cut.possible) == (True, 4, 3)
    assert (cut.columns.tolist(), cut.full.tolist()) == ([1], [0])


def test_a_third_axis_gives_parallel_routes():
    routes, costs = Routes((1, 1, 3)), np.array([3.0, 1, 2])
    limits = Limits((Bounds([0], [9]), Bounds([5], [5])), 0, Bounds([0, 0, 0], [9, 2, 2]))
    flow = cheapest_flow(routes, costs, limits)
    assert flow.shipments.quantities.tolist() == [1, 2, 2]
    assert dual_bound(routes, costs, limits, flow.prices) == pytest.approx(9)
