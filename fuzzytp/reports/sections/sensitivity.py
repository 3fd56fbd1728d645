"""A sensitivity analysis as a section of a report."""

import math

from fuzzytp.analysis.sensitivity import Sensitivity
from fuzzytp.reports.blocks import Block, Cell, Heading, Paragraph, Table


def sensitivity_blocks(sensitivity: Sensitivity) -> list[Block]:
    (name,) = sensitivity.solution.objectives
    verdict = (
        f"Other plans reach the same {name}."
        if sensitivity.other_optima
        else f"No other plan reaches this {name}."
    )
    prices = [
        (f"{role} {label}", price)
        for role, side in (
            ("Supply of", sensitivity.supply_prices),
            ("Demand of", sensitivity.demand_prices),
        )
        for label, price in side.items()
    ]
    on_prices = f"A price is what one more unit adds to the {name}, for changes small enough."
    if sensitivity.degenerate:
        on_prices += (
            " The plan is degenerate, so other prices may fit it too, and a unit more need not be"
            " worth the same as a unit less."
        )
    # Used routes first, since a screen shows only the top of a long table.
    records = sorted(sensitivity.records(), key=lambda record: not record["quantity"])
    columns = ["From", "To", "Quantity", f"Unit {name}", "Reduced", "Lowest", "Highest"]
    return [
        Heading("Sensitivity"),
        Paragraph(verdict),
        Table(columns, [[_cell(value) for value in record.values()] for record in records]),
        Paragraph(
            f"The plan stays optimal while one route's unit {name} moves between its lowest and "
            "highest value, and the others stay as they are.",
            "aside",
        ),
        Table(["Limit", "Price"], prices),
        Paragraph(on_prices, "aside"),
    ]


def _cell(value: str | float) -> Cell:
    return "no limit" if isinstance(value, float) and math.isinf(value) else value
