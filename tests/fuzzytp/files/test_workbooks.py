import datetime
import io
import zipfile
from pathlib import Path

import pytest

import fuzzytp as ft
from fuzzytp.files.sheets.formats.workbook import sheets_in_workbook
from fuzzytp.files.sheets.reading import problem_in
from tests.fuzzytp.files.helpers import GRID, PROBLEM, SAMPLES, refusal, saved, workbook

SHEET = "xl/worksheets/sheet1.xml"


def rows(cell=6):
    return [
        [None, "North", "South", "Supply"],
        ["Alpha", 4, cell, 15],
        ["Beta", 5, 3, 25],
        ["Demand", 18, 20],
    ]


def edited(path, old, new):
    """The workbook with a change in the XML of its first sheet."""
    content = io.BytesIO()
    with zipfile.ZipFile(path) as source, zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as to:
        assert old in source.read(SHEET)
        for name in source.namelist():
            to.writestr(name, source.read(name).replace(old, new if name == SHEET else old))
    return saved(content.getvalue(), path.name)


@pytest.mark.parametrize("title", ["Sheet1", "Tabelle1", "Лист1", "plan", "cost"])
def test_a_lone_sheet_is_the_cost(title):
    assert ft.read(workbook({title: rows(), "Sheet2": []})) == PROBLEM


def test_objectives_take_the_names_of_sheets_or_else_of_files():
    assert list(ft.read(workbook({"time": rows(), "CO2": rows()})).objectives) == ["time", "CO2"]
    paths = workbook({"Sheet1": rows()}, "time.xlsx"), saved(GRID, "cost.csv")
    assert list(ft.read(paths).objectives) == ["time", "cost"]


def test_a_number_is_never_in_doubt_but_text_may_be():
    assert ft.read(workbook({"cost": rows(1.379)})).objectives["cost"][0, 1] == 1.379
    assert "--decimal" in refusal(workbook({"cost": rows("1.379")}))


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        (datetime.datetime(2003, 2, 1), "the date 2003-02-01"),
        (datetime.time(1, 30), "the time 01:30"),
        ("=2*3", "the formula has no saved value"),
        ("#DIV/0!", "the error #DIV/0!"),
        (True, "'TRUE' is not a number"),
    ],
)
def test_a_cell_that_is_no_number_is_named(cell, cause):
    fault = refusal(workbook({"cost": rows(cell)}))
    assert fault.startswith("plan.xlsx, sheet 'cost', cell C2 (row 2, column 3): ")
    assert cause in fault


def test_a_date_or_a_formula_in_a_title_does_no_harm():
    title = ["Printed", datetime.date(2024, 5, 1), "=TODAY()"]
    assert ft.read(workbook({"cost": [title, [], *rows()]})) == PROBLEM


def test_a_formula_gives_its_saved_value_unless_that_is_a_placeholder():
    def with_value(value):
        return edited(workbook({"cost": rows("=2*3")}), b"<v />", b"<v>%d</v>" % value)

    assert ft.read(with_value(6)) == PROBLEM
    assert "no saved value" in refusal(with_value(0))


def test_a_workbook_that_libreoffice_calculated_and_saved():
    problem = ft.read(SAMPLES / "libreoffice.xlsx")
    assert problem == PROBLEM.replace(objectives={"cost": [[4, None], [0, (1.5, 3, 4)]]})


def test_merged_values_are_refused_and_merged_headings_are_not():
    path = workbook({"cost": rows()}, change=lambda book: book["cost"].merge_cells("B2:C2"))
    assert "cell C2 (row 2, column 3): the cells B2:C2 are merged" in refusal(path)

    def merge_headings(book):
        for area in ("A1:A2", "B1:C1", "D1:D2"):
            book["cost"].merge_cells(area)

    banner = ["Sumber", "Tujuan", None, "Persediaan"]
    assert ft.read(workbook({"cost": [banner, *rows()]}, change=merge_headings)) == PROBLEM


def test_sheets_that_are_left_out():
    sheets = {"cost": rows(), "old": rows(), "About": [["Some words"]], "# scratch": [[1, 2]]}
    path = workbook(sheets, change=lambda book: setattr(book["old"], "sheet_state", "hidden"))
    with pytest.warns(UserWarning, match="left out") as notes:
        assert ft.read(path) == PROBLEM
    assert len(notes) == 2


def test_a_wrong_declared_size_cuts_nothing_off():
    assert ft.read(edited(workbook({"cost": rows()}), b'ref="A1:D4"', b'ref="A1:B2"')) == PROBLEM


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (b"<sheetData>", b"<sheetData>" + b" " * 30_000_000, "the workbook unpacks to 30 MB"),
        (b"<worksheet", b'<!DOCTYPE a [<!ENTITY b "c">]><worksheet', "XML entities"),
        (b'<row r="4"', b'<row r="4000000000"', "beyond row 1,048,576"),
        (b"</sheetData>", b"", "damaged"),
    ],
    ids=["bomb", "entities", "far row", "broken"],
)
def test_limits_and_damage(old, new, message):
    assert message in refusal(edited(workbook({"cost": rows()}), old, new))


