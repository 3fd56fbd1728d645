"""Fuzzy numbers: exact arithmetic, ranking, comparison and arrays."""

from fuzzynum import notebook as notebook
from fuzzynum.arithmetic import corner_product, maximum, minimum
from fuzzynum.array import FuzzyArray
from fuzzynum.comparison import credibility, necessity, possibility
from fuzzynum.custom import from_cuts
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
    graded_mean,
    liou_wang,
    magnitude,
    mode,
    rank,
    sort,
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
    "expected_interval",
    "from_cuts",
    "from_json",
    "graded_mean",
    "liou_wang",
    "magnitude",
    "maximum",
    "minimum",
    "mode",
    "necessity",
    "parse",
    "plot",
    "possibility",
    "rank",
    "sort",
    "to_json",
    "width",
    "yager",
]
