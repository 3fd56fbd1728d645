"""Fuzzy numbers in pandas. Importing this registers `dtype="fuzzy"`."""

try:
    from fuzzynum.pandas.column import FuzzyDtype
except ModuleNotFoundError as error:
    raise ImportError(
        'the fuzzy dtype needs the "pandas" extra: run pip install ".[pandas]" in a clone of '
        "fuzzynum, or pip install pandas"
    ) from error

__all__ = ["FuzzyDtype"]
