"""The forecast that `ss3 ladder` writes under each policy."""

from pathlib import Path

import pytest

from shark_demog.formats.ss3 import folder as model_files
from tests.ladder.levels import IN_TONNES, forecast_report, known_f
from tests.ladder.test_ladder import without_a_report
from tests.projection import toy_ss3
from tests.projection.test_project import edit

LADDER = ("ss3", "ladder", "run", "-o", "ladder", "--years", 4)


def written(name):
    return model_files.forecast(Path("ladder", name))


def catches(name, fleet):
    return [c for (_, _, number), c in written(name).catches.items() if number == fleet]


def changes(result):
    return {each["setting"]: (each["before"], each["after"]) for each in result["changes"]}


def with_multiplier():
    run = toy_ss3.make("run")
    edit(run / "Report.sso", "Kobe_Plot", "#value 6 is Fmsy: 0.25\n\nKobe_Plot")
    return run


def test_tonnes_are_shared_as_the_recent_catch_was(cli):
    toy_ss3.make("run")  # 60 t, and 4,000 fish that weigh 30 t
    result = cli.json(*LADDER, "--catch", "0,45", "--interim-catch", "180,135")
    assert (result["policy"], list(result["rungs"])) == ("catch", ["catch_0", "catch_45"])
    assert result["years"] == [2021, 2022, 2023, 2024]
    assert catches("catch_45", 1) == pytest.approx([120, 90, 30, 30])
    assert catches("catch_45", 2) == pytest.approx([8, 6, 2, 2])
    assert catches("catch_0", 1) == pytest.approx([120, 90, 0, 0])
    assert "90.0 t a year" in result["notes"][0]
    assert "ladder of catches for 2021-2024" in cli(*LADDER, "--catch", 9, "-o", "b").words


def test_tonnes_with_no_report_need_fleets_in_tonnes(cli):
    run = without_a_report()
    for options in (("--catch", 32), ("--interim-catch", 32)):
        assert "mean weight of a catch in numbers (Anglers)" in cli.refusal(*LADDER, *options)
    (run / "toy.dat").write_text(IN_TONNES.replace("2015 1 1 60.0", "2015 1 1 999"))
    cli(*LADDER, "--catch", 32)
    assert catches("catch_32", 1) == pytest.approx([60, 60, 60, 30])
    (run / "toy.dat").write_text(toy_ss3.DATA.replace(" 1 2 4.0", " 1 2 0"))
    assert cli("ss3", "ladder", "run", "-o", "other", "--catch", 32).status == 0


def test_a_constant_f_is_a_known_f(cli):
    edit(with_multiplier() / "forecast.ss", "2050 #", "2024 #")
    result = cli.json(*LADDER, "--f", "0,0.5", "--interim-years", 1)
    assert changes(result) == {
        "forecast type": ("2", "5"),
        "forecast years": ("10", "4"),
        "control rule": ("1", "0"),
        "forecast loops": ("3", "2"),
        "first loop with recruitment deviations": ("3", "1"),
        "first year for caps": ("2024", "2025"),
        "F multiplier": ("1", "level x 0.25"),
        "input catches": ("20 rows", "2 rows of dead catch"),
    }
    assert (written("f_0.5").multiplier.value, catches("f_0.5", 1)) == (0.125, [60])
    assert (written("f_0").multiplier.value, catches("f_0", 1)) == (0.25, [60, 0, 0, 0])
    assert not result["warnings"]
    assert "proxy" not in " ".join(result["notes"])
    assert "ladder of constant F" in cli(*LADDER, "--f", 1, "-o", "b").words
    assert "f_0: is there already, from a ladder of another policy" in cli.refusal(*LADDER)


@pytest.mark.parametrize(("kind", "anglers"), [(1, [4, 0, 0, 0]), (2, [4])])
def test_bycatch_with_its_own_f_goes_on_at_an_f_of_0(cli, kind, anglers):
    data = with_multiplier() / "toy.dat"
    edit(data, "1 -1 1 2 0 Anglers", "2 -1 1 2 0 Anglers")
    edit(data, "Survey\n", f"Survey\n2 1 {kind} 0 0 0\n")
    cli(*LADDER, "--f", 0, "--interim-years", 1)
    assert (catches("f_0", 1), catches("f_0", 2)) == ([60, 0, 0, 0], anglers)


