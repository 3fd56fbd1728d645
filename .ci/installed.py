"""Does the main jobs with an installed wheel, which an editable install cannot vouch for."""

import json
import subprocess
from importlib import resources
from pathlib import Path

import fuzzytp


def solve(*arguments):
    command = ["fuzzytp", "solve", *arguments, "--json"]
    return json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)


assert "site-packages" in fuzzytp.__file__
assert [entry.error for entry in fuzzytp.solvers() if entry.error] == []
for package in ("fuzzynum", "fuzzytp"):
    assert resources.files(package).joinpath("py.typed").is_file()

assert solve("--example", "tirtamarta")["objectives"] == {"cost": 209_825_000}
assert (
    round(solve("--example", "surabaya", "--output", "report.html")["satisfaction"], 6) == 0.625621
)
assert "<svg" in Path("report.html").read_text(encoding="utf-8")
assert solve("--example", "retailers")["objectives"] == {"cost": 1_260_000, "makespan": 365}

guest = ("--example", "sunray", "--method", "row-minima")
assert solve(*guest)["objectives"] == {"cost": 505}
assert solve(*guest, "--option", "order=largest")["objectives"] == {"cost": 525}
ranked = solve("--example", "sunray", "--ranking", "cautious:aversion=2")
assert ranked["settings"]["ranking"] == "cautious:aversion=2"
verdict = ["fuzzynum", "check", "-", "--json"]
checked = subprocess.run(verdict, input=b"max(0, 1 - |x|)", check=True, stdout=subprocess.PIPE)
assert json.loads(checked.stdout)["verdict"] == "proved"
print("The installed wheel and the example plugin work.")
