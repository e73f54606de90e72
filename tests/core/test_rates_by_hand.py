"""Growth rates, mean mortalities and what follows from them, against their equations."""

from dataclasses import FrozenInstanceError, replace

import numpy as np
import pytest
from scipy.optimize import brentq, minimize_scalar
from scipy.stats import norm

from shark_demog.core import aggregated, euler_lotka, life_table, mortality, probabilities
from shark_demog.core.aggregated import Conventions
from shark_demog.core.arrays import quietly
from shark_demog.core.recruitment import CONSTANT, Curve
from shark_demog.simulation.sampler import Sampler
from tests.samples import FULL, simple, stock


def drawn(content, draws=1, **changes):
    return Sampler(stock(content, **changes)).sample(np.random.default_rng(0), draws).life


SHARK = drawn(simple(0.15, age=5.4, lifespan=20, litter=3))


def adults(r):
    return np.exp(r * 5.4) - np.exp(-0.15 + r * 4.4)


def years(rate):
    return 1 - np.exp(-rate * (20 - 5.4 + 1))


@pytest.mark.parametrize(("survivorship", "age"), [("exact", 5.4), ("whole_year", 5)])
def test_each_aggregated_rate_solves_its_published_equation(survivorship, age):
    recruits, rebound = 1.5 * np.exp(-0.15 * age), 1.25 * -np.expm1(-0.225) / years(0.225)
    equations = {
        "eberhardt": lambda r: adults(r) - recruits * years(0.15 + r),
        "skalski": lambda r: adults(r) - recruits,
        "rebound": lambda r: adults(r / 2) - rebound * years(0.15 + r / 2),
        "dim": lambda r: r * (5.4 + np.exp(-0.15) / (np.exp(r) - np.exp(-0.15))) - 1,
    }
    for method, equation in equations.items():
        found = aggregated.rmax(SHARK, method, Conventions("maturity", survivorship=survivorship))
        assert found == pytest.approx(brentq(equation, 0, 1)), method


@pytest.mark.parametrize("method", aggregated.METHODS)
def test_an_aggregated_method_asks_for_just_the_inputs_that_change_its_rate(method):
    def changes(**other):
        life = drawn(simple(0.15, age=5.4, **{"lifespan": 20, "litter": 3} | other))
        rates = (aggregated.rmax(each, method, Conventions("maturity")) for each in (life, SHARK))
        return next(rates) != pytest.approx(next(rates))

    about = aggregated.METHODS[method]
    assert (about.needs_litter, about.needs_lifespan) == (changes(litter=4), changes(lifespan=15))


@pytest.mark.parametrize("r", [-4, -0.6, -0.2, -0.19, 0, 2])
@quietly
def test_eberhardts_rate_on_both_sides_of_its_false_root(r):
    recruits = np.exp(4 * r) / np.exp(-(0.2 + r) * np.arange(6)).sum()
    assert aggregated.eberhardt(*np.array([[4], [0.2], [recruits], [6]])) == pytest.approx(
        r, abs=1e-9
    )


@pytest.mark.parametrize("weight", [0.005, 0.05, 3])
@quietly
def test_a_plus_group_is_the_same_as_its_years_written_out(weight):
    ages = np.arange(2000)
    maternity = weight * np.where(ages < 2, 0, np.exp(-0.3 * np.maximum(ages - 4, 0)))
    tail = euler_lotka.Tail(maternity[4:5], np.array([4.0]), np.array([0.3]))
    r, time, total, cohort_time = euler_lotka.solve(maternity[:5, np.newaxis], tail)
    discounted = np.exp(np.log(maternity) - r * ages)
    assert (1, time[0]) == pytest.approx((discounted.sum(), ages @ discounted), rel=1e-5)
    assert total == pytest.approx(maternity.sum())
    assert cohort_time == pytest.approx(np.average(ages, weights=maternity))


def test_mean_mortality_covers_each_draws_own_ages():
    by_age = {"estimators": ["lorenzen_weight"]}
    life = drawn(FULL, 4, mortality=by_age, lifespan={"observed": "14-22"})
    survival = np.exp(-life.mortality)
    for first in (None, 6):
        own = [survival[first : int(last) + 1, i].mean() for i, last in enumerate(life.oldest)]
        assert life.mean_mortality(first) == pytest.approx(-np.log(own))


@quietly
def test_the_smoothed_m_has_the_least_squares():
    m = np.array([0.6, 0.2, 0.35, 0.3, 0.1, 0.25])

    def curve(c):
        return 0.6 * np.exp(-c * np.arange(6))

    best = minimize_scalar(lambda c: ((curve(c) - m) ** 2).sum()).x
    assert mortality.smoothed(m) == pytest.approx(curve(best))


