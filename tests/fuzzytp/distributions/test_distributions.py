import json
import math
import pickle
import subprocess
import sys
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from fuzzytp.distributions import (
    Exponential,
    LogNormal,
    Normal,
    Pareto,
    Random,
    Samples,
    Uniform,
    Weibull,
)
from fuzzytp.errors import InputError

TWINS = [
    (Pareto(2.5, 180), stats.pareto(2.5, scale=180)),
    (Normal(10, 3), stats.norm(10, 3)),
    (LogNormal(0, 0.5), stats.lognorm(s=0.5)),
    (Uniform(2, 7), stats.uniform(2, 5)),
    (Exponential(4), stats.expon(scale=4)),
    (Weibull(1.7, 20), stats.weibull_min(1.7, 0, 20)),
]
twins = pytest.mark.parametrize(("ours", "theirs"), TWINS, ids=[repr(d) for d, _ in TWINS])


@twins
def test_formulas_agree_with_scipy(ours, theirs):
    levels = np.array([0, 1e-6, 0.05, 0.5, 0.99, 1])
    points = np.array([-5, 0, 1, 3, 12, 200, math.inf])
    assert ours.quantile(levels) == pytest.approx(theirs.ppf(levels))
    assert ours.cdf(points) == pytest.approx(theirs.cdf(points))
    for quantity in (Random(ours, 0.9), Random(theirs, 0.9)):
        assert quantity.capacity() == pytest.approx(theirs.ppf(0.1))
        assert quantity.requirement(0.8) == pytest.approx(theirs.ppf(0.8))
        assert quantity.probability_at_least(points) == pytest.approx(theirs.sf(points))
        draws = quantity.sample(np.random.default_rng(1), 2000)
        assert stats.kstest(draws, theirs.cdf).pvalue > 0.01


@twins
def test_json_and_pickle_keep_the_value(ours, theirs):
    for quantity in (Random(ours, 0.9), Random(theirs, 0.9)):
        assert Random.from_json(json.loads(json.dumps(quantity.to_json()))) == Random(ours, 0.9)
        assert {pickle.loads(pickle.dumps(quantity))} == {quantity}
        assert quantity != Random(quantity.distribution, 0.8)


@twins
def test_fits_agree_with_scipy(ours, theirs):
    data = ours.sample(np.random.default_rng(2), 300)
    fixed = {} if isinstance(ours, Normal | Uniform) else {"floc": 0}
    expected = theirs.dist(*theirs.dist.fit(data, **fixed))
    levels = [0.1, 0.5, 0.9]
    assert type(ours).fit(data).quantile(levels) == pytest.approx(expected.ppf(levels), rel=1e-3)


def test_pareto_fit_by_the_mean():
    assert Pareto.fit([180, 300, 420], method="mean") == Pareto(2.5, 180)


def test_the_crates_limits():
    assert Random(Pareto(2.036061079166825, 6802), 0.99).capacity() == pytest.approx(6835.659)
    assert Random(Pareto(2.5, 180), 0.05).requirement() == pytest.approx(183.73126)


@given(st.lists(st.integers(0, 6), min_size=1, max_size=10), st.integers(1, 20))
def test_atoms_against_counting(values, twentieths):
    asked = Fraction(twentieths, 20)
    at_least = {x: Fraction(sum(v >= x for v in values), len(values)) for x in values}
    at_most = {x: Fraction(sum(v <= x for v in values), len(values)) for x in values}
    atoms, counts = np.unique(values, return_counts=True)
    table = stats.rv_discrete(values=(atoms, counts / len(values)))()
    for distribution in (Samples(values), table):
        quantity = Random(distribution, float(asked))
        assert quantity.capacity() == max(x for x in values if at_least[x] >= asked)
        assert quantity.requirement() == min(x for x in values if at_most[x] >= asked)
        x = values[0]
        assert quantity.probability_at_least(x) == pytest.approx(float(at_least[x]))
        assert quantity.probability_at_most(x) == pytest.approx(float(at_most[x]))


def test_discrete_scipy_families():
    die = Random(stats.randint(1, 7), 0.5)
    assert (die.capacity(), die.requirement(), die.capacity(1)) == (4, 3, 1)
    urn = stats.hypergeom(20, 7, 12)
    assert Random(urn, 0.5).probability_at_least(3.5) == pytest.approx(urn.sf(3))
    assert Random(urn, 0.5).probability_at_most(3.5) == pytest.approx(urn.cdf(3))


def test_samples_in_a_file():
    written = {"distribution": "samples", "values": [1.0, 2.0, 5.0], "confidence": 0.5}
    assert Random(Samples([5, 1, 2]), 0.5).to_json() == written
    assert Random.from_json(written).distribution == Samples.fit([1, 2, 5])


NORMAL = {"distribution": "normal", "mean": 1, "sd": 1, "confidence": 0.9}


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda: Pareto(0, 1), "shape of the Pareto distribution must be above 0"),
        (lambda: Normal("5", 1), "mean of the Normal distribution must be a finite number"),
        (lambda: Uniform(3, 3), "below its high"),
        (lambda: Samples([]), "at least one"),
        (lambda: Samples([1, math.nan]), "finite"),
        (lambda: Weibull.fit([2, 2]), "two different"),
        (lambda: LogNormal.fit([0, 2]), "above 0"),
        (lambda: Normal(0, 1).quantile(1.5), "from 0 to 1"),
        (lambda: Random(Normal(0, 1), 95), "probability"),
        (lambda: Random(Normal(0, 1), 1).capacity(), "unbounded"),
        (lambda: Random(stats.norm, 0.9), "frozen"),
        (lambda: Random(stats.norm(0, -1), 0.9), "valid"),
        (lambda: Random(stats.gamma(2), 0.9).to_json(), "cannot hold SciPy's gamma"),
        (lambda: Random(stats.expon(3), 0.9).to_json(), "shifted"),
        (lambda: Random.from_json(NORMAL | {"confidense": 1}), "mean.*confidence"),
        (lambda: Random.from_json(NORMAL | {"distribution": "paretto"}), "mean.*pareto"),
        (lambda: Random.from_json({"distribution": "normal", "mean": 1}), "'sd' and 'confidence'"),
    ],
)
def test_mistakes_are_named(mistake, message):
    with pytest.raises(InputError, match=message):
        mistake()


def test_quantiles_need_neither_scipy_nor_cvxpy():
    code = (
        "import sys; from fuzzytp.distributions import *; Random(Normal(0, 1), 0.9).capacity();"
        "sys.exit('scipy' in sys.modules or 'cvxpy' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
