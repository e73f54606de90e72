"""A rebuilding plan, against plain projections of the levels and years that it gives."""

import csv
import io

import numpy as np
import pytest

import shark_demog as sd
from shark_demog.output.figures import projection as figures
from shark_demog.output.views import projection as views
from tests.projection import toy_fit, toy_ss3
from tests.projection.toy_fit import Toy
from tests.samples import simple, write

OVERFISHED = Toy(catch=9000)


def generation_time():
    ages = np.arange(2000)
    pups = np.exp(-0.15 * ages) * toy_fit.FECUNDITY[np.minimum(ages, 12)]
    return ages @ pups / pups.sum()


def assert_highest(source, plan, first=2021, catch="tac", **options):
    """Each answer meets the probability in the target year, and the next level up does not."""
    for name, level, step in ((catch, plan.tac, 1), ("f", plan.f, 0.001)):
        levels, years = {name: [level, level + step]}, plan.target_year - first + 1
        result = sd.project(source, **levels, years=years, **options)
        own, more = (rung.p_above_msy[-1] for rung in result.rungs)
        assert own >= result.probability > more


@pytest.mark.parametrize(("probability", "is_slow"), [(0.6, False), (0.99, True)])
def test_the_target_year_and_what_meets_it(cli, probability, is_slow):
    run = OVERFISHED.write("run")
    result = sd.project(run, rebuild=True, probability=probability, tac=range(0, 151, 25))
    plan = result.rebuilding
    chances = sd.project(run, tac=[0], years=40).rungs[0].p_above_msy
    year = 2021 + [each >= probability for each in chances].index(True)
    assert (plan.year_without_fishing, year > 2033) == (year, is_slow)
    assert plan.generation_time == pytest.approx(generation_time())
    assert plan.target_year == result.years[-1] == (year + 11 if is_slow else 2033)
    assert result.rungs[0].first_year["above_msy"] == year
    assert result.rungs[-1].first_year is None or not result.rungs[-1].first_year["above_msy"]
    assert result.tac_at_target["above_msy"] == plan.tac >= result.tac_at_target["kobe_green"]
    assert_highest(run, plan, probability=probability)


@pytest.mark.parametrize(("year", "target"), [(2033, 2033), (2034, 2045)])
def test_the_tenth_year_of_the_policy_is_within_it(cli, year, target):
    chances = sd.project(OVERFISHED.write("run"), tac=[0]).rungs[0].p_above_msy
    probability = chances[year - 2021] - 1e-5
    plan = sd.project("run", rebuild=True, probability=probability, tac=[0]).rebuilding
    assert (plan.year_without_fishing, plan.target_year) == (year, target)


def test_a_stock_that_has_yet_to_fall_below_has_not_rebuilt(cli):
    options = {"interim_catch": [25_000] * 3, "tac": [0]}
    result = sd.project(Toy().write("run"), rebuild=True, years=30, **options)
    met = [each >= 0.7 for each in result.rungs[0].p_above_msy]
    assert (met[0], met[3], len(met)) == (True, False, 30)
    assert result.rebuilding.year_without_fishing == 2021 + met.index(True, 3)


