"""Flows with a few more rows, on conveyances or on totals, by blending whole plans."""
