"""Reads a plan in any form, and holds it to the routes and the limits."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from fuzzytp.core.cell_values import EXACT_INTEGERS, as_real
from fuzzytp.core.labels import positions_of
from fuzzytp.errors import InputError, PlanError, listing
from fuzzytp.flow import Limits, Shipments
from fuzzytp.support.frozen import Floats
from fuzzytp.support.wording import number
from fuzzytp.transport.problem import TransportProblem
from fuzzytp.transport.tables import AXES, route_name

# A total may miss its bound by this share of the bound, plus _DUST of all that is shipped.
_TOLERANCE = 1e-9
_DUST = 1e-13
_WHOLE = 1e-6
_NOTICEABLE = 1e-3
_VERBS = ("sends", "receives", "carries")


def as_shipments(plan: object, problem: TransportProblem) -> Shipments:
    """The plan's positive shipments in route order, in whole units if the problem asks."""
    given = plan if isinstance(plan, Shipments) else _located(*_entries(plan, problem), problem)
    routes, quantities = given.routes, given.quantities
    if routes.ndim != 1 or routes.shape != quantities.shape:
        raise PlanError("its shipments need one quantity for each route")
    if given.fuzzy is not None and given.fuzzy.shape != routes.shape:
        raise PlanError("its fuzzy shipments need one number for each route")
    ascending = bool((routes[1:] > routes[:-1]).all())
    ordered = routes if ascending else np.sort(routes)
    if len(routes) and (ordered[0] < 0 or ordered[-1] >= len(problem.routes)):
        raise PlanError("it ships on a route that does not exist")
    if not (ascending or np.diff(ordered).all()):
        raise PlanError("it lists a route twice")
    if ascending and not problem.integer and ((quantities > 0) & (quantities < np.inf)).all():
        return given

    def refuse(wrong: Any, why: str) -> None:
        for at in np.flatnonzero(wrong)[:1]:
            cell = [axis[at] for axis in problem.routes.coordinates(routes)]
            name = route_name(problem.labels, cell)
            raise PlanError(f"it ships {number(given.quantities[at])} from {name}, which is {why}")

    refuse(~np.isfinite(quantities), "not a finite quantity")
    if problem.integer:
        refuse(np.abs(quantities - np.rint(quantities)) > _WHOLE, "not a whole number of units")
        quantities = np.rint(quantities)
    refuse(quantities < -_DUST * np.abs(quantities).sum(), "negative")
    kept = np.flatnonzero(quantities > 0)
    return Shipments(routes, quantities, given.fuzzy)._at(kept[np.argsort(routes[kept])])


def require_within(totals: Sequence[Floats], limits: Limits, problem: TransportProblem) -> None:
    """Raise for the first source, destination or conveyance whose total is out of bounds."""
    for axis, (total, bounds) in enumerate(zip(totals, limits._gross, strict=True)):
        for sign, bound, word in ((1, bounds.upper, "most"), (-1, bounds.lower, "least")):
            excess = sign * (total - bound)
            if excess.max() <= 0:
                continue
            allowed = allowance(total, bound, totals)
            for at in np.flatnonzero(excess > allowed + limits.noise)[:1].tolist():
                rule = "exactly" if bounds.lower[at] == bounds.upper[at] else f"at {word}"
                raise PlanError(
                    f"{AXES[axis]} {problem.labels[axis][at]!r} {_VERBS[axis]} "
                    f"{number(total[at], 13)} where it should be {rule} {number(bound[at], 13)}"
                )


def carried_by(shipments: Shipments, problem: TransportProblem) -> Floats:
    """What each route carries."""
    return np.bincount(shipments.routes, shipments.quantities, len(problem.routes)).astype(float)


def own_totals(totals: Sequence[Floats], limits: Limits) -> tuple[tuple[Floats, ...], Floats]:
    """A checked plan's totals less what hubs pass on, and what each of them does pass on."""
    if (hubs := limits.hubs) is None:
        return tuple(totals), np.zeros(0)
    own = limits._own_totals(totals)
    passed = totals[0][hubs.rows] - own[0][hubs.rows]
    for total, bounds, at in zip(own, limits.axes, (hubs.rows, hubs.columns), strict=False):
        total[at] = np.clip(total[at], bounds.lower[at], bounds.upper[at])
    return own, np.maximum(passed, 0)


