"""The module paths and the pickles of earlier releases still work."""

import importlib
import pickle
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import fuzzytp as ft
from tests.released import pickled

SAVED = Path(__file__).parent / "released"


@pytest.fixture(scope="module")
def old():
    return pickle.loads((SAVED / "format1.pickle").read_bytes())


def test_every_released_module_imports():
    names = (SAVED / "modules.txt").read_text(encoding="utf-8").split()
    script = f"import importlib\nfor name in {names}: importlib.import_module(name)"
    subprocess.run([sys.executable, "-c", script], check=True)


@pytest.mark.parametrize(
    ("module", "name", "package"),
    [
        ("fuzzynum.trapezoids", "Triangular", "fuzzynum"),
        ("fuzzynum.measures", "width", "fuzzynum"),
        ("fuzzynum.arithmetic", "maximum", "fuzzynum"),
        ("fuzzytp.solving", "solve", "fuzzytp"),
        ("fuzzytp.transport.analysis.dominance", "dominating", "fuzzytp"),
    ],
)
def test_an_old_path_gives_the_same_object(module, name, package):
    found = getattr(importlib.import_module(module), name)
    assert found is getattr(importlib.import_module(package), name)


def test_pickled_numbers_and_arrays_have_their_cuts(old):
    for name, number in pickled.numbers().items():
        np.testing.assert_allclose(old["numbers"][name].cut(0.3), number.cut(0.3), err_msg=name)


def test_pickled_problems_are_whole(old):
    assert old["problems"] == pickled.problems()
    assert ft.solve(old["problems"]["sparse"]).objectives["cost"] == pytest.approx(235 / 12)


def test_pickled_solutions_report_as_new_ones_do(old):
    for name, solution in pickled.solutions().items():
        loaded = old["solutions"][name]
        assert loaded.problem == solution.problem
        assert loaded.objectives == pytest.approx(solution.objectives)
        assert loaded.to_dict().keys() == solution.to_dict().keys()
        assert str(loaded).splitlines()[0] == str(solution).splitlines()[0]
