"""A routing problem from its sheets, and back."""
