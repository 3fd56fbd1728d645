"""A comparison of methods as a report."""

import functools
from collections.abc import Callable, Iterable, Iterator

from fuzzytp.analysis.comparison.runs import Comparison, Run
from fuzzytp.errors import listing
from fuzzytp.reports.blocks import Block, Cell, Heading, Items, Paragraph, Share, Table
from fuzzytp.reports.formats.layout import figure
from fuzzytp.reports.sections.objectives import total_cell, totals_text

Column = tuple[str, Callable[[Run], Cell]]


def comparison_blocks(comparison: Comparison) -> list[Block]:
    several_rankings = len({run.ranking for run in comparison}) > 1
    columns = [
        (title, read)
        for title, read in _columns(comparison, several_rankings)
        if any(read(run) is not None for run in comparison)
    ]
    rows = [[read(run) for _, read in columns] for run in comparison]
    warnings = _remarks(comparison, _warnings, several_rankings)
    blocks: list[Block] = [
        Heading(comparison.problem.name or "Comparison", 1),
        *(Paragraph(text, "warning") for text in warnings),
        Table([title for title, _ in columns], rows),
    ]
    if key := " ".join(_key(comparison, several_rankings)):
        blocks.append(Paragraph(key, "aside"))
    if notes := _remarks(comparison, _notes, several_rankings):
        blocks.append(Items(notes))
    return blocks


def _columns(comparison: Comparison, several_rankings: bool) -> Iterator[Column]:
    yield "Method", lambda run: run.method
    if several_rankings:
        yield "Ranking", lambda run: run.ranking
    yield "Status", lambda run: run.status
    for name in dict.fromkeys(name for run in comparison for name in run.objectives):
        yield name, functools.partial(_total, comparison, name)
    yield "Excess", lambda run: run.excess
    yield "Gap", _gap
    yield "Dominated", _dominance
    yield "λ", lambda run: run.satisfaction
    yield "Plan", lambda run: run.plan
    yield "Seconds", lambda run: round(run.seconds, 3) if run.solution else None


def _total(comparison: Comparison, name: str, run: Run) -> Cell:
    return total_cell(comparison, name, run.objectives.get(name))


def _gap(run: Run) -> Cell:
    if run.objectives and not run.comparable:
        return "see below"
    return None if run.gap is None else Share(run.gap)


def _dominance(run: Run) -> str | None:
    if run.dominated is None:
        return "by none shown" if run.comparable and len(run.objectives) > 1 else None
    return f"by {listing(run.dominated_by)}" if run.dominated_by else ("no", "yes")[run.dominated]


def _key(comparison: Comparison, several_rankings: bool) -> Iterator[str]:
    planned = [run for run in comparison if run.objectives]
    if comparison.optima and several_rankings:
        yield "Excess and gap are measured from the optimum under the same ranking."
    elif comparison.optima:
        (optimum,) = comparison.optima.values()
        yield f"Excess and gap are measured from the proved optimum, {figure(optimum)}."
    if any(len(run.objectives) > 1 for run in planned):
        yield "A plan is dominated if another is better on one objective and worse on none."
    if planned:
        yield "Equal plans have the same number."


def _notes(run: Run) -> Iterator[str]:
    if run.note:
        yield run.note
    if run.better:
        yield f"A plan with {totals_text(run.better, run.better.objectives)} dominates it."


def _warnings(run: Run) -> Iterable[str]:
    return run.solution.warnings if run.solution else ()


def _remarks(
    comparison: Comparison, read: Callable[[Run], Iterable[str]], several_rankings: bool
) -> list[str]:
    """Each remark once, after the names of all the runs that it is about."""
    subjects: dict[str, list[str]] = {}
    for run in comparison:
        name = f"{run.method} under {run.ranking}" if several_rankings else run.method
        for remark in read(run):
            subjects.setdefault(remark, []).append(name)
    return [f"{listing(names, most=20)}: {remark}" for remark, names in subjects.items()]
