"""What the three methods have in common: each is a series of flows on one table."""

from fuzzytp.plugin import Feature

ONE_TABLE = frozenset(
    {
        Feature.TRANSPORT,
        Feature.FUZZY_COSTS,
        Feature.FUZZY_QUANTITIES,
        Feature.RANDOM_QUANTITIES,
        Feature.FORBIDDEN_ROUTES,
        Feature.UNEQUAL_TOTALS,
        Feature.MAXIMIZING,
        Feature.WHOLE_UNITS,
        Feature.GOALS,
    }
)
