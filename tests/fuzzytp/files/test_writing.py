import csv
import itertools
import os
import tempfile
import warnings
from pathlib import Path

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fuzzynum as fn
import fuzzytp as ft
from fuzzytp.distributions import Normal
from fuzzytp.routing.clock import ClockTime
from fuzzytp.support.spreadsheet_output import sheet_names, workbook_bytes
from tests.fuzzytp.files.helpers import GRID, PROBLEM

SUFFIXES = ["json", "toml", "csv", "tsv", "xlsx"]
AWKWARD = ["=SUM(A1)", "007", "M", "1,5", "-", "+1", "@a", "'=b", "'c", '"q"', "a;b", "1.000", "é"]
AWKWARD += ["<script>", "[red]", "50%_$", "(1", "2)", "_x0041_", "TRUE", "2024-01-02", "cost"]


def round_trip(problem, suffix):
    with tempfile.TemporaryDirectory() as folder:
        ft.write(problem, Path(folder, f"plan.{suffix}"))
        return ft.read(Path(folder, f"plan.{suffix}"))


@pytest.mark.parametrize("suffix", SUFFIXES)
@pytest.mark.parametrize("name", ft.example_names())
def test_every_example_comes_back(name, suffix):
    assert round_trip(ft.example(name), suffix) == ft.example(name)


@pytest.mark.parametrize("suffix", ["csv", "tsv", "xlsx"])
@pytest.mark.parametrize("label", ["'=b", "a;b", "a|b", "1,5"])
def test_one_awkward_label_in_every_place_comes_back(label, suffix):
    for table in ([[1]], {(label, label): 1}):
        problem = ft.TransportProblem({label: 1}, {label: 1}, {label: table}, maximize=label)
        assert round_trip(problem, suffix) == problem


def test_a_forbidden_first_route_from_a_bracketed_source_is_no_row_of_units():
    problem = ft.TransportProblem({"[A]": 1}, [1], {"cost": [[[None, 2]]]}, conveyances=[1, 1])
    assert round_trip(problem, "csv") == problem


sizes = st.floats(0, 1e20) | st.integers(0, 9999).map(lambda n: n / 1000) | st.integers(0, 99)
amounts = sizes | st.lists(sizes, min_size=3, max_size=4).map(sorted)
shapes = st.sampled_from(
    [fn.LR((8, 9), (1, 2), "linear", "gaussian"), fn.PiecewiseLinear([0, 1], [0, 4], [9, 5])]
)
quantities = amounts | shapes | st.just(ft.Random(Normal(50, 1.125), 0.9))
unit_values = amounts | shapes | st.floats(-1e9, 0) | st.none()


@st.composite
def transport_problems(draw, labels):
    def axis():
        return draw(st.dictionaries(labels, quantities, min_size=1, max_size=3))

    axes = [axis() for _ in range(draw(st.integers(2, 3)))]
    names = draw(st.lists(labels, min_size=1, max_size=2, unique=True))
    routes = list(itertools.product(*axes))
    listed = draw(st.none() | st.lists(st.sampled_from(routes), unique=True, min_size=1))

    def table(depth=0):
        if listed:
            return {route: draw(amounts) for route in listed}
        return draw(unit_values) if depth == len(axes) else [table(depth + 1) for _ in axes[depth]]

    return ft.TransportProblem(
        *axes[:2],
        {name: table() for name in names},
        conveyances=axes[2] if axes[2:] else None,
        maximize=names[1:],
        goals=draw(st.sampled_from([None, {names[0]: (1.125, 2000)}])),
        integer=draw(st.booleans()),
        name=draw(st.just("") | labels),
    )


@pytest.mark.parametrize("suffix", SUFFIXES)
@settings(max_examples=20)
@given(problem=transport_problems(st.sampled_from(AWKWARD)))
def test_any_transport_problem_comes_back(problem, suffix):
    again = round_trip(problem, suffix)
    assert again == problem
    assert list(again.objectives) == list(problem.objectives)


any_label = st.text(min_size=1, max_size=4).filter(str.strip) | st.sampled_from(
    ["from", "to", "Supply", "Demand", "Total", "notes", "settings", "Sheet1", "plan", "value"]
)


@pytest.mark.parametrize("suffix", SUFFIXES)
@settings(max_examples=20)
@given(problem=transport_problems(any_label))
def test_any_label_comes_back_or_is_refused_by_a_spreadsheet(problem, suffix):
    try:
        with warnings.catch_warnings(action="ignore"):
            outcome = round_trip(problem, suffix)
    except ft.InputError as error:
        outcome = str(error)
    assert outcome == problem or (suffix in SUFFIXES[2:] and "spreadsheet cannot hold" in outcome)


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_a_routing_problem_with_locations_comes_back(suffix):
    problem = ft.RoutingProblem(
        {
            "=A1": {"location": (0, -1.125), "window": (5, None)},
            "007": {"location": (3, 4), "demand": (1, 2.125, 3), "service_time": 2},
        },
        {"M": {}, "Van": {"capacity": 0, "cost_per_time": 0, "count": 3}},
        depot={"location": (0, 0)},
        rounding="dimacs",
        credibility=0.75,
        goals={"makespan": (10, 20)},
    )
    assert round_trip(problem, suffix) == problem


