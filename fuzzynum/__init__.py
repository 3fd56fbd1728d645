"""Fuzzy numbers: exact arithmetic, ranking, comparison and arrays."""

import importlib
from typing import TYPE_CHECKING

from fuzzynum.moved import forward_old_imports

if TYPE_CHECKING:
    from fuzzynum.arithmetic.averages import weighted_average
    from fuzzynum.arithmetic.extension import extend
    from fuzzynum.arithmetic.operators import corner_product, maximum, minimum
    from fuzzynum.arrays.array import FuzzyArray
    from fuzzynum.core.number import FuzzyNumber
    from fuzzynum.display.formats import from_json, parse, to_json
    from fuzzynum.display.plotting import plot
    from fuzzynum.measures.approximation import (
        distance,
        nearest_piecewise_linear,
        nearest_trapezoid,
    )
    from fuzzynum.measures.descriptors import ambiguity, expected_interval, width
    from fuzzynum.measures.possibility import credibility, necessity, possibility
    from fuzzynum.measures.ranking import (
        RANKINGS,
        adamo,
        argsort,
        bisector,
        centroid,
        expected_value,
        find_ranking,
        graded_mean,
        liou_wang,
        lom,
        magnitude,
        mode,
        mom,
        rank,
        som,
        sort,
        value,
        yager,
    )
    from fuzzynum.shapes.from_cuts import from_cuts
    from fuzzynum.shapes.generalizations import Generalized, Intuitionistic
    from fuzzynum.shapes.lr import LR
    from fuzzynum.shapes.piecewise import PiecewiseLinear
    from fuzzynum.shapes.sides import Side
    from fuzzynum.shapes.trapezoids import Crisp, Interval, Trapezoidal, Triangular

__all__ = [
    "LR",
    "RANKINGS",
    "Crisp",
    "FuzzyArray",
    "FuzzyNumber",
    "Generalized",
    "Interval",
    "Intuitionistic",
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
    "find_ranking",
    "from_cuts",
    "from_json",
    "graded_mean",
    "liou_wang",
    "lom",
    "magnitude",
    "maximum",
    "minimum",
    "mode",
    "mom",
    "nearest_piecewise_linear",
    "nearest_trapezoid",
    "necessity",
    "parse",
    "plot",
    "possibility",
    "rank",
    "som",
    "sort",
    "to_json",
    "value",
    "weighted_average",
    "width",
    "yager",
]

# Each module loads when one of its names is first used, so a program pays only for what it needs.
_EXPORTS = {
    "measures.approximation": ("distance", "nearest_piecewise_linear", "nearest_trapezoid"),
    "arithmetic.averages": ("weighted_average",),
    "arithmetic.operators": ("corner_product", "maximum", "minimum"),
    "arrays.array": ("FuzzyArray",),
    "measures.possibility": ("credibility", "necessity", "possibility"),
    "shapes.from_cuts": ("from_cuts",),
    "arithmetic.extension": ("extend",),
    "display.formats": ("from_json", "parse", "to_json"),
    "shapes.generalizations": ("Generalized", "Intuitionistic"),
    "shapes.lr": ("LR",),
    "measures.descriptors": ("ambiguity", "expected_interval", "width"),
    "core.number": ("FuzzyNumber",),
    "shapes.piecewise": ("PiecewiseLinear",),
    "display.plotting": ("plot",),
    "measures.ranking": (
        "RANKINGS",
        "adamo",
        "argsort",
        "bisector",
        "centroid",
        "expected_value",
        "find_ranking",
        "graded_mean",
        "liou_wang",
        "lom",
        "magnitude",
        "mode",
        "mom",
        "rank",
        "som",
        "sort",
        "value",
        "yager",
    ),
    "shapes.sides": ("Side",),
    "shapes.trapezoids": ("Crisp", "Interval", "Trapezoidal", "Triangular"),
}

forward_old_imports()

if not TYPE_CHECKING:  # A type checker would take it to mean that any name exists.

    def __getattr__(name: str) -> object:
        if name == "symbolic":
            return importlib.import_module(f"fuzzynum.{name}")
        for module, names in _EXPORTS.items():
            if name in names:
                globals()[name] = getattr(importlib.import_module(f"fuzzynum.{module}"), name)
                return globals()[name]
        raise AttributeError(f"module 'fuzzynum' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
