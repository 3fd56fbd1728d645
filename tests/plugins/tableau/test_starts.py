from fractions import Fraction

import numpy as np
import pytest

import fuzzytp as ft
from tests.plugins.tableau.problems import STARTS, awkward, optimum, problem_of

M = Fraction(10**30)


def by_hand(method, costs, supply, demand):
    """The cells that the manual's rules choose, worked slowly in fractions."""
    cost = {cell: M if np.isinf(c) else Fraction(int(c), 10) for cell, c in np.ndenumerate(costs)}
    left = [list(supply), list(demand)]
    if excess := sum(supply) - sum(demand):
        left[int(excess > 0)].append(abs(excess))
    cost = {cell: cost.get(cell, 0) for cell in np.ndindex(*map(len, left))}
    table = dict(cost)
    while cells := [(i, j) for i, j in cost if left[0][i] and left[1][j]]:
        lines = [
            [cell for cell in cells if cell[axis] == line]
            for axis in (0, 1)
            for line in sorted({cell[axis] for cell in cells})
        ]
        for line in lines if method == "monalisha" else []:
            least = min(table[cell] for cell in line)
            table.update({cell: table[cell] - least for cell in line})
        i, j = pick(method, cells, lines, cost, table)
        amount = min(left[0][i], left[1][j])
        left[0][i] -= amount
        left[1][j] -= amount
        yield (i, j), amount


def pick(method, cells, lines, cost, table):
    def russell(cell):
        dearest = sum(max(cost[other] for other in line) for line in lines if cell in line)
        return cost[cell] - dearest, cost[cell]

    def standing(line):
        ordered = sorted(line, key=table.get)
        return table[ordered[0]] - table[ordered[:2][-1]], cost[ordered[0]]

    if method in ("vogel", "monalisha"):
        return min(min(lines, key=standing), key=table.get)
    return min(cells, key={"northwest": None, "least-cost": cost.get, "russell": russell}[method])


@pytest.mark.parametrize("method", STARTS[:5])
def test_each_start_follows_its_documented_rule_through_ties(method):
    for seed in range(60):
        random = np.random.default_rng(seed)
        m, n = random.integers(2, 7, 2)
        tenths = np.where(random.random((m, n)) < 0.15, np.inf, random.integers(0, 8, (m, n)))
        supply, demand = random.integers(1, 6, m).tolist(), random.integers(0, 6, n).tolist()
        steps = ft.solve(problem_of(tenths * 0.1, supply, demand), method, steps=True).steps
        chosen = [(step.chosen, step.amount) for step in steps if step.chosen and not step.loop]
        assert chosen == list(by_hand(method, tenths, supply, demand)), seed


@pytest.mark.parametrize(
    ("example", "method", "cost"),
    [("sunray", "northwest", 520), ("sunray", "least-cost", 475), ("sunray", "vogel", 475)],
)
def test_published_starts(example, method, cost):
    solution = ft.solve(ft.example(example), method)
    assert (solution.status, solution.objectives) == ("feasible", {"cost": cost})


def test_yeola_gives_the_published_plan_for_surabaya():
    solution = ft.solve(ft.example("surabaya"), "yeola")
    assert {(each.source, each.destination): each.quantity for each in solution.shipments} == {
        ("Karangpilang I", "Zona 4"): 3000,
        ("Karangpilang II", "Zona 5"): 4918.381,
        ("Karangpilang III", "Zona 1"): 3501.91,
        ("Karangpilang III", "Zona 3"): 996.475,
        ("Karangpilang III", "Zona 4"): 1035.615,
        ("Ngagel I", "Zona 2"): 4230.794,
        ("Ngagel II", "Zona 3"): 431,
        ("Ngagel III", "Zona 3"): 878.898,
    }
    assert solution.objectives == pytest.approx({"time": 30185.898, "cost": 3627639.205}, abs=1e-3)


def test_yeola_looks_further_down_while_a_tie_lasts():
    solution = ft.solve(problem_of([[1, 1], [2, 2], [1, 3]], [1, 1, 1], [1, 2]), "yeola")
    assert solution.plan[0].tolist() == [0, 1]


def test_yeola_prefers_large_values_of_a_maximised_objective():
    tables = {"profit": [[1, 9], [9, 1]], "time": [[2, 2], [2, 2]]}
    problem = ft.TransportProblem([1, 1], [1, 1], tables, maximize="profit")
    assert ft.solve(problem, "yeola").objectives == {"profit": 18, "time": 4}


def test_yeola_repairs_stranded_demand_with_several_objectives():
    tables = {"cost": [[1, 5], [2, None]], "time": [[1, 4], [3, None]]}
    solution = ft.solve(ft.TransportProblem([3, 3], [3, 3], tables), "yeola", steps=True)
    assert solution.plan.tolist() == [[0, 3], [3, 0]]
    assert any("strands 3" in step.text for step in solution.steps)


@pytest.mark.parametrize("method", STARTS)
def test_a_bare_start_has_a_plan_exactly_when_one_exists(method):
    for seed in range(2000, 2080):
        data = awkward(seed)
        best, solution = optimum(*data), ft.solve(problem_of(*data), method)
        if best is None:
            assert solution.status == "infeasible", seed
        else:
            assert solution.objectives["cost"] >= best - 1e-9, seed
