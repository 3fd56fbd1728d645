"""TSPLIB's edge weights: the layouts of a matrix, and the functions of coordinates."""

from collections.abc import Callable, Sequence

import numpy as np

from fuzzytp.errors import InputError, listing
from fuzzytp.routing.legs import ROUNDINGS, distances_between
from fuzzytp.support.frozen import Floats

# TSPLIB defines EUC_2D as rounded to the nearest whole number.
EUCLIDEAN = {"EUC_2D": "nearest", "EXACT_2D": "none", "FLOOR_2D": "down", "CEIL_2D": "up"}
# The half that each layout lists row by row, and how far from the diagonal it starts. By symmetry,
# the columns of one half are the rows of the other.
_TRIANGLES = {
    "LOWER_ROW": (np.tril_indices, -1),
    "UPPER_ROW": (np.triu_indices, 1),
    "LOWER_DIAG_ROW": (np.tril_indices, 0),
    "UPPER_DIAG_ROW": (np.triu_indices, 0),
    "LOWER_COL": (np.triu_indices, 1),
    "UPPER_COL": (np.tril_indices, -1),
    "LOWER_DIAG_COL": (np.triu_indices, 0),
    "UPPER_DIAG_COL": (np.tril_indices, 0),
}
# The published optima rest on these very values.
_PI, _RADIUS = 3.141592, 6378.388


def matrix(values: Sequence[float], layout: str, size: int) -> Floats:
    """The square table that an ``EDGE_WEIGHT_SECTION`` lists."""
    if layout not in (layouts := ["FULL_MATRIX", *_TRIANGLES]):
        raise InputError(
            f"EDGE_WEIGHT_SECTION needs an EDGE_WEIGHT_FORMAT; {listing(layouts, 9)} are read"
        )
    expected = size * size
    if layout in _TRIANGLES:
        expected = (expected + (size if "DIAG" in layout else -size)) // 2
    if len(values) != expected:
        raise InputError(
            f"EDGE_WEIGHT_SECTION has {len(values):,} values, but a {layout} of {size} places has "
            f"{expected:,}"
        )
    if layout not in _TRIANGLES:
        return np.reshape(values, (size, size))
    half, offset = _TRIANGLES[layout]
    table, (rows, columns) = np.zeros((size, size)), half(size, offset)
    table[rows, columns] = table[columns, rows] = values
    return table


def degrees(points: Floats) -> Floats:
    """``GEO`` writes 38° 24′ as 38.24."""
    whole = np.trunc(points)
    return np.asarray(whole + 5 * (points - whole) / 3)


def scaled(points: Floats, metric: str, scale: float) -> Floats:
    """Euclidean distances in the file's own units, rounded to a multiple of 1/``scale``."""
    rule = ROUNDINGS["nearest" if metric == "EXACT_2D" else EUCLIDEAN[metric]]
    return rule.apply(scale * distances_between(points.tolist(), False, "none")) / scale


def _geo(points: Floats) -> Floats:
    latitude, longitude = (_PI * degrees(points) / 180).T
    across = np.cos(longitude[:, None] - longitude)
    apart, together = np.cos(latitude[:, None] - latitude), np.cos(latitude[:, None] + latitude)
    cosine = ((1 + across) * apart - (1 - across) * together) / 2
    return np.asarray(np.floor(_RADIUS * np.arccos(cosine.clip(-1, 1)) + 1))


def _att(points: Floats) -> Floats:
    x, y = points.T
    return np.asarray(np.ceil(np.sqrt(((x[:, None] - x) ** 2 + (y[:, None] - y) ** 2) / 10)))


FUNCTIONS: dict[str, Callable[[Floats], Floats]] = {"GEO": _geo, "ATT": _att}
