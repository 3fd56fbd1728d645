"""A check's report as text and as JSON."""

import math
from typing import Any

from sympy import Dummy, Expr

from fuzzynum.cli.streams import in_flags
from fuzzynum.symbolic import Finding, Report
from fuzzynum.symbolic.exact.cases import Case
from fuzzynum.symbolic.exact.cells import Cell, is_infinite
from fuzzynum.symbolic.exact.enclosures import approximate
from fuzzynum.symbolic.exact.outcomes import GIVING_UP, Undefined
from fuzzynum.symbolic.exact.resolving import resolve


def as_text(report: Report) -> str:
    return in_flags(str(report))


def as_json(report: Report) -> dict[str, Any]:
    return {
        "verdict": report.verdict,
        "claim": report.claim,
        "findings": [_finding(each) for each in report.findings],
        "notes": [in_flags(note) for note in report.notes],
    }


def _finding(finding: Finding) -> dict[str, Any]:
    def witness(written: Any) -> dict[str, Any]:
        return {
            "point": None if finding.point is None else written(finding.point),
            "values": [written(each) for each in finding.values],
            "parameters": {str(name): written(each) for name, each in finding.parameters.items()},
        }

    message = in_flags(finding.message)
    return {"kind": finding.kind, "message": message, **witness(as_float), "exact": witness(str)}


def as_float(value: Expr) -> float | None:
    """None for what floating point cannot hold."""
    if is_infinite(value):
        return None
    try:
        number = approximate(resolve(value, Cell(Case.unrestricted(), Dummy())))
    except (*GIVING_UP, Undefined):
        return None
    return number if math.isfinite(number) else None
