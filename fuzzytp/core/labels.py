"""The names of sources, destinations, conveyances and objectives."""

from collections import Counter
from collections.abc import Iterable, Sequence

from fuzzytp.errors import InputError, unknown


def as_labels(names: Iterable[object], what: str) -> tuple[str, ...]:
    """The names as text, each one present and given once."""
    labels = tuple(str(name) for name in names)
    for position, label in enumerate(labels, start=1):
        if not label.strip():
            raise InputError(f"{what}: label number {position} is blank")
    if len(set(labels)) < len(labels):
        repeated = Counter(labels).most_common(1)[0][0]
        raise InputError(f"{what}: the label {repeated!r} is repeated")
    return labels


def positions_of(names: Iterable[object], labels: Sequence[str], what: str) -> list[int]:
    """Where each name stands among the labels. ``what`` is the noun for an unknown one."""
    position = {label: index for index, label in enumerate(labels)}
    try:
        return [position[str(name)] for name in names]
    except KeyError as error:
        raise unknown(what, error.args[0], labels) from None
