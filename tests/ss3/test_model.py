"""The conventions of a run that its report shows only through its numbers."""

import math

import pytest

from shark_demog.errors import InputError
from shark_demog.formats.ss3 import model, output
from tests.projection import toy_ss3
from tests.runs.toy_run import AGES, PUPS, SELECTIVITY, F, Toy

ONE_YEAR = toy_ss3.outputs({(2021, 1): 60, (2021, 2): 4})[0]
TWO_YEARS = toy_ss3.outputs({(2021, 1): 60, (2022, 1): 60})[0]
PLAIN = Toy().report()


def read(text, *edits, source="Report.sso"):
    for old, new in edits:
        assert old in text
        text = text.replace(old, new)
    run = output.parse(text, source)
    return model.read(run, run.report)


@pytest.mark.parametrize(
    ("label", "ages"),
    [
        ("Z-M;_for_ages_0_10", slice(0, 11)),
        ("Z-M;_for_ages_9_11", slice(9, 11)),
        ("Z-M;_for_ages_unweighted_-1_12", slice(10, 11)),
    ],
)
def test_the_ages_of_f_stop_two_short_of_the_plus_group(label, ages):
    assert read(PLAIN, ("sum(full_Fs)", label)).population.annual_f.ages == ages


@pytest.mark.parametrize(("title", "age"), [("report:16", 0), ("BioSmry_age:_3", 3)])
def test_the_summary_age(title, age):
    assert read(PLAIN, ("report:16", title)).population.annual_f[2] == age


def test_a_fleet_with_no_f_and_a_year_with_no_row():
    found = read(PLAIN, ("2019 TIME 1 0.001 0.06", "2019 TIME 1 _ _"))
    assert (found.fleet_f(2019).tolist(), found.fleet_f(2017)) == ([0, 0.02], None)
    assert found.catches([2019, 2020, 2021]).tolist() == [[[0, 1e-3]], [[1e-3, 1e-3]], [[0, 0]]]
    assert found.catches([]).shape == (0, 1, 2)
    assert (list(found.past_numbers), found.recruits(2017)) == ([2020], None)


def test_recruits_with_no_sd_come_from_the_table_of_the_curve():
    table = "SR_Function\nYr SpawnBio pred_recr\n2016 2017 5\n2017 9 7"
    found = read(PLAIN, ("SR_Function", table))
    assert [found.recruits(year) for year in (2015, 2017, 2020)] == [None, 7, 500]
    for recruits in (0, -1):
        rows = f"{table}\n2020 9 {recruits}"
        with pytest.raises(InputError, match="has no recruits in 2020"):
            read(PLAIN, ("SR_Function", rows), ("Recr_2020", "Other"))


def test_fish_that_settle_next_year_wait_among_the_numbers():
    toy = Toy(settles=1.25, derived={"Recr_2020": 800})
    population = read(toy.report()).population
    entry = toy.unfished()[0][1]
    assert (population.entry[0], population.numbers[0, 1]) == pytest.approx((entry, 800 * entry))
    assert population.settled[0, :3].tolist() == [False, True, True]


def test_fish_settle_before_the_plus_group():
    toy = Toy(derived={f"Recr_{year}": 1 for year in range(2009, 2018)})
    late = read(toy.report(), ("Age\n1 1 0", "Age\n1 1 30"))
    assert late.population.settled[0].tolist() == [False] * 11 + [True] * 2


def test_fish_of_a_release_with_no_settlements_recruit_at_age_0():
    assert read(PLAIN, ("RECRUITMENT_DIST", "Other")).population.settled.all()


def test_a_change_of_sex_needs_two_forecast_years_to_be_checked():
    edit = ("1 SR_sigmaR", "1 Herm_Infl_age 5 0\n1 SR_sigmaR")
    assert read(TWO_YEARS, edit).own_years == range(2021, 2023)
    with pytest.raises(InputError, match="change sex"):
        read(ONE_YEAR, edit)


def test_areas_and_seasons_are_counted_where_they_are_not_defined():
    undefined, rows = ("N_seasons: 1\nN_areas: 1\n", ""), ("1 2019 TIME 1", "2 2019 TIME 2")
    assert read(PLAIN, undefined).first_year == 2021
    with pytest.raises(InputError, match="has 2 areas and 2 seasons"):
        read(PLAIN, undefined, rows)


def test_fish_may_spawn_at_the_end_of_the_year():
    assert read(Toy(spawning_time=1).report()).population.spawning_time == 1


@pytest.mark.parametrize("time", [-0.01, 1.01])
def test_fish_cannot_spawn_outside_the_year(time):
    with pytest.raises(InputError, match="DEFINITIONS: has a spawning time outside the year"):
        read(Toy(spawning_time=time).report())


def test_version_3_24_spawns_on_1_january_unless_it_says_otherwise():
    old = ("#V3.30.24.02", "#V3.24U")
    assert read(PLAIN, old, ("spawntiming", "other")).population.spawning_time == 0
    assert read(Toy(spawning_time=0.4).report(), old).population.spawning_time == 0.4


def test_a_spawning_time_that_is_not_written_is_found_to_a_hundredth_of_a_month():
    toy = Toy(spawning_time=7 / 1200)
    found = read(toy.report(), ("spawntiming", "other"))
    assert found.population.spawning_time == pytest.approx(7 / 1200, rel=1e-9)


