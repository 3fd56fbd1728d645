"""Operators and functions applied to numbers and arrays, by the extension principle."""

from fuzzynum.moved import former_names

__getattr__ = former_names(__name__)
