import pickle
import sys
import tomllib
from pathlib import Path

import pytest

import fuzzynum as fn
from fuzzynum.measures import registry

EXAMPLE = Path(__file__).parents[3] / "plugins" / "example"
B = fn.Trapezoidal(1, 2, 4, 7)


@pytest.fixture
def installed(tmp_path, monkeypatch):
    project = tomllib.loads((EXAMPLE / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    faulty = {"exits": "exiting:f", "constant": "math:pi", "fails": "math:floor"}
    for name, points in {
        "example": project["entry-points"]["fuzzynum.rankings"] | {"twice": "math:sin"},
        "faulty": faulty | {"twice": "math:cos", "yager": "exiting:f"},
    }.items():
        (folder := tmp_path / f"{name}-1.dist-info").mkdir()
        (folder / "METADATA").write_text(f"Name: {name}\nVersion: 1\n")
        lines = [f"{key} = {value}" for key, value in points.items()]
        (folder / "entry_points.txt").write_text("\n".join(["[fuzzynum.rankings]", *lines]))
    (tmp_path / "exiting.py").write_text("raise SystemExit('no licence')")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.syspath_prepend(EXAMPLE)
    monkeypatch.delitem(sys.modules, "fuzzytp_example", raising=False)
    yield
    registry.load.cache_clear()


def test_parameters_follow_the_name():
    assert fn.rank(B, "adamo:alpha=0.8") == pytest.approx(7 - 0.8 * 3)
    assert fn.rank([B, 2], "liou-wang: optimism = 1").tolist() == [5.5, 2]


def test_a_plugin_loads_when_it_is_named_whatever_the_others_do(installed):
    with pytest.raises(ValueError, match=r"choose from magnitude.*lom, cautious, constant"):
        fn.find_ranking("?")
    assert fn.rank(B, "yager") == 3.5
    assert "fuzzytp_example" not in sys.modules
    assert fn.rank([B, 2], "cautious:aversion=3").tolist() == [3.5 + 5, 2]
    assert pickle.loads(pickle.dumps(fn.find_ranking("cautious:aversion=0")))(B) == 3.5


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("cautios", "did you mean 'cautious'"),
        ("exits", r"from faulty \(exiting:f\) is broken: SystemExit: no licence"),
        ("constant", "is not a function"),
        ("fails", "'fails' from faulty .* failed: TypeError"),
        ("twice", "claimed by"),
        ("cautious:avers=1", "its parameters: aversion"),
        ("yager:alpha=1", "its parameters: none"),
        ("adamo:0.8", "NAME=VALUE"),
        ("adamo:alpha=0,8", "NAME=VALUE"),
        ("adamo:alpha=0:alpha=1", "each parameter once"),
        ("adamo:alpha=2", "between 0 and 1"),
        ("adamo:alpha=high", "real number"),
    ],
)
def test_faults_are_named(installed, name, message):
    with pytest.raises(ValueError, match=message):
        fn.rank(B, name)
