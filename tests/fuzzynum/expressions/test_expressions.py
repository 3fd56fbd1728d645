import subprocess
import sys

import cvxpy as cp
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import sparse

import fuzzynum as fn
from fuzzynum.expressions import FuzzyConstraint, FuzzyExpression

W = np.array([[1.0, -2], [0, 3], [-1, 1]])
# Each runs on a fuzzy (2, 3) array and a fuzzy number, with a variable or with its value.
FORMS = {
    "times": lambda A, a, X: A * X,
    "broadcast": lambda A, a, X: A[0] * X + a,
    "number": lambda A, a, X: a * X - A,
    "matrix": lambda A, a, X: A @ X.T,
    "vector": lambda A, a, X: A @ X[0] + A[:, 1],
    "row": lambda A, a, X: A[0] @ X.T,
    "scalar": lambda A, a, X: A[0] @ X[1] - a * X[0, 0] + 2,
    "minus": lambda A, a, X: 3 - (A - X) / -2,
    "scaled": lambda A, a, X: W.T * (A * X),
    "weighed": lambda A, a, X: W @ (A * X) @ W,
    "sums": lambda A, a, X: (A * X).sum(axis=0) - (a * X).sum(),
    "picked": lambda A, a, X: (A * X)[[1, 0, 1], ::-1][1:],
    "builtin": lambda A, a, X: sum(row for row in A * X),
    "turned": lambda A, a, X: (A * X).T - W,
    "cvxpy first": lambda A, a, X: 2 * (X - A * X) - X[0],
}


def nodes(tree):
    return 1 + sum(map(nodes, tree.args))


def upper(numbers, levels):
    return numbers.cut(levels)[1]


@pytest.mark.parametrize("form", FORMS)
@settings(max_examples=4, deadline=None, derandomize=True)
@given(st.integers(0, 999), st.sampled_from(["nonneg", "nonpos", "free", "bounds"]), st.booleans())
def test_an_expression_is_the_arithmetic_on_its_values(form, seed, signs, curved):
    random = np.random.default_rng(seed)
    A, a = fn.FuzzyArray(np.sort(random.normal(size=(2, 3, 4)))), fn.Triangular(-1, 2, 3)
    A = A * A[::-1] if curved else A
    point = random.normal(size=(2, 3))
    point = {"nonneg": abs(point), "nonpos": -abs(point)}.get(signs, point)
    declared = {"free": {}, "bounds": {"bounds": [np.minimum(point, 0), np.maximum(point, 0)]}}
    X = cp.Variable((2, 3), value=point, **declared.get(signs, {signs: True}))
    expression, expected = FuzzyExpression.of(FORMS[form](A, a, X)), FORMS[form](A, a, point)
    levels = random.uniform(size=expression.shape)

    np.testing.assert_allclose(expression.value.cut(0.3), expected.cut(0.3), atol=1e-12)
    end = expression.crisp(upper, levels)
    assert end.shape == expression.shape
    assert end.is_affine() == (signs != "free") or form == "minus"
    np.testing.assert_allclose(end.value, expected.cut(levels)[1], atol=1e-12)


def test_the_linear_functions_of_cvxpy_take_fuzzy_expressions():
    A, point = fn.FuzzyArray(np.arange(18.0).reshape(2, 3, 3)), np.array([[1, -2, 3], [4, 5, -6]])
    X = cp.Variable((2, 3), value=point)
    pairs = [
        (cp.sum(A * X, axis=1), (A * point).sum(axis=1)),
        (cp.multiply(W.T, A * X), A * point * W.T),
        (cp.reshape(A * X, (3, 2), order="C"), (A * point).reshape(3, 2)),
        (cp.hstack([X[0], (A * X)[1], [7]])[2:], [3, *(A * point)[1], 7]),
        (sparse.csr_array(W) @ (A * X), W @ (A * point)),
        ((A * X) @ sparse.csr_array(W), (A * point) @ W),
    ]
    for expression, expected in pairs:
        assert FuzzyExpression.of(expression).value == fn.FuzzyArray.from_numbers(expected)


