"""What a model's solve found."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import attrs

from fuzzytp import upward
from fuzzytp.core.shown import Shown
from fuzzytp.core.status import Status
from fuzzytp.support.frozen import Floats, with_later_fields
from fuzzytp.support.json_types import plain

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@attrs.frozen
class PayoffRow:
    """Every objective's value when one is `optimized` first and the others break its ties.

    `level` is that at which the soft constraints were held, or None if there are none.
    """

    optimized: str
    objectives: Mapping[str, float]
    level: float | None = None


@with_later_fields
@attrs.frozen(eq=False, kw_only=True)
class Result(Shown):
    """What a `Model` found. Print, plot or write it. The point is also in the model's variables.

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
        fuzzy_objectives: Each objective's fuzzy value at the point.
        degrees: How far each fuzzy constraint really holds, in the measure that it was read by.
            A ranked inequality has its credibility, and a ranked equality its possibility.
        readings: How each fuzzy objective and constraint was read, such as `necessity 0.8`.
        variables: The value of each variable that has a name.
        goal_shapes: Each goal's shape, such as `exponential:s=2`.
        proof: Whose word an `optimal` or `infeasible` status rests on, and to what tolerance.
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
    fuzzy_objectives: Mapping[str, Any] = attrs.Factory(dict)
    degrees: Mapping[str, float | Floats] = attrs.Factory(dict)
    readings: Mapping[str, str] = attrs.Factory(dict)
    variables: Mapping[str, float | Floats] = attrs.Factory(dict)
    goal_shapes: Mapping[str, str] = attrs.Factory(dict)
    proof: str = ""

    def to_dict(self) -> dict[str, Any]:
        """Every attribute, in JSON's types."""
        data: dict[str, Any] = plain(self)
        return data

    def plot(
        self, kind: str | None = None, ax: "Axes | None" = None, *, objective: str | None = None
    ) -> "Axes":
        """Draw one of the report's pictures, and return the axes. It needs the `plot` extra.

        Args:
            kind: `"fuzzy"`, `"goals"`, `"constraints"`, `"variables"` or `"objectives"`; by
                default, the first of these that the result has.
            ax: The axes to draw on; by default, those of a new figure.
            objective: Which objective `"fuzzy"` draws; by default, the first that is fuzzy.
        """
        axes: Axes = upward.plot_result(self, kind, ax, objective)
        return axes

    def __str__(self) -> str:
        return upward.result_text(self)
