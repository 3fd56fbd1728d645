import re

import pytest

import fuzzytp as ft
from fuzzytp.reports.pictures.flows import flow_picture
from fuzzytp.reports.pictures.geometry import Area, Label, Line
from tests.fuzzytp.transport.networks import random_network

DAIRY = ft.example("dairy")


def test_the_report_marks_the_limits_that_bind():
    solution = ft.solve(DAIRY)
    text = str(solution)
    assert "It ships 240 over" in text
    assert re.search(r"South depot +Market +35 +minimum", text)
    assert re.search(r"North depot +throughput +90 +-\d", text)
    assert len(solution.to_dict()["binding"]) == len(solution.binding) == 5


def test_the_report_shows_charges_apart():
    charges = {"fixed_charges": {"cost": 5}, "opening_charges": {"cost": [60, 7]}}
    problem = ft.TransportProblem([20, 20], [10, 10], {"cost": [[1, 2], [5, 3]]}, **charges)
    text = str(ft.solve(problem))
    assert re.search(r"cost +80 +10 +7 +97", text)
    assert "Open: S2." in text
    assert "Closed: S1." in text
    assert "Opening charge on cost" in str(problem)


def test_the_picture_passes_through_hubs():
    marks = flow_picture(ft.solve(DAIRY)).marks
    across = {mark.text: mark.point[0] for mark in marks if isinstance(mark, Label)}
    assert across["Hill farm"] < across["North depot (full)"] < across["Market"]
    outlines = [mark.dashed for mark in marks if isinstance(mark, Line)]
    assert sorted(outlines) == [False] * 6 + [True] * 2


@pytest.mark.parametrize("seed", range(8))
def test_every_shipment_is_drawn_or_said_to_run_back(seed):
    solution = ft.solve(ft.TransportProblem(**random_network(seed, ["hubs", "limits"])))
    if solution.objectives:
        picture = flow_picture(solution)
        hints = {mark.hint.partition(":")[0] for mark in picture.marks if isinstance(mark, Area)}
        missing = {f"{each.source} → {each.destination}" for each in solution.shipments} - hints
        assert bool(missing) == (f"Not drawn: {len(missing)} band" in picture.caption)
