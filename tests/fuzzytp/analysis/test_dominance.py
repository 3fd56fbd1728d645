import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fuzzytp as ft
from tests.plugins.multiobjective.reference import random_case, totals


def test_the_surabaya_papers_plan_is_dominated():
    problem = ft.example("surabaya")
    heuristic = ft.solve(problem, "yeola")
    better = ft.dominating(heuristic)
    assert (totals(better) < totals(heuristic)).all()
    assert "time and cost" in better.proof
    assert ft.dominating(better) is None
    assert ft.dominating(ft.solve(problem)) is None


@settings(max_examples=25)
@given(st.integers(0, 10**6), st.sampled_from([(3, 3), (2, 2, 2)]), st.integers(1, 3))
def test_agrees_with_enumeration(seed, shape, objectives):
    case = random_case(seed, shape, objectives, integer=True, top=4, most=3)
    plans = case.every_plan()
    everything = plans @ case.costs.T

    def is_dominated(point):
        return ((everything <= point).all(axis=1) & (everything < point).any(axis=1)).any()

    mine = ft.evaluate(case.problem(), plans[seed % len(plans)].reshape(shape))
    better = ft.dominating(mine)
    assert (better is not None) == is_dominated(totals(mine))
    if better is not None:
        assert (totals(better) <= totals(mine)).all()
        assert not is_dominated(totals(better))


@pytest.mark.parametrize("integer", [False, True])
def test_a_small_gain_on_one_maximised_objective_counts(integer):
    tables = {"cost": [[1e-6], [1e-6]], "profit": [[1e8], [1e8 + 1]]}
    problem = ft.TransportProblem([5, 5], [5], tables, maximize="profit", integer=integer)
    better = ft.dominating(ft.evaluate(problem, [[5], [0]]))
    assert better.plan == pytest.approx(np.array([[0], [5]]))


def test_the_solutions_settings_apply():
    tables = {"a": [[(0, 1, 20)], [(2, 2, 2)]], "b": [[1], [1]]}
    problem = ft.TransportProblem([1, 1], [1], tables)
    assert ft.dominating(ft.evaluate(problem, [[1], [0]], ranking="mode")) is None
    assert ft.dominating(ft.evaluate(problem, [[1], [0]], ranking="yager")).objectives["a"] == 2


def test_what_cannot_be_judged():
    crates = ft.example("crates")
    with pytest.raises(ft.InputError, match="no plan"):
        ft.dominating(ft.solve(crates, confidence=0.95))
    with pytest.raises(ft.InputError, match="not held to the ranked"):
        ft.dominating(ft.solve(ft.example("motorcycles")))
    with pytest.raises(ft.InputError, match="evaluate"):
        ft.dominating([[1]])
    with pytest.raises(TimeoutError):
        ft.dominating(ft.solve(crates), time_limit=1e-9)


def test_a_large_constant_hides_no_gain():
    tables = {"hours": [[1, 2], [2, 1]], "money": 1e6 + np.array([[6, 7], [10, 11]])}
    problem = ft.TransportProblem([8630, 6140], [6666, 8104], tables, integer=True)
    better = ft.dominating(ft.evaluate(problem, [[6663, 1967], [3, 6137]]))
    assert better.plan.tolist() == [[6666, 1964], [0, 6140]]
    assert better.certified


@pytest.mark.parametrize("integer", [False, True])
def test_a_large_constant_makes_up_no_gain(integer):
    tables = {"hours": [[1, 8], [5, 4]], "money": 1e6 + np.array([[9, 1], [5, 0]])}
    problem = ft.TransportProblem([1, 4], [4, 5], tables, integer=integer)
    assert ft.dominating(ft.solve(problem)) is None
