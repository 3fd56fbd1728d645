"""What cells mean: labels, numbers in any locale, and fuzzy values."""
