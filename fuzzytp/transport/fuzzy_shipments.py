"""A ranked plan's shipments as fuzzy numbers."""

from typing import TYPE_CHECKING

import numpy as np

import fuzzynum as fn
from fuzzytp import cells
from fuzzytp.errors import InputError
from fuzzytp.features import Feature
from fuzzytp.flow import Shipments
from fuzzytp.transport.limits import DEMAND, SUPPLY
from fuzzytp.transport.tables import route_name

if TYPE_CHECKING:
    from fuzzytp.transport.task import TransportTask

_TOLERANCE = 1e-8


def fuzzy_shipments(task: "TransportTask", shipments: Shipments) -> Shipments:
    """Give each shipment its share of its source's fuzzy supply, or else of the fuzzy demand.

    The share is the quantity over that number's rank. A ranking that scales with its argument,
    as all the named ones do, therefore ranks the result to the quantity.

    Raises:
        InputError: A shipment would reach below zero, or the ranking does not scale.
    """
    if Feature.FUZZY_QUANTITIES not in task.features or not len(shipments.routes):
        return shipments
    ranking, axes = task.settings.ranking, (SUPPLY, DEMAND)
    amounts = [task.problem.axes[axis].amounts for axis in axes]
    ranks = [cells.ranked(values, ranking, "the quantities") for values in amounts]
    ends = np.transpose(task.routes.coordinates(shipments.routes)).tolist()
    numbers = []
    for cell, quantity in zip(ends, shipments.quantities.tolist(), strict=True):
        wholes = [(cells.value_at(amounts[a], cell[a]), float(ranks[a][cell[a]])) for a in axes]
        number = _share(quantity, wholes)
        if number is None:
            raise InputError(
                f"the shipment from {route_name(task.problem.labels, cell)} has no fuzzy form: "
                "a share of the fuzzy supply or demand at its ends would reach below zero"
            )
        numbers.append(number)
    fuzzy = fn.FuzzyArray.from_numbers(numbers)
    reached = cells.ranked(fuzzy, ranking, "the fuzzy shipments")
    if not np.allclose(reached, shipments.quantities, rtol=_TOLERANCE, atol=0):
        raise InputError(
            f"there are no fuzzy shipments under the ranking {task.settings.ranking_name}: "
            "it does not rank a share of a number as that share of the number's rank"
        )
    return Shipments(shipments.routes, shipments.quantities, fuzzy)


def _share(quantity: float, wholes: list[tuple[cells.Value, float]]) -> fn.FuzzyNumber | None:
    """The part of the first usable fuzzy whole, each given with its rank, that ranks right."""
    fuzzy = [(whole, rank) for whole, rank in wholes if isinstance(whole, fn.FuzzyNumber)]
    for whole, rank in fuzzy:
        if rank > 0 and whole.support[0] >= 0:
            share = quantity / rank
            return whole if abs(share - 1) < 1e-14 else whole * share
    return None if fuzzy else fn.Crisp(quantity)
