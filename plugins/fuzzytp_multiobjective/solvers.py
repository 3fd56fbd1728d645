"""The two solvers and their options."""

import abc
import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated

from fuzzytp import InputError
from fuzzytp.plugin import Feature, Outcome, Solver, TransportTask

# `auto` imports every plugin, so the methods themselves load only when one runs.
if TYPE_CHECKING:
    from fuzzytp_multiobjective.plans import Setting


@dataclass(frozen=True)
class _SeveralObjectives(Solver[TransportTask]):
    features = frozenset(
        {
            Feature.TRANSPORT,
            Feature.FUZZY_COSTS,
            Feature.FUZZY_QUANTITIES,
            Feature.RANDOM_QUANTITIES,
            Feature.FORBIDDEN_ROUTES,
            Feature.UNEQUAL_TOTALS,
            Feature.MAXIMIZING,
            Feature.WHOLE_UNITS,
            Feature.CONVEYANCES,
            Feature.SEVERAL_OBJECTIVES,
            Feature.GOALS,
            Feature.CURVED_GOALS,
            Feature.ROUTE_LIMITS,
            Feature.HUBS,
            Feature.CHARGES,
            Feature.OWN_CONSTRAINTS,
        }
    )

    priorities: Annotated[
        tuple[str, ...], "The objectives, the most important first. Any left out follow."
    ] = ()
    solver: Annotated[str | None, "An installed cvxpy solver to use."] = None
    gap: Annotated[float, "The relative gap within which whole units count as optimal."] = 0.0
    front: Annotated[bool, "Also find the Pareto front of two objectives."] = False

    def __post_init__(self) -> None:
        _require_fraction(self.gap, "gap")
        for name in self.priorities:
            if self.priorities.count(name) > 1:
                raise InputError(f"the priority {name!r} is listed twice")

    def refusal(self, task: TransportTask) -> str | None:
        _require_objectives(self.priorities, "priorities", task)
        if self.front and (count := len(task.problem.objectives)) != 2:
            return f"a front needs exactly two objectives, not {count}"
        return None

    def solve(self, task: TransportTask) -> Outcome:
        from fuzzytp_multiobjective.front import with_front
        from fuzzytp_multiobjective.plans import Setting

        names = tuple(dict.fromkeys([*self.priorities, *task.problem.objectives]))
        setting = Setting.of(task, names, self.solver, self.gap)
        outcome = self._solve(setting)
        return with_front(outcome, setting) if self.front else outcome

    @abc.abstractmethod
    def _solve(self, setting: "Setting") -> Outcome: ...


@dataclass(frozen=True)
class LambdaMax(_SeveralObjectives):
    """Balance several objectives: make the least satisfied one as satisfied as possible.

    This is Zimmermann's method, with a second phase that leaves no dominated plan. An objective
    without a goal takes one from the payoff table, whose ties ``priorities`` breaks.
    """

    name = "lambda-max"

    def suitability(self, task: TransportTask) -> float:
        return float(Feature.SEVERAL_OBJECTIVES in task.features and not self.priorities)

    def _solve(self, setting: "Setting") -> Outcome:
        from fuzzytp_multiobjective.methods import compromise

        return compromise(setting)


@dataclass(frozen=True)
class Preemptive(_SeveralObjectives):
    """Serve objectives in order of priority, each without harm to those before it.

    An objective with a goal claims no more than its fully satisfying value.
    """

    name = "preemptive"

    slack: Annotated[
        float | Mapping[str, float],
        "The fraction of each optimum, or of those named, that later priorities may take.",
    ] = 0.0

    def __post_init__(self) -> None:
        super().__post_init__()
        for amount in self.slack.values() if isinstance(self.slack, Mapping) else [self.slack]:
            _require_fraction(amount, "slack")

    def refusal(self, task: TransportTask) -> str | None:
        _require_objectives(self.slack if isinstance(self.slack, Mapping) else (), "slack", task)
        return super().refusal(task)

    def suitability(self, task: TransportTask) -> float:
        return float(bool(self.priorities or self.slack))

    def _solve(self, setting: "Setting") -> Outcome:
        from fuzzytp_multiobjective.methods import prioritised

        slack = self.slack
        by_name = slack if isinstance(slack, Mapping) else dict.fromkeys(setting.names, slack)
        return prioritised(setting, by_name)


def _require_fraction(value: float, option: str) -> None:
    if not 0 <= value < math.inf:
        raise InputError(f"{option} must be a fraction of 0 or more, not {value!r}")


def _require_objectives(names: Iterable[str], option: str, task: TransportTask) -> None:
    known = list(task.problem.objectives)
    choices = " and ".join(filter(None, [", ".join(known[:-1]), known[-1]]))
    for name in names:
        if name not in known:
            raise InputError(f"unknown objective in {option}: {name!r}. Choose from {choices}.")
