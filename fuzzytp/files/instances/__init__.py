"""The benchmark formats of vehicle routing."""
