"""Distances, coordinates and clock times, from the problem to the report."""

import datetime
import itertools
import json
import math
import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fuzzynum as fn
import fuzzytp as ft
from fuzzytp.plugin import Feature, Outcome, Solver
from tests.fuzzytp.routing.samples import brute_front, random_data, small

BY_DISTANCE = {"cost_per_distance": 1}
ONE_WAY = [[0, 9, 2], [2, 0, 9], [9, 2, 0]]


def one_way(**changes):
    arguments = {"vehicles": [BY_DISTANCE], "travel_time": np.ones((3, 3)), "distance": ONE_WAY}
    return ft.RoutingProblem({"A": {}, "B": {}}, **arguments | changes)


def north(speed=60, window=None, **changes):
    return ft.RoutingProblem(
        {"A": {"location": (60, 11), "window": window}},
        [BY_DISTANCE],
        depot={"location": (60, 10), "window": window and ("0800", None)},
        **{"geographic": True, "speed": speed} | changes,
    )


@pytest.mark.parametrize("method", ["routing-exact", "routing-search"])
def test_distance_is_charged_apart_from_time(method):
    solution = ft.solve(one_way(), method)
    assert solution.objectives == {"cost": 6, "makespan": 3}
    assert (solution.routes[0].distance, solution.routes[0].travel_time) == (6, 3)


@pytest.mark.parametrize("seed", range(8))
def test_vehicles_that_weigh_time_and_distance_differently(seed):
    draw = np.random.default_rng(seed)
    times, distances = draw.integers(1, 20, (2, 5, 5)) * np.reshape([1, 1000], (2, 1, 1))
    rates = [(1, 0), (0.5, 0.001)]
    fleet = [{"capacity": 3, "cost_per_time": a, "cost_per_distance": b} for a, b in rates]

    def cost(vehicle, places):
        return np.tensordot(rates[vehicle], [times, distances], 1)[[0, *places], [*places, 0]].sum()

    least = min(
        cost(0, order[:cut]) + cost(1, order[cut:])
        for order in itertools.permutations(range(1, 5))
        for cut in (1, 2, 3)
    )
    problem = ft.RoutingProblem([{"demand": 1}] * 4, fleet, times, distance=distances)
    assert ft.solve(problem, "routing-exact").objectives["cost"] == pytest.approx(least)
    found = ft.solve(problem, "routing-search", iterations=200)
    assert found.objectives["cost"] == pytest.approx(least)


def test_either_table_forbids_a_leg_and_a_fuzzy_distance_is_ranked():
    solution = ft.solve(one_way(distance=[[0, (8, 9, 16), None], *ONE_WAY[1:]]))
    assert solution.objectives["cost"] == pytest.approx(27.5)
    assert solution.fuzzy_objectives["cost"] == fn.Triangular(26, 27, 34)


def test_distances_that_nobody_pays_for_are_pointed_out():
    assert "no vehicle has a cost_per_distance" in ft.solve(one_way(vehicles=[{}])).warnings[0]


def test_a_solver_that_knows_nothing_of_distances_is_not_given_them():
    class Older(Solver):
        name, features = "older", frozenset(Feature)

        def solve(self, task):
            return Outcome("stopped")

    for problem in (one_way(), north()):
        with pytest.raises(ft.RefusedError, match="does not handle distances"):
            ft.solve(problem, Older)


def test_great_circles():
    solution = ft.solve(north(speed=30))
    assert solution.objectives == pytest.approx({"cost": 111.2, "makespan": 222.4}, abs=0.02)
    assert "great-circle kilometres" in solution.proof
    antipode = north().replace(customers={"A": {"location": (-60, -170)}})
    assert ft.solve(antipode).objectives["cost"] == pytest.approx(40_030.2, abs=0.1)


@pytest.mark.parametrize("ranking", ["magnitude", lambda number: number.core[0] ** 2])
def test_a_fuzzy_speed_divides_each_distance_exactly(ranking):
    speed, leg = fn.Triangular(40, 60, 80), ft.solve(north()).objectives["cost"] / 2
    problem = north(speed, credibility=0.75).replace(vehicles=[{}])
    solution = ft.solve(problem, ranking=ranking)
    assert solution.objectives["makespan"] == pytest.approx(2 * leg * 60 / 50)
    assert solution.objectives["cost"] == pytest.approx(2 * fn.rank(60 * leg / speed, ranking))
    assert solution.fuzzy_objectives["makespan"].cut(0.5) == pytest.approx(
        (leg * 12 / 7, leg * 2.4)
    )


