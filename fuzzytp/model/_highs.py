"""Running HiGHS on a compiled linear program: scaled going in, whole and unscaled coming out."""

import time
from typing import Any

import attrs
import numpy as np

from fuzzytp.model._scaling import Floats, scaling
from fuzzytp.model._solvers import Options

_FEASIBLE_POINT = 2  # HiGHS's kSolutionStatusFeasible
_STRICT_INTEGERS = {"mip_feasibility_tolerance": 1e-10}


@attrs.frozen
class Run:
    """A solver's raw answer, with what cvxpy does not pass on.

    `sound` says whether the point is feasible, or is None where that is still to be checked.
    `bound` is on the compiled objective: minimised, and without its constant.
    """

    answer: Any
    sound: bool | None = None
    bound: float | None = None


def run_highs(interface: Any, data: dict[str, Any], options: Options) -> Run:
    """Solve cvxpy's data for HiGHS through cvxpy's own interface to it."""
    started = time.monotonic()
    integers = data["int_vars_idx"] + data["bool_vars_idx"]
    factors = scaling(data["A"], data["b"], data["c"], integers)
    matrix = data["A"].tocsc(copy=True)
    matrix.data *= factors.rows[matrix.indices] * np.repeat(factors.columns, np.diff(matrix.indptr))
    scaled = data | {
        "A": matrix,
        "b": data["b"] * factors.rows,
        "c": data["c"] * factors.columns * factors.cost,
    }
    for side in ("lower_bounds", "upper_bounds"):
        if data.get(side) is not None:
            scaled[side] = data[side] / factors.columns

    answer = interface.solve_via_data(scaled, False, False, dict(options))
    point, intact = _rounded(answer, scaled, integers)
    if not intact:
        # A millionth of a unit passes for none, and is a lot beside a coefficient of millions.
        stricter = options | _STRICT_INTEGERS
        if "time_limit" in options:
            stricter["time_limit"] = max(options["time_limit"] + started - time.monotonic(), 0.0)
        answer = interface.solve_via_data(scaled, False, False, stricter)
        point, intact = _rounded(answer, scaled, integers)

    solution, info = answer["solution"], answer["info"]
    if point.size:
        solution.col_value = point * factors.columns
    if solution.dual_valid:
        solution.row_dual = np.array(solution.row_dual) * factors.rows / factors.cost
    if "dual_ray" in answer:
        *flags, ray = answer["dual_ray"]
        answer["dual_ray"] = (*flags, ray * factors.rows)
    found = info.primal_solution_status == _FEASIBLE_POINT
    bound = info.mip_dual_bound / factors.cost if integers and info.mip_node_count >= 0 else None
    if found:
        return Run(answer, True if intact else None, bound)
    return Run(answer, None if answer["model_status"] == "kOptimal" else False, bound)


def _rounded(answer: Any, data: dict[str, Any], integers: list[int]) -> tuple[Floats, bool]:
    """The point with its integers whole, and whether its rows and its cost survived that."""
    raw = np.array(answer["solution"].col_value)
    if not integers or answer["info"].primal_solution_status != _FEASIBLE_POINT:
        return raw, True
    point = raw.copy()
    point[integers] = np.round(raw[integers])
    excess = data["A"] @ point - data["b"]
    equalities = slice(data["dims"].zero)
    excess[equalities] = np.abs(excess[equalities])
    rows_hold = np.all(excess <= 2e-6 + 1e-13 * (abs(data["A"]) @ np.abs(point)))
    cost_holds = data["c"] @ (point - raw) <= 1e-6 + 1e-13 * (np.abs(data["c"]) @ np.abs(point))
    return point, bool(rows_hold and cost_holds)
