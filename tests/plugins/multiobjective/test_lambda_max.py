import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fuzzytp as ft
from fuzzytp_multiobjective import methods
from tests.plugins.multiobjective.reference import Case, payoff_of, random_case, totals


@pytest.fixture(params=["one program", "blends"])
def path(request, monkeypatch):
    """Sends even a small problem down each of the two ways."""
    monkeypatch.setattr(methods, "_MANY_ROUTES", 1 if request.param == "blends" else 10**9)


def trade_off(**more):
    """Ten units from either source, so that a + b is 40 and each runs from 10 to 30."""
    return ft.TransportProblem([10, 10], [10], {"a": [[1], [3]], "b": [[3], [1]]}, **more)


def test_surabaya(path):
    solution = ft.solve(ft.example("surabaya"))
    assert (solution.method, solution.status, solution.gap) == ("lambda-max", "optimal", 0)
    assert solution.satisfaction == pytest.approx(0.625621, abs=1e-6)
    assert totals(solution) == pytest.approx([27_516.071, 3_507_924.595], abs=1e-3)
    table = [[26_883.857, 3_594_967.641], [28_572.556, 3_455_836.988]]
    assert payoff_of(solution) == pytest.approx(np.array(table), abs=1e-3)


@pytest.mark.parametrize(
    ("example", "ranking", "level", "values"),
    [
        ("crates-as-printed", "magnitude", 0.502641, [3_836_595.24, 757.245]),
        ("crates", "mode", 0.516888, [3_835_570.44, 757.814]),
        ("crates", "magnitude", 0.536405, None),
        ("two-objectives", "magnitude", 0.725244, None),
    ],
)
def test_published_cases(example, ranking, level, values):
    solution = ft.solve(ft.example(example), ranking=ranking)
    assert solution.status == "optimal"
    assert solution.satisfaction == pytest.approx(level, abs=1e-6)
    assert values is None or totals(solution) == pytest.approx(values, abs=5e-3)


def assert_agrees(case, goals=None):
    table = case.payoff()
    best, worst = table.min(axis=0), table.max(axis=0)
    stated = {}
    for at, shares in (goals or {}).items():
        best[at], worst[at] = best[at] + np.multiply(shares, worst[at] - best[at])
        stated[case.names[at]] = (best[at], worst[at])
    solution, expected = ft.solve(case.problem(goals=stated)), case.lambda_max(best, worst)
    assert payoff_of(solution) == pytest.approx(table, abs=1e-5)
    if expected is None:
        assert solution.status == "infeasible"
        return
    assert solution.status == "optimal"
    found = (solution.satisfaction, sum(solution.memberships.values()))
    assert found == pytest.approx(expected, abs=1e-5)
    assert ft.dominating(solution) is None


@pytest.mark.parametrize(
    "case",
    [
        random_case(1, (4, 5), top=2),
        random_case(2, (5, 4), 3, top=3, spare=1),
        random_case(3, (4, 4), 4, top=None, spare=0.8),
        random_case(4, (5, 5), 3, closed=0.2),
        random_case(5, (4, 4), integer=True),
        random_case(6, (3, 4), 3, integer=True, top=None),
    ],
)
def test_both_paths_agree_with_scipy(path, case):
    assert_agrees(case)


@pytest.mark.parametrize("goals", [{0: (0.9, 1.5)}, {0: (0.6, 0.7), 1: (0.7, 0.9)}, {1: (0, 0.02)}])
def test_given_goals_agree_with_scipy(path, goals):
    assert_agrees(random_case(7, (4, 5), 3, top=None), goals)


@settings(max_examples=6)
@given(st.integers(0, 10**6), st.booleans())
def test_solid_problems_agree_with_scipy(seed, integer):
    assert_agrees(random_case(seed, (2, 3, 2), integer=integer))


@pytest.mark.parametrize(("objectives", "top"), [(2, 3), (3, None)])
def test_a_large_table_has_the_direct_models_answer(objectives, top):
    problem = random_case(8, (50, 52), objectives, top=top).problem()
    blended, direct = ft.solve(problem), ft.solve(problem, solver="HIGHS")
    assert blended.status == direct.status == "optimal"
    assert payoff_of(blended) == pytest.approx(payoff_of(direct), rel=1e-8)
    assert blended.memberships == pytest.approx(direct.memberships, abs=1e-7)


def test_the_second_phase_raises_what_the_least_leaves_free(path):
    # The first destination sets a against b. The second bears on c, and a little on d.
    tables = {
        "a": [[0, 0], [1, 0]],
        "b": [[1, 0], [0, 0]],
        "c": [[0, 0], [0, 1]],
        "d": [[0, 1], [0, 0]],
    }
    goals = {"a": (0, 10), "b": (0, 10), "c": (0, 20), "d": (0, 40)}
    solution = ft.solve(ft.TransportProblem([20, 20], [10, 10], tables, goals=goals))
    assert solution.memberships == pytest.approx({"a": 0.5, "b": 0.5, "c": 1, "d": 0.75})


