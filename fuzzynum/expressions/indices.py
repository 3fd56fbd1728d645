"""Which elements meet in a product, as positions in the flattened operands."""

import math
from typing import TypeAlias

import numpy as np

from fuzzynum.validation import Indices

Shape: TypeAlias = tuple[int, ...]
# The result's shape; then for each pair that meets, its place in the result and in each operand.
Pairs: TypeAlias = tuple[Shape, Indices, Indices, Indices]


def positions(shape: Shape) -> Indices:
    return np.arange(math.prod(shape)).reshape(shape)


def common_shape(left: Shape, right: Shape) -> Shape:
    try:
        return left if left == right else np.broadcast_shapes(left, right)
    except ValueError:
        raise ValueError(f"shapes {left} and {right} do not fit together") from None


def elementwise(left: Shape, right: Shape) -> Pairs:
    shape = common_shape(left, right)
    first, second = (np.broadcast_to(positions(each), shape).ravel() for each in (left, right))
    return shape, positions(shape).ravel(), first, second


def matrix_product(left: Shape, right: Shape) -> Pairs:
    """By the rules of `numpy.matmul`."""
    if not left or not right or left[-1] != right[-min(2, len(right))]:
        hint = "" if left and right else "; for a scalar, use *"
        raise ValueError(f"shapes {left} and {right} do not fit together in a matrix product{hint}")
    first, second = positions(left), positions(right)
    if len(right) > 1:
        second = second.swapaxes(-1, -2)
        if len(left) > 1:
            first, second = first[..., None, :], second[..., None, :, :]
    first, second = np.broadcast_arrays(first, second)
    shape = first.shape[:-1]
    return shape, np.repeat(positions(shape), left[-1]), first.ravel(), second.ravel()