@pytest.mark.parametrize(
    "moment",
    [
        "08:30",
        "0830",
        "8:30",
        "8h30",
        "8:30 AM",
        datetime.time(8, 30),
        datetime.timedelta(0, 30600),
    ],
)
def test_forms_of_a_clock_time(moment):
    assert ft.Customer(window=(moment, "5:15 pm")).window == (510, 1035)


def test_durations_and_goals_may_be_written_by_the_clock():
    problem = ft.RoutingProblem(
        [{"service_time": "0:15"}],
        [{}],
        [[0, datetime.timedelta(hours=1)], ["0:30", 0]],
        depot={"window": ("23:00", "26:00")},
        goals={"makespan": ("24:00", "25:00")},
    )
    assert ft.solve(problem).memberships == {"makespan": 0.25}


def test_reports_and_reasons_show_the_clock(tmp_path):
    solution = ft.solve(north(window=("09:30", "10:00")))
    assert "back by 10:26" in str(solution)
    solution.write(tmp_path / "plan.html")
    page = (tmp_path / "plan.html").read_text(encoding="utf-8")
    assert all(text in page for text in ("09:30 to 10:00", "08:56", ">09:00<", "Map of the routes"))
    reason = ft.solve(north(window=("08:30", "08:45"))).reason
    assert "closes at 08:45: the earliest arrival is 08:55:36" in reason
    assert "900 in the window of A is 15:00" in ft.solve(north(window=("0830", 900))).warnings[0]


def test_the_makespan_is_a_clock_time_throughout_a_report(tmp_path):
    problem = north(window=("09:30", "10:00")).replace(
        speed=(50, 60, 70), goals={"makespan": ("10:00", "11:00")}
    )
    solution = ft.solve(problem, compromise=True, front=True)
    solution.write(tmp_path / "plan.html")
    page = (tmp_path / "plan.html").read_text(encoding="utf-8")
    assert all(text in page for text in ("makespan of 10:37", "from 10:18 to 10:37", ">11:00<"))
    assert "636.7" not in page + str(ft.compare(problem, ["routing-exact"]))
    # 111.194 km at 50 km/h, and the rank that is paid for.
    assert all(text in page for text in ("133.433", "Ranked driving"))


@pytest.mark.parametrize("suffix", [".json", ".toml", ".csv"])
def test_the_new_fields_are_saved(tmp_path, suffix):
    for problem in (one_way(), north(fn.Triangular(40, 60, 80), ("09:30", "10:00:20"))):
        ft.write(problem, tmp_path / f"saved{suffix}")
        for copy in (ft.read(tmp_path / f"saved{suffix}"), pickle.loads(pickle.dumps(problem))):
            assert copy == problem
            assert str(ft.solve(copy)).splitlines()[-1] == str(ft.solve(problem)).splitlines()[-1]


@given(st.integers(0, 10**6))
def test_a_saved_problem_survives_sorted_keys(tmp_path_factory, seed):
    data, path = random_data(seed, 3), tmp_path_factory.getbasetemp() / "sorted.json"
    problem = ft.RoutingProblem(
        **data | {"customers": dict(zip("CAB", data["customers"], strict=True))}
    )
    ft.write(problem, path)
    document = json.loads(path.read_text(encoding="utf-8"))
    path.write_text(json.dumps(document, sort_keys=True), encoding="utf-8")
    assert (document["format"], ft.read(path)) == (1, problem)
    assert ft.read(path).travel_time["C", "A"] == data["travel_time"][1][2]


