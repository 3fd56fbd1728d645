import attrs
import pytest

import fuzzytp as ft
from fuzzytp.plugin import Step
from fuzzytp.reports.blocks import Heading, Paragraph, Table, TableauCell
from fuzzytp.reports.tableaux import step_blocks

PROBLEM = ft.TransportProblem({"A": 3}, {"X": 1, "Y": 1}, {"cost": [[4, 5]]})


def blocks_of(step):
    return step_blocks(attrs.evolve(ft.solve(PROBLEM), steps=(step,)))[2:]


def test_without_steps_there_is_no_section():
    assert step_blocks(ft.solve(PROBLEM)) == []


def test_a_strangers_step_needs_no_labels():
    step = Step("Go.", table=[[4, 5, 0]], shipments={(0, 0): 1}, chosen=(0, 0), struck_columns=[2])
    cells = [TableauCell("4", "1", chosen=True), TableauCell("5"), TableauCell("0", struck=True)]
    assert blocks_of(step) == [Paragraph("Go."), Table(["", "X", "Y", "Dummy"], [["A", *cells]])]


def test_a_table_of_another_shape_is_numbered():
    table = blocks_of(Step("Go.", table=[[1], [2], [3]]))[1]
    assert (table.columns, [row[0] for row in table.rows]) == (["", "1"], ["1", "2", "3"])


def test_shipments_alone_are_drawn_and_a_loop_alone_is_told():
    assert blocks_of(Step("Go.", shipments={(0, 1): 1}))[1].rows[0][2] == TableauCell("", "1")
    assert (
        blocks_of(Step("Go.", loop=[(0, 0), (0, 2)]))[1].text == "Loop: A → X (+), A → Dummy (−)."
    )


def test_a_stepping_stone_move_shows_signs_and_every_sum():
    solution = ft.solve(ft.example("sunray"), "vogel", improve="stepping-stone", steps=True)
    blocks = step_blocks(solution)
    tableau, sums = blocks[blocks.index(Heading("Step 9", 3)) + 2 :][:2]
    assert tableau.rows[0][2] == TableauCell("2", "15", "-")
    assert tableau.rows[0][4] == TableauCell("11", "", "+", chosen=True, note="-4")
    assert ["S1 → D4", "(1,4) (1,2) (2,2) (2,4)", "11 − 2 + 7 − 20", -4] in sums.rows


@pytest.mark.parametrize("suffix", [".md", ".tex", ".html", ".txt"])
def test_reports_hold_the_steps(tmp_path, suffix):
    path = tmp_path / f"work{suffix}"
    ft.solve(ft.example("tirtamarta"), "monalisha", improve="modi", steps=True).write(path)
    text = path.read_text(encoding="utf-8")
    assert all(part in text for part in ("Step 2", "Penalty", "Dummy", "197.5", "Repair."))
