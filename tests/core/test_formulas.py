"""Corners of the formulas that no published table reaches, each against its definition."""

import math

import numpy as np
import pytest

from shark_demog.core import recruitment, sobol
from shark_demog.core.equilibrium import Equilibrium
from shark_demog.stock.biology import life_history
from tests.samples import simple, stock


def life_of(content):
    return life_history(stock(content).spec)


def test_baranovs_catch_when_ages_are_selected_unequally():
    life = life_of(simple(mortality=0.1, age=1, lifespan=2))
    selected, f = [0, 0.5, 1], 0.4
    model = Equilibrium(life, np.array([selected]).T, np.ones((3, 1)))
    expected = sum(f * s / (0.1 + f * s) * (1 - math.exp(-0.1 - f * s)) for s in selected)
    assert model.catch(np.ones((3, 1)), np.array([f])) == pytest.approx([expected])


def test_survivorship_within_a_year_takes_that_years_mortality():
    life = life_of(simple(mortality=[0.5, 0.3, 0.2, 0.1]))
    assert life.survivorship_at(np.array([2.25])) == pytest.approx([math.exp(-0.5 - 0.3 - 0.05)])
    assert life.survivorship_at(np.array([0.4])) == pytest.approx([math.exp(-0.2)])


def test_survival_based_recruitment_with_a_bent_curve():
    pups = np.array([0.001, 500, 1000])
    survival = recruitment.survival_based(pups, 100, 1000, z_fraction=0.5, beta=3) / pups
    assert survival == pytest.approx([0.1**0.5, 0.1 ** (1 - 0.5 * 7 / 8), 0.1])


def test_the_last_breeding_age_still_breeds():
    content = simple(age=2)
    content["reproduction"]["last_age"] = 4
    assert life_of(content).fecundity[:7, 0].tolist() == [0, 0, 1, 1, 1, 0, 0]


def test_an_interaction_counts_in_the_total_share_alone():
    a, b, other_a, other_b = np.random.default_rng(1).standard_normal((4, 200_000))
    runs = (x + x * y for x, y in ((a, b), (other_a, other_b), (other_a, b)))
    assert sobol.shares(*runs) == pytest.approx((0.5, 1), abs=0.02)


def test_noise_never_makes_a_share_of_variance_less_than_none_or_more_than_all():
    first, second = np.zeros(2), np.array([1.0, -1])
    assert sobol.shares(first, second, 3 * second) == (0, 1)


def test_an_output_that_varies_only_by_rounding_has_no_shares_of_variance():
    first, noise = np.full(1000, 0.1), np.random.default_rng(0).standard_normal(1000)
    assert np.isnan(sobol.shares(first, *[first + 1e-13 * noise] * 2)).all()
    assert sobol.shares(first, *[first + 1e-11 * noise] * 2) == (1, 1)
