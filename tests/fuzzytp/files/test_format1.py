import json
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

import fuzzytp as ft
from fuzzytp.files import limits
from tests.fuzzytp.files.helpers import GRID, PROBLEM, refusal, saved

JSON = """{
  "format": 1,
  "kind": "transport",
  "supply": {
    "Alpha": 15,
    "Beta": 25
  },
  "demand": {
    "North": 18,
    "South": 20
  },
  "objectives": {
    "cost": [
      [4, 6],
      [5, 3]
    ]
  }
}
"""
TOML = """format = 1
kind = "transport"

[supply]
Alpha = 15
Beta = 25

[demand]
North = 18
South = 20

[objectives]
cost = [
  [4, 6],
  [5, 3]
]
"""


@pytest.mark.parametrize(("name", "text"), [("plan.json", JSON), ("plan.toml", TOML)])
def test_output_has_a_table_row_on_each_line(name, text):
    ft.write(PROBLEM, name)
    assert Path(name).read_text() == text


@pytest.mark.parametrize("name", ft.example_names())
def test_json_and_toml_hold_the_same_document(name):
    ft.write(ft.example(name), "plan.json")
    ft.write(ft.example(name), "plan.toml")
    assert json.loads(Path("plan.json").read_bytes()) == tomllib.loads(
        Path("plan.toml").read_text("utf-8")
    )


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
@pytest.mark.parametrize(("name", "text"), [("plan.JSON", JSON), ("plan.toml", TOML)])
def test_windows_encodings_and_line_ends(name, text, encoding):
    assert ft.read(saved(text.replace("\n", "\r\n").encode(encoding), name)) == PROBLEM


@pytest.mark.parametrize("text", [JSON, TOML, GRID])
def test_content_tells_the_format_of_a_txt_file(text):
    assert ft.read([saved(text, "plan.txt")]) == PROBLEM


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"format": 1', '"format": 3, "new": 0', "format 3 is newer than this release"),
        ('"format": 1', '"format": true', "format must be the number 1"),
        ('"format": 1', '"format": "1"', "format must be the number 1"),
        ('"format": 1,', "", "the key 'format' must be given"),
        ('"format"', '"fromat"', "Did you mean 'format'?"),
        ('"transport"', '"transprot"', "Did you mean 'transport'?"),
        ('"transport"', '["transport"]', "unknown kind"),
        ('"supply"', '"suply"', "Did you mean 'supply'?"),
        ('"Beta"', '"Alpha"', "the key 'Alpha' is repeated"),
        ('"Beta"', r'"\ud800"', "half of a character"),
        ("[4, 6]", "[4, NaN]", "cost from 'Alpha' to 'South': expected a number, not NaN"),
        ("[4, 6]", "[4, Infinity]", "cost from 'Alpha' to 'South': expected a number"),
        ("[4, 6]", "[4, 1e999]", "cost from 'Alpha' to 'South': expected a number, not 1e999"),
        ("[4, 6]", f"[4, {'9' * 5000}]", "thousands of digits"),
        ("[4, 6]", "[4, 6,]", "line 14, column 13: this is not valid JSON: remove the comma"),
        ("[4, 6],", "[4, 6], // rail", "JSON has no comments"),
        ('"Beta"', "'Beta'", "straight double quotes"),
        ("]\n  }\n}", "", "ends too soon"),
        ("[4, 6]", "[" * 40 + "]" * 40, "nested more than 32 deep"),
        ("[4, 6]", "[" * 100_000, "nested more than 32 deep"),
        (JSON, "[1]", "expected an object"),
        (JSON, " \n", "the file is empty"),
    ],
    ids=lambda text: text[:20],
)
def test_faults_in_json_are_named(old, new, message):
    fault = refusal(saved(JSON.replace(old, new), "plan.json"))
    assert fault.startswith("plan.json: ")
    assert message in fault


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("Beta", "Alpha", "line 6"),
        ("[4, 6]", "[4, inf]", "cost from 'Alpha' to 'South': expected a number, not inf"),
        ("15", "nan", "supply of 'Alpha': expected a number, not nan"),
        ("15", "2024-01-02", "supply of 'Alpha': expected a number"),
        ("[4, 6]", "[" * 100_000, "nested more than 32 deep"),
        ("Beta", "a." * 100_000 + "a", "nested more than 32 deep"),
    ],
    ids=lambda text: text[:20],
)
def test_faults_in_toml_are_named(old, new, message):
    assert message in refusal(saved(TOML.replace(old, new), "plan.toml"))


def test_a_file_beyond_the_limit_is_refused_unread():
    with Path("huge.json").open("wb") as file:
        file.truncate(limits.FILE_BYTES + 1)
    assert refusal("huge.json") == "huge.json: the file is larger than the limit, 1,000 MB"


def test_paths_that_cannot_be_read():
    saved(JSON, "plan.json")
    assert refusal("plna.json") == "plna.json: no such file. Did you mean 'plan.json'?"
    assert "cannot be read" in refusal(".")
    assert "no files" in refusal([])
    assert "not a text file" in refusal(saved(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + b"\xff" * 200))


def test_options_that_do_not_apply_are_refused():
    path = saved(JSON, "plan.json")
    assert "only for a spreadsheet" in refusal(path, decimal=",")
    assert "only for Solomon" in refusal(path, rounding="up")
    assert "only spreadsheets are read together" in refusal(saved(GRID), path)


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_a_solomon_file_goes_to_its_reader(line_end):
    text = (
        "TINY\n\nVEHICLE\nNUMBER CAPACITY\n2 50\n\nCUSTOMER\n"
        "CUST NO. XCOORD. YCOORD. DEMAND READY TIME DUE DATE SERVICE TIME\n"
        "0 0 0 0 0 100 0\n1 3 4 10 0 50 5\n"
    )
    problem = ft.read(saved(text.replace("\n", line_end), "tiny.txt"), rounding="nearest")
    assert (problem.customers["1"].location, problem.rounding) == ((3, 4), "nearest")


def test_reading_json_loads_no_spreadsheet_code():
    script = (
        "import sys, fuzzytp; fuzzytp.example('sunray');"
        "print([m for m in ('openpyxl', 'tomllib', 'fuzzytp.files.sheets') if m in sys.modules])"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "[]"
