"""What is claimed of a formula, as a question for the search."""

from collections.abc import Sequence

import sympy
from attrs import frozen
from sympy import Expr, S, Symbol
from sympy.logic.boolalg import Boolean

from fuzzynum.symbolic import floats, wording
from fuzzynum.symbolic.exact.cells import Cell
from fuzzynum.symbolic.formula import Formula
from fuzzynum.symbolic.inputs import exact
from fuzzynum.symbolic.numbers import Target, assumptions_in, parameters_in
from fuzzynum.symbolic.rules import pairs, references
from fuzzynum.symbolic.rules.comparison import Reference, compare_with
from fuzzynum.symbolic.rules.coverage import cover
from fuzzynum.symbolic.rules.cuts import examine_cuts
from fuzzynum.symbolic.rules.inquiry import Inquiry
from fuzzynum.symbolic.rules.membership import examine_membership
from fuzzynum.symbolic.rules.search import Question


@frozen
class Claim:
    formulas: Sequence[Formula]
    """A membership, perhaps with a non-membership, or the two ends of a cut."""
    x: Symbol
    assumptions: Sequence[Boolean]
    target: Target | None = None
    others: Sequence[Formula] = ()
    """Formulas that these must equal."""
    of_cuts: bool = False
    goal: bool = False
    height: Expr | None = None
    notes: Sequence[str] = ()

    def question(self) -> Question:
        target = self.target
        numbers = target.numbers if target else []
        heights = [h for h in (self.height, target.height if target else None) if h is not None]
        parameters = [*(p for each in numbers for p in parameters_in(each)), *map(exact, heights)]
        if any(parameter.has(self.x) for parameter in parameters):
            owner = target.name if target else "the height"
            raise ValueError(f"{self.x} is both the variable and a parameter of {owner}")
        implied = [condition for each in numbers for condition in assumptions_in(each)]
        implied += [condition for each in heights for condition in _as_a_height(exact(each))]
        turned = {each.reversed for each in self.assumptions if each.is_Relational}
        drift = max(map(references.rounding_in, numbers), default=0.0)
        is_rounded = any(floats.is_rounded(n) for each in heights for n in each.atoms(sympy.Float))
        least = floats.LEAST_ERROR * bool(is_rounded or drift)
        return Question(
            self._statement(),
            self.formulas,
            self.others,
            self.x,
            [*(each for each in implied if each not in turned), *self.assumptions],
            self._examine,
            over_levels=self.of_cuts,
            parameters=parameters,
            rounding=drift if self.of_cuts else least,
            drift=0.0 if self.of_cuts else drift,
            notes=self.notes,
        )

    def _statement(self) -> str:
        is_pair = len(self.formulas) == 2 and not self.of_cuts
        kind = "one-sided goal" if self.goal else "fuzzy number"
        subject = f"an intuitionistic {kind}" if is_pair else f"a {kind}"
        if self.target:
            subject = self.target.name if len(self.target.name) <= 120 else "the given number"
        if self.height is not None:
            subject += f" of height {wording.number(exact(self.height))}"
        if len(self.formulas) == 1:
            return f"the formula is the membership of {subject}" + " and equals the other" * bool(
                self.others
            )
        parts = "membership and non-membership" if is_pair else "cuts"
        return f"the formulas are the {parts} of {subject}" + " and equal the others" * bool(
            self.others
        )

    def expected(self, inquiry: Inquiry, cells: Sequence[Cell] = ()) -> list[Reference]:
        """What the target says that the formulas should be, in their order."""
        cells = cells or [Cell(inquiry.case, self.x)]
        if not (target := self.target):
            return []
        if self.of_cuts:
            return references.cut_ends_of(target.number, inquiry, cells)
        height = self._top(inquiry, target.height, self.height)
        found = [references.membership_of(target.number, inquiry, cells, S.Zero, height)]
        if target.outer is not None and len(self.formulas) == 2:
            found.append(references.membership_of(target.outer, inquiry, cells, S.One, S.Zero))
        return found

    def _top(self, inquiry: Inquiry, *heights: Expr | None) -> Expr:
        return inquiry.constant(exact(next((h for h in heights if h is not None), S.One)))

    def _examine(self, inquiry: Inquiry, cells: Sequence[Cell]) -> None:
        if self.of_cuts:
            coverages = examine_cuts(inquiry, self.formulas[0], self.formulas[1], cells)
        else:
            coverages = [cover(inquiry, each, cells) for each in self.formulas]
            top = self._top(inquiry, self.height, self.target and self.target.height)
            examine_membership(
                inquiry, self.formulas[0], coverages[0], cells, goal=self.goal, top=top
            )
            if len(coverages) == 2:
                pairs.examine_pair(
                    inquiry, self.formulas, coverages, cells, goal=self.goal, top=top
                )
        expected = self.others or self.expected(inquiry, cells)
        for formula, coverage, reference in zip(self.formulas, coverages, expected, strict=False):
            compare_with(inquiry, formula, coverage, reference)


def _as_a_height(height: Expr) -> list[Boolean]:
    if height.free_symbols:
        return [sympy.Gt(height, 0, evaluate=False), sympy.Le(height, 1, evaluate=False)]
    if not (height.is_real and 0 < height <= 1):
        raise ValueError(f"height must be above 0 and at most 1, got {height}")
    return []
