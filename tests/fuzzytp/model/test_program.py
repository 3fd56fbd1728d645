import itertools

import cvxpy as cp
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import linprog

from fuzzytp.errors import InputError, SolverError
from fuzzytp.model import solve_program
from fuzzytp.model.programs import solvers


def with_options(monkeypatch, **extra):
    """Stop a solver by counting, which unlike the clock gives the same point every time."""
    usual = solvers.options
    monkeypatch.setattr(solvers, "options", lambda *given: usual(*given) | extra)


def knapsack(seed, size, rows=1):
    rng = np.random.default_rng(seed)
    weights = rng.integers(1000, 2000, (rows, size))
    values = 100 * weights.sum(axis=0) + rng.integers(0, 30, size)
    room = weights.sum(axis=1) // 2
    x = cp.Variable(size, boolean=True)
    return cp.Problem(cp.Maximize(values @ x + 7), [weights @ x <= room]), x, weights, values, room


@pytest.mark.parametrize("solver", ["HIGHS", "SCIPY"])
def test_integer_optima_that_the_default_gap_misses(solver):
    choices = np.array(list(itertools.product([0, 1], repeat=14)))
    missed = 0
    for seed in (0, 4):
        problem, _, weights, values, room = knapsack(seed, 14)
        best = (choices @ values)[choices @ weights[0] <= room].max() + 7
        result = solve_program(problem, solver=solver)
        assert (result.status, result.value, result.bound, result.gap) == ("optimal", best, best, 0)
        loose = solve_program(problem, solver=solver, gap=1e-4)
        assert loose.status == "optimal"
        assert loose.value <= best <= loose.bound + 1e-6
        missed += loose.value < best
    assert missed


def test_a_limit_after_a_point_gives_its_bound(monkeypatch):
    with_options(monkeypatch, mip_max_nodes=1)
    problem, x, weights, values, room = knapsack(1, 40, rows=3)
    result = solve_program(problem)
    assert (result.status, result.value) == ("feasible", values @ x.value + 7)
    assert np.all(weights @ x.value <= room)
    assert result.gap == pytest.approx(result.bound / result.value - 1)
    assert result.bound > result.value


def test_a_limit_before_any_point_leaves_no_zeros(monkeypatch):
    problem, x, weights, _, room = knapsack(1, 40, rows=3)
    problem = cp.Problem(problem.objective, [weights @ x == room])
    x.value = np.ones(40)
    assert (solve_program(problem, time_limit=0).status, x.value) == ("stopped", None)
    with_options(monkeypatch, time_limit=0.0)
    result = solve_program(problem)
    assert (result.status, result.value, x.value) == ("stopped", None, None)


@pytest.mark.parametrize(("solver", "limit"), [("CLARABEL", "max_iter"), ("SCS", "max_iters")])
def test_an_unfinished_cone_solve_is_never_optimal(monkeypatch, solver, limit):
    x = cp.Variable(3)
    problem = cp.Problem(cp.Maximize(x @ [1, 2, 3]), [cp.norm(x) <= 1, x[0] == 0.5])
    assert solve_program(problem).value == pytest.approx(0.5 + (13 * 0.75) ** 0.5)
    with_options(monkeypatch, **{limit: 2})
    try:
        status = solve_program(problem, solver=solver).status
    except SolverError:
        status = None
    assert status != "optimal"
    assert (x.value is not None) == (status == "feasible")


@settings(max_examples=40)
@given(st.integers(0, 10**6), st.sampled_from(["HIGHS", "SCIPY"]))
def test_scaling_keeps_values_and_duals(seed, solver):
    rng = np.random.default_rng(seed)
    rows, needs, costs = rng.uniform(1, 5, (4, 6)), rng.uniform(5, 9, 4), rng.uniform(1, 9, 6)
    expected = linprog(costs, -rows, -needs)
    units, money = 10.0 ** rng.integers(-11, 12, 4), 10.0 ** rng.integers(-11, 12)
    x = cp.Variable(6, nonneg=True)
    covered = (units[:, None] * rows) @ x >= units * needs
    result = solve_program(cp.Problem(cp.Minimize(money * costs @ x), [covered]), solver=solver)
    assert result.value / money == pytest.approx(expected.fun)
    assert covered.dual_value * units / money == pytest.approx(-expected.ineqlin.marginals)


