"""Headings and layouts that were once taken for something else."""

import pytest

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
from tests.fuzzytp.files.test_roles import bare, with_column

ROUTES = ["Alpha,North,4", "Alpha,South,6", "Beta,North,5", "Beta,South,3"]
SUPPLY, DEMAND = "plant,supply\nAlpha,15\nBeta,25\n", "market,demand\nNorth,18\nSouth,20\n"
LIMITED = PROBLEM.replace(route_minimum=[[1, 0], [2, 0]], route_capacity=[[9, 20], [30, 25]])


@pytest.mark.parametrize(
    "pair",
    [
        "Lower bound,Upper bound",
        "Min qty,Max qty",
        "load_min,load_max",
        "Menge min,Menge max",
        "Minimum required,Max shipments per week",
    ],
)
def test_the_least_and_the_most_load_are_limits_and_no_interval(pair):
    assert ft.read(with_column(pair, "1,9 0,20 2,30 0,25")) == LIMITED
    grids = dict(zip(pair.split(","), map(bare, ("1,0,2,0", "9,20,30,25")), strict=True))
    assert ft.read(files(cost=GRID, **grids)) == LIMITED


def test_a_date_or_a_location_in_a_longer_heading_is_no_objective():
    for heading in ("Fiscal year", "from_zip", "DestLat"):
        assert noted(with_column(heading, "7 3 9 1"))[0] == PROBLEM
    assert "wear per year" in noted(with_column("wear per year", "7 3 9 1"))[0].objectives
    grid = "Plant,Year,North,South,Supply\nAlpha,2024,4,6,15\nBeta,2023,5,3,25\nDemand,,18,20,"
    problem, notes = noted(saved(grid))
    assert (problem, "'Year' was left out" in notes) == (PROBLEM, True)


def test_values_in_words_are_not_left_out():
    assert "'ca.4' is not a number" in refusal(with_column("time", "ca.4 ca.6 ca.5 ca.3"))


def test_the_title_of_an_unnamed_sheet_gives_its_role():
    sheets = {"Sheet1": rows_of(GRID), "Sheet2": rows_of("Route capacities\n" + bare("9,20,30,25"))}
    assert ft.read(workbook(sheets)) == PROBLEM.replace(route_capacity=[[9, 20], [30, 25]])


@pytest.mark.parametrize(
    "lists",
    [
        {"supply": "id,name,tons\n1,Alpha,15\n2,Beta,25", "demand": DEMAND},
        {"a": SUPPLY.replace("supply", "tonnes"), "b": DEMAND.replace("demand", "tonnes")},
        {"depots": SUPPLY, "customers": DEMAND},
    ],
)
def test_lists_of_places(lists):
    assert noted(files(costs=bare("4,6,5,3"), **lists))[0] == PROBLEM


def test_lists_side_by_side():
    beside = [
        ",,plant,supply,,market,demand",
        ",,Alpha,15,,North,18",
        ",,Beta,25,,South,20",
        "",
        "",
    ]
    text = "\n".join(map(str.__add__, ["from,to,cost", *ROUTES], beside))
    assert ft.read(saved(text)) == PROBLEM
    assert "cell I3" in refusal(saved(text.replace("20", "2O")))


def test_a_source_merged_over_its_routes():
    def merge(book):
        for area in ("A2:A3", "A4:A5"):
            book["cost"].merge_cells(area)

    book = workbook({"cost": rows_of("\n".join(["from,to,cost", *ROUTES]))}, change=merge)
    assert ft.read(book, *files(supply=SUPPLY, demand=DEMAND)) == PROBLEM


@pytest.mark.parametrize("side", "<>")
def test_aligned_labels_of_two_words(side):
    rows = (line.split(",") for line in GRID.replace("North", "Los Angeles").splitlines())
    text = "\n".join("".join(f"{cell:{side}14}" for cell in row) for row in rows)
    assert ft.read(saved(text, "plan.txt")).demand == {"Los Angeles": 18, "South": 20}


@pytest.mark.parametrize("blank", [" ", "", None])
def test_a_far_cell_that_shows_nothing_is_past_no_limit(blank):
    def stray(book):
        book["cost"].cell(9000, 16000, blank).number_format = "0.00"

    assert ft.read(workbook({"cost": rows_of(GRID)}, change=stray)) == PROBLEM


def grid_of(places, line_end):
    cells = ",".join(map(str, range(1, len(places) + 1)))
    return line_end.join([f",{','.join(places)},Supply", f"A,{cells},99", f"Demand,{cells},", ""])


@pytest.mark.parametrize("places", ["N1,N2,N3,S1,S2,S3", "Port min,Port max", "N low,N mid,N high"])
def test_a_saved_grid_keeps_places_that_look_like_corners(places):
    path = saved(grid_of(places.split(","), "\r\n"))
    problem, notes = noted(path)
    assert (list(problem.demand), "--objectives" in notes) == (places.split(","), True)
    assert len(noted(path, objectives="cost")[0].demand) < len(problem.demand)


def test_corners_named_for_every_place_are_joined_whatever_the_line_ends():
    places = [f"{place} {corner}" for place in "NS" for corner in ("low", "likely", "high")]
    text = grid_of(places, "\r\n")
    problem, notes = noted(saved(text))
    assert problem == ft.read(saved(grid_of(places, "\n")))
    assert (list(problem.demand), "'objective: NAME'" in notes) == (["N", "S"], True)
    assert list(ft.read(saved("objective: cost" + text)).demand) == places


def test_routing_sheets_under_other_names():
    stops = "Kunde,Bedarf,zip,x,y\nDepot,0,1010,0,0\nA,5,1020,3,4\n"
    problem = noted(files(stops=stops, fleet="LKW,Kapazität\nVan,20\n"))[0]
    assert ft.solve(problem).objectives["cost"] == 10
