"""A time limit that holds in any thread and on any platform, with no signals and no processes.

The work runs in a thread of its own. When time is up it stops at its next checkpoint. If it is
stuck in SymPy and reaches none, an exception is raised inside it, as Ctrl-C would in the main one.
"""

import ctypes
import math
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from numbers import Real
from typing import Generic, TypeVar

import mpmath

T = TypeVar("T")

DEFAULT_TIME_LIMIT = 10.0
_POLL = 0.1
_ATTEMPTS_TO_STOP = 3


class _Stop(SystemExit):
    """Passes through ``except Exception``, and ends a thread quietly."""


class _Worker(threading.Thread, Generic[T]):
    def __init__(self, work: Callable[[], T]) -> None:
        super().__init__(name="fuzzynum.symbolic", daemon=True)
        self._work = work
        self._guard = threading.Lock()
        self._stoppable = True
        self.is_overdue = False
        self.results: list[T] = []
        self.error: Exception | None = None

    def run(self) -> None:
        try:
            try:
                self.results.append(self._work())
            except Exception as error:
                self.error = error
            self._finish()
        except _Stop:
            self._finish()

    def _finish(self) -> None:
        with self._guard:
            self._stoppable = False
        # An exception already on its way lands in this call. Cancelling it instead would leave
        # Python 3.11 with a flag set, on which it loops for ever under a profiler or debugger.
        threading.current_thread()

    def _interrupt(self) -> None:
        thread = ctypes.c_ulong(self.ident or 0)
        ctypes.pythonapi.PyThreadState_SetAsyncExc(thread, ctypes.py_object(_Stop))

    def stop(self) -> None:
        self.is_overdue = True
        self.join(_POLL / 2)
        # A bare ``except`` may swallow the first attempt. A thread that is asleep in a system
        # call outlasts them all, and stops on waking.
        for _ in range(_ATTEMPTS_TO_STOP):
            with self._guard:
                if self._stoppable:
                    self._interrupt()
            self.join(_POLL)
            if not self.is_alive():
                return


class _Precision:
    """SymPy raises mpmath's global precision for a moment, and puts back what it found.

    Two workers at once, or one that is stopped, can leave the raised one behind.
    """

    def __init__(self) -> None:
        self._guard = threading.Lock()
        self._workers, self._bits, self._is_at_risk = 0, 0, False

    @contextmanager
    def kept(self, worker: _Worker[T]) -> Iterator[None]:
        with self._guard:
            if not self._workers:
                self._bits = mpmath.mp.prec
            self._is_at_risk = bool(self._workers)
            self._workers += 1
        try:
            yield
        finally:
            with self._guard:
                self._workers -= 1
                self._is_at_risk |= not worker.results and worker.error is None
                if self._is_at_risk and not self._workers:
                    mpmath.mp.prec = self._bits


_PRECISION = _Precision()


def checkpoint() -> None:
    thread = threading.current_thread()
    if isinstance(thread, _Worker) and thread.is_overdue:
        raise _Stop


def valid_time_limit(seconds: object) -> float:
    if isinstance(seconds, bool) or not isinstance(seconds, Real):
        raise TypeError(f"time_limit must be a number of seconds, got {seconds!r}")
    if math.isnan(seconds) or seconds <= 0:
        raise ValueError(f"time_limit must be more than 0 seconds, got {seconds!r}")
    return float(seconds)


def run_within(seconds: float, work: Callable[[], T]) -> T:
    """The result of the work, or `TimeoutError` once it has been stopped."""
    deadline = time.monotonic() + valid_time_limit(seconds)
    worker = _Worker(work)
    with _PRECISION.kept(worker):
        worker.start()
        try:
            # Short waits, because Windows delivers Ctrl-C only between them.
            while worker.is_alive() and (left := deadline - time.monotonic()) > 0:
                worker.join(min(left, _POLL))
        finally:
            worker.stop()
    if worker.error is not None:
        raise worker.error
    if not worker.results:
        raise TimeoutError(f"no answer within the time limit of {seconds:g} s")
    return worker.results[0]
