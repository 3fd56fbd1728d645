"""What makes a function the membership of a fuzzy number, or of a one-sided goal."""

from collections.abc import Sequence
from functools import cmp_to_key

from sympy import Expr, S

from fuzzynum.symbolic import wording
from fuzzynum.symbolic.exact.cells import Cell, is_infinite
from fuzzynum.symbolic.formula import Formula
from fuzzynum.symbolic.rules.coverage import Coverage, cover
from fuzzynum.symbolic.rules.inquiry import Inquiry
from fuzzynum.symbolic.rules.profile import Height, Profile
from fuzzynum.symbolic.wording import number


def examine_membership(
    inquiry: Inquiry, formula: Formula, cells: Sequence[Cell], *, goal: bool
) -> Coverage:
    coverage = cover(inquiry, formula, cells)
    profile = Profile.of(inquiry, formula, coverage)
    inquiry.attempt("whether the values lie in [0, 1]", _range, profile)
    inquiry.attempt("whether the formula is convex", _convexity, profile)
    inquiry.attempt("whether the cuts are closed", _closed_cuts, profile)
    if profile.is_whole and not cells[0].is_point:
        inquiry.attempt("whether the formula reaches 1", _peak, profile)
        inquiry.attempt("how the formula ends", _goal_ends if goal else _number_ends, profile)
    return coverage


def _highest(inquiry: Inquiry, heights: Sequence[Height], direction: int = 1) -> Height:
    """The highest height, or the lowest for direction -1; one that is reached wins a tie."""

    def order(first: Height, second: Height) -> int:
        values = (inquiry.concrete(height.value) for height in (first, second))
        return direction * inquiry.compare(*values) or first.is_reached - second.is_reached

    return max(heights, key=cmp_to_key(order))


def _range(inquiry: Inquiry, profile: Profile) -> None:
    for bound, direction in ((S.Zero, -1), (S.One, 1)):
        beyond = [
            each for each in profile.heights if inquiry.compare(each.value, bound) == direction
        ]
        if beyond:
            _report_range(inquiry, profile, _highest(inquiry, beyond, direction), bound, direction)


def _report_range(
    inquiry: Inquiry, profile: Profile, worst: Height, bound: Expr, direction: int
) -> None:
    (point,), (value,) = profile.witness(
        [worst], lambda value: inquiry.exceeds(direction * (value - bound), 0)
    )
    message = (
        f"At {inquiry.place(point)} the value is {number(value)}, which is "
        f"{'above 1' if bound else 'below 0'}. A membership must lie in [0, 1]."
    )
    margin = inquiry.concrete(worst.value) - bound
    inquiry.refute("out-of-range", message, point, [value], margin=margin, about=bound)


def _convexity(inquiry: Inquiry, profile: Profile) -> None:
    top, falling = None, False
    for start, stop, step in profile.steps():
        if step < 0 and not falling:
            top, falling = start, True
        elif step > 0 and falling and top:
            _report_dip(inquiry, profile, [top, start, stop])
            falling = False


def _report_dip(inquiry: Inquiry, profile: Profile, heights: Sequence[Height]) -> None:
    points, values = profile.witness(
        heights, lambda left, dip, right: inquiry.exceeds(left, dip) and inquiry.exceeds(right, dip)
    )
    stops = (f"{number(v)} at {inquiry.place(p)}" for p, v in zip(points, values, strict=True))
    message = (
        f"The formula is not convex: it gives {wording.listing(stops)}. "
        "A membership may not fall and then rise again."
    )
    left, dip, right = (inquiry.concrete(height.value) for height in heights)
    margin = (right if inquiry.exceeds(left, right) else left) - dip
    inquiry.refute("not-convex", message, points[1], values, margin=margin)


def _closed_cuts(inquiry: Inquiry, profile: Profile) -> None:
    for at, beside, step in profile.jumps():
        if step > 0:
            _report_open_end(inquiry, profile, at, beside)


def _report_open_end(inquiry: Inquiry, profile: Profile, at: Height, beside: Height) -> None:
    point, limit = inquiry.point_in(at.cell), inquiry.concrete(beside.value)
    value = inquiry.value_at(profile.formula, point)
    profile.witness([beside], lambda near: inquiry.exceeds(near, value))
    message = (
        f"At {inquiry.place(point)} the value is {number(value)}, but just to the "
        f"{'right' if beside.side < 0 else 'left'} it tends to {number(limit)}, so a cut has "
        "an open end there. If the jump is meant, give that point to the branch with the higher "
        "value, by swapping < and ≤."
    )
    inquiry.refute("open-end", message, point, (value, limit), margin=limit - value)


def _peak(inquiry: Inquiry, profile: Profile) -> None:
    for height in profile.heights:
        # Above 1 is a fault of its own, and the formula may well pass through 1 on the way.
        if inquiry.compare(height.value, 1) >= (0 if height.is_reached else 1):
            return
    highest = _highest(inquiry, profile.heights)
    (point,), (value,) = profile.witness([highest], lambda value: inquiry.exceeds(S.One, value))
    top = inquiry.concrete(highest.value)
    message = f"No point has membership 1: the highest value is {number(top)}, at "
    if not highest.is_reached:
        end = wording.number(highest.position)
        message = (
            f"No point has membership 1: the value tends to {number(top)} as {highest.cell.x} "
            f"tends to {end}, but does not get there. It is {number(value)} at "
        )
    margin = 1 - top if inquiry.exceeds(S.One, top) else S.One
    inquiry.refute("not-normal", f"{message}{inquiry.place(point)}.", point, [value], margin=margin)


def _number_ends(inquiry: Inquiry, profile: Profile) -> None:
    ends = (profile.heights[0], profile.heights[-1])
    advice = "The membership of a fuzzy number must fall to 0 on both sides."
    if {end.value for end in ends} == {0, 1}:
        advice += " If this is a one-sided goal, pass goal=True."
    for end in ends:
        if inquiry.compare(end.value, 0) > 0:
            _report_end(inquiry, profile, end, S.Zero, "unbounded", advice)


def _goal_ends(inquiry: Inquiry, profile: Profile) -> None:
    low, high = profile.heights[0], profile.heights[-1]
    if inquiry.compare(low.value, high.value) > 0:
        low, high = high, low
    advice = "A one-sided goal must be 1 on one side and fall to 0 on the other."
    for end, target in ((low, S.Zero), (high, S.One)):
        if inquiry.compare(end.value, target):
            _report_end(inquiry, profile, end, target, "not-one-sided", advice)


def _report_end(
    inquiry: Inquiry, profile: Profile, end: Height, target: Expr, kind: str, advice: str
) -> None:
    limit = inquiry.concrete(end.value)
    direction = 1 if inquiry.exceeds(limit, target) else -1
    halfway = target + direction if is_infinite(limit) else (limit + target) / 2
    (point,), (value,) = profile.witness(
        [end], lambda value: inquiry.exceeds(direction * (value - halfway), 0)
    )
    message = (
        f"The value is {number(value)} at {inquiry.place(point)}, and tends to {number(limit)} as "
        f"{end.cell.x} tends to {number(end.position)}. {advice}"
    )
    inquiry.refute(kind, message, point, (value, limit), margin=limit - target, about=end.side)