def test_each_goal_has_its_own_shape():
    goals = {"cost": ft.Goal(shape="exponential", s=-6), "makespan": ft.Goal(shape="hyperbolic")}
    datas = (random_data(seed, 4) for seed in range(200))
    data = next(data for data in datas if len(brute_front(data)) > 3)
    cost, time = ((each - each.min()) / np.ptp(each) for each in np.transpose(brute_front(data)))
    levels = np.minimum(
        (np.exp(6 * cost) - math.exp(6)) / (1 - math.exp(6)), 0.5 + 0.5 * np.tanh(3 - 6 * time)
    )
    problem = ft.RoutingProblem(**data, goals=goals)
    for method in ("routing-exact", "routing-search"):
        solution = ft.solve(problem, method, compromise=True)
        assert solution.satisfaction == pytest.approx(levels[1:-1].max())
    (warning,) = ft.solve(problem).warnings
    assert "The goal for cost and makespan is not used" in warning


def test_only_what_the_core_confirms_is_certified():
    assert ft.solve(small(vehicles=[{"capacity": 1}])).certified
    packing = ft.RoutingProblem(
        [{"demand": 4}] * 5, [{"capacity": 10, "count": 2}], np.ones((6, 6))
    )
    for solution in map(ft.solve, (small(), packing)):
        assert not solution.certified
        assert "rests on routing-exact's enumeration" in solution.proof


@pytest.mark.parametrize(
    ("customer", "message"),
    [
        ({"window": [[8, 12], [14, 17]]}, "several windows.*keep one"),
        ({"window": [0, 2**63 - 1]}, 'no end.*write "M"'),
        ({"window": ["22:00", "02:00"]}, "write 26:00"),
        ({"window": ["08:75", None]}, "no clock shows"),
        ({"window": ["noon", None]}, "a time such as 08:30"),
        ({"window": [datetime.datetime(2020, 1, 1, 8), None]}, "holds a date"),
        ({"demand": [3, 4]}, "several load dimensions.*keep the one"),
        ({"demand": "(1, 2, 3; 0.8)"}, "demand is the generalised number"),
        ({"service_time": "(2, 4, 5; 1, 4, 6)"}, "service_time is the intuitionistic number"),
    ],
)
def test_a_customers_fault_is_named_with_its_remedy(customer, message):
    fields = {key: fn.parse(it) if isinstance(it, str) else it for key, it in customer.items()}
    with pytest.raises(ft.InputError, match=f"customer 'A': .*{message}"):
        small(customers={"A": fields, "B": {}})


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: small(vehicles=[{"capacity": [9, 5]}]), "several load dimensions"),
        (lambda: small(vehicles=[{"capacity": 2**63 - 1}]), "no limit"),
        (lambda: small(travel_time=np.full((3, 3), 2**63 - 1)), 'write "M"'),
        (lambda: small(vehicles=[BY_DISTANCE]), "give a distance table, or a location"),
        (lambda: small(distance=[[0, 1], [1, 0]]), "distance has 2 rows"),
        (lambda: small(speed=50), "a speed or a travel_time, not both"),
        (lambda: north(None), "needs a speed"),
        (lambda: north((0, 5, 9)), "speed must stay above 0"),
        (lambda: north(fn.parse("(1, 2, 3; 0.8)")), "speed is the generalised"),
        (lambda: north().replace(depot={"location": (110, 60)}), r"\[latitude, longitude\]"),
    ],
)
def test_a_problems_fault_is_named(make, message):
    with pytest.raises(ft.InputError, match=message):
        make()


@pytest.mark.parametrize("suffix", ["json", "csv"])
def test_a_stated_cost_per_time_adds_to_the_cost_of_distance_and_is_saved(suffix, tmp_path):
    problem = one_way(vehicles=[BY_DISTANCE | {"cost_per_time": 1.0}])
    ft.write(problem, path := tmp_path / f"both.{suffix}")
    assert ft.solve(ft.read(path)).objectives["cost"] == 9


def test_only_memory_limits_the_places(monkeypatch):
    monkeypatch.setattr("os.sysconf", lambda name: 1000, raising=False)
    places = [{"location": (at, 0)} for at in range(300)]
    problem = ft.RoutingProblem(places, [{}], depot={"location": (0, 0)})
    with pytest.raises(ft.InputError, match=r"between 301 places need .* memory"):
        ft.solve(problem)
    assert ft.solve(problem.replace(customers=places[:3])).objectives["cost"] == 4
