"""Walks expression graphs without recursion, visiting each shared node once.

A node has `operation`, `operands` and `depth`. Anything else in a graph is a leaf.
"""

import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypeVar

import numpy as np

from fuzzynum.validation import Cuts

T = TypeVar("T")


class Step(NamedTuple):
    """A leaf with no inputs, or an operation on the results of earlier steps."""

    item: Any
    inputs: tuple[int, ...]


def depth(node: object) -> int:
    return getattr(node, "depth", 0)


def flatten(root: Any) -> list[Step]:
    """The graph as a list of steps, the root's last."""
    steps: list[Step] = []
    positions: dict[int, int] = {}
    pending = [(root, False)]
    while pending:
        node, ready = pending.pop()
        if id(node) in positions:
            continue
        if ready:
            step = Step(node.operation, tuple([positions[id(each)] for each in node.operands]))
        elif depth(node):
            pending.append((node, True))
            # Taking the deepest operand first keeps few results waiting.
            pending += [(operand, False) for operand in sorted(node.operands, key=depth)]
            continue
        else:
            step = Step(node, ())
        positions[id(node)] = len(steps)
        steps.append(step)
    return steps


def fold(steps: Sequence[Step], leaf: Callable[[Any], T], combine: Callable[..., T]) -> T:
    """The root's result, from `leaf(item)` and `combine(operation, *results)`."""
    last_use = {source: at for at, step in enumerate(steps) for source in step.inputs}
    results: dict[int, T] = {}
    for at, (item, inputs) in enumerate(steps):
        results[at] = combine(item, *[results[i] for i in inputs]) if inputs else leaf(item)
        for source in inputs:
            if last_use[source] == at:
                results.pop(source, None)
    return results[len(steps) - 1]


def canonical(root: Any) -> tuple[Step, ...]:
    """The steps with equal ones merged, so that it does not matter which parts were shared."""
    positions: dict[Step, int] = {}

    def position(item: Any, *inputs: int) -> int:
        return positions.setdefault(Step(item, inputs), len(positions))

    fold(flatten(root), position, position)
    return tuple(positions)


def cuts(root: Any, leaf_cuts: Callable[[Any], Cuts]) -> Cuts:
    with np.errstate(all="ignore"):
        return fold(flatten(root), leaf_cuts, lambda how, *cuts: defined(how.bounds(*cuts)))


def defined(cut: tuple[T, T]) -> tuple[T, T]:
    """The cut, unless it has a NaN from ∞ − ∞, which a later step might hide."""
    for end in cut:
        if math.isnan(end) if isinstance(end, float) else np.isnan(np.asarray(end)).any():
            raise OverflowError("the cut is undefined, because a step of the arithmetic overflowed")
    return cut
