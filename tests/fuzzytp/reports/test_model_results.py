import json
import pickle

import cvxpy as cp
import numpy as np
import pytest

import fuzzynum as fn
from fuzzytp import Goal
from fuzzytp.errors import InputError
from fuzzytp.model import Model
from tests.fuzzytp.model.cases import workshop

HOSTILE = "=<b>&_cost"


@pytest.fixture(scope="module")
def result():
    model, x = workshop({"goal": Goal(shape="hyperbolic")}, {"necessity": [0.6, 0.8]})
    spare = cp.Variable((5, 20), name=HOSTILE)
    model.add(spare == np.eye(5, 20))
    model.minimize(cp.sum(x), name="effort")
    return pickle.loads(pickle.dumps(model.solve()))


@pytest.mark.parametrize("suffix", ["html", "md", "txt", "csv", "tex"])
def test_each_text_format_has_the_variables_and_the_readings(result, suffix, tmp_path):
    result.write(path := tmp_path / f"result.{suffix}")
    for text in (path.read_text(encoding="utf-8"), str(result), result._repr_html_()):
        assert all(part in text for part in ("necessity 0.6 to 0.8", "hyperbolic", "95 elements"))
    assert "Optimality was proved by HIGHS" in result._repr_html_()
    assert ", with profit = " in result._repr_html_()
    assert HOSTILE not in result._repr_html_()
    assert result._repr_html_().count("<figure>") == 4


def test_json_and_workbooks_hold_every_digit(result, tmp_path):
    result.write(tmp_path / "result.json")
    data = json.loads((tmp_path / "result.json").read_text())
    assert data["variables"] == {
        "x": result.variables["x"].tolist(),
        HOSTILE: np.eye(5, 20).tolist(),
    }
    assert fn.from_json(data["fuzzy_objectives"]["profit"]) == result.fuzzy_objectives["profit"]

    openpyxl = pytest.importorskip("openpyxl")
    result.write(tmp_path / "result.xlsx")
    rows = list(openpyxl.load_workbook(tmp_path / "result.xlsx")["Variables"].rows)
    assert [row[1].value for row in rows[1:4]] == pytest.approx(result.variables["x"], rel=1e-14)
    assert (rows[4][0].value, rows[4][0].data_type) == (f"{HOSTILE}[0, 0]", "s")


def test_plots(result):
    figure = pytest.importorskip("matplotlib.figure")
    kinds = {None: "fuzzy", "goals": "goal", "constraints": "holds", "variables": "variables"}
    for kind, word in kinds.items():
        ax = result.plot(kind, figure.Figure().subplots())
        assert word in ax.get_title() + ax.get_title("left")
    with pytest.raises(InputError, match="choose from fuzzy, goals"):
        result.plot("flows")


def test_a_result_without_a_point_says_why(tmp_path):
    x = cp.Variable()
    model = Model([x >= 1, x <= 0])
    model.minimize(x)
    result = model.solve()
    assert result.proof.startswith("Infeasibility was proved by HIGHS")
    for suffix in ("html", "csv", "json"):
        result.write(path := tmp_path / f"result.{suffix}")
        assert result.reason in path.read_text(encoding="utf-8")
    with pytest.raises(InputError, match="no point"):
        result.plot()
