"""A solver's word is checked, and the result says whose word it is."""

import itertools

import attrs
import cvxpy as cp
import numpy as np
import pytest

from fuzzytp.errors import InputError, SolverError
from fuzzytp.model import solve_program
from fuzzytp.model.programs import attempts, running, solvers
from fuzzytp.model.programs.scaling import Scaling

INSTALLED = cp.installed_solvers()


@pytest.mark.parametrize("solver", INSTALLED)
def test_each_solver_tells_the_three_verdicts_apart(solver):
    x = cp.Variable(2, nonneg=True)
    result = solve_program(cp.Problem(cp.Minimize(x[0]), [1e-5 * x[0] >= 1]), solver=solver)
    assert (result.status, result.value) == ("optimal", pytest.approx(1e5))
    rows = [x[0] - x[1] <= 1, cp.sum(x) >= 2]
    with pytest.raises(InputError, match="unbounded"):
        solve_program(cp.Problem(cp.Maximize(x[0]), rows), solver=solver)
    problem = cp.Problem(cp.Maximize(x[0]), [*rows, x @ [1, 2] <= 2])
    assert solve_program(problem, solver=solver).status == "infeasible"


def test_osqp_on_many_positive_costs():
    costs, x = np.random.default_rng(0).uniform(1, 9, 2500), cp.Variable(2500, nonneg=True)
    result = solve_program(
        cp.Problem(cp.Minimize(costs @ x), [cp.sum(x) >= 1]), solver="OSQP", time_limit=1
    )
    assert result.status != "infeasible"
    assert result.bound is None or result.bound <= costs.min() * (1 + 1e-6)


@pytest.mark.parametrize(
    ("objective", "rows", "best"),
    [
        (lambda x: cp.square(x) @ [1, 2], lambda x: [cp.sum(x) >= 1e6], 1e12 / 1.5),
        (lambda x: x @ [-3, -4], lambda x: [cp.norm(x) <= 1e10], -5e10),
        (lambda x: cp.log(x) @ [-1, -3], lambda x: [cp.sum(x) <= 1e8], -71.433382),
        (lambda x: x[1], lambda x: [x[0] ** 2 <= x[1], x[0] >= 1e4], 1e8),
    ],
)
def test_a_misled_solver_is_not_believed(monkeypatch, objective, rows, best):
    """Unscaled and at its own tolerances, Clarabel says false things of these."""

    def unscaled(program, *_):
        return Scaling(program.cones.turning(0.5), np.ones(len(program.costs)), 1.0)

    monkeypatch.setattr(attempts, "balanced", unscaled)
    monkeypatch.setattr(solvers, "options", lambda *_: {})
    x = cp.Variable(2, nonneg=True)
    try:
        result = solve_program(cp.Problem(cp.Minimize(objective(x)), rows(x)))
    except SolverError:
        assert x.value is None
    else:
        assert result.status in ("optimal", "feasible")
        assert result.bound is None or result.bound <= best + 1e-6 * abs(best)


def test_a_claim_without_prices_rests_on_the_solver_that_confirmed_it(monkeypatch):
    x, usual = cp.Variable(2, nonneg=True), running.run
    problem = cp.Problem(cp.Minimize(x @ [1, 2]), [cp.sum(x) >= 3])
    result = solve_program(problem, solver="SCIPY")
    assert (result.solver, result.tolerance) == ("SCIPY", 1e-6)
    for point, status in [([3.0, 0], "optimal"), ([0, 3.0], "feasible")]:
        bare = running.Run(cp.OPTIMAL, np.array(point))
        monkeypatch.setattr(
            running,
            "run",
            lambda p, *rest, bare=bare: bare if p.solver == "SCIPY" else usual(p, *rest),
        )
        result = solve_program(problem, solver="SCIPY")
        assert (result.status, result.bound, result.solver) == (status, 3, "HIGHS")


def knapsack_less_a_constant(seed):
    """Its optimum is 81, so a gap measured without the constant lets anything pass."""
    rng = np.random.default_rng(seed)
    weights = rng.integers(1000, 2000, 14)
    values, room = weights + rng.integers(0, 30, 14), weights.sum() // 2
    choices = np.array(list(itertools.product([0, 1], repeat=14)))
    best, x = (choices @ values)[choices @ weights <= room].max(), cp.Variable(14, boolean=True)
    return cp.Problem(cp.Maximize(values @ x - best + 81), [weights @ x <= room])


@pytest.mark.parametrize("solver", ["HIGHS", "SCIPY", "CPLEX", "GUROBI", "SCIP"])
def test_the_gap_counts_the_objectives_constant(solver):
    if solver not in INSTALLED:
        pytest.skip(f"{solver} is not installed")
    for seed in range(2):
        result = solve_program(knapsack_less_a_constant(seed), solver=solver, gap=0.05)
        assert result.status == "optimal"
        assert result.value <= 81 <= result.bound + 1e-6 <= 1.05 * result.value + 2e-6


def test_a_missing_bound_is_not_a_closed_gap(monkeypatch):
    usual = running.run
    monkeypatch.setattr(running, "run", lambda *given: attrs.evolve(usual(*given), bound=None))
    result = solve_program(knapsack_less_a_constant(0), gap=0.05)
    assert (result.status, result.bound) == ("feasible", None)


def test_limits_may_be_infinite():
    x = cp.Variable(2)
    rows = [x <= [np.inf, 2], cp.norm(x) <= 5]
    assert solve_program(cp.Problem(cp.Maximize(x[1]), rows)).value == pytest.approx(2)
    assert solve_program(cp.Problem(cp.Maximize(x[1]), rows[:1])).value == 2
    assert solve_program(cp.Problem(cp.Minimize(x[0]), [x >= np.inf])).status == "infeasible"


@pytest.mark.parametrize("supply", [1e6, 1e9])
def test_a_shortage_of_one_unit_under_a_curved_objective(supply):
    x = cp.Variable(2, nonneg=True)
    rows = [cp.sum(x) <= supply, cp.sum(x) >= supply + 1]
    assert solve_program(cp.Problem(cp.Minimize(cp.sum_squares(x)), rows)).status == "infeasible"
