"""Numerical tools that know nothing of shapes: quadrature, bisection and search."""
