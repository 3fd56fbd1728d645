"""Several objectives, solved exactly: the λ-max compromise, priorities and the Pareto front."""

from fuzzytp_multiobjective.solvers import LambdaMax, Preemptive

__all__ = ["LambdaMax", "Preemptive"]
