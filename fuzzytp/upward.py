"""The one door through which ``print``, ``write``, ``plot`` and ``to_dict`` reach upper layers.

Nothing above is imported until one of them is called.
"""

from os import PathLike
from typing import Any


def as_text(subject: object) -> str:
    from fuzzytp.reports import contents, writing

    return writing.as_text(contents.blocks_of(subject))


def as_html(subject: object) -> str:
    from fuzzytp.reports import contents, writing

    return writing.as_html(contents.blocks_of(subject))


def solution_data(solution: Any) -> dict[str, Any]:
    from fuzzytp.reports import data

    return data.solution_data(solution)


def write(subject: Any, path: str | PathLike[str]) -> None:
    """Write the report of a result that has ``to_dict``."""
    from fuzzytp.reports import contents, writing
    from fuzzytp.support.atomic import write_atomically

    target = writing.checked_target(path)
    if target.suffix.lower() == ".json":
        write_atomically(target, f"{writing.as_json(subject.to_dict())}\n".encode())
    else:
        writing.write_blocks(contents.blocks_of(subject), target)


def write_solution(solution: Any, path: str | PathLike[str]) -> None:
    from fuzzytp.analysis.fronts import front_for_file
    from fuzzytp.reports.files import solution_file
    from fuzzytp.reports.writing import checked_target
    from fuzzytp.support.atomic import write_atomically

    target = checked_target(path)
    front = front_for_file(solution, target.suffix)
    write_atomically(target, solution_file(solution, target.suffix, front=front))


def plot(solution: Any, kind: str | None, ax: Any, objective: str | None) -> Any:
    from fuzzytp.analysis.fronts import front_of
    from fuzzytp.reports import plots
    from fuzzytp.reports.pictures import axes

    kind = plots.checked_kind(solution, kind, objective)
    front = front_of(solution) if kind == "front" else None
    return axes.draw(plots.picture_of(solution, kind, objective, front), ax)


def result_text(result: Any) -> str:
    from fuzzytp.reports.model import text

    return text.result_text(result)


def plot_result(result: Any, kind: str | None, ax: Any, objective: str | None) -> Any:
    from fuzzytp.reports.model import plots
    from fuzzytp.reports.pictures import axes

    picture = plots.picture_of(result, kind, objective)
    axes.require_matplotlib()
    return axes.draw(picture, ax)
