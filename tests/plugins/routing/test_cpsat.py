import math
import random
import subprocess
import sys

import numpy as np
import pytest

import fuzzynum as fn
import fuzzytp as ft
from fuzzytp_routing import RoutingCpsat
from fuzzytp_routing.cpsat import solver
from tests.fuzzytp.routing.samples import brute_front, random_data, small, totals

pytest.importorskip("ortools")

AIMS = [{}, {"priorities": "makespan"}, {"compromise": True}, {"front": True}]


@pytest.fixture
def alone(monkeypatch):
    """CP-SAT with no help from the search or from enumeration."""
    monkeypatch.setitem(sys.modules, "pyvrp", None)
    monkeypatch.setattr(solver, "_BRIEF_EFFORT", math.inf)


def prove(problem, **options):
    return ft.solve(problem, RoutingCpsat, **options)


def figures(solution):
    return [totals(each) for each in (solution, *solution.front) if each.routes]


def require_agreement(problem, **options):
    ours, exact = prove(problem, **options), ft.solve(problem, "routing-exact", **options)
    assert ours.status == exact.status
    np.testing.assert_allclose(figures(ours), figures(exact), rtol=3e-12)
    assert ours.certified or "rests on CP-SAT" in ours.proof


def town(size, width=math.inf):
    draw = np.random.default_rng(size)
    customers = [
        {"location": point, "demand": demand, "window": (opens, opens + width)}
        for point, demand, opens in zip(
            draw.integers(-30, 30, (size, 2)),
            draw.integers(5, 30, size),
            draw.integers(45, 300, size) * math.isfinite(width),
            strict=True,
        )
    ]
    fleet = [{"capacity": 100, "count": size}]
    return ft.RoutingProblem(customers, fleet, depot={"location": (0, 0)}, rounding="dimacs")


