import math
import sys
import warnings

import numpy as np
import pytest

import fuzzytp as ft
from fuzzytp.errors import missing_extra
from fuzzytp.plugin import RoutingTask
from fuzzytp_routing.engine import Engine
from tests.fuzzytp.routing.samples import brute_front, random_data, small, totals

ORIGIN = {"location": (0, 0)}
AIMS = [{}, {"priorities": "makespan"}, {"compromise": True}]


def search(problem, iterations=300, **options):
    return ft.solve(problem, "routing-search", iterations=iterations, **options)


def scattered(size):
    points = np.random.default_rng(0).random((size, 2))
    customers = [{"location": point, "demand": 0.3} for point in points]
    return ft.RoutingProblem(customers, [{"capacity": 2, "count": 9}], depot=ORIGIN)


@pytest.mark.parametrize(
    ("options", "expected"),
    list(zip(AIMS, [(1_260_000, 365), (1_973_000, 275), (1_272_500, 355)], strict=True)),
)
def test_reaches_the_retailers_optima_but_claims_no_proof(options, expected):
    solution = ft.solve(ft.example("retailers"), "routing-search", **options)
    assert (solution.status, totals(solution)) == ("feasible", expected)


@pytest.mark.parametrize("seed", range(40))
def test_finds_the_least_cost_of_small_problems_in_any_unit(seed):
    unit = [1, 0.1, 1 / 3, math.pi, 1e6, 1e-6][seed % 6]
    data = random_data(seed, size=1 + seed % 5, unit=unit)
    expected, solution = brute_front(data), search(ft.RoutingProblem(**data))
    if expected:
        assert solution.objectives["cost"] == pytest.approx(expected[0][0])
    else:
        assert solution.plan is None


def test_a_distance_of_2_9_is_not_2_and_a_rate_of_0_9_is_not_0():
    problem = ft.RoutingProblem(
        {"A": {}, "B": {}},
        {"dear": {"cost_per_time": 0.9}, "cheap": {"cost_per_time": 0.1, "fixed_cost": 0.7}},
        [[0, 2.9, 3], [3, 0, 2.9], [2.9, 2, 0]],
    )
    solution = search(problem)
    assert solution.plan == {"cheap": ["B", "A"]}
    assert solution.objectives["cost"] == pytest.approx(1.5)


@pytest.mark.parametrize(("excess", "vehicles"), [(0, 1), (1e-10, 2)])
def test_an_exact_fit_is_used_and_a_near_one_is_not(excess, vehicles):
    loads = {"A": {"demand": math.pi}, "B": {"demand": math.e + excess}}
    fleet = [{"capacity": math.pi + math.e, "fixed_cost": 100, "count": 2}]
    assert len(search(small(customers=loads, vehicles=fleet)).routes) == vehicles
    legs = [[0, math.pi, 1], [1, 0, math.e + excess], [1, 99, 0]]
    windows = {"A": {"window": [0, 4]}, "B": {"window": [0, math.pi + math.e]}}
    timed = small(customers=windows, vehicles=fleet, travel_time=legs)
    assert len(search(timed).routes) == vehicles


def test_a_stand_in_for_infinity_does_not_blur_the_other_figures():
    legs = [[0, 2.9, 3, 1e9], [3, 0, 2.9, 1], [2.9, 2, 0, 1.1], [1, 1e9, 1e9, 0]]
    problem = ft.RoutingProblem([{}, {}, {}], [{"capacity": 1e15}], legs)
    assert search(problem).plan == {"V1": ["C2", "C1", "C3"]}


@pytest.mark.parametrize("method", ["routing-search", "routing-exact"])
def test_windows_may_be_timestamps(method):
    def at(opens, closes):
        return {"window": (1.7e9 + opens, 1.7e9 + closes)}

    legs = [[0, 0.1, 9], [0.1, 0, 0.2], [0.4, 9, 0]]
    problem = ft.RoutingProblem([at(0, 0.1), at(0.3, 0.3)], [{}], legs, depot=at(0, 0.7))
    assert ft.solve(problem, method).plan == {"V1": ["C1", "C2"]}


def test_fuzzy_data_are_held_at_the_credibility():
    customers = {"A": {"demand": [2, 4, 8]}, "B": {"demand": 5}}
    problem = small(customers=customers, vehicles=[{"capacity": 10, "count": 2}])
    assert [len(search(problem, confidence=level).routes) for level in (0.6, 0.7)] == [1, 2]


