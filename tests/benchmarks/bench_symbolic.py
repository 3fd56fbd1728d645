"""Typical checks answer within a second, and none overstays its time limit."""

import subprocess
import sys

import sympy
from sympy import Abs, And, Max, Or, exp

import fuzzynum as fn
from fuzzynum import symbolic
from tests.benchmarks.harness import timed, within

x, alpha, a, b, c, d, e, f = sympy.symbols("x alpha a b c d e f")

FIRST_CHECK = (
    "import sympy; from fuzzynum import symbolic; x = sympy.Symbol('x'); "
    "assert symbolic.check(sympy.Max(0, 1 - abs(x)), x)"
)


class endless(sympy.Function):
    @classmethod
    def eval(cls, argument):
        while argument.is_number:
            pass


def checks():
    triangle = [
        (0, Or(x <= a, x > c)),
        ((x - a) / (b - a), And(a <= x, x <= b)),
        ((c - x) / (c - b), And(b <= x, x <= c)),
    ]
    goal = [(1, x <= a), ((b - x) / (b - a), And(a < x, x < x)), (0, x >= b)]
    spike = Max(0, 1 - Abs(x)) + Max(0, 0.1 - 2e8 * Abs(x - 0.5))
    bell, gaussian = 1 / (1 + ((x - c) / d) ** 2), symbolic.LR(c, d, "gaussian", "gaussian")
    product = fn.Triangular(1, 2, 3) * fn.Triangular(1, 2, 4)
    general, positive = symbolic.Triangular(a, b, c) * symbolic.Triangular(d, e, f), [a > 0, d > 0]
    yield "a symbolic triangle", "proved", (triangle, x, symbolic.Triangular(a, b, c)), {}
    yield "a triangle with a = b", "refuted", (triangle, x), {"assume": {a: 59, b: 59, c: 63}}
    yield "a misprinted goal", "refuted", (goal, x), {"goal": True, "assume": a < b}
    yield "a spike 1e-9 wide", "refuted", (spike, x), {}
    yield "a symbolic Gaussian", "proved", (exp(-(((x - c) / d) ** 2) / 2), x, gaussian), {}
    yield "a Cauchy bell against a Gaussian", "refuted", (bell, x, gaussian), {}
    yield "a product of triangles", "proved", (symbolic.membership(product, x), x, product), {}
    formula = symbolic.membership(general, x, assume=positive)
    yield "a product of symbolic triangles", "proved", (formula, x, general), {"assume": positive}


def forget():
    """Empty every cache, so that no check gains from an earlier one."""
    sympy.core.cache.clear_cache()
    for name, module in list(sys.modules.items()):
        if name.startswith("fuzzynum.symbolic"):
            for value in vars(module).values():
                if hasattr(value, "cache_clear"):
                    value.cache_clear()


def run():
    for name, verdict, arguments, options in checks():
        forget()
        seconds, report = timed(lambda: symbolic.check(*arguments, **options), 1)  # noqa: B023
        assert report.verdict == verdict, report
        yield within(f"Check {name}", seconds, 1)
    seconds, _ = timed(lambda: subprocess.run([sys.executable, "-c", FIRST_CHECK], check=True))
    yield within("Start Python, import, and check a triangle", seconds, 1)
    seconds, report = timed(lambda: symbolic.check(endless(x), x, time_limit=0.5), 1)
    assert report.verdict == "undecided"
    yield within("Give up on a hang, with a time limit of 0.5 s", seconds, 1)
