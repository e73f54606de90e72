"""The quick paths for wide blocks, against the formulas written out."""

import numpy as np
import pytest

from shark_demog.core.arrays import WIDE, exponential, quietly
from shark_demog.core.reproduction import Ogive, Reproduction


def column(*limits):
    return np.arange(*limits, dtype=float)[:, np.newaxis]


@pytest.mark.parametrize("draws", [1, WIDE])
@pytest.mark.parametrize(
    "ages", [column(1), column(2), column(31), column(401), column(3, 20), column(20) + 0.5]
)
def test_exponential_is_the_formula(ages, draws):
    slope, intercept = np.random.default_rng(1).uniform(-1, 1, (2, draws))
    expected = np.exp(slope * ages + intercept)
    np.testing.assert_allclose(exponential(slope, intercept, ages), expected, rtol=1e-12)


@quietly
def test_an_ogive_too_steep_for_a_series_is_still_a_step():
    ogive = Ogive.through(np.full(WIDE, 20.5), np.full(WIDE, 20.51))
    np.testing.assert_allclose(ogive.at(column(40))[:, 0], np.arange(40) > 20.5, atol=1e-12)


def test_each_draw_mates_its_own_delay_before_the_birth():
    ages, delay, one = column(30), np.linspace(0, 2.5, WIDE), np.ones(1)
    fecundity = Reproduction(one, None, one, delay, one).fecundity(ages, Ogive(-6 * one, one))
    expected = (ages >= np.maximum(delay, 1)) / (1 + np.exp(6 - (ages - delay)))
    np.testing.assert_allclose(fecundity, expected, rtol=1e-12)
