from pathlib import Path

import openpyxl
import pytest
from click.testing import CliRunner

import fuzzytp as ft
from fuzzytp.cli import main
from tests.fuzzytp.files.helpers import GRID, PROBLEM, SAMPLES, saved, untitled


@pytest.fixture(autouse=True)
def _in_a_folder_with_a_grid(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    saved(GRID)


def convert(line, *paths):
    return CliRunner().invoke(
        main, ["convert", *map(str, paths), *line.split()], catch_exceptions=False
    )


def test_a_chain_of_formats_loses_nothing():
    assert convert("a.xlsx", SAMPLES / "time.csv", SAMPLES / "cost.csv").exit_code == 0
    for line in ("a.xlsx a.toml", "a.toml --output a.tsv", "a.tsv a.json"):
        assert convert(line).exit_code == 0
    assert ft.read("a.json") == untitled("surabaya")


def test_a_newcomer_edits_the_workbook_of_an_example():
    assert convert("--example sunray start.xlsx").exit_code == 0
    book = openpyxl.load_workbook("start.xlsx")
    assert book.sheetnames == ["cost", "settings", "notes"]
    book["cost"]["B2"] = "(1; 2; 4)"
    book.copy_worksheet(book["cost"]).title = "time"
    book.save("start.xlsx")
    assert ft.read("start.xlsx").objectives["time"][0, 0].corners == (1, 2, 2, 4)


@pytest.mark.parametrize(
    ("line", "changes"),
    [
        ("plan.csv a.json --integer", {"integer": True}),
        ("plan.csv a.json --goal cost=100,2e2", {"goals": {"cost": (100, 200)}}),
        ("plan.csv a.json --goal 100:200", {"goals": {"cost": (100, 200)}}),
        ("plan.csv a.json --objectives cost", {}),
        (
            "plan.csv a.json --goal cost=hyperbolic",
            {"goals": {"cost": ft.Goal(shape="hyperbolic")}},
        ),
        (
            "plan.csv a.json --goal cost=1,2,power:exponent=2",
            {"goals": {"cost": ft.Goal(1, 2, "power")}},
        ),
        (
            "plan.csv a.json --goal 1,2,exponential:s=-3",
            {"goals": {"cost": ft.Goal(1, 2, "exponential", -3)}},
        ),
        ("plan.csv a.json --maximize", {"maximize": "cost"}),
        ("--maximize plan.csv a.json", {"maximize": "cost"}),
        (
            "--maximise cost plan.csv a.json --goal cost=2,1",
            {"maximize": "cost", "goals": {"cost": (2, 1)}},
        ),
    ],
)
def test_flags_change_the_problem(line, changes):
    assert convert(line).exit_code == 0
    assert ft.read("a.json") == PROBLEM.replace(**changes)


def test_flags_for_reading():
    saved(";Köln;Supply\nA;1.500;2\nDemand;2;".encode("cp850"))
    assert convert("plan.csv a.json --decimal , --encoding cp850").exit_code == 0
    assert ft.read("a.json") == ft.TransportProblem({"A": 2}, {"Köln": 2}, {"cost": [[1500]]})


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("plan.csv", "--example sunray start.xlsx"),
        ("plan.csv ./plan.csv", "is an input"),
        ("plan.csv --output link.csv", "is an input"),
        ("plan.csv other.csv", "may be an input"),
        ("plan.csv a.doc", "the formats are"),
        ("plan.csv missing/a.json", "cannot write"),
        ("plan.csv a.json --example sunray", "not both"),
        ("plan.csv a.json --goal cost=1,000,2,000", "NAME=BEST,WORST"),
        ("plan.csv a.json --goal cost=nan,2", "NaN"),
        ("plan.csv a.json --goal cost=1,2,hyperbola", "Did you mean 'hyperbolic'?"),
        ("plan.csv a.json --speed 60", "only for a routing problem"),
        ("--example surabaya a.json --objectives tiem", "Did you mean 'time'?"),
        ("plan.csv a.json --maximize cots", "Did you mean 'cost'?"),
        ("plan.csv a.json --encoding klingon", "unknown encoding"),
        ("--example surabaya a.json --maximize", "needs an objective's name"),
        ("--example retailers a.json --integer", "not for a routing problem"),
    ],
)
def test_bad_input_changes_no_file(line, message):
    saved(GRID, "other.csv")
    Path("link.csv").hardlink_to("plan.csv")
    result = convert(line)
    assert result.exit_code == 2
    assert message in result.stderr
    assert [path.read_text() for path in Path().iterdir()] == [GRID] * 3
