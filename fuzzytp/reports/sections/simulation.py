"""A simulation as a section of a report."""

import math

from fuzzytp.analysis.simulation import Simulation
from fuzzytp.reports.blocks import Block, Heading, Paragraph, Share, Table


def simulation_blocks(simulation: Simulation) -> list[Block]:
    rows = [
        (f"{each.role} of {each.label}", each.share, each.standard_error, each.probability)
        for each in simulation.constraints
    ]
    exact = math.prod(each.probability for each in simulation.constraints)
    rows.append(("All together", simulation.share, simulation.standard_error, exact))
    return [
        Heading("Simulated reliability"),
        Paragraph(
            f"The whole plan held in {round(simulation.share * simulation.runs):,} of "
            f"{simulation.runs:,} runs, with independent draws from seed {simulation.seed}."
        ),
        Table(
            ["Constraint", "Held", "Standard error", "Exact"],
            [(name, *map(Share, shares)) for name, *shares in rows],
            totalled=True,
        ),
    ]
