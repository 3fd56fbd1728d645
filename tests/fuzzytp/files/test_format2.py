import json
from pathlib import Path

import pytest

import fuzzynum as fn
import fuzzytp as ft
from fuzzytp.distributions import Normal
from tests.fuzzytp.files.helpers import PROBLEM, refusal, saved
from tests.fuzzytp.transport.networks import random_network

SAVED = Path(__file__).parents[2] / "released"
CHANGES = [
    {"route_capacity": [[(1, 2, 3), None], [ft.Random(Normal(9, 1), 0.9), 0]]},
    {"route_minimum": {("Beta", "North"): 2}},
    {"fixed_charges": {"cost": [[0, (1, 2, 3)], [4, 5]]}},
    {"opening_charges": {"cost": {"Beta": 3}}},
    {"hubs": {"Depot": (4, 5, 6)}, "objectives": {"cost": [[1, 2, 3], [4, 5, 6], [7, 8, None]]}},
    {"goals": {"cost": ft.Goal(100, 200, "hyperbolic")}},
    {"supply": [fn.Generalized(fn.Triangular(1, 2, 3), 0.5), 25]},
]


def network():
    """The problem in the saved files, which hold every key of a transport problem in format 2."""
    costs = {("B", "H"): (1, 2, 4), ("A", "K"): 1, ("K", "H"): 0, ("H", "X"): 2.5, ("A", "X"): 9}
    return ft.TransportProblem(
        {"B": 9, "A": 5, "K": 1},
        {"X": 6},
        {"time": dict.fromkeys(costs, fn.Generalized(fn.Triangular(1, 2, 3), 0.5)), "cost": costs},
        goals={"cost": ft.Goal(10, 60, "exponential", s=2), "time": ft.Goal(shape="hyperbolic")},
        hubs={"H": (4, 5, 6), "K": None},
        route_capacity={("A", "X"): ft.Random(Normal(9, 1), 0.9), ("B", "H"): 0},
        route_minimum={("K", "H"): 1},
        fixed_charges={"cost": {("A", "X"): (1, 2, 3)}},
        opening_charges={"time": {"B": 7}},
    )


def geographic():
    customers = {
        "B": {"location": (60, 11), "window": ("08:30", "12:00"), "demand": 2},
        "A": {"location": (59.5, 10.25)},
    }
    return ft.RoutingProblem(
        customers,
        {"Van": {"cost_per_distance": 2}, "Bike": {"cost_per_time": 1, "cost_per_distance": 0.5}},
        depot={"location": (60, 10), "window": ("06:00", None)},
        geographic=True,
        speed=(50, 60, 70),
        goals={"makespan": ft.Goal(600, 700, fn.Side.power(3))},
    )


def distances():
    return ft.RoutingProblem(
        {"B": {}, "A": {}},
        {"Van": {"cost_per_distance": 1}},
        [[0, 1, 1], [1, 0, 1], [1, 1, 0]],
        distance=[[0, 9, 2], [2, 0, 9], [9, 2, 0]],
    )


@pytest.mark.parametrize("suffix", ["json", "toml", "csv", "xlsx"])
@pytest.mark.parametrize("problem", [network, geographic, distances])
def test_a_saved_file_opens_whole(problem, suffix):
    assert ft.read(SAVED / f"format2-{problem.__name__}.{suffix}") == problem()


def after_sorting(problem):
    ft.write(problem, "plan.json")
    text = json.dumps(json.loads(Path("plan.json").read_bytes()), sort_keys=True)
    return ft.read(saved(text, "sorted.json"))


@pytest.mark.parametrize("changes", CHANGES, ids=lambda changes: next(iter(changes)))
def test_only_what_needs_format_2_gets_it(changes):
    problem = PROBLEM.replace(**changes)
    for name in ("plan.json", "plan.toml", "plan.xlsx"):
        ft.write(problem, name)
        assert ft.read(name) == problem
    assert json.loads(Path("plan.json").read_bytes())["format"] == 2
    assert after_sorting(problem) == problem


def test_limits_and_charges_of_nothing_need_no_format_2():
    zeros = {"route_minimum": 0, "fixed_charges": {"cost": 0}, "opening_charges": {"cost": [0, 0]}}
    assert PROBLEM.replace(**zeros, route_capacity={}, hubs=[]) == PROBLEM


@pytest.mark.parametrize("suffix", ["json", "toml", "csv", "xlsx"])
@pytest.mark.parametrize("solid", [False, True])
def test_a_list_of_routes_holds_a_whole_network(solid, suffix):
    parts = ["hubs", "limits", "charges", *["conveyances"] * solid]
    problem = ft.TransportProblem(**random_network(1, parts, ("time", "cost")))
    ft.write(problem, f"plan.{suffix}")
    assert ft.read(f"plan.{suffix}") == problem == after_sorting(problem)


@pytest.mark.parametrize("name", ["motorcycles", "surabaya", "crates"])
def test_format_1_survives_a_sort_of_its_keys(name):
    problem = ft.example(name)
    again = after_sorting(problem)
    document = json.loads(Path("plan.json").read_bytes())
    assert (document["format"], "order" in document) == (1, False)
    assert (list(again.objectives), again.credit) == (list(problem.objectives), problem.credit)
    quantities = dict(zip(("supply", "demand", "conveyances"), problem.axes, strict=False))
    assert {key: dict(getattr(again, key)) for key in quantities} == quantities
    tables = json.loads(Path("sorted.json").read_bytes())["objectives"]
    assert dict(problem.replace(objectives=tables, goals=None).objectives) == problem.objectives


def test_labels_that_only_some_tools_would_reorder_are_keyed_too():
    problem = ft.TransportProblem({"10": 1, "9": 2}, {"X": 3}, {"cost": [[1], [2]]})
    ft.write(problem, "plan.json")
    assert '"9": {"X": 2}' in Path("plan.json").read_text()


def test_own_constraints_cannot_be_saved():
    for name in ("plan.json", "plan.xlsx"):
        with pytest.raises(ft.InputError, match="constraints of your own cannot be saved"):
            ft.write(PROBLEM.replace(constraints=lambda ship: []), name)
        assert not Path(name).exists()


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"constraints": "x"}, "unknown key 'constraints'"),
        ({"order": ["cost"]}, "order must hold lists of labels"),
        ({"route_capacity": [1, 2]}, "route_capacity: expected a list of 1 values"),
        ({"hubs": 3}, "hubs takes labels"),
    ],
)
def test_faults_are_named(keys, message):
    document = {"format": 2, "kind": "transport", "supply": {"A": 1}, "demand": {"X": 1}}
    document |= {"routes": [["A", "X"]], "objectives": {"cost": [1]}, **keys}
    assert message in refusal(saved(json.dumps(document), "plan.json"))
