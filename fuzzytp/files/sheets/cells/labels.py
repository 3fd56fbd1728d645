"""Labels as people type them, and matching those of one table to those of another."""

import itertools
import unicodedata
from collections import Counter
from collections.abc import Sequence

import attrs
import numpy as np

from fuzzytp.errors import InputError, did_you_mean, listing
from fuzzytp.files.sheets.roles import words
from fuzzytp.files.sheets.sheet import Cell, Place, Unreadable, text_of
from fuzzytp.support.frozen import Indices
from fuzzytp.support.spreadsheet_output import unguarded

_ERRORS = frozenset({"#N/A", "#REF!", "#NAME?", "#VALUE!", "#DIV/0!", "#NUM!", "#NULL!"})


def label_of(cell: Cell, place: Place, position: int, guarded: bool) -> str:
    """``guarded`` says that the cell is from a CSV file, where an apostrophe may guard it."""
    if isinstance(cell, Unreadable):
        raise InputError(f"{place(position)}: {cell.reason}")
    label = text_of(cell)
    if not label:
        raise InputError(f"{place(position)}: a label is missing")
    if guarded and label in _ERRORS:
        raise InputError(f"{place(position)}: the cell shows the error {label}")
    return unguarded(label) if guarded else label


@attrs.frozen
class Labels:
    """Distinct labels, and where each stands."""

    names: tuple[str, ...]
    place: Place

    @classmethod
    def of(cls, cells: Sequence[Cell], place: Place, guarded: bool) -> "Labels":
        first: dict[str, int] = {}
        for position, cell in enumerate(cells):
            label = label_of(cell, place, position, guarded)
            if first.setdefault(label, position) != position:
                raise InputError(
                    f"{place(position)}: the label {label!r} is repeated from {place(first[label])}"
                )
        return cls(tuple(first), place)

    @property
    def ends_in_total(self) -> bool:
        return len(self.names) > 1 and self.names[-1] in words.TOTAL

    def but_last(self) -> "Labels":
        return Labels(self.names[:-1], self.place)

    def __contains__(self, label: str) -> bool:
        return folded(label) in map(folded, self.names)

    def find(self, cells: Sequence[Cell], place: Place, guarded: bool, what: str) -> Indices:
        """The position of each cell's label. Case and spaces count only where they must."""
        exact: dict[Cell, int] = {name: position for position, name in enumerate(self.names)}
        found = np.fromiter(map(exact.get, cells, itertools.repeat(-1)), np.int64, len(cells))
        if guarded:
            found[np.isin(found, [exact[name] for name in self.names if name[0] == "'"])] = -1
        misses = np.flatnonzero(found < 0).tolist()
        near = self._by_folded_name() if misses else {}
        resolved: dict[Cell, int] = {}
        for miss in misses:
            if cells[miss] not in resolved:
                label = label_of(cells[miss], place, miss, guarded)
                resolved[cells[miss]] = exact.get(label, near.get(folded(label), -1))
                if resolved[cells[miss]] < 0:
                    raise InputError(f"{place(miss)}: {self._absence(label, what)}")
        found[misses] = [resolved[cells[miss]] for miss in misses]
        return found

    def match(self, other: "Labels", what: str, owner: object) -> Indices:
        """The position here of each of the other's labels, which must be the same ones."""
        found = self.find(other.names, other.place, False, what)
        counts = np.bincount(found, minlength=len(self.names))
        for position in np.flatnonzero(counts[found] > 1)[-1:]:
            raise InputError(f"{other.place(position)}: {other.names[position]!r} is repeated")
        if missing := [repr(self.names[position]) for position in np.flatnonzero(counts == 0)]:
            raise InputError(f"{owner}: the {what} {listing(missing)} is missing from this table")
        return found

    def _by_folded_name(self) -> dict[str, int]:
        keys = [folded(name) for name in self.names]
        counts = Counter(keys)
        return {name: position for position, name in enumerate(keys) if counts[name] == 1}

    def _absence(self, label: str, what: str) -> str:
        advice = did_you_mean(label, self.names)
        return f"{label!r} is not among the {what}s, which begin at {self.place(0)}.{advice}"


def folded(label: str) -> str:
    return unicodedata.normalize("NFKC", label).casefold().replace(" ", "")
