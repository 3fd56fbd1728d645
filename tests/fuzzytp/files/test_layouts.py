"""Layouts beyond the textbook grid and the list with ``from`` and ``to``."""

import pytest

import fuzzytp as ft
from fuzzytp.files import limits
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

PARTS = {
    "cost": ",North,South\nAlpha,4,6\nBeta,5,3\n",
    "supply": "plant,supply\nAlpha,15\nBeta,25\n",
    "demand": "market,demand\nNorth,18\nSouth,20\n",
}
ROUTES = "Alpha,North,4\nAlpha,South,6\nBeta,North,5\nBeta,South,3\n"

APART = {
    "any headings": {"cost": "plant,market,cost\n" + ROUTES},
    "ends swapped": {
        "cost": "cost,end,start\n4,North,Alpha\n6,South,Alpha\n5,North,Beta\n3,South,Beta"
    },
    "no headings": {"cost": ROUTES},
    "title and units": {"cost": "Lanes\nplant,market,cost\n,,EUR/t\n" + ROUTES},
    "turned": {"cost": ",Alpha,Beta\nNorth,4,5\nSouth,6,3\n"},
    "no labels": {"cost": "4,6\n5,3\n"},
    "no sources": {"cost": "South,North\n6,4\n3,5\n"},
    "no destinations": {"cost": "Beta,5,3\nAlpha,4,6\n"},
    "own supplies": {"cost": ",North,South,Supply\nAlpha,4,6,15\nBeta,5,3,25\n", "supply": None},
    "own demands": {"cost": PARTS["cost"] + "Demand,18,20\n", "demand": None},
    "row": {"demand": "North,South\n18,20\n"},
    "named row": {"demand": "market,South,North\ndemand,20,18\n", "supply": "Alpha,Beta\n15,25"},
    "bare quantities": {"demand": "18,20\n", "supply": "supply\n15\n25\n"},
    "further columns": {
        "supply": "city,plant,built,supply\nAsh,Alpha,1990,15\nAsh,Beta,2004,25\n",
        "demand": "market,demand,lat,lon\nNorth,18,1.5,2.5\nSouth,20,3.5,4.5\n",
    },
}


def apart(changed):
    return files(**{name: text for name, text in {**PARTS, **changed}.items() if text})


@pytest.mark.parametrize("changed", APART.values(), ids=APART)
def test_values_and_quantities_in_files_of_their_own(changed):
    problem = noted(apart(changed))[0]
    assert {**problem.supply, **problem.demand} == {**PROBLEM.supply, **PROBLEM.demand}
    assert ft.solve(problem).objectives == {"cost": 135}
    assert ft.solve(noted(apart(changed)[::-1])[0]).objectives == {"cost": 135}


def test_nothing_has_labels():
    paths = files(cost="4 6 1\n5 3 2\n", supply="15\n25\n", demand="18 20 1\n")
    assert ft.read(paths) == ft.TransportProblem(
        [15, 25], [18, 20, 1], {"cost": [[4, 6, 1], [5, 3, 2]]}
    )


def test_places_that_are_numbers():
    routes = "i,j,cost\n1,1,4\n1,2,6\n2,1,5\n2,2,3\n"
    problem = ft.read(files(arcs=routes, supply="1,15\n2,25\n", demand="1,18\n2,20\n"))
    assert problem.objectives == PROBLEM.objectives
    assert ft.read(files(grid=",1,2\n1,1,2\n2,2,1"), "supply.csv", "demand.csv").shape == (2, 2)
    assert (
        ft.read(files(grid="x,1,2\n1,1,2\n2,2,1"), "supply.csv", "demand.csv").routes.forbidden == 0
    )


@pytest.mark.parametrize(
    ("changed", "blamed", "cause"),
    [
        ({"demand": "North,South\n18,many\n"}, "demand", "'many' is not a number"),
        ({"demand": "North,18,1\nSouth,20,1\n"}, "demand", "A list of quantities has"),
        ({"demand": "18\n20\n7\n"}, "demand", "3 numbers without labels"),
        ({"supply": "plant,city,supply\nAlpha,Ash,15\nBeta,Oak,?\n"}, "supply", "'?' is not"),
        ({"cost": "4,6\n5,3\n1,1\n7,7\n"}, "cost", "has no labels and is 4 by 2"),
        ({"cost": PARTS["cost"].replace("South", "Suoth")}, "cost", "Did you mean 'South'?"),
        ({"cost": "plant,market,cost\n" + ROUTES.replace("a,S", "a,s.", 1)}, "cost", "cell B3"),
    ],
)
def test_the_file_at_fault_is_blamed(changed, blamed, cause):
    with pytest.raises(ft.InputError) as caught:
        noted(apart(changed))
    assert str(caught.value).startswith(f"{blamed}.csv")
    assert cause in str(caught.value)


