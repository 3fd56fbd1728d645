"""Worst cases that the walk through all bases cannot settle: the climbs and the affine bound."""

import itertools
import math

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import fuzzynum as fn
import fuzzytp as ft
from fuzzytp.flow import Bounds, Limits, Routes
from fuzzytp_fuzzy import worst_case
from fuzzytp_fuzzy.affine.bound import affine_bound, worst_cost
from fuzzytp_fuzzy.affine.network import Network
from fuzzytp_fuzzy.region import Region
from tests.plugins.fuzzy import cases
from tests.plugins.fuzzy.test_alpha_cuts import cut_rows, ends_by_enumeration, interval_problem

SMALL = cases.tables([(2, 2), (2, 3), (3, 2)], 4, cases.corners(-9, 20))
UNITS = st.sampled_from([(1, 1), (2.0**-40, 1e-12), (2.0**50, 1e15), (2.0**-40, 1e15)])


def region_of(table, amount, price):
    supply, demand, costs = table
    cells = np.flatnonzero([cell is not None for row in costs for cell in row])
    shape = (len(supply), len(demand))
    routes = Routes(shape, cells if len(cells) < math.prod(shape) else None)
    axes = tuple(Bounds(*(amount * np.array(side)[:, [0, 3]].T)) for side in (supply, demand))
    return Region(routes, price * cases.corner_table(costs)[..., 3].ravel()[cells], Limits(axes))


@settings(max_examples=60)
@given(SMALL, UNITS, st.integers(0, 99))
def test_any_rule_gives_a_true_bound_in_any_units(table, units, seed):
    worst = ends_by_enumeration(*table, 1, [0, 3])[1]
    assume(worst is not None)
    region, worst = region_of(table, *units), worst * math.prod(units)
    assert worst <= affine_bound(region, worst, 1e-4, lambda: True) < math.inf
    network = Network.of(region)
    incidence, costs = network.arcs(network.allowed)
    nonsense = np.random.default_rng(seed).normal(size=incidence.shape[::-1]) * units[0]
    for swings in (0 * nonsense, nonsense / 100, nonsense):
        assert worst <= worst_cost(network, incidence, costs, swings)


@settings(max_examples=25)
@given(SMALL, st.booleans(), st.booleans())
def test_without_the_walk_the_truth_lies_between_the_end_and_its_bound(table, maximize, integer):
    sign = -1 if maximize else 1
    truth = ends_by_enumeration(*table, sign, [0, 3])[not maximize]
    assume(truth is not None)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(worst_case, "_ENTRIES", 0)
        problem = cases.problem_of(*table, maximize, integer=integer)
        row = cut_rows(ft.solve(problem, "alpha-cuts", levels=[], effort=0.01))[0]
    found = row[not maximize]
    assert sign * found <= sign * truth <= sign * (found if row[3] is None else row[3])


def test_splitting_the_data_closes_in_on_the_exact_worst_case():
    supply, demand, costs = cases.overlapping(6, 1)
    exact = cut_rows(ft.solve(interval_problem(supply, demand, costs), "alpha-cuts"))[0]
    assert exact[2] == "exact"
    region = Region(
        Routes((6, 6)), costs.ravel() * 1.0, Limits((Bounds(*supply.T), Bounds(*demand.T)))
    )
    # Told that the worst case is near, it keeps one rule; told that it is far, it splits.
    whole, split = (affine_bound(region, each, 1, lambda: True) for each in (exact[1], 0))
    assert exact[1] <= split < whole < 1.05 * exact[1]


@pytest.mark.parametrize(("amount", "price"), [(1, 1), (1e-9, 1e-7), (1e9 / 7, 1e12)])
def test_a_large_table_is_bracketed_closely_and_the_gap_reported(amount, price):
    supply, demand, costs = cases.overlapping(20, 0)
    problem = interval_problem(supply * amount, demand * amount, costs * price)
    solution = ft.solve(problem, "alpha-cuts", effort=0.15)
    _, found, label, bound = cut_rows(solution)[0]
    assert (label, solution.status, solution.certified) == ("not exact", "feasible", False)
    # The dearest that the benchmark's 200 climbs with POT find.
    assert found / amount / price * (1 + 1e-9) >= 11_433
    assert found < bound < 1.25 * found
    percent = 100 * (bound - found) / found
    assert cases.detail(solution, "Gaps").rows[0] == pytest.approx((0, bound - found, percent))
    assert f"or {percent:.3g}%" in solution.warnings[-1]
    assert "or its bound rests on the word of alpha-cuts" in solution.proof


def test_routes_priced_out_by_a_huge_cost_leave_the_bound_close():
    supply, demand, costs = cases.overlapping(20, 0)
    problem = interval_problem(supply, demand, np.where(costs > 90, 1e9, costs))
    _, found, _, bound = cut_rows(ft.solve(problem, "alpha-cuts", effort=0.15))[0]
    assert found < bound < 1.25 * found


def test_profits_on_a_large_full_table_are_least_at_the_least_demand():
    supply, demand, profits = cases.overlapping(30, 0)
    sides = ([fn.Interval(*ends) for ends in side] for side in (supply + 10, demand))
    solution = ft.solve(cases.problem_of(*sides, profits, True), "alpha-cuts")
    corner = ft.solve(cases.problem_of(supply[:, 0] + 10, demand[:, 0], profits, True))
    assert (solution.status, solution.certified) == ("optimal", True)
    assert cut_rows(solution)[0][0] == corner.objectives["cost"]


def test_only_what_the_core_confirms_is_certified():
    costs = [[1, 50], [50, 1]]
    searched, ample = (
        ft.solve(
            interval_problem([(most, most), (5, 10)], [(5, 10), (10, 10)], costs), "alpha-cuts"
        )
        for most in (10, 15)
    )
    assert searched.status == ample.status == "optimal"
    assert (searched.certified, ample.certified) == (False, True)
    assert "rests on the word of alpha-cuts" in searched.proof
    assert "rests on" not in ample.proof


def test_the_clock_may_end_the_search_anywhere(monkeypatch):
    problem = interval_problem(*cases.overlapping(5, 1))
    truth = cut_rows(ft.solve(problem, "alpha-cuts"))[0][1]
    monkeypatch.setattr(worst_case, "_ENTRIES", 0)
    for looks in (0, 3, 20, 50, 70, 90, 300):
        clock = itertools.count(looks, -1)
        monkeypatch.setattr(worst_case.Effort, "has_time", lambda _, clock=clock: next(clock) > 0)
        _, found, _, bound = cut_rows(ft.solve(problem, "alpha-cuts", effort=0.02))[0]
        assert found <= truth <= (bound or found) < math.inf
