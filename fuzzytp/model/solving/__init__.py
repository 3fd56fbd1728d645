"""The solution methods, and the phases from which they are put together."""
