"""Formulas from text and LaTeX: characters → tokens → rows → a tree → SymPy.

Nothing is evaluated as code, and nothing is cancelled: x/x still divides by zero at 0.
"""
