import itertools
import json

import numpy as np
import pytest
from scipy import sparse

import fuzzynum as fn
import fuzzytp as ft
from fuzzytp.plugin import TransportTask
from fuzzytp_tableau import Vogel, tableau, trace
from tests.plugins.tableau.problems import STARTS, awkward, optimum, problem_of


def test_auto_takes_vogel_only_when_an_improver_is_named():
    assert ft.solve(ft.example("sunray"), improve="modi").method == "vogel"
    assert ft.solve(ft.example("sunray")).method == "ranked"


@pytest.mark.parametrize("start", STARTS)
def test_maximising_whole_units_and_a_goal(start):
    profits = np.array([[3, 1, 4], [1, 5, 9]])
    problem = problem_of(
        profits, [7.9, 6.2], [2.5, 4, 3.1], maximize="cost", integer=True, goals={"cost": (66, 46)}
    )
    solution = ft.solve(problem, start, improve="modi", steps=True)
    assert solution.objectives["cost"] == -optimum(-profits, [7, 6], [3, 4, 4]) == 57
    assert solution.satisfaction == pytest.approx(0.55)
    assert "cost 57" in solution.steps[-1].text


@pytest.mark.parametrize("ranking", fn.RANKINGS)
def test_any_ranking(ranking):
    costs = [[(1, 2, 9), (2, 3, 4)], [(0, 4, 5, 6), (1, 1, 7)]]
    problem = problem_of(costs, [(4, 5, 9), (3, 6, 7)], [(1, 4, 5), (2, 5, 6)])
    solution = ft.solve(problem, "monalisha", improve="modi", ranking=ranking)
    assert solution.objectives == pytest.approx(ft.solve(problem, ranking=ranking).objectives)
    assert all(each.fuzzy is not None for each in solution.shipments)


def test_a_dummy_source_never_covers_for_a_chance_constraint():
    demand = [{"distribution": "normal", "mean": 10, "sd": 2, "confidence": 0.9}]
    assert ft.solve(problem_of([[1]], [11], demand), "vogel").status == "infeasible"
    assert ft.solve(problem_of([[1]], [13], demand), "vogel").status == "feasible"


def test_refusals():
    size = 50_000
    huge = problem_of(sparse.eye_array(size), np.ones(size), np.ones(size))
    with pytest.raises(ft.RefusedError, match="2,500,000,000 cells"):
        ft.solve(huge, "northwest")
    with pytest.raises(ft.RefusedError, match="50,001 lines"):
        ft.solve(problem_of(np.ones((1, size)), [size], np.ones(size)), "northwest")
    with pytest.raises(ft.RefusedError, match="one objective only"):
        ft.solve(ft.example("surabaya"), "yeola", improve="modi")
    with pytest.raises(ft.RefusedError, match="several objectives"):
        ft.solve(ft.example("surabaya"), "vogel")
    with pytest.raises(ft.InputError, match="improve must be"):
        Vogel(improve="simplex")


@pytest.mark.parametrize(("ticks", "status"), [(2, "stopped"), (7, "feasible"), (99, "optimal")])
def test_the_time_limit_keeps_the_best_plan_so_far(monkeypatch, ticks, status):
    clock = itertools.count(ticks, -1)
    monkeypatch.setattr(TransportTask, "time_left", lambda _: max(0, next(clock)))
    solution = ft.solve(ft.example("sunray"), "northwest", improve="modi")
    assert solution.status == status
    if status == "feasible":
        assert 435 < solution.objectives["cost"] < 520
        assert "time limit" in solution.warnings[0]


def test_progress_is_reported():
    heard = []
    ft.solve(ft.example("sunray"), improve="modi", progress=lambda text, _: heard.append(text))
    assert {"Building a first plan", "Improving the plan"} <= set(heard)


def test_no_trace_is_made_unless_it_is_asked_for(monkeypatch):
    monkeypatch.setattr(trace, "Trace", None)
    assert ft.solve(ft.example("tirtamarta"), "monalisha", improve="modi").steps == ()


