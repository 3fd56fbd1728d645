"""What the three methods have in common: each is a series of flows on one table."""

from fuzzytp.plugin import Feature

ONE_TABLE = frozenset(Feature) - {Feature.ROUTING, Feature.SEVERAL_OBJECTIVES, Feature.CONVEYANCES}
