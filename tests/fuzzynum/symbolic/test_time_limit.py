import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import pytest
import sympy

import fuzzynum as fn
from fuzzynum import symbolic
from fuzzynum.symbolic.deadline import run_within

x = sympy.Symbol("x")


class endless(sympy.Function):
    @classmethod
    def eval(cls, argument):
        while argument.is_number:
            with suppress(Exception):
                sum(range(100))


def workers():
    """Those still alive once a busy machine has had time to end them."""
    for thread in threading.enumerate():
        if thread.name == "fuzzynum.symbolic":
            thread.join(30)
    return [thread for thread in threading.enumerate() if thread.name == "fuzzynum.symbolic"]


def check_endless():
    return symbolic.check(endless(x), x, time_limit=0.3)


def test_a_hang_inside_sympy_is_undecided_and_leaves_nothing_running():
    assert check_endless().verdict == "undecided"
    assert workers() == []
    assert symbolic.check(sympy.exp(-(x**2)), x, time_limit=120).verdict == "proved"


def test_the_limit_holds_off_the_main_thread():
    with ThreadPoolExecutor(2) as pool:
        reports = [pool.submit(check_endless) for _ in range(2)]
        assert [report.result(60).verdict for report in reports] == ["undecided"] * 2
    assert workers() == []


def test_running_out_of_time_is_never_a_proof():
    knots = [(sympy.Rational(n, 300), x < n) for n in range(301)]
    report = symbolic.check(sympy.Piecewise(*knots, evaluate=False), x, time_limit=1e-6)
    assert report.verdict == "undecided"
    assert "time limit" in report.findings[0].message


def test_a_blocked_worker_does_not_hold_up_the_caller():
    release = threading.Event()
    with pytest.raises(TimeoutError):
        run_within(0.05, lambda: release.wait(20))
    release.set()
    assert workers() == []


def test_a_swallowed_interruption_is_repeated():
    def stubborn():
        with suppress(BaseException):
            while True:
                time.sleep(0.001)
        while True:
            time.sleep(0.001)

    with pytest.raises(TimeoutError):
        run_within(0.05, stubborn)
    assert workers() == []


def test_derivation_has_a_limit_too():
    number = sum(fn.Triangular(n, n + 1, n + 3) * fn.Triangular(-n, 1, 2) for n in range(200))
    with pytest.raises(TimeoutError):
        symbolic.membership(number, x, time_limit=0.01)


def test_towers_of_powers_are_never_worked_out():
    tower = sympy.exp(-sympy.exp(sympy.exp(sympy.exp(x**2 + 9))))
    assert symbolic.check(tower, x, time_limit=120).verdict == "refuted"
    steep = sympy.Piecewise((x ** (10**12), sympy.And(x >= 0, x <= 3)), (0, True))
    assert symbolic.check(steep, x, time_limit=120).verdict == "refuted"


def test_finished_and_interrupted_work_both_return_under_a_profiler():
    script = """
import sys
from fuzzynum.symbolic.deadline import run_within

def spin():
    while True:
        pass

sys.setprofile(lambda *event: None)
assert run_within(60, lambda: 1) == 1
try:
    run_within(0.05, spin)
except TimeoutError:
    print(run_within(60, lambda: "returned"))
"""
    result = subprocess.run([sys.executable, "-c", script], capture_output=True, timeout=120)
    assert result.stdout.strip() == b"returned"


def test_sympy_is_loaded_only_with_the_subpackage():
    script = (
        "import sys, fuzzynum; assert 'sympy' not in sys.modules; "
        "from fuzzynum import symbolic; assert callable(symbolic.check)"
    )
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0
