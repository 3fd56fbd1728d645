"""Further questions: comparisons, sweeps, fronts, sensitivity, dominance and simulation."""
