"""The account of how files were read, which each thread keeps for itself."""

import contextlib
import warnings
from collections.abc import Iterator
from contextvars import ContextVar

import attrs


@attrs.frozen
class Account:
    """``facts`` say what was taken for what, and ``notes`` what was left out or assumed."""

    facts: list[str] = attrs.Factory(list)
    notes: list[str] = attrs.Factory(list)


_OPEN: ContextVar[Account | None] = ContextVar("account", default=None)


@contextlib.contextmanager
def keeping_account() -> Iterator[Account]:
    """Gather the facts and notes, in place of warning of them."""
    token = _OPEN.set(account := Account())
    try:
        yield account
    finally:
        _OPEN.reset(token)


def note(message: str) -> None:
    """Warn the user of something that was left out or assumed."""
    if (account := _OPEN.get()) is None:
        warnings.warn(message, stacklevel=2)
    elif message not in account.notes:
        account.notes.append(message)


def tell(fact: str) -> None:
    """Put a sentence in the report, with no warning."""
    if (account := _OPEN.get()) is not None and fact not in account.facts:
        account.facts.append(fact)
