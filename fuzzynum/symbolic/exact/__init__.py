"""Exact reasoning about real expressions in one variable and any number of parameters.

Every question comes down to a sign. The parameters are divided into cases and the line into
cells, lazily: when a sign is not constant, the code that finds this out raises a split, and the
work starts again on each part. What the rules cannot settle raises `Undecided`; nothing is guessed.
"""
