"""The opening of a report: the answer in plain words, and what was proved."""

from collections.abc import Iterator, Sequence

from fuzzytp.core.solution import Solution
from fuzzytp.core.status import Status
from fuzzytp.errors import listing
from fuzzytp.reports.blocks import Block, Heading, Items, Paragraph, Share
from fuzzytp.reports.formats.layout import figure
from fuzzytp.reports.sections.objectives import fuzzy_totals, on_the_clock, total_text

_WITHOUT_PLAN = {
    Status.INFEASIBLE: "No plan can meet these requirements.",
    Status.STOPPED: "The search stopped before it found a plan. One may still exist.",
}


def answer_blocks(solution: Solution, doing: str, facts: Sequence[str]) -> Iterator[Block]:
    """``doing`` says what the plan does, such as "ships 40 over 3 routes"."""
    yield Heading(solution.problem.name or f"{solution.problem.kind.capitalize()} plan", 1)
    if solution.objectives:
        yield Paragraph(f"{_totals(solution)} It {doing}.{_satisfaction(solution)}", "lead")
    else:
        yield Paragraph(_WITHOUT_PLAN[solution.status], "lead")
        yield Paragraph(solution.reason[:1].upper() + solution.reason[1:], "warning")
    yield Paragraph(
        f"Status: {solution.status} (method: {solution.method}). {solution.proof}{_gap(solution)}"
    )
    for warning in solution.warnings:
        yield Paragraph(warning, "warning")
    yield Items([*_level(solution), *_ranges(solution), *facts])
    if solution.problem.reading:
        yield Paragraph(" ".join(["How the files were read:", *solution.problem.reading]), "aside")
    if solution.problem.credit:
        yield Paragraph(f"Source: {solution.problem.credit}", "aside")


def _totals(solution: Solution) -> str:
    total = "total " if solution.problem.kind == "transport" else ""
    values = [
        f"a {'' if name.lower().startswith('total') else total}{name} of "
        + total_text(solution, name, value)
        for name, value in solution.objectives.items()
    ]
    proved = solution.status is Status.OPTIMAL and not solution.gap
    best = proved and len(values) == 1 and solution.satisfaction is None
    return f"{'The best' if best else 'This'} plan has {listing(values, most=len(values))}."


def _satisfaction(solution: Solution) -> str:
    level = solution.satisfaction
    if level is None:
        return ""
    return f" Its overall satisfaction is {figure(Share(level))}."


def _level(solution: Solution) -> Iterator[str]:
    if solution.satisfaction is not None:
        yield (
            f"Satisfaction, λ = {figure(solution.satisfaction)}, is how far the least met aim is "
            "met: 0 at its worst acceptable value, and 1 at its best."
        )


def _gap(solution: Solution) -> str:
    if not solution.gap or solution.bound is None:
        return ""
    if solution.bound_on not in solution.objectives:
        return f" No plan has a satisfaction above {figure(solution.bound)}."
    if on_the_clock(solution, name := str(solution.bound_on)):
        gain = solution.objectives[name] - solution.bound
        return f" No plan ends more than {figure(gain)} minutes sooner."
    return (
        f" No plan has a {solution.bound_on} better than {figure(solution.bound)}, so at most "
        f"{100 * solution.gap:.3g}% can be gained."
    )


def _ranges(solution: Solution) -> Iterator[str]:
    for name, total in fuzzy_totals(solution).items():
        least, most, low, high = (
            total_text(solution, name, end) for end in (*total.support, *total.core)
        )
        likely = low if total.core[0] == total.core[1] else f"between {low} and {high}"
        extent = f"could be anywhere from {least} to {most}"
        if total.support[1] - total.support[0] == float("inf"):
            extent = "has no sure limit"
        yield f"The {name} is fuzzy. It is most plausibly {likely}, and {extent}."
