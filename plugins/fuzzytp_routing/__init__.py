"""Vehicle routing: proofs by enumeration and by CP-SAT, and a search for large problems."""

from fuzzytp_routing.cpsat.solver import RoutingCpsat
from fuzzytp_routing.exact import RoutingExact
from fuzzytp_routing.search import RoutingSearch

__all__ = ["RoutingCpsat", "RoutingExact", "RoutingSearch"]
