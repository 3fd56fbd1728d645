"""The seeded problems that the transport benchmarks share."""

import numpy as np


def quantities(size, rng):
    """Whole supplies and demands that balance."""
    supply = rng.integers(10, 100, size)
    demand = rng.multinomial(supply.sum(), rng.dirichlet(np.full(size, 4)))
    return supply.astype(float), demand.astype(float)


def random_costs(size, rng):
    return rng.uniform(1, 100, (size, size))


def distances(size, rng, apart=0.0):
    """Between random points in a square, or in two squares that lie ``apart``."""
    sources, destinations = 100 * rng.random((2, size, 2))
    offsets = sources[:, None] - destinations
    return np.hypot(offsets[..., 0] - apart, offsets[..., 1])


def products(size, rng):
    return np.outer(*rng.random((2, size)))


def towns(size, rng, count=8, radius=1.5):
    """Distances among a few towns. Two of them have only sources, and two only destinations."""
    centres = 100 * rng.random((count, 2))
    sources, destinations = (
        centres[first + rng.integers(count - 2, size=size)] + rng.normal(0, radius, (size, 2))
        for first in (0, 2)
    )
    return np.hypot(*(sources[:, None] - destinations).transpose(2, 0, 1))


def along_a_road(size, rng):
    return np.abs(np.subtract.outer(*rng.random((2, size))))


def zones(size, rng):
    """A tariff between six zones, and a small charge for each route."""
    tariff = rng.uniform(1, 100, (6, 6))
    return tariff[np.ix_(*rng.integers(6, size=(2, size)))] + rng.random((size, size))


def trapezoids(costs, rng):
    """Corners around each cost, built without a second array of their size."""
    corners = np.empty((*costs.shape, 4))
    for corner, (low, high) in enumerate([(0.7, 0.9), (0.9, 1), (1, 1.1), (1.1, 1.3)]):
        corners[..., corner] = costs * rng.uniform(low, high, costs.shape)
    return corners
