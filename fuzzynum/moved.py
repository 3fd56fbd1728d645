"""Where the modules of earlier releases now live, so that their imports and pickles still work."""

import importlib
import sys
from collections.abc import Callable
from importlib.machinery import ModuleSpec
from types import ModuleType

# A folder's entry stands for the modules in it too. A module's new home must still offer, if
# only by importing them, the classes and functions that pickles name.
MOVED = {
    "fuzzynum.approximation": "fuzzynum.measures.approximation",
    "fuzzynum.arithmetic": "fuzzynum.arithmetic.operators",
    "fuzzynum.array": "fuzzynum.arrays.array",
    "fuzzynum.base": "fuzzynum.core.base",
    "fuzzynum.bisection": "fuzzynum.numerics.bisection",
    "fuzzynum.box_search": "fuzzynum.numerics.box_search",
    "fuzzynum.cell_arithmetic": "fuzzynum.arrays.cell_arithmetic",
    "fuzzynum.cells": "fuzzynum.arrays.cells",
    "fuzzynum.checks": "fuzzynum.validation",
    "fuzzynum.closed_forms": "fuzzynum.shapes.closed_forms",
    "fuzzynum.comparison": "fuzzynum.measures.possibility",
    "fuzzynum.custom": "fuzzynum.shapes.from_cuts",
    "fuzzynum.derived": "fuzzynum.core.derived",
    "fuzzynum.extension": "fuzzynum.arithmetic.extension",
    "fuzzynum.formats": "fuzzynum.display.formats",
    "fuzzynum.graph": "fuzzynum.core.graph",
    "fuzzynum.lr": "fuzzynum.shapes.lr",
    "fuzzynum.measures": "fuzzynum.measures.descriptors",
    "fuzzynum.notebook": "fuzzynum.display.notebook",
    "fuzzynum.number": "fuzzynum.core.number",
    "fuzzynum.operations": "fuzzynum.core.operations",
    "fuzzynum.outline": "fuzzynum.display.outline",
    "fuzzynum.piecewise": "fuzzynum.shapes.piecewise",
    "fuzzynum.plotting": "fuzzynum.display.plotting",
    "fuzzynum.quadrature": "fuzzynum.numerics.quadrature",
    "fuzzynum.ranking": "fuzzynum.measures.ranking",
    "fuzzynum.sides": "fuzzynum.shapes.sides",
    "fuzzynum.symbolic.checks": "fuzzynum.symbolic.rules",
    "fuzzynum.symbolic.derivation": "fuzzynum.symbolic.calculus",
    "fuzzynum.symbolic.numerical": "fuzzynum.symbolic.numpy_functions",
    "fuzzynum.trapezoids": "fuzzynum.shapes.trapezoids",
    "fuzzytp.cells": "fuzzytp.core.cell_values",
    "fuzzytp.choosing": "fuzzytp.dispatch.selection",
    "fuzzytp.claims": "fuzzytp.core.check",
    "fuzzytp.comparing": "fuzzytp.analysis.comparison.compare",
    "fuzzytp.comparison": "fuzzytp.analysis.comparison.runs",
    "fuzzytp.documents": "fuzzytp.core.json_values",
    "fuzzytp.features": "fuzzytp.core.features",
    "fuzzytp.files.atomic": "fuzzytp.support.atomic",
    "fuzzytp.files.format1": "fuzzytp.files.documents.versions",
    "fuzzytp.files.layout": "fuzzytp.files.documents.layout",
    "fuzzytp.files.sheets.amounts": "fuzzytp.files.sheets.layouts.amounts",
    "fuzzytp.files.sheets.axes": "fuzzytp.files.sheets.transport.axes",
    "fuzzytp.files.sheets.delimited": "fuzzytp.files.sheets.formats.delimited",
    "fuzzytp.files.sheets.frame": "fuzzytp.files.sheets.layouts.frame",
    "fuzzytp.files.sheets.grid": "fuzzytp.files.sheets.layouts.grid",
    "fuzzytp.files.sheets.labels": "fuzzytp.files.sheets.cells.labels",
    "fuzzytp.files.sheets.lists": "fuzzytp.files.sheets.layouts.lists",
    "fuzzytp.files.sheets.marks": "fuzzytp.files.sheets.cells.marks",
    "fuzzytp.files.sheets.notation": "fuzzytp.files.sheets.cells.notation",
    "fuzzytp.files.sheets.records": "fuzzytp.files.sheets.layouts.records",
    "fuzzytp.files.sheets.runs": "fuzzytp.files.sheets.cells.runs",
    "fuzzytp.files.sheets.words": "fuzzytp.files.sheets.roles.words",
    "fuzzytp.files.sheets.workbook": "fuzzytp.files.sheets.formats.workbook",
    "fuzzytp.files.writing_cells": "fuzzytp.support.spreadsheet_output",
    "fuzzytp.flow.routes": "fuzzytp.core.routes",
    "fuzzytp.frozen": "fuzzytp.support.frozen",
    "fuzzytp.goals": "fuzzytp.core.goals",
    "fuzzytp.judging": "fuzzytp.analysis.comparison.verdicts",
    "fuzzytp.labels": "fuzzytp.core.labels",
    "fuzzytp.lazy": "fuzzytp.support.lazy",
    "fuzzytp.model.chance": "fuzzytp.model.elements.chance",
    "fuzzytp.model.fuzzy_constraints": "fuzzytp.model.elements.soft",
    "fuzzytp.model.memberships": "fuzzytp.model.elements.memberships",
    "fuzzytp.model.methods": "fuzzytp.model.solving.methods",
    "fuzzytp.model.phases": "fuzzytp.model.solving.phases",
    "fuzzytp.model.program": "fuzzytp.model.programs.solving",
    "fuzzytp.model.running": "fuzzytp.model.programs.running",
    "fuzzytp.model.scaling": "fuzzytp.model.programs.scaling",
    "fuzzytp.model.solvers": "fuzzytp.model.programs.solvers",
    "fuzzytp.options": "fuzzytp.dispatch.options",
    "fuzzytp.outcome": "fuzzytp.core.outcome",
    "fuzzytp.parsing": "fuzzytp.dispatch.option_values",
    "fuzzytp.progress": "fuzzytp.dispatch.progress",
    "fuzzytp.registry": "fuzzytp.dispatch.registry",
    "fuzzytp.reports.fronts": "fuzzytp.analysis.fronts",
    "fuzzytp.reports.sensitivity": "fuzzytp.reports.sections.sensitivity",
    "fuzzytp.reports.showing": "fuzzytp.core.shown",
    "fuzzytp.routing.document": "fuzzytp.files.documents.routing",
    "fuzzytp.routing.instance_text": "fuzzytp.files.instances.vrplib_text",
    "fuzzytp.routing.instances": "fuzzytp.files.instances.reading",
    "fuzzytp.settings": "fuzzytp.core.settings",
    "fuzzytp.solution": "fuzzytp.core.solution",
    "fuzzytp.solver": "fuzzytp.dispatch.interface",
    "fuzzytp.solving": "fuzzytp.dispatch.solve",
    "fuzzytp.status": "fuzzytp.core.status",
    "fuzzytp.steps": "fuzzytp.core.steps",
    "fuzzytp.sweeping": "fuzzytp.analysis.sweeps",
    "fuzzytp.task": "fuzzytp.core.task",
    "fuzzytp.transport.analysis": "fuzzytp.analysis",
    "fuzzytp.transport.analysis.postoptimal": "fuzzytp.analysis.sensitivity",
    "fuzzytp.transport.analysis.ranging": "fuzzytp.analysis.cost_ranges",
    "fuzzytp.transport.checking.feasibility": "fuzzytp.transport.plans",
    "fuzzytp.transport.document": "fuzzytp.files.documents.transport",
    "fuzzytp.wording": "fuzzytp.support.wording",
    "fuzzytp_multiobjective.blends": "fuzzytp.flow.blending.generation",
    "fuzzytp_multiobjective.flows": "fuzzytp.transport.searching.search",
    "fuzzytp_multiobjective.programs": "fuzzytp.transport.searching.programs",
}
# These were modules, and are now the folders of their successors.
_NOW_FOLDERS = ("fuzzynum.arithmetic", "fuzzynum.measures")


def former_names(folder: str) -> Callable[[str], object]:
    """The ``__getattr__`` of a folder that has taken the name of a module."""

    def find(name: str) -> object:
        return getattr(importlib.import_module(MOVED[folder]), name)

    return find


def _new_home(name: str) -> str | None:
    if name in MOVED:
        return None if name in _NOW_FOLDERS else MOVED[name]
    folder, _, module = name.rpartition(".")
    if folder in MOVED and folder not in _NOW_FOLDERS:
        return f"{MOVED[folder]}.{module}"
    return None


class Forwarder:
    """An import hook that answers an old name with the very module that has the new one."""

    def find_spec(self, name: str, path: object, target: object = None) -> ModuleSpec | None:
        home = _new_home(name)
        return ModuleSpec(name, self, origin=home) if home else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = importlib.import_module(_new_home(module.__name__) or "")


def forward_old_imports() -> None:
    # It goes first, or a module in a moved folder would be loaded again under its old name.
    sys.meta_path.insert(0, Forwarder())
