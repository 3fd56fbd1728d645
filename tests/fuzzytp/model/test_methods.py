import itertools

import cvxpy as cp
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import linprog

from fuzzytp.errors import InputError
from fuzzytp.model import Model
from tests.fuzzytp.model.cases import CRATES_AS_PRINTED, SURABAYA, general_lp, transport

seeds = st.integers(0, 10**6)


@pytest.mark.parametrize("solver", [None, *cp.installed_solvers()])
def test_the_general_lp(solver):
    model, x = general_lp()
    for level, profit in [(0, 12.947368), (0.5, 10.992968), (1, 8.905767)]:
        assert model.solve_at(level, solver=solver).objectives["profit"] == pytest.approx(profit)
    werners = model.solve(solver=solver)
    assert (werners.status, werners.satisfaction) == ("optimal", pytest.approx(0.508082, abs=1e-6))
    assert werners.goals["profit"] == pytest.approx((12.947368, 8.905767))
    assert x.value @ [3, 1] == pytest.approx(10.95923)
    assert general_lp(goal=(14, 12))[0].solve(solver=solver).satisfaction == pytest.approx(
        0.163636, abs=1e-6
    )


@pytest.mark.parametrize(
    ("scales", "volume", "solver"),
    [
        *itertools.product([(1, 1), (1e-6, 1e4), (1e9, 1e-9)], [1, 1e-3, 1e7], [None]),
        ((1, 1), 1e7, "SCIPY"),
        ((1, 1), 1, "CLARABEL"),
    ],
)
def test_surabaya_in_any_units(scales, volume, solver):
    result = transport(SURABAYA, scales, volume)[0].solve(solver=solver)

    def plain(objectives):
        return np.array(list(objectives.values())) / scales / volume

    assert (result.status, result.satisfaction) == ("optimal", pytest.approx(0.625621, abs=1e-6))
    assert plain(result.objectives) == pytest.approx([27_516.071, 3_507_924.595])
    assert plain(result.payoff[0].objectives) == pytest.approx([26_883.857, 3_594_967.641])
    assert plain(result.payoff[1].objectives) == pytest.approx([28_572.556, 3_455_836.988])


def test_an_interior_point_solver_finds_the_level_of_a_huge_model():
    result = transport(SURABAYA, volume=1e4)[0].solve(solver="CLARABEL")
    assert result.satisfaction == pytest.approx(0.625621, abs=1e-6)


def test_crates_as_printed():
    model, x = transport(CRATES_AS_PRINTED)
    result = model.solve(payoff=True)
    assert (result.status, result.gap) == ("optimal", 0)
    assert result.satisfaction == pytest.approx(0.502641, abs=1e-6)
    assert result.objectives["cost"] == pytest.approx(3_836_595.24, abs=0.005)
    assert result.objectives["time"] == pytest.approx(757.245, abs=1e-9)
    assert result.payoff[0].objectives["cost"] == pytest.approx(3_754_395.83, abs=0.005)
    assert np.array_equal(x.value, x.value.round())


def choice(table, signs):
    """A model that picks one row of a table of objective values."""
    pick = cp.Variable(len(table), boolean=True)
    model = Model([cp.sum(pick) == 1])
    for name, column, sign in zip("abc", table.T, signs, strict=False):
        (model.minimize if sign > 0 else model.maximize)(sign * column @ pick, name=name)
    return model, pick


@settings(max_examples=30)
@given(seeds, st.sampled_from([0, 10**6, 10**9]))
def test_integer_methods_against_enumeration(seed, offset):
    rng = np.random.default_rng(seed)
    table = rng.integers(0, 6, (8, 3)) + np.array([offset, 0, offset])
    model, pick = choice(table, rng.choice([-1, 1], 3))

    assert model.solve_preemptive(["c", "a"]).status == "optimal"
    assert tuple(pick.value @ table[:, [2, 0, 1]]) == min(map(tuple, table[:, [2, 0, 1]]))

    orders = [[0, 1, 2], [1, 0, 2], [2, 0, 1]]
    payoff = np.array([min(table, key=lambda row: tuple(row[order])) for order in orders])
    best, worst = payoff.min(axis=0), payoff.max(axis=0)
    allowed = table[(table <= worst).all(axis=1)]
    degrees = 1 - (allowed - best) / np.maximum(worst - best, 1)
    level, total = max((round(row.min(), 9), row.sum()) for row in degrees)
    result = model.solve()
    assert result.status == "optimal"
    assert (result.satisfaction, sum(result.memberships.values())) == pytest.approx((level, total))
    assert model.solve_weighted({"a": 3}).value == pytest.approx((degrees @ [3, 1, 1]).max())


