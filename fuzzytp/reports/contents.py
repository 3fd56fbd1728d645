"""Which report each kind of object has."""

import importlib
from collections.abc import Iterable

from fuzzytp.reports.blocks import Block

# By name, so that printing one kind loads nothing of the others.
_REPORTS = {
    "Solution": ("report", "solution_blocks"),
    "Result": ("model.report", "result_blocks"),
    "Problem": ("problems", "problem_blocks"),
    "Comparison": ("comparison", "comparison_blocks"),
    "Sensitivity": ("sections.sensitivity", "sensitivity_blocks"),
    "Simulation": ("sections.simulation", "simulation_blocks"),
}


def blocks_of(subject: object) -> Iterable[Block]:
    kinds = (kind.__name__ for kind in reversed(type(subject).__mro__))
    module, function = next(_REPORTS[kind] for kind in kinds if kind in _REPORTS)
    report = getattr(importlib.import_module(f"fuzzytp.reports.{module}"), function)
    blocks: Iterable[Block] = report(subject)
    return blocks
