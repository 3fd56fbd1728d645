"""The objects that commit 57b00cb pickled as ``format1.pickle``."""

import numpy as np

import fuzzynum as fn
import fuzzytp as ft
from tests.test_released import dense, located, routing, sparse


def numbers():
    a, b = fn.Triangular(1, 2, 4), fn.Trapezoidal(2, 3, 5, 8)
    row = fn.FuzzyArray(np.arange(1.0, 301.0).reshape(100, 3))
    return {
        "crisp": fn.Crisp(2),
        "interval": fn.Interval(1, 2),
        "triangle": a,
        "trapezoid": b,
        "lr": fn.LR((4, 5), (1, 2), left=fn.Side.power(3), right="gaussian"),
        "piecewise": fn.PiecewiseLinear([0, 0.5, 1], [0, 3, 4], [9, 6, 5]),
        "derived": np.sqrt(a * b),
        "from cuts": fn.from_cuts(np.exp, _upper),
        "extended": fn.extend(np.hypot, a, b),
        "total": (row * row).sum(),
        "corner array": row,
        "formula array": row * row,
        "object array": fn.FuzzyArray.from_numbers([a, a * b]),
    }


def _upper(alpha):
    return 5 - alpha


def problems():
    return {make.__name__: make() for make in (dense, sparse, routing, located)}


def solutions():
    return {
        "ranked": ft.solve(ft.example("tirtamarta"), ranking=fn.yager),
        "steps": ft.solve(ft.example("sunray"), "vogel", improve="modi", steps=True),
        "front": ft.solve(ft.example("two-objectives"), front=True),
        "chances": ft.solve(ft.example("crates").replace(integer=False)),
        "chanas": ft.solve(ft.example("motorcycles"), "chanas"),
        "cuts": ft.solve(ft.example("tirtamarta"), "alpha-cuts"),
        "routes": ft.solve(routing()),
    }


def objects():
    return {"numbers": numbers(), "problems": problems(), "solutions": solutions()}