@settings(max_examples=25)
@given(seeds)
def test_lambda_max_against_a_scipy_model(seed):
    rng = np.random.default_rng(seed)
    rows, limits = rng.uniform(0.5, 3, (4, 5)), rng.uniform(10, 20, 4)
    tolerances, profit = rng.uniform(1, 5, 4), rng.uniform(1, 9, 5)
    best, worst = (-linprog(-profit, rows, b).fun for b in (limits + tolerances, limits))
    matrix = np.block([[rows, tolerances[:, None]], [-profit, best - worst]])
    expected = -linprog([0] * 5 + [-1], matrix, [*(limits + tolerances), -worst]).fun

    x, model = cp.Variable(5, nonneg=True), Model()
    model.maximize(10.0 ** rng.integers(-6, 10) * profit @ x)
    model.soft(rows @ x <= limits, tolerances, name="rows")
    result = model.solve()
    assert (result.status, result.satisfaction) == ("optimal", pytest.approx(expected))
    excess = np.maximum(rows @ x.value - limits, 0)
    assert result.memberships["rows"] == pytest.approx(1 - excess / tolerances)


@pytest.mark.parametrize("solver", ["HIGHS", "CLARABEL"])
def test_objectives_that_do_not_conflict_are_fully_satisfied(solver):
    x = cp.Variable(2, bounds=[1, 5])
    model = Model()
    model.minimize(1e3 * cp.sum(x), name="cost")
    model.maximize(1 - x[0], name="room")
    result = model.solve(solver=solver)
    assert (result.status, result.memberships) == ("optimal", {"cost": 1, "room": 1})
    assert x.value == pytest.approx([1, 1], abs=1e-5)


def test_the_second_phase_lifts_what_lambda_leaves_free():
    x = cp.Variable(2, bounds=[0, 10])
    model = Model([x[0] <= 2, x[1] <= 7])
    model.maximize(x[0], goal=(10, 0))
    model.maximize(x[1], goal=(10, 0))
    assert list(model.solve().memberships.values()) == pytest.approx([0.2, 0.7])


@pytest.mark.parametrize("method", ["solve", "solve_weighted", "solve_preemptive"])
def test_an_easy_goal_does_not_leave_a_dominated_point(method):
    x = cp.Variable(2, bounds=[0, 10])
    model = Model([cp.sum(x) >= 4, x[1] >= 3])
    model.minimize(x[0], goal=(8, 9))
    model.minimize(x[1], goal=(0, 6))
    assert getattr(model, method)().satisfaction == pytest.approx(0.5)
    assert x.value == pytest.approx([1, 3])


def trade_off(**goals):
    x = cp.Variable(2, nonneg=True)
    model = Model([cp.sum(x) <= 10])
    for index, name in enumerate("ab"):
        model.maximize(x[index], name=name, goal=goals.get(name))
    return model, x


def test_slack_and_goals_leave_room_for_later_priorities():
    model, x = trade_off()
    result = model.solve_preemptive(["b"], slack={"b": 0.2}, payoff=True)
    assert x.value == pytest.approx([2, 8])
    assert result.memberships == pytest.approx({"a": 0.2, "b": 0.8})
    assert trade_off(a=(7, 1))[0].solve_preemptive().objectives == pytest.approx({"a": 7, "b": 3})


def test_a_soft_constraint_as_a_priority():
    model, _ = general_lp()
    assert model.solve_preemptive(["limits"], slack=0.5).objectives["profit"] >= 10.99296
    assert model.solve_preemptive(["limits"]).objectives["profit"] == pytest.approx(8.905767)
    assert model.solve_preemptive().objectives["profit"] == pytest.approx(12.947368)


