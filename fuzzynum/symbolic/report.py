"""What a check found."""

from collections.abc import Mapping
from typing import Literal

from attrs import field, frozen
from sympy import Expr, Symbol

_HEADINGS = {
    "proved": "Proved:",
    "refuted": "Refuted: it is false that",
    "undecided": "Undecided: it is not known whether",
}


@frozen
class Finding:
    """One thing that a check found; it prints as its `message`.

    Attributes:
        kind: A short name for what was found, such as ``"gap"`` or ``"not-convex"``.
        message: A sentence or two that say what is wrong, and where.
        point: The witness, a value of the variable that shows the fault. It is None for the kinds
            that refute nothing: ``"empty-branch"``, ``"undecided"`` and ``"sampling"``.
        values: The values at the witness, in the order that the message gives them.
        parameters: The values that the formula's other symbols take at the witness.
    """

    kind: str
    message: str
    point: Expr | None = None
    values: tuple[Expr, ...] = ()
    parameters: Mapping[Symbol, Expr] = field(factory=dict, hash=False)

    def __str__(self) -> str:
        return self.message


@frozen(repr=False)
class Report:
    """The outcome of a check. It prints as sentences, and is true only if the claim was proved.

    Attributes:
        verdict: ``"proved"``, ``"refuted"`` or ``"undecided"``.
        claim: The statement that was tested, with its assumptions.
        findings: The faults, each with its witness, or else what stood in the way of a proof.
        notes: How the input was understood, where that is not obvious.
    """

    verdict: Literal["proved", "refuted", "undecided"]
    claim: str
    findings: tuple[Finding, ...] = ()
    notes: tuple[str, ...] = ()

    def __bool__(self) -> bool:
        return self.verdict == "proved"

    def __repr__(self) -> str:
        heading = f"{_HEADINGS[self.verdict]} {self.claim}."
        findings = [f"- {finding}" for finding in self.findings]
        return "\n".join([heading, *findings, *(f"Note: {note}" for note in self.notes)])
