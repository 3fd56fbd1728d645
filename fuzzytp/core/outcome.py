"""What a solver hands back, before the core has checked it."""

from collections.abc import Mapping, Sequence

import attrs

from fuzzytp.core.prices import Prices
from fuzzytp.core.status import Status
from fuzzytp.core.steps import Step
from fuzzytp.errors import PlanError
from fuzzytp.support.frozen import Floats, frozen_floats, with_later_fields


@attrs.frozen
class Detail:
    """A table of a method's own findings, shown in every report and in the JSON output."""

    title: str
    columns: Sequence[str]
    rows: Sequence[Sequence[str | float | None]]
    note: str = ""


@attrs.frozen(eq=False)
class Certificate:
    """Dual prices that bound a weighted sum of a transport task's totals over all plans.

    The core prices sources and destinations itself, by one exact flow. Any prices of 0 or more
    give a true bound, so poor ones can only leave a claim unconfirmed.

    Attributes:
        weights: By name, for the objectives as the task minimises them. Any left out weigh 0.
        conveyances: The price of a unit of each one's capacity, or none.
        constraints: The prices of the user's own constraints as ``PlanSearch`` gives them, or none.
    """

    weights: Mapping[str, float]
    conveyances: Floats = attrs.field(default=(), converter=frozen_floats)
    constraints: Floats = attrs.field(default=(), converter=frozen_floats)


@with_later_fields
@attrs.frozen(eq=False)
class Outcome:
    """A solver's plan and what it proved. The core checks the plan and computes every total.

    Attributes:
        status: What the solver claims.
        plan: Present exactly when the status is ``optimal`` or ``feasible``. For transport, an
            array or sparse matrix of the problem's shape, or ``Shipments``.
        reason: Why there is no plan. Leave it empty when the task's limits cannot be met, and
            the core finds the cause.
        plan_type: With ``infeasible``, the kind of plan that does not exist if it is not an
            ordinary one, such as ``LevelPlan``. The core confirms that too.
        proof: A sentence on what was proved, where the status alone says too little.
        bound: A value that no plan betters, in the user's own sign and units.
        bound_on: The objective that ``bound`` is about. By default the only one, or else the
            satisfaction.
        prices: Dual prices for the task's minimised costs, which spare the core from solving
            again to confirm an ``optimal``.
        certificates: What lets the core confirm any other linear claim about transport.
        priorities: If the claim is about objectives served in order, their names in that order,
            each with the fraction of its optimum that it concedes.
        relies_on: The solver whose word the claim is, and its tolerance, as in
            ``"HiGHS, to a tolerance of 1e-06"``. The proof says so unless the core confirms it.
        goals: Name to (fully satisfying, worst acceptable) value, for objectives to which the
            problem gives no goal.
        payoff: For each objective optimised first, the values of all objectives.
        front: The plans of the Pareto front.
        steps: The method's work, if ``task.settings.steps`` asks for it.
        details: Tables of further findings.
        warnings: What the reader must not miss.
    """

    status: Status = attrs.field(converter=Status)
    plan: object = None
    reason: str = attrs.field(default="", kw_only=True)
    plan_type: type | None = attrs.field(default=None, kw_only=True)
    proof: str = attrs.field(default="", kw_only=True)
    bound: float | None = attrs.field(default=None, kw_only=True)
    bound_on: str | None = attrs.field(default=None, kw_only=True)
    prices: Prices | None = attrs.field(default=None, kw_only=True)
    certificates: Sequence[Certificate] = attrs.field(default=(), kw_only=True)
    priorities: Mapping[str, float] = attrs.field(factory=dict, kw_only=True)
    relies_on: str = attrs.field(default="", kw_only=True)
    goals: Mapping[str, tuple[float, float]] = attrs.field(factory=dict, kw_only=True)
    payoff: Mapping[str, Mapping[str, float]] = attrs.field(factory=dict, kw_only=True)
    front: Sequence[object] = attrs.field(default=(), kw_only=True)
    steps: Sequence[Step] = attrs.field(default=(), kw_only=True)
    details: Sequence[Detail] = attrs.field(default=(), kw_only=True)
    warnings: Sequence[str] = attrs.field(default=(), kw_only=True)


def require_well_formed(outcome: object) -> None:
    """Raise ``PlanError`` for what would otherwise fail later, far from the solver at fault."""
    if not isinstance(outcome, Outcome):
        raise PlanError(f"it is a {type(outcome).__name__}, not an Outcome")
    needs_plan = outcome.status in (Status.OPTIMAL, Status.FEASIBLE)
    if needs_plan != (outcome.plan is not None):
        raise PlanError(f"it says {outcome.status} and has {'no' if needs_plan else 'a'} plan")
    if not isinstance(outcome.prices, Prices | None):
        raise PlanError("its prices must be a fuzzytp.flow.Prices")
    lists = {"steps": Step, "details": Detail, "warnings": str, "certificates": Certificate}
    for field, kind in lists.items():
        items = getattr(outcome, field)
        listed = isinstance(items, Sequence) and not isinstance(items, str)
        if not (listed and all(isinstance(item, kind) for item in items)):
            raise PlanError(f"its {field} must be a list of {kind.__name__}")
