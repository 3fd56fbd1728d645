"""The flow engine: exact transport between bounded totals, on a compiled network simplex."""

from fuzzytp.core.prices import Prices
from fuzzytp.core.routes import Routes
from fuzzytp.flow.cycles import NegativeCycleError
from fuzzytp.flow.engine import cheapest_flow
from fuzzytp.flow.values import Bounds, Flow, Hubs, Limits, Shipments

__all__ = [
    "Bounds",
    "Flow",
    "Hubs",
    "Limits",
    "NegativeCycleError",
    "Prices",
    "Routes",
    "Shipments",
    "cheapest_flow",
]
