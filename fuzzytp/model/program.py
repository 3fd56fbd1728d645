"""The earlier home of `programs.solving`."""

from fuzzytp.model.programs.solving import (
    TOLERANCE,
    ProgramResult,
    UnboundedError,
    check_limits,
    solve_program,
)

__all__ = ["TOLERANCE", "ProgramResult", "UnboundedError", "check_limits", "solve_program"]
