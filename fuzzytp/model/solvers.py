"""The earlier home of `programs.solvers`."""

from fuzzytp.model.programs.solvers import choose

__all__ = ["choose"]
