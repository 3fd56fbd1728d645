"""The whole command, from process start to report, against merely importing cvxpy."""

import os
import subprocess
import sys
import tempfile

from tests.benchmarks.harness import at_most, timed


def run():
    with tempfile.TemporaryDirectory() as cache:
        # Both sides get compiled bytecode, as an installed package has.
        environment = os.environ | {"PYTHONPYCACHEPREFIX": cache, "PYTHONDONTWRITEBYTECODE": ""}

        def python(*arguments):
            command = [sys.executable, *arguments]
            return subprocess.run(command, env=environment, capture_output=True, check=True).stdout

        ours, report = timed(lambda: python("-m", "fuzzytp", "solve", "--example", "tirtamarta"), 7)
        peer, _ = timed(lambda: python("-c", "import cvxpy"), 7)
    assert b"209,825,000" in report
    yield at_most("`fuzzytp solve --example tirtamarta`", ours, "importing cvxpy", peer, 0.6)
