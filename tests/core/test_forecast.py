"""The timing within a year of the projection from a run, on a stock that can be worked by hand."""

import math

import numpy as np
import pytest

from shark_demog.core.forecast import AnnualF, Biology, Population, forecast
from shark_demog.core.recruitment import CONSTANT, Curve

ADULTS, M, PUPS = 1000.0, 0.3, 4


def adults_alone(catch, **timing):
    """Two years of a stock whose adults are all fished, and get no recruits yet."""
    adult = np.array([[0, 0, 1.0]])
    biology = Biology(np.full((1, 3), M), PUPS * adult, adult, adult[None], adult[None])
    population = Population(
        **{"spawning_time": 0, "pope": False} | timing,
        numbers=ADULTS * adult,
        biology=[biology],
        entry=np.ones(1),
        settled=np.ones((1, 3)),
        in_numbers=np.ones(1, dtype=bool),
        curve=Curve(CONSTANT, 10, 100, ()),
        annual_f=AnnualF("sum", slice(None), 0, np.ones(1)),
    )
    paths = forecast(population, np.ones(2), np.full((2, 1, 1), catch))
    return paths.spawning.ravel(), paths.f.ravel()


def test_popes_catch_is_taken_at_mid_year():
    spawning, rate = adults_alone(200, pope=True)
    at_mid_year = ADULTS * math.exp(-M / 2)
    assert rate[0] == pytest.approx(200 / at_mid_year)
    assert spawning[1] == pytest.approx(PUPS * (at_mid_year - 200) * math.exp(-M / 2))


def test_fish_that_die_before_spawning_do_not_count():
    z = M + 0.2
    spawning, f = adults_alone(ADULTS * 0.2 / z * -math.expm1(-z), spawning_time=0.25)
    assert f[0] == pytest.approx(0.2)
    assert spawning[0] == pytest.approx(PUPS * ADULTS * math.exp(-z / 4))
