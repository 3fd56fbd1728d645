"""What has been released stays: the public surface, and the files that users have saved."""

from pathlib import Path

import pytest

import fuzzynum as fn
import fuzzytp as ft
from fuzzytp import distributions as laws
from tests.released import surface

SAVED = Path(__file__).parent / "released"
SUFFIXES = ("json", "toml", "csv", "xlsx")


def dense():
    random = [
        laws.Pareto(2.5, 30),
        laws.Normal(40, 2),
        laws.LogNormal(3.5, 0.1),
        laws.Uniform(30, 50),
        laws.Exponential(400),
        laws.Weibull(5, 45),
        laws.Samples([31, 35.5, 40]),
    ]
    shapes = [
        fn.Interval(1, 2),
        fn.LR((4, 5), (1, 2), left=fn.Side.power(3), right="gaussian"),
        fn.PiecewiseLinear([0, 0.5, 1], [0, 3, 4], [9, 6, 5]),
        fn.Trapezoidal(1, 2, 4, 7),
        fn.Triangular(1, 2, 3),
        0.1,
        None,
    ]
    return ft.TransportProblem(
        {f"Mill {n}": ft.Random(law, 0.9) for n, law in enumerate(random)},
        {"Zürich": (10, 20, 25), "=A1": 7.5},
        {
            "cost": [[[shape, 6], [3, 4]] for shape in shapes],
            "profit": [[[n, -1], [2, 1 / 3]] for n in range(7)],
        },
        conveyances={"Rail": 20, "Road": (15, 20, 22, 30)},
        maximize=["profit"],
        goals={"profit": (90, 10)},
        integer=True,
        name="Every key",
        credit="Made up",
    )


def sparse():
    costs = {("A", "X"): 0, ("B", "X"): (1, 2, 4), ("B", "Y"): 2.5}
    return ft.TransportProblem({"A": 5, "B": 9}, {"X": 6, "Y": 7}, {"cost": costs})


def routing():
    return ft.RoutingProblem(
        {
            "A": {"demand": (3, 4, 6), "window": (5, 40), "service_time": 2.5},
            "B": {"reorder_point": 2, "order_up_to": 7, "min_delivery": 3, "window": (0, None)},
        },
        {"Van": {"capacity": 12, "fixed_cost": 100, "cost_per_time": 0.9, "count": 2}, "Any": {}},
        [[0, (8, 10, 18), 20], [12, 0, None], [9, 8, 0]],
        depot={"name": "Hub", "window": (0, 90)},
        credibility=0.8,
        goals={"makespan": (30, 60)},
        name="Every key",
        credit="Made up",
    )


def located():
    customers = {"A": {"location": (3, 4.5)}, "B": {"location": (-2, 1), "demand": 2}}
    return ft.RoutingProblem(customers, {"Van": {}}, depot={"location": (0, 0)}, rounding="dimacs")


@pytest.mark.parametrize("suffix", SUFFIXES)
@pytest.mark.parametrize("problem", [dense, sparse, routing, located])
def test_a_saved_file_opens_whole(problem, suffix):
    assert ft.read(SAVED / f"format1-{problem.__name__}.{suffix}") == problem()


def test_the_public_surface_is_as_recorded():
    recorded = surface.RECORD.read_text(encoding="utf-8").splitlines()
    current = surface.surface().splitlines()
    assert sorted(set(recorded) - set(current)) == [], "released, so it must stay"
    assert current == recorded, "run python -m tests.released.surface to record what is new"


def test_the_api_reference_covers_the_surface():
    pages = (SAVED.parents[1] / "docs" / "reference" / "api").glob("*.md")
    lines = [line for page in pages for line in page.read_text(encoding="utf-8").splitlines()]
    documented = {line.removeprefix("::: ") for line in lines if line.startswith("::: ")}
    assert documented == {
        *surface.NAMESPACES,
        *(name.replace(":", ".") for name in surface.RESULTS),
    }
    items = [item for _, section in surface.sections() for item in section.values()]
    assert [item for item in items if not item.__doc__] == []
