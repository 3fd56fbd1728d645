"""Floats that Python and SymPy have rounded: what they were meant to be, and what that excuses."""
