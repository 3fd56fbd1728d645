"""What a model's solve found, and how that prints."""

from collections.abc import Iterator, Mapping, Sequence

import attrs
import numpy as np

from fuzzytp.core.status import Status
from fuzzytp.support.frozen import Floats

_MOST_ELEMENTS = 12


@attrs.frozen
class PayoffRow:
    """Every objective's value when one is `optimized` first and the others break its ties.

    `level` is that at which the soft constraints were held, or None if there are none.
    """

    optimized: str
    objectives: Mapping[str, float]
    level: float | None = None


@attrs.frozen(eq=False, kw_only=True)
class Result:
    """What a `Model` found. Print it for a report. The point is in the model's variables.

    Without a point, the numbers are None and the mappings are empty. A vector constraint has an
    array, of its own shape, where a scalar one has a float.

    Attributes:
        status: `optimal` only if every phase was proved.
        satisfaction: λ, the least of the memberships. None if there are none.
        objectives: Each objective's value.
        memberships: How far each goal and soft constraint is satisfied, from 0 to 1.
        goals: Each objective's (best, worst), given or taken from the payoff table.
        payoff: The payoff table, if it was needed or asked for.
        probabilities: The probability that each chance constraint really holds at the point.
        joint_probability: That all of them hold, if they are independent.
        value: What the leading phase reached: λ, the weighted sum or the first priority.
        bound: What `value` cannot beat, where known.
        gap: The distance to the bound, as a share of `value`.
        reason: Why there is no point.
        warnings: What a reader should know before using the point.
    """

    status: Status
    satisfaction: float | None = None
    objectives: Mapping[str, float] = attrs.Factory(dict)
    memberships: Mapping[str, float | Floats] = attrs.Factory(dict)
    goals: Mapping[str, tuple[float, float]] = attrs.Factory(dict)
    payoff: tuple[PayoffRow, ...] = ()
    probabilities: Mapping[str, float | Floats] = attrs.Factory(dict)
    joint_probability: float | None = None
    value: float | None = None
    bound: float | None = None
    gap: float | None = None
    reason: str = ""
    warnings: tuple[str, ...] = ()

    def __str__(self) -> str:
        soft = {k: v for k, v in self.memberships.items() if k not in self.objectives}
        chances = list(_elements(self.probabilities))
        if len(chances) > 1:
            chances.append(["all, if independent", _degree(self.joint_probability)])
        sections = [
            self._headline(),
            self._objectives_table(),
            _table(["soft constraint", "satisfaction"], list(_elements(soft))),
            _table(["chance constraint", "probability"], chances),
            self._payoff_table(),
            "\n".join(f"warning: {warning}" for warning in self.warnings),
        ]
        return "\n\n".join(filter(None, sections))

    def _headline(self) -> str:
        line = f"{self.status}: {self.reason}" if self.reason else str(self.status)
        if self.satisfaction is not None:
            line += f", λ = {_degree(self.satisfaction)}"
        if self.gap is not None and self.gap > 1e-6:
            line += f" (bound {_amount(self.bound)}, gap {self.gap:.2%})"
        return line

    def _objectives_table(self) -> str:
        rows = [[name, _amount(value)] for name, value in self.objectives.items()]
        if not self.goals:
            return _table(["objective", "value"], rows)
        for row in rows:
            row += map(_amount, self.goals.get(row[0], (None, None)))
            row.append(_degree(self.memberships.get(row[0])))
        return _table(["objective", "value", "best", "worst", "satisfaction"], rows)

    def _payoff_table(self) -> str:
        rows = [
            [
                row.optimized + ("" if row.level is None else f" at level {row.level:.6g}"),
                *map(_amount, row.objectives.values()),
            ]
            for row in self.payoff
        ]
        return _table(["payoff of", *self.payoff[0].objectives], rows) if rows else ""


def _amount(value: float | None) -> str:
    if value is None:
        return ""
    if abs(value) >= 1e4:
        return f"{value:,.2f}".removesuffix(".00")
    return f"{value + 0.0:,.7g}"


def _degree(value: float | Floats | None) -> str:
    return "" if value is None else f"{value:.6f}"


def _elements(degrees: Mapping[str, float | Floats]) -> Iterator[list[str]]:
    """A row for each element, or only for the least of a long vector."""
    for name, values in degrees.items():
        array = np.asarray(values)
        if array.size > _MOST_ELEMENTS:
            yield [f"{name}, least of {array.size:,}", _degree(array.min())]
        else:
            for index in np.ndindex(array.shape):
                yield [f"{name}{list(index) or ''}", _degree(array[index])]


def _table(head: list[str], rows: Sequence[list[str]]) -> str:
    if not rows:
        return ""
    cells = [[cell if cell.isprintable() else repr(cell) for cell in row] for row in [head, *rows]]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return "\n".join(
        "  ".join([first.ljust(widths[0]), *map(str.rjust, rest, widths[1:])]).rstrip()
        for first, *rest in cells
    )
