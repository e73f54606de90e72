"""The ladders that `ss3 risk` refuses, and the line that it names."""

from pathlib import Path

import pytest

from tests.ladder.levels import (
    F_BASIS,
    IN_TONNES,
    YEARS,
    forecast_report,
    known_f,
    level,
    with_forecast,
)
from tests.projection import toy_ss3
from tests.projection.test_project import edit

PROXY = {"annF_SPR": (0.1, 0.01), "SPR_MSY": (0.4, 0)}
RULE = "1 0.4 0.1 -1\n2021 0.9\n-9999 0"
SPR = ("2 # MSY method", "1 # MSY method")


def faults(cli):
    """Each as its own line."""
    outcome = cli("ss3", "risk", "ladder")
    found = [" ".join(each.split()) for each in outcome.err.split("error: ")[1:]]
    assert outcome.status == (2 if found else 0), outcome
    return found


def only(cli, words):
    found = faults(cli)
    assert [words in each for each in found] == ([True] if words else []), found


@pytest.mark.parametrize(
    ("edits", "words"),
    [
        ([], None),
        ([(RULE, "3 0.4 0.1 0.9")], "line 12, control rule: rules 3 and 4 multiply"),
        ([(RULE, "4 0.4 -0.1 0.2 -1 2021 1 2023 0.8 -9999 0")], "by the buffer, here 0.8"),
        ([(RULE, "3 0.4 0.1 0")], "by the buffer, here 0."),
        ([(RULE, "3 0.4 0.1 1")], None),
        ([(RULE, "2 0.4 0.1 0.9")], None),
        (known_f(0)[:1], "line 6, forecast type: the forecast's own F is 0"),
        (known_f(0.1)[:1], None),
        ([("# years\n1\n", "# years\n0\n")], None),
        ([("2 # forecast type", "0 # forecast type")], "there is no forecast"),
        ([("2 # forecast type", "1 # forecast type")], None),
        ([("3 # loops", "1 # loops")], "with one loop"),
        ([("3 # loops", "2 # loops")], None),
        ([SPR], "line 2, MSY method: the MSY level here is a proxy"),
        ([("2050 #", "2026 #")], None),
        ([("2050 #", "2027 #"), ("-9999 -1 # fleet", "1 50 -9999 -1 #")], None),
        ([("2050 #", "2026 #"), ("-9999 -1 # fleet", "1 50 -9999 -1 #")], "Set it to 2027"),
        ([("2 # catch basis", "3 # catch basis")], "not dead catch"),
        ([("2023 1 2 0\n", ""), ("2024 1 2 0\n", "")], "no catch row for fleet 2 in 2023"),
        ([("2023 1 2 0\n", ""), ("2024 1 1 100\n", "")], "fleets 1 and 2 in 2023"),
        ([("2021 1 2 0\n", "2021 1 2 0\n2021 2 1 0\n2021 2 2 0\n")], "fleets 1 and 2 in 2022"),
    ],
)
def test_the_forecast_of_a_fixed_catch(cli, edits, words):
    with_forecast(level("tac_100", 100), 100, *edits)
    only(cli, words)


def test_a_buffer_on_no_catch_does_no_harm(cli):
    with_forecast(level("tac_000", 0), 0, (RULE, "3 0.4 0.1 0.9"), *known_f(0)[:1])
    only(cli, None)


def test_a_forecast_with_no_rows(cli):
    with_forecast(level("tac_100", 100), [])
    only(cli, "no catch row for fleet 1 in 2021")


def test_a_fleet_that_only_the_data_or_another_level_shows(cli):
    without = [(f"{year} 1 2 0\n", "") for year in YEARS]
    folder = with_forecast(level("tac_100", 100), 100, *without)
    only(cli, None)
    other = with_forecast(level("tac_050", 50), 50)
    only(cli, "fleet 2 in 2021")
    (other / "forecast.ss").unlink()
    with_forecast(folder, 100, *without, data=toy_ss3.DATA)
    only(cli, "fleet 2 in 2021")
    edit(folder / "toy.dat", "1 -1 1 2 0 Anglers", "2 -1 1 2 0 Anglers")
    edit(folder / "toy.dat", "Survey\n", "Survey\n2 1 1 0 0 0\n")
    only(cli, None)


