"""A bound on the worst case, from shipments that are affine in the supplies and demands."""
