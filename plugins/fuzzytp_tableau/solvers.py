"""The six solvers. They differ only in the rule that builds the first plan."""

import functools
import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated, ClassVar, Literal, get_args

import attrs

from fuzzytp import InputError, Status
from fuzzytp.flow import Shipments
from fuzzytp.plugin import Feature, Outcome, Solver, TransportTask
from fuzzytp_tableau import memberships, starts
from fuzzytp_tableau.allocation import Allocation, Choice, Rule
from fuzzytp_tableau.exact import OutOfTimeError, as_fractions
from fuzzytp_tableau.tableau import Costs, Tableau, lacks_supply

Improver = Literal["stepping-stone", "modi"]

_MOST_CELLS = 1_000_000
# A basis keeps a bit for every line in each of its cells, so its size grows as their square.
_MOST_LINES = 20_000
_NO_TIME = "The time limit came before the first plan was complete."


@dataclass(frozen=True)
class _TableauMethod(Solver[TransportTask]):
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
            Feature.GOALS,
            Feature.CURVED_GOALS,
        }
    )
    _rule: ClassVar["staticmethod[[Allocation], Iterator[Choice]]"]

    improve: Annotated[Improver | None, "Carry the first plan to the optimum."] = None
    fuzzy_shipments: Annotated[
        bool | None, "Give shipments as fuzzy numbers too; by default, wherever that is possible."
    ] = None

    def __post_init__(self) -> None:
        if self.improve not in (None, *get_args(Improver)):
            raise InputError(f"improve must be 'stepping-stone' or 'modi', not {self.improve!r}")

    def _setup(self, task: TransportTask) -> tuple[Costs, Rule]:
        """The costs that repair and improvement go by, and the start's rule."""
        return _costs(task), self._rule

    def refusal(self, task: TransportTask) -> str | None:
        if (cells := math.prod(task.routes.shape)) > _MOST_CELLS:
            return f"its tableau would have {cells:,} cells, and the limit is {_MOST_CELLS:,}"
        if (lines := sum(task.routes.shape)) > _MOST_LINES:
            return f"its tableau would have {lines:,} lines, and the limit is {_MOST_LINES:,}"
        if self.improve and Feature.SEVERAL_OBJECTIVES in task.features:
            return f"{self.improve} improves a plan for one objective only"
        return None

    def solve(self, task: TransportTask) -> Outcome:
        from fuzzytp_tableau.trace import Trace
        from fuzzytp_tableau.working import Working

        demand = task.limits.axes[1]
        if lacks_supply(task) and (demand.lower == demand.upper).all():
            return Outcome(Status.INFEASIBLE)  # chance constraints allow no dummy source
        trace = None
        try:
            costs, rule = self._setup(task)
            tableau = Tableau.of(task, costs)
            trace = Trace(tableau, self.improve) if task.settings.steps else None
            working = Working(tableau, trace)
            outcome = working.outcome(working.start(rule), improve=bool(self.improve))
        except OutOfTimeError:
            return Outcome(Status.STOPPED, reason=_NO_TIME, steps=trace.steps if trace else ())
        if isinstance(outcome.plan, Shipments):
            outcome = attrs.evolve(outcome, plan=self._fuzzified(task, outcome.plan))
        return attrs.evolve(outcome, steps=trace.steps) if trace else outcome

    def _fuzzified(self, task: TransportTask, shipments: Shipments) -> Shipments:
        try:
            return shipments if self.fuzzy_shipments is False else task.fuzzy_shipments(shipments)
        except InputError:
            if self.fuzzy_shipments:
                raise
            return shipments


def _costs(task: TransportTask) -> Costs:
    return Costs.of(task, *as_fractions(task, task.cost))


def _improve_given(improver: str, task: TransportTask, shipments: Shipments) -> Outcome:
    from fuzzytp_tableau.given import as_plan
    from fuzzytp_tableau.trace import Trace
    from fuzzytp_tableau.working import UNFINISHED, Working

    try:
        tableau = Tableau.of(task, _costs(task))
        plan = as_plan(tableau, shipments)
        if trace := Trace(tableau, improver) if task.settings.steps else None:
            trace.set_up()
        outcome = Working(tableau, trace).outcome(plan, improve=True)
    except OutOfTimeError:
        return Outcome(Status.FEASIBLE, shipments, warnings=[UNFINISHED])
    return attrs.evolve(outcome, steps=trace.steps) if trace else outcome


class Northwest(_TableauMethod):
    """The north-west corner rule: fill the table from its top left, whatever the costs."""

    name = "northwest"
    _rule = staticmethod(starts.northwest)


class LeastCost(_TableauMethod):
    """The least-cost rule: always fill the cheapest open cell."""

    name = "least-cost"
    _rule = staticmethod(starts.least_cost)


class Vogel(_TableauMethod):
    """Vogel's approximation: serve the line that loses most by missing its cheapest cell."""

    name = "vogel"
    _rule = staticmethod(starts.vogel)
    # What fuzzytp.plugin.improved lends to other plugins.
    improvers: ClassVar = {
        name: functools.partial(_improve_given, name) for name in get_args(Improver)
    }

    def suitability(self, task: TransportTask) -> float:
        # Whoever asks for an improver and names no start gets the customary one.
        return 0.1 if self.improve else 0.0


class Russell(_TableauMethod):
    """Russell's approximation: fill the cell furthest below its row's and column's dearest."""

    name = "russell"
    _rule = staticmethod(starts.russell)


class Monalisha(_TableauMethod):
    """Monalisha's approximation: Vogel's penalties on a table reduced by rows and columns."""

    name = "monalisha"
    _rule = staticmethod(starts.monalisha)


class Yeola(_TableauMethod):
    """Yeola's heuristic for several objectives: row by row, fill the cell of best membership."""

    name = "yeola"
    features = _TableauMethod.features | {Feature.SEVERAL_OBJECTIVES}

    def _setup(self, task: TransportTask) -> tuple[Costs, Rule]:
        shortfalls = memberships.shortfalls(task)
        costs = shortfalls if len(task.costs) > 1 else _costs(task)
        return costs, functools.partial(memberships.yeola, shortfalls)