COSTS = "Unit cost,North,South\nAlpha,4,6\nBeta,5,3\n\n"
SHIPPED = "Plan,North,South,Out,,Limit\nAlpha,15,0,15,<=,15\nBeta,3,20,23,<=,25\n"
SHIPPED += "In,18,20\n,=,=\nNeed,18,20\n"
ALONE = {
    "units": "from,to,cost,supply,demand\n,,EUR/t,t,t\n"
    "Alpha,North,4,15,18\nAlpha,South,6,15,20\nBeta,North,5,25,18\nBeta,South,3,25,20\n",
    "any headings": "market,plant,cost,supply,demand\n"
    "North,Alpha,4,15,18\nSouth,Alpha,6,15,20\nNorth,Beta,5,25,18\nSouth,Beta,3,25,20\n",
    "zero in the corner": GRID.replace("20,", "20,0"),
    "outside": ",,18,20\n,,North,South\n15,Alpha,4,6\n25,Beta,5,3\n",
    "outside and named": "Plan\n,Demand,18,20\nSupply,,North,South\n15,Alpha,4,6\n25,Beta,5,3\n",
    "outside and turned": ",Supply,15,25\nDemand,,Alpha,Beta\n18,North,4,5\n20,South,6,3\n",
    "supply outside": "Supply,Plant,North,South\n15,Alpha,4,6\n25,Beta,5,3\n,Demand,18,20\n",
    "demand outside": ",18,20,\n,North,South,Supply\nAlpha,4,6,15\nBeta,5,3,25\n",
    "Solver": COSTS + SHIPPED + "\nTotal cost,135\n",
    "Solver, shipments first": SHIPPED + "\n" + COSTS,
    "Solver, titles above": "Unit cost\n" + GRID + "\nShipments\n,North,South,Total\n"
    "Alpha,,,0\nBeta,,,0\nTotal,0,0\n",
    "Solver, no titles": GRID + "\n,North,South,Total\nAlpha,1,0,1\nBeta,0,0,0\nTotal,1,0\n",
    "Solver, side by side": "cost,North,South,,Shipped,North,South,Sum,Supply\n"
    "Alpha,4,6,,Alpha,0,0,0,15\nBeta,5,3,,Beta,0,0,0,25\n,,,,Sum,0,0\n,,,,Demand,18,20\n",
}


@pytest.mark.parametrize("text", ALONE.values(), ids=ALONE)
def test_one_sheet(text):
    assert noted(saved(text))[0] == PROBLEM
    assert noted(workbook({"Sheet1": rows_of(text)}))[0] == PROBLEM


def test_labels_that_differ_only_in_capitals():
    assert noted(saved(COSTS.upper() + SHIPPED))[0].shape == (2, 2)
    assert "two places" in noted(saved(ALONE["units"].replace("Alpha", "ALPHA", 1)))[1]


def test_solvers_sums_need_no_saved_values():
    rows = rows_of(COSTS + SHIPPED)
    rows[5][3] = rows[7][1] = "=SUM(B6:C6)"
    assert noted(workbook({"Sheet1": rows}))[0] == PROBLEM


def test_a_place_that_only_one_block_has_is_not_dropped():
    assert "'East'" in refusal(
        saved(COSTS.replace("South", "South,East").replace("6", "6,1") + SHIPPED)
    )


@pytest.mark.parametrize(
    "text",
    [
        "name   North  South  supply\nAlpha  4      6      15\nBeta   5      3      25\n"
        "demand 18     20",
        "Costs, 2024\n\n        North  South  Supply\n-----   -----  -----  ------\n"
        "Alpha     4,0      6      15\nBeta        5    3,0      25\nDemand     18     20\n",
        "North  South  Supply\nAlpha  4  6  15\nBeta  5  3  25\nDemand  18  20",
        "x North South Supply\nAlpha 4 6 15\nBeta 5 3 25\nDemand 18 20\n",
    ],
)
def test_tables_set_out_with_spaces(text):
    assert ft.read(saved(text, "plan.txt")) == PROBLEM


def test_aligned_cells_may_be_blank_or_hold_spaces():
    text = (
        "         New York   Rome       Supply\n"
        "Plant 1             (1, 2, 3)      15\n"
        "Plant 2    5 ± 1    3              25\n"
        "Demand     18       20\n"
    )
    costs = {"cost": [[None, (1, 2, 3)], [(4, 5, 6), 3]]}
    expected = ft.TransportProblem(
        {"Plant 1": 15, "Plant 2": 25}, {"New York": 18, "Rome": 20}, costs
    )
    assert ft.read(saved(text, "plan.txt")) == expected


def test_too_many_cells_are_refused_unparsed(monkeypatch):
    monkeypatch.setattr(limits, "CELLS", 400)
    assert "the limit is 400 cells" in refusal(saved(("1," * 24 + "1\n") * 24 + '"'))
    rows = [",".join([f"S{at}", *['"(1, 2, 3)"'] * 15, "9"]) for at in range(15)]
    header = ",".join(["", *(f"D{at}" for at in range(15)), "Supply"])
    assert ft.read(saved("\n".join([header, *rows, "Demand" + ",1" * 15]))).shape == (15, 15)
