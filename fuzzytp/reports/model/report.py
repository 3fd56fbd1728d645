"""A model's result for a notebook or a file."""

from collections.abc import Iterator

from fuzzytp.errors import listing
from fuzzytp.model.result import Result
from fuzzytp.reports.blocks import Block, Drawing, Heading, Paragraph, Table
from fuzzytp.reports.formats.layout import figure
from fuzzytp.reports.model.plots import kinds_of, picture_of
from fuzzytp.reports.model.tables import tables
from fuzzytp.reports.model.text import headline
from fuzzytp.reports.sections.objectives import fuzzy_totals

_PICTURES = {"Objectives": "goals", "Variables": "variables", "Fuzzy constraints": "constraints"}
_NOTES = {
    "Fuzzy constraints": "The degree is how far each really holds, in the measure that it was read "
    "by. A ranked inequality has its credibility, and a ranked equality its possibility.",
    "Payoff table": "The objectives' values if one were put before all others.",
}


def result_blocks(result: Result) -> Iterator[Block]:
    verdict = headline(result)
    yield Heading("Model result", 1)
    reached = listing([f"{name} = {figure(value)}" for name, value in result.objectives.items()])
    verdict += f", with {reached}" if result.objectives else ""
    yield Paragraph(f"{verdict[0].upper()}{verdict[1:]}.", "lead")
    if result.satisfaction is not None:
        yield Paragraph("λ is how far the least met goal or soft constraint is met, from 0 to 1.")
    if result.proof:
        yield Paragraph(result.proof)
    if result.satisfaction is not None and result.value not in (None, result.satisfaction):
        yield Paragraph(f"The method's own criterion has the value {figure(result.value or 0)}.")
    yield from (Paragraph(warning, "warning") for warning in result.warnings)
    if result.value is None:
        yield Table(["status", "reason"], [(str(result.status), result.reason)])
    elif not result.variables:
        yield Paragraph('To list a variable, name it: cvxpy.Variable(name="x").', "aside")
    kinds = kinds_of(result)
    for title, table in tables(result, whole=True).items():
        yield Heading(title)
        if title in _NOTES:
            yield Paragraph(_NOTES[title], "aside")
        if title == "Fuzzy objectives":
            yield from (Drawing(picture_of(result, "fuzzy", name)) for name in fuzzy_totals(result))
        if _PICTURES.get(title) in kinds:
            yield Drawing(picture_of(result, _PICTURES[title]))
        yield table
