"""A fished life table, at equilibrium and year by year, against plain loops."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import brentq

from shark_demog.core import one_fleet
from shark_demog.core.arrays import quietly
from shark_demog.core.equilibrium import Equilibrium
from shark_demog.simulation.sampler import Sampler
from tests.projection.slow_twin import Twin
from tests.samples import simple, stock

WEIGHT = np.linspace(1, 6, 9)
RISING = [0.1, 0.3, 0.5, 0.8, 1, 1, 0.9, 0.8, 0.7]


def pair(selectivity, plus_group=False, steepness=None, m=0.2, litter=4):
    """One stock of nine ages, as the model and as its slow twin."""
    lifespan = {"observed": 8, "plus_group": plus_group}
    sampler = Sampler(stock(simple(m, age=3, litter=litter), lifespan=lifespan))
    life = sampler.sample(np.random.default_rng(0), 1).life
    stated = steepness and np.array([steepness])
    model = Equilibrium(life, np.array(selectivity, float)[:, None], WEIGHT[:, None], stated)
    fecundity = [0] * 3 + [litter / 2] * 6
    return model, Twin([m] * 9, fecundity, selectivity, WEIGHT, steepness, plus_group)


PAIRS = [
    pair(RISING),
    pair(RISING, plus_group=True, steepness=0.45),
    pair([0.6] * 9),
    pair([0, 0] + [1] * 7),
    pair([0, 0] + [1] * 7, plus_group=True),
]
each_stock = pytest.mark.parametrize(("model", "twin"), PAIRS)


def steady(twin, f):
    return np.array(twin.equilibrium(f))


def a_year_on(twin, numbers, f):
    left = [n * np.exp(-twin.total_mortality(age, f)) for age, n in enumerate(numbers)]
    return np.array([0, *left[:-2], left[-2] + twin.plus_group * left[-1]])


@each_stock
def test_the_equilibrium_at_an_f_and_the_f_of_that_equilibrium(model, twin):
    f, numbers = np.array([0.15]), steady(twin, 0.15)
    pups = np.array([twin.pups(numbers)])
    assert model.numbers(f)[:, 0] == pytest.approx(numbers)
    assert model.catch(model.numbers(f), f) == pytest.approx(twin.steady_catch(0.15))
    assert model.f_at(pups) == pytest.approx(0.15)
    assert model.numbers_with(pups)[:, 0] == pytest.approx(numbers)
    assert model.f_at(model.unfished) == 0
    above = model.numbers_with(2 * model.unfished)
    assert above[:, 0] == pytest.approx(2 * steady(twin, 0))


@each_stock
def test_f_msy_is_where_the_slope_of_yield_is_zero(model, twin):
    rise = twin.steady_catch(0.1 + 1e-6) - twin.steady_catch(0.1 - 1e-6)
    assert model.marginal_yield(np.array([0.1])) == pytest.approx(rise / 2e-6)
    assert model.f_at_peak() == pytest.approx(twin.f_msy)


@pytest.mark.parametrize("old", [1, 4, 20])
def test_the_highest_peak_of_yield_in_a_stock_that_no_f_wipes_out(old):
    model, twin = pair([0] * 3 + [old] * 6, litter=4.2)
    rates = np.linspace(0, 3, 301)
    best = rates[np.argmax([twin.steady_catch(f) for f in rates])]
    assert model.f_msy() == pytest.approx(best, abs=0.01)
    assert model.f_critical(np.ones(1)) == np.inf


def test_a_peak_of_yield_at_a_very_low_f_and_a_yield_that_never_stops_rising():
    model, twin = pair([0] * 5 + [100] * 4, litter=2)
    best = max(np.linspace(0, 0.05, 251), key=twin.steady_catch)
    assert model.f_msy() == pytest.approx(best, abs=2e-4)
    assert pair([0] * 8 + [0.1])[0].f_msy() == 3


def test_f_above_the_peak_is_overfishing_even_where_yield_rises_again():
    model, twin = pair([0] * 3 + [0.02] * 2 + [20] * 4, litter=2.5)
    peak = max(np.linspace(0, 3, 301), key=twin.steady_catch)
    assert twin.steady_catch(0.3) < twin.steady_catch(0.31) < twin.steady_catch(peak)
    found = [model.is_overfishing(np.array([f])).item() for f in (peak - 0.01, peak + 0.01, 0.3)]
    assert found == [False, True, True]


def test_each_draw_has_the_critical_f_of_its_own_selectivity():
    (model, twin), (_, other) = PAIRS[3], PAIRS[0]
    both = replace(model, selectivity=np.column_stack([model.selectivity, RISING]))
    first, second = both.f_critical(np.ones(2))
    assert (twin.growth_rate(first), other.growth_rate(second)) == pytest.approx((0, 0), abs=1e-9)


@pytest.mark.parametrize(("share", "f_msy"), [(0.99, 0), (1.01, np.inf)])
def test_only_a_stock_that_replaces_itself_can_be_fished(share, f_msy):
    model, _ = pair([0] * 8 + [1], litter=share * 2 / np.exp(-0.2 * np.arange(3, 9)).sum().item())
    assert model.f_at_peak() == f_msy
    assert model.is_overfishing(np.array([0.1])) == (share < 1)
    assert model.recruits(np.array([0.9])) < 0  # the loss of a tenth of its pups wipes it out
    assert model.steepness == pytest.approx(max(share / (4 + share), 0.2))


@each_stock
def test_growth_under_fishing_ends_at_the_critical_f(model, twin):
    r, spr = model.growth(0.15)
    assert r == pytest.approx(twin.growth_rate(0.15))
    assert spr == pytest.approx(twin.pups(twin.per_recruit(0.15)) / twin.unfished_pups)
    critical = model.f_critical(model.growth(0)[0])
    assert twin.growth_rate(critical[0]) == pytest.approx(0, abs=1e-9)


@each_stock
def test_a_stock_that_is_passing_through_keeps_its_age_structure(model, twin):
    numbers = model.numbers_under(np.array([0.3]), np.array([2.0]))[:, 0]
    assert (twin.pups(numbers), numbers[0]) == pytest.approx((2, twin.recruits(2)))
    change = a_year_on(twin, numbers, 0.3)[1:] / numbers[1:]
    assert change == pytest.approx(change[0])


@each_stock
@pytest.mark.parametrize("catch_years", [0, 2, 4])
@quietly
def test_years_of_catch_and_then_of_constant_f(model, twin, catch_years):
    start, luck, rates = steady(twin, 0.1), np.array([1.3, 0.6, 1, 0.9]), np.array([0, 0.2, 1, 2])
    shares = np.tile([0, 0.3, 1.5, 50], (catch_years, 1))
    years = list(one_fleet.project(model, start[:, None], np.array([2.0]), shares, rates, luck))
    for level, f in enumerate(rates):
        numbers = start.copy()
        for year, (found, deviation) in enumerate(zip(years, luck, strict=True)):
            pups, supplied = twin.pups(numbers), True
            numbers[0] = twin.recruits(pups) * deviation
            rate = f
            if year < catch_years:
                rate, supplied = f_taking(twin, numbers, 2 * shares[year, level])
            expected = [pups, rate, twin.catch(numbers, rate), float(supplied)]
            assert np.array(found)[:, 0, level] == pytest.approx(expected, rel=1e-7)
            numbers = a_year_on(twin, numbers, rate)


def f_taking(twin, numbers, catch):
    if twin.catch(numbers, 3) < catch:
        return 3, False
    return brentq(lambda f: twin.catch(numbers, f) - catch, 0, 3), True


def test_a_catch_is_taken_up_to_what_the_highest_f_gives():
    model, twin = PAIRS[0]
    start = steady(twin, 0)
    most, shares = np.array([twin.catch(start, 3)]), np.array([[0.9999, 1.0001]])
    (year,) = one_fleet.project(model, start[:, None], most, shares, np.zeros(2), np.ones(1))
    assert year.supplied.tolist() == [[True, False]]
    assert year.f[0] == pytest.approx([f_taking(twin, start, 0.9999 * most[0])[0], 3])


@quietly
def one_year(start, catch):
    model, asked = PAIRS[0][0], np.array([catch])
    (year,) = one_fleet.project(model, start[:, None], asked, np.ones((1, 1)), *np.ones((2, 1)))
    return [each.item() for each in year[1:]]


def test_a_lone_catch_level_is_solved_to_the_end():
    twin = PAIRS[0][1]
    start = steady(twin, 0)
    assert one_year(start, twin.catch(start, 2.5))[0] == pytest.approx(2.5, rel=1e-7)


def test_a_stock_that_is_all_but_gone_is_fished_at_the_highest_f_for_what_it_has():
    twin = PAIRS[0][1]
    start = steady(twin, 0) / 1000
    start[0] = twin.recruits(twin.pups(start))
    f, most, supplied = one_year(start, 0.5)
    assert (f, most, supplied) == (3, pytest.approx(twin.catch(start, 3)), False)
    assert one_year(start, most * (1 + 1e-12)) == [3, most, True]  # short only by rounding


def test_each_draw_has_no_fish_past_its_own_lifespan():
    life = Sampler(stock(simple(lifespan="12-20"))).sample(np.random.default_rng(0), 5).life
    numbers = Equilibrium(life, np.ones(life.ages.shape), np.ones(1)).per_recruit(np.array([0.05]))
    assert numbers == pytest.approx(np.exp(-0.15 * life.ages) * (life.ages <= life.oldest))
