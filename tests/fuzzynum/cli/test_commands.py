import json
import subprocess
import sys

import pytest
from click.testing import CliRunner

from fuzzynum.cli import main

GAPPED = "(x − 600)/200, 600 ≤ x ≤ 800\n(1000 − x)/200, 800 < x ≤ 1000\n0, x > 1000\n"
SOUND = GAPPED + "0 otherwise\n"


def run(*arguments, text=None):
    return CliRunner().invoke(main, list(map(str, arguments)), text, catch_exceptions=False)


@pytest.mark.parametrize(
    ("text", "flags", "code", "said"),
    [
        (SOUND, ["--against", "(600, 800, 1000)"], 0, "Proved"),
        (SOUND, ["--against", "(600, 800, 1001)"], 1, "checked against"),
        (GAPPED, [], 1, "undefined for x < 600"),
        ("max(0, min(1, x))", [], 1, "pass --goal"),
        ("max(0, min(1, (x-a)/(b-a)))", ["--goal", "--assume", "a < b"], 0, "whenever a < b"),
        ("h exp(-t^2)", ["--height", "h", "--variable", "t"], 0, "of height h"),
        ("1 - erf(|x|)", [], 3, "Undecided"),
        ("1/2x", [], 2, "line 1, column 2"),
        (SOUND, ["--assume", "a <"], 2, "the assumptions"),
        (SOUND, ["--time-limit", "0"], 2, "--time-limit must"),
        (SOUND, ["-o", "picture.gif"], 2, ".png"),
        ("1, x = 0\n0 else # é".encode("cp1252"), [], 2, "line 2 of standard input is not UTF-8"),
        ("exp(-x²)".encode("cp1252"), ["--encoding", "cp1252"], 0, "x^2"),
    ],
)
def test_the_exit_code_is_the_verdict(text, flags, code, said):
    result = run("check", "-", "--time-limit", 120, *flags, text=text)
    assert result.exit_code == code
    assert said in (result.stderr if code == 2 else result.stdout)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_a_file_is_read_in_any_unicode_encoding(encoding, tmp_path):
    (path := tmp_path / "formula.txt").write_text(SOUND, encoding, newline="\r\n")
    assert run("check", path).exit_code == 0


def test_a_missing_file_is_bad_input(tmp_path):
    assert run("check", tmp_path / "none.txt").exit_code == 2


def test_json_gives_each_witness_as_a_number_and_exactly():
    report = json.loads(run("check", "-", "--json", text="max(0, 4/3 - |x - 1/3|)").stdout)
    (fault,) = report["findings"]
    assert (report["verdict"], fault["kind"]) == ("refuted", "out-of-range")
    assert (fault["point"], fault["values"]) == (1 / 3, [4 / 3])
    assert fault["exact"] == {"point": "1/3", "values": ["4/3"], "parameters": {}}


def test_pictures_hold_the_findings_as_text(tmp_path):
    pytest.importorskip("matplotlib")
    page, image = tmp_path / "a.html", tmp_path / "a.png"
    text = GAPPED.replace("1000\n", "b_{<i>}\n")
    assert run("check", "-", "-o", page, "-o", image, text=text).exit_code == 1
    assert image.read_bytes().startswith(b"\x89PNG")
    assert "undefined for x &lt; 600" in page.read_text("utf-8")
    assert "<i>" not in page.read_text("utf-8")
    assert sorted(tmp_path.iterdir()) == [page, image]


def test_a_picture_never_replaces_the_formula(tmp_path):
    (path := tmp_path / "formula.html").write_text(SOUND, "utf-8")
    assert run("check", path, "-o", path).exit_code == 2
    assert path.read_text("utf-8") == SOUND


def test_derive_prints_the_membership_and_the_cuts():
    assert run("derive", "(1,2,3) * (1,2,3)").stdout.split("\n") == [
        "mu(x) =",
        "  0, x < 1",
        "  sqrt(x) - 1, 1 <= x < 4",
        "  3 - sqrt(x), 4 <= x <= 9",
        "  0, x > 9",
        "",
        "cut(alpha) = [(alpha + 1)^2, (3 - alpha)^2]",
        "",
    ]


@pytest.mark.parametrize("style", [[], ["--latex"]])
@pytest.mark.parametrize(
    "number", ["-(a, b, c) + 0.1", "|(-1, 1, 2)|", "(1, 2, 3; 0.8)/2", "(2, 4, 5; 1, 4, 6)"]
)
def test_what_derive_prints_is_proved_by_check(number, style):
    formulas = json.loads(run("derive", number, "--json", *style).stdout)
    texts = [f"{formulas['membership']}\n{formulas.get('non_membership', '')}"]
    for text in texts + [formulas["cuts"]] * (";" not in number):
        assert run("check", "-", f"--against={number}", text=text).exit_code == 0


def test_derive_gives_the_cuts_where_the_membership_has_no_formula():
    result = run("derive", "(1,2,3) * (2,3,5) * (2,5,6)")
    assert result.exit_code == 3
    assert result.stdout.startswith("cut(alpha)")
    assert "degree 3" in result.stderr


@pytest.mark.parametrize("number", ["(3, 2, 1)", "(1, 2)", "1/(-1, 0, 1)", "(1, 2, 3) *", ""])
def test_derive_refuses_what_is_no_number(number):
    assert run("derive", number).exit_code == 2


def test_the_module_runs_and_its_help_loads_no_sympy():
    command = [sys.executable, "-X", "importtime", "-m", "fuzzynum", "check", "--help"]
    result = subprocess.run(command, capture_output=True, text=True, check=True)
    assert "--against" in result.stdout
    assert "sympy" not in result.stderr
