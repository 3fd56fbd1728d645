"""Transport problems: their data, their crisp reading, and the check of their plans."""
