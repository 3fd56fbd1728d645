"""What the reports say, against the studies' known answers."""

import json

import attrs
import numpy as np
import pytest

import fuzzynum as fn
import fuzzytp as ft
from fuzzytp.plugin import Detail
from tests.fuzzytp.reports.samples import Page, impossible, large, page_of, prose, solved


def test_the_answer_comes_first_then_the_proof():
    solution = solved("tirtamarta")
    text = prose(solution)
    parts = [
        "The best plan has a total cost of 209,825,000.",
        "Status: optimal",
        "between 193,200,000 and 226,450,000",
        "21 of the 28 routes are forbidden",
        solution.problem.credit,
        "Padasan Zona 1 42,500 9,137,500",
        "Padasan 65,000",
    ]
    places = [text.index(part) for part in parts]
    assert places == sorted(places)


def test_a_plan_without_proof_is_not_called_the_best():
    text = prose(solved("sunray", "northwest"))
    assert "This plan has a total cost of 520." in text
    assert "Status: feasible" in text


def test_a_bound_is_given_with_its_gap():
    solution = attrs.evolve(solved("sunray", "northwest"), bound=390, bound_on="cost", gap=0.25)
    assert "No plan has a cost better than 390, so at most 25% can be gained." in prose(solution)


def test_unmet_demand_is_in_the_answer_and_in_a_warning(tmp_path):
    solution = solved("short-supply")
    page = page_of(solution, tmp_path)
    assert "leaves 30 of demand unmet" in page.texts("p")[0]
    assert {"class": "warning", "role": "alert"} in page.attributes("p")
    assert "WARNING: Demand exceeds supply, so 30 is unmet" in prose(solution)
    assert "meets all demand" not in prose(solution)


def test_a_plan_that_will_probably_fail_says_so():
    solution = solved("crates")
    assert "least reliable limit holds only 5.0% of the time" in prose(solution)
    assert "meets all demand" not in prose(solution)
    assert "Reliability" in Page(solution._repr_html_()).texts("h2")


def test_no_plan_gives_the_reason_and_no_table():
    solution = ft.solve(impossible())
    assert "No plan can meet these requirements." in prose(solution)
    assert "Far" in prose(solution)
    assert not Page(solution._repr_html_()).texts("table", "svg")


def test_a_screen_shows_the_largest_shipments_and_says_so():
    text = prose(large())
    assert "S150 D150 150" in text
    assert "S110 D110" not in text
    assert "Total 11,325 11,325" in text
    assert "the 40 largest of 150 shipments" in text
    assert len(Page(large()._repr_html_()).texts("tr")) == 42


def test_a_screen_shortens_any_other_table_and_a_file_does_not(tmp_path):
    detail = Detail("Findings", ["Row"], [[f"r{n}"] for n in range(100)], note="A note.")
    solution = attrs.evolve(solved("sunray"), details=(detail,))
    assert prose(solution).endswith(
        "r39 These are the first 40 of 100 rows. A file holds them all."
    )
    assert "r99" in page_of(solution, tmp_path).texts("td")


def test_routes_and_their_front(tmp_path):
    solution = solved("retailers")
    assert "a cost of 1,260,000 and a makespan of 365" in prose(solution)
    page = page_of(solution, tmp_path)
    assert page.texts("h2") == ["Routes", "Schedule", "Pareto front"]
    assert {"1,272,500", "1,942,000", "1,942,500", "1,947,500", "1,973,000"} < {*page.texts("td")}
    assert page.texts("td").count("this plan") == 1


def test_the_page_shows_that_a_heuristic_plan_is_dominated(tmp_path):
    page = page_of(solved("surabaya", "yeola"), tmp_path)
    assert any(text.startswith("This plan can be improved") for text in page.texts("p"))
    assert {"26,883.857", "3,455,836.988"} < {*page.texts("td")}


def test_the_compromise_is_not_called_dominated(tmp_path):
    page = page_of(solved("surabaya"), tmp_path)
    assert "λ = 0.625621" in page.texts("li")[0]
    assert {"Pareto front", "Goals", "Payoff table"} < {*page.texts("h2")}
    assert not any("can be improved" in text for text in page.texts("p"))


