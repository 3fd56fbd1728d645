import cvxpy as cp
import numpy as np
import pytest
from scipy import stats

from fuzzytp.distributions import Normal, Pareto, Random, Samples, Uniform
from fuzzytp.errors import InputError
from fuzzytp.model import Model


def test_limits_are_quantiles_and_probabilities_are_real():
    x, model = cp.Variable(3, integer=True), Model()
    model.minimize(x[0] - x[1] - x[2])
    model.chance(x[0], ">=", Random(Pareto(2.5, 180), 0.05), name="demand")
    stocks = [Random(stats.poisson(20), 0.9), Random(Samples([3, 5, 8, 9]), 0.5)]
    model.chance(x[1:], "<=", stocks, name="stock")
    result = model.solve()
    assert list(x.value) == [184, 14, 8]
    assert result.probabilities["demand"] == pytest.approx(1 - (180 / 184) ** 2.5)
    assert result.probabilities["stock"] == pytest.approx([stats.poisson(20).sf(13), 0.5])
    assert result.warnings == (
        "'demand' is more likely to fail than to hold: its probability is 5.3%",
    )
    assert result.warnings[0] in str(result)


@pytest.mark.parametrize(("independent", "each"), [(False, 0.975), (True, 0.9**0.25)])
def test_joint_confidence(independent, each):
    x, model = cp.Variable((2, 2)), Model(joint_confidence=0.9, independent=independent)
    model.minimize(cp.sum(x))
    model.chance(x, ">=", [Random(Uniform(0, 1), 0.5), Random(Uniform(0, 1), 0.99)])
    assert model.solve().joint_probability == pytest.approx((each * 0.99) ** 2)
    assert x.value == pytest.approx(np.array([[each, 0.99]] * 2))
    model.add(x[0, 0] <= 0.9)
    assert f"chance constraints cannot all hold with a confidence of at least {each:.6g}" in str(
        model.solve()
    )


@pytest.mark.parametrize(("sense", "sign"), [("<=", 1), (">=", -1)])
@pytest.mark.parametrize("correlation", [0, 0.6, 1])
def test_normal_coefficients_against_simulation(sense, sign, correlation):
    mean, sd = np.array([4.0, 6.0]), np.array([0.5, 1.0])
    covariance = np.outer(sd, sd) * [[1, correlation], [correlation, 1]]
    spread = {"covariance": covariance} if correlation else {"sd": sd}
    x, model = cp.Variable(2, nonneg=True), Model()
    model.maximize(sign * np.array([2, 3.1]) @ x)
    model.chance_normal(mean, x, sense, Normal(100, 3), confidence=0.9, name="load", **spread)
    result = model.solve()
    assert (result.status, result.probabilities["load"]) == ("optimal", pytest.approx(0.9))

    rng = np.random.default_rng(0)
    excess = rng.multivariate_normal(mean, covariance, 50_000) @ x.value
    excess -= rng.normal(100, 3, 50_000)
    assert np.mean(sign * excess <= 0) == pytest.approx(0.9, abs=0.005)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"sd": 1, "confidence": 0.3}, "from 0.5"),
        ({"confidence": 0.9}, "either sd or covariance"),
        ({"sd": [1, 2, 3], "confidence": 0.9}, "does not fit"),
        ({"covariance": [[1, 2], [2, 1]], "confidence": 0.9}, "semidefinite"),
    ],
)
def test_mistakes_are_named(options, message):
    with pytest.raises(InputError, match=message):
        Model().chance_normal([1, 2], cp.Variable(2), "<=", 5, **options)
