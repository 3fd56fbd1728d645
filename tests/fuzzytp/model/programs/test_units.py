"""No verdict depends on the units, or on a large constant. The answers are closed forms."""

import itertools

import cvxpy as cp
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fuzzynum as fn
from fuzzytp.distributions import Normal, Random
from fuzzytp.errors import InputError
from fuzzytp.model import Model, solve_program

units = st.floats(-6, 10).map(lambda exponent: 10**exponent)
Min, Max = cp.Minimize, cp.Maximize

# Each takes x, whose size is u, and gives the objective, the constraints and the optimum.
SOLVED = {
    "linear": lambda x, u: (Min(x @ [2, 3]), [x @ [1, 2] >= 4 * u, x[0] >= u], 6.5 * u),
    "squares": lambda x, u: (Min(cp.square(x) @ [1, 2]), [cp.sum(x) >= u], u**2 / 1.5),
    "parabola": lambda x, u: (Min(x[1]), [x[0] ** 2 <= x[1], x[0] >= u], u**2),
    "ball": lambda x, u: (Max(x @ [3, 4]), [cp.norm(x) <= u], 5 * u),
    "roots": lambda x, u: (Max(cp.sqrt(x) @ [3, 4]), [cp.sum(x) <= u], 5 * u**0.5),
    "inverses": lambda x, u: (Min(cp.inv_pos(x) @ [1, 4]), [cp.sum(x) <= u], 9 / u),
    "cubes": lambda x, u: (Min(cp.sum(cp.power(x, 3, approx=False))), [cp.sum(x) >= u], u**3 / 4),
    "logarithms": lambda x, u: (
        Max(cp.log(x) @ [1, 3]),
        [cp.sum(x) <= u],
        np.log(u / 4) + 3 * np.log(0.75 * u),
    ),
    "exponentials": lambda x, u: (Min(cp.sum(cp.exp(x / u))), [cp.sum(x) >= 40 * u], 2 * np.e**20),
    "eigenvalue": lambda x, u: (
        Min(cp.lambda_max(cp.diag(x) + u * np.array([[0, 1], [1, 0]]))),
        [cp.sum(x) >= 4 * u],
        3 * u,
    ),
}
INFEASIBLE = [
    lambda x, u: cp.sum(x) <= 1.999 * u,
    lambda x, u: cp.norm(x) <= 1.414 * u,
    lambda x, u: cp.sum_squares(x) <= 1.999 * u**2,
    lambda x, u: cp.sum(cp.exp(x / u)) <= 5.43,
]


@pytest.mark.parametrize("kind", SOLVED)
@settings(max_examples=8)
@given(units, units, st.sampled_from([0, 1e6]), st.booleans())
def test_optima(kind, unit, money, constant, idle_ceiling):
    x = cp.Variable(2, nonneg=True)
    objective, rows, best = SOLVED[kind](x, unit)
    rows += [x <= 1e6 * (unit + unit**2)] * idle_ceiling
    constant *= money * best
    result = solve_program(cp.Problem(type(objective)(money * objective.expr + constant), rows))
    assert result.status == "optimal"
    assert (result.value - constant) / (money * best) == pytest.approx(1, abs=2e-6)


@settings(max_examples=20)
@given(units, st.sampled_from(INFEASIBLE))
def test_narrowly_infeasible(unit, row):
    x = cp.Variable(2, nonneg=True)
    problem = cp.Problem(Min(x[0]), [cp.sum(x) >= 2 * unit, row(x, unit)])
    assert solve_program(problem).status == "infeasible"


@settings(max_examples=8)
@given(units)
def test_unbounded_cones(unit):
    x = cp.Variable(2, nonneg=True)
    with pytest.raises(InputError, match="unbounded"):
        solve_program(cp.Problem(Max(x @ [1, 2]), [cp.norm(cp.hstack([x[1], unit])) <= x[0]]))


@settings(max_examples=15)
@given(st.integers(0, 10**6), units, units, st.sampled_from([10, 1e4, 1e7]))
def test_fixed_charges_against_enumeration(seed, unit, money, room):
    rng = np.random.default_rng(seed)
    needs, costs, charges = rng.uniform(1, 2, 5), rng.uniform(1, 9, (4, 5)), rng.uniform(2, 9, 4)
    choices = [np.array(each) for each in itertools.product([True, False], repeat=4)][:-1]
    best = min(charges[each].sum() + costs[each].min(axis=0) @ needs for each in choices)
    flow, used = cp.Variable((4, 5), nonneg=True), cp.Variable(4, boolean=True)
    total = cp.sum(cp.multiply(costs / unit, flow)) + charges @ used
    rows = [flow.sum(axis=1) <= room * unit * used, flow.sum(axis=0) >= needs * unit]
    result = solve_program(cp.Problem(Min(money * total), rows))
    assert (result.status, result.value / money) == ("optimal", pytest.approx(best))


