import functools
import json
from dataclasses import dataclass

import pytest
from click.testing import CliRunner

import fuzzynum as fn
import fuzzytp as ft
from fuzzytp.cli import main
from fuzzytp.errors import missing_extra
from fuzzytp.plugin import Feature, Outcome, Solver
from fuzzytp_tableau import Vogel

SUNRAY = ft.example("sunray")


def solver_that(act):
    @dataclass(frozen=True)
    class Stranger(Solver):
        name = "stranger"
        features = frozenset(Feature)

        def solve(self, task):
            return act()

    return Stranger


def raising(error):
    def act():
        raise error

    return solver_that(act)


def test_every_transport_method_is_listed_best_first():
    comparison = ft.compare(SUNRAY)
    assert comparison.optima == {"magnitude": 435}
    assert (comparison["northwest"].excess, comparison["northwest"].gap) == (85, 85 / 435)
    assert comparison["ranked"].gap == 0
    gaps = [run.gap for run in comparison if run.comparable]
    assert gaps == sorted(gaps)
    assert "routing-exact" not in [run.method for run in comparison]


def test_the_optimum_is_found_when_no_compared_method_proves_it():
    assert ft.compare(SUNRAY, "vogel")["vogel"].excess == 40


def test_gaps_of_a_maximised_objective_and_from_an_optimum_of_zero():
    problem = ft.TransportProblem([1, 1], [1, 1], {"gain": [[1, 5], [5, 1]]}, maximize="gain")
    assert ft.compare(problem, "northwest")["northwest"].gap == 0.8
    problem = ft.TransportProblem([1, 1], [1, 1], {"cost": [[1, 0], [0, 1]]})
    (run,) = ft.compare(problem, "northwest")
    assert (run.excess, run.gap) == (2, None)


def test_lambda_max_beats_yeola_on_surabaya():
    comparison = ft.compare(ft.example("surabaya"))
    yeola, best = comparison["yeola"], comparison["lambda-max"]
    assert "lambda-max" in yeola.dominated_by
    assert all(best.objectives[name] < yeola.objectives[name] for name in ("time", "cost"))
    assert best.dominated is False
    assert comparison["vogel"].status == "refused"


def test_a_plan_is_dominated_although_no_compared_method_shows_it():
    comparison = ft.compare(ft.example("surabaya"), "yeola")
    (run,) = comparison
    assert (run.dominated, run.dominated_by) == (True, ())
    assert all(run.better.objectives[name] <= run.objectives[name] for name in run.objectives)
    assert "dominates it" in str(comparison)


def test_a_method_that_answers_another_question_gets_no_gap():
    comparison = ft.compare(ft.example("motorcycles"), ["chanas", "vogel"])
    chanas = comparison["chanas"]
    assert (chanas.objectives["cost"], chanas.comparable, chanas.gap) == (35_490, False, None)
    assert (
        comparison.optima["magnitude"] == ft.solve(comparison.problem, "ranked").objectives["cost"]
    )
    assert "see below" in str(comparison)


@pytest.mark.parametrize(
    ("solver", "status", "note"),
    [
        (raising(ZeroDivisionError("oops")), "failed", "ZeroDivisionError: oops"),
        (raising(SystemExit(3)), "failed", "SystemExit: 3"),
        (raising(missing_extra("the search", "routing", "pyvrp")), "refused", "pip install"),
        (solver_that(lambda: Outcome("feasible", [[0] * 4] * 3)), "failed", "failed the check"),
        (solver_that(lambda: Outcome("stopped")), "stopped", "limit"),
        ("routing-exact", "refused", "does not solve transport"),
    ],
)
def test_one_methods_trouble_is_a_row(solver, status, note):
    troubled, vogel = ft.compare(SUNRAY, [solver, "vogel"])
    assert (troubled.status, troubled.objectives, vogel.excess) == (status, {}, 40)
    assert note in troubled.note


def test_one_method_under_several_rankings():
    costs = [[(0, 1, 20), 4], [4, (0, 1, 20)]]
    problem = ft.TransportProblem([1, 1], [1, 1], {"cost": costs})
    cautious = functools.partial(fn.adamo, alpha=0.1)
    comparison = ft.compare(problem, "northwest", rankings=["mode", "yager", cautious])
    assert comparison.optima == {"mode": 2, "yager": 8, "custom": 8}
    assert [run.excess for run in comparison] == pytest.approx([0, 3, 28.2])
    assert comparison["northwest", "yager"].gap == 3 / 8
    with pytest.raises(KeyError, match="does not name one run"):
        comparison["northwest"]
    chosen = ft.compare(problem, rankings=["mode", "yager", "centroid"])
    assert [(run.method, run.plan) for run in chosen] == [
        ("ranked", 1),
        ("ranked", 2),
        ("ranked", 2),
    ]


def test_options_go_to_the_methods_that_have_them():
    methods = ["ranked", "russell", Vogel(), Vogel()]
    assert [(run.method, run.excess) for run in ft.compare(SUNRAY, methods, improve="modi")] == [
        ("ranked", 0), ("russell (improve=modi)", 0), ("vogel", 40), ("vogel #2", 40),
    ]  # fmt: skip


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"methods": ["vogle"]}, "Did you mean 'vogel'"),
        ({"methods": []}, "methods is empty"),
        ({"imporve": "modi"}, "Did you mean 'improve'"),
        ({"improve": "mody"}, "Did you mean 'modi'"),
        ({"rankings": ["yagar"]}, "Did you mean 'yager'"),
        ({"rankings": ["yager"], "ranking": "mode"}, "not both"),
        ({"confidence": 0.9}, "no random quantity"),
    ],
)
def test_a_wrong_argument_is_an_error_and_not_a_row(arguments, cause):
    with pytest.raises(ft.InputError, match=cause):
        ft.compare(SUNRAY, **arguments)


def test_routing():
    comparison = ft.compare(ft.example("retailers"), ["routing-exact", "vogel"])
    assert comparison["routing-exact"].objectives == {"cost": 1_260_000, "makespan": 365}
    assert comparison["vogel"].status == "refused"


def test_records_and_notebooks_keep_the_users_names():
    problem = ft.TransportProblem([1], [1], {"gap": [[7]]}, name="<i>")
    comparison = ft.compare(problem, "vogel")
    assert comparison.records()[0].items() >= {"total gap": 7, "gap": 0}.items()
    assert "&lt;i&gt;" in comparison._repr_html_()


def command(*arguments):
    return CliRunner().invoke(main, ["compare", *map(str, arguments)], catch_exceptions=False)


def test_the_command_prints_a_table_or_json_and_writes_files(tmp_path):
    chosen = ("--example", "sunray", "--methods", "northwest,vogel")
    assert "19.5%" in command(*chosen).stdout
    result = command(*chosen, "--json", "-o", tmp_path / "a.json", "-o", tmp_path / "a.md")
    printed = json.loads(result.stdout)
    assert [run["objectives"] for run in printed["runs"]] == [{"cost": 520}, {"cost": 475}]
    assert json.loads((tmp_path / "a.json").read_text()) == printed
    assert "| vogel | feasible | 475 |" in (tmp_path / "a.md").read_text(encoding="utf-8")


def test_the_commands_exit_codes(tmp_path):
    assert command("--example", "sunray", "--rankings", "all").exit_code == 0
    assert command("--example", "surabaya", "--methods", "vogel").exit_code == 1
    assert command("--example", "sunray", "--methods", "vogle").exit_code == 2
    assert command("--example", "sunray", "-o", tmp_path / "a.doc").exit_code == 2
