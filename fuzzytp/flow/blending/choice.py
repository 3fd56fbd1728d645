"""The best blend of the plans met so far, and the prices at which a further plan would pay."""

from collections.abc import Sequence
from fractions import Fraction

import attrs
import numpy as np

from fuzzytp.flow.blending.aims import Aim
from fuzzytp.flow.blending.master import Master
from fuzzytp.flow.values import Shipments
from fuzzytp.support.frozen import Floats

_EPSILON = float(np.finfo(np.float64).eps)
_REMEMBERED = 150
# A share below this is tried without, in case only rounding put it there.
_TRACE = 1e-6


@attrs.define
class Pool:
    """Plans, each with a row of ``figures``: its totals, and then its load on each conveyance."""

    plans: list[Shipments]
    figures: Floats

    def add(self, plan: Shipments, figures: Sequence[float]) -> int:
        """Returns the plan's position."""
        self.plans.append(plan)
        self.figures = np.vstack([self.figures, figures])
        return len(self.plans) - 1

    def forget_oldest(self) -> None:
        self.plans, self.figures = self.plans[-_REMEMBERED:], self.figures[-_REMEMBERED:]


class Choice:
    """The master program for an aim, over the ``members`` of a pool that have proved useful.

    Attributes:
        prices: What each of a plan's figures weighs.
        rent: What the limits are worth at those prices.
    """

    def __init__(self, pool: Pool, aim: Aim, capacities: Floats, noise: float) -> None:
        self._pool, capped = pool, np.flatnonzero(np.isfinite(capacities))
        self._costs = np.pad(aim.weights, (0, len(capacities)))
        self._rows = np.append(aim.tables, len(aim.weights) + capped)
        self._limits = np.append(aim.limits, capacities[capped])
        # Some allowance, however slight, keeps the prices from being needlessly large.
        slightest = _EPSILON**2 * np.abs(self._limits) + 1e-100
        self._allowances = np.maximum(np.append(aim.allowances, [noise] * len(capped)), slightest)
        self._give = np.vstack([aim.give, np.zeros((len(capped), aim.give.shape[1]))])
        self._master = Master(self._limits, self._allowances, self._give)
        self.members: list[int] = []
        self.prices, self.rent = self._costs, 0.0

    @property
    def complete(self) -> bool:
        """Whether some blend of the members keeps the limits."""
        return self._master.complete

    @property
    def aiming(self) -> bool:
        """Whether the prices serve the aim. Until the limits are kept, they serve those alone."""
        return self.complete or not self.members

    @property
    def worth(self) -> float:
        """The least of the members' figures at the prices."""
        return float((self._pool.figures[self.members] @ self.prices).min(initial=np.inf))

    def admit(self, plan: int) -> None:
        figures = self._pool.figures[plan]
        self.members.append(plan)
        self._master.add(figures[self._rows], float(self._costs @ figures))
        duals = self._master.prices()
        self.prices = self.complete * self._costs + np.bincount(self._rows, duals, len(figures))
        self.rent = float(duals @ self._limits)

    def improve(self) -> bool:
        """Admit the pool's best plan, if it betters the members by more than rounding."""
        if not self._pool.plans:
            return False
        best = int((self._pool.figures @ self.prices).argmin())
        figures = self._pool.figures[best]
        rounding = 2 * _EPSILON * (np.abs(figures) @ self.prices)
        if best in self.members or self.worth - figures @ self.prices <= rounding:
            return False
        self.admit(best)
        return True

    def blend(self) -> Shipments:
        """Summed in extended precision, so that a quantity of 5 does not become 4.99…"""
        plans = [(self._pool.plans[self.members[at]], s) for at, s in self._shares().items() if s]
        routes = np.unique(np.concatenate([plan.routes for plan, _ in plans]))
        quantities = np.zeros(len(routes), dtype=np.longdouble)
        for plan, share in plans:
            precise = np.longdouble(float(share)) + float(share - Fraction(float(share)))
            quantities[np.searchsorted(routes, plan.routes)] += precise * plan.quantities
        return Shipments(routes, quantities)

    def _shares(self) -> dict[int, Fraction]:
        """The master's, less the traces that only rounding and its allowances put there."""
        allowing, exact = (self._master.shares(allowing=each) for each in (True, False))
        rows = self._pool.figures[[self.members[at] for at in exact]][:, self._rows]
        reached = np.array([*allowing.values()], dtype=np.float64) @ rows
        duals, leeway = self._master.prices(), self._allowances + 4 * _EPSILON * np.abs(reached)
        most = np.where(self._give.any(axis=1), np.inf, self._limits + leeway)
        for least in (_TRACE, 0):
            kept = {at: share * (share > least) for at, share in exact.items()}
            shares = {at: share / sum(kept.values()) for at, share in kept.items()}
            moved = np.array([*shares.values()], dtype=np.float64) @ rows
            if (moved <= most).all() and duals @ np.abs(reached - moved) <= 4 * duals @ leeway:
                return shares
        return allowing
