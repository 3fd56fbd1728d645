"""The parts of a problem that a solver may or may not honour."""

import enum


class Feature(enum.StrEnum):
    """A part of a problem. A solver is offered only problems whose parts it all declares."""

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
