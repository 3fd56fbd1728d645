"""What every kind of solution has in common."""

import abc
from collections.abc import Mapping, Sequence
from os import PathLike
from typing import TYPE_CHECKING, Any, Self

import attrs

import fuzzynum as fn
from fuzzytp import upward
from fuzzytp.core.outcome import Detail
from fuzzytp.core.problem import Problem
from fuzzytp.core.settings import Settings
from fuzzytp.core.shown import Printed
from fuzzytp.core.status import Status
from fuzzytp.core.steps import Step

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@attrs.frozen(kw_only=True, eq=False, repr=False)
class Solution(Printed, abc.ABC):
    """A checked answer. Without a plan, its mappings are empty and ``reason`` says why.

    Attributes:
        problem: What was solved.
        settings: The ranking, confidence and limits under which it was solved.
        method: The solver's name.
        status: What was proved, in a word.
        proof: What was proved, in a sentence.
        certified: Whether the core itself confirmed the status, and did not take a solver's word.
        reason: Why there is no plan.
        objectives: Each objective's value, computed by the core.
        fuzzy_objectives: The same totals as fuzzy numbers.
        goals: Each goal's fully satisfying and worst acceptable value.
        memberships: How far each goal is met, from 0 to 1.
        satisfaction: The least membership, λ, or ``None`` without goals.
        payoff: For each objective optimised first, the values of all objectives.
        bound: A value that no plan betters, where one is known.
        bound_on: What the bound is about: an objective's name, or ``"satisfaction"``.
        gap: The distance to the bound, as a share of the plan's value (for λ, the difference).
        front: The solutions of the Pareto front, if it was asked for.
        steps: The method's work, if it was asked for.
        details: Tables of the method's further findings.
        warnings: What the reader must not miss.
    """

    problem: Problem[Any]
    settings: Settings
    method: str
    status: Status
    proof: str = ""
    certified: bool = False
    reason: str = ""
    objectives: Mapping[str, float] = attrs.field(factory=dict)
    fuzzy_objectives: Mapping[str, fn.FuzzyNumber] = attrs.field(factory=dict)
    goals: Mapping[str, tuple[float, float]] = attrs.field(factory=dict)
    memberships: Mapping[str, float] = attrs.field(factory=dict)
    satisfaction: float | None = None
    payoff: Mapping[str, Mapping[str, float]] = attrs.field(factory=dict)
    bound: float | None = None
    bound_on: str | None = None
    gap: float | None = None
    front: tuple[Self, ...] = ()
    steps: tuple[Step, ...] = ()
    details: tuple[Detail, ...] = ()
    warnings: tuple[str, ...] = ()

    @abc.abstractmethod
    def records(self) -> list[dict[str, Any]]:
        """The plan as rows, ready for ``pandas.DataFrame``."""

    def to_dict(self) -> dict[str, Any]:
        """The object that ``--json`` prints."""
        return upward.solution_data(self)

    def write(self, path: str | PathLike[str]) -> None:
        """Write a report that holds the whole plan. The file appears complete or not at all.

        Args:
            path: Its suffix names the format: ``.html``, ``.xlsx``, ``.csv``, ``.md``, ``.tex``,
                ``.txt`` or ``.json``.
        """
        upward.write_solution(self, path)

    def plot(
        self, kind: str | None = None, ax: "Axes | None" = None, *, objective: str | None = None
    ) -> "Axes":
        """Draw one of the report's pictures, and return the axes. It needs the ``plot`` extra.

        Args:
            kind: ``"flows"`` or ``"timeline"`` for the plan, which is the default; ``"map"``
                for routes between locations; ``"fuzzy"``, ``"goals"``, ``"reliability"``, or
                ``"front"``, which is solved for if need be.
            ax: The axes to draw on; by default, those of a new figure.
            objective: Which total ``"fuzzy"`` draws; by default, the first that is fuzzy.
        """
        axes: Axes = upward.plot(self, kind, ax, objective)
        return axes

    def __repr__(self) -> str:
        totals = "".join(f", {name}={value:.10g}" for name, value in self.objectives.items())
        return f"<{type(self).__name__}: {self.status} by {self.method}{totals}>"


@attrs.frozen
class Front:
    """The points of a Pareto front. ``note`` says why there are no points, or only some."""

    points: Sequence[Solution] = ()
    complete: bool = False
    note: str = ""

    @classmethod
    def held_by(cls, solution: Solution) -> "Front":
        return cls(solution.front, solution.status is Status.OPTIMAL)
