"""The growth rate that a run implies, against a toy that is followed by year, and real runs."""

import math

import numpy as np
import pytest

import shark_demog as sd
from shark_demog.core.forecast import forecast
from shark_demog.core.recruitment import NAMES, Curve
from shark_demog.formats.ss3 import model, output
from tests.conftest import outside
from tests.runs.toy_run import AGES, BIOMASS, BY_WEIGHT, PUPS, M, Toy

SURVIVAL = {"option": 7, "shape": {"SR_surv_zfrac": 0.4, "SR_surv_Beta": 3}}
TOYS = {
    "plain": Toy(),
    "survival-based": Toy(**SURVIVAL),
    "Ricker": Toy(option=2, shape={"SR_Ricker_beta": 0.6}),
    "one sex": Toy(sexes=1),
    "one sex, part female": Toy(sexes=-1, female=0.4),
    "more females": Toy(female=0.6),
    "spawning in mid-year": Toy(spawning_time=0.4),
    "settling in July": Toy(settles=0.5, **SURVIVAL),
    "settling at age 1": Toy(spawning_time=0.8, settles=1.25),
    "two growth patterns": Toy(patterns=(1, 1.05)),
    "changed fecundity": Toy(first_fecundity=1.2),
}


@pytest.mark.parametrize("toy", TOYS.values(), ids=TOYS)
def test_rmax_is_the_growth_of_a_tiny_stock(tmp_path, toy):
    result = sd.rmax(toy.write(tmp_path))
    run, exact = result.assessment, 1e-5 if len(toy.patterns) > 1 else 1e-6
    assert result.life_table["rmax"] == pytest.approx(toy.growth_when_tiny(), abs=exact)
    assert run.rmax == pytest.approx(result.methods["leslie"], abs=1e-9)
    assert run.pup_survival == pytest.approx(toy.recruits(1e-20) / 1e-20)
    assert run.alpha_hat == pytest.approx(run.pup_survival * toy.per_recruit)
    assert run.steepness == pytest.approx(toy.recruits(0.2 * toy.r0 * toy.per_recruit) / toy.r0)
    r0 = run.alpha_hat / toy.first_fecundity
    assert result.life_table["net_reproductive_rate"] == pytest.approx(r0, rel=1e-5)
    assert result.life_table["steepness"] == pytest.approx(r0 / (4 + r0), rel=1e-5)
    assert run.generation_time == pytest.approx(result.life_table["cohort_generation_time"])


@pytest.mark.parametrize("toy", TOYS.values(), ids=TOYS)
def test_biology_is_the_growth_when_every_pup_recruits(tmp_path, toy):
    result = sd.rmax(sd.load_stock(toy.write(tmp_path), "biology"))
    assert result.life_table["rmax"] == pytest.approx(toy.growth_when_tiny(float), abs=3e-5)
    assert result.assessment.biology_rmax == pytest.approx(result.life_table["rmax"])
    assert result.assessment.biology_steepness == pytest.approx(result.life_table["steepness"])
    assert any("one sex" in each for each in result.warnings) == (toy.sexes == 1)


@pytest.mark.parametrize("name", ["plain", "one sex", "one sex, part female", "more females"])
def test_the_stock_has_the_runs_own_numbers(tmp_path, name):
    toy = TOYS[name]
    stock = sd.load_stock(toy.write(tmp_path))
    breeding = stock.inputs()["reproduction"]
    assert breeding["fecundity"] == pytest.approx(PUPS, rel=1e-5)
    assert breeding["female_fraction"] == (1 if toy.sexes == 1 else toy.female)
    assert sd.rmax(stock).life_table["alpha_hat"] == pytest.approx(4 * 0.35 / 0.65, rel=1e-9)


@pytest.mark.parametrize(("sexes", "female"), [(1, 1), (-1, 0.4)])
def test_the_female_fraction_of_one_sex_is_found_although_the_oldest_fish_do_not_breed(
    tmp_path, sexes, female
):
    toy = Toy(sexes=sexes, female=0.4, fecundity=[*PUPS[:-2], 0, 0])
    breeding = sd.load_stock(toy.write(tmp_path)).inputs()["reproduction"]
    assert breeding["female_fraction"] == female
    assert breeding["fecundity"] == pytest.approx(toy.fecundity, rel=1e-5)


