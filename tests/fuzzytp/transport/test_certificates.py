"""The core confirms a true claim in any units, and takes no false one for confirmed."""

import attrs
import cvxpy as cp
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fuzzytp as ft
from fuzzytp.plugin import Certificate, Feature, Outcome, Solver
from fuzzytp_multiobjective import LambdaMax
from tests.plugins.multiobjective.reference import Case, random_case, totals
from tests.plugins.multiobjective.test_lambda_max import trade_off

WAYS = [{}, {"priorities": ["b"]}, {"front": True}]
EVEN = [Certificate({"a": 1, "b": 1})]
GOALS = {"a": (10, 30), "b": (10, 30)}


def answered(problem, status, plan=None, **claims):
    class Claimant(Solver):
        name = "claimant"
        features = frozenset(Feature.__members__.values())

        def solve(self, task):
            return Outcome(status, plan, **claims)

    return ft.solve(problem, Claimant())


def solid(capacity=4):
    """The cheap conveyance saves 2 on a unit, and takes only some of the 10."""
    return ft.TransportProblem([10], [10], {"a": [[[1, 3]]]}, conveyances=[capacity, 10])


def test_a_bare_claim_is_passed_on_uncertified():
    solution = answered(solid(), "optimal", [[[0, 10]]], relies_on="a hunch")
    assert (solution.status, solution.certified) == ("optimal", False)
    assert solution.proof.endswith("The proof rests on a hunch.")
    assert solution.to_dict()["certified"] is False


@pytest.mark.parametrize(
    ("plan", "price", "certified"),
    [([4, 6], 2, True), ([4, 6], 1.9, False), ([4, 6], 2.1, False), ([3.9999, 6.0001], 2, False)],
)
def test_only_the_right_prices_confirm_only_the_optimum(plan, price, certified):
    certificates = [Certificate({"a": 1}, [price, 0])]
    assert answered(solid(), "optimal", [[plan]], certificates=certificates).certified == certified


@pytest.mark.parametrize(
    "certificate",
    [Certificate({"a": -1}), Certificate({"z": 1}), Certificate({"a": 1}, [1]), {"a": 1}],
)
def test_a_malformed_certificate_fails_the_check(certificate):
    with pytest.raises(ft.SolverError, match="certificate"):
        answered(solid(), "optimal", [[[4, 6]]], certificates=[certificate])


@pytest.mark.parametrize(("first", "certified"), [(5, True), (5.0001, False), (10, False)])
def test_a_level_is_confirmed_only_if_it_is_the_highest(first, certified):
    plan = [[first], [10 - first]]
    solution = answered(trade_off(goals=GOALS), "optimal", plan, certificates=EVEN)
    assert solution.certified == certified


def test_a_vanishing_weight_does_not_show_that_ties_are_broken():
    problem = ft.TransportProblem([1, 1], [1], {"a": [[1], [1]], "b": [[2], [1]]})
    certificates = [Certificate({"a": 1}), Certificate({"a": 1, "b": 1e-30})]
    claims = {"certificates": certificates, "priorities": {"a": 0, "b": 0}}
    assert not answered(problem, "optimal", [[1], [0]], **claims).certified
    assert answered(problem, "optimal", [[0], [1]], **claims).certified


@pytest.mark.parametrize(("slack", "certified"), [(0.5, True), (0.4, False), (0.6, False)])
def test_priorities_must_use_their_slack_and_no_more(slack, certified):
    claims = {"certificates": [Certificate({"a": 1}), *EVEN], "priorities": {"a": slack, "b": 0}}
    assert answered(trade_off(), "optimal", [[7.5], [2.5]], **claims).certified == certified


@pytest.mark.parametrize(("worst", "certified"), [(19.999, True), (20, False)])
def test_goals_are_confirmed_out_of_reach_only_if_they_are(worst, certified):
    problem = trade_off(goals={"a": (10, worst), "b": (10, 20)})
    assert answered(problem, "infeasible", reason="No.", certificates=EVEN).certified == certified


def test_a_front_that_lacks_a_corner_is_not_confirmed():
    class Forgetful(LambdaMax):
        def solve(self, task):
            outcome = super().solve(task)
            return attrs.evolve(outcome, front=[*outcome.front[:2], *outcome.front[3:]])

    assert not ft.solve(ft.example("two-objectives"), Forgetful(front=True)).certified


@pytest.mark.parametrize("method", ["ranked", "lambda-max", "preemptive"])
@pytest.mark.parametrize(
    "problem",
    [
        solid().replace(conveyances=[4, 5]),
        ft.TransportProblem([1, 9], [5], {"a": [[1], [None]]}),
        ft.TransportProblem([1], [1], {"a": [[None]]}),
        ft.TransportProblem([5], [5], {"a": [[1]]}, constraints=lambda ship: [ship.sum() <= 4]),
        ft.TransportProblem([12], [12], {"a": np.ones((1, 1, 11))}, conveyances=[1] * 11),
    ],
)
def test_no_plan_is_certified(problem, method):
    solution = ft.solve(problem, method)
    assert (solution.status, solution.certified) == ("infeasible", True)