@pytest.mark.parametrize("solver", ["CLARABEL", "OSQP", "SCS", "HIGHS"])
@pytest.mark.parametrize("unit", [1e-6, 1e10])
def test_duals_are_in_the_users_units(solver, unit):
    x = cp.Variable(2)
    rows = [x[0] + x[1] == 3 * unit, x[0] - x[1] >= 2 * unit]
    solve_program(cp.Problem(Min(cp.sum_squares(x)), rows), solver=solver)
    assert [row.dual_value / unit for row in rows] == pytest.approx([-3, 2], rel=1e-5)


@pytest.mark.parametrize("unit", [1e-6, 1e10])
def test_duals_beside_curved_rows(unit):
    x, y = cp.Variable(), cp.Variable()
    rows = [x**2 <= y, cp.log(x) >= np.log(unit)]
    solve_program(cp.Problem(Min(y), rows))
    assert [rows[0].dual_value, rows[1].dual_value / unit**2] == pytest.approx([1, 2], rel=1e-4)


@settings(max_examples=8)
@given(units, st.sampled_from([0, 1e7]))
def test_a_quadratic_goal(unit, constant):
    x = cp.Variable(2, nonneg=True)
    model = Model([cp.sum(x) >= unit])
    goal = (constant + np.array([0.5, 1])) * unit**2
    model.minimize(cp.square(x) @ [1, 2] + constant * unit**2, goal=tuple(goal))
    result = model.solve()
    assert (result.status, result.satisfaction) == ("optimal", pytest.approx(2 / 3, abs=1e-6))


@settings(max_examples=6)
@given(units)
def test_a_compromise_on_a_circle(unit):
    x = cp.Variable(2, nonneg=True)
    model = Model([cp.norm(x) <= unit])
    model.maximize(x[0])
    model.maximize(x[1])
    result = model.solve()
    assert (result.status, result.satisfaction) == ("optimal", pytest.approx(0.5**0.5, abs=1e-4))


@pytest.mark.parametrize("unit", [1e-7, 1, 1e10])
def test_a_bell(unit):
    x = cp.Variable(nonneg=True)
    model = Model()
    model.maximize(x, goal=(20 * unit, 10 * unit))
    model.belong(x, fn.LR(9 * unit, 4 * unit, "gaussian", "gaussian"))
    result = model.solve()
    assert (result.status, result.satisfaction) == ("optimal", pytest.approx(0.423995, abs=1e-6))


@pytest.mark.parametrize("unit", [1e-9, 1, 1e9])
def test_chances(unit):
    x, stock = cp.Variable(2, nonneg=True), cp.Variable()
    model = Model()
    model.minimize(x @ [2, 3] + stock, name="cost")
    model.chance_normal([4, 6], x, ">=", unit, sd=[0.5, 1], confidence=0.95)
    model.chance(stock, ">=", Random(Normal(0, unit), 0.5))
    result = model.solve()
    assert (result.status, result.value / unit) == ("optimal", pytest.approx(0.59843, rel=1e-5))
    assert list(result.probabilities.values()) == pytest.approx([0.95, 0.5], abs=1e-6)


@pytest.mark.parametrize("centre", [1e3, 1e6, 1e9])
def test_a_ball_far_from_the_origin(centre):
    x = cp.Variable(2)
    for ball in (cp.norm(x - centre) <= 1, cp.sum_squares(x - centre) <= 1):
        result = solve_program(cp.Problem(Max((x - centre) @ [3, 4]), [ball]))
        assert (result.status, result.value) == ("optimal", pytest.approx(5, rel=1e-6))


@pytest.mark.skipif("SCIP" not in cp.installed_solvers(), reason="SCIP is not installed")
@pytest.mark.parametrize("centre", [1e4, 1e6])
def test_whole_points_far_from_the_origin(centre):
    x = cp.Variable(2, integer=True)
    ball = cp.Problem(Max((x - centre) @ [3, 4]), [cp.sum_squares(x - centre) <= 6.25])
    nearest = cp.Problem(Min(cp.sum_squares(x - centre - 0.5)))
    assert [solve_program(each, solver="SCIP").value for each in (ball, nearest)] == [11, 0.5]


@pytest.mark.parametrize("unit", [1e-6, 1, 1e10])
def test_a_constant_that_makes_the_optimum_zero(unit):
    x = cp.Variable(2, nonneg=True)
    result = solve_program(cp.Problem(Min(cp.norm(cp.hstack([x[0] - x[1], unit])) + x[0] - unit)))
    assert (result.status, result.value / unit) == ("optimal", pytest.approx(0, abs=1e-8))


@pytest.mark.parametrize("centre", [1e8, 1e10, 1e12])
def test_the_nearest_point_to_a_far_centre(centre):
    x = cp.Variable(2)
    for distance, away, least in [
        (cp.sum_squares, 2, 2),
        (cp.sum_squares, -2, 0),
        (cp.norm, 2, 2**0.5),
    ]:
        nearest = cp.Problem(Min(distance(x - centre)), [cp.sum(x) >= 2 * centre + away])
        assert solve_program(nearest).value == pytest.approx(least, abs=1e-6 + 2e-15 * centre)
