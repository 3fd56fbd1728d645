"""Vehicle routing: an exact method for small problems, and a search for large ones."""

from fuzzytp_routing.exact import RoutingExact
from fuzzytp_routing.search import RoutingSearch

__all__ = ["RoutingExact", "RoutingSearch"]
