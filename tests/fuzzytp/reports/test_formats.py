"""Each format, read back by the program that people open it with, or one like it."""

import csv
import json
import shutil
import subprocess

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from markdown_it import MarkdownIt

import fuzzytp as ft
from fuzzytp.reports.blocks import Heading, Items, Paragraph, Share, Table, TableauCell
from fuzzytp.reports.formats import markdown
from fuzzytp.reports.formats.layout import figure
from fuzzytp.reports.formats.text import Terminal
from fuzzytp.reports.writing import SUFFIXES, as_html, as_text, write_blocks
from fuzzytp.support.wording import visible
from tests.fuzzytp.reports.samples import (
    AWKWARD,
    ESCAPING,
    Page,
    impossible,
    labelled,
    large,
    page_of,
    solved,
    written,
)

GITHUB = MarkdownIt("commonmark").enable(["table", "strikethrough"])
TEXTS = st.text(st.sampled_from("\\`*_[]()<>&|~#$!-+=.:1a \n\x1b\x9b\u202e"), max_size=12)


@pytest.fixture(scope="module")
def awkward():
    return ft.solve(labelled(AWKWARD, name=AWKWARD[0]))


def everywhere(text):
    cell = TableauCell(text, shipment=text)
    return [Heading(text), Paragraph(text), Items([text]), Table([text], [[text], [cell]])]


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (209825000.0, "209,825,000"),
        (3627639.2049, "3,627,639.205"),
        (0.6256214, "0.625621"),
        (0.1 + 0.2, "0.3"),
        (2.5e-5, "0.000025"),
        (-0.0, "0"),
        (Share(0.451), "45.1%"),
        (Share(0.99999), ">99.9%"),
        (Share(1e-9), "<0.1%"),
        (Share(1), "100.0%"),
    ],
)
def test_figures(value, text):
    assert figure(value) == text


def test_a_terminal_lines_up_decimals_and_wide_letters():
    table = Table(
        ["To", "Sent"], [["水道", 1000], ["Zona", 2.25], ["Total", 1002.25]], totalled=True
    )
    assert Terminal().render([table]).splitlines() == [
        "To         Sent",
        "─────  ────────",
        "水道   1,000.00",
        "Zona       2.25",
        "─────  ────────",
        "Total  1,002.25",
    ]


def test_a_narrow_terminal_wraps_text_and_loses_none():
    stops = " → ".join(f"R{n}" for n in range(60))
    shown = Terminal(width=60).render([Table(["Load", "Stops"], [[1234567, stops]])])
    assert max(map(len, shown.splitlines())) <= 60
    assert f"1,234,567 {stops}" in " ".join(shown.split())


def test_a_console_gets_only_what_it_can_encode():
    shown = Terminal(encoding="cp1252").render([Paragraph("λ = 1 in Zürich → 水")])
    assert shown == "lambda = 1 in Zürich -> \\u6c34"


@given(st.text() | TEXTS)
def test_no_control_character_reaches_a_terminal(text):
    shown = as_text(everywhere(text)).replace("\n", "")
    assert not [char for char in shown if char < " " or "\x7f" <= char <= "\x9f"]
    assert "\u202e" not in shown


@given(TEXTS.filter(str.strip))
def test_any_text_stays_text_in_html_and_markdown(text):
    blocks = everywhere(text)
    for markup in (as_html(blocks), GITHUB.render(markdown.render(blocks))):
        page = Page(markup)
        found = [page.texts(tag)[0] for tag in ("h2", "p", "li", "th", "td")]
        assert found == [visible(text).strip()] * 5


def test_the_page_keeps_labels_as_text_and_stands_alone(awkward, tmp_path):
    page = page_of(awkward, tmp_path)
    assert set(AWKWARD) <= set(page.texts("td")) & set(page.texts("text"))
    assert page.texts("h1") == page.texts("title")[:1] == [AWKWARD[0]]
    assert not page.texts("script", "link", "img", "a", "iframe")
    names = {name for _, attributes, _ in page.elements for name in attributes}
    assert not [name for name in names if name in ("src", "href") or name.startswith("on")]


def test_csv_is_one_table_without_formulas(awkward, tmp_path):
    with written(awkward, tmp_path, ".csv").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    assert list(rows[0]) == ["from", "to", "via", "quantity"]
    assert {row["from"] for row in rows} == {*AWKWARD, "'=SUM(A1)", "'+1"} - {"=SUM(A1)", "+1"}
    assert sum(float(row["quantity"]) for row in rows) == 5 * len(AWKWARD)


