"""The textbook grid, in the ways that people type it and programs save it."""

import contextlib
import itertools
import random
import warnings

import pytest

import fuzzytp as ft
from tests.fuzzytp.files.helpers import GRID, PROBLEM, SAMPLES, refusal, saved, untitled


@pytest.mark.parametrize(
    ("files", "example"),
    [("sunray", "sunray"), ("tirtamarta", "tirtamarta"), ("time cost", "surabaya")],
)
def test_the_samples_are_the_published_problems(files, example):
    problem = ft.read(*(SAMPLES / f"{name}.csv" for name in files.split()))
    assert problem == untitled(example)
    assert list(problem.objectives) == list(ft.example(example).objectives)


SAME = {
    "byte-order mark": GRID.encode("utf-8-sig"),
    "Unicode text": GRID.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "old Mac": GRID.replace("\n", "\r"),
    "no last line end": GRID.strip(),
    "semicolons": GRID.replace(",", ";"),
    "declared separator": "sep=|\n" + GRID.replace(",", "|"),
    "code fence": f"```csv\n{GRID}```\n",
    "quoted": '"","North" , "South","Supply"\n"Alpha","4","6","15"\n' + GRID.split("\n", 2)[2],
    "stray spaces": GRID.replace(",", " \xa0, ").replace("\n", " \n  \n"),
    "titles": "Plan\nYear,2024\nBy,Ana,draft\n,,,\n" + GRID,
    "titles with commas": "Costs, in euros\nMay, 2024\n" + GRID.replace(",", ";"),
    "title as wide as the table": "Costs, in Rp, per m3, May\n" + GRID,
    "year over the supplies": "Year,,,2024\n" + GRID,
    "groups over the header": ",Cold,Warm,Total\n" + GRID.replace("Supply", "Ugavi"),
    "units in brackets": GRID.replace("Supply\n", "Ugavi\n,($),(€),(t)\n"),
    "footnote in two cells": GRID.replace("Demand", "Mahitaji") + "Note:,in tonnes\n",
    "markdown": "| |North|South|Supply|\n|---|---:|---:|---|\n"
    "|Alpha|4|6|15|\n|Beta|5|3|25|\n|Demand|18|20||\n",
    "footnote": GRID + "\nSource: the depot's books\n",
    "empty columns": "".join(f",,{line.replace(',', ',,')},\n" for line in GRID.split()),
    "title left of the table": "Plan\n" + "".join(f",{line}\n" for line in GRID.split()),
    "corner heading": "From/To" + GRID,
    "banner": "From,To,,Supply\n" + GRID.replace("Supply", ""),
    "banner over a full header": ",Destinations,,\nSource" + GRID,
    "units": GRID.replace("Supply\n", "Supply\n,$/t,$/t,t\n"),
    "unknown language": GRID.replace("Supply", "Ugavi").replace("Demand", "Mahitaji"),
    "unheaded supply": GRID.replace("Supply", ""),
    "total supply": GRID.replace("20,", "20,40"),
    "total demand": GRID.replace("20,", "20,38"),
    "both totals": GRID.replace("20,", "20,40 / 38"),
    "dash in the corner": GRID.replace("20,", "20,-"),
    "margins called total": GRID.replace("Supply", "Total").replace("Demand", "Total"),
    "totals row": GRID + "Total,27,29,40\n",
    "numbered rows": "No,Plant,North,South,Supply\n1,Alpha,4,6,15\n2,Beta,5,3,25\n,Demand,18,20,",
    "supply first": ",Supply,North,South\nAlpha,15,4,6\nBeta,25,5,3\nDemand,,18,20\n",
    "transposed": ",Alpha,Beta,Demand\nNorth,4,5,18\nSouth,6,3,20\nSupply,15,25,\n",
    "money": GRID.replace("4,6", "$4.00, $6.00 "),
}


@pytest.mark.parametrize("content", SAME.values(), ids=SAME)
def test_ordinary_forms_give_the_same_problem(content):
    assert ft.read(saved(content)) == PROBLEM


