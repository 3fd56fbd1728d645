import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fuzzytp as ft
from fuzzytp.distributions import Normal, Uniform
from fuzzytp.plugin import Feature, Outcome, Solver
from tests.plugins.multiobjective.reference import random_case


class Pessimist(Solver):
    """Calls everything infeasible."""

    name = "pessimist"
    features = frozenset(Feature)

    def solve(self, task):
        return Outcome("infeasible")


def solid(supply, demand, capacities, cells, **more):
    table = np.full((len(supply), len(demand), len(capacities)), np.inf)
    table[tuple(np.transpose(cells))] = 1
    return ft.TransportProblem(supply, demand, {"cost": table}, conveyances=capacities, **more)


@pytest.mark.parametrize(
    ("problem", "reason"),
    [
        (
            solid([9], [8], [3, 4], [(0, 0, 0), (0, 0, 1)]),
            "A total of 8 must be shipped, but C1 and C2 can carry only 7: short by 1.",
        ),
        (
            solid([9], [4, 4], [3, 9], [(0, 0, 0), (0, 1, 1)]),
            "D1 needs 4, but only C1 can reach it, with 3: short by 1.",
        ),
        (
            solid([4, 4], [9], [3, 9], [(0, 0, 0), (1, 0, 1)]),
            "S1 must send 4, but only C1 can reach it, with 3: short by 1.",
        ),
        (
            solid([9, 2], [8], [3, 9], [(0, 0, 0), (1, 0, 1)]),
            "The open routes can carry at most 5 of the 8 that must be shipped. The limits that "
            "bind together are the supply of S2 and the capacity of C1.",
        ),
        (
            solid(
                [1, 1], [1, 1], [1, 1], [(0, 0, 0), (0, 1, 1), (1, 0, 1), (1, 1, 0)], integer=True
            ),
            "In whole units the open routes can carry at most 1 of the 2 that must be shipped. "
            "A plan with fractions exists.",
        ),
    ],
)
def test_solid_reasons(problem, reason):
    solution = ft.solve(problem)
    assert (solution.status, solution.reason) == ("infeasible", reason)


@settings(max_examples=40)
@given(st.integers(0, 10**6), st.booleans(), st.sampled_from([0.8, 1, 1.5]))
def test_the_core_confirms_infeasible_exactly_when_scipy_does(seed, integer, spare):
    case = random_case(seed, (3, 4, 3), 1, integer=integer, closed=0.6, spare=spare)
    if case.minimum(case.costs[0]) is None:
        assert ft.solve(case.problem(), Pessimist).reason
    else:
        with pytest.raises(ft.SolverError, match="a plan exists"):
            ft.solve(case.problem(), Pessimist)


def uniform_trade(table=((1,),), **more):
    """Supply is 200 - 100c and demand 50 + 100c at confidence c, so they meet at 0.75."""
    supply = [ft.Random(Uniform(100, 200), 0.9), *[500] * (len(table) - 1)]
    return ft.TransportProblem(supply, [ft.Random(Uniform(50, 150), 0.9)], {"cost": table}, **more)


def test_random_supply_below_random_demand():
    assert ft.solve(uniform_trade()).reason == (
        "At the confidence asked for, demand totals 140, but supply only 110: short by 30. With "
        "the same confidence for each constraint, the highest that has a plan is 0.75."
    )
    joint = ft.solve(uniform_trade(), confidence=0.9, joint=True)
    assert joint.reason.endswith("The highest joint confidence that has a plan is 0.5.")
    assert ft.highest_confidence(uniform_trade(), joint=True) == 0.5


def test_forbidden_routes_bound_the_confidence():
    assert ft.highest_confidence(uniform_trade([[1], [None]])) == 0.75
    assert ft.highest_confidence(uniform_trade([[1], [1]])) == 1


@pytest.mark.parametrize("integer", [False, True])
def test_the_crates_confidence_has_a_plan_and_the_next_has_none(integer):
    problem = ft.example("crates").replace(integer=integer)
    highest = ft.highest_confidence(problem)
    assert integer or highest == pytest.approx(0.6051, abs=5e-5)
    assert ft.solve(problem, confidence=highest).status == "optimal"
    assert ft.solve(problem, confidence=highest + 1e-6).status == "infeasible"
    assert ft.solve(problem, confidence=0.95).reason.endswith(f" is {highest}.")


def test_the_ends_of_the_range():
    demand = [ft.Random(Normal(10, 1), 0.9)]
    assert ft.highest_confidence(ft.TransportProblem([99], demand, {"cost": [[1]]})) == 0.999999
    hopeless = ft.TransportProblem([1], demand, {"cost": [[1]]})
    assert ft.highest_confidence(hopeless) is None
    assert ft.solve(hopeless).reason.endswith("No confidence, however low, has a plan.")
    with pytest.raises(ft.InputError, match="no random quantity"):
        ft.highest_confidence(ft.example("sunray"))


def test_the_search_for_a_confidence_obeys_the_time_limit():
    assert "No time was left" in ft.solve(uniform_trade(), time_limit=1e-9).reason
