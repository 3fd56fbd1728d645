"""Says what each field was taken for, and warns of all that was a guess."""

from collections import Counter
from collections.abc import Sequence

from fuzzytp.errors import listing
from fuzzytp.files.account import note, tell
from fuzzytp.files.sheets.cells.notation import is_value
from fuzzytp.files.sheets.roles.fields import Field
from fuzzytp.files.sheets.roles.headings import Role, is_plain_objective, measure_of, role_of
from fuzzytp.files.sheets.sheet import TOP_ROWS

SWITCH = "--objectives (in Python, objectives=)"


def give_account(fields: Sequence[Field]) -> None:
    objectives = [field for field in fields if field.role is Role.OBJECTIVE]
    for field in fields:
        assert field.role
        part = field.parts[0]
        if field.role is Role.OBJECTIVE:
            tell(f"The objective {field.name!r} is from {field}.")
        elif field.role is Role.CHARGE:
            tell(f"The fixed charges on {field.name!r} are from {field}.")
        elif field.role.is_used:
            tell(f"Each {field.role.value} is from {field}.")
        elif field.role is Role.UNCHOSEN:
            tell(f"Left out: {field}, as {field.role.value}.")
        else:
            where = f"{field.sheet}: " if part.column else ""
            has_values = any(map(is_value, part.run.cells[:TOP_ROWS]))
            advice = f" If it is an objective, name it in {SWITCH}." if has_values else ""
            note(f"{where}{field} was left out, as {field.role.value}.{advice}")
    if len(objectives) > 1:
        _warn_of_doubts(objectives)


def _warn_of_doubts(objectives: Sequence[Field]) -> None:
    # A second cost is as likely to be last year's, or one in another currency.
    counts = Counter(measure_of(field.heading) for field in objectives)
    sure = [
        field
        for field in objectives
        if field.is_stated
        or (is_plain_objective(field.heading) and counts[measure_of(field.heading)] == 1)
    ]
    if not (doubtful := [field for field in objectives if field not in sure]):
        return
    names = listing([repr(field.name) for field in doubtful])
    taken = "were taken for objectives" if doubtful[1:] else "was taken for an objective"
    old = (role_of(field.heading) for field in doubtful if field.sheet.predates_roles)
    why = ", as in every file saved in this layout" * bool({*old} - {None, Role.OBJECTIVE})
    example = ",".join(str(field.name) for field in sure or objectives[:1])
    note(
        f"{doubtful[0].sheet.path}: {names} {taken}, of {len(objectives)} in all{why}. To choose, "
        f'name them in {SWITCH}, as in --objectives "{example}".'
    )
