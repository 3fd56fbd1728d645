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
    sides = (
        ("Supply of", sensitivity.supply_prices, sensitivity.supply_marginals),
        ("Demand of", sensitivity.demand_prices, sensitivity.demand_marginals),
    )
    prices = [
        [f"{role} {label}", side[label], *(_cell(each, "no plan") for each in slopes)]
        for role, side, marginals in sides
        for label, slopes in marginals.items()
    ]
    on_prices = (
        f"The last two columns say how the {name} follows a small change in one amount alone, with "
        "the same rule for what must be shipped. A dual price is one of the values between them."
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
        Table(["Limit", "Price", "A unit less takes off", "A unit more adds"], prices),
        Paragraph(on_prices, "aside"),
    ]


def _cell(value: str | float, endless: str = "no limit") -> Cell:
    return endless if isinstance(value, float) and math.isinf(value) else value
