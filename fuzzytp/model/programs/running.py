"""Running a solver once on a compiled program: scaled going in, whole and unscaled coming out."""

import copy
import time
from typing import Any

import attrs
import cvxpy as cp
import numpy as np
from cvxpy.reductions.solution import Solution

from fuzzytp.model.programs import solvers
from fuzzytp.model.programs.compiled import Program
from fuzzytp.model.programs.scaling import Scaling
from fuzzytp.model.programs.solvers import Options
from fuzzytp.support.frozen import Floats

Data = dict[str, Any]

_FEASIBLE_POINT = 2  # HiGHS's kSolutionStatusFeasible
_LARGE = 50_000
# A small tree is searched sooner than HiGHS's restarts and heuristics repay their time.
_FEW_SWITCHES = 500
_SMALL_TREE = {"mip_allow_restart": False} | {
    f"mip_heuristic_run_{name}": False
    for name in ("rins", "rens", "root_reduced_cost", "feasibility_jump")
}


@attrs.frozen(eq=False)
class Run:
    """What a solver said, in the program's units. None of it is checked yet.

    Attributes:
        status: cvxpy's word for it, or the message of an error.
        prices: The rows' duals. Without a point, they may show that there is none.
        ray: A direction in which the objective may improve without end.
        bound: The bound of a branch-and-bound search, with the objective's constant.
    """

    status: str
    point: Floats | None = None
    prices: Floats | None = None
    ray: Floats | None = None
    bound: float | None = None
    statistics: Data = attrs.Factory(dict)


def run(program: Program, scaling: Scaling, options: Options) -> Run:
    """Solve through cvxpy's interface to the solver."""
    if (origin := scaling.origin) is not None:
        found = run(program.seen_from(origin), attrs.evolve(scaling, origin=None), options)
        point = None if found.point is None else np.clip(found.point + origin, *program.box)
        return attrs.evolve(found, point=point)
    interface = program.chain.solver
    data, _ = interface.apply(_scaled(program, scaling))
    try:
        if program.solver == "HIGHS" and program.integers.size:
            answer = _call_highs(interface, data, _highs_options(program, data, options))
        else:
            answer = interface.solve_via_data(data, False, False, _for_density(program) | options)
        solution = interface.invert(answer, program.inverse[-1])
    except solvers.failures(program.solver) as error:
        return Run(str(error))

    point = ray = bound = None
    # At a limit without a point, cvxpy would hand over HiGHS's zeros.
    empty = program.solver == "HIGHS" and not answer["info"].primal_solution_status
    if solution.status in cp.settings.SOLUTION_PRESENT and not empty:
        # CPLEX adds variables of its own after ours.
        point = _vector(next(iter(solution.primal_vars.values())), len(program.costs))
    if point is not None:
        point = np.clip(point * scaling.columns, *program.box)
        point[program.integers] = np.round(point[program.integers]) + 0.0  # -0 becomes 0
    elif program.solver == "CLARABEL":
        ray = np.array(answer.x) * scaling.columns
    if program.integers.size and (reached := solvers.bound(program.solver, answer)) is not None:
        bound = float(reached / scaling.cost + program.offset)
    if program.solver == "SCIPY" and program.has_big_m and point is not None:
        # SciPy cannot be told what counts as whole, and then its presolve cuts off optima.
        return Run(cp.OPTIMAL_INACCURATE, point)
    duals: list[Any] = [
        (solution.dual_vars or {}).get(each.id) for each in program.stuffed.constraints
    ]
    prices = _vector(np.concatenate([[], *map(np.ravel, duals)]), len(program.constants))
    if prices is not None:
        prices = _signs(program) * (scaling.rows.T @ prices) / scaling.cost
    return Run(solution.status, point, prices, ray, bound, solution.attr)


