"""Which pictures a model's result has."""

from fuzzytp.errors import InputError, listing, unknown
from fuzzytp.model.result import Result
from fuzzytp.reports.model.tables import degree_rows, variable_rows
from fuzzytp.reports.pictures import charts
from fuzzytp.reports.pictures.geometry import Picture
from fuzzytp.reports.sections.objectives import fuzzy_totals


def kinds_of(result: Result) -> list[str]:
    applies = {
        "fuzzy": fuzzy_totals(result),
        "goals": result.memberships,
        "constraints": result.degrees or result.probabilities,
        "variables": result.variables,
        "objectives": result.objectives,
    }
    return [kind for kind, present in applies.items() if present]


def picture_of(result: Result, kind: str | None, objective: str | None = None) -> Picture:
    kinds, totals = kinds_of(result), fuzzy_totals(result)
    if not kinds:
        raise InputError(f"there is no point to plot: {result.reason}")
    kind = kind or ("fuzzy" if objective else kinds[0])
    if kind not in kinds:
        raise InputError(f"this result has no {kind!r} plot: choose from {listing(kinds)}")
    if objective is not None and kind != "fuzzy":
        raise InputError("objective is for the 'fuzzy' plot alone")
    if objective is not None and objective not in totals:
        raise unknown("fuzzy objective", objective, totals)
    match kind:
        case "fuzzy":
            return charts.fuzzy_picture(result, objective or next(iter(totals)))
        case "goals":
            met = degree_rows(result.memberships, whole=False)
            return charts.satisfaction_picture(met, result.satisfaction or 0.0)
        case "constraints":
            held = degree_rows({**result.degrees, **result.probabilities}, whole=False)
            return charts.degree_picture(held)
        case "variables":
            rows = variable_rows(result, whole=True)
            values = [(name, value) for name, value in rows if isinstance(value, float)]
            return charts.amount_picture("variables", values)
    return charts.amount_picture("objectives", list(result.objectives.items()))