def test_duals_of_every_kind_of_row_agree_with_plain_cvxpy():
    x = cp.Variable((2, 2))
    sizes = np.array([[1e-2, 1], [1e-1, 1e-3]])
    rows = [cp.multiply(sizes, x) <= sizes * [[1, 9], [0.5, 9]], x[0, 1] / 64 == 0.01]
    rows.append(cp.norm(x, "fro") <= 3)
    problem = cp.Problem(cp.Maximize(cp.sum(x)), rows)
    problem.solve(solver="CLARABEL")
    expected = [row.dual_value for row in rows]
    solve_program(problem)
    for row, dual in zip(rows, expected, strict=True):
        assert row.dual_value == pytest.approx(dual, rel=1e-3, abs=1e-3)


def test_a_huge_penalty_does_not_hide_small_costs():
    x = cp.Variable(3, nonneg=True)
    problem = cp.Problem(cp.Minimize(x @ [1e15, 1.001, 1]), [cp.sum(x) == 1])
    assert solve_program(problem).value == 1


def test_a_nearly_whole_switch_does_not_open_a_big_m():
    switch, flow = cp.Variable(2, boolean=True), cp.Variable(2, nonneg=True)
    constraints = [flow <= 1e8 * switch, cp.sum(flow) >= 5]
    result = solve_program(cp.Problem(cp.Minimize(switch @ [90, 70] + flow @ [1, 2]), constraints))
    assert (result.status, result.value) == ("optimal", pytest.approx(80))


@pytest.mark.parametrize("solver", ["HIGHS", "SCIPY"])
def test_fractional_bounds_on_integers(solver):
    x = cp.Variable(2, integer=True, bounds=[0.5, 3.7])
    assert solve_program(cp.Problem(cp.Maximize(x[0] - x[1])), solver=solver).value == 2


@pytest.mark.parametrize("integer", [False, True])
def test_unbounded_is_told_from_infeasible(integer):
    x = cp.Variable(2, integer=integer)
    with pytest.raises(InputError, match="unbounded"):
        solve_program(cp.Problem(cp.Maximize(x[0]), [x[1] >= 1]))
    assert x.value is None
    result = solve_program(cp.Problem(cp.Maximize(x[0]), [x[1] >= 1, x[1] <= 0]))
    assert (result.status, result.value, x.value) == ("infeasible", None, None)


def test_parameters_can_change_between_solves():
    x, limit = cp.Variable(), cp.Parameter()
    problem = cp.Problem(cp.Maximize(x), [1e-6 * x <= limit])
    for limit.value in (1, 3):
        assert solve_program(problem).value == pytest.approx(1e6 * limit.value)


@pytest.mark.parametrize("solver", cp.installed_solvers())
def test_every_installed_solver_takes_a_time_limit(solver):
    x = cp.Variable()
    problem = cp.Problem(cp.Minimize(x), [x >= 2])
    assert solve_program(problem, solver=solver.lower(), time_limit=60).value == pytest.approx(2)


@pytest.mark.parametrize(
    ("objective", "options", "message"),
    [
        (cp.sum, {"solver": "HIHGS"}, "mean 'HIGHS'"),
        (cp.sum, {"gap": -1}, "gap"),
        (cp.sum, {"time_limit": "soon"}, "seconds"),
        (cp.norm, {"solver": "HIGHS"}, "HIGHS cannot solve"),
        (lambda x: -cp.norm(x), {}, "not convex"),
        (lambda x: x @ [1, np.nan], {}, "NaN"),
    ],
)
def test_mistakes_are_named(objective, options, message):
    x = cp.Variable(2, nonneg=True)
    with pytest.raises(InputError, match=message):
        solve_program(cp.Problem(cp.Minimize(objective(x))), **options)
