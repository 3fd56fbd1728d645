"""Transport and routing plans from fuzzy and random data."""

from typing import TYPE_CHECKING

from fuzzytp.errors import InputError, PlanError, RefusedError, SolverError
from fuzzytp.lazy import lazy_names
from fuzzytp.status import Status

if TYPE_CHECKING:
    from fuzzytp.comparing import compare
    from fuzzytp.distributions import Random
    from fuzzytp.examples import example, example_names
    from fuzzytp.files.reading import read
    from fuzzytp.files.writing import write
    from fuzzytp.model import Model
    from fuzzytp.registry import solvers
    from fuzzytp.routing.parts import Customer, Depot, Vehicle
    from fuzzytp.routing.problem import RoutingProblem
    from fuzzytp.routing.solution import RoutingSolution
    from fuzzytp.solution import Solution
    from fuzzytp.solving import evaluate, pareto_front, solve
    from fuzzytp.sweeping import solve_many
    from fuzzytp.transport.analysis.dominance import dominating
    from fuzzytp.transport.analysis.postoptimal import sensitivity
    from fuzzytp.transport.analysis.simulation import simulate
    from fuzzytp.transport.infeasibility.confidence import highest_confidence
    from fuzzytp.transport.problem import TransportProblem
    from fuzzytp.transport.solution import TransportSolution
else:
    __getattr__, __dir__ = lazy_names(
        globals(),
        {
            "comparing": ["compare"],
            "distributions": ["Random", "distributions"],
            "examples": ["example", "example_names"],
            "files.reading": ["read"],
            "files.writing": ["write"],
            "flow": ["flow"],
            "model": ["Model", "model"],
            "plugin": ["plugin"],
            "registry": ["solvers"],
            "routing.parts": ["Customer", "Depot", "Vehicle"],
            "routing.problem": ["RoutingProblem"],
            "routing.solution": ["RoutingSolution"],
            "solution": ["Solution"],
            "solving": ["evaluate", "pareto_front", "solve"],
            "sweeping": ["solve_many"],
            "transport.infeasibility.confidence": ["highest_confidence"],
            "transport.analysis.dominance": ["dominating"],
            "transport.analysis.postoptimal": ["sensitivity"],
            "transport.problem": ["TransportProblem"],
            "transport.analysis.simulation": ["simulate"],
            "transport.solution": ["TransportSolution"],
        },
    )

__all__ = [
    "Customer",
    "Depot",
    "InputError",
    "Model",
    "PlanError",
    "Random",
    "RefusedError",
    "RoutingProblem",
    "RoutingSolution",
    "Solution",
    "SolverError",
    "Status",
    "TransportProblem",
    "TransportSolution",
    "Vehicle",
    "compare",
    "dominating",
    "evaluate",
    "example",
    "example_names",
    "highest_confidence",
    "pareto_front",
    "read",
    "sensitivity",
    "simulate",
    "solve",
    "solve_many",
    "solvers",
    "write",
]