def test_a_workbook_holds_text_and_numbers_as_such(awkward, tmp_path):
    book = openpyxl.load_workbook(written(awkward, tmp_path, ".xlsx"))
    assert book.sheetnames[:3] == ["Summary", "Plan", "Unmet demand"]
    assert {cell.data_type for sheet in book for row in sheet for cell in row} == {"s", "n"}
    header, *rows, total = book["Plan"].values
    assert header[:3] == ("From", "To", "Quantity")
    assert [row[0] for row in rows] == AWKWARD
    assert total[2:] == (40, awkward.objectives[AWKWARD[0]])


@pytest.mark.skipif(
    not (shutil.which("pdflatex") and shutil.which("pdftotext")), reason="needs TeX and Poppler"
)
def test_no_page_ends_inside_a_step(tmp_path):
    solution = ft.solve(ft.example("sunray"), "northwest", improve="stepping-stone", steps=True)
    path = written(solution, tmp_path, ".tex")
    subprocess.run(["pdflatex", "-interaction=batchmode", path.name], cwd=tmp_path, check=True)
    text = subprocess.check_output(["pdftotext", "-layout", "report.pdf", "-"], cwd=tmp_path)
    assert {page.split()[0][:4] for page in text.split(b"\f")[1:-1]} == {b"Step"}


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
def test_latex_compiles_with_any_label_and_with_steps(tmp_path):
    labels = [*AWKWARD, ESCAPING, '*Łódź -- ~"Đà"^ λ']
    solution = ft.solve(labelled(labels, name=labels[4]), "vogel", improve="modi", steps=True)
    path = written(solution, tmp_path, ".tex")
    command = ["pdflatex", "-no-shell-escape", "-interaction=nonstopmode", path.name]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, errors="replace")
    assert run.returncode == 0, run.stdout
    if shutil.which("pdftotext"):
        command = ["pdftotext", "-l", "2", "report.pdf", "-"]
        text = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8").stdout
        assert [label for label in AWKWARD[:-1] if label not in text] == []
        assert "Zürich [U+6C34]" in text


@pytest.mark.parametrize(
    ("suffix", "cell"),
    [
        (".txt", "* [10]+ 11"),
        (".md", r"▶ **\[10\]** ⊕ 11"),
        (".tex", r"\chosen\cell{$\oplus$}{11}{\textbf{10}}"),
        (".html", '<div class="cell chosen"><i>⊕</i> <span>11</span> <b>10</b></div>'),
    ],
)
def test_a_tableau_is_set_with_one_key(suffix, cell, tmp_path):
    tableau = Table(["", "D1"], [["S1", TableauCell("11", "10", "+", chosen=True)]])
    write_blocks([tableau, tableau], tmp_path / f"steps{suffix}")
    text = (tmp_path / f"steps{suffix}").read_text(encoding="utf-8")
    assert (text.count(cell), text.count("In a tableau")) == (2, 1)


@pytest.mark.parametrize("suffix", sorted(set(SUFFIXES) - {".xlsx"}))
def test_a_file_holds_the_whole_of_a_large_plan(suffix, tmp_path):
    text = written(large(), tmp_path, suffix).read_text(encoding="utf-8")
    assert [n for n in range(1, 151) if f"D{n}" not in text] == []


@pytest.mark.parametrize("suffix", sorted(set(SUFFIXES) - {".xlsx"}))
def test_a_file_without_a_plan_gives_the_reason(suffix, tmp_path):
    text = written(ft.solve(impossible()), tmp_path, suffix).read_text(encoding="utf-8")
    assert "infeasible" in text
    assert "Far" in text


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_half_a_character_can_be_written(suffix, tmp_path):
    assert written(ft.solve(labelled(["a\ud800", ESCAPING])), tmp_path, suffix).stat().st_size


def test_the_json_file_is_the_solutions_dict(tmp_path):
    solution = solved("tirtamarta")
    assert json.loads(written(solution, tmp_path, ".JSON").read_text()) == solution.to_dict()


@pytest.mark.parametrize(
    ("name", "message"),
    [("plan.pdf", "must end in one of .html"), ("no/plan.md", "no folder"), ("a.md", "a folder")],
)
def test_a_bad_target_is_refused(name, message, tmp_path):
    (tmp_path / "a.md").mkdir()
    with pytest.raises(ft.InputError, match=message):
        solved("sunray").write(tmp_path / name)
    assert [path.name for path in tmp_path.iterdir()] == ["a.md"]
