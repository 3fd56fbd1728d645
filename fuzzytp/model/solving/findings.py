"""From a finished search to its result."""

import math
from collections.abc import Iterable
from typing import Any

import attrs
import numpy as np

from fuzzytp.core.goal_forms import shape_text
from fuzzytp.core.goals import Goal
from fuzzytp.core.status import Status
from fuzzytp.errors import listing
from fuzzytp.model.elements.chance import unlikely
from fuzzytp.model.parts import Parts
from fuzzytp.model.programs.solving import TOLERANCE, ProgramResult
from fuzzytp.model.result import Result
from fuzzytp.model.search import Search
from fuzzytp.model.solving.least import least_degree
from fuzzytp.model.solving.methods import Methods
from fuzzytp.model.solving.phases import why_infeasible
from fuzzytp.support.frozen import Floats


def report(
    parts: Parts, methods: Methods, lead: ProgramResult, *, payoff: bool = False, level: float = 0.0
) -> Result:
    """The result, given that of the leading phase and the level asked of soft constraints."""
    search = methods.search
    if lead.value is None:
        proof = _proof(search, lead.status)
        reason = _reason(parts, search, lead.status, level)
        search.move_to(None)
        return Result(status=lead.status, bound=lead.bound, reason=reason, proof=proof)
    if payoff:
        methods.add_payoff()
    memberships, aims = methods.memberships, parts.aims
    chances = [(each, each.probabilities()) for each in parts.chances]
    warnings = [text for each, odds in chances for text in unlikely(each.name, odds)]
    if unproved := list(dict.fromkeys(search.unproved)):
        late = search.deadline is not None
        cause = "the time limit or the solver's accuracy" if late else "the solver's accuracy"
        warnings.append(f"{cause} left {listing(unproved)} unproved")
    aimed = [each for each in parts.objectives if each.name in methods.goals]
    status = Status.FEASIBLE if unproved else Status.OPTIMAL
    return Result(
        status=status,
        proof=_proof(search, status),
        satisfaction=least_degree(memberships) if memberships else None,
        objectives={each.name: each.value() for each in parts.objectives},
        fuzzy_objectives={
            name: aim.expression.value for name, aim in aims.items() if aim.is_defined()
        },
        memberships={each.name: _shaped(each.degrees(), each.shape) for each in memberships},
        degrees=_degrees(parts),
        readings={name: aim.how for name, aim in aims.items() if aim.how}
        | {name: str(each.reading) for name, each in parts.comparisons.items()},
        variables=_named(search.variables),
        goals=methods.goals,
        goal_shapes={each.name: shape_text(each.curve or Goal()) for each in aimed},
        payoff=tuple(methods.payoff),
        probabilities={each.name: _shaped(odds, each.shape) for each, odds in chances},
        joint_probability=math.prod(float(o.prod()) for _, o in chances) if chances else None,
        value=lead.value,
        bound=lead.bound,
        gap=lead.gap,
        warnings=(*warnings, *search.notes),
    )


def _proof(search: Search, status: Status) -> str:
    claims = {Status.OPTIMAL: "Optimality", Status.INFEASIBLE: "Infeasibility"}
    return f"{claims[status]} was proved {search.proof}." if status in claims else ""


def _degrees(parts: Parts) -> dict[str, float | Floats]:
    met = {each.name: each.degrees().reshape(each.shape) >= 1 - TOLERANCE for each in parts.soft}
    found = ((each, each.degrees(met.get(name, True))) for name, each in parts.comparisons.items())
    return {each.name: _shaped(values, each.shape) for each, values in found if values is not None}


def _named(variables: Iterable[Any]) -> dict[str, float | Floats]:
    """The values of the variables that were given a name, in the order of their making."""
    named: dict[str, float | Floats] = {}
    for variable in sorted(variables, key=lambda each: each.id):
        if (name := variable.name()) != f"var{variable.id}":
            while name in named:
                name += "'"
            value = variable.value
            dense = value.toarray() if hasattr(value, "toarray") else value
            named[name] = _shaped(np.ravel(dense) + 0.0, variable.shape)
    return named


def _reason(parts: Parts, search: Search, status: Status, level: float) -> str:
    if status is Status.STOPPED:
        return "a limit came before any point was found"

    def has_point(constraints: list[Any]) -> Status:
        return attrs.evolve(search, constraints=constraints, point=None).find([])

    if (parts.chances or parts.read) and search.find([]) is Status.INFEASIBLE:
        if parts.chances and has_point(parts.hard + parts.read) is Status.FEASIBLE:
            share = parts.confidence()
            asked = f"a confidence of at least {share:.6g} each" if share else "their confidence"
            return f"the chance constraints cannot all hold with {asked}"
        if parts.read and has_point(parts.crisp_constraints()) is Status.FEASIBLE:
            soft = {each.name for each in parts.soft}
            hard = [each for name, each in parts.comparisons.items() if name not in soft]
            names = listing([f"{each.name!r} by {each.reading}" for each in hard])
            return f"the hard constraints cannot all hold with {names}"
    if level and parts.soft and search.find([]) is Status.FEASIBLE:
        return f"the soft constraints cannot all be satisfied to level {level:g}"
    return why_infeasible(search, parts.objectives, parts.soft)


def _shaped(values: Floats, shape: tuple[int, ...]) -> float | Floats:
    return values.reshape(shape) if shape else values.item()
