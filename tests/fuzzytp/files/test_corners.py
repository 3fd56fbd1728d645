"""Fuzzy values that are spread over columns, sheets or files."""

import pytest

import fuzzynum as fn
import fuzzytp as ft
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

CORNERS = [[(1, 4, 5), (1, 6, 20)], [(1, 5, 6), (2, 3, 4)]]
FUZZY = PROBLEM.replace(objectives={"cost": CORNERS})
ROUTES = ["Alpha,North,15,18", "Alpha,South,15,20", "Beta,North,25,18", "Beta,South,25,20"]


def listed(header, order=(0, 1, 2)):
    cells = (",".join(str(cell[at]) for at in order) for row in CORNERS for cell in row)
    return "\n".join([header, *map(",".join, zip(ROUTES, cells, strict=True))])


def grid(corner):
    return (
        GRID.replace("4,6", "{},{}")
        .replace("5,3", "{},{}")
        .format(*(cell[corner] for row in CORNERS for cell in row))
    )


def both_ways(text):
    return saved(text), workbook({"Sheet1": rows_of(text)})


LIST = "from,to,supply,demand,"


@pytest.mark.parametrize(
    ("header", "order"),
    [
        (LIST + "cost_l,cost_m,cost_u", (0, 1, 2)),
        (LIST + "low,most likely,high", (0, 1, 2)),
        (LIST + "min cost,cost,max cost", (0, 1, 2)),
        (LIST + "cost,cost (low),cost (high)", (1, 0, 2)),
        (LIST + "costMin,costMode,costMax", (0, 1, 2)),
        (LIST + "niedrig,mittel,hoch", (0, 1, 2)),
        (LIST + "pessimistic,likely,optimistic", (0, 1, 2)),
        (LIST + "cost low,cost mid 1,cost mid 2,cost high", (0, 1, 1, 2)),
        (LIST + "cost,,", (0, 1, 2)),
        (LIST + "cost,cost,cost", (0, 1, 2)),
        (LIST + "cost,,\n,,,,l,m,u", (0, 1, 2)),
        (f",,,,cost,,\n{LIST}low,mid,high", (0, 1, 2)),
    ],
)
def test_columns_of_a_list(header, order):
    for path in both_ways(listed(header, order)):
        assert ft.read(path) == FUZZY


@pytest.mark.parametrize("headings", ["a,b,c", "cost1,cost2,cost3", "chini,kati,juu"])
def test_columns_that_only_their_numbers_show_to_be_corners(headings):
    problem, notes = noted(saved(listed(LIST + headings)))
    assert problem == FUZZY
    assert "corners of one fuzzy value" in notes
    assert len(ft.read("plan.csv", objectives=headings.split(",")).objectives) == 3
    problem, notes = noted(saved(listed(LIST + headings, (1, 0, 2))))
    assert len(problem.objectives) == 3
    assert "--objectives" in notes


def test_two_columns_are_an_interval_or_else_limits():
    interval = ft.read(saved(listed(LIST + "Cost low,Cost high", (0, 2)))).objectives["Cost"]
    assert interval[0, 1] == fn.Interval(1, 20)
    limited, notes = noted(saved(listed(LIST + "cost,min,max", (1, 0, 2))))
    assert (limited.route_minimum[0, 1], limited.route_capacity[0, 1]) == (1, 20)
    assert "call them 'cost low' and 'cost high'" in notes
    assert noted(saved(listed(LIST + "cost,low,high", (1, 0, 2))))[0] == FUZZY


BODY = "\nAlpha,1,4,5,1,6,20,15\nBeta,1,5,6,2,3,4,25\nDemand,18,18,18,20,,,"


@pytest.mark.parametrize(
    "header",
    [
        ",North low,North likely,North high,South low,South likely,South high,Supply",
        ",North_l,North_m,North_u,South_l,South_m,South_u,Supply",
        ",North,,,South,,,Supply",
        ",North 1,North 2,North 3,South 1,South 2,South 3,Supply",
        "Plan\n,North,,,South,,,Supply\n,low,likely,high,low,likely,high,",
        ",North,North,North,South,South,South,\n,l,m,u,l,m,u,Supply",
        ",North,,,South,,,Supply\n,a,b,c,a,b,c,",
    ],
)
def test_columns_of_a_grid(header):
    for path in both_ways(header + BODY):
        assert noted(path)[0] == FUZZY


