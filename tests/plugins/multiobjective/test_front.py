import itertools

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fuzzytp as ft
from fuzzytp.plugin import TransportTask
from fuzzytp_multiobjective import listing
from tests.plugins.multiobjective.reference import Case, random_case, totals
from tests.plugins.multiobjective.test_lambda_max import trade_off


def points(front):
    return np.array([totals(point) for point in front])


@pytest.mark.parametrize("solver", [None, "HIGHS", "CLARABEL"])
def test_the_textbook_corners(solver):
    solution = ft.solve(ft.example("two-objectives"), front=True, solver=solver)
    corners = [(143, 265), (156, 200), (176, 175), (186, 171), (208, 167)]
    assert points(solution.front) == pytest.approx(np.array(corners))
    assert "segments" in solution.proof


@settings(max_examples=6)
@given(st.integers(0, 10**6), st.sampled_from([(4, 5), (2, 4, 2)]), st.sampled_from([3, None]))
def test_corners_and_segments_are_the_whole_front(seed, shape, top):
    case = random_case(seed, shape, top=top)
    front = points(ft.pareto_front(case.problem()))
    assert front[[0, -1]] == pytest.approx(case.payoff(), abs=1e-5)
    for left, right in itertools.pairwise(front):
        first, second = (left + right) / 2
        assert case.minimum(case.costs[1], case.costs[:1], first) == pytest.approx(second)
    across, up = np.diff(front, axis=0).T
    assert (np.diff(up / across) > 1e-9).all()


@pytest.mark.parametrize("integer", [False, True])
@pytest.mark.parametrize("solver", [None, "HIGHS"])
def test_no_weakly_dominated_point_is_kept(integer, solver):
    offers = [(1, 12), (1, 9), (5, 8), (5, 7), (6, 7), (12, 1), (9, 1)]
    case = Case([[1] * 7, [1]], np.transpose(offers)[:, :, None] * 1.0, integer)
    front = points(ft.pareto_front(case.problem(), solver=solver)).tolist()
    assert front == ([[1, 9], [5, 7], [9, 1]] if integer else [[1, 9], [9, 1]])


@settings(max_examples=12)
@given(
    st.integers(0, 10**6),
    st.sampled_from([(3, 4), (2, 3, 2), (1, 4, 3)]),
    st.sampled_from([4, 50, 10**6, None]),
)
def test_whole_units_agree_with_enumeration(seed, shape, top):
    case = random_case(seed, shape, integer=True, top=top, most=4)
    solution = ft.solve(case.problem(), front=True)
    assert solution.status == "optimal"
    assert points(solution.front) == pytest.approx(case.whole_front(), rel=1e-9)


@pytest.mark.parametrize("longest", [0, 100])
@pytest.mark.parametrize(("top", "offset"), [(None, 0), (20, 0), (20, 1e7)])
def test_integer_programs_find_what_is_not_listed(monkeypatch, longest, top, offset):
    monkeypatch.setattr(listing, "_LARGEST_LIST", longest)
    case = random_case(22, (1, 4, 3), integer=True, top=top, most=4)
    expected = case.whole_front() / [1, 7] + offset * sum(case.limits[1])
    case.tables = case.tables / np.reshape([1, 7], (2, 1, 1, 1)) + offset
    solution = ft.solve(case.problem(), front=True)
    assert points(solution.front) == pytest.approx(expected, abs=1e-6)
    if not longest:
        assert ("except any" in solution.proof) == (top is None)


def test_the_crates_front_holds_the_compromise():
    solution = ft.solve(ft.example("crates"), front=True)
    # A separate ε-constraint sweep, written directly for HiGHS, counts as many.
    assert (solution.status, len(solution.front)) == ("optimal", 931)
    assert max(point.satisfaction for point in solution.front) == pytest.approx(0.536405, abs=1e-6)


@pytest.mark.parametrize("solver", [None, "HIGHS"])
def test_a_front_cut_short_is_labelled_and_true(monkeypatch, solver):
    case = random_case(3, (3, 4), integer=True, top=50, most=4)
    whole, found = case.whole_front().tolist(), []

    def watch(activity, _):
        if activity.startswith("Tracing"):
            found.append(activity)

    monkeypatch.setattr(TransportTask, "time_left", lambda _: 0 if len(found) > 3 else 60)
    solution = ft.solve(case.problem(), front=True, solver=solver, progress=watch)
    assert solution.status == "feasible"
    assert "The front is partial" in solution.warnings[-1]
    assert 2 < len(solution.front) < len(whole)
    assert all(point in whole for point in points(solution.front).tolist())


def test_goals_priorities_and_signs_leave_the_front_alone():
    ends = [[10, 30], [30, 10]]
    assert points(ft.pareto_front(trade_off(), priorities=["b"])).tolist() == ends
    assert points(ft.pareto_front(trade_off(maximize=["a", "b"]))).tolist() == ends[::-1]
    assert points(ft.pareto_front(trade_off(maximize="b"))).tolist() == ends[:1]
    unmet = ft.solve(trade_off(goals={"a": (2, 5)}), front=True)
    assert points(unmet.front).tolist() == ends
    assert any("Nothing can meet the goal for a" in warning for warning in unmet.warnings)


def test_a_front_needs_two_objectives():
    with pytest.raises(ft.RefusedError, match="exactly two objectives, not 3"):
        ft.pareto_front(random_case(0, (2, 2), 3).problem())
