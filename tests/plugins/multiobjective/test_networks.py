import itertools

import cvxpy as cp
import numpy as np
import pytest

import fuzzytp as ft
from tests.plugins.multiobjective.networks import PARTS, random_network
from tests.plugins.multiobjective.reference import payoff_of, totals
from tests.plugins.multiobjective.test_lambda_max import trade_off

MIXES = [
    ("hubs", "limits"),
    ("hubs", "limits", "conveyances"),
    ("own", "conveyances"),
    ("hubs", "whole"),
    ("charges",),
]


def assert_said_whose_word(solution, parts):
    if not {"charges", "whole"} & set(parts):
        assert solution.certified
    assert solution.certified != ("rests on HIGHS" in solution.proof)


def assert_compromise(seed, parts, objectives=2):
    network = random_network(seed, parts, objectives)
    solution = ft.solve(network.problem, "lambda-max")
    assert_said_whose_word(solution, parts)
    if network.minimum(np.ones(objectives)) is None:
        assert solution.status == "infeasible"
        return
    every = range(objectives)
    table = np.array([network.in_order(sorted(every, key=lambda at: at != k)) for k in every])
    assert solution.status == "optimal"
    assert payoff_of(solution) == pytest.approx(table, abs=1e-3)
    best, worst = np.transpose(list(solution.goals.values()))
    assert solution.satisfaction == pytest.approx(network.level(best, worst), abs=1e-5)
    found = totals(solution)
    assert network.minimum(np.ones(objectives), found) == pytest.approx(found.sum(), abs=1e-4)
    assert ft.dominating(solution) is None


def assert_priorities(seed, parts, objectives=2):
    network, order = random_network(seed, parts, objectives), range(objectives)[::-1]
    priorities = list(network.problem.objectives)[::-1]
    solution = ft.solve(network.problem, priorities=priorities, slack=0.1)
    assert_said_whose_word(solution, parts)
    if network.minimum(np.ones(objectives)) is None:
        assert solution.status == "infeasible"
        return
    optima = network.in_order(order, 0.1)
    assert solution.status == "optimal"
    assert totals(solution)[0] == pytest.approx(optima[0], abs=1e-3)
    assert (totals(solution) <= 1.1 * optima + 1e-3).all()


def assert_front(seed, parts):
    network = random_network(seed, parts)
    solution = ft.solve(network.problem, front=True)
    assert_said_whose_word(solution, parts)
    if network.minimum(np.ones(2)) is None:
        return
    assert solution.status == "optimal"
    ends = [network.in_order([0, 1]), network.in_order([1, 0])]
    assert np.array([totals(solution.front[at]) for at in (0, -1)]) == pytest.approx(
        np.array(ends), abs=1e-3
    )
    for left, right in itertools.pairwise(solution.front):
        (a, b), (c, d) = totals(left), totals(right)
        assert network.minimum(np.eye(2)[1], [a + 1e-7, np.inf]) == pytest.approx(b, abs=1e-3)
        if c - a > 1e-2:
            joined = "whole" not in parts and left.charges == right.charges
            between = network.minimum(np.eye(2)[1], [0.1 * a + 0.9 * c, np.inf])
            expected = [b, 0.1 * b + 0.9 * d][: 1 + joined]
            assert np.isclose(between, expected, atol=1e-2).any()


@pytest.mark.parametrize("check", [assert_compromise, assert_priorities, assert_front])
@pytest.mark.parametrize("parts", MIXES, ids="+".join)
def test_agrees_with_scipy(check, parts):
    check(4 if "charges" in parts else 6, parts)


def test_all_parts_together():
    assert_priorities(2, PARTS)


def test_integer_variables_of_ones_own_leave_a_front_partial():
    first = cp.Variable(boolean=True)
    problem = trade_off(constraints=lambda ship: [ship[0, 0] == 10 * first])
    solution = ft.solve(problem, front=True)
    assert [totals(point).tolist() for point in solution.front] == [[10, 30], [30, 10]]
    assert solution.status == "feasible"
    assert "integer variables" in solution.warnings[-1]


def test_a_plan_that_pays_a_needless_charge_is_dominated():
    tables = {"cost": [[1], [1]], "time": [[2], [2]]}
    problem = ft.TransportProblem([5, 5], [4], tables, opening_charges={"cost": [3, 7]})
    better = ft.dominating(ft.evaluate(problem, [[2], [2]]))
    assert better.objectives == {"cost": 7, "time": 8}
    assert "rests on HIGHS" in better.proof


def test_a_curved_constraint_rests_on_its_solver():
    tables = {"a": [[1], [3], [9]], "b": [[3], [1], [9]]}
    problem = ft.TransportProblem(
        [10] * 3, [10], tables, constraints=lambda ship: [cp.norm(ship[:2, 0]) <= 6]
    )
    solution = ft.solve(problem)
    assert solution.plan[:2, 0] == pytest.approx([18**0.5] * 2, abs=1e-3)
    assert (solution.status, solution.certified) == ("optimal", False)
    assert "rests on CLARABEL" in solution.proof