def test_a_later_goal_takes_nothing_from_an_earlier_priority():
    result = trade_off(a=(9, 6), b=(9, 6))[0].solve_preemptive()
    assert result.objectives == pytest.approx({"a": 9, "b": 1})
    assert result.warnings == ("the goal for 'b' is missed: its worst acceptable value is 6",)


@pytest.mark.parametrize("method", ["solve", "solve_weighted"])
@pytest.mark.parametrize(
    ("goals", "reason"),
    [
        ({"b": (20, 12)}, "goal for 'b': its worst acceptable value is 12, and the best is 10"),
        ({"a": (9, 6), "b": (9, 6)}, "the goals cannot all be met together"),
    ],
)
def test_goals_that_nothing_can_meet(method, goals, reason):
    model, x = trade_off(**goals)
    result = getattr(model, method)()
    assert (result.status, result.satisfaction, x.value) == ("infeasible", None, None)
    assert reason in result.reason


def test_other_reasons_for_no_point():
    model, x = trade_off()
    model.soft(x[0] >= 12, 4, name="order")
    assert "to level 0.9" in model.solve_at(0.9).reason
    model.add(x[0] <= 5)
    assert "'order' cannot be met" in model.solve().reason
    model.add(x[0] >= 6)
    assert "hard constraints" in model.solve().reason


def test_werners_goals_when_full_satisfaction_is_impossible():
    model, x = trade_off()
    model.soft(x[0] >= 12, 4)
    result = model.solve()
    assert [row.level for row in result.payoff] == pytest.approx([0, 0, 0.5, 0.5])
    assert result.goals == {"a": pytest.approx((10, 8)), "b": pytest.approx((2, 0))}
    assert result.satisfaction == pytest.approx(1 / 3)
    assert "second level is 0.5" in result.warnings[0]


def test_convex_objectives_and_variables_that_one_phase_lacks():
    x, y = cp.Variable(), cp.Variable()
    model = Model()
    model.minimize(cp.square(x), goal=(0, 4))
    model.minimize(cp.square(x - 2) + cp.abs(y - 3), goal=(0, 4))
    assert model.solve().satisfaction == pytest.approx(0.75, abs=1e-5)
    model.solve_at(1)
    assert (x.value, y.value) == pytest.approx((0, 3), abs=1e-3)


def test_an_unbounded_objective_is_named_unless_its_goal_bounds_it():
    x = cp.Variable(nonneg=True)
    free, aimed = Model(), Model()
    free.maximize(x, name="profit")
    with pytest.raises(InputError, match="'profit' is unbounded"):
        free.solve()
    assert x.value is None
    aimed.maximize(x, goal=(5, 1))
    for result in (aimed.solve(payoff=True), aimed.solve_preemptive()):
        assert (result.status, result.satisfaction) == ("optimal", 1)


@pytest.mark.parametrize("solves", range(7))
def test_the_clock_runs_across_phases(monkeypatch, solves):
    from fuzzytp.model import search, solve_program

    allowed = []

    def until_time_is_up(problem, *, time_limit, **options):
        allowed.append(time_limit)
        return solve_program(problem, time_limit=60 * (len(allowed) <= solves), **options)

    monkeypatch.setattr(search, "solve_program", until_time_is_up)
    model, x = trade_off()
    result = model.solve(time_limit=60)
    assert max(allowed) < 60
    if solves == 0:
        assert (result.status, x.value) == ("stopped", None)
    else:
        assert result.status == ("optimal" if solves == 6 else "feasible")
        assert list(result.objectives.values()) == pytest.approx(x.value)
        assert any("unproved" in warning for warning in result.warnings) == (solves < 6)


@pytest.mark.parametrize(("unit", "constant"), [(1e-9, 0), (1, 1e7)])
def test_a_conflict_below_the_solvers_accuracy_is_not_dropped_in_silence(unit, constant):
    x = cp.Variable(2, nonneg=True)
    model = Model([cp.norm(x) <= 1])
    model.maximize(unit * x[0] + constant, name="faint")
    model.maximize(x[1])
    assert any("'faint' is taken to conflict with nothing" in w for w in model.solve().warnings)
