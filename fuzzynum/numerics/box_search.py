"""Numerical minimisation over many boxes at once, without derivatives."""

import itertools
from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from fuzzynum.numerics.bisection import EPSILON
from fuzzynum.validation import Floats, Indices

# Takes points with their coordinates on the last axis.
Objective: TypeAlias = Callable[[Floats], Floats]

_MOST_VERTICES = 1024
_MOST_ROUNDS = 600


def unit_sample(dimensions: int, count: int) -> Floats:
    """Fixed points in the unit cube: its vertices, and others inside and on its faces."""
    if dimensions == 1:
        return np.linspace(0, 1, count + 1)[:, None]
    random = np.random.default_rng(0)
    if 2**dimensions <= _MOST_VERTICES:
        vertices = np.array(list(itertools.product((0, 1), repeat=dimensions)))
    else:
        vertices = random.integers(2, size=(_MOST_VERTICES, dimensions))
    return np.vstack([vertices, random.uniform(-0.1, 1.1, (2 * count, dimensions)).clip(0, 1)])


def minimise(
    objective: Objective, low: Floats, high: Floats, hints: Floats, *, samples: int, starts: int
) -> tuple[Floats, Floats]:
    """The least value found in each box, and where: a sample, then descents from its best.

    `low` and `high` are (boxes, dimensions). `hints` are (boxes, any, dimensions).
    """
    boxes, dimensions = low.shape
    floor, ceiling, free = low[:, None], high[:, None], _free_axes(low, high)
    unit = unit_sample(len(free), samples) @ free
    points = np.hstack([floor * (1 - unit) + ceiling * unit, hints]).clip(floor, ceiling)
    rows = np.arange(boxes)
    best = points[rows[:, None], _best_distinct(objective(points), starts)]
    values, points = _descend(
        objective, best.reshape(-1, dimensions), low.repeat(starts, 0), high.repeat(starts, 0)
    )
    winners = rows * starts + values.reshape(boxes, starts).argmin(axis=1)
    return values[winners], points[winners]


def _free_axes(low: Floats, high: Floats) -> Floats:
    """The unit vectors along which some box has a width, or else all of them."""
    wide = (low < high).any(axis=0)
    return np.eye(low.shape[1])[wide | ~wide.any()]


def _best_distinct(values: Floats, count: int) -> Indices:
    """The positions of each row's least values. Repeats would only descend the same way."""
    order = np.argsort(values, axis=1)
    ranked = np.take_along_axis(values, order, axis=1)
    repeated = np.pad(ranked[:, 1:] == ranked[:, :-1], ((0, 0), (1, 0)))
    return np.take_along_axis(order, np.argsort(repeated, axis=1, kind="stable")[:, :count], axis=1)


def _descend(
    objective: Objective, points: Floats, low: Floats, high: Floats
) -> tuple[Floats, Floats]:
    """Pattern search, with random directions for ridges and momentum for narrow valleys."""
    random = np.random.default_rng(0)
    free = _free_axes(low, high)
    dimensions = len(free)
    values, anchors = objective(points), points.copy()
    steps = np.full(len(points), 1 / 64)
    active = np.arange(len(points))
    for _ in range(_MOST_ROUNDS):
        here, widths = points[active], high[active] - low[active]
        moves = _directions(dimensions, random) @ free * (steps[active, None] * widths)[:, None]
        momentum = np.array([[0.25], [1.0], [4.0]]) * (here - anchors[active])[:, None]
        trials = here[:, None] + np.hstack([moves, momentum])
        trials = trials.clip(low[active, None], high[active, None])
        heights = objective(trials)
        choice = np.arange(len(active)), heights.argmin(axis=1)
        better = heights[choice] < values[active]
        moved = active[better]
        anchors[moved] += (points[moved] - anchors[moved]) / 4
        points[moved], values[moved] = trials[choice][better], heights[choice][better]
        steps[active] *= np.where(better, 1.5, 0.125 if dimensions == 1 else 0.5)
        active = active[steps[active] > EPSILON]
        if not len(active):
            break
    return values, points


def _directions(dimensions: int, random: "np.random.Generator") -> Floats:
    if dimensions == 1:
        return np.array([[1], [-1], [1 / 3], [-1 / 3]])
    # Moves in two coordinates can follow a ridge along a face of the box.
    planar = random.normal(size=(2 * dimensions, dimensions))
    planar *= random.random(planar.shape).argsort(axis=1) < 2
    forward = np.vstack([np.eye(dimensions), planar, random.normal(size=(4, dimensions))])
    return np.vstack([forward, -forward])
