"""What each column and sheet is taken for, and how the user is told."""

import json
import pickle
import warnings
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from click.testing import CliRunner

import fuzzytp as ft
from fuzzytp.cli import main
from fuzzytp.files.account import keeping_account, note
from fuzzytp.files.sheets.roles.headings import Role, role_of
from tests.fuzzytp.files.helpers import (
    GRID,
    PROBLEM,
    files,
    noted,
    refusal,
    rows_of,
    saved,
    workbook,
)

ROUTES = ["Alpha,North,4,15,18", "Alpha,South,6,15,20", "Beta,North,5,25,18", "Beta,South,3,25,20"]


def with_column(heading, cells):
    rows = (f"{cell},{route}" for cell, route in zip(cells.split(), ROUTES, strict=True))
    return saved("\n".join([f"{heading},from,to,cost,supply,demand", *rows]))


def bare(cells):
    return ",North,South\nAlpha,{},{}\nBeta,{},{}\n".format(*cells.split(","))


HEADINGS = {
    Role.OBJECTIVE: "Cost ($);unitCost;Transportkosten;capacity cost;time_min;运费;objective: Year",
    Role.CAPACITY: "capacity;Max flow;max;Kapazität;route_cap;Upper bound;capacidad;最大容量",
    Role.MINIMUM: "minimum;min_qty;Lower bound;Mindestmenge;min capacity;Minimum shipment (t)",
    Role.CHARGE: "fixed_cost;FixedCharge;Fixkosten;coût fixe;biaya tetap;Setup cost;固定成本",
    Role.OPENING: "opening cost;opening charge: time",
    Role.SOLUTION: "Optimal solution;Shipments;quantity;Lösung;Answer Report 1",
    Role.NUMBERING: "No.;Route no;RouteID;lane_code;序号",
    Role.LABEL: "Year;Jahr;Route;zip",
    None: "reliability;minimum temperature;plan",
}


@pytest.mark.parametrize("role", HEADINGS)
def test_headings(role):
    headings = HEADINGS[role].split(";")
    assert {heading: role_of(heading) for heading in headings} == dict.fromkeys(headings, role)


@pytest.mark.parametrize(
    ("heading", "cells", "reason"),
    [
        ("Route", "7 1 9 2", "describes"),
        ("Year", "2023 2024 2024 2025", "describes"),
        ("ID", "A-1 A-2 B-1 B-2", "describes"),
        ("Njia", "101 102 103 104", "numbers"),
        ("Njia", "3 1 4 2", "numbers"),
        ("Njia", "10 20 30 40", "numbers"),
        ("Mwaka", "7 7 7 7", "the same"),
        ("Total cost", "60 0 15 60", "totals"),
        ("valid", "2024-01-01 2024-01-01 2024-02-01 2024-01-01", "describes"),
        ("x", "13 0 5 20", "shipments"),
        ("shipped", "1 0 5 2", "shipments"),
    ],
)
def test_a_stray_column_is_left_out_unless_it_is_chosen(heading, cells, reason):
    problem, notes = noted(with_column(heading, cells))
    assert problem == PROBLEM
    assert f"{heading!r} was left out" in notes
    assert reason in notes
    if "-" not in cells:
        chosen = ft.read("plan.csv", objectives=["cost", heading])
        assert chosen.objectives[heading].values.tolist() == list(map(float, cells.split()))


@pytest.mark.parametrize("heading", ["distance_km", "reliability", "cost 2023", "rate"])
def test_a_doubtful_objective_is_told_and_can_be_dropped(heading):
    problem, notes = noted(with_column(heading, "300 20 30 400"))
    assert list(problem.objectives) == [heading, "cost"]
    assert heading in notes
    assert "--objectives" in notes
    assert ft.read("plan.csv", objectives="cost") == PROBLEM
    assert ft.read("plan.csv", saved("objectives,Cost\n", "settings.csv")) == PROBLEM
    assert "Did you mean 'cost'?" in refusal("plan.csv", objectives="cots")


