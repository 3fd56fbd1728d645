"""The sections on a plan's totals: their fuzziness, their goals and their trade-off."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, Protocol

import fuzzynum as fn
from fuzzytp.core.goal_forms import shape_text
from fuzzytp.core.goals import any_curved
from fuzzytp.core.solution import Front, Solution
from fuzzytp.errors import listing
from fuzzytp.reports.blocks import MOST_ROWS, Block, Cell, Figure, Heading, Paragraph, Share, Table
from fuzzytp.reports.formats.layout import figure, fuzzy_figure
from fuzzytp.routing.clock import minute_text

# Totals closer than this share of their size differ by a solver's rounding alone.
_ROUNDING = 1e-7


class Totals(Protocol):
    """A solution, or a model's result."""

    @property
    def objectives(self) -> Mapping[str, float]: ...
    @property
    def fuzzy_objectives(self) -> Mapping[str, Any]: ...


def on_the_clock(owner: object, name: str) -> bool:
    """Whether this objective of a solution or a comparison is a time of day."""
    problem: Any = getattr(owner, "problem", None)
    return name == "makespan" and hasattr(problem, "_uses_clock") and problem._uses_clock()


def total_text(owner: object, name: str, value: float) -> str:
    return minute_text(value) if on_the_clock(owner, name) else figure(value)


def total_cell(owner: object, name: str, value: float | None) -> Cell:
    return minute_text(value) if value is not None and on_the_clock(owner, name) else value


def totals_text(owner: object, totals: Mapping[str, float]) -> str:
    return listing([f"{name} {total_text(owner, name, value)}" for name, value in totals.items()])


def fuzzy_totals(solution: Totals) -> dict[str, fn.FuzzyNumber]:
    """The totals that are not crisp."""
    return {
        name: total
        for name, total in solution.fuzzy_objectives.items()
        if total.support[0] < total.support[1]
    }


def fuzzy_blocks(solution: Solution) -> Iterator[Block]:
    totals = fuzzy_totals(solution)
    if not totals:
        return
    yield Heading(f"Fuzzy {listing(list(totals))}")
    yield from (Figure(solution, "fuzzy", name) for name in totals)
    peaked = all(total.core[0] == total.core[1] for total in totals.values())
    core = ["Most plausible"] if peaked else ["Most plausible from", "to"]
    yield Table(
        ["Objective", "Least", *core, "Greatest"],
        [
            (name, *(total_cell(solution, name, end) for end in ends))
            for name, total in totals.items()
            for ends in [(total.support[0], *total.core[: len(core)], total.support[1])]
        ],
    )
    for name, total in totals.items():
        if not isinstance(total, fn.FuzzyNumber):
            yield Paragraph(f"In full, the {name} is {fuzzy_figure(total)}.")


def goal_blocks(solution: Solution) -> Iterator[Block]:
    if solution.memberships:
        yield Heading("Goals")
        yield Figure(solution, "goals")
        goals, curved = solution.goals, any_curved(solution.goals)
        yield Table(
            ["Objective", "This plan", "Fully satisfying", "Worst acceptable", "Shape", "Met"],
            [
                (
                    name,
                    total_cell(solution, name, solution.objectives[name]),
                    *(total_cell(solution, name, end) for end in goals[name]),
                    shape_text(goals[name]) * curved,
                    Share(met),
                )
                for name, met in solution.memberships.items()
            ],
        ).without_empty_columns()
    if solution.payoff:
        names = list(dict.fromkeys(name for row in solution.payoff.values() for name in row))
        yield Heading("Payoff table")
        yield Paragraph("The totals if one objective were put before all others.", "aside")
        yield Table(
            ["Put first", *names],
            [
                (first, *(total_cell(solution, name, row.get(name)) for name in names))
                for first, row in solution.payoff.items()
            ],
        )


def front_blocks(solution: Solution, front: Front) -> Iterator[Block]:
    if front.points or front.note:
        yield Heading("Pareto front")
    if better := next((point for point in front.points if _dominates(point, solution)), None):
        totals = totals_text(solution, better.objectives)
        yield Paragraph(f"This plan can be improved: the plan with {totals} is better.")
    if front.points and len(solution.objectives) == 2:
        yield Figure(solution, "front", front=front)
    if front.note:
        yield Paragraph(front.note, "aside")
    # A front that nobody asked for is listed only if it is short.
    if solution.front or 0 < len(front.points) <= MOST_ROWS:
        rows: list[Sequence[Cell]] = [
            (
                str(position),
                *(total_cell(solution, *total) for total in point.objectives.items()),
                "this plan" * _is_level(point, solution),
            )
            for position, point in enumerate(front.points, start=1)
        ]
        yield Table(["Plan", *solution.objectives, ""], rows).without_empty_columns()


def _gains(point: Solution, other: Solution) -> list[float]:
    """How much better the point is on each objective, as a share of its size."""
    maximized = getattr(point.problem, "maximize", ())
    return [
        (-1 if name in maximized else 1) * (other.objectives[name] - value) / (abs(value) or 1)
        for name, value in point.objectives.items()
    ]


def _dominates(point: Solution, other: Solution) -> bool:
    gains = _gains(point, other)
    return min(gains) >= -_ROUNDING and max(gains) > 10 * _ROUNDING


def _is_level(point: Solution, other: Solution) -> bool:
    return all(abs(gain) <= _ROUNDING for gain in _gains(point, other))
