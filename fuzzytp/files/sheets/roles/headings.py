"""The roles that values on routes can have, and what a heading says of them."""

import enum
import re

from fuzzytp.files.sheets.roles import words
from fuzzytp.files.sheets.sheet import Cell


class Role(enum.Enum):
    """Each with the words in which the account tells of it."""

    OBJECTIVE = "objective"
    CAPACITY = "route capacity"
    MINIMUM = "route minimum"
    CHARGE = "fixed charge"
    OPENING = "opening charge"
    LABEL = "it describes the routes"
    NUMBERING = "it numbers the routes"
    CONSTANT = "it is the same on every route"
    EMPTY = "it is empty"
    SOLUTION = "it seems to hold shipments"
    TOTAL = "it seems to hold totals, and not unit values"
    UNCHOSEN = "it is not among the chosen objectives"

    @property
    def is_used(self) -> bool:
        return self in (Role.OBJECTIVE, Role.CAPACITY, Role.MINIMUM, Role.CHARGE)


_MARKABLE = (Role.OBJECTIVE, Role.CHARGE, Role.OPENING)
_MARK = re.compile(rf"(?is)({'|'.join(role.value for role in _MARKABLE)}) ?: ?(.+)")


def marked(role: Role, objective: str) -> str:
    """A heading that leaves no doubt, such as ``objective: capacity``."""
    return f"{role.value}: {objective}"


def mark_in(heading: str) -> tuple[Role, str] | None:
    """The role and the objective that a heading states outright."""
    found = _MARK.fullmatch(heading)
    return (Role(found[1].lower()), found[2]) if found else None


def role_of(heading: str) -> Role | None:
    """What a heading's words say. The first rule that applies decides."""
    if mark := mark_in(heading):
        return mark[0]
    if words.is_opening_charge(heading):
        return Role.OPENING
    if words.is_fixed_charge(heading):
        return Role.CHARGE
    if words.MEASURE.occur_in(heading) or words.DISTANCE.occur_in(heading):
        return Role.OBJECTIVE
    if _bounds_load(heading, words.LOW):
        return Role.MINIMUM
    if words.LIMIT.occur_in(heading) or words.CAPACITY.occur_in(heading):
        return Role.CAPACITY
    if _bounds_load(heading, words.HIGH):
        return Role.CAPACITY
    if words.SOLUTION.occur_in(heading) or heading in words.QUANTITY:
        return Role.SOLUTION
    if heading in words.ROW_NUMBER or words.IDENTIFIER.occur_in(heading):
        return Role.NUMBERING
    return Role.LABEL if heading in words.ROUTE or _says_when_or_where(heading) else None


def is_charge(heading: Cell) -> bool:
    """Beside a source, a fixed charge is one for opening it."""
    return isinstance(heading, str) and role_of(heading) in (Role.OPENING, Role.CHARGE)


def is_plain_objective(heading: str) -> bool:
    """Whether nobody would doubt it. A distance is as often there only to inform."""
    doubtful = (words.TOTAL, words.LIMIT, words.HIGH, words.SOLUTION, words.IDENTIFIER)
    if role_of(heading) is not Role.OBJECTIVE or any(each.occur_in(heading) for each in doubtful):
        return False
    return words.MEASURE.occur_in(heading) and not mark_in(heading)


def measure_of(heading: str) -> frozenset[str]:
    """Its words such as time or profit, with all those for a cost as one."""
    found = filter(words.MEASURE.__contains__, words.words_of(heading))
    return frozenset("cost" if word in words.COST else word for word in found)


def _says_when_or_where(heading: str) -> bool:
    """``Fiscal year`` and ``from_zip`` do, and ``wear per year`` does not."""
    *before, last = "", *words.words_of(heading)
    is_rate = "/" in heading or before[-1:] in (["per"], ["pro"], ["par"], ["por"])
    return last in words.WHEN_OR_WHERE and not (is_rate or words.speaks_of_quantity(heading))


def _bounds_load(heading: str, bound: words.Words) -> bool:
    """``min`` and ``minimum shipment`` do, and ``minimum temperature`` does not."""
    if not bound.occur_in(heading):
        return False
    others = (word for word in words.words_of(heading) if word not in bound)
    carried = (words.QUANTITY, words.CAPACITY, words.LIMIT, words.SOLUTION)
    return any(each.occur_in(heading) for each in carried) or all(at in words.LOAD for at in others)
