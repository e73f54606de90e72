"""The limits by which a level is judged, on both sides, and the rarer ladders."""

from pathlib import Path

import pytest

from shark_demog.errors import InputError
from shark_demog.formats.ss3 import inputs
from shark_demog.ladder.writing import write_ladder
from shark_demog.projection.from_ladder import risk_of_ladder
from shark_demog.projection.ladder_faults import off_the_curve
from shark_demog.projection.plan import Plan
from tests.ladder.levels import F_BASIS, IN_TONNES, YEARS, level, with_forecast
from tests.ladder.test_ladder import without_a_report
from tests.projection import toy_ss3
from tests.projection.test_project import edit

pytestmark = pytest.mark.usefixtures("cli")


def shortfalls():
    return [rung.invalid_from for rung in risk_of_ladder("ladder").rungs]


def said():
    return " ".join(risk_of_ladder("ladder").warnings)


@pytest.mark.parametrize(("first", "year"), [(100.009, 2022), (100.015, None)])
def test_a_catch_is_in_tonnes_if_the_first_year_took_just_that(first, year):
    with_forecast(level("tac_100", [first, 98, 98, 98, 98, 98]), 100)
    assert shortfalls() == [year]


@pytest.mark.parametrize(("second", "year"), [(200.019, None), (200.03, 2023)])
def test_the_interim_is_the_years_in_which_all_levels_take_the_same(second, year):
    level("tac_050", [300, 200, 50, 50, 50, 50]), level("tac_060", [300, second, 60, 60, 60, 60])
    assert shortfalls() == [year, year]


@pytest.mark.parametrize(("after", "year"), [(46, None), (45.1, None), (44.9, 2023), (44, 2023)])
def test_a_step_to_the_level_ends_the_interim(after, year):
    level("tac_050", [100, 100, *[after] * 4])
    assert shortfalls() == [year]


def test_a_fall_in_the_year_after_the_step_is_a_shortfall():
    level("tac_050", [300, 100, 50, 40, 40, 40])
    assert shortfalls() == [2024]


def test_a_catch_in_tonnes_is_known_as_one_when_the_interim_is_a_single_year():
    with_forecast(level("tac_050", [100, *[49] * 5]), [100, *[50] * 5])
    assert shortfalls() == [2022]


def test_the_first_year_of_a_ladder_in_tonnes_may_be_its_level():
    level("catch_50", [50, 30, 50, 50, 50, 50])
    assert shortfalls() == [2022]


def test_a_fall_in_the_second_year_with_no_step_is_a_shortfall():
    level("catch_500", [100, 50, 50, 50, 50, 50])
    assert shortfalls() == [2022]


@pytest.mark.parametrize(("asked", "year"), [(9e-7, None), (1.5e-6, 2024)])
def test_a_few_grams_are_no_shortfall(asked, year):
    run = toy_ss3.make("ladder/tac_100")
    edit(run / "forecast.ss", "2024 1 1 60\n", "2024 1 1 0\n")
    toy_ss3.run(run)
    edit(run / "forecast.ss", "2024 1 1 0\n", f"2024 1 1 {asked}\n")
    assert shortfalls() == [year]


def test_a_forecast_of_one_year_at_an_f_of_1():
    level("tac_100", 100, f=(1, 0.1), **{f"ForeCatch_{year}": None for year in YEARS[1:]})
    assert list(risk_of_ladder("ladder").years) == [2021]
    level("tac_100", 100, f=(1, 0.1), **{f"ForeCatch_{year}": None for year in YEARS[2:]})
    with pytest.raises(InputError, match="with one loop"):
        risk_of_ladder("ladder")


def test_a_high_f_draws_a_warning_only_at_a_fixed_catch():
    level("tac_100", 100, F_2026=(4.1, 1))
    assert "F goes above" in said()
    level("f_1", 100, F_2026=(4.1, 1))
    assert "F goes above" not in " ".join(risk_of_ladder("ladder/f_1").warnings)


def test_an_f_is_not_taken_to_be_held_down_when_no_file_gives_its_multiplier():
    folder = with_forecast(level("f_1", 100), [], data=IN_TONNES)
    (folder / "toy.ctl").write_text("0.5 # max F or harvest rate\n")
    (folder / "forecast.ss").unlink()
    assert risk_of_ladder("ladder").rungs[0].valid


@pytest.mark.parametrize(("sd", "is_doubtful"), [(4.9, False), (5.1, True)])
def test_a_closed_first_year_leaves_the_usual_limit_on_the_sd_of_a_catch(sd, is_doubtful):
    level("catch_100", [0, *[100] * 5], ForeCatch_2025=(100, sd))
    assert ("from 2025 on are doubtful" in said()) == is_doubtful


def test_the_tonnes_that_a_level_took_are_judged_against_the_recent_catch():
    recent = {f"TotCatch_{year}": (400, 0) for year in range(2016, 2021)}
    level("tac_050", 200, **recent)
    assert not said()
    level("tac_050", 180, **recent)
    assert "tac_050 takes 180 t in 2026, which is a TAC of 45% of the recent catch." in said()