@pytest.mark.parametrize("name", ["crates", "retailers"])
def test_a_workbook_exported_a_sheet_at_a_time(name):
    ft.write(ft.example(name), "book.xlsx")
    for sheet in openpyxl.load_workbook("book.xlsx"):
        with open(f"book - {sheet.title}.csv", "w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows(sheet.values)
    assert ft.read(sorted(Path().glob("*.csv"))) == ft.example(name)


def test_a_plain_problem_is_a_plain_grid():
    ft.write(PROBLEM, "plan.csv")
    assert Path("plan.csv").read_text() == GRID


def test_text_stays_text_for_other_programs():
    problem = ft.TransportProblem(
        dict.fromkeys(AWKWARD, 1), {"D": 0.1 + 0.2}, {"cost": [[-1]] * len(AWKWARD)}
    )
    ft.write(problem, "plan.xlsx")
    sheet = openpyxl.load_workbook("plan.xlsx")["cost"]
    assert {cell.data_type for cell in sheet["A"][1:]} == {"s"}
    assert [cell.value for cell in sheet["A"][1:5]] == AWKWARD[:4]
    assert sheet["B"][-1].value == 0.1 + 0.2
    ft.write(problem, "plan.csv")
    with open("plan.csv", encoding="utf-8-sig", newline="") as file:
        rows = list(csv.reader(file))
    assert rows[1] == ["'=SUM(A1)", "-1", "1"]
    assert not [row for row in rows if row[0][1:] and row[0][0] in "=+-@"]


@pytest.mark.parametrize(
    ("name", "problem", "message"),
    [
        ("plan.csv", ft.TransportProblem({"A ": 1}, [1], {"cost": [[1]]}), "'A ' in supply"),
        ("plan.xlsx", PROBLEM.replace(credit="x" * 40_000), "32,767 characters"),
        ("plan.json", PROBLEM.replace(name="\ud800"), "half of a character"),
        ("plan.json", PROBLEM.replace(supply=[fn.Triangular(1, 2, 3) ** 2, 1]), "'Alpha' cannot"),
        ("plan.pdf", PROBLEM, "the formats are .json"),
    ],
)
def test_a_refusal_names_the_cause_and_leaves_the_old_file(name, problem, message):
    Path(name).write_text("old")
    with pytest.raises(ft.InputError, match=f"cannot write {name}: .*{message}"):
        ft.write(problem, name)
    assert [(path.name, path.read_text()) for path in Path().iterdir()] == [(name, "old")]


def test_a_full_disk_leaves_the_old_file(monkeypatch):
    def fail(_):
        raise OSError(28, "No space left on device")

    Path("plan.json").write_text("old")
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(ft.InputError, match="No space left"):
        ft.write(PROBLEM, "plan.json")
    assert [path.read_text() for path in Path().iterdir()] == ["old"]


def test_a_vast_table_of_forbidden_routes_is_refused_unformed():
    vast = ft.TransportProblem([1] * 30_000, [0] * 30_000, {"cost": {"S1": {"D1": 1}}})
    with pytest.raises(ft.InputError, match="900,000,000 cells"):
        ft.write(vast, "plan.json")


def test_only_a_plain_file_is_replaced():
    Path("plan.json").mkdir()
    with pytest.raises(ft.InputError, match="not a plain file"):
        ft.write(PROBLEM, "plan.json")


def test_what_excel_demands_of_sheets():
    assert sheet_names(["a/b", "A_B", "x" * 40]) == ["a_b", "A_B (2)", "x" * 31]
    with pytest.raises(ft.InputError, match="16,384 columns"):
        workbook_bytes({"wide": [[1] * 20_000]})


NETWORK = {
    "hubs": {"H": (8, 9, 11), "G": None},
    "route_capacity": {("A", "X"): ft.Random(Normal(50, 2), 0.9), ("A", "H"): (4, 5, 7)},
    "route_minimum": {("H", "X"): 1},
    "fixed_charges": {"capacity": {("A", "X"): 30}, "cost": {("A", "H"): (1, 2, 3)}},
    "opening_charges": {"cost": {"A": 12.125}},
    "goals": {
        "cost": ft.Goal(1, 9, "exponential", -2),
        "capacity": ft.Goal(shape=fn.Side.power(2)),
    },
}


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
@pytest.mark.parametrize("sparse", [False, True])
@pytest.mark.parametrize("keys", [["hubs", key] for key in NETWORK] + [NETWORK], ids=" ".join)
def test_a_network_comes_back(keys, sparse, suffix):
    height = fn.Generalized(fn.Triangular(1, 2, 3), 0.5)
    routes = {("A", "X"): 5, ("A", "H"): 1, ("H", "X"): 2, ("H", "G"): 1}
    nested = {"A": {"X": 5, "H": 1}, "H": {"X": 2, "G": 1}}
    cost = {**routes, ("A", "X"): height} if sparse else {**nested, "A": {"X": height, "H": 1}}
    tables = {"cost": cost, "capacity": routes if sparse else nested}
    problem = ft.TransportProblem({"A": 9}, {"X": 8}, tables, **{key: NETWORK[key] for key in keys})
    assert round_trip(problem, suffix) == problem


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
@pytest.mark.parametrize(
    "names", ["capacity", "cost,fixed cost,Year", "low,likely,high", "cost,Solution,hubs,supply,No"]
)
def test_objectives_of_any_name_are_marked_beyond_doubt(names, suffix):
    for table in ([[9999, 2, 3]], {("S1", "N low"): 1}):
        demand = dict.fromkeys(["N low", "N mid", "N high"], 1)
        problem = ft.TransportProblem([3], demand, dict.fromkeys(names.split(","), table))
        assert round_trip(problem, suffix) == problem


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_a_geographic_problem_with_clock_times_comes_back(suffix):
    problem = ft.RoutingProblem(
        {"A": {"location": (60, 11), "window": ("08:30", "26:00")}},
        {"Van": {"cost_per_distance": 2}},
        depot={"location": (60, 10)},
        distance=[[0, 70], [75, 0]],
        geographic=True,
        speed=(50, 60, 65),
    )
    again = round_trip(problem, suffix)
    assert again == problem
    assert isinstance(again.customers["A"].window[0], ClockTime)
