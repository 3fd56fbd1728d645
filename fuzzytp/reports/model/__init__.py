"""The report of a `Model`'s result."""
