"""The core holds fuzzy plans to their own readings, and catches a solver that lies."""

import attrs
import pytest

import fuzzynum as fn
import fuzzytp as ft
from fuzzytp.flow import Shipments
from fuzzytp.plugin import CornerPlan, CutPlans, Feature, LevelPlan, Outcome, Scenario, Solver


def claim(problem, status, plan=None, **claims):
    class Claimant(Solver):
        name = "claimant"
        features = frozenset(Feature)

        def solve(self, task):
            return Outcome(status, plan, **claims)

    return ft.solve(problem, Claimant)


# The best plan takes 5 from the first source, for λ = 0.5.
LEVELS = ft.TransportProblem(
    [20, 20], [(0, 10, 20)], {"cost": [[10], [10.1]]}, goals={"cost": (0, 100)}, integer=True
)


def test_memberships_come_from_the_core_whatever_the_level_says():
    solution = claim(LEVELS, "feasible", LevelPlan([[3], [0]], 0.1))
    assert (solution.satisfaction, solution.memberships) == (0.3, {"cost": 0.7})
    assert solution.details[0].rows == [["demand", "D1", 3, 0.3]]
    assert claim(LEVELS, "feasible", LevelPlan([[9], [0]], 0.9)).satisfaction == pytest.approx(0.1)
    assert claim(LEVELS, "optimal", LevelPlan([[5], [0]], 0)).gap == 0


def test_evaluate_takes_a_level_plan():
    assert ft.evaluate(LEVELS, LevelPlan({("S2", "D1"): 4}, 0)).satisfaction == 0.4


@pytest.mark.parametrize(
    ("status", "plan", "fault"),
    [
        ("feasible", LevelPlan([[3], [0]], 0.5), "receives 3 where it should be at least 5"),
        ("feasible", LevelPlan([[20], [1]], 0), "receives 21 where it should be at most 20"),
        ("feasible", LevelPlan([[4.5], [0]], 0), "not a whole number"),
        ("feasible", LevelPlan([[5], [0]], 1.5), "not from 0 to 1"),
        ("feasible", LevelPlan([[5], [0]], float("nan")), "not from 0 to 1"),
        ("optimal", LevelPlan([[4], [0]], 0.4), "λ = 0.4 optimal, but 0.5 is possible"),
        ("optimal", LevelPlan([[6], [0]], 0.6), "λ = 0.4 optimal, but 0.5 is possible"),
    ],
)
def test_a_false_level_plan_is_caught(status, plan, fault):
    with pytest.raises(ft.SolverError, match=fault):
        claim(LEVELS, status, plan)


def test_an_optimum_must_be_the_cheapest_of_its_level():
    with pytest.raises(ft.SolverError, match=r"betters its total by 1$"):
        claim(LEVELS.replace(goals={}), "optimal", LevelPlan([[0], [10]], 1))


def test_a_cut_end_just_below_a_whole_number_rounds_to_it():
    problem = ft.TransportProblem([999], [(0, 0, 0, 323 - 6e-14)], {"c": [[1]]}, integer=True)
    assert claim(problem, "feasible", LevelPlan([[323]], 0)).plan[0, 0] == 323


CUTS = ft.TransportProblem([(2, 4, 6), 9], [(3, 5, 7)], {"cost": [[(1, 2, 3)], [10]]})
MIDDLE = Scenario([4, 9], [5], [[4], [1]])
BEST, WORST = Scenario([6, 9], [3], [[3], [0]]), Scenario([2, 9], [7], [[2], [5]])
HONEST = CutPlans([[4], [1]], [0, 1], [BEST, MIDDLE], [WORST, MIDDLE])


def test_the_cuts_are_the_cores_own_totals_of_the_scenarios():
    solution = claim(CUTS, "optimal", HONEST)
    assert solution.fuzzy_objectives["cost"] == fn.Triangular(3, 18, 56)


def test_an_end_with_a_bound_is_labelled():
    modest = attrs.evolve(HONEST, worst=[attrs.evolve(MIDDLE, bound=70), MIDDLE])
    assert claim(CUTS, "feasible", modest).details[0].rows[0] == [0, 3, 22, "not exact", 70]


