"""What a search over plans is to minimise."""

import attrs
import numpy as np

from fuzzytp.support.frozen import Floats, Indices


@attrs.frozen(eq=False)
class Aim:
    """A weighted sum of totals plus a sum of shortfalls, with limits on the totals.

    Attributes:
        weights: One for each table, none negative.
        tables: The table whose total each limit is on.
        limits: The most for that total.
        give: For each limit, how far a unit of each shortfall stretches it. A limit has one
            positive entry, or else none and is hard.
        allowances: How far rounding alone may pass each limit.
    """

    weights: Floats
    tables: Indices
    limits: Floats
    give: Floats
    allowances: Floats

    @property
    def hard(self) -> Indices:
        """The positions of the limits that nothing stretches."""
        return np.flatnonzero(~self.give.any(axis=1))

    def with_shortfalls(self, aims: Floats, spans: Floats, *, summed: bool) -> "Aim":
        """Also minimising the spans by which totals pass their aims: the most, or the sum."""
        soft = np.flatnonzero(spans > 0)
        give = np.diag(spans[soft]) if summed else spans[soft, None]
        return Aim(
            self.weights,
            np.append(soft, self.tables),
            np.append(aims[soft], self.limits),
            np.pad(give, [(0, len(self.tables)), (0, 0)]),
            np.append(np.zeros(len(soft)), self.allowances),
        )

    def allowing(self, more: Floats) -> "Aim":
        """With a further allowance for each table."""
        return attrs.evolve(self, allowances=self.allowances + more[self.tables])

    def admitting(self, totals: Floats) -> "Aim":
        """With the hard limits raised as far as these totals need."""
        raised = np.maximum(self.limits, totals[self.tables])
        return attrs.evolve(self, limits=np.where(self.give.any(axis=1), self.limits, raised))

    def value(self, totals: Floats) -> float:
        """What a plan with these totals scores: ``inf`` if it breaks a hard limit."""
        excess = totals[self.tables] - self.limits
        if (excess > self.allowances)[self.hard].any():
            return np.inf
        needed = np.divide(excess[:, None], self.give, out=0 * self.give, where=self.give > 0)
        return float(self.weights @ totals + needed.max(axis=0, initial=0.0).sum())
