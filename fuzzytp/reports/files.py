"""A solution as the content of a file."""

from collections.abc import Sequence

from fuzzytp.core.solution import Front, Solution
from fuzzytp.reports.blocks import Table
from fuzzytp.reports.data import solution_data
from fuzzytp.reports.report import Appendix, solution_blocks
from fuzzytp.reports.writing import as_json, file_content


def solution_file(
    solution: Solution, suffix: str, appendices: Sequence[Appendix] = (), front: Front | None = None
) -> bytes:
    suffix = suffix.lower()
    if suffix == ".json":
        return f"{as_json(solution_data(solution, appendices))}\n".encode()
    if suffix == ".csv":
        return file_content([_records(solution)], suffix)
    return file_content(
        list(solution_blocks(solution, appendices, whole=True, front=front)), suffix
    )


def _records(solution: Solution) -> Table:
    """One table for other programs. With no row to give, it says why."""
    records = solution.records()
    if not records:
        return Table(
            ["status", "reason"], [(str(solution.status), solution.reason or "no shipments")]
        )
    rows = [
        [
            as_json(cell, indent=None) if isinstance(cell, list | dict) else cell
            for cell in row.values()
        ]
        for row in records
    ]
    return Table(list(records[0]), rows)