def test_a_target_year_overrules_and_tonnes_give_tonnes(cli):
    options = ("project", OVERFISHED.write("run"), "--catch", "0:9000:1000", "--target-year", 2040)
    result = sd.project("run", catch=range(0, 9001, 1000), target_year=2040)
    plan = result.rebuilding
    assert_highest("run", plan, catch="catch")
    assert result.level_at_target["above_msy"] == plan.tac
    assert (
        f"from {plan.year_without_fishing}. One generation is 11.2 years, and the target is 2040. "
        f"That target is met by a TAC of up to {plan.tac:,} t a year, or by an F of up to {plan.f} "
        "times F at MSY. The same probability of no overfishing in 2040 is met by"
    ) in cli(*options).words
    row = next(csv.DictReader(io.StringIO(cli(*options, "--format", "csv").out)))
    assert (row["rebuilding_target_year"], float(row["rebuilding_f"])) == ("2040", plan.f)
    curve, target, highest = figures.recovery(result).axes[0].lines
    years = {r.level: r.first_year["above_msy"] for r in result.rungs if r.valid}
    assert curve.get_xydata().tolist() == [[k, y - 2021] for k, y in years.items() if y]
    assert (target.get_ydata()[0], highest.get_xydata().tolist()) == (19, [[plan.tac, 19]])
    assert "recovery" in [each.name for each in views.pictures(result)]
    healthy = sd.project(Toy().write("healthy"), tac=[0, 50])
    assert "recovery" not in [each.name for each in views.pictures(healthy)]


def test_a_target_that_nothing_meets(cli):
    options = ("project", OVERFISHED.write("run"), "--target-year", 2024, "--tac", "0,50")
    plan = cli.json(*options)["rebuilding"]
    assert (plan["tac"], plan["f"]) == (None, None)
    assert "Even no catch does not meet that target" in cli(*options).words
    for year in (2023, 2521):
        assert "from 2024 to 2520" in cli.refusal("project", "run", "--target-year", year)


def test_a_pool_rebuilds_by_its_own_probabilities(cli):
    runs = [OVERFISHED.write("one"), Toy(catch=8500, growth=0.01).write("other")]
    plan = sd.project(runs, weights=[1, 3], rebuild=True, tac=[0]).rebuilding
    assert plan.generation_time == pytest.approx(generation_time())
    assert_highest(runs, plan, weights=[1, 3])


def test_a_stock_file_rebuilds_too(cli):
    stock, status = write(simple()), {"biomass_ratio": 0.1, "f_ratio": 1.5}
    plan = sd.project(stock, rebuild=True, **status).rebuilding
    assert plan.target_year == plan.year_without_fishing + round(plan.generation_time)
    assert_highest(stock, plan, first=1, **status)
    alone = sd.project(stock, rebuild=True, depletion=0.1, f=[0]).rebuilding
    assert (alone.tac, alone.f > 0) == (None, True)


def test_what_cannot_be_given_a_plan_is_refused(cli):
    def refusal(*options):
        return cli.refusal("project", *options, "--rebuild")

    slow = (write(simple()), "--f-ratio", 1, "--biomass-ratio", 0.1, "--steepness")
    assert "does not rebuild within 500 years" in refusal(*slow, 0.201)
    assert "the interim catch of 2021" in refusal(Toy().write("run"), "--interim-catch", 1e6)
    assert "has no probabilities" in refusal(toy_ss3.make("bare", hessian=False))
    with pytest.raises(sd.InputError, match="Project it without `rebuild=True`, and see its"):
        sd.project("bare", rebuild=True)
    assert "cannot apply to a ladder" in refusal(toy_ss3.make("ladder/tac_100").parent)


def test_a_run_with_no_multiplier_at_msy_has_a_tac_alone(cli):
    result = sd.project(toy_ss3.make("run"), rebuild=True, tac=[0])
    assert (result.rebuilding.tac > 0, result.rebuilding.f) == (True, None)
    assert "F that rebuilds is not known" in result.warnings[-1]


@pytest.mark.parametrize(("limit", "status"), [(24, 2), (25, 0)])
def test_a_target_beyond_the_limit_of_years_is_refused(cli, monkeypatch, limit, status):
    chances = sd.project(OVERFISHED.write("run"), tac=[0]).rungs[0].p_above_msy
    monkeypatch.setattr("shark_demog.projection.rebuilding.MOST_YEARS", limit)
    outcome = cli("project", "run", "--rebuild", "--tac", 0, "--probability", chances[13] - 1e-5)
    assert (outcome.status, "target year of 2045, beyond" in outcome.err) == (status, bool(status))
