"""The flow engine: exact transport between bounded totals, on a compiled network simplex."""

from fuzzytp.flow.engine import cheapest_flow
from fuzzytp.flow.routes import Routes
from fuzzytp.flow.values import Bounds, Flow, Limits, Prices, Shipments

__all__ = ["Bounds", "Flow", "Limits", "Prices", "Routes", "Shipments", "cheapest_flow"]
