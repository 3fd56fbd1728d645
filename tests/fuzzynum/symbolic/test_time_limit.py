import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import mpmath
import numpy as np
import pytest
import sympy
from sympy.integrals import meijerint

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


def test_a_membership_never_touches_the_precision_of_mpmath(monkeypatch):
    hole = [(1, sympy.Eq(x, 0)), (2 * (sympy.sqrt(1 + x) - 1) / x, x > 0), (0, True)]
    number = symbolic.to_number(hole, x, time_limit=120)
    monkeypatch.setattr(mpmath.mp, "workdps", None)
    monkeypatch.setattr(mpmath, "workdps", None)
    assert number.membership(1e-12) == pytest.approx(1 - 1e-12 / 4, abs=1e-15)


def test_overlapping_or_stopped_work_leaves_the_precision_of_mpmath():
    before, entered, left = mpmath.mp.prec, threading.Barrier(2), threading.Event()

    def first():
        with mpmath.workdps(1000):
            entered.wait(60)
            entered.wait(60)
        left.set()

    def second():
        entered.wait(60)
        with mpmath.workdps(500):
            entered.wait(60)
            left.wait(60)

    def stopped():
        mpmath.mp.dps = 99
        endless(1)

    with ThreadPoolExecutor(2) as pool:
        list(pool.map(run_within, (120, 120), (first, second)))
    assert mpmath.mp.prec == before
    with pytest.raises(TimeoutError):
        run_within(0.05, stopped)
    assert mpmath.mp.prec == before


def test_a_time_out_leaves_no_half_of_sympys_meijer_table(monkeypatch):
    def slowly(table):
        table["half"] = []
        endless(1)

    monkeypatch.setattr(meijerint, "_lookup_table", None)
    monkeypatch.setattr(meijerint, "_create_lookup_table", slowly)
    with pytest.raises(TimeoutError):
        symbolic.rank(np.exp(np.sqrt(fn.Triangular(0, 1, 2))), time_limit=1)
    assert meijerint._lookup_table is None
