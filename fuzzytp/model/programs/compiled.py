"""A cvxpy problem as matrices, and the sizes that its numbers give its variables."""

import functools
from typing import Any

import attrs
import cvxpy as cp
import numpy as np
from scipy import sparse

from fuzzytp.errors import InputError
from fuzzytp.model.programs import solvers
from fuzzytp.model.programs.cones import Cones, cones_of
from fuzzytp.model.programs.units import fitted_units
from fuzzytp.support.frozen import Floats

_WEAK = 0.1  # a ceiling may be far too loose, and a cost may be a penalty
_SLIVER = 1e-5


@attrs.frozen(eq=False, slots=False)
class Program:
    """Minimise ½ x·quadratic·x + costs·x + offset, with `matrix @ x + constants` in the cones.

    `stuffed`, `chain` and `inverse` are cvxpy's, and lead to the solver and back to the user.
    """

    quadratic: Any
    costs: Floats
    offset: float
    matrix: Any
    constants: Floats
    cones: Cones
    lower: Floats
    upper: Floats
    integers: Any
    stuffed: Any
    chain: Any
    inverse: list[Any]

    @property
    def solver(self) -> str:
        return solvers.name_of(self.chain.solver)

    @property
    def is_linear(self) -> bool:
        return not (self.has_cones or self.quadratic.nnz)

    @property
    def has_cones(self) -> bool:
        return self.cones.linear < len(self.constants)

    @property
    def has_big_m(self) -> bool:
        """Whether so little of some integer variable matters that it might pass for none."""
        return bool(np.any(self.units[self.integers] < _SLIVER))

    def value_at(self, point: Floats) -> float:
        return float(point @ (self.costs + self.quadratic @ point / 2) + self.offset)

    def seen_from(self, origin: Floats) -> "Program":
        """The same program, in variables that are 0 at the origin."""
        return attrs.evolve(
            self,
            costs=self.costs + self.quadratic @ origin,
            offset=self.value_at(origin),
            constants=self.constants + self.matrix @ origin,
            lower=self.lower - origin,
            upper=self.upper - origin,
        )

    @functools.cached_property
    def absolute(self) -> Any:
        return abs(self.matrix)

    @functools.cached_property
    def entries(self) -> tuple[Any, Any, Floats]:
        """The row, the column and the exponent of each coefficient."""
        column = np.repeat(np.arange(len(self.costs)), np.diff(self.matrix.indptr))
        return self.matrix.indices.astype(int), column, np.log2(self.absolute.data)

    @functools.cached_property
    def limits(self) -> Floats:
        """The size of each row's constant, or 0 if it is infinite."""
        return np.where(np.isfinite(self.constants), np.abs(self.constants), 0)

    @functools.cached_property
    def demands(self) -> Any:
        """Which rows are linear and do not hold at zero."""
        rows = np.arange(len(self.constants))
        broken = np.where(rows < self.cones.equalities, self.constants != 0, self.constants < 0)
        return broken & (rows < self.cones.linear)

    @functools.cached_property
    def lone(self) -> Any:
        """Which rows are linear in one variable, and so are bounds."""
        lone = np.bincount(self.entries[0], minlength=len(self.constants)) == 1
        lone[self.cones.linear :] = False
        return lone

    @functools.cached_property
    def box(self) -> tuple[Floats, Floats]:
        """The variables' bounds, with those that are written as rows."""
        (chosen,) = np.nonzero(self.lone[self.entries[0]])
        row, column = self.entries[0][chosen], self.entries[1][chosen]
        slope, fixed = self.matrix.data[chosen], row < self.cones.equalities
        ends, lower, upper = -self.constants[row] / slope, self.lower.copy(), self.upper.copy()
        np.maximum.at(lower, column, np.where(fixed | (slope > 0), ends, -np.inf))
        np.minimum.at(upper, column, np.where(fixed | (slope < 0), ends, np.inf))
        return lower, upper

    @functools.cached_property
    def units(self) -> Floats:
        """A size for each variable, which follows any change of the user's units."""
        units = fitted_units(len(self.costs), *self._terms())
        widest = np.exp2(np.ceil(np.log2(np.abs(self.box).max(axis=0))))
        return np.asarray(np.where(widest > 0, np.minimum(units, widest), units))

    def _terms(self) -> tuple[Any, ...]:
        """Every number that bears on the units. Constants stand in a last column."""
        count, last = len(self.constants), len(self.costs)
        (limited,), (priced,) = np.nonzero(self.limits), np.nonzero(self.costs)
        curvature = self.quadratic.diagonal()
        (curved,) = np.nonzero(curvature)
        ends = np.r_[self.lower, -self.upper]
        (bounded,) = np.nonzero(np.isfinite(ends) & (ends != 0))
        own = count + 2 + np.arange(len(bounded))
        # Ceilings on single variables are many and often idle, so they count as one.
        idle = _WEAK**2 / last
        firm = self.demands | (np.arange(count) >= self.cones.linear)
        trust = np.where(firm, 1, np.where(self.lone, idle, _WEAK))
        weight = np.where(ends[bounded] > 0, 1, idle)
        groups: list[tuple[Any, ...]] = [
            (*self.entries, 1.0),
            (limited, last, np.log2(self.limits[limited]), trust[limited]),
            (count, priced, np.log2(np.abs(self.costs[priced])), _WEAK**2),
            (count + 1, curved, np.log2(np.abs(curvature[curved])) / 2, _WEAK**2),
            (own, bounded % last, 0.0, weight),
            (own, last, np.log2(np.abs(ends[bounded])), weight),
        ]
        # The roots of the squared terms have half the objective's exponent.
        added, size = np.r_[count, count + 1, own], count + 2 + len(own)
        more = np.where(added == count + 1, 0.5, 1), added, np.r_[count, count, own]
        shares, *places = map(np.concatenate, zip(self.cones.ties, more, strict=True))
        ties = sparse.coo_array((shares, places), shape=(size, size))
        arrays = (np.broadcast_arrays(*group) for group in groups)
        return ties, *map(np.concatenate, zip(*arrays, strict=True))


