"""What a report of a solution holds, and in what order."""

from collections.abc import Iterator

from fuzzytp.reports.blocks import Block, Heading, Paragraph, Table
from fuzzytp.solution import Solution


def solution_blocks(solution: Solution) -> Iterator[Block]:
    yield Heading(solution.problem.name or "Plan", 1)
    yield Paragraph(f"{solution.status}: {solution.proof} {solution.reason}", "lead")
    for warning in solution.warnings:
        yield Paragraph(warning, "warning")
    if records := solution.records():
        yield Table(["Objective", "Value"], list(solution.objectives.items()))
        yield Table(list(records[0]), [[str(cell) for cell in row.values()] for row in records])
