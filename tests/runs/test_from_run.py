"""The status, notes and schedules that a stock takes from a run."""

import math

import pytest

from shark_demog.formats.ss3 import basis
from shark_demog.stock import from_run
from tests.ladder.levels import forecast_report
from tests.runs.toy_run import BIOMASS, MATURE, PUPS, SELECTIVITY, F, Toy
from tests.ss3.small import output


@pytest.fixture
def read(tmp_path):
    def run(*edits, **toy):
        return from_run.read("run", Toy(**toy).write(tmp_path, *edits) / "Report.sso")

    return run


@pytest.mark.parametrize(
    ("derived", "status"),
    [
        ({"F_2020": 4.995}, {"biomass_ratio": 1.25, "f_ratio": 99.9}),
        ({"F_2020": 5.005}, {"biomass_ratio": 1.25}),
        ({"F_2020": 0.001}, {"biomass_ratio": 1.25, "f_ratio": 0.02}),
        ({"F_2020": None}, {"biomass_ratio": 1.25}),
        ({"annF_MSY": None}, {"biomass_ratio": 1.25}),
        ({"SSB_MSY": None}, {"f_ratio": 1.6}),
    ],
)
def test_the_status_has_the_ratios_that_a_stock_file_takes(read, derived, status):
    assert read(derived=derived).status == status | {"recruitment_sd": 0.3}


@pytest.mark.parametrize(("sigma", "kept"), [(0, None), (2, 2), (2.1, None)])
def test_the_sd_of_recruitment(read, sigma, kept):
    assert read(parameters={"SR_sigmaR": sigma}).status.get("recruitment_sd") == kept


def test_pups_too_few_to_replace_their_mother(read):
    found = read(fecundity=[each / 10 for each in PUPS]).assessment
    assert (found.biology_steepness, found.biology_rmax < 0) == (0.2, True)


def test_a_curve_that_needs_exactly_one_recruit_for_each_pup(read):
    def warned(slope):
        run = read(option=7, shape={"SR_z": 1 + math.log(slope, Toy().per_recruit), "SR_b": 1})
        return "recruits for each pup" in str(list(run.warnings("base")))

    assert (warned(1), warned(1.001)) == (False, True)


@pytest.mark.parametrize(("change", "r0"), [(1.00009, 1), (1.00011, 1.00011)])
def test_only_the_reports_rounding_is_taken_out_of_r0(read, change, r0):
    run = read(first_fecundity=1 / change)
    scale = run.tree()["reproduction"]["fecundity_scale"]
    assert scale * run.females.per_recruit == pytest.approx(r0 * 1.4 / 0.65, rel=5e-6)


@pytest.mark.parametrize(
    ("steepness", "scenario", "opening", "count"),
    [
        (0.35, "base", "These are the run's females, with fecundity scaled", 3),
        (0.35, "biology", "These are the run's females, with every pup", 3),
        (1, "base", "Spawning output is taken as pups", 1),
        (1, "biology", "These are the run's females, with every pup", 3),
    ],
)
def test_the_notes_of_each_scenario(read, steepness, scenario, opening, count):
    run = read(shape={"SR_BH_steep": steepness})
    notes = list(run.notes(scenario))
    assert (notes[0].startswith(opening), len(notes)) == (True, count)
    assert ("--set" in str(notes), "--set" in str(run.saved_notes(scenario))) == (True, False)


def test_a_change_of_biology_bears_only_on_a_bounded_curve(read):
    assert not list(read(first_fecundity=1.25).warnings("biology"))
    unbounded = read(first_fecundity=1.25, shape={"SR_BH_steep": 1})
    assert list(unbounded.warnings("base")) == [unbounded.no_bound]


@pytest.mark.parametrize(
    ("change", "is_told"), [(0.9989, True), (0.9991, False), (1.0009, False), (1.0011, True)]
)
def test_a_change_of_biology_is_told_from_a_tenth_of_a_percent(read, change, is_told):
    warnings = read(first_fecundity=1 / change).warnings("base")
    assert ("biology changes with time" in str(list(warnings))) == is_told