@pytest.mark.parametrize(("share", "counts"), [(1.5e-5, False), (3e-5, True), (0.5, True)])
def test_the_years_own_recruits_spawn_only_if_the_run_counts_them(share, counts):
    toy = Toy(fecundity=[share * 2 * Toy().per_recruit, *PUPS[1:]])
    toy.derived = {"SSB_2020": toy.r0 * toy.per_recruit * toy.depletion * (1 + share)}
    assert (read(toy.report()).last_biology.fecundity[0, 0] > 0) == counts


def test_fish_of_age_1_spawn_although_the_years_own_recruits_do_not():
    found = read(Toy(fecundity=[0.5, 0.25, *PUPS[2:]]).report())
    assert found.last_biology.fecundity[0, :2].tolist() == [0, 0.25]


@pytest.mark.parametrize(("reported", "used"), [(2.5, [2.5, 2.5]), (9, [2.5, 4])])
def test_the_file_of_weights_gives_the_females_fecundity_only_if_the_reports_is_wrong(
    tmp_path, reported, used
):
    """The run's spawning output is of 2.5 pups from age 5. The file has age 0 breed later on."""
    rows = ["2021 1 1 1 1 -2 0 0 0 0 0 2.5", "2022 1 1 1 1 -2 3 0 0 0 0 4"]
    (tmp_path / "wtatage.ss").write_text("\n".join(rows))
    fecundity = toy_ss3.row("\nFecund NA 2021 1 1 1 label", *[0] * 5, *[reported] * 8)
    edits = [("(0,1): 0", "(0,1): 1"), ("report:32", f"report:32{fecundity}")]
    for text, years in ((ONE_YEAR, 1), (TWO_YEARS, 2)):
        found = read(text, *edits, source=str(tmp_path / "Report.sso"))
        assert [each.fecundity.tolist() for each in found.population.biology] == [
            [[0] * 5 + [pups] * 8, [0] * 13] for pups in used[:years]
        ]


def test_bycatch_counts_in_the_total_catch_unless_the_forecast_leaves_it_out():
    bycatch = ("2 1 2 Anglers", "2 2 2 Anglers")
    total = toy_ss3.row("ForeCatch_2021", read(ONE_YEAR).output.estimates["ForeCatch_2021"].value)
    runs = [
        read(ONE_YEAR, bycatch),
        read(ONE_YEAR, bycatch, (total, "ForeCatch_2021 60")),
        read(PLAIN, ("2 1 1 Gillnet", "2 2 1 Gillnet")),  # which has no forecast
    ]
    assert [each.population.annual_f.counted.tolist() for each in runs] == [[1, 1], [1, 0], [1, 1]]


@pytest.mark.parametrize(
    ("before", "now", "used"),
    [(1.00009, 2, 1.00009), (1.00011, 2, 2), (1, 1.00009, 1.00009), (1, 1.00011, 1)],
)
def test_the_weights_of_an_exploitation_rate_are_those_that_give_it(before, now, used):
    plain = read(ONE_YEAR)
    catch, f = (plain.output.estimates[k].value for k in ("ForeCatch_2021", "F_2021"))
    numbers = plain.population.numbers.sum()
    exact = catch / (f * toy_ss3.F_MSY) / numbers
    rows = "".join(
        f"\n{sex} {year} 1" + f" {exact * times}" * 13
        for sex in (1, 2)
        for year, times in ((2020, before), (2021, now))
    )
    weights = ("Kobe_Plot", f"MEAN_BODY_WT(Begin){rows}\n\nKobe_Plot")
    (biology,) = read(ONE_YEAR, weights, ("sum(full_Fs)", "Exploit(bio)")).population.biology
    assert biology.weight[0, 0] == pytest.approx(exact * used)
    (biology,) = read(ONE_YEAR, weights).population.biology
    assert biology.weight[0, 0] == pytest.approx(exact * now)
    # A forecast's F is never a mean of years. A run that reports no F shows nothing.
    for label, times in (("Exploit(bio);multi:3", used), ("no_F_report", now)):
        (biology,) = read(ONE_YEAR, weights, ("sum(full_Fs)", label)).population.biology
        assert biology.weight[0, 0] == pytest.approx(exact * times)


@pytest.mark.parametrize("is_pope", [False, True])
def test_a_run_with_no_forecast_starts_from_the_survivors_of_its_last_year(is_pope):
    edits = [("report:16", "report:16 Pope's_approx"), (" F:_", " Hrate:_")] * is_pope
    found = read(PLAIN, *edits)
    fished = [sum(F[fleet] * SELECTIVITY[fleet][age] for fleet in F) for age in AGES]
    spared = [1 - each if is_pope else math.exp(-each) for each in fished]
    *_, m = Toy().morphs[0]
    left = [found.past_numbers[2020][0, age] * math.exp(-m[age]) * spared[age] for age in AGES]
    assert found.population.numbers[0] == pytest.approx([0, *left[:-2], left[-2] + left[-1]])


def test_a_stock_of_under_one_unit_is_read():
    assert read(Toy(r0=0.01).report()).recruits(2020) == 0.005
