"""From a number to its formulas: cuts, then memberships by inversion and ranks by integration."""
