import json
import tomllib

import numpy as np
import pytest
import tomli_w
from hypothesis import given

import fuzzynum as fn
from tests.fuzzynum.samples import EVERY_SHAPE, PARAMETRIC, TUTORIAL, bounded

A = fn.Triangular(1, 2, 3)


@pytest.mark.parametrize(
    "value",
    [
        *PARAMETRIC,
        (-2) * A**2 / (A + A * A),
        -(np.exp(fn.minimum(A * A, 2)) ** 3),
        fn.FuzzyArray([[[0.1, 2, 3], [1 / 3, 4, 1e22]]]),
        fn.FuzzyArray([[1, 2, 3, 4]]) * A,
        fn.FuzzyArray(np.empty((0, 2, 3))),
        fn.FuzzyArray.from_numbers(PARAMETRIC),
    ],
)
def test_a_repr_evaluates(value):
    assert eval(repr(value), {name: getattr(fn, name) for name in fn.__all__} | {"np": np}) == value


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("(1, 2, 3)", A),
        (" [1;2;3] ", A),
        ("1 2 3", A),
        ("(−1.5, .5, 1., 2e3)", fn.Trapezoidal(-1.5, 0.5, 1, 2000)),
        ("[1, 2]", fn.Interval(1, 2)),
        ("7", fn.Crisp(7)),
        (str(A / 7), A / 7),
    ],
)
def test_parse(text, expected):
    assert repr(fn.parse(text)) == repr(expected)


@pytest.mark.parametrize(
    "text",
    ["", "()", "(1, 2, 3", "(1,,3)", "1,5", "(1,5; 2; 3)", "(3, 2, 1)", "nan", "1_0", "1 2 3 4 5"],
)
def test_parse_refuses_what_it_cannot_be_sure_of(text):
    with pytest.raises(ValueError, match="cannot read"):
        fn.parse(text)


@pytest.mark.parametrize("number", PARAMETRIC)
def test_every_parametric_shape_survives_json_and_toml(number):
    written = fn.to_json(number)
    for read in (
        json.loads(json.dumps(written)),
        tomllib.loads(tomli_w.dumps({"x": written}))["x"],
    ):
        assert repr(fn.from_json(read)) == repr(number)


@given(bounded())
def test_random_numbers_survive_json(number):
    assert fn.from_json(json.loads(json.dumps(fn.to_json(number)))) == number


def test_a_format_applies_to_each_corner():
    assert f"{A} {A / 3:.2f} {fn.Crisp(1):.1f}" == "(1, 2, 3) (0.33, 0.67, 1.00) Crisp(1.0)"


def test_the_written_form():
    assert json.dumps(fn.to_json(fn.Triangular(1, 2.5, 3))) == "[1, 2.5, 3]"
    assert fn.to_json(fn.LR(1, (2, 3), fn.Side.power(3), "gaussian")) == {
        "shape": "lr",
        "core": [1, 1],
        "spreads": [2, 3],
        "left": {"power": 3},
        "right": "gaussian",
    }


@pytest.mark.parametrize("number", EVERY_SHAPE[EVERY_SHAPE.index(TUTORIAL) :])
def test_a_number_without_parameters_cannot_be_written(number):
    with pytest.raises(ValueError, match="no parametric form"):
        fn.to_json(number)


LR = {"shape": "lr", "core": 1, "spreads": 1}


@pytest.mark.parametrize(
    ("value", "error", "message"),
    [
        ([1, 2], ValueError, "3 or 4 corners, not 2"),
        ([1, None, 3], TypeError, "b must be a real number"),
        ("(1, 2, 3)", TypeError, "a list of 3 or 4 corners"),
        (True, TypeError, "a list of 3 or 4 corners"),
        ({"core": 1}, ValueError, "needs a 'shape'"),
        ({"shap": "lr"}, ValueError, "did you mean 'shape'"),
        ({"shape": "intervall"}, ValueError, "did you mean 'interval'"),
        ({"shape": "lr", "core": 1}, ValueError, "needs the key 'spreads'"),
        (LR | {"rigth": "linear"}, ValueError, "did you mean 'right'"),
        (LR | {"left": {"pwer": 2}}, ValueError, "did you mean 'power'"),
        (LR | {"left": {"power": None}}, TypeError, "exponent must be a real number"),
        (LR | {"left": "1 - x"}, ValueError, "unknown left side"),
    ],
)
def test_bad_json_is_named(value, error, message):
    with pytest.raises(error, match=message):
        fn.from_json(value)


def test_a_format_of_a_curved_number_says_that_it_is_one():
    assert f"{A * A:.2f}" == "(1.00, 4.00, 9.00) curved"
    assert f"{A * np.array([1, 2]):.0f}" == "[(1, 2, 3), (2, 4, 6)]"


@pytest.mark.parametrize(
    "text",
    ["print(1)", "Crisp(1).value", "Crisp(9**9**9)", "Crisp(*[1])", "Crisp(1) / 0", "Crisp(1"],
)
def test_a_repr_is_read_without_being_run(text):
    with pytest.raises(ValueError, match="cannot read"):
        fn.parse(text)