def test_ties_that_rounding_hides_are_broken():
    tables = {"a": [[0.1 + 0.2], [0.3], [1]], "b": [[1], [2], [0]]}
    solution = ft.solve(ft.TransportProblem([1, 1, 1], [1], tables))
    assert solution.payoff["a"]["b"] == 1


def test_objectives_that_do_not_conflict_are_fully_met(path):
    table = np.array([[4, 6], [5, 3]])
    solution = ft.solve(ft.TransportProblem([15, 25], [20, 20], {"a": table, "b": table / 3}))
    assert (solution.status, solution.memberships) == ("optimal", {"a": 1, "b": 1})
    tables = {"a": [[1], [3]], "b": [[3], [1]], "flat": [[0.1], [0.1]], "none": [[0], [0]]}
    solution = ft.solve(ft.TransportProblem([10, 10], [10], tables))
    assert solution.memberships == pytest.approx({"a": 0.5, "b": 0.5, "flat": 1, "none": 1})


@pytest.mark.parametrize("unit", [1e-7, 1, 1e9])
def test_units_do_not_matter(path, unit):
    case = random_case(9, (4, 5), top=None)
    tables = case.tables * np.array([1e9, 1e-4])[:, None, None]
    scaled = ft.solve(Case([unit * each for each in case.limits], tables).problem())
    assert scaled.status == "optimal"
    assert scaled.satisfaction == pytest.approx(ft.solve(case.problem()).satisfaction)


def test_a_prohibitive_cost_acts_as_a_forbidden_route():
    case = random_case(22, (4, 4), closed=0.2)
    penalised = ft.solve(Case(case.limits, np.minimum(case.tables, 1e15)).problem())
    assert penalised.status == "optimal"
    assert penalised.memberships == pytest.approx(ft.solve(case.problem()).memberships)


def test_a_maximised_objective_is_stated_in_its_own_sign(path):
    tables = {"cost": [[1], [3]], "profit": [[1], [3]]}
    problem = ft.TransportProblem([10, 10], [10], tables, maximize="profit")
    solution = ft.solve(problem)
    assert solution.goals == {"cost": (10, 30), "profit": (30, 10)}
    assert solution.payoff["profit"] == {"cost": 30, "profit": 30}
    aimed = ft.solve(problem.replace(goals={"profit": (30, 20)}))
    assert aimed.satisfaction == pytest.approx(1 / 3)


@pytest.mark.parametrize("integer", [False, True])
@pytest.mark.parametrize(
    ("goals", "reason"),
    [
        ({"a": (2, 5)}, "goal for a: its worst acceptable value is 5, and the best .* is 10."),
        ({"a": (10, 15), "b": (10, 15)}, "cannot be met together, .*: a 15, b 15."),
        ({"a": (15, 15), "b": (10, 15)}, "cannot be met together"),
    ],
)
def test_goals_that_nothing_can_meet(path, goals, reason, integer):
    solution = ft.solve(trade_off(goals=goals, integer=integer))
    assert (solution.status, solution.plan) == ("infeasible", None)
    assert re.search(reason, solution.reason)


def test_a_goal_of_one_value_is_a_limit(path):
    assert totals(ft.solve(trade_off(goals={"a": (14, 14)}))) == pytest.approx([14, 26])


def test_limits_without_a_plan_get_the_cores_reason():
    problem = trade_off(goals={"a": (10, 30)}).replace(
        supply=[4, 10], objectives={"a": [[1], [None]], "b": [[3], [1]]}
    )
    assert "short by 6" in ft.solve(problem).reason


@pytest.mark.parametrize("solver", ["CLARABEL", "scipy"])
def test_other_solvers_pass_the_check(solver):
    solution = ft.solve(ft.example("two-objectives"), solver=solver)
    assert solution.satisfaction == pytest.approx(0.725244, abs=1e-6)


def test_an_allowed_gap_is_stated_and_kept():
    problem = random_case(10, (6, 6), integer=True, top=None, most=40).problem()
    exact, rough = ft.solve(problem), ft.solve(problem, gap=0.05)
    assert rough.status == "optimal"
    assert "gap" in rough.proof
    assert rough.satisfaction - 1e-9 <= exact.satisfaction <= rough.bound + 1e-9


@pytest.mark.parametrize("integer", [False, True])
def test_without_time_a_plan_is_not_called_optimal(path, integer):
    problem = random_case(11, (6, 6), integer=integer, top=None).problem()
    late, exact = ft.solve(problem, time_limit=1e-9), ft.solve(problem)
    assert late.status == "feasible"
    assert "time limit" in late.warnings[0]
    assert late.bound is None or late.bound >= exact.satisfaction - 1e-9
    assert ft.solve(ft.example("crates"), time_limit=1e-9).status == "stopped"


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"priorities": ["c"]}, "unknown objective in priorities: 'c'. Choose from a and b"),
        ({"priorities": ["a", "a"]}, "listed twice"),
        ({"gap": -1}, "gap must be a fraction"),
        ({"solver": "HIGS"}, "Did you mean 'HIGHS'"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(ft.InputError, match=message):
        ft.solve(trade_off(), "lambda-max", **options)