def test_estimates_of_m_are_weighted_or_taken_draw_by_draw():
    flat, by_age = np.array([0.1, 0.2]), np.array([[0.5, 0.6], [0.3, 0.4]])
    weighted = mortality.combine([by_age, flat], mortality.Recipe(("a", "b"), weights=[1, 3]))
    assert weighted == pytest.approx(0.25 * by_age + 0.75 * flat)
    parts = [mortality.Chosen([0, 2], by_age), mortality.Chosen([3, 1], flat)]
    assert mortality.merged(parts).tolist() == [[0.5, 0.2, 0.6, 0.1], [0.3, 0.2, 0.4, 0.1]]


def test_the_outputs_that_follow_from_the_basic_ones():
    basic = {
        "rmax": [0.1, -0.1, 0.001],
        "net_reproductive_rate": [8, 0.5, 1.25],
        "age0_survival": [0.5, 0.8, 0.8],
        "generation_time": [20, 10, 10],
        "cohort_generation_time": [22, 9, 11],
    }
    output = life_table.LifeTable({name: np.array(x) for name, x in basic.items()}).output
    assert output("steepness") == pytest.approx([0.5, 0.2, 0.2])
    assert output("spr_mer") == pytest.approx([0.5, 1, 1])
    assert output("inflection_point") == pytest.approx([0.633 - 0.187 * np.log(2), 1, 1])


def test_the_shape_of_a_production_curve_from_its_inflection_point():
    n = np.array([0.05, 0.5, 2, 40])
    points = np.array([*n ** (-1 / (n - 1)), 1 / np.e, 1])
    assert life_table.shape(points) == pytest.approx([*n, 1, np.nan], nan_ok=True)


@pytest.mark.parametrize(
    ("option", "shape", "steepness", "alpha"),
    [
        (2, (1.5,), 0.2 * np.exp(1.2), np.exp(1.5)),
        (3, (0.6,), 0.6, 6),
        (3, (0.15,), 0.15, 0.6 / 0.85),
        (CONSTANT, (), 1, np.inf),
        (5, (0.4, 0.1), 0.55, np.inf),
        (8, (0.3, 2), 0.8, 4 * 0.96 / 0.84),
        (9, (0.6, 2), 0.6, 3 ** (1 / 0.64)),
    ],
)
def test_a_curves_steepness_and_its_slope_at_the_origin(option, shape, steepness, alpha):
    curve = Curve(option, 100, 1000, shape)
    found = curve.steepness, curve.alpha, curve.slope
    assert found == pytest.approx((steepness, alpha, alpha / 10))


def test_a_lognormal_estimate_of_zero_is_below_any_level():
    estimate, sd = np.array([0, 0.5]), np.full(2, 0.5)
    scores = probabilities.score(estimate, sd, 0.25, "lognormal")
    assert probabilities.below(scores) == pytest.approx([0, norm.cdf(np.log(2) ** 0.5)])
    assert probabilities.exceeded(estimate, sd, 0.5, "lognormal").tolist() == [0, 0.5]


@pytest.mark.parametrize("r", [-0.002, 0.002])
def test_a_step_towards_the_growth_rate_has_an_error_of_the_fourth_order(r):
    """That is what allows so few steps, with no check of the last."""
    ages, shares = np.array([2.0, 3, 5, 12]), np.array([0.4, 0.3, 0.2, 0.1])
    moments = np.vander(ages, 4, increasing=True).T @ (shares * np.exp(r * ages))
    step, time, settled = euler_lotka._step(moments)
    assert step == pytest.approx(r, abs=(r * 3) ** 4 / 10)
    assert time == pytest.approx(shares @ ages, abs=10 * abs(r * 3) ** 3)
    assert not settled


def test_an_ordinary_life_table_needs_no_search(monkeypatch):
    monkeypatch.delattr(euler_lotka, "discount_rate")
    basic, ages = life_table.basic_outputs(SHARK), np.arange(6, 21)
    maternity = 1.5 * np.exp(-0.15 * ages)
    discounted = maternity * np.exp(-basic["rmax"] * ages)
    assert discounted.sum() == pytest.approx(1, rel=1e-12)
    assert basic["generation_time"] == pytest.approx(discounted @ ages, rel=1e-9)
    assert basic["cohort_generation_time"] == pytest.approx(np.average(ages, weights=maternity))


