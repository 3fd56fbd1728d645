"""Fuzzy numbers: exact arithmetic, ranking, comparison and arrays."""

import importlib
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from fuzzynum.approximation import distance, nearest_piecewise_linear, nearest_trapezoid
    from fuzzynum.arithmetic import corner_product, maximum, minimum
    from fuzzynum.array import FuzzyArray
    from fuzzynum.comparison import credibility, necessity, possibility
    from fuzzynum.custom import from_cuts
    from fuzzynum.extension import extend
    from fuzzynum.formats import from_json, parse, to_json
    from fuzzynum.lr import LR
    from fuzzynum.measures import ambiguity, expected_interval, width
    from fuzzynum.number import FuzzyNumber
    from fuzzynum.piecewise import PiecewiseLinear
    from fuzzynum.plotting import plot
    from fuzzynum.ranking import (
        RANKINGS,
        adamo,
        argsort,
        bisector,
        centroid,
        expected_value,
        graded_mean,
        liou_wang,
        magnitude,
        mode,
        rank,
        sort,
        value,
        yager,
    )
    from fuzzynum.sides import Side
    from fuzzynum.trapezoids import Crisp, Interval, Trapezoidal, Triangular

__all__ = [
    "LR",
    "RANKINGS",
    "Crisp",
    "FuzzyArray",
    "FuzzyNumber",
    "Interval",
    "PiecewiseLinear",
    "Side",
    "Trapezoidal",
    "Triangular",
    "adamo",
    "ambiguity",
    "argsort",
    "bisector",
    "centroid",
    "corner_product",
    "credibility",
    "distance",
    "expected_interval",
    "expected_value",
    "extend",
    "from_cuts",
    "from_json",
    "graded_mean",
    "liou_wang",
    "magnitude",
    "maximum",
    "minimum",
    "mode",
    "nearest_piecewise_linear",
    "nearest_trapezoid",
    "necessity",
    "parse",
    "plot",
    "possibility",
    "rank",
    "sort",
    "to_json",
    "value",
    "width",
    "yager",
]

# Each module loads when one of its names is first used, so a program pays only for what it needs.
_EXPORTS = {
    "approximation": ("distance", "nearest_piecewise_linear", "nearest_trapezoid"),
    "arithmetic": ("corner_product", "maximum", "minimum"),
    "array": ("FuzzyArray",),
    "comparison": ("credibility", "necessity", "possibility"),
    "custom": ("from_cuts",),
    "extension": ("extend",),
    "formats": ("from_json", "parse", "to_json"),
    "lr": ("LR",),
    "measures": ("ambiguity", "expected_interval", "width"),
    "number": ("FuzzyNumber",),
    "piecewise": ("PiecewiseLinear",),
    "plotting": ("plot",),
    "ranking": (
        "RANKINGS",
        "adamo",
        "argsort",
        "bisector",
        "centroid",
        "expected_value",
        "graded_mean",
        "liou_wang",
        "magnitude",
        "mode",
        "rank",
        "sort",
        "value",
        "yager",
    ),
    "sides": ("Side",),
    "trapezoids": ("Crisp", "Interval", "Trapezoidal", "Triangular"),
}

if not TYPE_CHECKING:  # A type checker would take it to mean that any name exists.

    def __getattr__(name: str) -> object:
        if name in ("arithmetic", "symbolic"):
            return importlib.import_module(f"fuzzynum.{name}")
        for module, names in _EXPORTS.items():
            if name in names:
                globals()[name] = getattr(importlib.import_module(f"fuzzynum.{module}"), name)
                return globals()[name]
        raise AttributeError(f"module 'fuzzynum' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
