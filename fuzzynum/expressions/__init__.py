"""cvxpy expressions and constraints with fuzzy data. Importing this loads cvxpy."""

from fuzzynum.expressions.expression import FuzzyConstraint, FuzzyExpression

__all__ = ["FuzzyConstraint", "FuzzyExpression"]
