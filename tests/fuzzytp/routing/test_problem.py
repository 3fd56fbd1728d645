import json
import math
import pickle
import tomllib

import attrs
import numpy as np
import pandas as pd
import pytest
import tomli_w
from hypothesis import given
from hypothesis import strategies as st

import fuzzynum as fn
import fuzzytp as ft
from fuzzytp.files.documents.routing import from_document, to_document
from tests.fuzzytp.routing.samples import random_data, small

TIMES = [[0, 10, 20], [12, 0, 7], [9, 8, 0]]
PLACES = ["Hub", "A", "B"]


def located(rounding="none", far=(3, 4)):
    return ft.RoutingProblem(
        {"A": {"location": far}}, [{}], depot={"location": (0.1, 0)}, rounding=rounding
    )


def test_deliveries_of_the_retailers_follow_their_stock_policies():
    customers = ft.example("retailers").customers
    assert sum(customer.delivery for customer in customers.values()) == 425
    assert (customers["R2"].delivery, customers["R13"].delivery) == (30, 40)


def test_a_fuzzy_delivery_is_the_maximum_at_every_level():
    delivery = ft.Customer(demand=[10, 20, 40], reorder_point=5, order_up_to=20).delivery
    assert [delivery.cut(level) for level in (0.0, 0.75)] == [(15, 40), (17.5, 25)]


def test_classes_and_mappings_give_the_same_problem():
    customers = {
        "A": ft.Customer(demand=4, window=(15, 20), service_time=3),
        "B": ft.Customer(demand=5, window=(None, 30), service_time=2),
    }
    vehicles = {"van": ft.Vehicle(capacity=10, fixed_cost=100, cost_per_time=2)}
    depot = ft.Depot(name="Hub", window=(0, 50))
    assert ft.RoutingProblem(customers, vehicles, TIMES, depot=depot) == small()


@pytest.mark.parametrize(
    "table",
    [
        np.array(TIMES),
        np.array(TIMES, dtype=np.float32),
        fn.FuzzyArray.from_numbers(TIMES),
        pd.DataFrame(TIMES),
        pd.DataFrame(TIMES, index=PLACES, columns=PLACES).iloc[[2, 0, 1], [1, 2, 0]],
        {place: dict(zip(PLACES, TIMES[at], strict=True)) for at, place in enumerate(PLACES)},
    ],
)
def test_every_form_of_table_gives_the_same_problem(table):
    assert small(travel_time=table) == small()


@pytest.mark.parametrize("mark", [None, "M", math.inf])
def test_a_leg_can_be_forbidden(mark):
    times = small(travel_time=[[0, mark, 20], [12, 0, [6, 7, 9]], [9, 8, 0]]).travel_time
    assert times["Hub", "A"] is None
    assert (times["A", "Hub"], times["A", "B"]) == (12, fn.Triangular(6, 7, 9))


def test_a_problem_keeps_its_own_copy_and_cannot_change():
    table = np.array(TIMES, dtype=float)
    problem = small(travel_time=table)
    table[0, 1] = 99
    assert problem == small() == pickle.loads(pickle.dumps(problem)) != small(travel_time=table)
    with pytest.raises(attrs.exceptions.FrozenInstanceError):
        problem.name = "other"
    with pytest.raises(ValueError, match="read-only"):
        problem.travel_time.values[0, 1] = 1


def test_replace_keeps_each_customers_travel_times():
    problem = small()
    swapped = problem.replace(customers=dict(reversed(list(problem.customers.items()))))
    assert swapped.travel_time.values.tolist() == [[0, 20, 10], [9, 0, 8], [12, 7, 0]]
    fewer = problem.replace(customers={"B": {}}, depot={"name": "Yard"})
    assert fewer.travel_time.values.tolist() == [[0, 20], [9, 0]]
    with pytest.raises(ft.InputError, match="no times for 'C'"):
        problem.replace(customers={"A": {}, "C": {}})
    with pytest.raises(ft.InputError, match="Did you mean 'vehicles'"):
        problem.replace(vehicle={})


