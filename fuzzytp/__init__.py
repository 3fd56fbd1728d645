"""Transport and routing plans from fuzzy and random data."""

from fuzzytp.distributions import Random
from fuzzytp.errors import InputError, PlanError, RefusedError, SolverError
from fuzzytp.examples import example, example_names
from fuzzytp.files import read
from fuzzytp.registry import solvers
from fuzzytp.solution import Solution
from fuzzytp.solving import evaluate, pareto_front, solve
from fuzzytp.status import Status
from fuzzytp.transport.problem import TransportProblem
from fuzzytp.transport.solution import TransportSolution

__all__ = [
    "InputError",
    "PlanError",
    "Random",
    "RefusedError",
    "Solution",
    "SolverError",
    "Status",
    "TransportProblem",
    "TransportSolution",
    "evaluate",
    "example",
    "example_names",
    "pareto_front",
    "read",
    "solve",
    "solvers",
]

from fuzzytp.lazy import lazy_names

__getattr__ = lazy_names(
    __name__,
    {
        "Model": "fuzzytp.model",
        "write": "fuzzytp.files",
        "compare": "fuzzytp.comparing",
        "sensitivity": "fuzzytp.transport.postoptimal",
        "dominating": "fuzzytp.transport.dominance",
        "simulate": "fuzzytp.transport.simulation",
        "highest_confidence": "fuzzytp.transport.diagnosis",
        "RoutingProblem": "fuzzytp.routing.problem",
        "Customer": "fuzzytp.routing.problem",
        "Depot": "fuzzytp.routing.problem",
        "Vehicle": "fuzzytp.routing.problem",
        "RoutingSolution": "fuzzytp.routing.solution",
        "solve_many": "fuzzytp.sweeping",
    },
)
