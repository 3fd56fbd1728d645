"""Methods that keep supplies and demands fuzzy, where the others rank them."""

from fuzzytp_fuzzy.alpha_cuts import AlphaCuts
from fuzzytp_fuzzy.chanas import Chanas
from fuzzytp_fuzzy.fully_fuzzy import FullyFuzzy

__all__ = ["AlphaCuts", "Chanas", "FullyFuzzy"]
