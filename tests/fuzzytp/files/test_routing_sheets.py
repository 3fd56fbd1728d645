"""Distances, latitudes and clock times in routing sheets."""

import datetime

import pytest

import fuzzytp as ft
from tests.fuzzytp.files.helpers import files, noted, refusal, saved, workbook

VAN = "vehicle,capacity\nVan,100\n"


def timed(opens, closes, day=("0800", "1700")):
    return {
        "depot": [["depot", "opens", "closes", "x", "y"], ["Hub", *day, 0, 0]],
        "customers": [
            ["name", "opens", "closes", "service", "x", "y"],
            ["A", opens, closes, "0:15", 48, 64],
        ],
        "vehicles": [["vehicle"], ["Van"]],
    }


@pytest.mark.parametrize(
    "window",
    [("0830", "0900"), (830, 900), ("08:30", "9:00 am"), (datetime.time(8, 30), datetime.time(9))],
)
def test_clock_times(window):
    problem = ft.read(workbook(timed(*window)))
    customer = problem.customers["A"]
    assert (problem.depot.window, customer.window, customer.service_time) == (
        (480, 1020),
        (510, 540),
        15,
    )
    assert "09:00" in ft.solve(problem).reason


def test_plain_numbers_stay_minutes_with_a_note_if_they_look_like_clocks():
    assert ft.read(workbook(timed(830, 900, (0, 1236)))).depot.window == (0, 1236)
    problem, notes = noted(workbook(timed(830, 900, (800, 1700))))
    assert problem.depot.window == (800, 1700)
    assert "17:00" in notes
    assert "no clock shows" in refusal(workbook(timed("0875", "0900")))


def test_latitudes_need_a_speed():
    paths = files(
        depot="depot,lat,lon\nHub,60,10", customers="name,Latitude,lng\nA,60,11", vehicles=VAN
    )
    assert "--speed" in refusal(paths)
    problem = ft.read(paths, speed=60)
    assert ft.read(*paths, saved("speed (km/h),60", "settings.csv")) == problem
    assert ft.solve(problem).objectives["makespan"] == pytest.approx(111.2, abs=0.05)


def test_distance_apart_from_time():
    paths = files(
        customers="name,demand\nA,1\nB,1",
        vehicles="vehicle,cost_per_time,cost per km\nVan,0,1",
        travel_time=",H,A,B\nH,0,0:01,1\nA,1,0,1\nB,1,1,0",
        distances=",H,A,B\nH,0,9,2\nA,2,0,9\nB,9,2,0",
    )
    assert ft.read(paths) == ft.RoutingProblem(
        {"A": {"demand": 1}, "B": {"demand": 1}},
        {"Van": {"cost_per_time": 0, "cost_per_distance": 1}},
        [[0, 1, 1], [1, 0, 1], [1, 1, 0]],
        distance=[[0, 9, 2], [2, 0, 9], [9, 2, 0]],
        depot={"name": "H"},
    )


def test_a_list_of_customers_asks_for_vehicles_and_then_is_read():
    path = saved("name,x,y,demand\nDepot,1,0,0\nAsh,3,4,10\nBirch,6,8,20\n")
    assert "lacks its vehicles" in refusal(path)
    problem, notes = noted(path, saved(VAN, "vehicles.csv"))
    assert (problem.labels, problem.depot.location) == (("Depot", "Ash", "Birch"), (1, 0))
    assert "taken for the depot" in notes


@pytest.mark.parametrize(
    ("customers", "cause"),
    [
        ("name,opens,closes,opens2,closes2\nA,1,2,3,4", "several windows"),
        ("name,opens,closes\nA,1,2\nA,3,4", "several windows"),
        ("name,demand,volume\nA,1,2", "several load dimensions"),
        ("name,opens,closes\nA,0,9223372036854775807", "2^63 - 1"),
    ],
)
def test_what_the_model_lacks_is_named(customers, cause):
    assert cause in refusal(files(customers=customers, vehicles=VAN))
