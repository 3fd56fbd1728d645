"""Stating a network, checking a plan for it, and saying why there is none."""

import pickle

import cvxpy as cp
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import fuzzynum as fn
import fuzzytp as ft
from fuzzytp.distributions import Uniform

SMALL = ft.TransportProblem({"A": 20, "B": 20}, {"X": 10, "Y": 10}, {"cost": [[1, 2], [5, 3]]})
COSTS = {("A", "H"): 1, ("H", "X"): 2, ("A", "X"): 5}
VIA = ft.TransportProblem({"A": 20}, {"X": 10}, {"cost": COSTS}, hubs={"H": 6})
RING = {("A", "H"): 1, ("H", "K"): -3, ("K", "H"): 1, ("K", "X"): 1}


@pytest.mark.parametrize(
    "table",
    [
        [[4, None], [np.inf, "M"]],
        {"A": {"X": 4}},
        sparse.coo_array(([4], ([0], [0])), shape=(2, 2)),
        pd.DataFrame([[np.inf, np.inf], [np.inf, 4]], index=["B", "A"], columns=["Y", "X"]),
    ],
)
def test_every_form_of_a_limit_means_the_same(table):
    assert SMALL.replace(route_capacity=table) == SMALL.replace(route_capacity={("A", "X"): 4})


def test_hubs_follow_the_other_places_or_take_a_frames_labels():
    dense = ft.TransportProblem([20], [10], {"cost": [[5, 1], [2, None]]}, hubs={"H": 6})
    frame = pd.DataFrame([[None, 2], [1, 5]], index=["H", "A"], columns=["H", "X"], dtype=object)
    framed = ft.TransportProblem([20], [10], {"cost": frame}, hubs={"H": 6})
    assert framed.labels == VIA.labels == (("A", "H"), ("X", "H"))
    assert {ft.solve(each).objectives["cost"] for each in (dense, framed, VIA)} == {38}


def test_a_variant_keeps_the_network():
    assert ft.solve(VIA.replace(demand=[8])).objectives["cost"] == 28
    assert ft.solve(VIA.replace(supply={"A": 6, "H": 4})).objectives["cost"] == 26
    assert pickle.loads(pickle.dumps(VIA)) == VIA
    limited = SMALL.replace(route_capacity={("A", "X"): 4})
    with pytest.raises(ft.InputError, match="route_capacity must be given anew"):
        limited.replace(supply={"B": 20, "A": 20}, objectives={"cost": [[5, 3], [1, 2]]})


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"route_capacity": [[4, -1], [1, 1]]}, "route capacity from 'A' to 'Y': -1 is negative"),
        ({"route_capacity": {("A", "Z"): 1}}, "route capacity: unknown destination 'Z'"),
        ({"route_minimum": 1, "objectives": {"cost": COSTS}}, "must be named in hubs"),
        (
            {"route_minimum": [[0, 1], [0, 0]], "objectives": {"cost": [[1, None], [1, 1]]}},
            "route minimum from 'A' to 'Y': the route is forbidden",
        ),
        ({"fixed_charges": [[1, 1], [1, 1]]}, "must map an objective's name to its charges"),
        ({"fixed_charges": {"cots": 1}}, "Did you mean 'cost'"),
        ({"opening_charges": {"cost": [1]}}, "expected one for each source"),
        ({"opening_charges": {"cost": {"C": 1}}}, "unknown source 'C'"),
        ({"opening_charges": {"cost": [1, -1]}}, "of 'B': -1 is negative"),
        (
            {
                "fixed_charges": {"cost": fn.parse("(1, 2, 3; 0.8)")},
                "opening_charges": {"cost": fn.parse("(2, 4, 5; 1, 4, 6)")},
            },
            "cost and its charges hold the generalised .* and the intuitionistic",
        ),
        ({"hubs": ["H", "H"]}, "the label 'H' is repeated"),
        ({"hubs": {"H": -1}}, "throughput of 'H': -1 is negative"),
        ({"constraints": []}, "constraints must be a function"),
    ],
)
def test_bad_arguments_are_named(arguments, message):
    with pytest.raises(ft.InputError, match=message):
        SMALL.replace(**arguments)


@pytest.mark.parametrize(
    ("problem", "plan", "message"),
    [
        (SMALL.replace(route_capacity=9), [[10, 5], [0, 5]], "'A' to 'X', whose capacity is 9"),
        (SMALL.replace(route_minimum=1), [[10, 5], [0, 5]], "ships 0 from 'B' to 'X', whose min"),
        (VIA, [[4, 5], [6, 0]], "hub 'H' receives 5 and sends 6, with no supply or demand"),
        (VIA, [[5, 6], [5, 0]], "hub 'H' receives 6 and sends 5"),
        (VIA, [[3, 7], [7, 0]], "hub 'H' passes on 7, and its throughput is 6"),
    ],
)
def test_a_plan_that_breaks_a_limit_is_refused(problem, plan, message):
    with pytest.raises(ft.PlanError, match=message):
        ft.evaluate(problem, plan)


