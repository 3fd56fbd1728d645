"""What lets a fuzzy expression stand inside a cvxpy one, as in `x + a * y` or `cvxpy.sum(a * x)`.

cvxpy makes a constant of any operand that is not one of its expressions. As one, a fuzzy expression
stays whole in the tree that cvxpy builds, and is taken out again before anything is solved.
"""

from typing import Any, NoReturn

import cvxpy as cp
import numpy as np
from scipy import sparse

from fuzzynum.expressions.indices import Shape, positions
from fuzzynum.expressions.terms import Term
from fuzzynum.validation import Floats

UNREAD = (
    "fuzzy data mean nothing to a solver until they are read in some way: give the constraint to "
    "Model.fuzzy, or the objective to Model.minimize or Model.maximize"
)


class Node(cp.Expression):  # type: ignore[misc]
    """A leaf of cvxpy's trees that passes for affine, and refuses to be solved."""

    def __init__(self, shape: Shape, terms: tuple[Term, ...]) -> None:
        self._shape, self._terms = shape, terms
        self.args: list[Any] = []
        super().__init__()

    @property
    def shape(self) -> Shape:
        return self._shape

    def name(self) -> str:
        return f"fuzzy({', '.join(each.name() for each in self.variables())})"

    def variables(self) -> list[Any]:
        operands = (term.operand for term in self._terms if term.operand is not None)
        return list({v.id: v for each in operands for v in each.variables()}.values())

    def get_bounds(self) -> tuple[Floats, Floats]:
        return np.full(self.shape, -np.inf), np.full(self.shape, np.inf)

    def copy(self, args: Any = None, id_objects: Any = None) -> "Node":
        return self

    def _refuse(self) -> NoReturn:
        raise TypeError(UNREAD)

    def _yes(self, context: str = "") -> bool:
        return True

    def _no(self) -> bool:
        return False

    canonicalize = _refuse
    grad = domain = property(_refuse)
    is_convex = is_concave = is_linearizable_convex = is_linearizable_concave = is_dpp = _yes
    is_constant = is_nonneg = is_nonpos = is_imag = is_complex = _no
    is_log_log_convex = is_log_log_concave = _no


def holds_node(tree: Any) -> bool:
    return isinstance(tree, Node) or any(map(holds_node, tree.args))


def linear_maps(atom: Any) -> tuple[Floats, list[tuple[Any, ...]]]:
    """An affine atom's constant, and each other argument with its targets, sources and factors."""
    stand_ins = {
        at: cp.Variable(each.shape, value=np.zeros(each.shape))
        for at, each in enumerate(atom.args)
        if not each.is_constant() or each.parameters()
    }
    copy = atom.copy([stand_ins.get(at, each) for at, each in enumerate(atom.args)])
    if not copy.is_affine():
        raise TypeError(
            f"cvxpy's {type(atom).__name__} is not linear here, so it cannot take fuzzy data"
        )
    gradients, maps = copy.grad, []
    for at, stand_in in stand_ins.items():
        gradient = gradients[stand_in]
        matrix = sparse.coo_array(gradient if np.ndim(gradient) else [[gradient]])
        # cvxpy counts elements in Fortran's order.
        targets = positions(atom.shape).ravel("F")[matrix.col]
        sources = positions(stand_in.shape).ravel("F")[matrix.row]
        order = np.argsort(targets, kind="stable")
        maps.append((atom.args[at], targets[order], sources[order], matrix.data[order]))
    return np.reshape(copy.value, atom.shape), maps
