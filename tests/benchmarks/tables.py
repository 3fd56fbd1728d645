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


def trapezoids(costs, rng):
    """Corners around each cost, built without a second array of their size."""
    corners = np.empty((*costs.shape, 4))
    for corner, (low, high) in enumerate([(0.7, 0.9), (0.9, 1), (1, 1.1), (1.1, 1.3)]):
        corners[..., corner] = costs * rng.uniform(low, high, costs.shape)
    return corners
