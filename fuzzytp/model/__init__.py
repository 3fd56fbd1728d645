"""Compose fuzzy, multi-objective and chance-constrained programs from cvxpy expressions."""

from fuzzytp.model._model import Model
from fuzzytp.model._plan import PlanVariable
from fuzzytp.model._program import ProgramResult, solve_program
from fuzzytp.model._result import PayoffRow, Result

__all__ = ["Model", "PayoffRow", "PlanVariable", "ProgramResult", "Result", "solve_program"]
