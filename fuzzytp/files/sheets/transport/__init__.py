"""A transport problem from its sheets, and back."""