def test_a_constant_f_keeps_a_proxy_and_a_fixed_catch_does_not(cli):
    run = with_multiplier()
    edit(run / "forecast.ss", "2 # MSY method", "1 # MSY method")
    edit(run / "Report.sso", "find_Fmsy_to_maximize_dead_catch", "set_Fmsy=Fspr")
    assert "SPR target as a proxy" in cli.json(*LADDER, "--f", 1)["notes"][1]
    assert written("f_1").msy_method.value == 1
    other = cli.json("ss3", "ladder", "run", "-o", "other", "--tac", 0)
    assert changes(other)["MSY method"] == ("1", "2")
    assert "proxy" not in " ".join(other["notes"])


def test_a_constant_f_needs_the_multiplier_at_msy(cli):
    run = without_a_report()
    assert "has no F multiplier at MSY" in cli.refusal(*LADDER, "--f", 1)
    forecast_report(run, 0.3, toy_ss3.S_MSY * 1.001)  # of another run
    assert "has no F multiplier at MSY" in cli.refusal(*LADDER, "--f", 1)
    forecast_report(run, -1, toy_ss3.S_MSY)
    assert "has no F multiplier at MSY" in cli.refusal(*LADDER, "--f", 1)
    forecast_report(run, 0.3, toy_ss3.S_MSY)
    assert not cli.json(*LADDER, "--f", 2, "--interim-years", 0)["warnings"]
    assert written("f_2").multiplier.value == 0.6
    other = cli.json("ss3", "ladder", "run", "-o", "other", "--f", 1)
    assert "data file's catches" in other["warnings"][0]


@pytest.mark.parametrize(
    ("first", "added", "refused"),
    [
        (["--tac", 50], ["--tac", 150], False),
        (["--tac", 50], ["--tac", 150, "--interim-years", 2], True),
        (["--tac", 100], ["--tac", 150, "--interim-years", 2], False),  # which is all one to it
        (["--tac", 50], ["--tac", 150, "--years", 5], True),
        (["--catch", 9, "--interim-catch", 100], ["--catch", 8, "--interim-catch", 100.9], False),
        (["--catch", 9, "--interim-catch", 100], ["--catch", 8, "--interim-catch", 101.2], True),
        (["--f", "0,1"], ["--f", 2], False),
        (["--f", 1], ["--f", 2, "--interim-years", 2], True),
    ],
)
def test_levels_are_added_only_to_the_same_ladder(cli, first, added, refused):
    with_multiplier()
    Path("ladder/figures").mkdir(parents=True)
    cli(*LADDER, *first)
    before = set(Path("ladder").iterdir())
    outcome = cli(*LADDER, *added)
    assert ("another interim, horizon" in " ".join(outcome.err.split())) == refused
    assert len(set(Path("ladder").iterdir()) - before) == (not refused)


def test_a_level_of_another_model_is_not_replaced(cli):
    run = toy_ss3.make("run")
    cli(*LADDER, "--tac", 50)
    (run / "toy.ctl").write_text("0.2 # another M\n999\n")
    refusal = " ".join(cli.refusal(*LADDER, "--tac", "0,50").split())
    theirs = Path("ladder/tac_050/toy.ctl")
    assert f"{theirs}: is there already, from another model or other options." in refusal
    assert (theirs.read_text(), Path("ladder/tac_000").exists()) == ("999\n", False)


def test_an_f_that_the_control_file_would_hold_down(cli):
    (with_multiplier() / "toy.ctl").write_text("1.5 # max F or harvest rate\n")
    refusal = cli.refusal(*LADDER, "--f", "1,2,5.5")
    assert ("--f: goes up to 5.5" in refusal, "at most 5.4," in refusal) == (True, True)
    assert cli(*LADDER, "--f", "1,5.3").status == 0


