import math

import numpy as np
import pytest

import fuzzytp as ft
from fuzzytp.files.instances.reading import read_instance

SOLOMON = """TINY

VEHICLE
NUMBER     CAPACITY
  2         30

CUSTOMER
CUST NO.  XCOORD.   YCOORD.    DEMAND   READY TIME  DUE DATE   SERVICE   TIME

    0      0      0       0       0     100      0
    1      2      2      10       5      50      3
    2      2      5      20       0      60      4
"""
VRPLIB = """NAME : tiny
COMMENT : (made up, THEREOF: nothing)
TYPE : CVRP
DIMENSION : 3
EDGE_WEIGHT_TYPE : EUC_2D
CAPACITY : 30
NODE_COORD_SECTION
1 0 0
2 2 2
3 2 5
DEMAND_SECTION
1 0
2 10
3 20
DEPOT_SECTION
1
-1
EOF
"""
EXPLICIT = """DIMENSION: 3
EDGE_WEIGHT_TYPE: EXPLICIT
EDGE_WEIGHT_FORMAT: FULL_MATRIX
SERVICE_TIME: 2
EDGE_WEIGHT_SECTION
0 1 2 3
0 4.5 5 6
0
CAPACITY_SECTION
1 10
2 20
VEHICLES_FIXED_COST_SECTION
1 7
2 9
DEPOT_SECTION
2
"""


@pytest.fixture
def read(tmp_path):
    def read_text(text, encoding="utf-8", **options):
        path = tmp_path / "instance.txt"
        path.write_bytes(text.encode(encoding))
        return read_instance(path, **options)

    return read_text


def test_a_solomon_file(read):
    problem = read(SOLOMON)
    assert (problem.name, problem.labels, problem.rounding) == ("TINY", ("0", "1", "2"), "none")
    assert problem.depot.window == (0, 100)
    assert problem.vehicles == {"V": ft.Vehicle(capacity=30, count=2)}
    first = ft.Customer(demand=10, window=(5, 50), service_time=3, location=(2, 2))
    assert problem.customers["1"] == first
    cost = ft.evaluate(problem, {"V": [1, 2]}).objectives["cost"]
    assert cost == pytest.approx(math.sqrt(8) + 3 + math.sqrt(29))
    cut_off = ft.evaluate(read(SOLOMON, rounding="dimacs"), {"V": [1, 2]})
    assert cut_off.objectives["cost"] == pytest.approx(2.8 + 3 + 5.3)


def test_decimals_in_a_solomon_file_are_kept(read):
    assert read(SOLOMON.replace(" 10  ", " 10.5")).customers["1"].demand == 10.5


def test_a_vrplib_file_is_rounded_as_its_format_says_unless_told_otherwise(read):
    problem = read(VRPLIB)
    assert (problem.rounding, problem.credit) == ("nearest", "(made up, THEREOF: nothing)")
    assert ft.evaluate(problem, {"V": [2, 3]}).objectives["cost"] == 3 + 3 + 5
    assert read(VRPLIB, rounding="none").rounding == "none"


def test_a_wrapped_matrix_a_mixed_fleet_and_a_depot_that_is_not_first(read):
    problem = read(EXPLICIT)
    assert problem.labels == ("2", "1", "3")
    assert problem.travel_time.values.tolist() == [[0, 3, 4.5], [1, 0, 2], [6, 5, 0]]
    assert problem.vehicles["V2"] == ft.Vehicle(capacity=20, fixed_cost=9)
    assert problem.customers["3"].service_time == 2
    with pytest.raises(ft.InputError, match="lists its travel times"):
        read(EXPLICIT, rounding="nearest")


def test_a_lower_triangle_is_mirrored(read):
    text = EXPLICIT.replace("FULL_MATRIX", "LOWER_ROW").replace("0 1 2 3\n0 4.5 5 6\n0", "1\n2 3")
    assert read(text).travel_time.values.tolist() == [[0, 1, 3], [1, 0, 2], [3, 2, 0]]


def tsp(metric, body, size=3, more=""):
    return f"TYPE: TSP\nDIMENSION: {size}\nEDGE_WEIGHT_TYPE: {metric}\n{more}\n{body}\nEOF"


@pytest.mark.parametrize(
    ("layouts", "values"),
    [
        ("UPPER_ROW LOWER_COL", "1 2 3 4 5 6"),
        ("LOWER_ROW UPPER_COL", "1 2 4 3 5 6"),
        ("UPPER_DIAG_ROW LOWER_DIAG_COL", "0 1 2 3 0 4 5 0 6 0"),
        ("LOWER_DIAG_ROW UPPER_DIAG_COL", "0 1 0 2 4 0 3 5 6 0"),
    ],
)
def test_every_layout_of_a_matrix(read, layouts, values):
    for layout in layouts.split():
        text = tsp("EXPLICIT", f"EDGE_WEIGHT_SECTION\n{values}", 4, f"EDGE_WEIGHT_FORMAT: {layout}")
        expected = [[0, 1, 2, 3], [1, 0, 4, 5], [2, 4, 0, 6], [3, 5, 6, 0]]
        np.testing.assert_array_equal(read(text).travel_time.values, expected)


def test_geo_gives_the_published_optimum_of_burma14(read):
    north = "16.47 16.47 20.09 22.39 25.23 22 20.47 17.2 16.3 14.05 16.53 21.52 19.41 20.09"
    east = "96.1 94.44 92.54 93.37 97.24 96.05 97.02 96.29 97.38 98.12 97.38 95.59 97.13 94.55"
    rows = map(" ".join, zip(map(str, range(1, 15)), north.split(), east.split(), strict=True))
    problem = read(tsp("GEO", "\n".join(["NODE_COORD_SECTION", *rows]), 14))
    assert ft.solve(problem).objectives["cost"] == 3323
    assert problem.depot.location == pytest.approx((96 + 10 / 60, 16 + 47 / 60))