def test_one_sex_bears_only_on_what_biology_allows(read):
    run = read(sexes=1)
    assert ["one sex" in str(list(run.warnings(each))) for each in ("base", "biology")] == [0, 1]


def test_a_selectivity_that_spares_newborns_is_kept(read):
    values = read(f={1: 0.06, 2: 0}).tree()["selectivity"]["values"]
    assert values == pytest.approx([each / 0.9 for each in SELECTIVITY[1]], rel=1e-5)


def test_maturity_is_a_share_and_a_trace_is_none(read):
    edits = [(" 0.9\n", " 1.2\n"), (" 0.1\n1 1 4 ", " 1e-13\n1 1 4 "), (" 0.3\n", " 1.5e-12\n")]
    values = read(*edits).tree()["maturity"]["values"]
    assert values == [0, 0, 0, 0, 1.5e-12, 0.7, 1, *MATURE[7:]]


@pytest.mark.parametrize(
    ("row", "curve"),
    [
        ("0.15 0 0.5", {"linf": 0.5, "k": 0.15}),
        ("0 -2 200", {}),
        ("0.15 -2 0", {}),
        ("_ _ _", {}),
    ],
)
def test_a_growth_curve_needs_both_of_its_parameters(read, row, curve):
    assert read(("0.15 -2 200", row)).traits.von_bertalanffy == curve


@pytest.mark.parametrize(("age", "in_pups"), [(9, False), (10, True)])
def test_the_three_oldest_ages_tell_biomass_from_pups(read, age, in_pups):
    fecundity = [each / (1 + (index == age)) for index, each in enumerate(BIOMASS)]
    assert read(fecundity=fecundity, is_read=True).traits.in_pups == in_pups


def test_a_formula_without_the_power_of_length_tells_nothing(read):
    assert "given by age" in read(("Wtlen_2", "Other")).traits.reason


def test_half_of_the_recruits_are_female_unless_the_run_says(read):
    assert read(("FracFemale", "Other")).females.share == 0.5


@pytest.mark.parametrize(("at_msy", "multiplier"), [(400.03, 0.2), (400.05, None)])
def test_the_f_multiplier_must_be_of_the_same_run(tmp_path, at_msy, multiplier):
    forecast_report(tmp_path, 0.2, at_msy)
    assert basis.msy_multiplier(output({"SSB_MSY": (400, 9)}), tmp_path) == multiplier
    assert basis.msy_multiplier(output({}), tmp_path) is None


def test_spawning_output_at_age_0_is_set_apart_from_the_life_table(read):
    toy = Toy(fecundity=[0.8, *PUPS[1:]])
    derived = {"SSB_2020": toy.r0 * toy.depletion * (toy.per_recruit + 0.8 * toy.female)}
    females = read(fecundity=toy.fecundity, derived=derived).females
    assert (females.newborns, females.spawning[0]) == (pytest.approx(0.8 * toy.female), 0)
    assert females.per_recruit == pytest.approx(toy.per_recruit)


def test_selectivity_is_that_of_the_last_year_with_a_catch(read):
    edits = [
        ("2020 TIME 1 0.001 0.06 0.001 0.02", "2020 TIME 1 0 0 0 0"),
        ("2018 TIME 1 0.001 0.06", "2018 TIME 1 0.001 0.6"),
    ]
    deaths = [F[1] * a + F[2] * b for a, b in zip(*SELECTIVITY.values(), strict=True)]
    assert read(*edits).females.selectivity == pytest.approx([x / max(deaths) for x in deaths])


def test_females_that_spawn_late_in_the_year_are_fewer_by_then(read):
    toy = Toy(spawning_time=0.75)
    assert read(spawning_time=0.75).females.per_recruit == pytest.approx(toy.per_recruit)


def test_the_growth_curve_is_that_of_the_last_year_of_data(read):
    curve = read(("1 2018 1 0.2", "0 2017 1 0.3 -1 180\n1 2018 1 0.2")).traits.von_bertalanffy
    assert curve == {"linf": 200, "k": 0.15, "t0": -2}
