"""Drops the shipments that exist only because real quantities were rounded."""

import numpy as np

from fuzzytp.core.routes import Routes
from fuzzytp.flow.values import Shipments
from fuzzytp.support.frozen import Floats

# The shares of the totals at its ends up to which a shipment within the noise is a residue.
_SHARE = 2.0**-46
# Rounding can force a trace over a route that the plan otherwise shuns, at a cost such as 1e15.
_SHARE_IF_SHUNNED = 2.0**-10


def without_residues(
    shipments: Shipments, routes: Routes, costs: Floats, noise: float
) -> Shipments:
    """``costs`` has one entry for each shipment, and ``noise`` is the most that one can be."""
    quantities = shipments.quantities
    if quantities.min(initial=np.inf) > noise:
        return shipments
    slight, sizes = quantities <= noise, np.abs(costs)
    cells = zip(shipments.totals(routes), routes.coordinates(shipments.routes), strict=True)
    ends = np.min([totals[positions] for totals, positions in cells], axis=0)
    share = np.where(sizes > sizes[~slight].max(initial=0.0), _SHARE_IF_SHUNNED, _SHARE)
    return shipments._at(np.flatnonzero(~slight | (quantities > share * ends)))
