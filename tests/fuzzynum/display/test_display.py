import sys
from xml.etree import ElementTree

import numpy as np
import pytest
from matplotlib import pyplot

import fuzzynum as fn
from tests.fuzzynum.samples import EVERY_SHAPE

A = fn.Triangular(1, 2, 3)


@pytest.fixture(autouse=True)
def close_figures():
    yield
    pyplot.close("all")


def test_every_shape_is_drawn_on_its_membership_function():
    axes = fn.plot(EVERY_SHAPE)
    for number, line in zip(EVERY_SHAPE, axes.lines, strict=True):
        values, grades = line.get_data()
        assert np.isfinite(values).all()
        assert grades.max() == 1
        on_left, on_right = (values == end for end in number.cut(grades))
        assert (on_left | on_right).all()


def test_labels_stay_text_and_gather_on_shared_axes():
    axes = fn.plot({"$5 to $\\nonsense": A, "_first": 2})
    assert fn.plot(fn.FuzzyArray([[1, 2, 4]]), labels=["later"], ax=axes, color="red") is axes
    axes.figure.canvas.draw()
    texts = {text.get_text() for text in axes.get_legend().get_texts()}
    assert texts == {"$5 to $\\nonsense", "_first", "later"}


def test_labels_must_match_the_numbers():
    with pytest.raises(ValueError, match="1 labels for 2 numbers"):
        fn.plot(A, A, labels=["one"])


def test_a_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    with pytest.raises(ImportError, match=r'pip install "\.\[plot\]"'):
        fn.plot(A)


@pytest.mark.parametrize("number", EVERY_SHAPE)
def test_notebooks_show_the_text_and_a_sketch(number):
    markup = number._repr_html_()
    assert ElementTree.fromstring(markup).find("code").text == repr(number)
    assert "<polyline" in markup
    assert "nan" not in markup


def test_notebooks_show_small_arrays_as_tables():
    assert fn.FuzzyArray([[1, 2, 3]])._repr_html_() == "<table><tr><td>(1, 2, 3)</td></tr></table>"
    assert fn.FuzzyArray(np.ones((99, 3)))._repr_html_() is None
