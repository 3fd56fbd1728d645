"""What the methods for one plain table refuse, and what they honour."""

import pytest

import fuzzytp as ft
from tests.plugins.tableau.problems import STARTS

METHODS = ("alpha-cuts", "fully-fuzzy", *STARTS)
TABLE = [[1, 4], [3, 2]]
PLAIN = ft.TransportProblem({"A": (4, 5, 6), "B": 5}, {"X": 4, "B": 4}, {"cost": TABLE})


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("part", "words"),
    [
        ({"hubs": ["B"], "objectives": {"cost": [[1, 4], [3, None]]}}, "hubs"),
        ({"route_capacity": [[9, 9], [9, 9]]}, "route limits"),
        ({"route_minimum": [[1, 0], [0, 0]]}, "route limits"),
        ({"fixed_charges": {"cost": TABLE}}, "fixed charges"),
        ({"opening_charges": {"cost": {"A": 1}}}, "fixed charges"),
        ({"constraints": lambda ship: [ship["A", "X"] <= 3]}, "constraints of one's own"),
    ],
)
def test_networks_are_refused_by_name(method, part, words):
    with pytest.raises(ft.RefusedError, match=f"does not handle {words}"):
        ft.solve(PLAIN.replace(**part), method)


@pytest.mark.parametrize("method", METHODS)
def test_a_curved_goal_grades_the_plan(method):
    problem = PLAIN.replace(goals={"cost": ft.Goal(2, 22, "exponential", s=1)})
    solution = ft.solve(problem, method, **({"improve": "modi"} if method in STARTS else {}))
    assert solution.objectives == {"cost": 12}
    # (exp(-1/2) - exp(-1)) / (1 - exp(-1))
    assert solution.memberships["cost"] == pytest.approx(0.3775406688)
