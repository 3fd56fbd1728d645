"""Lets a process fork after HiGHS has run in it.

HiGHS keeps worker threads between solves. A fork copies none of them, so the child would wait for
them for ever. They belong to the thread that started them, and come back with its next solve.
"""

import os
import sys

# SciPy carries a HiGHS of its own.
_COPIES_OF_HIGHS = {"highspy": "Highs", "scipy.optimize._highspy._core": "_Highs"}


def make_forks_safe() -> None:
    if hasattr(os, "register_at_fork"):
        os.register_at_fork(before=_end_highs_threads)


def _end_highs_threads() -> None:
    for module, name in _COPIES_OF_HIGHS.items():
        highs = getattr(sys.modules.get(module), name, None)
        if reset := getattr(highs, "resetGlobalScheduler", None):
            reset(True)
