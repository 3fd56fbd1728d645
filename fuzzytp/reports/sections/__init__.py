"""The parts of a solution's report, as blocks."""
