"""Fuzzy arithmetic against hand-written NumPy and FuzzyMath, and the cost of the import."""

import os
import subprocess
import sys
import tempfile
import timeit

import numpy as np
from FuzzyMath import FuzzyNumberFactory

import fuzzynum as fn
from tests.benchmarks.harness import at_most, faster, timed, within

CALLS = 2000


def per_call(work):
    return min(timeit.repeat(work, number=CALLS, repeat=15)) / CALLS


def arrays(corners):
    random = np.random.default_rng(corners)
    p, q = np.sort(random.uniform(0, 100, (2, 1_000_000, corners)), axis=-1)
    x, y = fn.FuzzyArray(p), fn.FuzzyArray(q)
    kind, columns = ("triangles", [0, 1, 3]) if corners == 3 else ("trapezoids", [0, 1, 2, 3])

    ours, total = timed(lambda: x + y, 15)
    peer, expected = timed(lambda: p + q, 15)
    np.testing.assert_array_equal(total.corners[:, columns], expected)
    yield at_most(f"Add a million {kind}", ours, "NumPy", peer, 2)

    ours, ranks = timed(lambda: fn.rank(x, "magnitude"), 15)
    peer, expected = timed(lambda: (p[:, 0] + 5 * (p[:, 1] + p[:, -2]) + p[:, -1]) / 12, 15)
    np.testing.assert_allclose(ranks, expected, rtol=1e-14)
    yield at_most(f"Rank a million {kind}", ours, "NumPy", peer, 2)


def scalars():
    a, b = fn.Triangular(1, 2, 3), fn.Triangular(2, 3, 5)
    p, q = FuzzyNumberFactory.triangular(1, 2, 3), FuzzyNumberFactory.triangular(2, 3, 5)

    assert (a + b).support == (float((p + q).min), float((p + q).max))
    ours, peer = per_call(lambda: a + b), per_call(lambda: p + q)
    yield faster("Add two triangles", ours, "FuzzyMath", peer, 10)

    # FuzzyMath interpolates between levels 0 and 1, so only those cuts can agree.
    assert (a * b).support == (float((p * q).min), float((p * q).max))
    np.testing.assert_allclose((a * b).cut(0.3), (1.3 * 2.3, 2.7 * 4.4))
    ours, peer = per_call(lambda: (a * b).cut(0.3)), per_call(lambda: (p * q).get_alpha_cut(0.3))
    yield faster("Multiply two triangles and take a cut", ours, "FuzzyMath", peer, 3)


def functions():
    def worth(rate, *flows):
        return sum(flow / (1 + rate) ** year for year, flow in enumerate(flows))

    # The flows change sign twice, so the best rate lies inside its cut.
    flows = np.array([-100, *[50] * 7, -100, -170]) + fn.Triangular(-1, 0, 1)
    rate = fn.Triangular(0, 0.1, 0.8)
    ours, cut = timed(lambda: fn.extend(worth, rate, *flows, verified=True).cut(0.5))
    rates = np.linspace(*rate.cut(0.5), 100_001)
    low, high = (worth(rates, *ends) for ends in flows.cut(0.5))
    np.testing.assert_allclose(cut, (low.min(), high.max()))
    yield within("Verify a cut of a net present value, a fuzzy rate and ten flows", ours, 1)

    values, weights = fn.FuzzyArray(np.sort(np.random.default_rng(0).random((2, 40, 3))))
    ours, _ = timed(lambda: fn.weighted_average(values, weights).cut(0.3), 15)
    yield within("Build a weighted average of forty criteria and take a cut", ours, 0.001)


def imports():
    """Bytecode is cached, as pip leaves it."""
    with tempfile.TemporaryDirectory() as cache:
        environment = os.environ | {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": cache}

        def seconds(statement):
            code = f"from time import perf_counter as now; t = now(); {statement}; print(now() - t)"
            command = [sys.executable, "-c", code]
            return min(float(subprocess.check_output(command, env=environment)) for _ in range(9))

        peer = seconds("import numpy")
        yield at_most("Import fuzzynum", seconds("import fuzzynum"), "NumPy", peer, 1.5)


def run():
    yield from arrays(3)
    yield from arrays(4)
    yield from scalars()
    yield from functions()
    yield from imports()