def test_the_crisp_form_is_as_small_as_one_written_by_hand():
    A, b = fn.FuzzyArray(np.ones((40, 50, 3)).cumsum(-1)), np.ones(40)
    x = cp.Variable(50, nonneg=True)
    assert nodes((2 * (A @ x) - b)[5:].crisp(upper)) <= nodes(np.ones((40, 50)) @ x - b)
    assert nodes(sum(A * x).sum().crisp(upper)) == nodes(np.ones(50) @ x)


def test_comparisons_put_the_lesser_side_first():
    a, x = fn.Triangular(1, 2, 4), cp.Variable(2, value=[1, 1])
    crisp = fn.FuzzyArray.from_numbers([1, 1])
    for constraint in (a >= x, a * x >= x, x <= a * x, [1, 1] <= a * x, a * x >= crisp):  # noqa: SIM300
        read = FuzzyConstraint.of(constraint)
        assert (read.left.value, read.right.value[1], read.equality) == (crisp, a, False)
    assert all(FuzzyConstraint.of(each).equality for each in (a == x, crisp == x, x == a * x))


def test_a_reused_datum_is_found():
    A, a = fn.FuzzyArray(np.arange(12).reshape(2, 2, 3)), fn.Triangular(1, 2, 4)
    x = cp.Variable(2, nonneg=True)
    rows, squares = A @ x, A * A
    assert FuzzyExpression.reused([rows[0], rows[1] + 2, (a * x).sum(), squares @ x]) is None
    assert FuzzyExpression.reused([rows, A.T[1] * x]) == A[0, 1]
    assert FuzzyExpression.reused([a * x[0] + a]) == a
    assert FuzzyExpression.reused([(a * x) @ [1, -1]]) == a
    assert FuzzyExpression.reused([squares @ x, squares[1] @ x]).core == (49, 49)


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda A, x: x * A[0], r"a \* x for x \* a"),
        (lambda A, x: x @ A, r"A.T @ x"),
        (lambda A, x: x <= A, "a >= x"),
        (lambda A, x: A * (A * x), "together first"),
        (lambda A, x: (A * x) * x, "plain numbers"),
        (lambda A, x: A * cp.square(x), "affine"),
        (lambda A, x: A / x, "not linear"),
        (lambda A, x: FuzzyExpression.of(cp.max(A * x)), "max is not linear"),
        (lambda A, x: A * x < 1, "strict"),
        (lambda A, x: 0 <= A * x <= 1, "two constraints"),
        (lambda A, x: A @ x <= [(1, 2, 3)], r"Triangular\(1, 2, 3\)"),
        (lambda A, x: A * x + [1, 2, 3], "do not fit"),
        (lambda A, x: A * x * np.nan, "nan"),
        (lambda A, x: cp.Problem(cp.Minimize(A @ x), [x >= 0]).solve(), "Model.minimize"),
        (lambda A, x: cp.Problem(cp.Minimize(0), [x <= A * x]).solve("HIGHS"), "Model.fuzzy"),
    ],
)
def test_mistakes_show_what_works(mistake, message):
    with pytest.raises((TypeError, ValueError), match=message):
        mistake(fn.FuzzyArray([[1, 2, 3], [2, 3, 5]]), cp.Variable(2))


def test_numbers_need_no_cvxpy():
    script = (
        "import sys; sys.modules['cvxpy'] = sys.modules['fuzzytp'] = None\n"
        "from fuzzynum import *\n"
        "assert Triangular(1, 2, 3) * 2 == Triangular(2, 4, 6) != 'text'"
    )
    subprocess.run([sys.executable, "-c", script], check=True)


def test_sums_of_lr_numbers_with_like_and_unlike_sides():
    random, sides = np.random.default_rng(0), [("gaussian", "power"), ("power", "linear")]
    cells = [fn.LR((c, c + 1), (c / 2, 1), *sides[at % 2]) for at, c in enumerate(range(1, 15))]
    A = fn.FuzzyArray.from_numbers([*cells, fn.Triangular(1, 2, 4), 3]).reshape(2, 8)
    point = random.normal(size=8)
    found = (A @ cp.Variable(8, value=point)).value
    np.testing.assert_allclose(found.cut(0.3), (A @ point).cut(0.3))
