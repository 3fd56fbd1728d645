"""The ways in which a question can fail to have a plain answer."""

from sympy.polys.polyerrors import BasePolynomialError


class Undecided(ValueError):
    """No exact rule settles the question."""


GIVING_UP = (Undecided, RecursionError, OverflowError, NotImplementedError, BasePolynomialError)
"""Undecided, and the ways in which SymPy and Python say the same."""


def in_plain_words(reason: object) -> str:
    """Why the work gave up. What Python or SymPy says of it means nothing to a reader."""
    is_foreign = isinstance(reason, GIVING_UP) and not isinstance(reason, Undecided)
    return "it is too intricate for the exact rules" if is_foreign else str(reason)


class Undefined(Exception):
    """An expression has no real value here."""

    def __init__(self, kind: str, reason: str) -> None:
        super().__init__(reason)
        self.kind = kind
        self.reason = reason


def division_by_zero() -> Undefined:
    return Undefined("division-by-zero", "divides by zero")


def not_real(reason: str) -> Undefined:
    return Undefined("not-real", reason)