def test_settings_that_would_change_a_fixed_catch_are_removed(cli):
    forecast = toy_ss3.make("run") / "forecast.ss"
    edit(forecast, *known_f(0)[0])
    edit(forecast, "1 0.4 0.1 -1", "3 0.4 0.1 -1")
    edit(forecast, "1 # benchmarks\n2 #", "0 # benchmarks\n5 1\n1 1 1 1\n-9999 1 1 1 #")
    edit(forecast, "2050 #", "2025 #")
    assert "first year for caps" not in changes(cli.json(*LADDER, "--tac", 100))
    found = written("tac_100")
    words = (found.benchmarks, found.msy_method, found.kind, found.control_rule, found.multiplier)
    assert [word.value for word in words] == [1, 2, 2, 0, 0]


def test_a_forecast_that_was_not_read_gets_the_defaults(cli):
    edit(toy_ss3.make("run") / "forecast.ss", "2 # forecast type", "0 # forecast type")
    listed = cli.json(*LADDER, "--tac", 0)["changes"]
    assert [(each["line"], each["after"]) for each in listed[:2]] == [(6, "2"), (7, "the defaults")]


def test_a_forecast_at_the_spr_target_keeps_its_own_settings(cli):
    edit(toy_ss3.make("run") / "forecast.ss", "2 # forecast type", "1 # forecast type")
    listed = changes(cli.json(*LADDER, "--tac", 0))
    assert listed["forecast type"] == ("1", "2")
    assert "settings below the type" not in listed


@pytest.mark.parametrize(
    ("old", "new", "setting", "after"),
    [
        ("0 # jitter", "0.1 # jitter", "jitter", "0"),
        ("-2 # max", "2020 # max", "max year for sdreport", "-2"),
        ("1 # detail", "2 # detail", "detailed report", "1"),
        ("1 # detail", "3 100 -5 -999 # detail", "detailed report", None),
        ("10 # last", "0 # last", "last phase", "100"),
        ("10 # last", "1 # last", "last phase", None),
        ("3 # F units", "0 # F units", "F units", "1"),
    ],
)
def test_the_starter_file(cli, old, new, setting, after):
    edit(without_a_report() / "starter.ss", old, new)
    assert changes(cli.json(*LADDER, "--tac", 0)).get(setting, (0, None))[1] == after


@pytest.mark.parametrize(
    ("loops", "first", "warned"), [("2\n3", 1, True), ("2\n2", 1, False), ("3\n4", 4, False)]
)
def test_the_first_loop_with_deviations(cli, loops, first, warned):
    edit(with_multiplier() / "forecast.ss", "3 # loops\n3", loops)
    result = cli.json(*LADDER, "--f", 1)
    assert written("f_1").first_deviation_loop.value == first
    assert ["stops before the loop" in each for each in result["warnings"]] == [True] * warned


def test_implementation_error_does_not_apply_to_an_f(cli):
    edit(with_multiplier() / "Report.sso", "1 SR_sigmaR", "1 Impl_err_2021 0 0.1\n1 SR_sigmaR")
    assert "implementation error" in cli.json(*LADDER, "--f", 1)["warnings"][0]
    assert not cli.json("ss3", "ladder", "run", "-o", "other", "--tac", 0)["warnings"]


def test_a_run_that_did_not_converge(cli):
    edit(toy_ss3.make("run") / "Report.sso", "DEFINITIONS", "Convergence_Level: 7\n\nDEFINITIONS")
    assert "gradient is 7" in cli.json(*LADDER, "--tac", 0)["warnings"][0]


