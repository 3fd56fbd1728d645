"""A ranked plan's shipments as fuzzy numbers."""

import numpy as np

import fuzzynum as fn
from fuzzytp.core import cell_values
from fuzzytp.core.settings import Settings
from fuzzytp.errors import InputError
from fuzzytp.flow import Shipments
from fuzzytp.transport.limits import DEMAND, SUPPLY
from fuzzytp.transport.problem import TransportProblem
from fuzzytp.transport.tables import route_name

_TOLERANCE = 1e-8


def fuzzy_shipments(
    problem: TransportProblem, settings: Settings, shipments: Shipments
) -> Shipments:
    """Give each shipment its share of its source's fuzzy supply, or else of the fuzzy demand.

    The share is the quantity over that number's rank. A ranking that scales with its argument,
    as all the named ones do, therefore ranks the result to the quantity.

    Raises:
        InputError: A shipment would reach below zero, or the ranking does not scale.
    """
    ranking, axes = settings.ranking, (SUPPLY, DEMAND)
    amounts = [problem.axes[axis].amounts for axis in axes]
    ranks = [cell_values.ranked(values, ranking, "the quantities") for values in amounts]
    ends = np.transpose(problem.routes.coordinates(shipments.routes)).tolist()
    numbers = []
    for cell, quantity in zip(ends, shipments.quantities.tolist(), strict=True):
        wholes = [
            (cell_values.value_at(amounts[a], cell[a]), float(ranks[a][cell[a]])) for a in axes
        ]
        number = _share(quantity, wholes)
        if number is None:
            raise InputError(
                f"the shipment from {route_name(problem.labels, cell)} has no fuzzy form: "
                "a share of the fuzzy supply or demand at its ends would reach below zero"
            )
        numbers.append(number)
    try:
        fuzzy = fn.FuzzyArray.from_numbers(numbers)
    except TypeError as error:
        raise InputError(f"there are no fuzzy shipments: {error}") from None
    reached = cell_values.ranked(fuzzy, ranking, "the fuzzy shipments")
    if not np.allclose(reached, shipments.quantities, rtol=_TOLERANCE, atol=0):
        raise InputError(
            f"there are no fuzzy shipments under the ranking {settings.ranking_name}: "
            "it does not rank a share of a number as that share of the number's rank"
        )
    return Shipments(shipments.routes, shipments.quantities, fuzzy)


def _share(quantity: float, wholes: list[tuple[cell_values.Value, float]]) -> fn.FuzzyNumber | None:
    """The part of the first usable fuzzy whole, each given with its rank, that ranks right."""
    fuzzy = [(whole, rank) for whole, rank in wholes if cell_values.is_fuzzy(whole)]
    for whole, rank in fuzzy:
        if rank > 0 and whole.support[0] >= 0:
            share = quantity / rank
            return whole if abs(share - 1) < 1e-14 else whole * share
    return None if fuzzy else fn.Crisp(quantity)
