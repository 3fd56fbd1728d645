"""Discovery, through real distributions laid out in a folder on the path."""

import sys
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated, Literal

import pytest

import fuzzytp as ft
from fuzzytp.dispatch import registry
from fuzzytp.dispatch.options import configure, options_of
from fuzzytp.plugin import Feature, Outcome, Solver

SUNRAY = ft.example("sunray")
WORKING = """
from fuzzytp.flow import cheapest_flow
from fuzzytp.plugin import Feature, Outcome, Solver

class Method(Solver):
    '''A guest.'''
    name = {name!r}
    features = {{Feature.TRANSPORT}}

    def suitability(self, task):
        return {suitability}

    def solve(self, task):
        return Outcome("feasible", cheapest_flow(task.routes, task.cost, task.limits).shipments)
"""


@pytest.fixture
def install(tmp_path, monkeypatch):
    modules = []

    def install(module, name, source=WORKING, suitability=0):
        modules.append(module)
        (tmp_path / f"{module}.py").write_text(source.format(name=name, suitability=suitability))
        info = tmp_path / f"{module}-1.0.dist-info"
        info.mkdir()
        (info / "METADATA").write_text(f"Metadata-Version: 2.1\nName: {module}\nVersion: 1.0\n")
        (info / "entry_points.txt").write_text(f"[fuzzytp.solvers]\n{name} = {module}:Method\n")
        monkeypatch.syspath_prepend(tmp_path)
        registry._entry_points.cache_clear()

    yield install
    for module in modules:
        sys.modules.pop(module, None)
    registry._entry_points.cache_clear()
    registry._load.cache_clear()


def test_a_plugin_is_imported_only_when_it_is_needed(install):
    install("guest_plugin", "guest")
    ft.solve(SUNRAY, "ranked")
    assert "guest_plugin" not in sys.modules
    assert ft.solve(SUNRAY, "guest").objectives == {"cost": 435}


def test_auto_takes_the_best_suited(install):
    install("keen_plugin", "keen", suitability=2)
    assert ft.solve(SUNRAY).method == "keen"
    assert ft.solve(ft.example("tirtamarta")).method == "ranked"


@pytest.mark.parametrize(
    ("source", "error"),
    [
        ("import a_missing_library", "ModuleNotFoundError"),
        ("def broken(:", "SyntaxError"),
        ("raise SystemExit(3)", "SystemExit"),
        ("Method = 7", "not a subclass"),
        (WORKING.replace("{name!r}", "'other'"), "name must be 'faulty'"),
        (WORKING.replace("{{Feature.TRANSPORT}}", "['transport']"), "features must be a set"),
    ],
)
def test_a_broken_plugin_is_listed_and_disturbs_nothing(install, source, error):
    install("faulty_plugin", "faulty", source)
    (entry,) = (entry for entry in ft.solvers() if entry.name == "faulty")
    assert entry.solver is None
    assert error in entry.error
    assert ft.solve(SUNRAY).objectives == {"cost": 435}
    with pytest.raises(ft.SolverError, match=f"faulty_plugin.*is broken: .*{error}"):
        ft.solve(SUNRAY, "faulty")


def test_auto_survives_a_plugin_that_raises(install):
    install("raising_plugin", "raising", suitability="1 / 0")
    with pytest.warns(UserWarning, match="auto skips raising"):
        assert ft.solve(SUNRAY).method == "ranked"


def test_two_plugins_with_one_name_clash_only_when_it_is_asked_for(install):
    install("first_plugin", "twin", suitability=5)
    install("second_plugin", "twin", suitability=5)
    assert ft.solve(SUNRAY).method == "ranked"
    with pytest.raises(ft.SolverError, match=r"(first|second)_plugin .* and (first|second)_plugin"):
        ft.solve(SUNRAY, "twin")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"method": "rankd"}, "Did you mean 'ranked'"),
        ({"method": "vogel", "improv": "modi"}, "Did you mean 'improve'"),
        ({"method": "vogel", "improve": "mody"}, "Did you mean 'modi'"),
        ({"timelimit": 3}, "Did you mean 'time_limit'"),
        ({"ranking": "yaeger"}, "Did you mean 'yager'"),
        ({"time_limit": -1}, "positive number of seconds"),
        ({"confidence": 0.9}, "no random quantity"),
        ({"method": 3}, "must be a name or"),
    ],
)
def test_wrong_arguments_are_explained(arguments, message):
    with pytest.raises(ft.InputError, match=message):
        ft.solve(SUNRAY, **arguments)


def test_a_refusal_says_why_and_points_to_another_method():
    with pytest.raises(ft.RefusedError, match=r"handle several objectives\. Try lambda-max"):
        ft.solve(ft.example("surabaya"), "ranked")


@dataclass(frozen=True)
class Tunable(Solver):
    rounds: Annotated[int, "How often."] = 1
    share: float | None = None
    order: Literal["rows", "columns"] = "rows"
    names: tuple[str, ...] = ()
    slack: float | Mapping[str, float] = 0.0
    loud: bool = False
    name = "tunable"
    features = frozenset({Feature.TRANSPORT})

    def solve(self, task):
        return Outcome("stopped", reason=f"after {self.rounds}")


def test_options_are_parsed_from_text():
    text = {"rounds": "3", "share": "0.5", "names": "a, b", "slack": '{"a": 1}', "loud": "yes"}
    assert configure(Tunable, text) == Tunable(3, 0.5, "rows", ("a", "b"), {"a": 1.0}, True)
    assert options_of(Tunable)["rounds"].help == "How often."


@pytest.mark.parametrize(
    "option", [{"rounds": 1.5}, {"rounds": True}, {"share": "nan"}, {"loud": "maybe"}, {"names": 4}]
)
def test_an_option_of_the_wrong_type_is_refused(option):
    with pytest.raises(ft.InputError, match=f"option '{next(iter(option))}' must be"):
        ft.solve(SUNRAY, Tunable, **option)


def test_solve_takes_a_class_or_an_object():
    assert ft.solve(SUNRAY, Tunable, rounds=4).reason == "after 4"
    assert ft.solve(SUNRAY, Tunable(rounds=5)).reason == "after 5"
    with pytest.raises(ft.InputError, match="constructor"):
        ft.solve(SUNRAY, Tunable(), rounds=4)