@pytest.mark.parametrize(
    ("rounding", "x", "time"),
    [
        ("none", 3.07, 2.97),
        ("nearest", 2.6, 3),
        ("down", 3.07, 2),
        ("up", 2.11, 3),
        ("dimacs", 3.07, 2.9),
        ("dimacs", 0.3, 0.2),
    ],
)
def test_distances_are_rounded_as_stated(rounding, x, time):
    solution = ft.evaluate(located(rounding, (x, 0)), {"V1": ["A"]})
    assert solution.objectives["cost"] == pytest.approx(2 * time)
    assert "Euclidean distances" in solution.proof


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"customers": {}}, "at least one label"),
        ({"customers": {"A": 4, "B": {}}}, "customer 'A': expected a Customer"),
        ({"customers": {"A": {"demnd": 1}}}, "customer 'A': unknown key 'demnd'. Did you mean"),
        ({"customers": {"A": {"demand": -1}}}, "demand must not be negative"),
        ({"customers": {"A": {"demand": [-1, 1, 2]}}}, "demand must not be negative"),
        ({"customers": {"A": {"demand": math.nan}}}, "demand: NaN"),
        ({"customers": {"A": {"window": [5, 1]}}}, "closes at 1, before it opens at 5"),
        ({"customers": {"A": {"window": "08:00"}}}, r"window: expected \[opens, closes\]"),
        ({"customers": {"A": {"order_up_to": 5}}}, "needs both"),
        ({"customers": {"A": {"order_up_to": 5, "reorder_point": 6}}}, "is below"),
        ({"customers": {"Hub": {}, "B": {}}}, "both the depot and a customer"),
        ({"vehicles": {"van": {"count": 1.5}}}, "vehicle 'van': count must be a whole"),
        ({"vehicles": {"van": {"count": 0}}}, "at least 1"),
        ({"vehicles": {"van": {"count": 10**400}}}, "count"),
        ({"vehicles": {"van": {"fixed_cost": [1, 2, 3]}}}, "fixed_cost: expected a number"),
        ({"travel_time": [[0, 1], [1, 0]]}, "has 2 rows, but the depot and the customers need 3"),
        ({"travel_time": [[0, 1, 1], [1, 0], [1, 1, 0]]}, "row 2 has 2 entries"),
        ({"travel_time": [[0, 1, 1], [1, 0, -2], [1, 1, 0]]}, "from 'A' to 'B' must not be"),
        ({"travel_time": [[0, 1, 1], [1, 0, "x"], [1, 1, 0]]}, "from 'A' to 'B': expected a"),
        ({"travel_time": np.full((3, 3), math.nan)}, "NaN"),
        ({"travel_time": pd.DataFrame([[0]], index=["A"], columns=["A"])}, "'Hub' and 'B'"),
        ({"travel_time": None}, "a location for 'Hub', 'A' and 'B'"),
        ({"rounding": "nearest"}, "this problem lists its travel times"),
        ({"rounding": "dimac"}, "Did you mean 'dimacs'"),
        ({"credibility": 0.9}, "this problem has none"),
        ({"credibility": 90}, "at most 1"),
        ({"goals": {"time": [1, 2]}}, "unknown objective"),
    ],
)
def test_bad_input_names_its_place_and_cause(changes, message):
    with pytest.raises(ft.InputError, match=message):
        small(**changes)


def require_lossless(problem):
    document = to_document(problem)
    assert from_document(json.loads(json.dumps(document, allow_nan=False))) == problem
    assert from_document(tomllib.loads(tomli_w.dumps(document))) == problem


@given(st.integers(0, 10**6), st.integers(1, 5), st.sampled_from([1, 0.1, math.pi]))
def test_documents_are_lossless(seed, size, unit):
    require_lossless(ft.RoutingProblem(**random_data(seed, size, unit)))


def test_documents_keep_fuzzy_data_goals_and_rounding():
    curved = fn.LR(core=(7, 7), spreads=(1, 2), left="linear", right="gaussian")
    for leg in (curved, [6, 7, 8, 9]):
        require_lossless(
            small(
                customers={
                    "A": {"demand": [1, 2, 3], "reorder_point": 0, "order_up_to": 0},
                    "B": {},
                },
                travel_time=[[0, None, 20], [12, 0, leg], [9, 8, 0]],
                credibility=0.8,
                goals={"makespan": (30, 40)},
                name="Small",
                credit="Made up",
            )
        )
    require_lossless(located("dimacs"))
    require_lossless(ft.example("retailers"))