FAULTS = {
    "word": (GRID.replace("6", "six"), "cell C2 (row 2, column 3): 'six' is not a number"),
    "date": ("Plan\n\n" + GRID.replace("6", "2-Jan"), "cell C4 (row 4, column 3): '2-Jan' looks"),
    "short row": (GRID.replace("4,6,", "4,"), "D2 (row 2, column 4): the supply of 'Alpha' is"),
    "long row": (GRID.replace("4,6", "4,1,600"), "E2 (row 2, column 5): '15' is in a column that"),
    "negative": (GRID.replace("25", "-25"), "D3 (row 3, column 4): the supply of 'Beta', '-25'"),
    "no demand": (GRID.replace("18", ""), "B4 (row 4, column 2): the demand of 'North' is missing"),
    "no demands": (GRID.replace("18,20", ","), "the demand of 'North' is missing"),
    "repeated label": (GRID.replace("Beta", "Alpha "), "A3 (row 3, column 1): the label 'Alpha'"),
    "repeated heading": (GRID.replace("South", "North"), "C1 (row 1, column 3): the label 'North'"),
    "lost label": (GRID.replace("Alpha", ""), "A2 (row 2, column 1): a label is missing"),
    "lost heading": (GRID.replace("South", ""), "C2 (row 2, column 3): '6' is in a column that"),
    "no header": (GRID.split("\n", 1)[1], "a row that names the destinations must come first"),
    "no labels": ("North,South,East,Supply\n4,6,1,15\n5,3,1,25\n18,20,1,", "expected a label"),
    "shifted header": (GRID[1:], "D1 (row 1, column 4): this column has no heading"),
    "no demand row": (GRID.replace("Demand,18,20,", "Gamma,1,2,9"), "9 is the total of neither"),
    "no margins": (",D1,D2,D3\nS1,1,2,3\nS2,1,2,3\nS3,3,3,6\n", "'D3' seems to be a place"),
    "source under demand": (GRID + "Gamma,1,2,9\n", "'Gamma' comes after 'Demand'"),
    "open quote": (GRID.replace("Beta", '"Beta'), "row 3: a quotation mark"),
    "two grids": (GRID + GRID, "D5 (row 5, column 4): a second table begins here"),
    "no header nor supply": (GRID.split("\n", 1)[1].replace("15", ""), "must come first"),
    "bare thousands": (",A,B,Ugavi\nX,1,2,1,500\nY,3,4,2,500\nMahitaji,9,1,800,", "too long"),
    "spaces": (GRID.replace(",", " "), "commas, semicolons or tabs"),
    "random cost": (
        GRID.replace(",", ";").replace(
            "6", '{"distribution": "uniform", "low": 1, "high": 2, "confidence": 0.9}'
        ),
        "only a quantity can be random",
    ),
}


@pytest.mark.parametrize(("content", "message"), FAULTS.values(), ids=FAULTS)
def test_faults_are_named(content, message):
    fault = refusal(saved(content))
    assert fault.startswith("plan.csv")
    assert message in fault


@pytest.mark.parametrize("cell", ['"(1, 2, 3)"', "(1, 2, 3)", "(1,2,3)", "1;2;3", "[1; 2; 3]"])
def test_fuzzy_cells_with_and_without_quotation_marks(cell):
    text = f",North,Supply\nAlpha,{cell},{cell}\nDemand,{cell},\n"
    fuzzy = (1, 2, 3)
    expected = ft.TransportProblem({"Alpha": fuzzy}, {"North": fuzzy}, {"cost": [[fuzzy]]})
    assert ft.read(saved(text)) == expected


def test_numbers_as_labels():
    problem = ft.read(saved("Plant,1,2.5,Supply\n007,4,6,15\n8,5,3,25\nDemand,18,20,\n"))
    assert problem.labels == (("007", "8"), ("1", "2.5"))


def test_a_totals_line_inside_the_margins_is_no_source():
    text = GRID.replace("Demand", "Total,9,9,40\nDemand").replace("20,", "20,40")
    with pytest.warns(UserWarning, match="line of totals"):
        assert ft.read(saved(text)) == PROBLEM


def test_what_is_left_out_or_assumed_is_told():
    with pytest.warns(UserWarning, match="E2 .* text beside the table"):
        assert ft.read(saved(GRID.replace("15", "15,ask Ana"))) == PROBLEM
    with pytest.warns(UserWarning, match="E4 .* lies beyond 'Supply'"):
        assert (
            ft.read(saved(GRID.replace("Supply", "Supply,Phone").replace("15", "15,5"))) == PROBLEM
        )
    with pytest.warns(UserWarning, match="read as the supplies"):
        ft.read(saved(",Oslo,Rome,Bern\nAlpha,4,M,15\nBeta,5,3,25\nGamma,18,20,\n"))