def test_m_is_the_runs_own_at_an_age_before_the_fish_settle(tmp_path):
    folder = TOYS["settling at age 1"].write(tmp_path)
    assert sd.mortality(folder).combined == pytest.approx(M, rel=1e-5)


def test_project_from_a_tiny_stock_grows_at_rmax(tmp_path):
    folder = Toy(r0=1e20, depletion=1e-12, settles=0.5).write(tmp_path)
    spawning = sd.project(folder, tac=[0], years=100, average_years=1).rungs[0].spawning_output
    growth = math.log(spawning[-1] / spawning[-2])
    assert growth == pytest.approx(sd.rmax(folder).life_table["rmax"], abs=1e-6)


@pytest.mark.parametrize(
    ("option", "shape", "alpha", "steepness"),
    [
        (2, (0.6,), math.exp(0.6), 0.2 * math.exp(0.48)),
        (3, (0.6,), 6, 0.6),
        (3, (1,), math.inf, 1),
        (4, (), math.inf, 1),
        (5, (0.4, 0), 2.5, 0.5),
        (5, (0.4, 0.1), math.inf, 0.55),
        (6, (0.6,), 6, 0.6),
        (7, (0.4, 0.2), 5**0.4, 0.2 * 5 ** (0.4 * (1 - 0.2**0.2))),
        (8, (0.6, 1), 6, 0.6),
        (8, (0.3, 2), 4 * 0.96 / 0.84, 0.8),
        (9, (0.6, 2), 3 ** (1 / 0.64), 0.6),
        (10, (math.log(1.2), math.log(0.1)), 6, 0.6),
    ],
)
def test_each_curves_slope_at_the_origin(option, shape, alpha, steepness):
    curve = Curve(option, 10, 50, shape)
    assert option in NAMES
    assert (curve.alpha, curve.slope, curve.steepness) == pytest.approx(
        (alpha, alpha / 5, steepness)
    )


def test_a_steepness_of_one_has_no_bound(cli, tmp_path):
    toy = Toy(shape={"SR_BH_steep": 1}, fecundity=BIOMASS, eggs=BY_WEIGHT)
    toy.write(tmp_path / "run")
    result = cli.json("rmax", "run")
    assert (result["assessment"]["steepness"], result["assessment"]["alpha_hat"]) == (1, None)
    assert set(result["methods"].values()) == {None}
    assert "no bound" in result["warnings"][0]
    # The plus group is followed for 300 years.
    output = [
        BIOMASS[min(a, 12)] * math.exp(-sum(M[min(x, 12)] for x in range(a))) for a in range(300)
    ]
    mean_age = sum(age * each for age, each in enumerate(output)) / sum(output)
    assert result["life_table"]["cohort_generation_time"] == pytest.approx(mean_age, rel=1e-5)
    assert "puts no bound on rmax" in cli("rmax", "run").words
    assert cli.json("mortality", "run")["ages"] == list(AGES)
    assert "no bound" in cli.refusal("fishing", "run")


def test_with_no_bound_pups_still_show_what_biology_allows(cli, tmp_path):
    toy = Toy(shape={"SR_BH_steep": 1})
    toy.write(tmp_path / "run")
    base, biology = cli("rmax", "run", "--all-scenarios", "--format", "json").results
    assert base["life_table"]["rmax"] is None
    assert biology["life_table"]["rmax"] == pytest.approx(toy.growth_when_tiny(float), abs=1e-6)
    assert "The scenario biology has" in base["warnings"][0]
    assert not biology["warnings"]


def warned(tmp_path, words, scenario="base", **toy):
    return any(
        words in each for each in sd.load_stock(Toy(**toy).write(tmp_path), scenario).warnings
    )


