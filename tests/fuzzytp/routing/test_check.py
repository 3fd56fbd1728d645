import json
from dataclasses import dataclass

import attrs
import pytest

import fuzzytp as ft
from fuzzytp.plugin import Feature, Outcome, Solver
from tests.fuzzytp.routing.samples import PAPER_PLAN, small, totals


@dataclass(frozen=True)
class Scripted(Solver):
    name = "scripted"
    features = frozenset(Feature)
    outcome: object = None

    def solve(self, task):
        return self.outcome


def test_the_papers_plan():
    solution = ft.evaluate(ft.example("retailers"), PAPER_PLAN)
    assert (solution.status, totals(solution)) == ("feasible", (1_317_000, 395))
    assert solution.plan == PAPER_PLAN


def test_a_route_is_replayed_stop_by_stop():
    solution = ft.evaluate(small(), {"van": ["Hub", "A", "B", "Hub"]})
    (route,) = solution.routes
    assert [attrs.astuple(stop) for stop in route.stops] == [
        ("A", 10, 5, 15, 18, 4, 5),
        ("B", 25, 0, 25, 27, 5, 0),
    ]
    assert (route.load, route.travel_time, route.return_time, route.cost) == (9, 26, 36, 152)
    assert solution.fuzzy_objectives["cost"] == 152
    assert [(row["vehicle"], row["customer"]) for row in solution.records()] == [
        ("van", "A"),
        ("van", "B"),
    ]


def test_vehicles_of_one_kind_are_numbered_and_unused_ones_cost_nothing():
    problem = small(vehicles={"spare": {"fixed_cost": 999}, "van": {"count": 3}})
    solution = ft.evaluate(problem, {"spare": [], "van": [["B"], [], ["A"]]})
    assert [(route.number, route.cost) for route in solution.routes] == [(1, 29), (2, 22)]
    assert solution.plan == {"van": [["B"], ["A"]]}
    assert json.loads(json.dumps(solution.routes[0].to_dict(), allow_nan=False))["capacity"] is None


def test_goals_are_measured():
    solution = ft.evaluate(small(goals={"makespan": (30, 40)}), {"van": ["A", "B"]})
    assert solution.satisfaction == pytest.approx(0.4)


@pytest.mark.parametrize(
    ("changes", "plan", "message"),
    [
        ({}, {"van": ["B", "A"]}, "van reaches A at 30, which is 10 after it closes at 20"),
        ({"depot": {"window": [0, 35.5]}}, {"van": ["A", "B"]}, "Depot at 36, which is 0.5 after"),
        (
            {"vehicles": {"van": {"capacity": 8.5, "count": 2}}},
            {"van": ["A", "B"]},
            "van #1 carries 9, which is 0.5 over its capacity of 8.5, and runs short at B",
        ),
        (
            {"travel_time": [[0, 10, 20], [12, 0, None], [9, 8, 0]]},
            {"van": ["A", "B"]},
            "van takes the forbidden leg from A to B$",
        ),
        ({}, {"van": ["A"]}, "no vehicle visits B"),
        ({}, {"van": ["A", "B", "A"]}, "A is visited twice"),
        ({}, {"van": ["A", "Hub", "B"]}, "second trip"),
        ({}, {"van": [["A"], ["B"]]}, "given 2 trips, but its count is 1"),
        ({}, {"van": ["A", "C"]}, "unknown stop of van: 'C'"),
        ({}, {"vans": ["A", "B"]}, "Did you mean 'van'"),
        ({}, {"van": "AB"}, "needs a list of stops"),
        ({}, [["A", "B"]], "maps each vehicle"),
    ],
)
def test_a_violation_names_the_vehicle_the_stop_and_the_amount(changes, plan, message):
    with pytest.raises(ft.PlanError, match=message):
        ft.evaluate(small(**changes), plan)


def test_only_the_rounding_of_floats_is_forgiven():
    def fill(capacity):
        customers = {"A": {"demand": 0.1}, "B": {"demand": 0.2}}
        return ft.evaluate(small(customers=customers, vehicles=[capacity]), {"V1": ["A", "B"]})

    assert fill({"capacity": 0.3}).status == "feasible"
    with pytest.raises(ft.PlanError, match="over its capacity"):
        fill({"capacity": 0.2999999999})


def test_a_solvers_late_plan_never_reaches_the_user():
    with pytest.raises(ft.SolverError, match="reaches A at 30"):
        ft.solve(small(), Scripted(Outcome("optimal", {"van": ["B", "A"]})))


@pytest.mark.parametrize("setting", [{"confidence": 0.9}, {"shortage": "error"}])
def test_a_setting_that_cannot_apply_is_an_error(setting):
    with pytest.raises(ft.InputError, match=f"{next(iter(setting))} is for"):
        ft.evaluate(small(), {"van": ["A", "B"]}, **setting)


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"vehicles": [{"capacity": 4.5, "count": 9}]}, "delivery to B, 5, is larger than any"),
        ({"vehicles": [{"capacity": 8}]}, "total 9, and the whole fleet carries 8: 1 too little"),
        (
            {"customers": {"A": {}, "B": {"window": [0, 16]}}},
            "No path reaches B before it closes at 16: the earliest arrival is 17.",
        ),
        ({"depot": {"window": [0, 30]}}, "serves B cannot be back before 31"),
        ({"travel_time": [[0, 1, "M"], [1, 0, "M"], [1, 1, 0]]}, "lead from Hub to B."),
        ({"travel_time": [[0, 1, 1], [1, 0, 1], ["M", "M", 0]]}, "lead from B back to Hub."),
        (
            {"customers": {"A": {"window": [20, 21]}, "B": {"window": [20, 21]}}},
            "No two of A and B can share a vehicle",
        ),
    ],
)
def test_a_simple_cause_is_named_before_any_solver_runs(changes, reason):
    solution = ft.solve(small(**changes), Scripted())
    assert (solution.status, solution.plan, solution.records()) == ("infeasible", None, [])
    assert reason in solution.reason


def test_a_window_that_only_a_detour_reaches_is_not_called_impossible():
    problem = small(customers={"A": {}, "B": {"window": [0, 17]}})
    assert ft.solve(problem).plan == {"van": ["A", "B"]}