@pytest.mark.parametrize("unit", [1e-9, 1, 1e12])
@pytest.mark.parametrize("weight", [1e-9, 1e9])
def test_own_constraints_are_checked_in_their_own_units(unit, weight):
    problem = SMALL.replace(
        supply=[20 * unit] * 2,
        demand=[10 * unit] * 2,
        constraints=lambda ship: [ship.sum() >= 0, weight * (ship[0, 0] - 2 * ship[1, 0]) <= 0],
    )
    assert ft.evaluate(problem, unit * np.array([[20 / 3, 0], [10 / 3, 10]])).status == "feasible"
    with pytest.raises(ft.PlanError, match="constraint number 2 of your own"):
        ft.evaluate(problem, unit * np.array([[6.667, 0], [3.333, 10]]))


@pytest.mark.parametrize(
    "sent",
    [
        lambda ship: ship["A", "X"] + ship[0, -1],
        lambda ship: ship["A"].sum(),
        lambda ship: cp.sum(ship["A", ["Y", "X"]]),
        lambda ship: cp.sum(ship[["A"], np.array(["Y", "X"])]),
        lambda ship: cp.sum(ship[np.nonzero([[1, 1], [0, 0]])]),
        lambda ship: ship.sum(axis=1)[0],
        lambda ship: sum(next(iter(ship))),
        lambda ship: ship.sum("destination")[0],
        lambda ship: cp.sum(ship, axis=1)[0],
        lambda ship: cp.sum(cp.multiply(np.array([[1, 1], [0, 0]]), ship)),
        lambda ship: sum(ship[:1, :][0, at] for at in range(2)),
    ],
)
def test_shipments_are_indexed_and_summed_in_every_way(sent):
    solution = ft.solve(SMALL.replace(constraints=lambda ship: sent(ship) <= 12))
    assert solution.objectives["cost"] == pytest.approx(38)


@pytest.mark.parametrize("prohibitive", [np.inf, "M"])
def test_an_infinite_charge_does_not_make_its_route_free(prohibitive):
    charges = {"cost": [[prohibitive, 1], [None, 1]]}
    with pytest.raises(ft.InputError, match="from 'A' to 'X': it is infinite"):
        SMALL.replace(fixed_charges=charges)
    closed = SMALL.replace(objectives={"cost": [[None, 1], [1, 1]]}, fixed_charges=charges)
    assert ft.solve(closed).charges["cost"].fixed == 1


def test_one_limit_for_all_routes_may_be_given_by_its_corners():
    triangle = fn.Triangular(4, 5, 7)
    assert SMALL.replace(route_capacity=(4, 5, 7)) == SMALL.replace(route_capacity=triangle)


def test_own_constraints_may_be_curved_or_have_variables():
    def one_source_each(ship):
        chosen = cp.Variable((2, 2), boolean=True)
        return [ship <= 10 * chosen, cp.sum(chosen, axis=0) == 1]

    problem = SMALL.replace(supply=[15, 20], constraints=one_source_each)
    assert ft.solve(problem).objectives["cost"] == pytest.approx(40)
    with pytest.raises(ft.PlanError, match="further variables"):
        ft.evaluate(problem, [[10, 5], [0, 5]])
    rounded = ft.solve(SMALL.replace(constraints=lambda ship: [cp.norm(ship["A", :]) <= 17**0.5]))
    assert rounded.objectives["cost"] == pytest.approx(80 - 17)


@pytest.mark.parametrize(
    ("constraints", "message"),
    [
        (lambda ship: [ship["A", "Z"] <= 1], "constraints: unknown destination 'Z'"),
        (lambda ship: [ship[0, 2] <= 1], "2 is no label, and no position among the 2 dest"),
        (lambda ship: [ship.sum(axis=2) <= 1], "unknown axis 2"),
        (lambda ship: None, "number 1 is NoneType"),
        (lambda ship: [ship[0, 0] * ship[1, 1] <= 1], "number 1 is not convex"),
        (lambda ship: 1 / 0, "constraints raised ZeroDivisionError"),
    ],
)
def test_a_faulty_constraint_is_named(constraints, message):
    with pytest.raises(ft.InputError, match=message):
        ft.solve(SMALL.replace(constraints=constraints))


