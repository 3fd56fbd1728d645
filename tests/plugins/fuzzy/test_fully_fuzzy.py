import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize

import fuzzynum as fn
import fuzzytp as ft
from tests.plugins.fuzzy import cases

WEIGHTS = {
    "magnitude": np.array([1, 5, 5, 1]) / 12,
    "yager": np.array([1, 1, 1, 1]) / 4,
    "graded-mean": np.array([1, 2, 2, 1]) / 6,
    "mode": np.array([0, 1, 1, 0]) / 2,
}


def optimum_over_corners(supply, demand, costs, weights, sign):
    """The textbook program: the least dummies that balance, then ordered corners as variables."""
    excess = np.diff(np.sum(supply, axis=0) - np.sum(demand, axis=0), prepend=0)
    supply = [*supply, np.maximum(-excess, 0).cumsum()]
    demand = [*demand, np.maximum(excess, 0).cumsum()]
    m, n = len(supply), len(demand)
    objective, closed = np.zeros((m, n, 4)), np.zeros((m, n, 4), dtype=bool)
    for (i, j, k), cost in np.ndenumerate(cases.corner_table(costs)):
        objective[i, j, k if cost >= 0 else 3 - k] += sign * weights[k] * cost
        closed[i, j] = costs[i][j] is None
    closed[-1, -1] = True
    sums = np.vstack([np.kron(np.eye(m), np.ones(n)), np.kron(np.ones(m), np.eye(n))])
    result = optimize.linprog(
        objective.ravel(),
        A_ub=np.kron(np.eye(m * n), -np.diff(np.eye(4), axis=0)),
        b_ub=np.zeros(3 * m * n),
        A_eq=np.kron(sums, np.eye(4)),
        b_eq=np.ravel([*supply, *demand]),
        bounds=[(0, 0 if shut else None) for shut in closed.ravel()],
    )
    return sign * result.fun if result.success else None


def dummy(solution, title, labels):
    rows = {r[0]: r[1:] for d in solution.details if d.title == title for r in d.rows}
    return np.array([rows.get(label, (0,) * 4) for label in labels])


@given(
    cases.tables([(2, 2), (2, 3), (4, 3)], 30, cases.corners(-5, 20)),
    st.sampled_from(sorted(WEIGHTS)),
    st.booleans(),
    st.sampled_from([1, 0.1, 1e7 / 3]),
)
def test_agrees_with_the_textbook_program(table, ranking, maximize, unit):
    supply, demand = (unit * np.array(side) for side in table[:2])
    problem = cases.problem_of(supply, demand, table[2], maximize)
    solution = ft.solve(problem, "fully-fuzzy", ranking=ranking)
    expected = optimum_over_corners(*table, WEIGHTS[ranking], -1 if maximize else 1)
    if expected is None:
        assert solution.status == "infeasible"
        return
    assert solution.status == "optimal"
    assert solution.objectives["cost"] / unit == pytest.approx(expected, abs=1e-9)

    (sources, destinations), shipped = problem.labels, np.zeros((*problem.shape, 4))
    for each in solution.shipments:
        shipped[sources.index(each.source), destinations.index(each.destination)] = (
            each.fuzzy.corners
        )
    assert solution.plan == pytest.approx(shipped @ WEIGHTS[ranking])
    sent = shipped.sum(axis=1) + dummy(solution, "Fuzzy unused supply", sources)
    received = shipped.sum(axis=0) + dummy(solution, "Fuzzy unmet demand", destinations)
    assert sent == pytest.approx(supply)
    assert received == pytest.approx(demand)


def test_the_total_is_the_corner_product_and_the_dummy_is_no_part_of_it():
    problem = cases.problem_of([(5, 8, 10, 14)], [(2, 3, 4, 6)], [[(1, 2, 3, 4)]])
    solution = ft.solve(problem, "fully-fuzzy")
    assert solution.shipments[0].fuzzy == fn.Trapezoidal(2, 3, 4, 6)
    assert solution.fuzzy_objectives["cost"] == fn.Trapezoidal(2, 6, 12, 24)
    assert solution.objectives["cost"] == pytest.approx(116 / 12)
    assert cases.detail(solution, "Fuzzy unused").rows == [("S1", 3, 5, 6, 8)]
    assert (solution.unused, solution.unmet, solution.ranked) == ({"S1": 5.5}, {}, False)


def test_both_dummies_at_once_are_explained_or_refused():
    problem = cases.problem_of([100], [(10, 20, 30)], [[1]])
    solution = ft.solve(problem, "fully-fuzzy")
    assert (solution.unused, solution.unmet) == ({"S1": 90}, {"D1": 10})
    assert any("10 is unmet" in text for text in solution.warnings)
    assert any("corners never fall" in text for text in solution.warnings)
    with pytest.raises(ft.RefusedError, match="would be unmet"):
        ft.solve(problem, "fully-fuzzy", shortage="error")


def test_a_dummy_never_covers_for_forbidden_routes():
    solution = ft.solve(ft.example("tirtamarta"), "fully-fuzzy")
    assert solution.status == "infeasible"
    assert "at corner 1, Zona 3 must receive at least 250,000" in solution.reason
    assert "Kotagede and Bedog can send at most 245,000" in solution.reason


@pytest.mark.parametrize(("name", "cost"), [("sunray", 435), ("short-supply", 575)])
def test_crisp_problems_give_their_crisp_optimum(name, cost):
    solution = ft.solve(ft.example(name).replace(integer=True), "fully-fuzzy")
    assert solution.objectives["cost"] == pytest.approx(cost)


def test_a_linear_ranking_of_ones_own_is_accepted():
    problem = cases.problem_of([(1, 2, 3)] * 2, [(1, 2, 3)], [[(0, 1, 9)], [4]])
    solution = ft.solve(problem, "fully-fuzzy", ranking=lambda number: number.support[1])
    assert solution.objectives["cost"] == 12


CURVED = fn.LR(core=5, spreads=1, right="gaussian")


@pytest.mark.parametrize(
    ("changes", "ranking", "why"),
    [
        ({"integer": True}, "magnitude", "not a whole number"),
        ({"supply": [CURVED]}, "magnitude", "the supply holds a number that is not a trapezoid"),
        ({"objectives": {"cost": [[CURVED]]}}, "magnitude", "the table 'cost' holds a number"),
        ({}, "centroid", "centroid is not a weighted sum"),
        ({}, "bisector", "bisector is not a weighted sum"),
    ],
)
def test_refusals(changes, ranking, why):
    problem = cases.problem_of([(4, 5, 6)], [(1, 2, 3)], [[1]]).replace(**changes)
    with pytest.raises(ft.RefusedError, match=why):
        ft.solve(problem, "fully-fuzzy", ranking=ranking)


def test_a_time_limit_before_the_last_corner_stops(monkeypatch):
    progress = cases.run_out_of_time(monkeypatch, after="Solving corner 2")
    solution = ft.solve(ft.example("sunray"), "fully-fuzzy", time_limit=1, progress=progress)
    assert (solution.status, solution.plan) == ("stopped", None)
