"""Arrays of fuzzy numbers, and the vectorised arithmetic of their cells."""
