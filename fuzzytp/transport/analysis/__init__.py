"""Further questions about a checked plan: sensitivity, dominance and reliability."""
