"""Supplies, demands and conveyance capacities."""

import functools
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from typing import Any

import attrs
import numpy as np

import fuzzynum as fn
from fuzzytp.core import cell_values
from fuzzytp.core.labels import as_labels
from fuzzytp.distributions import Random
from fuzzytp.errors import InputError
from fuzzytp.support.frozen import FrozenMapping
from fuzzytp.support.wording import number

Quantity = float | fn.FuzzyNumber | Random


@attrs.frozen(eq=False, repr=False, slots=False)
class Quantities(Mapping[str, Quantity]):
    """A read-only mapping from label to number, fuzzy number or random quantity.

    Attributes:
        labels: The labels, in table order.
        amounts: The same values as an array or ``FuzzyArray``, with 0 for the random ones.
        random: The random quantities by label.
    """

    labels: tuple[str, ...]
    amounts: cell_values.Values
    random: Mapping[str, Random]
    _precision: float = 0.0

    def __getitem__(self, label: str) -> Quantity:
        if label in self.random:
            return self.random[label]
        return cell_values.value_at(self.amounts, self._positions[label])

    def __iter__(self) -> Iterator[str]:
        return iter(self.labels)

    def __len__(self) -> int:
        return len(self.labels)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Quantities):
            return super().__eq__(other)
        same_labels = self.labels == other.labels and self.random == other.random
        return same_labels and cell_values.same_values(self.amounts, other.amounts)

    def __repr__(self) -> str:
        return repr(dict(self)) if len(self) <= 30 else f"<{len(self):,} quantities>"

    @functools.cached_property
    def _positions(self) -> dict[str, int]:
        return {label: position for position, label in enumerate(self.labels)}

    @property
    def _random_at(self) -> dict[int, Random]:
        return {self._positions[label]: random for label, random in self.random.items()}


def as_quantities(
    given: Any, what: str, prefix: str, table_labels: Sequence[object] | None = None
) -> Quantities:
    """Read quantities. Unlabelled ones take a table's labels, or else ``prefix`` and a number."""
    if isinstance(given, Quantities):
        return given
    names, entries = _split(given, what)
    if not len(entries):
        raise InputError(f"{what} is empty")
    if names is None:
        fits = table_labels is not None and len(table_labels) == len(entries)
        names = table_labels if fits else None
    labels = as_labels(names, what) if names else _numbered(prefix, len(entries))

    def place(position: int) -> str:
        return f"{what} of {labels[position]!r}"

    if isinstance(entries, fn.FuzzyArray):
        quantities = Quantities(labels, entries, FrozenMapping())
    elif isinstance(entries, np.ndarray):
        quantities = Quantities(labels, cell_values.from_array(entries, place), FrozenMapping())
    else:
        amounts, random = with_random(entries, place)
        by_label = FrozenMapping((labels[position], each) for position, each in random.items())
        quantities = Quantities(labels, amounts, by_label, _precision_of(entries))
    require_non_negative(quantities.amounts, place)
    return quantities


@functools.lru_cache(maxsize=8)
def _numbered(prefix: str, count: int) -> tuple[str, ...]:
    return tuple(f"{prefix}{n + 1}" for n in range(count))


def with_random(
    entries: Sequence[Any], place: cell_values.Place
) -> tuple[cell_values.Values, dict[int, Random]]:
    """The entries as an array with 0 for the random ones, and those by position."""
    if not any(issubclass(kind, Random | Mapping) for kind in set(map(type, entries))):
        return cell_values.from_cells(entries, place), {}
    random = {
        position: _as_random(entry, place(position))
        for position, entry in enumerate(entries)
        if isinstance(entry, Random) or (isinstance(entry, Mapping) and "distribution" in entry)
    }
    certain = [0.0 if position in random else entry for position, entry in enumerate(entries)]
    return cell_values.from_cells(certain, place), random


def _split(given: Any, what: str) -> tuple[Sequence[object] | None, Any]:
    if isinstance(given, Mapping):
        return list(given), list(given.values())
    if isinstance(given, fn.FuzzyArray) and given.ndim == 1:
        return None, given
    if type(given) is np.ndarray and given.ndim == 1 and given.dtype in (np.float64, np.int64):
        return None, given
    if hasattr(given, "to_numpy") and hasattr(given, "index"):
        return frame_labels(given.index), list(given.to_numpy())
    unordered = isinstance(given, str | bytes | Set | fn.FuzzyArray)
    if unordered or not isinstance(given, Iterable) or getattr(given, "ndim", 1) == 0:
        raise InputError(
            f"{what} must be a sequence or a mapping from labels, not {type(given).__name__}"
        )
    return None, list(given)


def frame_labels(index: Any) -> list[object] | None:
    """The labels of a pandas index, or ``None`` for the numbering that pandas makes up."""
    return None if type(index).__name__ == "RangeIndex" and index.start == 0 else list(index)


def _as_random(entry: Random | Mapping[str, Any], place: str) -> Random:
    try:
        return entry if isinstance(entry, Random) else Random.from_json(entry)
    except InputError as error:
        raise InputError(f"{place}: {error}") from error


def _precision_of(entries: Iterable[object]) -> float:
    """The relative rounding error that fractions carry when they came as narrow floats."""
    narrow = [entry for entry in entries if isinstance(entry, np.float32 | np.float16)]
    return max((float(np.finfo(n.dtype).eps) for n in narrow if not n.is_integer()), default=0.0)


def require_non_negative(amounts: cell_values.Values, place: cell_values.Place) -> None:
    if isinstance(amounts, np.ndarray):
        least = amounts
    else:
        # An unbounded side, such as a Gaussian's, always reaches below zero: judge its core.
        least = amounts.support[0]
        for position in np.flatnonzero(least == -math.inf).tolist():
            least[position] = amounts[position].core[0]
    for position in (least < 0).nonzero()[0][:1]:
        raise InputError(f"{place(position)}: {number(least[position])} is negative")
