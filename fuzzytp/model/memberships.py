"""Has moved."""

from fuzzytp.model.elements.memberships import Limit

__all__ = ["Limit"]