@pytest.mark.parametrize(
    ("label", "encoding"),
    [
        ("São João", "cp1252"),
        ("Größe 5 m³", "cp1252"),
        ("Москва", "cp1251"),
        ("Wrocław", "cp1250"),
        ("東京センター", "cp932"),
        ("上海仓库", "gbk"),
        ("서울", "cp949"),
        ("大连长春", "gbk"),
        ("Αθήνα", "cp1253"),
        ("Tromsø", "cp1252"),
    ],
)
def test_code_pages(label, encoding):
    path = saved(GRID.replace("Alpha", label).encode(encoding))
    with pytest.warns(UserWarning, match="--encoding"):
        assert ft.read(path).labels[0][0] == label
    assert ft.read(path, encoding=encoding).labels[0][0] == label


def test_one_stray_byte_spoils_no_other_letter():
    content = GRID.replace("Alpha", "Ångström").encode().replace(b"Beta", b"B\xeata")
    with pytest.warns(UserWarning, match="mix"):
        assert ft.read(saved(content)).labels[0] == ("Ångström", "Bêta")


def marked(cost, supply, delimiter=";"):
    rows = [["", "North", "Supply"], ["Alpha", cost, supply], ["Demand", "2", ""]]
    return saved("\n".join(delimiter.join(f'"{cell}"' for cell in row) for row in rows))


@pytest.mark.parametrize(
    ("cost", "supply", "delimiter", "expected"),
    [
        ("3.501,91", "3.000", ";", 3000),
        ("0,400", "3.000", ",", 3000),
        ("1.000.000", "3.000", "\t", 3000),
        ("(1,5; 2; 3)", "3.000", ";", 3000),
        ("2.5", "3.000", ";", 3),
        ("1234.567", "3,000", ";", 3000),
        ("1,5", "3,000", ";", 3),
        ("7", "1.379", ",", 1.379),
    ],
)
def test_the_whole_file_settles_the_decimal_mark(cost, supply, delimiter, expected):
    assert ft.read(marked(cost, supply, delimiter)).supply["Alpha"] == expected


@pytest.mark.parametrize(
    ("cost", "supply", "delimiter", "point", "comma"),
    [
        ("1,379", "3.000", ";", 3, 3000),
        ("7", "1,379", "\t", 1379, 1.379),
        ("7", "1,379", ",", 1379, 1.379),
        ("7", "3.000", ",", 3, 3000),
        ("1,379", "2.125", ",", 2.125, 2125),
    ],
)
def test_an_unsettled_mark_must_be_chosen(cost, supply, delimiter, point, comma):
    path = marked(cost, supply, delimiter)
    assert "--decimal" in refusal(path)
    assert ft.read(path, decimal=".").supply["Alpha"] == point
    assert ft.read(path, decimal="comma").supply["Alpha"] == comma


def test_round_thousands_in_a_comma_separated_file():
    with pytest.warns(UserWarning, match="--decimal comma"):
        assert ft.read(marked("7", "1,500", ",")).supply["Alpha"] == 1500


def test_marks_that_disagree():
    assert "has a decimal comma, but plan.csv, cell C2" in refusal(marked("1,5", "2.5"))
    assert "when the decimal mark is a point" in refusal(marked("1,5", "2"), decimal=".")
    assert "'point' or 'comma'" in refusal(marked("1", "2"), decimal=";")


def test_titles_and_labels_are_no_evidence():
    text = "Version;2.5\n;1.5;Supply\nAlpha;0,5;3.000\nDemand;2;\n"
    assert ft.read(saved(text)).supply["Alpha"] == 3000


