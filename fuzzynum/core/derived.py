"""Results of arithmetic that have no closed form. They keep their operands, and so stay exact."""

from collections.abc import Hashable, Sequence
from typing import Any

import attrs

from fuzzynum.core import graph
from fuzzynum.core.number import FuzzyNumber
from fuzzynum.core.operations import Operation
from fuzzynum.validation import Corners, Cuts, Ends, Floats, show

_SHALLOW = 4
_LONGEST_REPR = 2000


@attrs.frozen(init=False, eq=False, repr=False, getstate_setstate=False)
class Derived(FuzzyNumber):
    """`operation` applied to `operands`, level by level. A real operand is held as `Crisp`."""

    operation: Operation
    operands: tuple[FuzzyNumber, ...]
    depth: int
    _support: Ends | None

    def __init__(self, operation: Operation, *operands: FuzzyNumber) -> None:
        depth, eager = 0, operation.name != "extend"
        supports = []
        for operand in operands:
            if eager:
                supports.append(operand.support)
            if type(operand) is Derived and operand.depth > depth:
                depth = operand.depth
        _set_operation(self, operation)
        _set_operands(self, operands)
        _set_depth(self, depth + 1)
        _set_support(self, _on_floats(operation, *supports) if eager else None)

    @property
    def support(self) -> Ends:
        """Kept so that checking a divisor does not walk the graph. `extend` works it out late."""
        if (support := self._support) is None:
            _set_support(self, support := self._cut(0.0))
        return support

    @property
    def corners(self) -> Corners | None:
        """A function that turns out to be constant has them."""
        if self.operation.name != "extend" or self.support[0] < self.support[1]:
            return None
        return self.core * 2

    def _cut(self, alpha: float) -> Ends:
        if self.depth <= _SHALLOW and len(self.operands) == 2:
            x, y = self.operands
            return _on_floats(self.operation, x._cut(alpha), y._cut(alpha))
        return graph.fold(graph.flatten(self), lambda leaf: leaf._cut(alpha), _on_floats)

    def _cuts(self, levels: Floats) -> Cuts:
        return graph.cuts(self, lambda leaf: leaf._cuts(levels))

    def _knots(self) -> Sequence[float]:
        leaves = (step.item for step in graph.flatten(self) if not step.inputs)
        return sorted({knot for leaf in leaves for knot in leaf._knots()})

    def _parts(self) -> Hashable:
        return graph.canonical(self)

    def __hash__(self) -> int:
        if self.corners:
            return FuzzyNumber.__hash__(self)
        return hash((self.operation.name, self.depth, self.support))

    def __reduce__(self) -> tuple[Any, ...]:
        return _rebuild, (graph.flatten(self),)

    def __repr__(self) -> str:
        text = graph.fold(graph.flatten(self), _write_leaf, _write_operation)
        if text is None:
            return FuzzyNumber.__repr__(self)
        return text[1:-1] if self.operation.template.startswith("(") else text


# Setting the slots directly takes half the time of a frozen class's usual way.
_set_operation, _set_operands, _set_depth, _set_support = (
    vars(Derived)[field.name].__set__ for field in attrs.fields(Derived)
)


def _on_floats(operation: Operation, *cuts: Ends) -> Ends:
    cut = (operation.float_bounds or operation.on_floats)(*cuts)
    return cut if cut[0] <= cut[1] else graph.defined(cut)


def _rebuild(steps: Sequence[graph.Step]) -> FuzzyNumber:
    return graph.fold(steps, lambda leaf: leaf, Derived)


def _write_leaf(leaf: FuzzyNumber) -> str | None:
    if (corners := leaf.corners) and 0 <= corners[0] == corners[3]:
        return show(corners[0])
    return repr(leaf)


def _write_operation(operation: Operation, *operands: str | None) -> str | None:
    """Python for the operation, or None once that is too long or too nested to be of use."""
    if None in operands:
        return None
    text = operation.template.format(*operands)
    return text if len(text) <= _LONGEST_REPR and text.count("(") < 200 else None
