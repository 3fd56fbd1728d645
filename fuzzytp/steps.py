"""One step of a method's work, as data."""

import attrs


@attrs.frozen
class Step:
    """One step of a method's work."""

    text: str
