"""The command as a process: other people's plugins, pipes, consoles and Ctrl-C."""

import json
import os
import signal
import subprocess
import sys

import pytest

COMMAND = [sys.executable, "-m", "fuzzytp"]
GUEST = """
import ctypes
from dataclasses import dataclass
from typing import Annotated

from fuzzytp.flow import cheapest_flow
from fuzzytp.plugin import Feature, Outcome, Solver

@dataclass(frozen=True)
class Guest(Solver):
    '''A guest.'''
    name = "guest"
    features = {Feature.TRANSPORT}
    manner: Annotated[str, "How to behave."] = "well"
    repeats: int = 1

    def solve(self, task):
        print("chatter" * self.repeats)
        if self.manner == "compiled":
            ctypes.CDLL(None).puts(b"from C")
        if self.manner == "crash":
            raise KeyError("lost")
        if self.manner == "lie":
            return Outcome("optimal", 0 * task.table())
        if self.manner == "hang":
            task.report_progress("Hanging [red]", 0.5)
            input()
            print("hung", flush=True)
            # A compiled call that keeps the interpreter lock, and goes on after a signal.
            library, lock = ctypes.PyDLL(None), ctypes.create_string_buffer(256)
            library.pthread_mutex_init(lock, None)
            library.pthread_mutex_lock(lock)
            library.pthread_mutex_lock(lock)
        return Outcome("feasible", cheapest_flow(task.routes, task.cost, task.limits).shipments)
"""
AS_GUEST = "solve --example sunray --method guest"
posix_only = pytest.mark.skipif(os.name != "posix", reason="it needs POSIX signals and terminals")


@pytest.fixture(scope="module")
def environment(tmp_path_factory):
    folder = tmp_path_factory.mktemp("plugins")
    (folder / "guest.py").write_text(GUEST)
    (folder / "faulty.py").write_text("raise OSError('no licence\\x1b[2J')")
    info = folder / "guests-1.0.dist-info"
    info.mkdir()
    (info / "METADATA").write_text("Metadata-Version: 2.1\nName: guests\nVersion: 1.0\n")
    points = "[fuzzytp.solvers]\nguest = guest:Guest\nfaulty = faulty:Faulty\n"
    (info / "entry_points.txt").write_text(points)
    return os.environ | {"PYTHONPATH": str(folder), "PYTHONIOENCODING": "utf-8", "TERM": "xterm"}


def fuzzytp(line, environment):
    command = [*COMMAND, *line.split()]
    return subprocess.run(command, env=environment, capture_output=True, encoding="utf-8")


def test_a_guests_option_is_typed_and_its_chatter_keeps_out_of_the_json(environment):
    run = fuzzytp(f"{AS_GUEST} --option repeats=2 --json", environment)
    assert json.loads(run.stdout)["objectives"] == {"cost": 435}
    assert run.stderr.strip() == "chatterchatter"


@posix_only
def test_what_compiled_code_prints_keeps_out_of_the_json_too(environment):
    run = fuzzytp(f"{AS_GUEST} --option manner=compiled --json", environment)
    assert json.loads(run.stdout)["objectives"] == {"cost": 435}
    assert "from C" in run.stderr


@pytest.mark.parametrize(
    ("line", "message"),
    [
        (f"{AS_GUEST} --option manner=crash", "failed with KeyError: 'lost' (at "),
        (f"{AS_GUEST} --option manner=lie", "the answer of guest failed the check"),
        ("solve --example sunray --method faulty", "is broken: OSError: no licence\\x1b[2J"),
    ],
)
def test_a_faulty_solver_gives_a_message(line, message, environment):
    run = fuzzytp(line, environment)
    assert (run.returncode, run.stdout) == (2, "")
    assert message in run.stderr
    assert "Traceback" not in run.stderr


def test_solvers_lists_guests_and_broken_plugins(environment):
    text = " ".join(fuzzytp("solvers", environment).stdout.split())
    assert "guest - A guest. - Handles transport. - Option manner (default well): How to" in text
    assert "guests (faulty:Faulty) is broken: OSError: no licence\\x1b[2J" in text


@pytest.mark.parametrize("encoding", ["ascii", "cp1252"])
def test_a_console_without_greek(encoding, environment):
    command = [*COMMAND, "solve", "--example", "motorcycles"]
    run = subprocess.run(
        command, env=environment | {"PYTHONIOENCODING": encoding}, capture_output=True
    )
    assert (run.returncode, run.stderr) == (0, b"")
    assert b"lambda = 0.45," in b" ".join(run.stdout.split())


@posix_only
def test_a_closed_pipe_ends_it_quietly_with_its_files_written(tmp_path):
    reading, writing = os.pipe()
    os.close(reading)
    command = [*COMMAND, "solve", "--example", "sunray", "--output", "plan.md"]
    run = subprocess.run(command, cwd=tmp_path, stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert (run.returncode, run.stderr) == (141, b"")
    assert (tmp_path / "plan.md").exists()


@posix_only
def test_ctrl_c_ends_a_compiled_call_and_leaves_nothing_behind(environment, tmp_path):
    import pty
    import select

    screen, terminal = pty.openpty()
    shown = bytearray()

    def wait_for(text):
        while text not in shown:
            assert select.select([screen], [], [], 60)[0], shown
            shown.extend(os.read(screen, 4096))

    with subprocess.Popen(
        [*COMMAND, *AS_GUEST.split(), "--option=manner=hang", "--output=plan.html"],
        env=environment,
        cwd=tmp_path,
        stdin=subprocess.PIPE,
        stdout=terminal,
        stderr=terminal,
        # A test run in the background would otherwise hand down an ignored Ctrl-C.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            wait_for(b"Hanging [red]")
            process.stdin.write(b"\n")
            process.stdin.flush()
            wait_for(b"hung")
            process.send_signal(signal.SIGINT)
            # A shell gives death by this signal as 130.
            assert process.wait(60) == -signal.SIGINT
        finally:
            process.kill()
            os.close(screen)
            os.close(terminal)
    hide_cursor = b"\x1b[?25l"
    assert hide_cursor not in shown
    assert not list(tmp_path.iterdir())


def test_ctrl_c_outside_a_solve_exits_with_130(monkeypatch):
    from click.testing import CliRunner

    from fuzzytp.cli import main

    def interrupted(_):
        raise KeyboardInterrupt

    monkeypatch.setattr("fuzzytp.cli.solve.show", interrupted)
    result = CliRunner().invoke(main, ["solve", "--example", "sunray"])
    assert (result.exit_code, result.stderr) == (130, "Interrupted.\n")


def test_a_plain_solve_loads_no_heavy_library():
    command = [sys.executable, "-X", "importtime", *COMMAND[1:], "solve", "--example", "tirtamarta"]
    run = subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace")
    loaded = {line.rpartition("|")[2].strip() for line in run.stderr.splitlines()}
    assert "fuzzytp.reports.report" in loaded
    assert not loaded & {"cvxpy", "scipy", "sympy", "matplotlib", "openpyxl", "rich", "pyvrp"}


@posix_only
@pytest.mark.parametrize("closing", [">&-", "2>&-", "<&- >&- 2>&-"])
def test_a_report_is_written_though_streams_are_closed(tmp_path, closing):
    solve = [*COMMAND, "solve", "--example", "sunray", "-o", "plan.json"]
    run = subprocess.run(["sh", "-c", f'"$@" {closing}', "sh", *solve], cwd=tmp_path)
    assert run.returncode == 0
    assert json.loads((tmp_path / "plan.json").read_text())["objectives"] == {"cost": 435}
