"""Published cases as hand-built models."""

import cvxpy as cp
import numpy as np

import fuzzynum as fn
from fuzzytp.model import Model

PROFIT = fn.FuzzyArray([(4, 5, 7), (2, 4, 5), (5, 6, 6.5)])
HOURS = fn.FuzzyArray(
    [[(1, 2, 3), (0.5, 1, 2), (2, 3, 3.5)], [(2, 3, 5), (1.5, 2, 2.5), (1, 2, 4)]]
)
LIMITS = fn.FuzzyArray([(90, 100, 120), (130, 150, 160)])


def workshop(aim, reading):
    x, model = cp.Variable(3, nonneg=True, name="x"), Model()
    model.maximize(PROFIT @ x, name="profit", **aim)
    model.fuzzy(HOURS @ x <= LIMITS, name="hours", **reading)
    return model, x


def general_lp(goal=None):
    """The example in the vignette of the R package FuzzyLP."""
    x = cp.Variable(2, nonneg=True)
    model = Model()
    model.maximize(3 * x[0] + x[1], name="profit", goal=goal)
    model.soft(np.array([[1.875, -1.5], [4.75, 2.125]]) @ x <= [4, 14.5], [5, 6], name="limits")
    return model, x


def transport(problem, scales=(1, 1), volume=1):
    """Supply and conveyances as ceilings, demand as a floor."""
    tables = {name: np.array(table, dtype=float) for name, table in problem["objectives"].items()}
    first = next(iter(tables.values()))
    where = np.argwhere(~np.isnan(first))
    x = cp.Variable(len(where), nonneg=True, integer=problem.get("integer", False))
    model = Model()
    for axis, key in enumerate(["supply", "demand", "conveyances"][: first.ndim]):
        limits = volume * np.array(problem[key])
        totals = (where[:, axis] == np.arange(len(limits))[:, None]).astype(float) @ x
        model.add(totals >= limits if key == "demand" else totals <= limits)
    for (name, table), scale in zip(tables.items(), scales, strict=True):
        goal = problem.get("goals", {}).get(name)
        model.minimize(scale * table[~np.isnan(first)] @ x, name=name, goal=goal)
    return model, x


# Data of PDAM Surya Sembada Kota Surabaya.
SURABAYA = {
    "supply": [3000, 9450, 5534, 5739, 431, 3600],
    "demand": [3501.91, 4230.794, 2306.373, 4035.615, 4918.381],
    "objectives": {
        "time": [
            [None, None, None, 1.379, 1.379],
            [None, None, None, None, 0.4],
            [2.5, 2.5, 2.5, 2.5, 2.5],
            [4.484, 1.7699, 4.484, 3.534, 1.976],
            [4, None, 4, 4, 4],
            [None, 1.177, 1.177, None, None],
        ],
        "cost": [
            [None, None, None, 154.009, 154.009],
            [None, None, None, None, 222.005],
            [145.486, 145.486, 145.486, 145.486, 145.486],
            [246.08, 246.006, 246.08, 246.509, 246.275],
            [155.6, None, 155.6, 155.6, 155.6],
            [None, 182.869, 182.869, None, None],
        ],
    },
}
# Data of PT Elang Marin Sentosa.
CRATES_AS_PRINTED = {
    "supply": [6835.659],
    "demand": [
        163.91282,
        183.73126,
        197.7159606,
        122.3658,
        164.7539,
        154.4259275,
        114.2834,
        56.12539,
        112.35523,
    ],
    "conveyances": [325.2554934, 532.0946298, 862.1780799],
    "objectives": {
        "cost": [
            [
                [4571.428571428572, 3083.3333333333335, 3263.8888888888887],
                [4357.142857142857, 2958.3333333333335, 3159.722222222222],
                [4214.285714285715, 2875, 3090.277777777778],
                [4000, 2750, 2986.1111111111113],
                [4500, 3041.6666666666665, 3229.1666666666665],
                [3285.714285714286, 2333.3333333333335, 2638.8888888888887],
                [3714.285714285714, 2583.3333333333335, 2847.222222222222],
                [3642.8571428571427, 2541.6666666666665, 2812.5],
                [4571.428571428572, 3083.3333333333335, 3263.8888888888887],
            ]
        ],
        "time": [
            [
                [0.84, 0.7, 0.67],
                [0.77, 0.66, 0.64],
                [0.67, 0.59, 0.58],
                [0.63, 0.575, 0.57],
                [0.84, 0.7, 0.67],
                [0.4, 0.44, 0.46],
                [0.56, 0.53, 0.53],
                [0.56, 0.53, 0.53],
                [0.87, 0.71, 0.68],
            ]
        ],
    },
    "goals": {"cost": [3754395.83, 3919667.69], "time": [753.755, 760.775]},
    "integer": True,
}
TWO_OBJECTIVES = {
    "supply": [8, 19, 17],
    "demand": [11, 3, 14, 16],
    "objectives": {
        "cost": [[1, 2, 7, 7], [1, 9, 3, 4], [8, 9, 4, 6]],
        "second": [[4, 4, 3, 4], [5, 8, 9, 10], [6, 2, 5, 1]],
    },
}