@pytest.mark.parametrize(
    ("tonnes", "settings", "words"),
    [
        (0, {}, "forecast type: the forecast's own F is 0"),
        (100, {"f": (1, 0.1)}, "forecast loops: with one loop"),
        (100, {"f": (1, 0.1), "F_2026": (1.1, 0.1)}, None),
        (100, PROXY, "MSY method"),
        (100, {"SSB_MSY": None}, "benchmarks are off"),
        (0, {"SSB_MSY": None}, "benchmarks are off"),
        (100, {"Bratio_2025": None, "F_2026": None}, "stop before 2025, short of 2026"),
        (100, {"F_2026": None}, "stop before 2026"),
        (100, {f"ForeCatch_{year}": None for year in YEARS}, "there is no forecast"),
        (100, {"SSB_2020": (479.9, 100)}, "depletion fraction"),
        (100, {"SSB_2020": (479.94, 100)}, "depletion fraction"),
        (100, {"SSB_2020": (479.98, 100)}, None),
        (100, {"bases": (F_BASIS, "40%*B_MSY")}, "depletion fraction"),
        (100, {"bases": (F_BASIS, "100%*Virgin_Biomass"), "SSB_2020": (9, 1)}, "depletion basis"),
        (100, {"bases": (F_BASIS, "no_depletion_basis"), "Bratio_2022": None}, "depletion basis"),
        (100, {"bases": ("_abs_F;_with_F=Z-M",)}, "F basis"),
        (100, {"bases": ("(F)/(Fmsy);log;_with_F=Z-M",)}, "F basis"),
        (100, {"bases": ("(F)/(Fmsy);multi:3;_with_F=Z-M",)}, "F basis"),
        (100, {"bases": ("(F)/(Fmsy);_no_F_report",)}, "F units"),
    ],
)
def test_what_a_summary_alone_shows(cli, tonnes, settings, words):
    level("tac_100", tonnes, **settings)
    only(cli, words)


def test_without_benchmarks_the_depletion_basis_is_not_the_users_fault(cli):
    folder = level("tac_100", 100, SSB_MSY=None, bases=(F_BASIS, "100%*Virgin_Biomass"))
    assert len(faults(cli)) == 2
    (folder / "starter.ss").write_text(toy_ss3.STARTER)
    only(cli, "benchmarks are off")
    level("tac_100", 100, bases=(F_BASIS, "100%*Virgin_Biomass"))
    only(cli, "starter.ss, line 17, depletion basis")


@pytest.mark.parametrize(
    ("asked", "edits", "words"),
    [
        ([100, 100], [], None),
        ([100] * 5, [], None),
        ([100, 0, 0, 0, 0, 0], [], None),
        ([], [("5 # forecast type", "2 # forecast type")], "forecast type: F moves"),
        ([100], [("0 0.4 0.1 -1", "3 0.4 0.1 -1")], "control rule: a control rule changes the F"),
        ([], [("2 # loops", "3 # loops")], "forecast loops: one loop ignores"),
        ([], [("2 # loops", "1 # loops")], "forecast loops: one loop ignores"),
        ([100] * 6, [], "a catch row for 2026 overrides the F"),
    ],
)
def test_the_forecast_of_a_constant_f(cli, asked, edits, words):
    with_forecast(level("f_1", 100), asked, *known_f(0.2), *edits)
    only(cli, words)


def test_an_f_of_0(cli):
    with_forecast(level("f_0", 0), [], *known_f(0))
    only(cli, None)
    with_forecast(level("f_0", 0), [100], *known_f(0))
    only(cli, "the forecast's own F is 0")
    with_forecast(level("f_0", 30), [], *known_f(0.2))
    only(cli, "no catch row for fleet 1 in 2021")
    with_forecast(level("f_0", 30), 30, *known_f(0.2))
    only(cli, "a catch of 30 in 2026, where an F of 0 is 0")


@pytest.mark.parametrize(
    ("changed", "edits", "reference"),
    [
        (PROXY, [SPR], "40% SPR"),
        ({}, [SPR], "a proxy for MSY"),
        (PROXY, [], "MSY"),
    ],
)
def test_a_constant_f_may_be_a_multiple_of_a_proxy(cli, changed, edits, reference):
    with_forecast(level("f_1", 100, **changed), [], *known_f(0.2), *edits)
    assert cli.json("ss3", "risk", "ladder")["reference"] == reference


def test_an_f_that_is_not_that_of_its_name(cli):
    with_forecast(level("f_0.5", 100), [], *known_f(0.1))
    folder = with_forecast(level("f_2", 100), [], *known_f(0.403))
    only(cli, None)
    with_forecast(folder, [], *known_f(0.405))
    only(cli, "multiplier of 0.405, where an F of 2 times F at MSY is 0.4.")
    forecast_report(folder, 0.2025)
    only(cli, None)


def test_tonnes_that_are_not_those_of_the_name(cli):
    folder = with_forecast(level("catch_100", 90), 90, data=toy_ss3.DATA)
    only(cli, None)
    with_forecast(folder, 90, data=IN_TONNES)
    only(cli, "asks for a catch of 90 in 2026, where a TAC of 100 t a year is 100")


def test_folders_that_are_not_one_ladder(cli):
    only(cli, "is not a folder")
    Path("ladder").mkdir()
    only(cli, "does not hold 1 to 201 catch levels")
    level("tac_100", 100)
    other = level("f_1", 100)
    only(cli, "mixes policies (f_1 and tac_100)")
    other = other.rename("ladder/TAC-100")
    only(cli, "is the same level as")
    other.rename("ladder/tac_050")
    level("tac_050", 50, ForeCatch_2026=None)
    only(cli, "tac_100: forecasts other years than tac_050")
    Path("ladder/tac_050/ss_summary.sso").write_text("")
    only(cli, "is empty")


def test_a_run_in_place_of_a_ladder_is_told_its_faults(cli):
    level("", 100, bases=("_abs_F",))
    assert ["does not hold" in each for each in faults(cli)] == [True, False]
