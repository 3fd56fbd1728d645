"""The result of running several methods, or several rankings, on one problem."""

from collections.abc import Iterator, Mapping
from typing import Any

import attrs

from fuzzytp.core.problem import Problem
from fuzzytp.core.shown import Shown
from fuzzytp.core.solution import Solution
from fuzzytp.support.json_types import plain


@attrs.frozen(eq=False)
class Run:
    """How one method fared under one ranking.

    Attributes:
        method: Its name, with any options that differ from the defaults.
        ranking: The ranking's name.
        status: The solution's status, or else ``"refused"`` or ``"failed"``.
        solution: What the method returned, if it ran to its end.
        seconds: The time it took, with any library that it was the first to load.
        note: Why it has no plan, or why its plan is not measured against the others.
        plan: A number that runs with the same plan share.
        excess: For one objective, how much worse the plan is than the optimum.
        gap: The excess as a share of the optimum.
        dominated: For several objectives, whether some plan is better on one and worse on
            none; ``None`` if that is not known.
        dominated_by: The compared methods whose plans are such plans.
        better: Such a plan, where no compared method found one.
    """

    method: str
    ranking: str
    status: str
    solution: Solution | None = None
    seconds: float = 0.0
    note: str = ""
    plan: int | None = None
    excess: float | None = None
    gap: float | None = None
    dominated: bool | None = None
    dominated_by: tuple[str, ...] = ()
    better: Solution | None = None

    @property
    def objectives(self) -> Mapping[str, float]:
        """The plan's totals, which are empty without a plan."""
        return self.solution.objectives if self.solution else {}

    @property
    def comparable(self) -> bool:
        """Whether it has a plan that was held to the same ranked data as the others."""
        return bool(self.objectives) and getattr(self.solution, "ranked", True)

    @property
    def satisfaction(self) -> float | None:
        """The least membership that the method reports."""
        return self.solution.satisfaction if self.solution else None


@attrs.frozen(kw_only=True, eq=False, repr=False)
class Comparison(Shown):
    """Runs side by side. ``comparison["vogel"]`` is one, and so is ``["vogel", "yager"]``.

    Attributes:
        problem: What was solved.
        runs: One for each method under each ranking.
        optima: For one objective, its proved optimum under each ranking.
    """

    problem: Problem[Any]
    runs: tuple[Run, ...]
    optima: Mapping[str, float]

    def __iter__(self) -> Iterator[Run]:
        return iter(self.runs)

    def __len__(self) -> int:
        return len(self.runs)

    def __getitem__(self, key: str | tuple[str, str]) -> Run:
        found = [run for run in self if key in (run.method, (run.method, run.ranking))]
        if len(found) != 1:
            known = ", ".join(repr((run.method, run.ranking)) for run in found or self)
            raise KeyError(f"{key!r} does not name one run. Choose from {known}")
        return found[0]

    def records(self) -> list[dict[str, Any]]:
        """A row for each run, ready for ``pandas.DataFrame``, with a column for each objective.

        An objective that is named like another column gets the prefix ``total``.
        """
        names = dict.fromkeys(name for run in self for name in run.objectives)
        return [
            {field: getattr(run, field) for field in _LEADING}
            | {_column(name): run.objectives.get(name) for name in names}
            | {field: getattr(run, field) for field in _TRAILING}
            for run in self
        ]

    def to_dict(self) -> dict[str, Any]:
        """The object that ``fuzzytp compare --json`` prints."""
        runs = [
            {field: getattr(run, field) for field in (*_LEADING, "objectives", *_TRAILING)}
            | {"better": run.better and run.better.objectives}
            | {"warnings": run.solution.warnings if run.solution else ()}
            for run in self
        ]
        problem = {name: getattr(self.problem, name) for name in ("kind", "name", "credit")}
        return {"problem": problem, "optima": plain(self.optima), "runs": plain(runs)}

    def __repr__(self) -> str:
        return f"<Comparison of {len(self)} runs, {sum(bool(r.plan) for r in self)} with a plan>"


_LEADING = ("method", "ranking", "status")
_TRAILING = (
    "comparable", "excess", "gap", "dominated", "dominated_by", "satisfaction", "plan", "seconds",
    "note",
)  # fmt: skip


def _column(objective: str) -> str:
    return f"total {objective}" if objective in (*_LEADING, *_TRAILING) else objective
