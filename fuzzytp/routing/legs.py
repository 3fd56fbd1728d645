"""How long and how far each leg is: from tables, or from the locations and a speed."""

import os
from collections.abc import Callable, Sequence

import attrs
import numpy as np

import fuzzynum as fn
from fuzzytp.core import cell_values
from fuzzytp.core.settings import Ranking
from fuzzytp.errors import InputError
from fuzzytp.routing.credibility import credible_limits
from fuzzytp.routing.fields import Pair
from fuzzytp.support.frozen import Floats

# Working out a table of legs takes at least three floats for each.
_BYTES_PER_LEG = 24
# The Earth's mean radius, in kilometres.
_RADIUS = 6371.0088
# From 0.1 to 0.3 comes out as 0.19999999999999998, and must be rounded as 0.2 is.
_NOISE = 1e-13


@attrs.frozen
class Rounding:
    """A rule for rounding the distances between locations."""

    wording: str
    apply: Callable[[Floats], Floats]


ROUNDINGS = {
    "none": Rounding("not rounded", lambda distance: distance),
    "nearest": Rounding(
        "rounded to the nearest whole number",
        lambda distance: np.floor(distance * (1 + _NOISE) + 0.5),
    ),
    "down": Rounding("rounded down", lambda distance: np.floor(distance * (1 + _NOISE))),
    "up": Rounding("rounded up", lambda distance: np.ceil(distance * (1 - _NOISE))),
    "dimacs": Rounding(
        "cut off after one decimal", lambda distance: np.floor(10 * distance * (1 + _NOISE)) / 10
    ),
}


def require_memory_for(places: int) -> None:
    """Where the system does not tell its memory, it raises ``MemoryError`` itself."""
    if not hasattr(os, "sysconf"):
        return
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    if 0 < memory < (needed := _BYTES_PER_LEG * places**2):
        raise InputError(
            f"the legs between {places:,} places need over {needed / 1e9:,.0f} GB of memory, and "
            f"this computer has {memory / 1e9:,.0f}: split the problem by region"
        )


def distances_between(locations: Sequence[Pair], geographic: bool, rounding: str) -> Floats:
    """Euclidean distances, or great-circle kilometres by the haversine formula."""
    require_memory_for(len(locations))
    x, y = np.array(locations).T
    if not geographic:
        return ROUNDINGS[rounding].apply(np.hypot(x[:, None] - x, y[:, None] - y))
    north, east = (np.sin(np.radians(each[:, None] - each) / 2) ** 2 for each in (x, y))
    cosines = np.cos(np.radians(x))
    haversine = (north + np.outer(cosines, cosines) * east).clip(max=1)
    return ROUNDINGS[rounding].apply(2 * _RADIUS * np.arcsin(np.sqrt(haversine)))


@attrs.frozen(eq=False)
class Legs:
    """A figure for each leg: a square table, perhaps times one fuzzy factor.

    At a fuzzy speed every time is a curved number, and a table of those would be slow.
    """

    _table: cell_values.Values
    _factor: fn.FuzzyNumber | None = None

    def at_speed(self, speed: cell_values.Value | None) -> "Legs":
        """The minutes that these distances take at a speed per hour."""
        if speed is None:
            return self
        if isinstance(speed, fn.FuzzyNumber) and isinstance(self._table, np.ndarray):
            return Legs(self._table, 60 / speed)
        return Legs(self._table * 60 / speed)

    @property
    def fuzzy(self) -> bool:
        return self._factor is not None or isinstance(self._table, fn.FuzzyArray)

    def held(self, credibility: float) -> Floats:
        """The values that hold a limit at this credibility."""
        limits = credible_limits(self._table, credibility)
        if self._factor is None:
            return limits
        (factor,) = credible_limits(fn.FuzzyArray.from_numbers([self._factor]), credibility)
        return np.asarray(limits * factor)

    def ranked(self, ranking: Ranking, what: str) -> Floats:
        ranks = cell_values.ranked(self._table, ranking, what)
        if (factor := self._factor) is not None:
            sizes, positions = np.unique(ranks, return_inverse=True)
            ranks = _ranked_multiples(factor, sizes, ranking, what)[positions].reshape(ranks.shape)
        if ranks.min() < 0:
            raise InputError(f"{what} cannot be ranked: the ranking gives a negative value")
        return ranks

    def along(self, places: Sequence[int]) -> fn.FuzzyArray:
        """The legs of a trip from the depot and back."""
        legs = fn.FuzzyArray.from_numbers(self._table[[0, *places], [*places, 0]])
        return legs if self._factor is None else legs * self._factor


def _ranked_multiples(factor: fn.FuzzyNumber, sizes: Floats, ranking: Ranking, what: str) -> Floats:
    """Most rankings scale with the number, as a sample shows. Others rank every multiple."""

    def ranks(multiples: Floats) -> Floats:
        return cell_values.ranked(fn.FuzzyArray.from_numbers(multiples) * factor, ranking, what)

    unit = ranks(np.ones(1))[0]
    sample = sizes[np.unique(np.linspace(0, len(sizes) - 1, 8).astype(int))]
    scales = np.allclose(ranks(sample), unit * sample, rtol=1e-9, atol=0)
    return np.asarray(unit * sizes) if scales else ranks(sizes)