def test_a_curve_that_needs_more_recruits_than_pups_draws_a_warning(tmp_path):
    allowed = Toy().per_recruit / (4 + Toy().per_recruit)
    words = "recruits for each pup"
    assert warned(tmp_path, words, shape={"SR_BH_steep": allowed + 0.001})
    assert not warned(tmp_path, words, shape={"SR_BH_steep": allowed - 0.001})
    assert not warned(tmp_path, words, shape={"SR_BH_steep": 1})
    assert not warned(tmp_path, words, shape={"SR_BH_steep": 0.9}, eggs=BY_WEIGHT)


def test_a_steepness_near_one_draws_a_warning(tmp_path):
    assert warned(tmp_path, "means little", shape={"SR_BH_steep": 0.962})
    assert not warned(tmp_path, "means little", shape={"SR_BH_steep": 0.961})
    assert not warned(tmp_path, "means little", "biology", shape={"SR_BH_steep": 0.99})


def test_changes_with_time_draw_a_warning(tmp_path):
    assert warned(tmp_path, "ends with 0.8 times", first_fecundity=1.25)
    assert warned(tmp_path, "R0 is 1.723 and not the curve's alpha of 2.154", first_fecundity=1.25)
    assert warned(tmp_path, "biology changes", first_fecundity=0.998)
    assert not warned(tmp_path, "biology changes", first_fecundity=1.0009)
    assert warned(tmp_path, "SR_BH_steep changes", parameters={"SR_BH_steep_BLK1repl_2019": 0.5})
    assert not warned(tmp_path, "changes", parameters={"SR_regime_BLK1add_2017": -1})


REAL = {  # steepness, α̂, rmax, μ1, pup survival, and the rmax and steepness that biology allows
    "real/mako_natl_2017": ("0.2637", "1.322", "0.00829", "34.37", "0.2587", "0.0529", "0.5609"),
    "second/mako_natl_iccat/tac_100": ("0.4296", "2.161", "0.03403", "25.32", "0.2722"),
    "ladder/tac_100": ("0.3", "1.714", "0.02688", "21.01", "0.6103", "0.0536", "0.4125"),
    "real/boarfish": ("0.7", "9.333", "0.32081", "10.81", None, None, None),
    "real/alaska_skate": ("1", None, None, "18.72", None, None, None),
}


@pytest.mark.parametrize("name", REAL)
def test_what_real_runs_imply(name):
    result = sd.rmax(outside(f"ss3/{name}"))
    run, table = result.assessment, result.life_table
    found = (run.steepness, run.alpha_hat, table["rmax"], table["cohort_generation_time"])
    found += (run.pup_survival, run.biology_rmax, run.biology_steepness)
    for value, printed in zip(found, REAL[name], strict=False):
        digits = len((printed or "").partition(".")[2])
        assert (value and f"{value:.{digits}f}") == printed


@pytest.mark.parametrize(
    "name",
    [
        *(f"real/{each}" for each in ("mako_natl_2017", "boarfish", "opakapaka", "vendace")),
        *(f"models/r4ss_simple_{each}" for each in ("3.24", "3.30.13", "small_3.30.25")),
        *(
            f"{each}/tac_100"
            for each in ("ladder", "second/blue_shark_iotc", "second/mako_natl_iccat")
        ),
        "policies/hake_2018",
    ],
)
def test_real_runs_projected_from_a_tiny_stock_grow_at_rmax(name):
    folder = outside(f"ss3/{name}")
    r = sd.rmax(folder).life_table["rmax"]
    read = output.read(output.find(folder))
    own = model.read(read, read.report)
    population, years = own.population, min(900, int(150 / r))
    # The vendace's forecast, unlike its fitted years, lets a year's recruits spawn themselves.
    older = np.arange(population.numbers.shape[1]) > 0
    tiny = population._replace(
        numbers=population.numbers * 1e9,
        curve=population.curve._replace(
            r0=population.curve.r0 * 1e99, s0=population.curve.s0 * 1e99
        ),
        biology=[each._replace(fecundity=each.fecundity * older) for each in population.biology],
    )
    catches = np.zeros((years, 1, len(population.in_numbers)))
    spawning = forecast(tiny, own.recruitment.factors(years), catches).spawning.ravel()
    assert math.log(spawning[-1] / spawning[-2]) == pytest.approx(r, abs=1e-5)