@pytest.mark.parametrize(
    ("changes", "fault"),
    [
        ({"best": [MIDDLE, MIDDLE]}, "at level 0, other data have a better optimum"),
        ({"best": [BEST, BEST]}, "at level 1, .* supply of 'S1' to 6, which its cut does not"),
        ({"best": [Scenario([6], [3], [[3], [0]]), MIDDLE]}, "supply has the shape"),
        ({"best": [Scenario([6, 9], [3], [[2], [0]]), MIDDLE]}, "receives 2"),
        ({"worst": [Scenario([2, 9], [7], [[0], [7]]), MIDDLE]}, "not optimal for its own data"),
        ({"worst": [MIDDLE, MIDDLE]}, "34 worse than its worst scenario"),
        ({"worst": [attrs.evolve(MIDDLE, bound=50), MIDDLE]}, "6 worse than its bound"),
        ({"worst": [attrs.evolve(MIDDLE, bound=70), MIDDLE]}, "has only a bound at level 0"),
        ({"best": [BEST], "worst": [WORST]}, "infeasible at level 1, but a plan exists"),
        ({"best": [BEST]}, "a best and a worst scenario"),
        ({"levels": [1, 0]}, "rise from 0"),
        ({"plan": None}, "a plan exists"),
        ({"plan": [[0], [5]]}, "calls a cost of 50 optimal"),
    ],
)
def test_false_cuts_are_caught(changes, fault):
    with pytest.raises(ft.SolverError, match=fault):
        claim(CUTS, "optimal", attrs.evolve(HONEST, **changes))


CORNERS = ft.TransportProblem([(2, 4, 6, 8)] * 2, [(1, 2, 3, 4)], {"cost": [[1], [(2, 3, 4)]]})
CHEAP, DEAR = [[1], [0]], [[0], [1]]


def test_layers_add_up_to_fuzzy_shipments():
    solution = claim(CORNERS, "feasible", CornerPlan([CHEAP, DEAR, CHEAP, CHEAP]))
    assert [each.fuzzy.corners for each in solution.shipments] == [(1, 1, 2, 3), (0, 1, 1, 1)]
    assert solution.fuzzy_objectives["cost"].corners == (1, 4, 5, 7)


@pytest.mark.parametrize(
    ("layers", "fault"),
    [
        ([CHEAP] * 3, "3 layers"),
        ([[[0], [0]], CHEAP, CHEAP, CHEAP], "at corner 1, destination 'D1' receives 0"),
        ([CHEAP, CHEAP, [[2], [-1]], CHEAP], "from corner 2 to corner 3, .* negative"),
        ([CHEAP, CHEAP, CHEAP, DEAR], "can be bettered in the rise from corner 3 to corner 4"),
    ],
)
def test_false_corners_are_caught(layers, fault):
    with pytest.raises(ft.SolverError, match=fault):
        claim(CORNERS, "optimal", CornerPlan(layers))


@pytest.mark.parametrize("plan_type", [LevelPlan, CutPlans, CornerPlan, None])
def test_a_false_infeasible_is_caught(plan_type):
    with pytest.raises(ft.SolverError, match="a plan exists"):
        claim(CUTS, "infeasible", plan_type=plan_type, reason="Trust me.")


def test_fuzzy_plans_are_for_one_objective():
    two = LEVELS.replace(objectives={"cost": [[1], [2]], "time": [[2], [1]]})
    with pytest.raises(ft.SolverError, match="one objective without conveyances"):
        claim(two, "feasible", LevelPlan([[5], [0]], 0))


def test_a_fuzzy_shipment_without_parameters_is_recorded_by_its_cuts():
    curved = fn.from_cuts(lambda alpha: 2 + alpha**2, lambda alpha: 4 - alpha**2)
    shipments = Shipments([0], [3], fn.FuzzyArray.from_numbers([curved]))
    (record,) = ft.evaluate(ft.TransportProblem([5], [3], {"cost": [[1]]}), shipments).records()
    assert (record["fuzzy"]["lower"][0], record["fuzzy"]["upper"][-1]) == (2, 3)
