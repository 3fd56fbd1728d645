"""What numbers built from ordinary ones share. They have no cut for every level from 0 to 1."""

import re
from collections.abc import Callable, Hashable, Sequence
from typing import Any, ClassVar, Self

from numpy.typing import ArrayLike

from fuzzynum import upward, validation
from fuzzynum.core.base import Fuzzy
from fuzzynum.core.number import FuzzyNumber
from fuzzynum.validation import Cuts, Floats


class Compound(Fuzzy):
    """A number whose arithmetic and rank come from the ordinary numbers inside it."""

    __slots__ = ()
    # Ends an error: how to reach an ordinary number.
    _way_out: ClassVar[str]

    @property
    def corners(self) -> None:
        """None, because four corners do not tell all of the number."""
        return None

    def membership(self, x: ArrayLike) -> Any:
        """The membership of one value, or of an array of them."""
        grades = self._membership(validation.floats(x, "x"))
        return grades if grades.ndim else float(grades)

    @property
    def _numbers(self) -> tuple[FuzzyNumber, ...]:
        raise NotImplementedError

    @classmethod
    def _apply(cls, function: Callable[..., FuzzyNumber], operands: Sequence[Any]) -> Self:
        """A function of ordinary numbers, applied to operands that are ordinary or of this kind."""
        raise NotImplementedError

    def _rank(self, ranking: Callable[[FuzzyNumber], float]) -> float:
        return sum(ranking(number) / len(self._numbers) for number in self._numbers)

    def _refusal(self, field: str) -> TypeError:
        return TypeError(f"{field} must be an ordinary fuzzy number, but {self} is {self._way_out}")

    def _cuts(self, levels: Floats) -> Cuts:
        raise self._refusal("a cell")

    def __eq__(self, other: object) -> Any:
        if type(other) is not type(self):
            return self._compare("==", other)
        return self._parts() == other._parts()

    def __hash__(self) -> int:
        return hash(self._parts())

    def _parts(self) -> Hashable:
        return self._numbers

    def __format__(self, spec: str) -> str:
        """As papers write it. Only triangles and trapezoids can be read back from that."""
        texts = [format(number, spec) for number in self._numbers]
        if not all(re.fullmatch(r"\([^()]*\)", text) for text in texts):
            return self._written(texts, spec) if spec else repr(self)
        return self._written([text[1:-1] for text in texts], spec)

    def _written(self, parts: list[str], spec: str) -> str:
        return f"({'; '.join(parts)})"

    def __str__(self) -> str:
        return format(self)

    def _repr_html_(self) -> str:
        return upward.number_html(self)


def compound_kind(numbers: Any) -> type[Compound] | None:
    """The one kind of compound among the numbers, if there is any."""
    found = {type(number): number for number in numbers if isinstance(number, Compound)}
    if len(found) > 1:
        first, second = found.values()
        raise TypeError(
            f"generalised and intuitionistic numbers do not mix, as {first} and {second} would"
        )
    return next(iter(found), None)
