"""Generalised and intuitionistic numbers as a problem's data, and rankings with parameters."""

import json

import pytest
from click.testing import CliRunner

import fuzzynum as fn
import fuzzytp as ft
from fuzzytp.cli import main

CELLS = [
    ["(1,4,9,19; 0.5)", "(1,2,5,9; 0.4)", "(2,5,8,18; 0.5)"],
    ["(8,9,12,26; 0.5)", "(3,5,8,12; 0.2)", "(7,9,13,28; 0.4)"],
    ["(11,12,20,27; 0.5)", "(0,5,10,15; 0.8)", "(4,5,8,11; 0.6)"],
]
COSTS = [[fn.parse(cell) for cell in row] for row in CELLS]
LOW = ft.TransportProblem([10, 14, 15], [15, 14, 10], {"cost": COSTS})
PAIR = fn.parse("(2, 4, 5; 1, 4, 6)")
PAIRED = ft.TransportProblem([2 * PAIR, 3], [PAIR, 4], {"cost": [[PAIR, 9], [20, (1, 2, 3)]]})
both = pytest.mark.parametrize("problem", [LOW, PAIRED], ids=["generalised", "intuitionistic"])


@pytest.mark.parametrize("method", ["auto", "lambda-max", "preemptive"])
def test_the_published_table(method):
    solution = ft.solve(LOW, method, ranking="yager")
    assert solution.objectives["cost"] == pytest.approx(321.75)
    assert f"{solution.fuzzy_objectives['cost']:g}" == "(117, 205, 352, 613; 0.2)"


def test_intuitionistic_costs_and_quantities():
    solution = ft.solve(PAIRED, ranking="yager")
    assert solution.plan.tolist() == [[3.75, 1], [0, 3]]
    total = 3.75 * PAIR + 9 + 3 * fn.Triangular(1, 2, 3)
    assert solution.fuzzy_objectives["cost"] == total
    assert fn.from_json(solution.to_dict()["fuzzy_objectives"]["cost"]) == total


@both
def test_every_method_solves_or_refuses_by_name(problem):
    runs = {run.method: run for run in ft.compare(problem)}
    refusing = {"alpha-cuts", "fully-fuzzy", *["chanas"] * (problem is PAIRED)}
    assert {name for name, run in runs.items() if not run.solution} == refusing
    for name in refusing:
        with pytest.raises(ft.RefusedError, match=rf"{name} refuses.*(generalised|intuitionistic)"):
            ft.solve(problem, name)


@both
def test_files_and_reports(problem, tmp_path):
    for suffix in ("json", "toml", "csv", "xlsx"):
        ft.write(problem, path := tmp_path / f"problem.{suffix}")
        assert ft.read(path) == problem
    ft.solve(problem).write(page := tmp_path / "report.html")
    assert ("of height 0.2" if problem is LOW else ") within (") in page.read_text(encoding="utf-8")


@pytest.mark.parametrize("mark", [".", ","])
def test_a_sheet_in_the_papers_notation(mark, tmp_path):
    cells = [[f'"{cell.replace(",", ", ").replace(".", mark)}"' for cell in row] for row in CELLS]
    rows = [[f"S{n}", *cells[n], supply] for n, supply in enumerate(["10", "14", "15"])]
    rows = [["", "X", "Y", "Z", "supply"], *rows, ["demand", "15", "14", "10", ""]]
    (path := tmp_path / "cost.csv").write_text("\n".join(map(",".join, rows)))
    flags = ["solve", str(path), "--json", "--ranking", "liou-wang:optimism=0.5"]
    answer = json.loads(CliRunner().invoke(main, flags).stdout)
    assert answer["objectives"] == {"cost": 321.75}
    assert answer["fuzzy_objectives"]["cost"]["height"] == 0.2


def test_what_cannot_be_served_is_named():
    with pytest.raises(ft.InputError, match=r"'S1' to 'D2'.*do not mix"):
        ft.TransportProblem([1], [1, 1], {"cost": [[PAIR, COSTS[0][0]]]})
    with pytest.raises(ft.InputError, match=r"demand is the intuitionistic.*credibility"):
        ft.Customer(demand=PAIR)
    with pytest.raises(ft.InputError, match="alpha must be between 0 and 1"):
        ft.solve(LOW, ranking="adamo:alpha=2")