@pytest.mark.parametrize(
    ("forecast", "last", "held"),
    [
        ("2 # forecast type\n2 #", 2021, False),  # the model's own forecast goes back already
        ("2 # forecast type\n2 #", 2022, True),
        ("2 # forecast type\n2 #", 2023, True),
        ("2 # forecast type\n2 #", 2024, False),
        ("1 # forecast type\n2 #", 2021, False),
        ("1 # forecast type\n2 #", 2022, True),
        ("0 # forecast type\n9 #", 2020, False),
        ("0 # forecast type\n9 #", 2021, True),
        ("-1 # forecast type\n9 #", 2020, True),
    ],
)
def test_the_last_weights_hold_past_the_models_own_forecast(cli, forecast, last, held):
    run = without_a_report()
    edit(run / "forecast.ss", "2 # forecast type\n10 #", forecast)
    text = f"1\n-1990 1 1 1 1 0 0.1 0.2\n{last} 1 1 1 1 0 0.3 0.4 # ours\n-9999 0 0 0 0 0 0 0\n"
    (run / "wtatage.ss").write_text(text)
    listed = [c for c in cli.json(*LADDER, "--tac", 0)["changes"] if c["file"] == "wtatage.ss"]
    assert [(each["line"], each["before"]) for each in listed] == [(3, str(last))] * held
    expected = text.replace(str(last), f"-{last}") if held else text
    assert Path("ladder/tac_000/wtatage.ss").read_text() == expected


def test_the_par_file_goes_with_the_model(cli):
    run = without_a_report()
    edit(run / "starter.ss", "0 # from par", "1 # from par")
    assert "has no ss3.par" in cli.refusal(*LADDER)
    (run / "SS.par").write_text(f"# Fcast_recruitments:\n 0.5{' 0' * 10}\n")
    listed = changes(cli.json(*LADDER, "--tac", 0))
    assert listed["years of forecast deviations"] == ("10", "4")
    par = Path("ladder/tac_000/ss.par")
    assert par.read_text() == "# Fcast_recruitments:\n 0.5 0 0 0 0\n"
    par.write_text("as Stock Synthesis leaves it")
    assert cli(*LADDER, "--tac", 0).status == 0
    assert par.read_text() == "as Stock Synthesis leaves it"
    (run / "SS.par").write_text("# Fcast_recruitments:\n 0.5\n")
    assert "fewer forecast deviations" in cli.refusal(*LADDER)


def test_comments_in_the_par_and_weights_files_may_be_in_any_code_page(cli):
    run, comment = without_a_report(), "# акула\n".encode("cp1251")
    edit(run / "starter.ss", "0 # from par", "1 # from par")
    edit(run / "forecast.ss", "10 # years", "2 # years")
    (run / "ss3.par").write_bytes(comment + b"# Fcast_recruitments:\n 0.5 0.1\n")
    (run / "wtatage.ss").write_bytes(comment + b"1\n-1990 1 1 1 1 0 1 2\n2022 1 1 1 1 0 3 4\n")
    assert cli(*LADDER, "--tac", 0).status == 0
    assert Path("ladder/tac_000/ss3.par").read_bytes().endswith(b" 0.5 0.1 0 0\n")
    assert Path("ladder/tac_000/wtatage.ss").read_bytes().endswith(b"\n-2022 1 1 1 1 0 3 4\n")


@pytest.mark.parametrize("name", ["starter.ss", "forecast.ss", "toy.dat", "toy.ctl"])
def test_a_missing_input_is_named(cli, name):
    (toy_ss3.make("run") / name).unlink()
    assert f"has no {name}" in cli.refusal(*LADDER)


def test_a_retrospective_run_is_refused(cli):
    edit(toy_ss3.make("run") / "starter.ss", "0 # retro", "-1 # retro")
    assert "line 15, retrospective year" in cli.refusal(*LADDER)


@pytest.mark.parametrize(
    ("options", "is_warned"),
    [
        ("--tac 50 --interim-years 0", True),
        ("--f 1 --interim-years 1", True),
        ("--f 1 --interim-years 0", False),
    ],
)
def test_catches_from_the_data_file_draw_a_warning_only_where_they_are_used(
    cli, options, is_warned
):
    forecast_report(without_a_report(), 0.2, toy_ss3.S_MSY)
    warnings = " ".join(cli.json(*LADDER, *options.split())["warnings"])
    assert ("from the data file's catches" in warnings) == is_warned
