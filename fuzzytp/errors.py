"""The errors that fuzzytp raises, and the wording that they share."""

import difflib
from collections.abc import Iterable, Sequence


class InputError(ValueError):
    """A problem, file, plan or option is wrong. The message names the place and the cause."""


class RefusedError(InputError):
    """The method cannot honour part of the problem. The message says which part."""


class PlanError(InputError):
    """A plan breaks the problem's constraints. The message says where, and by how much."""


class SolverError(RuntimeError):
    """A solver is broken or ambiguous, or the check has disproved its answer."""


def did_you_mean(name: object, known: Iterable[str]) -> str:
    """A sentence suggesting the nearest known name, with a leading space, or nothing."""
    by_folded = {candidate.casefold(): candidate for candidate in known}
    near = difflib.get_close_matches(str(name).casefold(), by_folded, n=1)
    return f" Did you mean {by_folded[near[0]]!r}?" if near else ""


def unknown(what: str, name: object, known: Iterable[str]) -> InputError:
    """The error for a name that is not among the known ones."""
    names = list(known)
    choices = f" Choose from {listing(names, most=20)}." if names else " There are none."
    return InputError(f"unknown {what} {name!r}.{did_you_mean(name, names) or choices}")


def missing_extra(purpose: str, extra: str, library: str) -> ImportError:
    """The error for work that needs an optional dependency."""
    return ImportError(
        f"{purpose} needs the {extra!r} extra: run pip install '.[{extra}]' in a clone of "
        f"fuzzynum, or pip install {library}"
    )


def listing(items: Sequence[str], most: int = 8) -> str:
    """``a, b and c``, with a count standing for those beyond ``most``."""
    if len(items) > most:
        return f"{', '.join(items[:most])} and {len(items) - most:,} more"
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))