def compile_program(problem: cp.Problem, solver: str | None) -> Program:
    """The problem as a solver would get it, or an `InputError` that says why it cannot."""
    data, chain, inverse = _problem_data(problem, solver)
    stuffed = data[cp.settings.PARAM_PROB]
    *squares, costs, offset, matrix, constants = stuffed.apply_parameters(
        quad_obj=stuffed.P is not None
    )
    size, matrix = len(costs), sparse.csc_array(matrix, copy=True)
    quadratic = sparse.csc_array(squares[0] if squares else (size, size), copy=True)
    # cvxpy makes this check only on its own way to a solver. A limit may be infinite.
    finite = all(np.isfinite(each).all() for each in (costs, matrix.data, quadratic.data))
    if not finite or np.isnan(constants).any():
        raise InputError("the model's data hold NaN or an infinite coefficient")

    cones = cones_of(stuffed.cone_dims, chain.solver, matrix)
    if cones.turned.size:
        matrix, constants = (cones.turning() @ matrix).tocsc(), cones.turning() @ constants
    matrix.eliminate_zeros()
    quadratic.eliminate_zeros()
    numbers = quadratic, costs, float(offset), matrix, constants
    return Program(*numbers, cones, *_domains(stuffed), stuffed, chain, inverse)


def _domains(stuffed: Any) -> tuple[Floats, Floats, Any]:
    """The bounds and the integer columns. Fractional bounds on those have misled solvers."""
    lower, upper = (
        np.full(stuffed.x.size, missing) if ends is None else np.array(ends, dtype=float)
        for ends, missing in ((stuffed.lower_bounds, -np.inf), (stuffed.upper_bounds, np.inf))
    )
    switches, counts = (
        np.array([index[0] for index in each], dtype=int)
        for each in (stuffed.x.boolean_idx, stuffed.x.integer_idx)
    )
    integers = np.union1d(switches, counts)
    lower[switches], upper[switches] = lower[switches].clip(min=0), upper[switches].clip(max=1)
    lower[integers] = np.ceil(lower[integers] - 1e-9)
    upper[integers] = np.floor(upper[integers] + 1e-9)
    return lower, upper, integers


def _problem_data(problem: cp.Problem, solver: str | None) -> Any:
    if not problem.variables():
        raise InputError("the model has no variables")
    try:
        # Clarabel's last point is wanted even if it has stalled, since we judge it ourselves.
        wishes = {"accept_unknown": True} if solver == "CLARABEL" else {}
        # cvxpy's SciPy backend is the faster on a few large tables, and the slower on many small.
        sizes = [each.size for each in problem.constants()]
        bulky = sum(sizes) >= max(100_000, 2000 * len(sizes))
        # With more than two axes cvxpy takes it anyway, but warns.
        backend = "SCIPY" if bulky or problem._max_ndim() > 2 else None
        return problem.get_problem_data(
            solvers.interface(solver), solver_opts=wishes, canon_backend=backend
        )
    except cp.DCPError as error:
        raise InputError(f"the model is not convex by cvxpy's rules. {error}") from error
    except cp.SolverError as error:
        if solver is None:
            raise InputError(
                "no installed solver takes integer variables together with nonlinear terms; "
                "install one that does, such as SCIP (pip install pyscipopt)"
            ) from error
        if problem.is_mixed_integer():
            raise InputError(
                f"{solver} cannot solve this kind of model with integer variables"
            ) from error
        raise InputError(f"{solver} cannot solve this kind of model. {error}") from error
    except (ValueError, cp.error.ParameterError) as error:
        raise InputError(f"cvxpy cannot compile the model. {error}") from error
