"""The commands, run in this process."""

import json
from importlib import metadata

import pytest
from click.testing import CliRunner

import fuzzytp as ft
from fuzzytp.cli import main
from fuzzytp.reports.writing import SUFFIXES
from tests.fuzzytp.reports.samples import ESCAPING, impossible, labelled


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def fuzzytp(line, *more):
    return CliRunner().invoke(main, [*line.split(), *more], catch_exceptions=False)


def answer(line):
    result = fuzzytp(f"solve --json {line}")
    assert result.exit_code == 0, result.output
    return json.loads(result.stdout)


def test_version():
    assert metadata.version("fuzzynum") in fuzzytp("--version").stdout


def test_examples_lists_them_all():
    listed = {line.split(" ")[0] for line in fuzzytp("examples").stdout.splitlines()}
    assert set(ft.example_names()) < listed


def test_solvers_shows_features_and_options():
    text = " ".join(fuzzytp("solvers vogel").stdout.split())
    assert "Handles transport, fuzzy costs" in text
    assert "Option improve=stepping-stone|modi" in text
    assert "routing" not in text


def test_a_profit_is_not_minimised_in_silence():
    ft.write(ft.TransportProblem([1], [1], {"Net profit": [[2]]}), "plan.json")
    assert '--maximize "Net profit"' in fuzzytp("solve plan.json").stderr
    assert not fuzzytp("solve plan.json --maximize").stderr
    assert "fuzzytp solve plan.json" in fuzzytp("plan.json").stderr


def test_the_terminal_shows_what_python_prints():
    result = fuzzytp("solve --example tirtamarta")
    assert (result.exit_code, result.stderr) == (0, "")
    assert result.stdout.split() == str(ft.solve(ft.example("tirtamarta"))).split()


@pytest.mark.parametrize(
    ("line", "objectives"),
    [
        ("--example sunray --method northwest", [520]),
        ("--example sunray --method northwest --improve modi", [435]),
        ("--example sunray --method northwest --option improve=stepping-stone", [435]),
        ("--example retailers --priorities makespan,cost", [1_973_000, 275]),
        ("--example retailers --compromise --time-limit 600", [1_272_500, 355]),
        ("--example crates --ranking mode", [3_835_570.44, 757.814]),
    ],
)
def test_flags_reach_the_solver(line, objectives):
    assert list(answer(line)["objectives"].values()) == pytest.approx(objectives, abs=0.005)


def test_front_and_steps():
    assert len(answer("--example retailers --front")["front"]) == 6
    assert "penalty is 10" in answer("--example sunray --method vogel --steps")["steps"][1]["text"]


def test_sensitivity_is_in_the_json_and_in_the_files(tmp_path):
    assert answer("--example cannery --sensitivity -o a.md")["sensitivity"]["other_optima"]
    assert "Other plans reach the same cost." in (tmp_path / "a.md").read_text(encoding="utf-8")


def test_a_simulation_takes_the_seed(tmp_path):
    demand = {"distribution": "normal", "mean": 50, "sd": 5, "confidence": 0.9}
    ft.write(ft.TransportProblem([100], [demand], {"cost": [[1]]}), "random.json")
    found = answer("random.json --simulate 20000 --seed 7")["simulation"]
    assert (found["runs"], found["seed"]) == (20_000, 7)
    assert found["share"] == pytest.approx(0.9, abs=0.01)


def test_no_plan_exits_with_one():
    ft.write(impossible(), "impossible.json")
    result = fuzzytp("solve impossible.json --json --sensitivity")
    data = json.loads(result.stdout)
    assert (result.exit_code, data["status"], data["shipments"]) == (1, "infeasible", [])
    assert data["sensitivity"] is None


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("", "give a problem FILE"),
        ("missing.json", "missing.json"),
        ("--example sunrey", "Did you mean 'sunray'?"),
        ("--example sunray --method vogal", "Did you mean 'vogel'?"),
        ("--example sunray --ranking yagr", "Did you mean 'yager'?"),
        ("--example sunray --method vogel --option improv=modi", "Did you mean 'improve'?"),
        ("--example sunray --method ranked --seed 1", "ranked has no option 'seed'"),
        ("--example sunray --option improve", "write NAME=VALUE"),
        ("--example sunray --option time-limit=1", "not a method's option"),
        ("--example sunray --improve modi --option improve=modi", "given twice"),
        ("--example sunray --time-limit 0", "positive number of seconds"),
        ("--example sunray --time-limit nan", "positive number of seconds"),
        ("--example sunray --joint", "needs a confidence"),
        ("--example sunray --simulate 5", "random quantities"),
        ("--example retailers --sensitivity", "one objective"),
        ("--example short-supply --shortage error", "exceeds total supply"),
    ],
)
def test_bad_input_exits_with_two(line, message):
    result = fuzzytp(f"solve --json {line}")
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr


def test_several_outputs(tmp_path):
    names = [f"plan{suffix}" for suffix in SUFFIXES]
    result = fuzzytp("solve --example sunray", *(f"--output={name}" for name in names))
    assert result.stderr.splitlines() == [f"Wrote {name}" for name in names]
    assert {path.name for path in tmp_path.iterdir()} == set(names)


@pytest.mark.parametrize(
    ("target", "message"),
    [("a.pdf", "must end in"), ("no/a.md", "no folder"), ("./in.json", "never overwritten")],
)
def test_outputs_are_checked_before_solving(target, message, tmp_path):
    ft.write(ft.example("sunray"), "in.json")
    before = (tmp_path / "in.json").read_bytes()
    result = fuzzytp("solve in.json --method unheard-of -o fine.md -o", target)
    assert (result.exit_code, message in result.stderr) == (2, True)
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [before]


@pytest.mark.parametrize(
    "arguments",
    [
        ["solve", "in.json"],
        ["solve", "in.json", "--json"],
        ["solve", "in.json", "--method=vogel", "--steps"],
        ["solve", f"{ESCAPING}.json"],
        ["solve", "in.json", f"--output={ESCAPING}.pdf"],
        ["solve", f"--{ESCAPING}"],
        ["solvers", ESCAPING],
        ["examples", ESCAPING],
        [ESCAPING],
        [f"--{ESCAPING}"],
    ],
)
def test_control_characters_are_shown_and_not_sent(arguments):
    ft.write(labelled([ESCAPING, "plain"], name=ESCAPING), "in.json")
    output = CliRunner().invoke(main, arguments, catch_exceptions=False, color=True).output
    assert "\x1b[2J" not in output
    assert "\x07" not in output
    assert "wiped" in output


def test_a_misspelt_command_suggests_the_right_one():
    result = fuzzytp("slove")
    assert (result.exit_code, "Did you mean 'solve'?" in result.stderr) == (2, True)