@pytest.mark.parametrize(
    "time",
    [
        ";south;NORTH;Supply\nBeta;0,5;2;25\nalpha;7;1;15\nDemand;20;18;\n",
        ",South,North,Supply\nBeta,0.5,2,\nAlpha,7,1,\nDemand,,,\n",
        ",South,North\nBeta,0.5,2\nAlpha,7,1\n",
        ",Beta,Alpha,Demand\nSouth,0.5,7,20\nNorth,2,1,18\nSupply,25,15,\n",
    ],
    ids=["other order and mark", "blank margins", "no margins", "transposed"],
)
def test_objectives_are_matched_by_label(time):
    problem = ft.read(saved(GRID, "cost.csv"), saved(time, "time.csv"))
    tables = {"cost": [[4, 6], [5, 3]], "time": [[1, 7], [2, 0.5]]}
    assert problem == PROBLEM.replace(objectives=tables)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("25", "26", "D3 (row 3, column 4): the supply of 'Beta' is 26, but cost.csv, cell D3"),
        ("Beta", "Betta", "Did you mean 'Beta'?"),
        ("Beta,5,3,25\n", "", "time.csv: the source 'Beta' is missing"),
    ],
)
def test_objectives_that_disagree(old, new, message):
    assert message in refusal(saved(GRID, "cost.csv"), saved(GRID.replace(old, new), "time.csv"))


def test_a_route_that_one_objective_leaves_blank_is_forbidden_and_told():
    paths = saved(GRID, "cost.csv"), saved(GRID.replace("6", ""), "time.csv")
    with pytest.warns(UserWarning, match="cost.csv, cell C2 .* forbidden"):
        assert ft.read(paths).objectives["cost"][0, 1] is None


def test_names_of_objectives():
    assert list(ft.read(saved(GRID, "profit.csv")).objectives) == ["profit"]
    assert list(ft.read(saved("objective: CO2/t" + GRID)).objectives) == ["CO2/t"]
    assert "given twice" in refusal(saved(GRID), saved(GRID))
    assert "already given" in refusal(saved(GRID), saved(GRID, "plan.tsv"))


@pytest.mark.parametrize("margins", [("Supply", "Demand"), ("Ugavi", "Mahitaji")])
@pytest.mark.parametrize("corner", ["", "ID"])
@pytest.mark.parametrize("title", ["", "Plan\nYear,2024\n"])
def test_one_spoilt_number_never_costs_a_place(margins, corner, title):
    """Whatever becomes of a number, the file is refused or that route alone is forbidden."""
    whole = [
        [corner, "North", "South", "East", margins[0]],
        ["Alpha", "4", "6", "7", "15"],
        ["Beta", "5", "3", "8", "25"],
        [margins[1], "18", "20", "1", ""],
    ]
    spoilers = [[], [""], ["M"], ["n/a"], ["#REF!"], ["1", "500"]]
    for row, column, spoiler in itertools.product((1, 2, 3), (1, 2, 3, 4), spoilers):
        rows = [list(cells) for cells in whole]
        rows[row][column : column + 1] = spoiler
        text = title + "\n".join(map(",".join, rows))
        with warnings.catch_warnings(action="ignore"), contextlib.suppress(ft.InputError):
            problem = ft.read(saved(text))
            assert problem.supply == {"Alpha": 15, "Beta": 25}, text
            assert problem.demand == {"North": 18, "South": 20, "East": 1}, text
            assert problem.routes.forbidden == (row < 3), text


@pytest.mark.parametrize("first_row", ["Alpha,7,M", "Alpha,7,"])
def test_a_grid_without_margins_may_begin_with_a_forbidden_route(first_row):
    cost = saved(GRID.replace("4,6", "M,6"), "cost.csv")
    time = saved(f",South,North\n{first_row}\nBeta,1,2\n", "time.csv")
    assert ft.read(cost, time).objectives["time"][0, 1] == 7


@pytest.mark.parametrize("example", ["surabaya", "crates-as-printed", "retailers"])
def test_a_mangled_file_never_crashes(example):
    rng = random.Random(2)
    ft.write(ft.example(example), "whole.csv")
    with open("whole.csv", encoding="utf-8-sig") as file:
        whole = [line.rstrip("\n").split(",") for line in file]
    cells = ["", "", "M", "x", "1", "-1", "Total", "Supply", "Demand", "from", "to", "via", "no"]
    refused = 0
    for _ in range(150):
        rows = [list(row) for row in whole if rng.random() > rng.choice([0, 0.1])]
        for row in rng.sample(rows, rng.randint(0, 3)):
            at = rng.randrange(len(row))
            row[at : at + rng.choice([0, 1, 1, 99])] = rng.sample(cells, rng.randint(0, 2))
        refused += 1
        with warnings.catch_warnings(action="ignore"), contextlib.suppress(ft.InputError):
            ft.read(saved("\n".join(map(",".join, rows))))
            refused -= 1
    assert 0 < refused < 150
