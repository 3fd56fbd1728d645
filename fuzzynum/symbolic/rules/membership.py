"""What makes a function the membership of a fuzzy number, or of a one-sided goal."""

from collections.abc import Sequence
from functools import cmp_to_key

from sympy import Expr, Rational, S

from fuzzynum.symbolic import wording
from fuzzynum.symbolic.exact.cells import Cell, each_cell, is_infinite
from fuzzynum.symbolic.exact.signs import compare
from fuzzynum.symbolic.formula import Formula
from fuzzynum.symbolic.rules.coverage import Coverage
from fuzzynum.symbolic.rules.inquiry import Inquiry
from fuzzynum.symbolic.rules.profile import Height, Profile
from fuzzynum.symbolic.wording import number


def examine_membership(
    inquiry: Inquiry,
    formula: Formula,
    coverage: Coverage,
    cells: Sequence[Cell],
    *,
    goal: bool,
    top: Expr = S.One,
    must_peak: bool = True,
) -> None:
    profile = Profile.of(inquiry, formula, coverage)
    inquiry.attempt(f"whether the values lie in [0, {number(top)}]", _range, profile, top)
    inquiry.attempt("whether the formula is convex", _convexity, profile)
    inquiry.attempt("whether the cuts are closed", _closed_cuts, profile)
    if cells[0].is_point or not coverage.is_whole:
        return
    if must_peak:
        rule = _peak if profile.is_whole else _stays_below
        inquiry.attempt(f"whether the formula reaches {number(top)}", rule, profile, top)
    if profile.is_whole and goal:
        inquiry.attempt("how the formula ends", _goal_ends, profile, top if must_peak else None)
    elif profile.is_whole:
        inquiry.attempt("how the formula ends", _number_ends, profile)


def _highest(inquiry: Inquiry, heights: Sequence[Height], direction: int = 1) -> Height:
    """The highest height, or the lowest for direction -1; one that is reached wins a tie."""

    def order(first: Height, second: Height) -> int:
        values = (inquiry.concrete(height.value) for height in (first, second))
        return direction * inquiry.compare(*values) or first.is_reached - second.is_reached

    return max(heights, key=cmp_to_key(order))


def _range(inquiry: Inquiry, profile: Profile, top: Expr) -> None:
    for bound, direction in ((S.Zero, -1), (top, 1)):
        beyond = [
            each for each in profile.heights if inquiry.compare(each.value, bound) == direction
        ]
        if beyond:
            _report_range(inquiry, profile, _highest(inquiry, beyond, direction), top, direction)


def _report_range(
    inquiry: Inquiry, profile: Profile, worst: Height, top: Expr, direction: int
) -> None:
    bound = inquiry.concrete(top) if direction > 0 else S.Zero
    (point,), (value,) = profile.witness(
        [worst], lambda value: inquiry.exceeds(direction * (value - bound), 0)
    )
    message = (
        f"At {inquiry.place(point)} the value is {number(value)}, which is "
        f"{'above' if bound else 'below'} {number(bound)}. "
        f"A membership must lie in [0, {number(top)}]."
    )
    margin = inquiry.concrete(worst.value) - bound
    inquiry.refute(
        "out-of-range",
        message,
        point,
        [value],
        margin=margin,
        near=[worst.position],
        about=direction,
    )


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
    near = [*points, *(height.position for height in heights)]
    inquiry.refute("not-convex", message, points[1], values, margin=margin, near=near)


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


def _peak(inquiry: Inquiry, profile: Profile, top: Expr) -> None:
    for height in profile.heights:
        # Above the top is a fault of its own, and the formula may well pass through on the way.
        if inquiry.compare(height.value, top) >= (0 if height.is_reached else 1):
            return
    top, highest = inquiry.concrete(top), _highest(inquiry, profile.heights)
    (point,), (value,) = profile.witness([highest], lambda value: inquiry.exceeds(top, value))
    best = inquiry.concrete(highest.value)
    story = f"the highest value is {number(best)}, at"
    if not highest.is_reached:
        story = (
            f"the value tends to {number(best)} as {highest.cell.x} tends to "
            f"{number(highest.position)}, but does not get there. It is {number(value)} at"
        )
    if not inquiry.exceeds(top, best):
        there = [h for h in profile.heights if h.is_reached and h.position == highest.position]
        best = inquiry.concrete(_highest(inquiry, there).value) if there else S.Zero
    message = f"No point has membership {number(top)}: {story} {inquiry.place(point)}."
    near = [height.position for height in profile.heights]
    inquiry.refute("not-normal", message, point, [value], margin=top - best, near=near)


def _stays_below(inquiry: Inquiry, profile: Profile, top: Expr) -> None:
    """A formula whose peak cannot be found may yet be shown to stay below the top."""
    line, top = Cell(inquiry.instance, inquiry.setting.x), inquiry.concrete(top)
    rounding = inquiry.rounding
    if rounding.least and not rounding.errors:
        top *= 1 - Rational(rounding.least)

    def reaches(cell: Cell) -> bool:
        value = profile.formula.value(cell)
        return value is None or compare(value, top, cell) >= 0

    lines = [line, *(each for rounded in rounding.errors for each in rounding.moved(line, rounded))]
    if not any(found for each in lines for _, found in each_cell(each, reaches)):
        point = inquiry.point_in(line)
        value = inquiry.value_at(profile.formula, point)
        message = (
            f"No point has membership {number(top)}: the value is below that for every {line.x}, "
            f"and is {number(value)} at {inquiry.place(point)}."
        )
        inquiry.refute("not-normal", message, point, [value], margin=top - value)


def _number_ends(inquiry: Inquiry, profile: Profile) -> None:
    ends = (profile.heights[0], profile.heights[-1])
    advice = "The membership of a fuzzy number must fall to 0 on both sides."
    if {end.value for end in ends} == {0, 1}:
        advice += " If this is a one-sided goal, pass goal=True."
    for end in ends:
        if inquiry.compare(end.value, 0) > 0:
            _report_end(inquiry, profile, end, S.Zero, "unbounded", advice)


def _goal_ends(inquiry: Inquiry, profile: Profile, top: Expr | None) -> None:
    low, high = profile.heights[0], profile.heights[-1]
    if inquiry.compare(low.value, high.value) > 0:
        low, high = high, low
    advice = (
        f"A one-sided goal must be {number(top or S.One)} on one side and fall to 0 on the other."
    )
    for end, target in ((low, S.Zero), (high, top)):
        if target is not None and inquiry.compare(end.value, target):
            _report_end(inquiry, profile, end, inquiry.concrete(target), "not-one-sided", advice)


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
