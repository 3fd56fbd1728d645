"""Membership formulas: read and derive them, prove or refute them, and turn them into numbers."""

from fuzzynum.symbolic.checking import check, check_cuts, parse
from fuzzynum.symbolic.conversion import to_number
from fuzzynum.symbolic.deriving import cuts, latex, membership, rank
from fuzzynum.symbolic.numbers import LR, SymbolicNumber, Trapezoidal, Triangular
from fuzzynum.symbolic.report import Finding, Report

__all__ = [
    "LR",
    "Finding",
    "Report",
    "SymbolicNumber",
    "Trapezoidal",
    "Triangular",
    "check",
    "check_cuts",
    "cuts",
    "latex",
    "membership",
    "parse",
    "rank",
    "to_number",
]