@pytest.mark.parametrize(
    ("title", "text"),
    [
        ("Solution", GRID.replace("4,6", "15,0").replace("5,3", "1,9")),
        ("Shipments", GRID.replace("4,6", ",").replace("5,3", ",")),
        ("Sheet2", bare("15,,3,20")),
        ("Plan", bare("1,2,3,4")),
        ("Sheet2", bare("0,0,0,0")),
        ("Results", "from,to,amount,cost\nAlpha,North,15,60\nBeta,South,20,60"),
        ("Answer Report 1", "Cell,Name,Final\n$B$9,Total,135\nStatus,Binding"),
    ],
)
def test_an_old_solution_is_left_out(title, text):
    problem, notes = noted(workbook({"cost": rows_of(GRID), title: rows_of(text)}))
    assert problem == PROBLEM
    assert title in notes
    assert "left out" in notes


def test_a_solution_may_hold_the_only_quantities():
    sheets = {"Shipments": rows_of(GRID.replace("4,6", "0,0")), "cost": rows_of(bare("4,6,5,3"))}
    assert noted(workbook(sheets))[0] == PROBLEM


@pytest.mark.parametrize("name", ["shipments", "capacity", "solution", "2024"])
def test_a_lone_grid_is_the_cost_whatever_its_file_is_called(name):
    assert ft.read(saved(GRID, f"{name}.csv")) == PROBLEM


TERMS = {
    "capacity": {"route_capacity": [[4, None], [30, 25]]},
    "minimum": {"route_minimum": [[4, 0], [30, 25]]},
    "fixed_cost": {"fixed_charges": {"cost": [[4, 0], [30, 25]]}},
}


@pytest.mark.parametrize("name", TERMS)
def test_limits_and_charges_as_files_sheets_and_columns(name):
    expected = PROBLEM.replace(**TERMS[name])
    assert ft.read(files(plan=GRID, **{name: bare("4,,30,25")})) == expected
    with_margins = GRID.replace("4,6", "4,").replace("5,3", "30,25")
    assert ft.read(workbook({name: rows_of(with_margins), "cost": rows_of(GRID)})) == expected
    assert ft.read(with_column(name, "4 - 30 25")) == expected
    some = f"plant,market,{name}\nAlpha,North,4\nBeta,North,30\nBeta,South,25\n"
    assert ft.read(files(extra=some, cost=GRID)) == expected


def test_a_charge_adds_to_the_cost_or_to_the_objective_that_it_names():
    paths = files(
        cost=GRID, time=bare("1,2,2,1"), fixed=bare("1,1,1,2"), setup_time=bare("3,1,1,1")
    )
    charges = ft.read(paths).fixed_charges
    assert (charges["cost"][1, 1], charges["time"][0, 0]) == (2, 3)
    assert list(ft.read(paths, objectives="time").fixed_charges) == ["time"]
    assert "say which objective" in refusal(files(co2=GRID, time=GRID, fixed=bare("1,1,1,2")))
    assert "and so does" in refusal(files(cost=GRID, max=bare("1,2,3,4"), cap=bare("1,2,3,4")))


def test_opening_charges_beside_the_supplies():
    expected = PROBLEM.replace(opening_charges={"cost": {"Alpha": 70}})
    assert ft.read(saved(GRID.replace("ly", "ly,Fixed cost").replace("15", "15,70"))) == expected
    supply = "plant,capacity,opening cost\nAlpha,15,70\nBeta,25,\n"
    paths = files(cost=bare("4,6,5,3"), plants=supply, demand="North,18\nSouth,20\n")
    assert ft.read(paths) == expected
    assert ft.read(with_column("opening cost", "70 70 0 0")) == expected


