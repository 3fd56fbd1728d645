"""Running a solver on a compiled program: scaled going in, whole and unscaled coming out."""

import math
import time
from typing import Any

import attrs
import cvxpy as cp
import numpy as np
from scipy import sparse

from fuzzytp.errors import SolverError
from fuzzytp.model.programs.scaling import Scaling, scaling
from fuzzytp.model.programs.solvers import Options
from fuzzytp.support.frozen import Floats

Data = dict[str, Any]

# These take cvxpy's rows in its own order: equalities, inequalities, then the other cones.
_SCALED = ("HIGHS", "SCIPY", "CLARABEL", "SCS")
_ROWS = (("A", "b"), ("G", "h"))
_FEASIBLE_POINT = 2  # HiGHS's kSolutionStatusFeasible


@attrs.frozen
class Run:
    """A cvxpy solution, with what cvxpy does not pass on.

    `sound` says whether the point is feasible, or is None where that is still to be checked.
    `bound` is on the objective as compiled, which is always minimised.
    """

    solution: Any
    sound: bool | None
    bound: float | None


def run(data: Data, chain: Any, inverse: list[Any], options: Options) -> Run:
    """Solve what `Problem.get_problem_data` returned, through cvxpy's interface to the solver."""
    *reductions, interface = chain.reductions
    data, factors = _with_whole_bounds(data), None
    if interface.name() in _SCALED and "c" in data and data.get("P") is None:
        data, factors = _scaled(data)
    try:
        answer, sound, bound = _call(interface, data, options)
    except cp.SolverError as error:
        raise SolverError(f"{interface.name()} failed: {error}") from error

    solution = interface.invert(answer, inverse[-1])
    if factors:
        _unscale(solution, factors, inverse[-1], interface)
    if bound is not None and math.isfinite(bound):
        bound = float(bound / (factors.cost if factors else 1) + inverse[-1][cp.settings.OFFSET])
    else:
        bound = None
    for reduction, record in zip(reductions[::-1], inverse[-2::-1], strict=True):
        solution = reduction.invert(solution, record)
    return Run(solution, sound, bound)


def _integers(data: Data) -> list[int]:
    return [*data.get("int_vars_idx", ()), *data.get("bool_vars_idx", ())]


def _with_whole_bounds(data: Data) -> Data:
    """Round the bounds of integer variables inward: fractional ones have misled solvers."""
    integers = _integers(data)
    for side, inward in (("lower_bounds", -1), ("upper_bounds", 1)):
        if integers and data.get(side) is not None:
            bounds = np.array(data[side], dtype=float)
            bounds[integers] = inward * np.floor(inward * bounds[integers] + 1e-9)
            data = data | {side: bounds}
    return data


def _scaled(data: Data) -> tuple[Data, Scaling]:
    blocks = [(left, right) for left, right in _ROWS if data.get(left) is not None]
    matrices = [data[left] for left, _ in blocks] or [sparse.csc_array((0, len(data["c"])))]
    limits = np.concatenate([[], *(data[right] for _, right in blocks)])
    linear = data["dims"].zero + data["dims"].nonneg
    matrix = sparse.vstack(matrices) if len(matrices) > 1 else matrices[0]
    factors = scaling(matrix, limits, data["c"], _integers(data), linear)

    scaled, start = data | {"c": data["c"] * factors.columns * factors.cost}, 0
    for left, right in blocks:
        block = data[left].tocsc(copy=True)
        rows = factors.rows[start : start + block.shape[0]]
        block.data *= rows[block.indices] * np.repeat(factors.columns, np.diff(block.indptr))
        scaled |= {left: block, right: data[right] * rows}
        start += len(rows)
    for side in ("lower_bounds", "upper_bounds"):
        if data.get(side) is not None:
            scaled[side] = data[side] / factors.columns
    return scaled, factors


def _unscale(solution: Any, factors: Scaling, record: Any, interface: Any) -> None:
    for key, point in (solution.primal_vars or {}).items():
        solution.primal_vars[key] = np.ravel(point) * factors.columns
    duals, start = solution.dual_vars or {}, 0
    for constraint in [*record[interface.EQ_CONSTR], *record[interface.NEQ_CONSTR]]:
        rows = factors.rows[start : start + constraint.size]
        if duals.get(constraint.id) is not None:
            scale = rows if np.size(duals[constraint.id]) == len(rows) > 1 else rows[:1].prod()
            duals[constraint.id] = duals[constraint.id] * scale / factors.cost
        start += constraint.size


def _call(interface: Any, data: Data, options: Options) -> tuple[Any, bool | None, float | None]:
    """The solver's raw answer, whether its point is sound, and its bound."""
    if interface.name() == "HIGHS" and "c" in data:
        return _call_highs(interface, data, options)
    answer = interface.solve_via_data(data, False, False, options)
    has_bound = interface.name() == "SCIPY" and _integers(data)
    return answer, None, answer.get("mip_dual_bound") if has_bound else None


def _call_highs(
    interface: Any, data: Data, options: Options
) -> tuple[Any, bool | None, float | None]:
    started = time.monotonic()
    answer = interface.solve_via_data(data, False, False, dict(options))
    if not (intact := _survives_rounding(answer, data)):
        # A millionth of a unit passes for none, and is a lot beside a coefficient of millions.
        stricter = options | {"mip_feasibility_tolerance": 1e-10}
        if "time_limit" in options:
            stricter["time_limit"] = max(options["time_limit"] + started - time.monotonic(), 0.0)
        answer = interface.solve_via_data(data, False, False, stricter)
        intact = _survives_rounding(answer, data)

    info = answer["info"]
    bound = info.mip_dual_bound if _integers(data) and info.mip_node_count >= 0 else None
    if info.primal_solution_status == _FEASIBLE_POINT:
        return answer, intact or None, bound
    # At a limit without a point, cvxpy would hand over zeros.
    return answer, None if answer["model_status"] == "kOptimal" else False, bound


def _survives_rounding(answer: Any, data: Data) -> bool:
    """Make the answer's integers whole, and say whether its rows and its cost still hold."""
    integers = _integers(data)
    if not integers or answer["info"].primal_solution_status != _FEASIBLE_POINT:
        return True
    raw: Floats = np.array(answer["solution"].col_value)
    point = raw.copy()
    point[integers] = np.round(raw[integers])
    answer["solution"].col_value = point
    excess = data["A"] @ point - data["b"]
    equalities = slice(data["dims"].zero)
    excess[equalities] = np.abs(excess[equalities])
    rows_hold = np.all(excess <= 2e-6 + 1e-13 * (abs(data["A"]) @ np.abs(point)))
    cost_holds = data["c"] @ (point - raw) <= 1e-6 + 1e-13 * (np.abs(data["c"]) @ np.abs(point))
    return bool(rows_hold and cost_holds)
