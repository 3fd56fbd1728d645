"""Every method on networks: the right answer, or a refusal by name."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fuzzynum as fn
import fuzzytp as ft
from fuzzytp.plugin import Feature, Solver
from tests.fuzzytp.transport.networks import PARTS, optimum, random_network

SEEDS = st.integers(0, 10**6)
SMALL = ft.TransportProblem({"A": 20, "B": 20}, {"X": 10, "Y": 10}, {"cost": [[1, 2], [5, 3]]})
TERMS = {
    "route limits": {"route_capacity": {("A", "X"): 4}},
    "fixed charges": {"fixed_charges": {"cost": [[100, 5], [10, 5]]}},
    "constraints of one's own": {"constraints": lambda ship: [ship["B", "X"] >= 3]},
}


def loss(solution, name="cost"):
    return solution.objectives[name] * (-1 if name in solution.problem.maximize else 1)


@pytest.mark.parametrize(
    ("terms", "cost"),
    [
        ({"route_capacity": [[4, 10], [10, 10]]}, 54),
        ({"route_minimum": [[0, 0], [3, 0]]}, 42),
        ({"fixed_charges": {"cost": [[100, 5], [10, 5]]}}, 85),
        ({"opening_charges": {"cost": {"A": 60}}}, 80),
        ({"constraints": lambda ship: [ship["A", "X"] <= 4 * ship["B", "X"]]}, 38),
    ],
)
def test_each_term_by_hand(terms, cost):
    solution = ft.solve(SMALL.replace(**terms))
    assert (solution.status, solution.objectives["cost"]) == ("optimal", pytest.approx(cost))


@settings(max_examples=40)
@given(SEEDS, st.sets(st.sampled_from(PARTS)))
def test_ranked_agrees_with_scipy(seed, parts):
    arguments = random_network(seed, parts | {"hubs" if seed % 2 else "limits"})
    problem, expected = ft.TransportProblem(**arguments), optimum(arguments)
    if expected == -math.inf:
        with pytest.raises(ft.InputError, match="unbounded"):
            ft.solve(problem)
    elif expected is None:
        assert ft.solve(problem).status == "infeasible"
    else:
        solution = ft.solve(problem)
        assert (solution.status, loss(solution)) == ("optimal", pytest.approx(expected, abs=1e-4))
        assert solution.certified or parts & {"charges", "own", "conveyances"}
        assert ft.evaluate(problem, solution.plan).objectives == solution.objectives


@pytest.mark.parametrize("money", [1e-6, 1e7])
@pytest.mark.parametrize("bulk", [1e-6, 1e9])
def test_units_change_no_plan(bulk, money):
    problem = ft.TransportProblem(
        {"A": 20 * bulk, "B": 20 * bulk},
        {"X": 10 * bulk},
        {
            "cost": {
                ("A", "H"): money,
                ("H", "X"): money,
                ("A", "X"): 3 * money,
                ("B", "X"): 4 * money,
            }
        },
        hubs={"H": 7 * bulk},
        fixed_charges={"cost": {("A", "X"): 4 * money * bulk}},
        constraints=lambda ship: [ship["B", "X"] >= ship["H", "X"] / 7],
    )
    solution = ft.solve(problem)
    assert solution.objectives["cost"] == pytest.approx(26 * money * bulk, rel=1e-9, abs=0)
    assert [each.source for each in solution.shipments] == ["A", "B", "H"]


@pytest.mark.parametrize("parts", [("hubs", "limits"), ("hubs", "charges", "own", "maximize")])
def test_several_objectives_honour_a_network(parts):
    arguments = random_network(9, parts, ("cost", "time"))
    problem = ft.TransportProblem(**arguments)
    first = ft.solve(problem, "preemptive", priorities=["cost", "time"])
    assert loss(first) == pytest.approx(optimum(arguments))
    held = {"cost": loss(first) + 1e-7}
    assert loss(first, "time") == pytest.approx(optimum(arguments, "time", held), abs=1e-3)
    compromise = ft.solve(problem, "lambda-max")
    held = {"time": loss(compromise, "time") + 1e-7}
    assert loss(compromise) == pytest.approx(optimum(arguments, "cost", held), abs=1e-3)
    assert ft.dominating(compromise) is None


def test_one_unit_beside_a_hundred_million_pays_its_charge():
    costs, charges = {"cost": [[1], [1], [2]]}, {"cost": [0, 1e3, 10]}
    solution = ft.solve(ft.TransportProblem([1e8] * 3, [1e8 + 1], costs, opening_charges=charges))
    assert (solution.objectives["cost"], solution.opened) == (1e8 + 12, ("S1", "S3"))


def test_a_gap_is_honest():
    rng = np.random.default_rng(1)
    charges = {"cost": rng.integers(50, 200, (4, 4))}
    arguments = ([17, 23, 31, 29], [26, 19, 34, 21], {"cost": rng.integers(1, 10, (4, 4))})
    problem = ft.TransportProblem(*arguments, fixed_charges=charges)
    best, rough = ft.solve(problem), ft.solve(problem, gap=0.3)
    assert rough.bound - 1e-6 <= best.objectives["cost"] <= rough.objectives["cost"] + 1e-6
    assert rough.gap <= 0.3
    assert not best.certified
    assert "HiGHS" in best.proof or "HIGHS" in best.proof


@pytest.mark.parametrize("unit", [1e-4, 1, 1e7])
@pytest.mark.parametrize(("price", "cost"), [(0, 40), (1, 2040), (3, 4550)])
def test_charges_on_a_cycle_that_a_constraint_calls_for_are_exact(price, cost, unit):
    costs = dict.fromkeys([("A", "H"), ("K", "X")], 0) | {("H", "K"): 0, ("K", "H"): 2 * price}
    costs |= {("K", "L"): 2, ("L", "K"): 2}
    problem = ft.TransportProblem(
        {"A": 5 * unit},
        {"X": 5 * unit},
        {"cost": {route: each / unit for route, each in costs.items()}},
        hubs=["H", "K", "L"],
        fixed_charges={"cost": dict.fromkeys(costs, 10) | {("L", "K"): 510}},
        constraints=lambda ship: [ship["K", "H"] + ship["L", "K"] >= 200 * ship["A", "H"]],
    )
    solution = ft.solve(problem)
    assert (solution.status, solution.warnings) == ("optimal", ())
    assert solution.objectives["cost"] == pytest.approx(cost) == solution.bound


@pytest.mark.parametrize("seed", [3, 53])
def test_a_forced_cycle_pays_on_its_routes_with_and_without_a_capacity(seed):
    arguments = random_network(seed, ("hubs", "charges", "limits"))
    arguments["hubs"] = dict.fromkeys(arguments["hubs"])
    first, second, *_ = (r for r in arguments["objectives"]["cost"] if {*r} <= {*"HKL"})
    arguments["constraints"] = lambda ship: [ship[first] >= 3 * ship[second] + 5]
    solution = ft.solve(ft.TransportProblem(**arguments))
    assert solution.objectives.get("cost") == pytest.approx(optimum(arguments))


def at_level(arguments, level):
    """The network with each capacity, throughput and minimum eased as a level allows."""
    eased = dict(arguments)
    for key, sign in (("route_capacity", 1), ("hubs", 1), ("route_minimum", -1)):
        eased[key] = {
            at: None if amount is None else amount * (1 + sign * (1 - level) / 2)
            for at, amount in arguments[key].items()
        }
    return eased


@settings(max_examples=10)
@given(SEEDS, st.booleans(), st.sampled_from(["linear", "exponential", "hyperbolic"]))
def test_chanas_agrees_with_bisection_on_scipy(seed, whole, shape):
    arguments = random_network(seed, ["hubs", "limits", *["integer"] * whole])
    if (cheapest := optimum(at_level(arguments, 0))) in (None, -math.inf):
        return
    goal = ft.Goal(cheapest, cheapest + 12, shape)
    low, high = 0, 1
    for _ in range(16):
        level = (low + high) / 2
        cost = optimum(at_level(arguments, level))
        reached = cost is not None and goal.grade((cost - cheapest) / 12) >= level
        low, high = (level, high) if reached else (low, level)
    for key in ("route_capacity", "hubs", "route_minimum"):
        arguments[key] = {
            at: x and fn.Triangular(x / 2, x, 1.5 * x) for at, x in arguments[key].items()
        }
    solution = ft.solve(ft.TransportProblem(**arguments, goals={"cost": goal}))
    assert (solution.method, solution.status, solution.certified) == ("chanas", "optimal", True)
    assert solution.satisfaction == pytest.approx(low, abs=1e-4)


def test_chanas_trades_a_fuzzy_demand_against_a_throughput():
    costs = {("A", "H"): 1, ("H", "X"): 1}
    problem = ft.TransportProblem(
        {"A": 50}, {"X": (0, 20, 30)}, {"cost": costs}, hubs={"H": (0, 10, 20)}
    )
    solution = ft.solve(problem, "chanas")
    assert (solution.satisfaction, solution.passed["H"]) == pytest.approx((2 / 3, 40 / 3))
    assert [row[:2] for row in solution.details[0].rows] == [["demand", "X"], ["throughput", "H"]]


def test_chanas_needs_the_ends_of_a_goal():
    with pytest.raises(ft.RefusedError, match="needs its best and worst value"):
        ft.solve(SMALL.replace(goals={"cost": ft.Goal(shape="hyperbolic")}), "chanas")


@pytest.mark.parametrize("part", TERMS)
@pytest.mark.parametrize("method", ["vogel", "yeola", "alpha-cuts", "fully-fuzzy"])
def test_a_method_refuses_a_part_by_name(method, part):
    with pytest.raises(ft.RefusedError, match=part):
        ft.solve(SMALL.replace(**TERMS[part]), method)


def test_claiming_every_feature_claims_no_part_of_a_network():
    class Eager(Solver):
        name = "eager"
        features = frozenset(Feature) - {Feature.ROUTING}
        solve = None

    with pytest.raises(ft.RefusedError, match="does not handle hubs and route limits"):
        ft.solve(ft.example("dairy"), Eager)