def unpack(problem: cp.Problem, program: Program, run: Run, status: str) -> None:
    """Put a run's point and prices in the user's variables and constraints."""
    duals, start = {}, 0
    if run.prices is not None:
        prices = _signs(program) * run.prices
        prices = program.cones.turning() @ prices if program.cones.turned.size else prices
        for each in program.stuffed.constraints:
            own, start = prices[start : start + each.size], start + each.size
            duals[each.id] = own if each.size != 1 else float(own[0])
    point = {} if run.point is None else {program.stuffed.x.id: run.point}
    solution = Solution(status, 0.0 if point else np.inf, point, duals, run.statistics)
    for reduction, record in zip(
        program.chain.reductions[-2::-1], program.inverse[-2::-1], strict=True
    ):
        solution = reduction.invert(solution, record)
    problem.unpack(solution)


def _signs(program: Program) -> Floats:
    """cvxpy negates equalities for conic solvers only, though their duals have one sign."""
    signs = np.ones(len(program.constants))
    signs[: program.cones.equalities] = 1 if program.stuffed.formatted else -1
    return signs


def _vector(values: Any, size: int) -> Floats | None:
    vector = np.array(values, dtype=float).ravel()[:size]
    return vector if len(vector) == size and np.isfinite(vector).all() else None


def _scaled(program: Program, scaling: Scaling) -> Any:
    """A stand-in for cvxpy's program, from which any solver's interface reads our numbers."""
    matrix = _by_column(scaling.rows @ program.matrix, scaling.columns)
    quadratic = _by_column(program.quadratic, scaling.columns * scaling.cost)
    quadratic.data *= scaling.columns[quadratic.indices]
    costs = program.costs * scaling.columns * scaling.cost
    numbers = costs, 0.0, matrix, scaling.rows @ program.constants
    stuffed = copy.copy(program.stuffed)
    stuffed.apply_parameters = lambda quad_obj=False: (quadratic, *numbers) if quad_obj else numbers
    if stuffed.lower_bounds is not None:
        stuffed.lower_bounds = program.lower / scaling.columns
    if stuffed.upper_bounds is not None:
        stuffed.upper_bounds = program.upper / scaling.columns
    return stuffed


def _by_column(matrix: Any, factors: Floats) -> Any:
    scaled = matrix.tocsc().sorted_indices()
    scaled.data *= np.repeat(factors, np.diff(scaled.indptr))
    return scaled


def _for_density(program: Program) -> Options:
    """HiGHS's presolve finds little in a large dense table, and takes half of the time there."""
    rows, columns = program.matrix.shape
    dense = program.matrix.nnz >= max(_LARGE, rows * columns / 4)
    return {"presolve": "off"} if dense and program.solver == "HIGHS" else {}


def _highs_options(program: Program, data: Data, options: Options) -> Options:
    if program.has_big_m:
        options = {"mip_feasibility_tolerance": 1e-9} | options
    few = not data["int_vars_idx"] and program.integers.size <= _FEW_SWITCHES
    if few and program.integers.size < len(program.costs) and "time_limit" not in options:
        options = _SMALL_TREE | options
    return options


def _call_highs(interface: Any, data: Data, options: Options) -> Any:
    started = time.monotonic()
    answer = interface.solve_via_data(data, False, False, dict(options))
    if _survives_rounding(answer, data):
        return answer
    # A millionth of a unit passes for none, and is a lot beside a coefficient of millions.
    stricter = options | {"mip_feasibility_tolerance": 1e-10}
    if "time_limit" in options:
        stricter["time_limit"] = max(options["time_limit"] + started - time.monotonic(), 0.0)
    return interface.solve_via_data(data, False, False, stricter)


def _survives_rounding(answer: Any, data: Data) -> bool:
    """Whether the answer's rows and its cost still hold once its integers are whole."""
    if answer["info"].primal_solution_status != _FEASIBLE_POINT:
        return True
    integers = [*data["int_vars_idx"], *data["bool_vars_idx"]]
    raw: Floats = np.array(answer["solution"].col_value)
    point = raw.copy()
    point[integers] = np.round(raw[integers])
    excess = data["A"] @ point - data["b"]
    equalities = slice(data["dims"].zero)
    excess[equalities] = np.abs(excess[equalities])
    rows_hold = np.all(excess <= 2e-6 + 1e-13 * (abs(data["A"]) @ np.abs(point)))
    cost_holds = data["c"] @ (point - raw) <= 1e-6 + 1e-13 * (np.abs(data["c"]) @ np.abs(point))
    return bool(rows_hold and cost_holds)
