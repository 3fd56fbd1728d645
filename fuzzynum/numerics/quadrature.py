"""Adaptive integration over levels, for many cells at once.

Cuts have kinks, jumps and poles at level 0, and one evaluation may walk a graph of thousands of
operations. So every round evaluates all unfinished panels in a single call, and the rule
(Clenshaw–Curtis) includes each panel's ends, where a Gauss rule would overlook a jump.
"""

from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

import numpy as np

from fuzzynum.validation import Floats, Indices

# Takes each panel's cell (panels,) and levels (panels, nodes); gives (rows, panels, nodes).
Integrand: TypeAlias = Callable[[Indices, Floats], Floats]

_TOLERANCE = 1e-12
_TOLERANCE_WHEN_ROUGH = 1e-8
_PANEL_BUDGET = 50_000
_DEGREE = 16
_PARTS = 4
_RUNGS = 0.25 ** np.arange(1, 500)


def _clenshaw_curtis() -> tuple[Floats, Floats, Floats]:
    """Nodes on [0, 1], their weights, and the map to the last four Chebyshev coefficients."""
    orders = np.arange(_DEGREE + 1)
    angles = np.pi * orders / _DEGREE
    halved_ends = np.where(orders % _DEGREE == 0, 0.5, 1.0)
    transform = np.cos(np.outer(angles, orders)) * np.outer(halved_ends, halved_ends) * 2 / _DEGREE
    weights = transform[:, ::2] @ (1 / (1 - orders[::2] ** 2))
    return (1 - np.cos(angles)) / 2, weights, transform[:, -4:]


_NODES, _WEIGHTS, _LAST_COEFFICIENTS = _clenshaw_curtis()


def divergence() -> ValueError:
    return ValueError(
        "the integral over the cuts diverges, or converges too slowly to compute: "
        "the number's tail is too heavy, or its cuts overflow"
    )


def integrate(
    integrand: Integrand,
    tops: Floats,
    *,
    knots: Sequence[float],
    noise: Floats | float,
    bounded: bool,
) -> Floats:
    """Integrate each row from level 0 to each cell's top, giving (rows, cells).

    `knots` are levels where kinks are known to be. `noise` is the rounding error in the
    integrand's values, below which refining is pointless.
    """
    count = len(tops)
    bottom = [0.0] if bounded else _rungs_that_matter(integrand, tops)
    edges = np.unique([*bottom, *(knot for knot in knots if knot > 0), 1.0])
    clipped = np.minimum(edges, tops[:, None])
    cells: Any = np.repeat(np.arange(count), len(edges) - 1)
    low, high = clipped[:, :-1].ravel(), clipped[:, 1:].ravel()
    areas, errors = _estimate(integrand, cells, low, high)
    while True:
        sizes = _per_cell(abs(areas), cells, count)
        rough = (errors > (_TOLERANCE * sizes + noise)[:, cells]).any(axis=0)
        rough &= high - low > _PARTS * np.spacing(high)
        if not rough.any():
            break
        if len(cells) > _PANEL_BUDGET + 500 * count:
            if (_per_cell(errors, cells, count) > _TOLERANCE_WHEN_ROUGH * sizes + noise).any():
                raise ValueError("the cuts are too irregular to integrate to eight digits")
            break
        splits = np.linspace(low[rough], high[rough], _PARTS + 1, axis=1)
        parts = np.repeat(cells[rough], _PARTS), splits[:, :-1].ravel(), splits[:, 1:].ravel()
        old: tuple[Any, ...] = (cells, low, high, areas, errors)
        new = (*parts, *_estimate(integrand, *parts))
        cells, low, high, areas, errors = (
            np.concatenate([kept[..., ~rough], added], axis=-1)
            for kept, added in zip(old, new, strict=True)
        )
    return _per_cell(areas, cells, count)


def _estimate(
    integrand: Integrand, cells: Indices, low: Floats, high: Floats
) -> tuple[Floats, Floats]:
    """Each panel's area, and a bound on its error."""
    widths = high - low
    levels = low[:, None] + widths[:, None] * _NODES
    # At a jump, the cut at the level itself belongs to the panel below.
    levels[:, 0] = np.where(low > 0, np.nextafter(low, high), 0)
    levels[:, -1] = high
    with np.errstate(all="ignore"):
        values = integrand(cells, levels)
    if not np.isfinite(values).all():
        raise divergence()
    return widths * (values @ _WEIGHTS), widths * abs(values @ _LAST_COEFFICIENTS).max(axis=-1)


def _per_cell(values: Floats, cells: Indices, count: int) -> Floats:
    return np.array([np.bincount(cells, row, count) for row in values])


def _rungs_that_matter(integrand: Integrand, tops: Floats) -> list[float]:
    """Levels falling geometrically towards a pole at 0, until the area left is negligible."""
    levels = tops[:, None] * _RUNGS
    with np.errstate(all="ignore"):
        shares = abs(integrand(np.arange(len(tops)), levels) * levels).reshape(-1, len(_RUNGS))
    depth = 1
    for share in shares:
        share = share[np.logical_and.accumulate(np.isfinite(share))]
        if len(share) < 2:
            raise divergence()
        last, peak = share[-1], share.max()
        dying_out = last <= _TOLERANCE * peak and last < 0.99 * share[-2]
        if not dying_out and last > 1e-28 * peak:
            raise divergence()
        significant = np.flatnonzero(share > 1e-16 * peak)
        depth = max(depth, min(significant.max(initial=0) + 2, len(share)))
    bottom = tops.min() * _RUNGS[depth - 1]
    return [bottom, *_RUNGS[bottom < _RUNGS]]