@pytest.mark.parametrize(
    ("problem", "reason"),
    [
        (
            VIA.replace(route_capacity={("A", "X"): 3}),
            "10 must move for the demand of X (10), but at most 9 can, given the route capacity "
            "of A → X (3) and the throughput of H (6): short by 1.",
        ),
        (VIA.replace(supply=[9.5], route_capacity=3), "so all supply must be shipped"),
        (VIA.replace(route_minimum={("A", "X"): 12}), "the route minimum of A → X (12)"),
        (
            VIA.replace(route_minimum=1.2, route_capacity=1.8, integer=True),
            "A → X must carry at least 2 in whole units, but its capacity is 1",
        ),
        (
            ft.TransportProblem(
                [5],
                [5],
                {"cost": {("S1", "H", "C1"): 1, ("H", "D1", "C1"): 1}},
                hubs=["H"],
                conveyances=[8],
            ),
            "needs 2 more than the capacity of C1 allows",
        ),
        (
            SMALL.replace(constraints=lambda ship: [ship[0, 0] >= 6, ship[1, 0] >= 6, ship >= 0]),
            "constraint number 2 of your own together with those before it",
        ),
        (SMALL.replace(constraints=lambda ship: [sum([]) <= 1, sum([]) >= 1]), "number 2 of your"),
        (
            ft.TransportProblem([1], [0], {"cost": {}}, constraints=lambda ship: ship[0, 0] >= 3),
            "the only plan ships nothing, and it breaks constraint number 1",
        ),
    ],
)
def test_what_blocks_a_network_is_named(problem, reason):
    solution = ft.solve(problem)
    assert solution.status == "infeasible"
    assert reason in solution.reason
    # Only a flow proves it without a solver.
    assert solution.certified or problem.conveyances or problem.constraints


@pytest.mark.parametrize(
    ("terms", "cost"),
    [
        ({}, None),
        ({"fixed_charges": {"cost": 1}, "constraints": lambda ship: [ship["A", "H"] <= 9]}, None),
        ({"route_capacity": {("K", "H"): 100}}, -205),
        ({"hubs": {"H": 105, "K": None}, "fixed_charges": {"cost": 1}}, -201),
        ({"constraints": lambda ship: [ship["K", "H"] <= 100]}, -205),
    ],
)
def test_a_negative_cycle_needs_a_limit(terms, cost):
    problem = ft.TransportProblem(
        {"A": 5}, {"X": 5}, {"cost": RING}, **{"hubs": ["H", "K"]} | terms
    )
    if cost is None:
        with pytest.raises(ft.InputError, match=r"negative cycle . → . and . → . changes it by -2"):
            ft.solve(problem)
    else:
        assert ft.solve(problem).objectives["cost"] == pytest.approx(cost)


def test_a_place_that_was_meant_as_a_hub_gets_a_warning():
    solution = ft.solve(VIA.replace(hubs=None))
    assert solution.objectives["cost"] == 50
    assert "pass through H" in solution.warnings[0]
    assert "hubs" in solution.warnings[0]
    assert not ft.solve(VIA).warnings


@pytest.mark.parametrize("sign", [1, -1])
def test_a_limits_price_is_what_raising_it_changes(sign):
    def solved(capacity=8, minimum=2, throughput=3):
        costs = {
            route: sign * cost for route, cost in (COSTS | {("B", "X"): 6, ("C", "X"): 9}).items()
        }
        problem = ft.TransportProblem(
            dict.fromkeys("ABC", 20),
            {"X": 15},
            {"cost": costs},
            maximize=["cost"] * (sign < 0),
            hubs={"H": throughput},
            route_capacity={("A", "X"): capacity},
            route_minimum={("C", "X"): minimum},
        )
        return ft.solve(problem)

    raised = (solved(capacity=9), solved(minimum=3), solved(throughput=4))
    changes = [each.objectives["cost"] - solved().objectives["cost"] for each in raised]
    assert [(each.label, each.price) for each in solved().binding] == [
        *zip(["A → X", "C → X", "H"], changes, strict=True)
    ]


def test_fuzzy_charges_are_taken_off_a_profit():
    problem = SMALL.replace(
        objectives={"profit": [[1, 2], [5, 3]]},
        maximize="profit",
        fixed_charges={"profit": {("B", "X"): (1, 2, 3)}},
        opening_charges={"profit": {"A": 100, "B": (4, 6, 8)}},
    )
    solution = ft.solve(problem)
    assert solution.objectives["profit"] == pytest.approx(72)
    assert solution.fuzzy_objectives["profit"] == fn.Triangular(69, 72, 75)
    assert solution.to_dict()["charges"] == {"profit": {"fixed": 2, "opening": 6}}
    assert solution.opened == ("B",)


def test_random_limits_hold_with_their_confidence():
    problem = VIA.replace(
        supply={"A": 20, "H": ft.Random(Uniform(0, 2), 0.5)},
        hubs={"H": ft.Random(Uniform(4, 8), 0.75)},
        route_capacity={("A", "X"): ft.Random(Uniform(2, 12), 0.5)},
        route_minimum={("A", "X"): ft.Random(Uniform(0, 4), 0.5)},
    )
    solution = ft.solve(problem)
    assert [(each.role, each.total, each.probability) for each in solution.chances] == [
        ("supply", 1, pytest.approx(0.5)),
        ("route capacity", 4, pytest.approx(0.8)),
        ("route minimum", 4, 1),
        ("throughput", 5, pytest.approx(0.75)),
    ]
    assert ft.simulate(solution).share == pytest.approx(0.5 * 0.8 * 0.75, abs=0.02)
    assert ft.highest_confidence(problem) == pytest.approx(12 / 16, abs=1e-6)
