"""Probability distributions, and the random quantities of chance constraints."""

from fuzzytp.distributions.base import Distribution
from fuzzytp.distributions.families import (
    Exponential,
    LogNormal,
    Normal,
    Pareto,
    Samples,
    Uniform,
    Weibull,
)
from fuzzytp.distributions.quantity import Random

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