@pytest.mark.parametrize(
    "header",
    [
        ",Zone A,Zone B,Zone C,Supply",
        ",Demand,,,\n,1,2,3,Supply",
        ",low,medium,high,Supply",
        ",Lower Austria,Upper Austria,Tyrol,Supply",
    ],
)
def test_places_whose_costs_happen_to_rise_stay_places(header):
    assert ft.read(saved(header + "\nA,1,2,3,9\nB,2,3,4,9\nDemand,1,2,3,")).shape == (2, 3)


def test_quantities_in_columns():
    supply, demand = "source,low,likely,high\nAlpha,14,15,17\nBeta,25,25,25\n", "North,18\nSouth,20"
    paths = files(cost=",North,South\nAlpha,4,6\nBeta,5,3", supply=supply, demand=demand)
    assert ft.read(paths) == PROBLEM.replace(supply=[(14, 15, 17), 25])


def test_a_sheet_or_a_file_for_each_corner():
    sheets = {
        "high": grid(2).replace("15", "17"),
        "low": grid(0).replace("15", "14"),
        "likely": grid(1),
    }
    expected = FUZZY.replace(supply=[(14, 15, 17), 25])
    assert ft.read(workbook({name: rows_of(text) for name, text in sheets.items()})) == expected
    assert ft.read(files(**{f"cost_{name}": text for name, text in sheets.items()})) == expected
    lists = {name: listed(LIST + "cost", [at]) for at, name in enumerate(("min", "mode", "max"))}
    assert ft.read(files(**lists)) == FUZZY


@pytest.mark.parametrize(
    ("texts", "message"),
    [
        (
            {"plan": listed(LIST + "low,mid,high").replace("6,20", "6,2")},
            "E3 (row 3, column 5): the c",
        ),
        ({"plan": listed(LIST + "low,mid,high").replace("6,20", "6,")}, "lacks a corner"),
        ({"plan": listed(LIST + "low,mid,high,time", (0, 1, 2, 2)) + "x"}, "H5 (row 5, column 8)"),
        ({"plan": GRID.replace("4,6", "7,0,4,6")}, "E2 (row 2, column 5): '6' is in a column that"),
        ({"low": grid(0), "mid": grid(2), "high": grid(1)}, "high.csv, cell B2"),
        ({"low": grid(0), "mid": grid(1).replace("6", ""), "high": grid(2)}, "mid.csv, cell C2"),
    ],
)
def test_faults_name_the_cell_as_the_file_has_it(texts, message):
    assert message in refusal(files(**texts))


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        ("10 ± 2", fn.Triangular(8, 10, 12)),
        ("0.3+/-0.1", fn.Triangular(0.2, 0.3, 0.4)),
        ("50 ± 10%", fn.Triangular(45, 50, 55)),
        *((text, fn.Interval(10, 12)) for text in ("[10, 12]", "[10;12]", "10-12", "10 – 12")),
        ("(1, 2, 3; 0.5)", fn.Generalized(fn.Triangular(1, 2, 3), 0.5)),
        ("(2, 3, 4; 1, 3, 5)", fn.Intuitionistic(fn.Triangular(2, 3, 4), fn.Triangular(1, 3, 5))),
    ],
)
def test_forms_of_one_cell(cell, value):
    assert ft.read(saved(GRID.replace("6", cell))).objectives["cost"][0, 1] == value


@pytest.mark.parametrize(
    "cell", ["~10", "about 10", "10 to 12", "1/2/3", "{1 2 3}", '"4,5,6"', "(4 6)"]
)
def test_any_other_fuzzy_cell_is_shown_the_forms(cell):
    assert "10 ± 2, or an interval as [10, 12]" in refusal(saved(GRID.replace("6", cell)))


def test_bare_triples_are_in_doubt_until_something_settles_them():
    text = GRID.replace("6", '"100,200,300"')
    assert "may be triangles" in refusal(saved(text))
    assert ft.read("plan.csv", decimal=".").objectives["cost"][0, 1] == 100_200_300
    assert ft.read(saved(text.replace("4", '"2,500,000"'))).objectives["cost"][0, 0] == 2_500_000