@pytest.mark.parametrize(
    "problem",
    [
        solid().replace(goals={"a": (0, 21)}),
        trade_off(goals={"a": (10, 15), "b": (10, 15)}),
        trade_off(goals={"a": (10, 15), "b": (15, 15)}, constraints=lambda ship: [ship <= 9]),
    ],
)
def test_goals_out_of_reach_are_certified(problem):
    solution = ft.solve(problem, "lambda-max")
    assert (solution.status, solution.certified) == ("infeasible", True)


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize(("shape", "solver"), [((1, 2, 11), None), ((3, 3, 2), "HIGHS")])
def test_a_programs_answer_is_certified(shape, solver, way):
    assert ft.solve(random_case(1, shape, top=None).problem(), solver=solver, **way).certified


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize(
    "constraints",
    [
        lambda ship: [cp.abs(ship[0, 0] - ship[1, 0]) <= 4],
        lambda ship: [ship[0, 0] == 5 + cp.Variable(bounds=[-2, 2])],
    ],
)
def test_piecewise_linear_constraints_and_further_variables_are_certified(constraints, way):
    solution = ft.solve(trade_off(constraints=constraints), **way)
    assert solution.certified
    assert solution.payoff["a"] == pytest.approx({"a": 16, "b": 24})
    assert ("taking the payoff table from" in solution.proof) == ("priorities" not in way)


def test_a_price_that_leaves_a_further_variable_unbalanced_confirms_nothing():
    spare = cp.Variable()
    problem = ft.TransportProblem(
        [10, 10], [10], {"a": [[1], [3]]}, constraints=lambda ship: [ship[0, 0] <= 4 + spare]
    )
    certificates = [Certificate({"a": 1}, constraints=[2])]
    assert not answered(problem, "optimal", [[4], [6]], certificates=certificates).certified


@pytest.mark.parametrize("method", ["alpha-cuts", "chanas"])
def test_no_plan_at_any_level_is_certified(method):
    solution = ft.solve(ft.TransportProblem([(1, 2, 3)], [(4, 5, 6)], {"cost": [[1]]}), method)
    assert (solution.status, solution.certified) == ("infeasible", True)


def test_a_goal_that_nothing_gives_ends_is_not_dropped_in_silence():
    solution = ft.solve(solid().replace(goals={"a": ft.Goal(shape="hyperbolic")}))
    assert "The goal for a is not used" in solution.warnings[0]


@settings(max_examples=25)
@given(
    seed=st.integers(0, 10**6),
    shape=st.sampled_from([(4, 5), (3, 4, 3)]),
    way=st.sampled_from([None, *WAYS]),
    unit=st.sampled_from([1e-6, 1 / 3, 1, 1e10]),
    prices=st.tuples(*[st.sampled_from([1e-6, 1, 1e10])] * 2),
    constants=st.tuples(*[st.sampled_from([0, 1e6, 1e9])] * 2),
)
def test_units_and_constants_change_no_plan(seed, shape, way, unit, prices, constants):
    case = random_case(seed, shape, 1 if way is None else 2, top=10**5)
    tables = [(t + c) * p for t, c, p in zip(case.tables, constants, prices, strict=False)]
    changed = Case([unit * each for each in case.limits], np.array(tables))
    plain, solution = (ft.solve(each.problem(), **way or {}) for each in (case, changed))
    assert (solution.status, solution.certified) == (plain.status, True)
    assert len(solution.front) == len(plain.front)
    assert solution.plan / unit == pytest.approx(plain.plan, abs=1e-6)
    assert ft.dominating(solution) is None


@settings(max_examples=3)
@given(st.integers(0, 10**6), st.sampled_from(WAYS[:2]), st.sampled_from([1e-6, 1, 1e10]))
def test_nor_do_they_in_whole_units(seed, way, price):
    case = random_case(seed, (2, 3, 2), integer=True, top=1000)
    changed = Case(case.limits, (case.tables + 1e8) * price, integer=True)
    plain, solution = (ft.solve(each.problem(), **way) for each in (case, changed))
    assert solution.status == plain.status
    assert case.costs @ solution.plan.ravel() == pytest.approx(totals(plain))


def test_the_whole_unit_level_is_exact_beside_a_large_constant():
    tables = 1e6 + np.array([[[0, 7], [7, 0]], [[0, 7], [9, 1]], [[0, 0], [4, 8]]])
    case = Case([[333_900, 83_001], [176_188, 240_713]], tables, integer=True)
    solution = ft.solve(case.problem())
    # What the second source sends to the first destination settles the plan.
    moved = np.arange(83_002)
    plans = np.array([176_188 - moved, 157_712 + moved, moved, 83_001 - moved])
    best, worst = np.transpose(list(solution.goals.values()))[:, :, None]
    highest = ((worst - case.costs @ plans) / (worst - best)).min(axis=0).max()
    assert solution.status == "optimal"
    assert solution.satisfaction == solution.bound == pytest.approx(highest, abs=1e-12)
    assert highest == pytest.approx(0.499994, abs=1e-6)
