"""What a model's result says, for every format."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from fuzzytp.model.result import Result
from fuzzytp.reports.blocks import MOST_ROWS, Cell, Share, Table
from fuzzytp.reports.formats.layout import fuzzy_figure
from fuzzytp.reports.sections.objectives import fuzzy_totals

_MOST_ELEMENTS = 12


def tables(result: Result, *, whole: bool) -> dict[str, Table]:
    """Each section's table, by its title. Unless `whole`, long vectors are summed up."""
    soft = {
        name: each for name, each in result.memberships.items() if name not in result.objectives
    }
    chances = degree_rows(result.probabilities, whole)
    if len(chances) > 1:
        chances.append(("all, if independent", Share(result.joint_probability or 0)))
    found = {
        "Objectives": _objectives(result),
        "Fuzzy objectives": _fuzzy_objectives(result),
        "Variables": Table(["variable", "value"], list(variable_rows(result, whole))),
        "Fuzzy constraints": _fuzzy_constraints(result, whole),
        "Soft constraints": Table(["soft constraint", "satisfaction"], degree_rows(soft, whole)),
        "Chance constraints": Table(["chance constraint", "probability"], chances),
        "Payoff table": _payoff(result),
    }
    return {title: table for title, table in found.items() if table.rows}


def degree_rows(degrees: Mapping[str, Any], whole: bool) -> list[tuple[str, Share]]:
    rows = []
    for name, values in degrees.items():
        if np.size(values) > _MOST_ELEMENTS and not whole:
            rows.append((f"{name}, least of {values.size:,}", Share(values.min())))
        else:
            rows += [(_label(name, at), Share(value)) for at, value in np.ndenumerate(values)]
    return rows


def variable_rows(result: Result, whole: bool) -> Iterator[tuple[str, Cell]]:
    """The elements of each variable. Those of a long one that are 0 share a row."""
    for name, values in result.variables.items():
        array = np.asarray(values)
        listed = np.flatnonzero(array) if array.size > _MOST_ELEMENTS else np.arange(array.size)
        for at in listed if whole else listed[:MOST_ROWS]:
            value = array.flat[at].item()
            label = _label(name, np.unravel_index(at, array.shape))
            yield label, str(value) if isinstance(value, complex) else value
        if len(listed) > MOST_ROWS and not whole:
            yield f"{name}, {len(listed) - MOST_ROWS:,} more", "not 0"
        if len(listed) < array.size:
            yield f"{name}, {array.size - len(listed):,} elements", 0.0


def _label(name: str, index: tuple[Any, ...]) -> str:
    return f"{name}{list(map(int, index)) or ''}"


def _objectives(result: Result) -> Table:
    rows: list[list[Cell]] = []
    for name, value in result.objectives.items():
        met, shape = result.memberships.get(name), result.goal_shapes.get(name, "linear")
        curved = set(result.goal_shapes.values()) - {"linear"}
        goal: list[Cell] = [*result.goals.get(name, (None, None)), shape if curved else None]
        rows.append([name, value, *goal, None if met is None else Share(met)])
    columns = ["objective", "value", "best", "worst", "shape", "satisfaction"]
    return Table(columns, rows).without_empty_columns()


def _fuzzy_objectives(result: Result) -> Table:
    totals = fuzzy_totals(result).items()
    rows = [(name, result.readings.get(name), fuzzy_figure(total)) for name, total in totals]
    return Table(["fuzzy objective", "read by", "value"], rows)


def _fuzzy_constraints(result: Result, whole: bool) -> Table:
    rows: list[tuple[Cell, ...]] = []
    for name, how in result.readings.items():
        if name in result.degrees:
            elements = degree_rows({name: result.degrees[name]}, whole)
            rows += [(label, how, degree) for label, degree in elements]
        elif name not in result.fuzzy_objectives:
            rows.append((name, how, None))
    return Table(["fuzzy constraint", "read by", "degree"], rows).without_empty_columns()


def _payoff(result: Result) -> Table:
    rows: list[tuple[Cell, ...]] = [
        (
            row.optimized + ("" if row.level is None else f" at level {row.level:.6g}"),
            *row.objectives.values(),
        )
        for row in result.payoff
    ]
    return Table(["payoff of", *result.objectives], rows)
