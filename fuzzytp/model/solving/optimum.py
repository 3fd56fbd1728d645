"""The optimal value of a model as a fuzzy number, from two programs a level.

With known signs, one choice of data is the most favourable for every point at once, and one the
least. The optimum moves monotonically between them.
"""

import time
from collections.abc import Iterable, Sequence

import attrs
import cvxpy as cp
import numpy as np

import fuzzynum as fn
from fuzzynum.expressions import FuzzyExpression
from fuzzytp.core.status import Status
from fuzzytp.errors import InputError, SolverError, listing, unknown
from fuzzytp.model import inputs
from fuzzytp.model.elements.objectives import Aim
from fuzzytp.model.elements.readings import cut_end
from fuzzytp.model.parts import Parts
from fuzzytp.model.programs.solving import UnboundedError, check_limits, solve_program
from fuzzytp.support.wording import number

_REFUSAL = "two programs a level do not give the fuzzy optimum exactly"


@attrs.frozen(init=False, eq=False, repr=False)
class FuzzyOptimum(fn.PiecewiseLinear):
    """A model's optimal value, exact at the levels in `exact_at` and interpolated between them.

    A copy of a datum, such as `2 * a` or `A[0, 0]`, varies by itself. If it should vary with its
    original, the true cuts lie within these.

    Attributes:
        exact_at: The levels that were solved.
    """

    exact_at: tuple[float, ...] = ()

    def __init__(self, levels: Sequence[float], lower: Sequence[float], upper: Sequence[float]):
        below = [0] * (levels[0] > 0)
        ends = ([side[at] for at in below] + list(side) for side in (lower, upper))
        super().__init__([*below, *levels], *ends)
        object.__setattr__(self, "exact_at", tuple(levels))

    @property
    def note(self) -> str:
        """What is exact and what is not, in words."""
        levels = listing([f"{level:g}" for level in self.exact_at], most=12)
        note = (
            f"exact at levels {levels}, and interpolated between them; "
            "data computed or copied from one another count as independent"
        )
        if lowest := self.exact_at[0]:
            note += (
                f"; level 0 has no finite cut, and that at {lowest:g} stands in below {lowest:g}"
            )
        return note

    def __repr__(self) -> str:
        return (
            f"<FuzzyOptimum: {_cuts_text({at: self.cut(at) for at in self.exact_at})}; {self.note}>"
        )


class _NoCutError(InputError):
    """Some of a level's data give no optimum."""


def fuzzy_optimum(
    parts: Parts,
    levels: Iterable[float],
    objective: str | None,
    solver: str | None,
    time_limit: float | None,
) -> FuzzyOptimum:
    check_limits(time_limit, 0)
    deadline = None if time_limit is None else time.monotonic() + time_limit
    if not isinstance(levels, Iterable):
        raise InputError(f"levels must be a list of numbers from 0 to 1, not {levels!r}")
    asked = {inputs.fraction(level, "a level") for level in levels} | {1.0}
    aim, known = _chosen(parts, objective), parts.bounds
    aim = attrs.evolve(aim, expression=aim.expression.assuming(known))
    signed = {name: each.assuming(known) for name, each in parts.comparisons.items()}
    parts = attrs.evolve(parts, comparisons=signed)
    _require_monotone(parts, aim)
    cuts, faults = {}, []
    for level in sorted(asked | {0.0}):
        try:
            ends = [_optimum(parts, aim, level, end, solver, deadline) for end in (0, 1)]
        except _NoCutError as error:
            faults += [f"at level {level:g} {error}"] * (level in asked)
        else:
            cuts[level] = min(ends), max(ends)
    if faults:
        found = f". Ask for other levels; these have cuts: {_cuts_text(cuts)}" if cuts else ""
        raise InputError(f"{aim.name!r} has no fuzzy optimum: {'; '.join(faults)}{found}")
    # Round-off must not let a cut poke out of the one below it.
    lower, upper = np.transpose(list(cuts.values())[::-1])
    lower, upper = np.minimum.accumulate(lower)[::-1], np.maximum.accumulate(upper)[::-1]
    return FuzzyOptimum(list(cuts), lower.tolist(), upper.tolist())


