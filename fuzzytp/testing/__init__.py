"""A conformance suite for solvers, to run with pytest."""

from fuzzytp.testing.suite import SolverSuite

__all__ = ["SolverSuite"]
