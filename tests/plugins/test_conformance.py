"""Every bundled method, and the example plugin, passes the suite that third parties run."""

import runpy
from importlib import metadata
from pathlib import Path

from fuzzytp.testing import SolverSuite
from fuzzytp_tableau import Vogel

EXAMPLE = Path(__file__).parents[2] / "plugins" / "example" / "fuzzytp_example.py"
RowMinima = runpy.run_path(str(EXAMPLE))["RowMinima"]

for point in metadata.distribution("fuzzynum").entry_points.select(group="fuzzytp.solvers"):
    name = f"Test{point.attr}"
    globals()[name] = type(name, (SolverSuite,), {"solver": point.name})


class TestImprovedStart(SolverSuite):
    solver = Vogel(improve="modi")


class TestExample(SolverSuite):
    solver = RowMinima(order="largest")


def test_the_example_stays_short():
    assert len(EXAMPLE.read_text(encoding="utf-8").splitlines()) < 60
