"""Probability distributions, and the random quantities of chance constraints."""

from fuzzytp.distributions._base import Distribution
from fuzzytp.distributions._families import (
    Exponential,
    LogNormal,
    Normal,
    Pareto,
    Samples,
    Uniform,
    Weibull,
)
from fuzzytp.distributions._random import Random

__all__ = [
    "Distribution",
    "Exponential",
    "LogNormal",
    "Normal",
    "Pareto",
    "Random",
    "Samples",
    "Uniform",
    "Weibull",
]
