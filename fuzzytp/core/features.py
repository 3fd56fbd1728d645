"""The parts of a problem that a solver may or may not honour."""

import enum
import itertools
from collections.abc import Iterator
from typing import Any

_BASIC = 12


class _BasicOnly(enum.EnumType):
    """Keeps ``frozenset(Feature) - {...}`` from claiming parts that its author never knew of."""

    def __iter__(cls) -> Iterator[Any]:
        return itertools.islice(super().__iter__(), _BASIC)

    def __len__(cls) -> int:
        return _BASIC


class Feature(enum.StrEnum, metaclass=_BasicOnly):
    """A part of a problem. A solver is offered only problems whose parts it all declares.

    Iterating gives the basic parts, up to ``GOALS``, and always will. A solver claims any other
    by naming it. ``Feature.__members__`` has them all.
    """

    TRANSPORT = "transport"
    ROUTING = "routing"
    FUZZY_COSTS = "fuzzy costs"
    FUZZY_QUANTITIES = "fuzzy quantities"
    RANDOM_QUANTITIES = "random quantities"
    FORBIDDEN_ROUTES = "forbidden routes"
    UNEQUAL_TOTALS = "unequal totals"
    MAXIMIZING = "maximising"
    WHOLE_UNITS = "whole units"
    CONVEYANCES = "conveyances"
    SEVERAL_OBJECTIVES = "several objectives"
    GOALS = "goals"
    CURVED_GOALS = "curved goals"
    ROUTE_LIMITS = "route limits"
    HUBS = "hubs"
    CHARGES = "fixed charges"
    OWN_CONSTRAINTS = "constraints of one's own"
    DISTANCES = "distances"