@pytest.mark.parametrize("seed", range(28))
def test_agrees_with_enumeration_in_any_unit(alone, seed):
    unit = [1, 0.1, math.pi, 1e-9, 1e12, 1 / 3, math.e * 1e-6][seed % 7]
    data, draw = random_data(seed, 2 + seed % 3, unit), random.Random(seed)
    if seed % 2:
        data["travel_time"] = [
            [time and time * (1 + draw.choice([0, 1e-10, draw.random()])) for time in row]
            for row in data["travel_time"]
        ]
    require_agreement(ft.RoutingProblem(**data), **AIMS[seed // 7])


def test_the_front_agrees_with_brute_force(alone):
    data = next(d for d in (random_data(s, 4) for s in range(200)) if len(brute_front(d)) > 2)
    front = prove(ft.RoutingProblem(**data), front=True).front
    np.testing.assert_allclose([totals(point) for point in front], brute_front(data))


def test_stock_policies_fuzzy_data_distances_and_curved_goals(alone):
    customers = {
        "A": {"demand": (1, 4, 6), "reorder_point": 1, "order_up_to": 4, "location": (60.1, 10)},
        "B": {"demand": 5, "window": ("08:00", "08:30"), "location": (60, 10.2)},
        "C": {"service_time": (5, 6, 9), "location": (59.9, 10.1)},
    }
    problem = ft.RoutingProblem(
        customers,
        [{"capacity": 9, "cost_per_distance": 2}, {"capacity": 6, "fixed_cost": 9, "count": 2}],
        depot={"location": (60, 10), "window": ("08:00", None)},
        geographic=True,
        speed=fn.Triangular(40, 50, 70),
        credibility=0.8,
        goals={"cost": ft.Goal(shape="hyperbolic"), "makespan": ft.Goal(shape="exponential")},
    )
    require_agreement(problem, compromise=True)


@pytest.mark.parametrize(("excess", "status"), [(0, "optimal"), (1e-10, "infeasible")])
def test_an_exact_fit_is_used_and_a_near_one_is_not(alone, excess, status):
    loads = [{"demand": each} for each in (math.pi, math.e + excess, 4, 1)]
    fleet = [{"capacity": math.pi + math.e, "count": 2}]
    assert prove(ft.RoutingProblem(loads, fleet, np.ones((5, 5)))).status == status
    legs = [[0, 1, 1, 1], [1, 0, math.pi, 9], [1, 9, 0, math.e + excess], [1, 9, 9, 0]]
    depot = {"window": (0, 2 + math.pi + math.e)}
    assert prove(ft.RoutingProblem([{}] * 3, [{}], legs, depot=depot)).status == status


@pytest.mark.parametrize("cheaper", [["A", "B"], ["B", "A"]])
def test_a_saving_far_below_the_fixed_cost_is_found(alone, cheaper):
    there, back = (math.pi, math.pi + 1e-4)[:: 1 if cheaper[0] == "A" else -1]
    problem = ft.RoutingProblem(
        {"A": {}, "B": {"window": (50, 60)}},
        [{"fixed_cost": 1e7}],
        [[0, 1, 1], [1, 0, there], [1, back, 0]],
    )
    assert prove(problem).plan == {"V1": cheaper}


@pytest.mark.parametrize("options", AIMS[:2])
def test_a_stand_in_for_infinity_does_not_blur_the_windows(alone, options):
    data = random_data(3, 4)
    data["travel_time"][1][2], data["depot"] = 1e12, {}
    require_agreement(ft.RoutingProblem(**data), **options)


def test_it_proves_the_retailers_cheapest_plan_but_the_core_does_not():
    solution = prove(ft.example("retailers"))
    assert (solution.status, totals(solution)) == ("optimal", (1_260_000, 365))
    assert "rests on CP-SAT" in solution.proof
    assert not solution.certified


def test_enumeration_takes_over_where_it_is_quicker_and_says_so(monkeypatch):
    monkeypatch.setattr(solver, "_BRIEF_EFFORT", 1e-6)
    solution = prove(ft.example("retailers"))
    assert (solution.status, totals(solution)) == ("optimal", (1_260_000, 365))
    assert "enumeration of all routes, which took over" in solution.proof


@pytest.mark.parametrize("options", AIMS)
def test_without_a_proof_there_is_a_true_bound_and_no_worse_a_plan(monkeypatch, options):
    monkeypatch.setattr(solver, "_EFFORT", 0.005)
    monkeypatch.setattr("fuzzytp_routing.search._MOST_ITERATIONS", 200)
    problem, aim = town(19), {key: value for key, value in options.items() if key != "front"}
    ours, search = prove(problem, **options), ft.solve(problem, "routing-search", **aim)
    assert (ours.status, ours.front) == ("feasible", ())
    assert "Its bound rests on CP-SAT" in ours.proof
    if ours.bound_on == "satisfaction":
        assert ours.satisfaction <= ours.bound <= 1
    else:
        assert 0 < ours.bound <= ours.objectives[ours.bound_on] <= search.objectives[ours.bound_on]


def test_no_time_and_no_plan_is_stopped(alone):
    assert prove(town(19), time_limit=1e-9).status == "stopped"


def test_auto_takes_it_where_windows_make_a_proof_likely(monkeypatch):
    pytest.importorskip("pyvrp")
    solution = ft.solve(town(25, width=20))
    assert (solution.method, solution.status) == ("routing-cpsat", "optimal")
    assert ft.solve(town(25, width=20), time_limit=0.01).method == "routing-search"
    monkeypatch.setattr("fuzzytp_routing.search._MOST_ITERATIONS", 20)
    assert ft.solve(town(25)).method == "routing-search"


def test_without_the_search_auto_takes_it_even_in_a_hurry(monkeypatch):
    monkeypatch.setitem(sys.modules, "pyvrp", None)
    assert ft.solve(town(25, width=20), time_limit=0.01).method == "routing-cpsat"


@pytest.mark.parametrize("time_limit", [None, 3600])
def test_auto_gives_up_a_proof_sooner_than_one_who_asked_for_it(monkeypatch, time_limit):
    pytest.importorskip("pyvrp")
    monkeypatch.setattr(solver, "_EFFORT_PER_CUSTOMER", 1e-6)
    monkeypatch.setattr("fuzzytp_routing.search._MOST_ITERATIONS", 200)
    problem = town(25, width=20)
    ours = ft.solve(problem, time_limit=time_limit)
    assert (ours.status, "Name routing-cpsat" in ours.proof) == ("feasible", True)
    assert ours.objectives["cost"] <= ft.solve(problem, "routing-search").objectives["cost"]
    assert prove(problem).status == "optimal"


def test_an_interrupt_ends_a_long_proof(alone):
    calls = iter(range(10**9))

    def interrupt(activity, share):
        if activity.startswith("Proving") and next(calls) > 45:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        prove(town(40), progress=interrupt)


def test_refusals_name_the_limit_or_the_extra(monkeypatch):
    with pytest.raises(ft.RefusedError, match="at most 300 customers"):
        prove(town(301))
    monkeypatch.setitem(sys.modules, "ortools", None)
    with pytest.raises(ft.RefusedError, match=r"pip install '\.\[cpsat\]'"):
        prove(small())


def test_or_tools_loads_only_when_it_is_used():
    script = (
        "import sys, fuzzytp as ft; ft.solvers(); "
        "ft.solve(ft.RoutingProblem([{}], [{}], [[0, 1], [1, 0]])); "
        "sys.exit('ortools' in sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script], check=True)
