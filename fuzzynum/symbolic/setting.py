"""The parameters of a question, and the values that its assumptions allow them."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import TypeVar

import sympy
from attrs import frozen
from sympy import Basic, Expr, Symbol
from sympy.logic.boolalg import Boolean

from fuzzynum.symbolic import floats, wording
from fuzzynum.symbolic.exact.cases import Case, each_case
from fuzzynum.symbolic.exact.cells import Cell
from fuzzynum.symbolic.exact.outcomes import Undecided, Undefined
from fuzzynum.symbolic.exact.resolving import holds
from fuzzynum.symbolic.inputs import declared, parameters_of

T = TypeVar("T")

_DRAWS = 60


@frozen
class Setting:
    x: Symbol
    assumptions: tuple[Boolean, ...]
    everything: Case

    @classmethod
    def of(
        cls,
        parts: Iterable[Basic],
        x: Symbol,
        assumptions: Iterable[Boolean],
        readings: Mapping[Basic, Expr] | None = None,
    ) -> "Setting":
        stated = [each for each in assumptions if each is not sympy.true]
        constants = dict(readings or {})
        for assumption in stated:
            if assumption.has(x):
                raise ValueError(f"the assumption {assumption} is about {x}, not a parameter")
            constants |= {each: floats.rational(each) for each in assumption.atoms(sympy.Float)}
        parameters = sorted(parameters_of([*parts, *stated], x), key=str)
        stated += [condition for parameter in parameters for condition in declared(parameter)]
        return cls(x, tuple(dict.fromkeys(stated)), Case.unrestricted(parameters, constants))

    @property
    def parameters(self) -> list[Symbol]:
        return list(self.everything.images)

    def cases(self, work: Callable[[Case], T]) -> Iterator[tuple[Case, T]]:
        """Do the work in cases that between them cover all that the assumptions allow."""
        possible = False
        for allowed, may_hold in each_case(self.everything, self._may_hold):
            if may_hold:
                possible = True
                yield from each_case(allowed, work)
        if not possible:
            stated = wording.listing(map(wording.condition, self.assumptions))
            raise ValueError(f"no values satisfy the assumptions: {stated}")

    def instances(self, case: Case) -> Iterator[Case]:
        """Numbers for the parameters, within the case, that are sure to satisfy the assumptions."""
        for seed in range(1 if case.is_numeric else _DRAWS):
            instance = case if case.is_numeric else case.instance(seed)
            if self._is_as_declared(instance) and all(self._answers(instance)):
                yield instance

    def _may_hold(self, case: Case) -> bool:
        # An assumption that is too hard is left out: a proof without it is still a proof.
        return False not in self._answers(case)

    def _answers(self, case: Case) -> Iterator[bool | None]:
        for assumption in self.assumptions:
            try:
                yield holds(assumption, Cell(case, self.x))
            except Undecided:
                yield None
            except Undefined:
                yield False

    def _is_as_declared(self, instance: Case) -> bool:
        return all(
            sympy.check_assumptions(instance.constants[parameter], against=parameter)
            for parameter in self.parameters
        )