def test_files_that_are_not_xlsx():
    whole = workbook({"cost": rows()}).read_bytes()
    assert "damaged" in refusal(saved(whole[:-100], "cut.xlsx"))
    assert "old .xls" in refusal(saved(b"\xd0\xcf\x11\xe0\xa1\xb1", "plan.xls"))
    assert "end its name with .csv" in refusal(saved(GRID, "plan.xlsx"))
    with zipfile.ZipFile("plan.ods", "w") as archive:
        archive.writestr("content.xml", "<a/>")
    assert "save it as xlsx or CSV" in refusal("plan.ods")
    assert ft.read(saved(whole, "plan.csv")) == PROBLEM


def test_escapes_in_shared_text_are_undone_once():
    """Spreadsheets keep text in a shared table, which openpyxl reads but does not write."""
    spelled = b">_x005F_x0041_ a_x005F_x000D_b x005F_<"
    with (
        zipfile.ZipFile(SAMPLES / "libreoffice.xlsx") as old,
        zipfile.ZipFile("plan.xlsx", "w") as new,
    ):
        label = next(iter(ft.read(old.filename).supply))
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(f">{label}<".encode(), spelled))
    assert next(iter(ft.read("plan.xlsx").supply)) == "_x0041_ a_x000D_b x005F_"


def ods(cell, name="plan.ods"):
    """A sheet as LibreOffice spells it, with this XML for the route from Alpha to South."""

    def typed(value):
        if isinstance(value, str):
            text = f"<text:p>{value}</text:p>"
            return f'<table:table-cell office:value-type="string">{text}</table:table-cell>'
        number = f'office:value-type="float" office:value="{value}"' if value else ""
        return cell if value == 6 else f"<table:table-cell {number}/>"

    spaces = " ".join(
        f'xmlns:{each}="urn:oasis:names:tc:opendocument:xmlns:{each}:1.0"'
        for each in ("office", "table", "text")
    )
    body = "".join(
        f"<table:table-row>{''.join(map(typed, row))}</table:table-row>" for row in rows()
    )
    body += (
        '<table:table-row table:number-rows-repeated="1048572">'
        '<table:table-cell table:number-columns-repeated="16384"/></table:table-row>'
    )
    with zipfile.ZipFile(name, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="cost">{body}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return name


SIX = 'office:value-type="float" office:value="6"'


@pytest.mark.parametrize(
    "cell",
    [
        f'<table:table-cell table:formula="of:=2*3" {SIX}/>',
        "<table:table-cell><text:p>6</text:p></table:table-cell>",
    ],
)
def test_ods(cell):
    assert ft.read(ods(cell)) == PROBLEM


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        ('<table:table-cell table:formula="of:=2*3"/>', "C2 (row 2, column 3): the formula has no"),
        (
            '<table:table-cell table:formula="of:=1/0" office:value-type="string" '
            'office:string-value=""><text:p>#DIV/0!</text:p></table:table-cell>',
            "C2 (row 2, column 3): the cell shows the error #DIV/0!",
        ),
        (f'<table:table-cell {SIX} table:number-rows-spanned="2"/>', "C2:C3 are merged"),
        (f'<table:table-cell {SIX} table:number-columns-repeated="90000000"/>', "50,000,000"),
    ],
    ids=["unsaved", "error", "merged", "vast"],
)
def test_what_an_ods_cell_hides_forbids_no_route(cell, cause):
    assert cause in refusal(ods(cell))


def test_xls():
    """Beside a sound sheet, the sample has one with an error and one with an unsaved formula."""
    sheets = sheets_in_workbook((SAMPLES / "excel97.xls").read_bytes(), Path("plan.xls"))
    assert problem_in(sheets[:1], [Path("plan.xls")]) == PROBLEM
    assert "C2 (row 2, column 3): the cell shows the error #DIV/0!" in refusal(
        SAMPLES / "excel97.xls"
    )
    assert "no saved value" in sheets[2].cell(1, 2).reason


def test_an_error_of_a_newer_excel_is_named():
    path = edited(workbook({"cost": rows("#N/A")}), b"#N/A", b"#SPILL!")
    assert "C2 (row 2, column 3): the cell shows the error #SPILL!" in refusal(path)


def test_a_workbook_that_spans_too_many_cells():
    path = workbook({"cost": rows()}, change=lambda book: book["cost"].cell(9000, 16000, "x"))
    assert "the limit, 50,000,000: one reaches to WQJ9000" in refusal(path)