@pytest.mark.parametrize(
    ("hubs", "throughput"),
    [("H\n", None), ("hub\nH\n", None), ("H,9\n", 9), ("name,max\n,t\nH,9", 9)],
)
def test_hubs(hubs, throughput):
    routes = {("A", "H"): 1, ("H", "X"): 2, ("A", "X"): 5}
    expected = ft.TransportProblem({"A": 9}, {"X": 8}, {"cost": routes}, hubs={"H": throughput})
    paths = files(arcs="from,to,cost\nA,H,1\nH,X,2\nA,X,5\n", supply="A,9\n", demand="X,8\n")
    assert ft.read(*paths, saved(hubs, "hubs.csv")) == expected
    assert "a sheet 'hubs'" in refusal(paths)
    grid = ft.read(files(cost=",X,H,Supply\nA,5,1,9\nH,2,M,\nDemand,8,,\n", hubs=hubs))
    assert (grid.hubs, grid.supply) == (expected.hubs, {"A": 9, "H": 0})


def test_a_capacity_is_the_supply_if_nothing_else_gives_that():
    problem, notes = noted(saved("\n".join(["from,to,cost,capacity,demand", *ROUTES])))
    assert problem == PROBLEM
    assert "each source's supply" in notes


@pytest.mark.parametrize(("cell", "warns"), [(9999, 1), (999, 1), ("1e6", 1), (100, 0), (8750, 0)])
def test_a_big_number_may_mean_forbidden(cell, warns):
    problem, notes = noted(saved(GRID.replace("6", str(cell))))
    assert problem.objectives["cost"][0, 1] == float(cell)
    assert ("cell C2" in notes and "forbidden" in notes) == warns


@pytest.mark.parametrize("name", ["capacity", "fixed cost", "Year", "Solution"])
def test_a_file_saved_before_there_were_roles_reads_as_it_did(name):
    expected = PROBLEM.replace(objectives={"cost": [[4, 6], [5, 3]], name: [[4, 6], [5, 3]]})
    template = {"settings": [["setting", "value"]], "notes": [["How to fill in this workbook"]]}
    book = workbook({"cost": rows_of(GRID), name: rows_of(GRID), **template})
    for path in (saved(f"sheet: cost\n{GRID}\nsheet: {name}\n{GRID}"), book):
        problem, notes = noted(path)
        assert problem == expected
        assert "--objectives" in notes
        assert list(noted(path, objectives="cost")[0].objectives) == ["cost"]


@pytest.mark.parametrize(
    "headings",
    ["c1,c2,c3", "cost,Year,opening cost", "cost_l,cost_m,cost_u", "a,b,fixed charge: a"],
)
def test_so_does_a_saved_list(headings):
    text = f"sheet: routes\nfrom,to,{headings}\nA,X,1,2,3\nA,Y,2,2,4\nsheet: settings\nsparse,yes\n"
    text += "sheet: supply\nsource,supply\nA,9\nsheet: demand\ndestination,demand\nX,1\nY,1\n"
    problem, notes = noted(saved(text))
    assert list(problem.objectives) == headings.split(",")
    assert "--objectives" in notes


def test_the_report_and_the_json_say_how_the_files_were_read():
    path = with_column("Year", "2024 2024 2024 2024")
    problem = noted(path)[0]
    assert pickle.loads(pickle.dumps(problem)) == problem == PROBLEM
    assert "'Year' was left out" in " ".join(str(ft.solve(problem)).split())
    with warnings.catch_warnings(action="always"):
        run = CliRunner().invoke(main, ["solve", str(path.absolute()), "--integer", "--json"])
    assert "Note: " in run.stderr
    reading = " ".join(json.loads(run.stdout)["reading"])
    assert "'cost' is from the column 'cost'" in reading
    assert str(Path.cwd()) not in reading


def test_each_thread_keeps_its_own_notes():
    def read(message):
        with keeping_account() as account:
            note(message)
        return account.notes

    with keeping_account() as mine, ThreadPoolExecutor(2) as pool:
        assert list(pool.map(read, "ab")) == [["a"], ["b"]]
    assert not mine.notes