def allowance(total: Floats, bound: Floats, totals: Sequence[Floats]) -> Floats:
    """How far rounding may take an amount past its bound, in a plan with these totals."""
    return np.where(_exact(total, bound), 0, _TOLERANCE * np.abs(bound) + _dust(totals))


def rounding_warnings(
    totals: Sequence[Floats], limits: Limits, problem: TransportProblem
) -> tuple[str, ...]:
    """Name the totals so small beside the whole plan that the rounding allowed distorts them."""
    distorted = []
    for axis, (total, bounds) in enumerate(zip(totals, limits._gross, strict=True)):
        due = np.minimum(np.maximum(total, bounds.lower), bounds.upper)
        if (due == total).all():
            continue
        distorted += [
            f"{problem.labels[axis][at]} {_VERBS[axis]} {number(total[at])} for {number(due[at])}"
            for at in np.flatnonzero((due > 0) & (np.abs(total - due) > _NOTICEABLE * due))
        ]
    if not distorted:
        return ()
    whole = number(totals[0].sum())
    return (f"Small quantities are lost in the rounding of {whole}: {listing(distorted)}.",)


def leftover(
    amounts: Floats, total: Floats, labels: Sequence[str], noise: float
) -> dict[str, float]:
    """What the totals fall short of the amounts by, where that is more than rounding."""
    left = amounts - total
    floor = noise + np.where(_exact(total, amounts), 0, _dust([total]))
    # A difference has no more true digits than its operands: 9450 - 4918.381 is 4531.619.
    return {
        labels[at]: round(float(left[at]), max(0, 13 - int(np.log10(amounts[at]))))
        for at in np.flatnonzero(left > floor).tolist()
    }


def _dust(totals: Sequence[Floats]) -> float:
    """The quantity that rounding may misplace in a plan with these totals."""
    return _DUST * float(totals[0].sum())


def _exact(total: Floats, bound: Floats) -> Any:
    """Whole numbers whose sum a float holds exactly leave no room for rounding."""
    return (total == np.rint(total)) & (bound == np.rint(bound)) & (total.sum() < EXACT_INTEGERS)


def _entries(plan: Any, problem: TransportProblem) -> tuple[Sequence[Any], Floats]:
    """The coordinates and quantities of a plan's entries."""
    if isinstance(plan, Mapping):
        return _labelled_entries(plan, problem)
    if hasattr(plan, "tocoo"):
        listing = plan.tocoo(copy=True)
        _require_shape(listing.shape, problem)
        listing.sum_duplicates()
        return listing.coords, listing.data.astype(np.float64)
    if hasattr(plan, "columns") and not plan.columns.equals(type(plan)(plan.to_numpy()).columns):
        return _labelled_entries(plan.stack().to_dict(), problem)
    try:
        array = np.asarray(plan, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise PlanError(f"it is not an array of numbers: {error}") from error
    _require_shape(array.shape, problem)
    return np.nonzero(array), array[array != 0]


def _labelled_entries(
    plan: Mapping[Any, Any], problem: TransportProblem
) -> tuple[Sequence[Any], Floats]:
    axes = AXES[: len(problem.shape)]
    if not all(isinstance(key, tuple) and len(key) == len(axes) for key in plan):
        raise PlanError(f"each of its keys must be ({', '.join(axes)})")
    try:
        coordinates = [
            np.array(positions_of((key[axis] for key in plan), labels, axes[axis]), dtype=np.int64)
            for axis, labels in enumerate(problem.labels)
        ]
        return coordinates, np.array([as_real(plan[key], str(key)) for key in plan])
    except InputError as error:
        raise PlanError(str(error)) from None


def _require_shape(shape: tuple[int, ...], problem: TransportProblem) -> None:
    if tuple(shape) != problem.shape:
        raise PlanError(f"its shape is {tuple(shape)}, not {problem.shape}")


def _located(cells: Sequence[Any], quantities: Floats, problem: TransportProblem) -> Shipments:
    routes = problem.routes.locate(cells)
    for at in np.flatnonzero((routes < 0) & (quantities != 0))[:1]:
        name = route_name(problem.labels, [axis[at] for axis in cells])
        raise PlanError(f"it ships {number(quantities[at])} from {name}, which is forbidden")
    return Shipments(routes[routes >= 0], quantities[routes >= 0])