def test_a_front_that_is_left_out_is_said_to_be(tmp_path):
    ones = np.ones(60)
    problem = ft.TransportProblem(ones, ones, {"cost": np.eye(60), "time": 1 - np.eye(60)})
    page = page_of(ft.evaluate(problem, np.eye(60)), tmp_path)
    assert any(text.startswith("The front is left out") for text in page.texts("p"))


def test_asking_for_steps_is_never_ignored():
    assert "Step 2 The largest penalty is 10" in prose(solved("sunray", "vogel", steps=True))
    assert "ranked has no steps to show" in prose(solved("sunray", "ranked", steps=True))


def test_problems_print_their_data():
    assert "S1 10 2 20 11 15" in prose(ft.example("sunray"))
    assert "Padasan Zona 1 (60; 160; 270; 370)" in prose(ft.example("tirtamarta"))
    assert "the first 40 of 22,500" in prose(large().problem)
    assert "350,000" in Page(ft.example("retailers")._repr_html_()).texts("td")


def strictly(data):
    return json.loads(json.dumps(data, allow_nan=False))


def test_json_of_a_transport_plan():
    data = solved("tirtamarta").to_dict()
    assert data == strictly(data)
    assert (data["status"], data["method"], data["satisfaction"]) == ("optimal", "ranked", None)
    assert data["objectives"] == {"cost": 209_825_000}
    assert data["fuzzy_objectives"] == {"cost": [86_450_000, 193_200_000, 226_450_000, 333_200_000]}
    assert data["shipments"][0] == {
        "from": "Padasan",
        "to": "Zona 1",
        "via": None,
        "quantity": 42500,
    }
    assert (data["unused"]["Padasan"], data["unmet"]) == (65_000, {})


def test_json_of_routes():
    data = solved("retailers", front=True).to_dict()
    assert data == strictly(data)
    assert sum(stop["delivery"] for route in data["routes"] for stop in route["stops"]) == 425
    assert data["front"][-1]["objectives"] == {"cost": 1_973_000, "makespan": 275}
    assert len(data["front"][-1]["routes"]) == 3


@pytest.mark.parametrize("example", ["sunray", "retailers"])
def test_json_has_every_field_with_or_without_a_plan(example):
    solution = solved(example)
    fields = {name for name in attrs.fields_dict(type(solution)) if not name.startswith("_")}
    if example == "sunray":
        hopeless = impossible()
    else:
        hopeless = solution.problem.replace(vehicles={"V": {"capacity": 1}})
    assert list(ft.solve(hopeless).to_dict()) == list(solution.to_dict())
    assert fields <= set(solution.to_dict())


def test_json_samples_a_number_without_parameters_and_says_so():
    curved = fn.from_cuts(lambda alpha: alpha**2, lambda alpha: 3 - alpha)
    solution = ft.solve(ft.TransportProblem([2], [2], {"cost": [[curved]]}))
    total = strictly(solution.to_dict())["fuzzy_objectives"]["cost"]
    assert (total["shape"], total["alphas"][10], total["lower"][10]) == ("sampled-cuts", 0.5, 0.5)


def test_endless_tails_are_reported_without_infinities(tmp_path):
    bell = fn.LR(core=(8, 8), spreads=(1, 2), left="gaussian", right="gaussian")
    solution = ft.solve(ft.TransportProblem([2], [2], {"cost": [[bell]]}))
    assert "most plausibly 16, and has no sure limit" in prose(solution)
    assert strictly(solution.to_dict())["fuzzy_objectives"]["cost"]["core"] == [16, 16]
    assert "The tails go on" in page_of(solution, tmp_path).texts("figcaption")[1]


def test_a_front_whose_search_is_cut_short_is_said_to_be(tmp_path, monkeypatch):
    monkeypatch.setattr("fuzzytp.analysis.fronts._SECONDS", 1e-9)
    page = page_of(solved("surabaya", "yeola"), tmp_path)
    assert any("its search was given only" in text for text in page.texts("p"))
