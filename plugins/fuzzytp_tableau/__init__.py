"""The tableau methods of the textbooks, which can show their work."""

from fuzzytp_tableau.solvers import LeastCost, Monalisha, Northwest, Russell, Vogel, Yeola

__all__ = ["LeastCost", "Monalisha", "Northwest", "Russell", "Vogel", "Yeola"]