@pytest.mark.parametrize(
    ("metric", "more", "leg"),
    [
        ("ATT", "", 3),
        ("EXACT_2D", "", math.sqrt(50)),
        ("EXACT_2D", "SCALE: 1000", 7.071),
        ("FLOOR_2D", "SCALE: 10", 7),
        ("CEIL_2D", "SCALE: 10", 7.1),
        ("EUC_2D", "SCALE: 100", 7.07),
    ],
)
def test_functions_of_the_coordinates(read, metric, more, leg):
    problem = read(tsp(metric, "NODE_COORD_SECTION\n1 0 0\n2 1 7", 2, more))
    assert ft.solve(problem).objectives["cost"] == pytest.approx(2 * leg)


def test_a_solomon_file_without_headings(read):
    rows = SOLOMON.partition("SERVICE   TIME")[2]
    assert read("TINY\n2 30" + rows) == read(SOLOMON)
    assert read("2 30" + rows) == read(SOLOMON).replace(name="")
    with pytest.raises(ft.InputError, match=r"Solomon routing file.*number of vehicles"):
        read(rows)


def test_a_window_may_have_no_end(read):
    text = VRPLIB.replace("DEPOT_", "TIME_WINDOW_SECTION\n1 0 inf\n2 0 9\n3 1 INF\nDEPOT_")
    assert read(text).customers["3"].window == (1, math.inf)


@pytest.mark.parametrize("text", [SOLOMON, VRPLIB], ids=["solomon", "vrplib"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_files_saved_on_windows(read, text, encoding):
    assert read(text.replace("\n", "\r\n").replace(" ", "\t"), encoding) == read(text)


@pytest.mark.parametrize(
    ("text", "old", "new", "message"),
    [
        (SOLOMON, " 10 ", " 1O ", "line 11: expected a number, not '1O'"),
        (SOLOMON, "60      4", "60", "line 12: expected 7 numbers, but there are 6"),
        (SOLOMON, "    2      2      5", "7 2 5", "line 12: expected row number 2, not 7"),
        (SOLOMON, "2         30", "2", "line 5: expected two whole numbers"),
        (SOLOMON, "CUSTOMER\n", "", "starts with six lines"),
        (SOLOMON, "100      0", "100 5", "the depot, 0, has a demand or a service time"),
        (SOLOMON, "VEHICLE", "", "neither a Solomon file"),
        (VRPLIB, "DEPOT_", "BACKHAUL_SECTION\n1 0\n2 1\n3 1\nDEPOT_", "BACKHAUL cannot be"),
        (VRPLIB, "CAPACITY", "DISTANCE : 9\nCAPACITY", "DISTANCE cannot be honoured"),
        (VRPLIB, "CVRP", "OVRP", "TYPE 'OVRP' is not read"),
        (VRPLIB, "EUC_2D", "XRAY1", "'XRAY1' is not read"),
        (VRPLIB, "1\n-1", "1\n2\n-1", "lists 2 depots"),
        (VRPLIB, "1\n-1", "9\n-1", "names 9, which is not a place"),
        (VRPLIB, "2 10\n3 20", "3 20\n2 10", "line 13: expected row number 2, not 3"),
        (VRPLIB, "3 20\n", "", "DEMAND_SECTION has 2 rows, but there are 3 places"),
        (VRPLIB, "DIMENSION : 3", "DIMENSION : 4", "has 3 rows, but DIMENSION is 4"),
        (VRPLIB, "CAPACITY : 30\n", "", "lacks CAPACITY"),
        (VRPLIB, "CAPACITY : 30", "CAPACITY : 30\nCAPACITY : 9", "line 7: CAPACITY is given twice"),
        (VRPLIB, "CAPACITY : 30", "CAPACITY : 1,000", "capacity: expected a number"),
        (VRPLIB, "EOF\n", "EOF\n4 1 1", "more text after EOF"),
        (VRPLIB, "DIMENSION : 3", "DIMENSION : 30000", "has 3 rows, but DIMENSION is 30000"),
        (VRPLIB, "2 10", "2 10 4", "line 13: there are several load dimensions"),
        (VRPLIB, "CAPACITY : 30", "CAPACITY : 30 8", "several load dimensions"),
        (VRPLIB, "DEPOT_", "TIME_WINDOW_SECTION\n1 0 4 6 9\nDEPOT_", "16: there are several win"),
        (VRPLIB, "DEPOT_", "TIME_WINDOW_SECTION\n1 0 4\n1 6 9\nDEPOT_", "17: there are several"),
        (VRPLIB, "DEPOT_", f"TIME_WINDOW_SECTION\n1 0 {2**63 - 1}\nDEPOT_", "no end.*write inf"),
        (VRPLIB, "CAPACITY", "SCALE: 0.5\nCAPACITY", "SCALE must be a whole number"),
        (EXPLICIT, "5 6\n0", "5 6", "has 8 values, but a FULL_MATRIX of 3 places has 9"),
        (EXPLICIT, "SERVICE_TIME", "EDGE_WEIGHT", "not a valid VRPLIB file"),
    ],
    ids=lambda value: value[:20].split("\n")[0],
)
def test_a_fault_is_named(read, text, old, new, message):
    with pytest.raises(ft.InputError, match=message):
        read(text.replace(old, new))
