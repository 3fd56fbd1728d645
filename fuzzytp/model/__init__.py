"""Compose fuzzy, multi-objective and chance-constrained programs from cvxpy expressions."""

from fuzzytp.model.builder import Model
from fuzzytp.model.plan import PlanVariable
from fuzzytp.model.programs.solving import ProgramResult, solve_program
from fuzzytp.model.result import PayoffRow, Result
from fuzzytp.model.solving.optimum import FuzzyOptimum

__all__ = [
    "FuzzyOptimum",
    "Model",
    "PayoffRow",
    "PlanVariable",
    "ProgramResult",
    "Result",
    "solve_program",
]