@pytest.mark.parametrize(("age", "alpha"), [("maturity", 5), ("first_breeding", 7)])
@pytest.mark.parametrize(("ages", "first"), [("adult", 7), ("all_ages", 0)])
def test_the_conventions_choose_the_age_and_the_mortality(age, alpha, ages, first):
    life = drawn(
        FULL,
        maturity={"model": "knife_edge", "age": 5},
        reproduction={"litter_size": 4, "cycle_years": 1, "delay_years": 2},
    )
    m = -np.log(life.survival[first:].mean(axis=0))
    expected = aggregated.dim(np.array([alpha]), m)
    assert aggregated.rmax(life, "dim", Conventions(age, ages)) == pytest.approx(expected)
    assert life_table.mortality_outputs(life)["age0_survival"] == life.survivorship[1]


@pytest.mark.parametrize(("first", "ages"), [(None, slice(5, 13)), (2, slice(2, 13))])
def test_scaling_gives_the_shape_of_one_estimator_the_level_of_another(first, ages):
    life = drawn(FULL, maturity={"model": "knife_edge", "age": 5})
    life = replace(life, reproduction=life.reproduction._replace(delay=np.zeros(1)))
    scaling = mortality.Scaling("jensen_k", first, 12)
    shape, level = life.estimate("lorenzen_weight"), life.estimate("jensen_k")
    for name, expected in (("lorenzen_weight", shape / shape[ages].mean()), ("then_hoenig", 1)):
        scaled = replace(life, recipe=mortality.Recipe((name,), scaling=scaling))
        assert scaled.mortality == pytest.approx(expected * level)


def test_each_draw_takes_its_own_estimator_and_that_estimators_error():
    life, names, error = drawn(FULL, 3), ("jensen_k", "lorenzen_weight"), np.array([0.5, 2, 3])
    choice = np.array([0, 1, 0])
    expected = np.where(choice, life.estimate(names[1]), life.estimate(names[0]) * error)
    recipe = mortality.Recipe(names, "random", choice=choice, errors={names[0]: error})
    assert replace(life, recipe=recipe).survival == pytest.approx(np.exp(-expected))
    assert replace(life, recipe=recipe).estimate(names[0]) == pytest.approx(
        life.estimate(names[0]) * error
    )


def test_survival_is_that_of_the_scaled_m_where_each_draw_takes_its_own_estimator():
    life, names, choice = drawn(FULL, 2), ("lorenzen_weight", "charnov"), np.array([0, 1])
    shape = np.where(choice, life.estimate(names[1]), life.estimate(names[0]))
    expected = shape / shape[2:13].mean(axis=0) * life.estimate("jensen_k")
    scaling = mortality.Scaling("jensen_k", 2, 12)
    recipe = mortality.Recipe(names, "random", choice=choice, scaling=scaling)
    assert replace(life, recipe=recipe).survival == pytest.approx(np.exp(-expected))


def test_a_life_history_cannot_be_changed_under_the_schedules_that_it_keeps():
    for holder, name in ((SHARK, "oldest"), (SHARK.traits, "ages")):
        with pytest.raises(FrozenInstanceError):
            setattr(holder, name, getattr(holder, name))


def test_a_litter_of_under_one_pup_is_the_largest_whatever_the_lifespan():
    assert drawn(simple(lifespan="12-20", litter=0.5), 5).largest_litter.tolist() == [0.5] * 5


def test_schedules_of_many_draws_with_one_m_and_their_own_lifespans():
    life = drawn(simple("0.1-0.2", lifespan="12-20", litter=4), 2000)
    m, breeds = life.mortality, (life.ages >= 5) & (life.ages <= life.oldest)
    assert np.allclose(life.maternity, 2 * breeds * np.exp(-m * life.ages))
    assert np.allclose(life.survivorship_at(np.array([0.5])), np.exp(-m / 2))
    assert life.largest_litter.tolist() == [4] * 2000


def test_the_adults_of_a_stock_that_matures_at_once_begin_at_age_1():
    assert drawn(simple(age=0.4, lifespan=6)).first_breeding_class == 1


@pytest.mark.parametrize("weight", [0.5, 0.02])
def test_the_f_that_brings_a_lightly_fished_plus_group_to_replacement(weight):
    """It is negative for the stock that falls short with no fishing."""
    weights, exposure = np.array([[0.6], [weight]]), np.array([[0], [0.1]])
    tail = euler_lotka.Tail(weights[1], exposure[1], np.array([0.3]), 0.1)
    z = euler_lotka.discount_rate(weights, exposure, tail)[0]
    assert 0.6 + weight * np.exp(-0.1 * z) / -np.expm1(-0.3 - 0.1 * z) == pytest.approx(1)
