import json
import operator
import pickle

import numpy as np
import pytest
from hypothesis import given, settings

import fuzzynum as fn
from fuzzynum import Generalized, Intuitionistic, Trapezoidal, Triangular
from tests.fuzzynum.samples import LEVELS, bounded

LOW, LOWER = fn.parse("(1, 2, 3; 0.8)"), fn.parse("(1, 2, 4, 7; 0.5)")
PAIR = fn.parse("(2, 4, 5; 1, 4, 6)")
both = pytest.mark.parametrize("number", [LOW, PAIR], ids=str)


def test_memberships_and_cuts():
    assert LOW.membership([1.5, 2, 4]).tolist() == [0.4, 0.8, 0]
    assert (LOW.height, LOW.cut(0.4), LOW.cut(0.8)) == (0.8, (1.5, 2.5), (2, 2))
    assert (PAIR.membership(4.5), PAIR.non_membership(4.5)) == (0.5, 0.25)
    with pytest.raises(ValueError, match="above its height"):
        LOW.cut([0, 0.9])


def test_a_result_has_the_least_height():
    assert Generalized(Trapezoidal(2, 4, 6, 10), 0.5) == LOW + LOWER
    assert Generalized(Triangular(4, 6, 8), 0.8) == 10 - 2 * LOW
    assert (Triangular(1, 2, 3) * LOW).cut(0.4) == (2.25, 6.25)
    assert np.sqrt(LOWER).height == fn.maximum(LOW, LOWER).height == 0.5


@pytest.mark.parametrize("operation", [operator.add, operator.sub, operator.mul, fn.minimum])
@settings(max_examples=10)
@given(x=bounded())
def test_intuitionistic_arithmetic_is_on_each_and_keeps_the_nesting(operation, x):
    wider = x + Triangular(-1, 0, 2)
    result = operation(Intuitionistic(x, wider), PAIR)
    assert (result.inner, result.outer) == (operation(x, PAIR.inner), operation(wider, PAIR.outer))
    gaps = np.subtract(result.inner.cut(LEVELS), result.outer.cut(LEVELS))
    assert (gaps * [[1], [-1]] >= -1e-12).all()


@pytest.mark.parametrize("ranking", [*fn.RANKINGS, "som", lambda x: x.support[1]])
def test_ranks(ranking):
    assert fn.rank(LOWER, ranking) == fn.rank(Trapezoidal(1, 2, 4, 7), ranking)
    mean = (fn.rank(Triangular(2, 4, 5), ranking) + fn.rank(Triangular(1, 4, 6), ranking)) / 2
    assert fn.rank([PAIR, 1], ranking).tolist() == [mean, 1]


def test_yager_is_the_accuracy_function():
    assert fn.yager(PAIR) == ((2 + 2 * 4 + 5) + (1 + 2 * 4 + 6)) / 8
    assert fn.sort([LOWER, 9, LOW]) == [LOW, LOWER, 9]


def test_arrays_total_to_their_own_kind():
    total = fn.FuzzyArray.from_numbers([LOW, 1, LOWER]) @ [2, 1, 1]
    assert str(total) == "(4, 7, 9, 14; 0.5)"
    assert str((PAIR * np.array([1, 2])).sum()) == "(6, 12, 15; 3, 12, 18)"


@both
@pytest.mark.parametrize(
    "function",
    [
        fn.width,
        fn.ambiguity,
        fn.expected_interval,
        fn.nearest_trapezoid,
        lambda x: fn.distance(x, 1),
        lambda x: fn.possibility(x, "<=", 1),
        lambda x: fn.credibility([x], "<=", 1),
        lambda x: fn.extend(np.exp, x),
        lambda x: fn.FuzzyArray.from_numbers([x]).cut(0.1),
        lambda x: Generalized(x, 1),
    ],
)
def test_what_needs_a_height_of_one_refuses(number, function):
    with pytest.raises(TypeError, match=r"ordinary fuzzy number.*(generalised|intuitionistic)"):
        function(number)


@both
def test_text_json_and_pickles(number):
    assert fn.parse(str(number)) == number == eval(repr(number), dict(vars(fn)) | globals())
    assert fn.from_json(json.loads(json.dumps(fn.to_json(number)))) == number
    assert {pickle.loads(pickle.dumps(number))} == {number}
    assert f"{number:.1f}" in ("(1.0, 2.0, 3.0; 0.8)", "(2.0, 4.0, 5.0; 1.0, 4.0, 6.0)")


def test_plots_show_the_height_and_the_non_membership():
    figure = pytest.importorskip("matplotlib.figure")
    lines = fn.plot(LOW, PAIR, ax=figure.Figure().subplots()).lines
    grades = [[0, 0.8, 0.8, 0], [0, 1, 1, 0], [1, 0, 0, 1]]
    assert [line.get_ydata().tolist() for line in lines] == grades
    assert PAIR._repr_html_().count("<polyline") == 2


@pytest.mark.parametrize(
    ("build", "error", "message"),
    [
        (lambda: LOW + PAIR, TypeError, "do not mix"),
        (lambda: fn.FuzzyArray.from_numbers([LOW, PAIR]), TypeError, "do not mix"),
        (lambda: fn.parse("(1, 2, 3; 0)"), ValueError, "height must be above 0"),
        (lambda: fn.parse("(1, 2, 3; 0,8)"), ValueError, "cannot read"),
        (lambda: fn.parse("(1, 4, 6; 2, 4, 5)"), ValueError, r"level 0 \[1, 6\] reaches beyond"),
        (lambda: fn.parse("(2, 4, 5; 1, 3, 6)"), ValueError, "level 1"),
        (lambda: Intuitionistic(fn.LR(0, 1, "power"), fn.LR(0, 1.1)), ValueError, "within outer"),
    ],
)
def test_bad_input_is_named(build, error, message):
    with pytest.raises(error, match=message):
        build()
