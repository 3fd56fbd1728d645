import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import linear_sum_assignment

from fuzzytp.flow import Bounds, Limits, Routes, cheapest_flow
from tests.fuzzytp.reference import interval_optimum, random_data

SIZE = 140  # large enough for the shortlist


def flow_of(table, supply, demand, **arguments):
    open_cells = np.flatnonzero(np.isfinite(table))
    routes, costs = Routes(table.shape).subset(open_cells), table.ravel()[open_cells]
    flow = cheapest_flow(routes, costs, Limits((Bounds(*supply), Bounds(*demand))), **arguments)
    return flow, routes, costs


def assert_optimal(table, supply, demand, **arguments):
    flow, routes, costs = flow_of(table, supply, demand, **arguments)
    expected = interval_optimum(table, supply, demand)
    if expected is None:
        assert flow.status == "infeasible"
        return
    assert flow.shipments.cost(costs) == pytest.approx(expected, rel=1e-9, abs=1e-7)
    assert flow.prices.reduced_costs(routes, costs).min(initial=0) > -1e-9
    for total, (lower, upper) in zip(flow.shipments.totals(routes), (supply, demand), strict=True):
        assert ((lower - 1e-9 <= total) & (total <= upper + 1e-9)).all()


@given(st.integers(0, 10**6), st.sampled_from([0, 0.5, 0.9]), st.sampled_from([0, 0.3, 1]))
def test_interval_totals_agree_with_scipy(seed, supply_floor, demand_floor):
    table, supply, demand = random_data(seed)
    assert_optimal(table, (supply * supply_floor, supply), (demand * demand_floor, demand))


def large_table(family, rng):
    shape = (SIZE, SIZE + 7)
    a, b = rng.random((shape[0], 1, 2)), rng.random((shape[1], 2))
    uniform = rng.uniform(-10, 100, shape)
    blocks = np.equal.outer(np.arange(shape[0]) % 2, np.arange(shape[1]) % 2)
    return {
        "uniform": uniform,
        "ties": rng.integers(0, 3, shape).astype(float),
        "flat": np.zeros(shape),
        "far apart": np.linalg.norm(a - b - 0.7, axis=2),
        "products": a[:, :, 0] * b[:, 0],
        "half forbidden": np.where(rng.random(shape) < 0.5, np.inf, uniform),
        "two blocks": np.where(blocks, uniform, np.inf),
        "closed column": np.where(np.arange(shape[1]) == 3, np.inf, uniform),
    }[family]


@pytest.mark.parametrize("surplus", [1, 1.4])
@pytest.mark.parametrize(
    "family",
    [
        "uniform",
        "ties",
        "flat",
        "far apart",
        "products",
        "half forbidden",
        "two blocks",
        "closed column",
    ],
)
def test_the_shortlist_reaches_the_optimum_of_the_whole_table(family, surplus):
    rng = np.random.default_rng(1)
    table = large_table(family, rng)
    supply, demand = (1000 * rng.dirichlet(np.ones(size)) for size in table.shape)
    assert_optimal(table, (0 * supply, surplus * supply), (demand, demand))


@pytest.mark.parametrize("unit", [1e-200, 1e200])
def test_clustered_places_are_assigned_exactly_in_any_unit(unit):
    rng, ones = np.random.default_rng(4), np.ones(SIZE)
    sources, destinations = rng.integers(4, size=(2, SIZE)) + rng.normal(0, 1e-3, (2, SIZE))
    table = np.subtract.outer(sources, destinations + 1) ** 2
    with np.errstate(over="raise", invalid="raise", divide="raise"):
        flow, _, _ = flow_of(unit * table, (0 * ones, ones), (ones, ones))
    expected = table[linear_sum_assignment(table)].sum()
    assert flow.shipments.cost(table.ravel()) == pytest.approx(expected, rel=1e-13)


def test_a_huge_cost_that_must_be_paid_does_not_blur_the_shortlist():
    table = np.random.default_rng(0).random((SIZE, 1)) * np.random.default_rng(1).random(SIZE)
    table[:, 0] = 0
    rows, columns = linear_sum_assignment(table)
    ones, expected = np.ones(SIZE), table[rows, columns].sum()
    small = table.ravel().copy()
    table[:, 0] = 1e18
    flow, _, _ = flow_of(table, (0 * ones, ones), (ones, ones))
    assert flow.shipments.cost(small) == pytest.approx(expected, rel=1e-12)


def test_a_misleading_hint_changes_nothing():
    table, ones = large_table("uniform", np.random.default_rng(2))[:, :SIZE], np.ones(SIZE)
    hint, _, _ = flow_of(-table, (0 * ones, ones), (ones, ones))
    assert_optimal(table, (0 * ones, ones), (ones, ones), hint=hint)


def test_a_time_limit_gives_a_plan_without_a_proof():
    table, ones = large_table("products", np.random.default_rng(3))[:, :SIZE], np.ones(SIZE)
    flow, _, _ = flow_of(table, (0 * ones, ones), (ones, ones), time_limit=0)
    assert (flow.status, flow.prices) == ("feasible", None)
    assert flow.shipments.quantities.sum() == SIZE


@pytest.mark.parametrize(
    ("costs", "upper", "message"),
    [([np.nan], 1, "finite"), ([1, 2], 1, "one per route"), ([1], -1, "non-negative")],
)
def test_bad_input_is_refused(costs, upper, message):
    with pytest.raises(ValueError, match=message):
        cheapest_flow(Routes((1, 1)), costs, Limits((Bounds([0], [upper]), Bounds([0], [1]))))
