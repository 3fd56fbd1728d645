"""Curves that rise without end, or never reach a limit, have no ray and no certificate."""

import warnings

import cvxpy as cp
import numpy as np
import pytest

from fuzzytp.errors import InputError
from fuzzytp.model import solve_program

x, y, z = (cp.Variable(nonneg=True) for _ in range(3))
w = cp.Variable()


@pytest.mark.parametrize(
    ("gain", "rows"),
    [
        (cp.log(x) + y, [y <= 1e9]),
        (cp.sqrt(x) + 1e12 * y, [y <= 1]),
        (cp.log(x) + 1e9 * y, [y <= 1, x == z + y]),
        (cp.sqrt(x - z - 1) + y, [y <= 1e9]),
        (cp.log(cp.log(x)), [x <= z]),
        (w, [w**2 <= y]),
    ],
)
def test_endless(gain, rows):
    with pytest.raises(InputError, match="unbounded"):
        solve_program(cp.Problem(cp.Maximize(gain), rows))


@pytest.mark.parametrize(
    "rows",
    [
        [cp.exp(w) <= 0],
        [cp.exp(w) + x <= 1, x >= 1],
        [cp.inv_pos(z) <= x - 1, w**2 <= 1 - x],
        [cp.log(x) >= -1000, x + y == z, z <= 0],
    ],
)
def test_shut(rows):
    assert solve_program(cp.Problem(cp.Maximize(cp.log(y + 1)), rows)).status == "infeasible"


@pytest.mark.parametrize(
    ("gain", "rows", "best"),
    [
        (cp.log(x) - 1e-6 * x, [], np.log(1e6) - 1),
        (cp.log(x), [x + z == 2], np.log(2)),
        (w, [cp.exp(w) <= 1e-30], np.log(1e-30)),
        (w, [cp.exp(w) + x <= 1, x >= 0.5], np.log(0.5)),
        (cp.sqrt(x) + 1, [x + y <= 4], 3),
        (cp.sqrt(x - 1) - 1e-8 * x, [], 2.5e7),
        (cp.sqrt(x + 1), [x <= 1e12], 1e6),
    ],
)
def test_what_only_looks_so(gain, rows, best):
    result = solve_program(cp.Problem(cp.Maximize(gain), rows))
    assert (result.status, result.value) == ("optimal", pytest.approx(best))


@pytest.mark.parametrize("curve", [cp.log, cp.sqrt])
def test_a_faint_gain_that_signs_cannot_prove_is_no_optimum(curve):
    rows = [cp.square(x - z) <= 1, y <= 1e9]
    result = solve_program(cp.Problem(cp.Maximize(curve(x) + y), rows))
    assert (result.status, result.bound) == ("feasible", None)


def test_a_thin_parabola_is_no_ray():
    problem = cp.Problem(cp.Maximize(x - 1e-7 * y), [cp.norm(cp.hstack([x, y - 1])) <= y + 1])
    assert solve_program(problem).status in ("optimal", "feasible")


def test_a_finite_set_counts_as_integers():
    problem = cp.Problem(cp.Maximize(w), [cp.FiniteSet(w, [1, 3, 7]), w <= 5])
    with warnings.catch_warnings(action="ignore", category=FutureWarning):  # cvxpy's own
        assert solve_program(problem).value == 3
