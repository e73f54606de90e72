"""The estimates and errors of the fits, against scipy and against a likelihood's curvature."""

import numpy as np
import pytest
from scipy import optimize, special, stats

from shark_demog.core import fits

Z, TOTAL = np.arange(1.0, 13), np.full(12, 40.0)
MATURE = np.array([0, 1, 1, 5, 6, 15, 17, 25, 22, 27, 23, 26.0])


@pytest.mark.parametrize("fixed_l0", [None, 50])
def test_a_growth_fit_is_that_of_least_squares(fixed_l0):
    def curve(ages, linf, k, l0=fixed_l0):
        return linf - (linf - l0) * np.exp(-k * ages)

    lengths = curve(Z, 180, 0.2, 55) + np.random.default_rng(0).normal(0, 3, 12)
    estimates, covariance = optimize.curve_fit(
        curve, Z, lengths, [180, 0.2, 55][: 3 - bool(fixed_l0)]
    )
    fit = fits.growth("von_bertalanffy", Z, lengths, fixed_l0)
    assert fit.estimates == pytest.approx(estimates, rel=1e-5)
    assert fit.covariance == pytest.approx(covariance, rel=1e-3)
    residuals, k = lengths - curve(Z, *estimates), len(estimates) + 1
    likelihood = stats.norm.logpdf(residuals, 0, np.sqrt(np.mean(residuals**2))).sum()
    assert fit.aicc == pytest.approx(-2 * likelihood + 2 * k + 2 * k * (k + 1) / (12 - k - 1))


def likelihood(intercept, slope, plateau=1):
    return stats.binom.logpmf(MATURE, TOTAL, plateau * special.expit(intercept + slope * Z)).sum()


def slopes(function, at):
    steps = 1e-4 * np.eye(len(at))
    return np.array([(function(at + step) - function(at - step)) / 2e-4 for step in steps])


@pytest.mark.parametrize("ogive", [fits.ogive, fits.ogive_with_plateau])
def test_an_ogives_covariance_is_from_the_curvature_at_the_peak(ogive):
    def gradient(at):
        return slopes(lambda p: likelihood(*p), at)

    fit = ogive(Z, MATURE, TOTAL)
    assert gradient(fit.estimates) == pytest.approx(0, abs=1e-4)
    curvature = slopes(gradient, fit.estimates)
    assert fit.covariance == pytest.approx(np.linalg.inv(-curvature), rel=1e-4)


def test_there_is_no_plateau_where_all_adults_breed():
    assert fits.ogive_with_plateau(Z, np.minimum(2 * MATURE, TOTAL), TOTAL) is None
    assert fits.ogive_with_plateau(Z, TOTAL * special.expit(Z - 5), TOTAL) is None


def test_a_plateau_is_found_where_the_ogive_rises_slowly():
    fit = fits.ogive_with_plateau(Z, 25 * TOTAL * 0.6 * special.expit(0.2 * Z - 0.5), 25 * TOTAL)
    assert fit.estimates == pytest.approx([-0.5, 0.2, 0.6])


def test_a_percentile_carries_the_errors_of_both_estimates():
    def p95(p):
        return (np.log(19) - p[0]) / p[1]

    fit = fits.ogive_with_plateau(Z, MATURE, TOTAL)
    gradient = slopes(p95, fit.estimates)
    se = np.sqrt(gradient @ fit.covariance @ gradient)
    assert fits.percentile(fit, 0.95) == pytest.approx((p95(fit.estimates), se))


def test_small_errors_have_their_correlation():
    fit = fits.Fit(np.zeros(2), np.array([[0.04, -0.01], [-0.01, 0.01]]))
    assert fit.correlation == pytest.approx(np.array([[1, -0.5], [-0.5, 1]]))


@pytest.mark.parametrize("k", [0.02, 0.2, 2])
@pytest.mark.parametrize("model", ["von_bertalanffy", "gompertz", "logistic"])
def test_a_growth_fit_finds_slow_and_fast_growers(model, k):
    ages = np.linspace(0, 20, 41)
    fall = np.exp(-k * ages)
    lengths = {
        "von_bertalanffy": 300 - 240 * fall,
        "gompertz": 300 * 0.2**fall,
        "logistic": 300 / (1 + 4 * fall),
    }[model]
    assert fits.growth(model, ages, lengths).estimates == pytest.approx([300, k, 60], rel=1e-6)


def test_a_search_that_does_not_settle_gives_no_errors(monkeypatch):
    search = optimize.least_squares
    monkeypatch.setattr(
        optimize, "least_squares", lambda *a, **k: search(*a, **k | {"max_nfev": 2})
    )
    assert np.isnan(fits.growth("von_bertalanffy", Z, 180 - 125 * np.exp(-0.2 * Z)).se).all()


@pytest.mark.parametrize("seed", range(4))
def test_the_plateau_of_a_small_sample_is_the_likeliest_on_a_grid(seed):
    """Such a likelihood has several peaks."""
    rng = np.random.default_rng(seed)
    z = rng.uniform(0, 30, 80)
    mature = 1.0 * (rng.random(80) < 0.5 * special.expit(0.6 * (z - 10)))

    def likelihood(intercept, slope, plateau):
        shares = plateau * special.expit(intercept + slope * z)
        return np.log(np.where(mature, shares, 1 - shares)).sum(axis=-1)

    middle, slope, plateau, _ = np.ogrid[0:30:31j, 0.1:3:15j, 0.2:0.95:16j, :1]
    fit = fits.ogive_with_plateau(z, mature, np.ones(80))
    assert likelihood(*fit.estimates) >= likelihood(-slope * middle, slope, plateau).max()
