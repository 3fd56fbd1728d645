"""Real numbers about fuzzy ones: rankings, possibility, distance and approximation."""

from fuzzynum.moved import former_names

__getattr__ = former_names(__name__)
