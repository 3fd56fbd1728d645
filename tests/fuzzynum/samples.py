"""Numbers of every shape, and brute-force answers that share no code with the library."""

import numpy as np
from hypothesis import strategies as st

import fuzzynum as fn

LEVELS = np.array([0, 0.1, 1 / 3, 0.5, 0.9, 1])


def rising(count, low=-10, high=10):
    """Tenths, which floats cannot hold exactly, from few enough values for ties to be common."""
    tenths = st.integers(low * 10, high * 10).map(lambda value: value / 10)
    return st.lists(tenths | st.integers(low, high), min_size=count, max_size=count).map(sorted)


def trapezoids(low=-10, high=10):
    return st.one_of(
        rising(count, low, high).map(lambda corners, kind=kind: kind(*corners))
        for count, kind in (
            (3, fn.Triangular),
            (4, fn.Trapezoidal),
            (2, fn.Interval),
            (1, fn.Crisp),
        )
    )


@st.composite
def polygons(draw, low=-10, high=10):
    inner = draw(st.lists(st.sampled_from([0.25, 0.5, 0.75]), min_size=1, max_size=3))
    count = len(inner) + 2
    ends = draw(rising(2 * count, low, high))
    return fn.PiecewiseLinear([0, *sorted(inner), 1], ends[:count], ends[count:][::-1])


@st.composite
def curves(draw, low=-10, high=10):
    a, b, c, d = draw(rising(4, low, high))
    side = fn.Side.power(draw(st.sampled_from([0.5, 2, 3])))
    return fn.LR((b, c), (b - a, d - c), side, draw(st.sampled_from(["linear", side])))


def bounded(low=-10, high=10):
    return st.one_of(trapezoids(low, high), polygons(low, high), curves(low, high))


def square_root_rise(alpha):
    return 1 + np.sqrt(alpha)


def square_root_fall(alpha):
    return 3 + 42 * (1 - np.sqrt(alpha))


def parabola(x):
    return 1 - x * x


TUTORIAL = fn.from_cuts(square_root_rise, square_root_fall)
GAUSSIAN = fn.LR(0, 1, "gaussian", "gaussian")
CAUCHY = fn.LR(5, 1, "cauchy", "cauchy")
PARAMETRIC = [
    fn.Triangular(0.1, 2, 3),
    fn.Trapezoidal(-1, 2, 4, 7),
    fn.Interval(1, 2),
    fn.Crisp(0.1),
    fn.LR((800, 810), (100, 200), "linear", "gaussian"),
    fn.LR(1, (0.5, 2), fn.Side.power(3), "exponential"),
    fn.PiecewiseLinear([0, 0.5, 0.5, 1], [0, 1, 3, 4], [9, 6, 6, 5]),
]
EVERY_SHAPE = [
    *PARAMETRIC,
    TUTORIAL,
    fn.LR(0, 2, parabola, "linear"),
    fn.Triangular(-1, 2, 3) * fn.Trapezoidal(-4, -1, 1, 2),
    np.sin(fn.Triangular(0, 3, 7)),
]


def image(function, cuts, points=201):
    """The range of a function over a grid on the box of the cuts."""
    axes = [np.append(np.linspace(*cut, points), np.clip(0, *cut)) for cut in cuts]
    values = function(*np.meshgrid(*axes))
    return values.min(), values.max()


def fine_cuts(number, count=40_000):
    """Levels, weights and cuts for the midpoint rule, crowded towards levels 0 and 1."""
    edges = np.linspace(0, np.pi, count + 1)
    edges = np.union1d((1 - np.cos(edges)) / 2, [0.25, 0.5, 0.75])
    levels = (edges[1:] + edges[:-1]) / 2
    return levels, np.diff(edges), *number.cut(levels)
