"""What makes two functions of α the ends of a fuzzy number's cuts."""

from collections.abc import Sequence

from sympy import S

from fuzzynum.symbolic.exact.cells import Cell
from fuzzynum.symbolic.formula import Formula
from fuzzynum.symbolic.rules.coverage import Coverage, cover
from fuzzynum.symbolic.rules.inquiry import Inquiry
from fuzzynum.symbolic.rules.profile import Height, Profile
from fuzzynum.symbolic.wording import number, sentence


def examine_cuts(
    inquiry: Inquiry, lower: Formula, upper: Formula, cells: Sequence[Cell]
) -> list[Coverage]:
    coverages = []
    for end, direction in ((lower, 1), (upper, -1)):
        coverages.append(cover(inquiry, end, cells))
        profile = Profile.of(inquiry, end, coverages[-1])
        inquiry.attempt("whether the cuts are nested", _nesting, profile, direction)
        inquiry.attempt("how the cuts jump", _left_continuity, profile)
    inquiry.attempt("whether the core is empty", _core, lower, upper)
    return coverages


def _nesting(inquiry: Inquiry, profile: Profile, direction: int) -> None:
    for start, stop, step in profile.steps():
        if step == -direction:
            _report_widening(inquiry, profile, start, stop, step)


def _report_widening(
    inquiry: Inquiry, profile: Profile, start: Height, stop: Height, step: int
) -> None:
    points, values = profile.witness(
        [start, stop], lambda first, second: inquiry.exceeds(step * (second - first), 0)
    )
    name = profile.formula.name
    message = (
        f"{name} {'rises' if step > 0 else 'falls'} from {number(values[0])} at "
        f"{inquiry.place(points[0])} to {number(values[1])} at {inquiry.place(points[1])}, "
        "but cuts must narrow as the level rises."
    )
    if start.slope == step:
        message += f" Its term in {start.cell.x} may have the wrong sign."
    margin = values[1] - values[0]
    inquiry.refute(
        "not-nested", sentence(message), points[1], values, margin=margin, near=points, about=name
    )


def _left_continuity(inquiry: Inquiry, profile: Profile) -> None:
    for at, beside, _ in profile.jumps():
        if beside.side > 0:
            point, limit = inquiry.point_in(at.cell), inquiry.concrete(beside.value)
            value, name = inquiry.value_at(profile.formula, point), profile.formula.name
            message = sentence(
                f"{name} is {number(value)} at {inquiry.place(point)}, but tends to "
                f"{number(limit)} from below. A cut is what all the cuts below it have in common, "
                "so the level of a jump belongs to the branch below it."
            )
            margin = limit - value
            inquiry.refute("open-end", message, point, (value, limit), margin=margin, about=name)


def _core(inquiry: Inquiry, lower: Formula, upper: Formula) -> None:
    top = Cell(inquiry.case, inquiry.setting.x, S.One, S.One)
    low, high = lower.value(top), upper.value(top)
    if low is None or high is None or inquiry.compare(low, high) <= 0:
        return
    low, high = (inquiry.value_at(end, S.One) for end in (lower, upper))
    message = (
        f"At {inquiry.place(S.One)} the lower end, {number(low)}, is above the upper end, "
        f"{number(high)}, so no point has membership 1. The ends may be swapped."
    )
    inquiry.refute("not-normal", message, S.One, (low, high), margin=low - high)