def _chosen(parts: Parts, name: str | None) -> Aim:
    if name is None and len(parts.aims) == 1:
        return next(iter(parts.aims.values()))
    if name is None:
        names = listing([repr(each) for each in parts.aims])
        choice = f"pass objective= to choose among {names}" if names else "the model has none"
        raise InputError(f"a fuzzy optimum is that of one objective: {choice}")
    if name not in parts.aims:
        raise unknown("objective", name, parts.aims)
    return parts.aims[name]


def _require_monotone(parts: Parts, aim: Aim) -> None:
    if parts.soft:
        raise InputError(
            f"the fuzzy optimum takes hard constraints only, and {parts.soft[0].name!r} is soft; "
            "solve_at gives the optimum at each level of satisfaction"
        )
    expressions = [aim.expression]
    for name, comparison in parts.comparisons.items():
        sides = [comparison.constraint.left, comparison.constraint.right]
        if comparison.constraint.equality and any(side.is_fuzzy for side in sides):
            raise InputError(
                f"{_REFUSAL}: {name!r} is a fuzzy equality, so no data are the least favourable "
                "for every point"
            )
        expressions += sides
    if (datum := FuzzyExpression.reused(expressions)) is not None:
        raise InputError(
            f"{_REFUSAL}: the datum {datum} is used twice, and they would let each use vary by "
            "itself. If the uses are independent, make a number for each"
        )


def _optimum(
    parts: Parts, aim: Aim, level: float, end: int, solver: str | None, deadline: float | None
) -> float:
    """The optimum for the most (`end` 0) or the least (1) favourable data of a level."""

    def stand_in(name: str, expression: FuzzyExpression, sign: int) -> cp.Expression:
        try:
            crisp = cut_end(expression, level, end if sign > 0 else 1 - end)
        except ValueError:
            raise _NoCutError(f"the data of {name!r} are unbounded") from None
        except TypeError as error:
            raise InputError(f"{name!r} has no cuts: {error}") from error
        if not (sign * crisp).is_convex():
            raise InputError(
                f"{_REFUSAL}: in {name!r} a fuzzy number multiplies a variable of unknown sign. "
                "Declare it with nonneg=True or with bounds, or add x >= 0 to the model"
            )
        return crisp

    constraints = parts.crisp_constraints()
    for name, each in parts.comparisons.items():
        left, right = each.constraint.left, each.constraint.right
        left, right = stand_in(name, left, 1), stand_in(name, right, -1)
        constraints.append(left == right if each.constraint.equality else left <= right)
    goal = cp.Minimize(aim.sign * stand_in(aim.name, aim.expression, aim.sign))
    problem, data = cp.Problem(goal, constraints), f"the {('most', 'least')[end]} favourable data"
    held = [(variable, variable.value) for variable in problem.variables()]
    seconds = None if deadline is None else deadline - time.monotonic()
    try:
        result = solve_program(problem, solver=solver, time_limit=seconds)
    except UnboundedError:
        raise _NoCutError(f"the model is unbounded for {data}") from None
    finally:
        for variable, value in held:
            variable.save_value(value)
    if result.status is Status.INFEASIBLE:
        raise _NoCutError(f"the model is infeasible for {data}")
    if result.status is not Status.OPTIMAL or result.value is None:
        raise SolverError(
            f"the time limit or the solver's accuracy left level {level:g} unproved for {data}"
        )
    return aim.sign * result.value + 0.0


def _cuts_text(cuts: dict[float, tuple[float, float]]) -> str:
    return ", ".join(f"[{number(a)}; {number(b)}] at {at:g}" for at, (a, b) in cuts.items())
