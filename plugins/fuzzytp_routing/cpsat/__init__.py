"""Proofs on OR-Tools' CP-SAT. Only ``model`` loads that library."""
