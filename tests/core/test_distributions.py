"""The distributions of inputs, against scipy's."""

import numpy as np
import pytest
from scipy import stats

from shark_demog.core.distributions import Distribution, Mixture, OneOf, sample

P = np.array([0.001, 0.1, 0.24, 0.3, 0.5, 0.8, 0.999])
LOGNORMAL = stats.lognorm(np.sqrt(np.log(1.25)), scale=0.4 / np.sqrt(1.25))  # mean 0.4, SD 0.2
TWINS = [
    (Distribution("normal", 5, 2), stats.norm(5, 2)),
    (Distribution("normal", 5, 2).between(4, 9), stats.truncnorm(-0.5, 2, 5, 2)),
    (Distribution("normal", 5, 2, 4.9, 6.8).between(0, 9), stats.truncnorm(-0.05, 0.9, 5, 2)),
    (Distribution("normal", 5, 2, 3.2, 5.1), stats.truncnorm(-0.9, 0.05, 5, 2)),
    (Distribution("normal", 5, 2, skew=0.4), stats.lognorm(0.4, 0, 5)),
    (Distribution("lognormal", 0.4, 0.2), LOGNORMAL),
    (Distribution("uniform", 4, low=2, high=6), stats.uniform(2, 4)),
    (Distribution("triangular", 3.5, low=2, high=8), stats.triang(0.25, 2, 6)),
    (Distribution("beta", 3.6, 0.8, 2, 6), stats.beta(2, 3, 2, 4)),
]


@pytest.mark.parametrize(("ours", "theirs"), TWINS)
def test_quantiles_and_draws(ours, theirs):
    assert ours.quantile(P) == pytest.approx(theirs.ppf(P))
    assert ours.from_normal(stats.norm.ppf(P)) == pytest.approx(theirs.ppf(P))
    drawn = ours.sample(np.random.default_rng(0), 40_000)
    assert ((ours.low < drawn) & (drawn < ours.high)).sum() == 40_000
    assert (drawn[:, np.newaxis] < theirs.ppf(P)).mean(axis=0) == pytest.approx(P, abs=0.008)


@pytest.mark.parametrize(("ours", "theirs"), TWINS[4:6])
def test_a_skewed_input_is_cut_at_its_limits(ours, theirs):
    cut = ours.between(*theirs.ppf([0.2, 0.7]))
    assert cut.quantile(P) == pytest.approx(theirs.ppf(0.2 + 0.5 * P))


def test_each_rival_estimate_takes_its_own_stretch_of_the_quantiles():
    rivals = Mixture((1.0, Distribution("uniform", 5, low=2, high=8), 9.0), (0.2, 0.5, 0.3))
    p = np.array([0, 0.19, 0.21, 0.45, 0.69, 0.71])
    assert rivals.quantile(p) == pytest.approx([1, 1, 2.12, 5, 7.88, 9])
    assert rivals.between(0, 4).from_normal(stats.norm.ppf([0.45])) == pytest.approx(3)


def test_rivals_with_no_limits_are_finite_at_the_ends_of_their_stretches():
    rivals = Mixture((Distribution("normal", 5, 0.1), Distribution("normal", 9, 0.1)), (0.5, 0.5))
    assert rivals.quantile(np.array([0, 0.5, 1])) == pytest.approx([5, 9, 9], abs=1)


def test_a_correlated_normal_is_exact_far_in_its_tails():
    assert Distribution("normal", 5, 2).from_normal(np.array([-9, 9])).tolist() == [-13, 23]


def test_options_are_drawn_by_their_weights():
    drawn = OneOf(3, [2, 0, 6]).sample(np.random.default_rng(0), 10_000)
    assert np.bincount(drawn) / 10_000 == pytest.approx([0.25, 0, 0.75], abs=0.015)


def test_correlated_normals_have_their_covariance():
    inputs = [Distribution("normal", 5, 2), Distribution("normal", 1, 3)]
    drawn = sample(inputs, np.array([[1, -0.5], [-0.5, 1]]), np.random.default_rng(0), 40_000)
    assert np.cov(drawn) == pytest.approx(np.array([[4, -3], [-3, 9]]), rel=0.03)


def test_limits_that_are_very_close_still_give_draws_between_them():
    drawn = Distribution("normal", 5, 2, 5, 5 + 1e-9).sample(np.random.default_rng(0), 100)
    assert drawn == pytest.approx(5)