def test_vogels_first_step_on_sunray():
    step = ft.solve(ft.example("sunray"), "vogel", steps=True).steps[1]
    assert step.penalties == ((8, 2, 10), (6, 5, 7, 7))
    assert (step.chosen, step.amount) == ((2, 0), 5)


def test_m_stays_a_symbol_and_the_repair_is_told():
    problem = problem_of([[1, 2.5], [3, None]], [2, 2], [2, 2])
    assert ft.solve(problem, "vogel", steps=True).steps[1].penalties[0] == (1.5, "M - 3")
    steps = ft.solve(problem, "northwest", steps=True).steps
    assert "strands 2 behind forbidden routes" in steps[3].text
    assert steps[-2].text.startswith("Repair.")
    assert steps[-1].text == "The repaired plan has cost 11."


@pytest.mark.parametrize("improve", ["modi", "stepping-stone"])
def test_the_steps_can_be_checked_by_hand(improve):
    moves = 0
    for seed in range(40):
        costs, supply, demand = awkward(seed)
        problem = problem_of(np.minimum(costs, 9), supply, demand)
        steps = ft.solve(problem, "northwest", improve=improve, steps=True).steps
        json.dumps([step.to_dict() for step in steps], allow_nan=False)
        for step, following in itertools.pairwise(steps):
            if step.loop:
                moves += 1
                check_pricing(step)
                check_move(step, following)
    assert moves > 40


def check_pricing(step):
    table, reduced = np.array(step.table), np.array(step.reduced_costs, dtype=float)
    assert reduced[step.chosen] == np.nanmin(reduced) < 0
    for loop in step.tried_loops:
        signed = sum(table[cell] * (-1) ** turn for turn, cell in enumerate(loop))
        assert signed == pytest.approx(reduced[loop[0]], abs=1e-9)
    if step.prices:
        assert table - np.add.outer(*step.prices) == pytest.approx(np.nan_to_num(reduced), abs=1e-9)
    else:
        assert len(step.tried_loops) == table.size - len(step.shipments)


def check_move(step, following):
    assert step.amount == min(step.shipments[cell] for cell in step.loop[1::2])
    for turn, cell in enumerate(step.loop):
        assert cell[turn % 2] == step.loop[(turn + 1) % len(step.loop)][turn % 2]
        moved = following.shipments.get(cell, 0) - step.shipments.get(cell, 0)
        assert moved == pytest.approx(step.amount * (-1) ** turn, abs=1e-9)


def test_a_large_table_is_told_but_not_drawn():
    costs = np.random.default_rng(0).integers(1, 99, (40, 40))
    steps = ft.solve(problem_of(costs, [3] * 40, [3] * 40), improve="modi", steps=True).steps
    assert "not drawn" in steps[0].text
    assert not any(step.table for step in steps)
    assert any(step.loop for step in steps)


def test_labels_are_only_text_and_the_dummy_keeps_clear_of_them():
    problem = problem_of([[1, 2]], {"{figure}": 9}, {"Dummy": 1, "B": 2})
    step = ft.solve(problem, "least-cost", steps=True).steps[1]
    assert step.columns == ("Dummy", "B", "Dummy*")
    assert "{figure} → Dummy*" in step.text


@pytest.mark.parametrize("start", STARTS)
def test_the_time_limit_is_heeded_while_the_costs_are_made_exact(monkeypatch, start):
    costs = np.random.default_rng(0).random((150, 150))
    monkeypatch.setattr(tableau.Costs, "of", None)
    monkeypatch.setattr(TransportTask, "time_left", lambda _: 0)
    assert ft.solve(problem_of(costs, np.ones(150), np.ones(150)), start).status == "stopped"


def test_costs_too_close_for_floats_are_still_sorted_exactly():
    packed = np.array([[2**80 + 1, 2**80], [3, 2**80]], dtype=object)
    costs = tableau.Costs(packed, np.zeros((2, 2), dtype=bool), 2**90, 1)
    assert costs.ascending().tolist() == [2, 1, 3, 0]
