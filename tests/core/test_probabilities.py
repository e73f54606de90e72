"""Normal and lognormal probabilities, against scipy's."""

import numpy as np
import pytest
from scipy import stats

from shark_demog.core.probabilities import below, both_below, exceeded, score


@pytest.mark.parametrize("rho", [-0.999, -0.6, 0, 0.3, 0.95, 0.9999])
def test_the_joint_probability_is_the_integral_of_the_conditional_one(rho):
    h, k = np.array([[-2, 0.3, 0, 1.5, 40, -40], [1, 0.31, 0, -0.7, 0.5, 2]])
    x = np.linspace(-9, np.clip(h, -9, 9), 200_001)
    given = stats.norm.pdf(x) * stats.norm.cdf((k - rho * x) / np.sqrt(1 - rho**2))
    expected = ((given[1:] + given[:-1]) / 2 * np.diff(x, axis=0)).sum(axis=0)
    assert both_below(h, k, np.full(6, rho)) == pytest.approx(expected, abs=1e-6)


def test_ratios_that_move_as_one():
    h, k = np.array([0.5, 0.5]), np.array([1.0, 1.0])
    expected = [stats.norm.cdf(0.5), stats.norm.cdf(0.5) - stats.norm.cdf(-1)]
    assert both_below(h, k, np.array([1 + 1e-12, -1])) == pytest.approx(expected, abs=1e-6)
    assert both_below(h, k, np.array([1, -1 - 1e-12])) == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize("rho", [-1, -0.9999, 1])
def test_none_of_the_four_quadrants_has_a_negative_probability(rho):
    h, k = np.random.default_rng(0).normal(size=(2, 500))
    both = both_below(h, k, np.full(500, rho))
    quadrants = [both, below(h) - both, below(k) - both, 1 - below(h) - below(k) + both]
    assert np.min(quadrants) > -1e-15


@pytest.mark.parametrize(
    ("name", "theirs"),
    [("normal", stats.norm(1.2, 0.6)), ("lognormal", stats.lognorm(np.log(1.25) ** 0.5, 0, 1.2))],
)
def test_each_distribution(name, theirs):
    estimate, sd = np.array([1.2]), np.array([0.6])
    assert below(score(estimate, sd, 0.85, name)) == pytest.approx(theirs.sf(0.85))
    assert exceeded(estimate, sd, 0.7, name) == pytest.approx(theirs.isf(0.7))


@pytest.mark.parametrize("name", ["normal", "lognormal"])
def test_with_no_spread_a_probability_is_0_or_1(name):
    estimates = np.array([0, 0.9, 1, 1.1])
    assert below(score(estimates, np.zeros(4), 1, name)).tolist() == [0, 0, 0, 1]
    assert exceeded(estimates, np.zeros(4), 0.7, name).tolist() == estimates.tolist()