def test_the_most_levels():
    level("tac_000", 0)
    for percent in range(1, 201):
        Path(f"ladder/tac_{percent}").mkdir()
    assert len(risk_of_ladder("ladder").rungs) == 201
    Path("ladder/tac_201").mkdir()
    with pytest.raises(InputError, match="does not hold"):
        risk_of_ladder("ladder")


def test_percent_is_not_taken_for_tonnes():
    for percent in (1, 2):
        with_forecast(level(f"tac_{percent}", 30 * percent), 30 * percent, data=IN_TONNES)
    assert shortfalls() == [None, None]


def test_a_fraction_of_one_digit_is_a_fault():
    level("tac_100", 100, bases=(F_BASIS, "5%*B_MSY"))
    with pytest.raises(InputError, match=r"a fraction of its basis \(5%"):
        risk_of_ladder("ladder")


@pytest.mark.parametrize(
    ("setting", "words", "is_fixed"),
    [
        ("0 0.5", None, False),
        ("1 1", None, False),
        ("1 2", "are 2 times the stock-recruit curve,", False),
        ("2 1", "are R0,", True),
        ("4 1", "are a recent mean,", True),
    ],
)
def test_only_recruits_that_ignore_the_stock_hide_the_risk(setting, words, is_fixed):
    text = toy_ss3.FORECAST.format(rows="").replace("3 0 1 0", f"3 {setting} 0")
    found = list(off_the_curve(inputs.forecast(text, "forecast.ss")))
    assert [words in each for each in found] == [True] * bool(words)
    assert ("do not fall with the stock" in str(found)) == is_fixed


def test_the_rows_that_are_written_are_counted_by_season():
    edit(without_a_report() / "toy.dat", "2020 1 12 2", "2020 2 6 6 2")
    assert write_ladder("run", "ladder", Plan([0], years=5)).changes[-1].after.startswith("20 rows")


@pytest.mark.parametrize(("last_catch", "refused"), [(2015, False), (2016, True)])
def test_a_catch_multiplier_matters_only_for_recent_catch(last_catch, refused):
    data = without_a_report() / "toy.dat"
    edit(data, "1 0 Longline", "1 1 Longline")
    for year in range(last_catch + 1, 2021):
        edit(data, f"{year} 1 1 60.0", f"{year} 1 1 0")
    if refused:
        with pytest.raises(InputError, match="catch multiplier"):
            write_ladder("run", "ladder", Plan([0]))
    else:
        assert write_ladder("run", "ladder", Plan([0])).fleets[0].catch == 0


@pytest.mark.parametrize("values", [[0], [0.8, 0.9]])
def test_a_catch_multiplier_that_is_zero_or_changes_needs_the_report(values):
    run = without_a_report()
    edit(run / "toy.dat", "1 0 Longline", "1 1 Longline")
    rows = "".join(f"Catch_Mult:_1_{index} {value} 0\n" for index, value in enumerate(values))
    edit(run / "ss_summary.sso", "SR_sigmaR", f"{rows}SR_sigmaR")
    with pytest.raises(InputError, match="catch multiplier"):
        write_ladder(run, "ladder", Plan([0]))


def test_the_recent_catch_is_that_of_the_last_five_years_of_a_report():
    report = toy_ss3.make("ladder/catch_45", 50) / "Report.sso"
    edit(report, "2015 TIME 1 100 60", "2015 TIME 1 100 900")
    edit(report, "2016 TIME 1 100 60", "2016 TIME 1 100 110")
    assert risk_of_ladder("ladder").recent_catch == pytest.approx(60 + 50 / 5 + 30)
    edit(report, "1 2011 TIME 1 100 60 2 30 4\n", "")  # so that they are not the second half
    assert risk_of_ladder("ladder").recent_catch == pytest.approx(60 + 50 / 5 + 30)


def test_a_report_shows_a_shortfall_in_the_first_year_of_its_forecast():
    edit(toy_ss3.make("ladder/tac_100") / "forecast.ss", "2021 1 1 60\n", "2021 1 1 70\n")
    assert shortfalls() == [2021]


def test_the_catch_by_fleet_is_from_the_last_year_and_not_the_interim():
    run = toy_ss3.make("ladder/tac_050", 50)
    for year in range(2021, 2030):
        edit(run / "forecast.ss", f"{year} 1 1 30\n", f"{year} 1 1 60\n")
    toy_ss3.run(run)
    assert [each.catch for each in risk_of_ladder("ladder").fleets] == pytest.approx([60, 4])


def test_a_ladder_at_a_constant_f_has_no_catch_by_fleet():
    (toy_ss3.make("ladder/f_0.5") / "forecast.ss").unlink()
    result = risk_of_ladder("ladder")
    assert (result.fleets, result.recent_catch) == (None, pytest.approx(90))


def test_a_recent_catch_of_under_a_tonne_is_still_shared_among_the_fleets():
    report = toy_ss3.make("ladder/catch_0.45", 0.5) / "Report.sso"
    edit(report, "TIME 1 100 60 2 30 4", "TIME 1 100 0.6 0.02 0.3 0.04")
    assert [each.catch for each in risk_of_ladder("ladder").fleets] == pytest.approx([0.6, 0.04])
