"""The dual prices of an optimal basis, for the problem without its dummy and its M."""

import numpy as np

from fuzzytp.flow import Prices
from fuzzytp_tableau.basis import Basis
from fuzzytp_tableau.tableau import Tableau


def optimal_prices(tableau: Tableau, basis: Basis) -> Prices:
    costs = tableau.costs
    # A degenerate basis may keep an empty forbidden cell, and then prices hold M. Any number
    # will do for it that leaves no open route with a negative reduced cost.
    multiples, rests = costs.split(basis.reduced_costs()[~costs.forbidden])
    held_up = multiples > 0
    m = int(np.max(-(rests[held_up] // multiples[held_up]), initial=0))
    u, v = (
        [multiple * m + rest for multiple, rest in map(costs.split, side.tolist())]
        for side in basis.prices()
    )
    rows, columns = tableau.task.routes.shape
    # Prices are free up to a constant: a dummy's is zero, or else the dearest source's.
    shift = v[-1] if len(v) > columns else -u[-1] if len(u) > rows else -max(u)
    return Prices(
        [(price + shift) / costs.denominator for price in u[:rows]],
        [(price - shift) / costs.denominator for price in v[:columns]],
    )
