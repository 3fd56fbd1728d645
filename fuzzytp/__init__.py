"""Transport and routing plans from fuzzy and random data."""

from typing import TYPE_CHECKING

import fuzzynum  # noqa: F401  (it forwards the old names of moved modules)
from fuzzytp.core.status import Status
from fuzzytp.errors import InputError, PlanError, RefusedError, SolverError
from fuzzytp.support.lazy import lazy_names

if TYPE_CHECKING:
    from fuzzytp.analysis.comparison.compare import compare
    from fuzzytp.analysis.dominance import dominating
    from fuzzytp.analysis.sensitivity import sensitivity
    from fuzzytp.analysis.simulation import simulate
    from fuzzytp.analysis.sweeps import solve_many
    from fuzzytp.core.goals import Goal
    from fuzzytp.core.solution import Solution
    from fuzzytp.dispatch.registry import solvers
    from fuzzytp.dispatch.solve import evaluate, pareto_front, solve
    from fuzzytp.distributions import Random
    from fuzzytp.examples import example, example_names
    from fuzzytp.files.reading import read
    from fuzzytp.files.writing import write
    from fuzzytp.model import Model
    from fuzzytp.routing.parts import Customer, Depot, Vehicle
    from fuzzytp.routing.problem import RoutingProblem
    from fuzzytp.routing.solution import RoutingSolution
    from fuzzytp.transport.infeasibility.confidence import highest_confidence
    from fuzzytp.transport.problem import TransportProblem
    from fuzzytp.transport.solution import TransportSolution
else:
    __getattr__, __dir__ = lazy_names(
        globals(),
        {
            "analysis.comparison.compare": ["compare"],
            "core.goals": ["Goal"],
            "distributions": ["Random", "distributions"],
            "examples": ["example", "example_names"],
            "files.reading": ["read"],
            "files.writing": ["write"],
            "flow": ["flow"],
            "model": ["Model", "model"],
            "plugin": ["plugin"],
            "dispatch.registry": ["solvers"],
            "routing.parts": ["Customer", "Depot", "Vehicle"],
            "routing.problem": ["RoutingProblem"],
            "routing.solution": ["RoutingSolution"],
            "core.solution": ["Solution"],
            "dispatch.solve": ["evaluate", "pareto_front", "solve"],
            "analysis.sweeps": ["solve_many"],
            "transport.infeasibility.confidence": ["highest_confidence"],
            "analysis.dominance": ["dominating"],
            "analysis.sensitivity": ["sensitivity"],
            "transport.problem": ["TransportProblem"],
            "analysis.simulation": ["simulate"],
            "transport.solution": ["TransportSolution"],
        },
    )

__all__ = [
    "Customer",
    "Depot",
    "Goal",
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
