"""What every benchmark shares: timing against a peer, and one row of the results table."""

import time
from dataclasses import dataclass


@dataclass(frozen=True)
class Row:
    work: str
    ours: str
    peer: str
    figure: str
    target: str
    met: bool


def timed(work, repeats=3):
    """The least wall time of several runs, and the last run's result."""
    best = float("inf")
    for _ in range(repeats):
        start = time.perf_counter()
        result = work()
        best = min(best, time.perf_counter() - start)
    return best, result


def duration(seconds):
    for unit, size in (("s", 1), ("ms", 1e-3)):
        if seconds >= size:
            return f"{seconds / size:.3g} {unit}"
    return f"{seconds * 1e6:.3g} µs"


def at_most(work, ours, peer_name, peer, ratio):
    """A row whose target is a share of the peer's time, or ``None``."""
    against = f"{peer_name}, {duration(peer)}"
    figure = f"{ours / peer:.2f} ×"
    if ratio is None:
        return Row(work, duration(ours), against, figure, "none", True)
    return Row(work, duration(ours), against, figure, f"at most {ratio} ×", ours <= ratio * peer)


def faster(work, ours, peer_name, peer, times):
    """A row whose target is a speed-up over the peer."""
    against = f"{peer_name}, {duration(peer)}"
    figure = f"{peer / ours:.1f} times faster"
    return Row(work, duration(ours), against, figure, f"{times} times", ours * times <= peer)


def within(work, ours, seconds):
    """A row whose target is a time."""
    return Row(work, duration(ours), "", duration(ours), f"at most {seconds} s", ours <= seconds)
