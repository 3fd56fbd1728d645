"""What a report of a solution holds, and in what order."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, cast

import attrs

from fuzzytp.core.solution import Front, Solution
from fuzzytp.reports.blocks import MOST_ROWS, Block, Heading, Paragraph, Table
from fuzzytp.reports.sections import objectives, transport
from fuzzytp.reports.sections.answer import answer_blocks
from fuzzytp.transport.solution import TransportSolution

if TYPE_CHECKING:
    from fuzzytp.routing.solution import RoutingSolution


@attrs.frozen
class Appendix:
    """Further findings, such as a sensitivity analysis, under their key in the JSON output."""

    key: str
    data: object = None
    blocks: Sequence[Block] = ()


def solution_blocks(
    solution: Solution,
    appendices: Sequence[Appendix] = (),
    *,
    whole: bool = False,
    front: Front | None = None,
) -> Iterator[Block]:
    """The report for a screen or, if ``whole``, for a file.

    ``front`` is a Pareto front that was found apart from the solution.
    """
    of_kind = _transport_blocks if solution.problem.kind == "transport" else _routing_blocks
    totals = [
        *objectives.fuzzy_blocks(solution),
        *objectives.goal_blocks(solution),
        *objectives.front_blocks(solution, front or Front.held_by(solution)),
    ]
    yield from of_kind(solution, totals, whole)
    for detail in solution.details:
        yield Heading(detail.title)
        yield from [Paragraph(detail.note, "aside")] if detail.note else ()
        yield Table(detail.columns, detail.rows)
    priced = any(appendix.key == "sensitivity" for appendix in appendices)
    if whole and not priced and isinstance(solution, TransportSolution):
        yield from transport.price_blocks(solution)
    for appendix in appendices:
        yield from appendix.blocks
    if solution.steps:
        from fuzzytp.reports.tableaux import step_blocks

        yield from step_blocks(solution)
    elif solution.settings.steps:
        yield Paragraph(f"The method {solution.method} has no steps to show.", "aside")


def _transport_blocks(solution: Solution, totals: Sequence[Block], whole: bool) -> Iterator[Block]:
    assert isinstance(solution, TransportSolution)
    yield from answer_blocks(solution, transport.doing(solution), transport.facts(solution))
    if solution.objectives:
        yield from transport.plan_blocks(solution, None if whole else MOST_ROWS)
        yield from transport.reliability_blocks(solution)
        yield from totals


def _routing_blocks(solution: Solution, totals: Sequence[Block], whole: bool) -> Iterator[Block]:
    from fuzzytp.reports.sections import routing

    routed = cast("RoutingSolution", solution)
    yield from answer_blocks(routed, routing.doing(routed), routing.problem_facts(routed.problem))
    if routed.routes:
        yield from routing.plan_blocks(routed)
        yield from routing.schedule_blocks(routed) if whole else ()
        yield from totals