def test_a_tie_in_cost_goes_to_the_plan_that_ends_sooner():
    problem = scattered(8).replace(vehicles=[{"cost_per_time": 0, "count": 8}])
    assert totals(search(problem)) == pytest.approx(totals(ft.solve(problem)), rel=0.01)


def test_a_seed_fixes_the_plan():
    plans = [search(scattered(50), 10, seed=seed).plan for seed in (1, 1, 2)]
    assert plans[0] == plans[1] != plans[2]
    assert search(scattered(50), 10, seed=1, time_limit=1e6).plan == plans[0]


@pytest.mark.parametrize("options", AIMS)
def test_finding_nothing_is_stopped_and_not_infeasible(options):
    customers = [{"demand": 4, "location": (1, 1)}] * 5
    problem = ft.RoutingProblem(customers, [{"capacity": 10, "count": 2}], depot=ORIGIN)
    solution = search(problem, **options)
    assert (solution.status, solution.plan) == ("stopped", None)


@pytest.mark.parametrize("options", AIMS)
def test_the_time_limit_ends_a_long_search_with_its_best_plan(monkeypatch, options):
    clock = iter(range(1000, 0, -1))
    monkeypatch.setattr(RoutingTask, "time_left", lambda task: float(next(clock, 0)))
    assert search(scattered(20), 10**12, **options).status == "feasible"


def test_a_search_that_stalls_starts_afresh(monkeypatch):
    fresh, start = [], Engine._start

    def recorded(engine, data, trips):
        fresh.append(not trips)
        return start(engine, data, trips)

    monkeypatch.setattr(Engine, "_start", recorded)
    search(scattered(4), 2500)
    assert sum(fresh) == 3


def test_a_satisfaction_that_rests_on_the_searchs_own_payoff_table_is_called_an_estimate():
    assert "estimate" in search(small(), compromise=True).warnings[0]
    goals = {"cost": (100, 200), "makespan": (30, 40)}
    assert not search(small(goals=goals), compromise=True).warnings


def test_progress_rises_to_the_end():
    shares = []
    search(scattered(20), progress=lambda activity, share: shares.append(share))
    known = [share for share in shares if share is not None]
    assert known == sorted(known)
    assert known[0] < 0.1 < 0.9 < known[-1] <= 1


@pytest.mark.parametrize("method", ["routing-search", "routing-exact"])
def test_an_interrupt_is_not_swallowed(method):
    def interrupt(activity, share):
        if share:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        ft.solve(scattered(12), method, progress=interrupt)


def test_a_missing_extra_is_named_with_its_command(monkeypatch):
    monkeypatch.setitem(sys.modules, "pyvrp", None)
    with pytest.raises(ft.RefusedError) as refusal:
        ft.solve(scattered(30))
    assert str(missing_extra("it", "routing", "pyvrp")) in str(refusal.value)
    assert ft.solve(small()).status == "optimal"


@pytest.mark.parametrize("version", ["0.13.2", "0.140.0", "1.0.0"])
def test_another_version_of_pyvrp_is_refused_by_name(monkeypatch, version):
    monkeypatch.setattr("importlib.metadata.version", lambda name: version)
    with pytest.raises(ft.RefusedError, match=f"needs PyVRP 0.14, and {version} is installed"):
        search(small())


@pytest.mark.filterwarnings("error")
def test_a_hopeless_search_neither_warns_nor_touches_the_warning_filters():
    customers = [{"demand": 4, "location": (1, 1)}] * 5
    problem = ft.RoutingProblem(customers, [{"capacity": 10, "count": 2}], depot=ORIGIN)
    filters, seen = warnings.filters, set()
    search(problem, 3000, progress=lambda *_: seen.add(warnings.filters is filters))
    assert seen == {True}


def test_more_than_a_thousand_customers_are_refused():
    with pytest.raises(ft.RefusedError, match="at most 1,000 customers"):
        search(scattered(1001))


@pytest.mark.parametrize("options", [{"seed": -1}, {"iterations": 0}])
def test_options_out_of_range(options):
    with pytest.raises(ft.InputError, match=f"{next(iter(options))} must be"):
        search(small(), **options)
