"""`project` on runs as their authors leave them: any basis, any sexes, with their covariances."""

import gzip
import shutil
from functools import cache
from pathlib import Path

import numpy as np
import pytest
from scipy.stats import multivariate_normal, norm

from shark_demog.formats.ss3 import covariance
from shark_demog.formats.ss3.report import ReportFile
from tests.conftest import outside
from tests.projection.test_project import edit
from tests.projection.toy_fit import BEGAN, LAST, UNITS, Toy

YEARS = 12
FEW = ("--tac", "50,130", "--years", YEARS, "--interim-years", 0)


@cache
def truth(toy, **policy):
    """By year, the lists of a level, from a run of the same model under that policy."""
    policy = {"percent": None, "multiple": None} | policy
    values, covariance = toy._replace(years=YEARS, on_msy=True, indent="", **policy).fit()
    labels, found = list(values), {}
    names = {"biomass_ratio": "Bratio", "f_ratio": "F", "catch": "ForeCatch"}
    at = {k: [labels.index(f"{v}_{LAST + 1 + i}") for i in range(YEARS)] for k, v in names.items()}
    for name, rows in at.items():
        found[name] = np.array([values[labels[each]] for each in rows])
        found[f"{name}_sd"] = np.sqrt(covariance[rows, rows])
    return found, covariance[at["biomass_ratio"], at["f_ratio"]]


def assert_true(result, toy, sd_within=0.01, interim=0):
    for rung in result["rungs"]:
        is_f = result["policy"] == "f"
        policy = {"multiple": rung["level"]} if is_f else {"percent": rung["tac_percent"]}
        lists, covariance = truth(toy, interim=interim, **policy)
        for name, expected in lists.items():
            within = sd_within if name.endswith("_sd") else 1e-5
            floor = 1e-3 * lists["catch"][-1] if name == "catch_sd" else 0
            np.testing.assert_allclose(rung[name], expected, within, floor, err_msg=name)
        b, f = (
            np.array([lists[k][-1], lists[f"{k}_sd"][-1]]) for k in ("biomass_ratio", "f_ratio")
        )
        spread = [[b[1] ** 2, -covariance[-1]], [-covariance[-1], f[1] ** 2]]
        green = multivariate_normal([-b[0], f[0]], spread).cdf([-1, 1])
        if result["years"][-1] not in rung["held"]["kobe_green"]:
            assert rung["p_kobe_green"][-1] == pytest.approx(green, abs=0.004)


def names(toy):
    return ",".join(f"{k}={v}" for k, v in toy._asdict().items() if v != Toy._field_defaults[k])


@pytest.mark.parametrize(
    "toy",
    [
        Toy(),
        Toy(on_msy=True, percent=80),
        Toy(sexes=1, indent=" "),
        Toy(sexes=-1),
        Toy(proxy=True),
        Toy(deviations=False),
        Toy(fixed_recruits=True),
        Toy(growth=0.02, years=YEARS),
        Toy(years=0),
        Toy(rho=0.6),
        Toy(spawning_time=0.5),
        Toy(pope=True),
        Toy(pope=True, spawning_time=0.25, years=0),
        Toy(in_numbers=True, percent=120, years=8),
        *(Toy(units=units) for units in list(UNITS)[1:]),
    ],
    ids=names,
)
def test_one_run_gives_the_sds_of_runs_at_other_catches(cli, toy):
    result = cli.json("project", toy.write("run"), *FEW)
    assert_true(result, toy, 0.02 if toy.in_numbers or toy.spawning_time else 0.01)
    assert (result["sd_method"], result["sd_scaled"]) == ("covariance", False)
    assert result["checked_years"] == toy.years
    said = " ".join(result["warnings"])
    assert ("unchecked" in said) == (toy.years == 0)
    assert ("no recruitment deviations" in said) == (not toy.deviations)
    assert ("a fixed number" in said) == toy.fixed_recruits
    past = toy._replace(on_msy=True).estimates()
    assert result["history"]["biomass_ratio"][-1] == pytest.approx(past[f"Bratio_{LAST}"][0])
    assert result["history"]["f_ratio"][-1] == pytest.approx(past[f"F_{LAST}"][0])
    likely = [norm.ppf(0.3, *past[f"Bratio_{year}"]) for year in result["history"]["years"]]
    assert result["history"]["biomass_ratio_at_probability"] == pytest.approx(likely, rel=1e-4)
    assert result["history"]["years"] == list(range(2001, LAST + 1))
    assert "may be out" not in said


@pytest.mark.parametrize(
    "toy",
    [
        *(Toy(units=units) for units in UNITS),
        Toy(selectivity_sd=0.15),
        Toy(selectivity_sd=0.15, sexes=1),
        Toy(female_sd=0.1, units="Exploit(bio)"),
        Toy(female_sd=0.1, selectivity_sd=0.1),
        Toy(in_numbers=True, proxy=True),
        Toy(pope=True, spawning_time=0.5, selectivity_sd=0.1),
    ],
    ids=names,
)
def test_one_run_gives_the_sds_of_runs_at_a_known_f(cli, toy):
    options = ("--f", "0.5,1.1", "--years", YEARS, "--interim-years", 2)
    result = cli.json("project", toy.write("run"), *options)
    # A sex's scale also moved the past numbers of each sex, which the method does not follow.
    assert_true(result, toy, 0.1 if toy.female_sd else 0.02, interim=2)
    assert [rung["tac_percent"] for rung in result["rungs"]] == [None, None]
    assert (
        set(result["tac_at_target"].values()) == set(result["catch_at_target"].values()) == {None}
    )


@pytest.mark.parametrize(
    ("toy", "level", "is_warned"),
    [
        (Toy(selectivity_sd=0.1, units="Exploit(bio)"), 0.9, True),
        (Toy(selectivity_sd=0.1, units="Exploit(bio)"), 0.2, False),
        (Toy(selectivity_sd=0.1), 0.9, False),
        (Toy(units="Exploit(bio)"), 0.9, False),
    ],
)
def test_an_error_of_selectivity_that_the_run_hides_draws_a_warning(cli, toy, level, is_warned):
    said = " ".join(cli.json("project", toy.write("run"), "--f", level)["warnings"])
    assert ("the error of selectivity" in said) == is_warned


@pytest.mark.parametrize(
    ("later_sd", "tac", "is_warned"), [(0.3, 130, True), (0.03, 130, False), (0.08, 0, False)]
)
def test_sds_that_miss_the_runs_own_draw_a_warning_where_it_matters(cli, later_sd, tac, is_warned):
    run = Toy(later_sd=later_sd, catch=1000 if tac == 0 else 6000).write("run")
    options = ("--tac", tac, "--years", 6, "--interim-years", 0, "--msst", 0.1)
    said = " ".join(cli.json("project", run, *options)["warnings"])
    assert ("may be out by up to" in said) == is_warned


def test_a_proxy_is_named_wherever_a_ratio_is(cli):
    Toy(proxy=True).write("run")
    assert cli.json("project", "run", *FEW)["reference"] == "40% SPR"
    words = cli("project", "run", *FEW).words
    for part in ("Above SSB at 40% SPR", "F at 40% SPR", "`ss3 ladder` searches for the true MSY"):
        assert part in words
    assert "MSY level" not in words
    assert ",40% SPR" in cli("project", "run", *FEW, "--format", "csv").out


def test_each_form_of_the_covariance_file_gives_the_same(cli, monkeypatch):
    run = Toy().write("run")
    expected = cli.json("project", run, *FEW)
    covar = run / "covar.sso"
    (run / "covar.sso.gz").write_bytes(gzip.compress(covar.read_bytes().replace(b"\n", b"\r\n")))
    covar.unlink()
    monkeypatch.setattr(covariance, "PIECE", 1000)
    assert cli.json("project", run, *FEW)["rungs"] == expected["rungs"]
    (run / "covar.sso.gz").unlink()
    (run / "sso").mkdir()
    (run / "Report.sso").rename(run / "sso" / "Report.sso")
    for named in ("run", "run/sso", "run/sso/Report.sso"):
        result = cli.json("project", named, *FEW)
        assert_true(result, Toy())
        assert (result["name"], "ss.cor" in " ".join(result["notes"])) == ("run", True)


@pytest.mark.parametrize(
    ("name", "spoil", "cause"),
    [
        ("covar.sso", lambda text: text.replace(BEGAN, "Sat Sep  2"), "it began on Sat"),
        ("covar.sso", lambda text: text.replace("SSB_MSY _ ", "SSB_MSY _ 9"), "SD of SSB_MSY"),
        ("covar.sso", lambda text: text[:-2000], "no valid correlation"),
        ("covar.sso", lambda _: "Variances are 0.0 for first two elements\n", "no correlations"),
        ("covar.sso", lambda text: text.replace("SSB_2020 0.", "SSB_2020 -0."), "cannot all be"),
        ("ss.cor", lambda text: text.replace("SSB_std ", "SSB_std 9"), "from another run"),
        ("ss.cor", lambda text: text[:-100], "cut short"),
    ],
)
def test_a_covariance_file_that_is_not_the_runs_own_is_not_used(cli, name, spoil, cause):
    run = Toy().write("run")
    spoiled = spoil((run / name).read_text())
    (run / "covar.sso").unlink()
    (run / "ss.cor").unlink()
    (run / name).write_text(spoiled)
    result = cli.json("project", run, *FEW)
    assert name in result["warnings"][0]
    assert cause in result["warnings"][0]
    assert result["sd_method"] is result["rungs"][0]["p_above_msy"] is None


@pytest.mark.parametrize("on_msy", [True, False])
def test_with_no_covariance_file_the_basis_decides(cli, on_msy):
    toy = Toy(on_msy=on_msy)
    run = toy.write("run")
    (run / "covar.sso").unlink()
    (run / "ss.cor").unlink()
    result = cli.json("project", run, *FEW)
    rung, (lists, _) = result["rungs"][0], truth(toy, percent=50)
    value, sd = lists["biomass_ratio"][0], lists["biomass_ratio_sd"][0]
    assert rung["biomass_ratio"][0] == pytest.approx(value)
    assert "covar.sso" in " ".join(result["notes"] if on_msy else result["warnings"])
    if on_msy:
        assert result["sd_method"] == "two_factors"
        assert rung["biomass_ratio_sd"][0] == pytest.approx(sd, rel=1e-3)
    else:
        assert result["sd_method"] is rung["biomass_ratio_sd"] is None
        assert "point projection" in cli("project", run).words


def test_scaling_is_idle_with_a_covariance_file(cli):
    assert "--no-scaling has no effect" in cli("project", Toy().write("run"), "--no-scaling").err


def test_recruits_are_checked_even_in_a_forecast_of_one_year(cli):
    report = Toy(years=1).write("run") / "Report.sso"
    edit(report, "SR_BH_steep 0.6", "SR_BH_steep 0.5")
    assert "recruitment in 2021" in cli.refusal("project", "run")


def test_an_unknown_version_is_read_and_never_called_damaged(cli):
    report = Toy().write("run") / "Report.sso"
    edit(report, "#V3.30.16.00", "#V3.40.01")
    assert_true(cli.json("project", "run", *FEW), Toy())
    edit(report, "\nAGE_SELEX", "\nSELEX_AT_AGE")
    refusal = cli.refusal("project", "run")
    assert "Version 3.40.1 may write it in another way" in refusal
    assert "damaged" not in refusal


def test_a_report_that_the_subfolder_hides_draws_a_warning(cli):
    Toy().write("run/sso")
    Path("run/Report.sso").write_text("older")
    assert "is not used" in cli.json("project", "run", *FEW)["warnings"][0]


@pytest.mark.parametrize(
    ("name", "ratio", "sd", "reference"),
    [
        ("mako_natl_2017", 0.92384, 0.04824, "MSY"),
        ("boarfish", 4.1991, 0.4942, "40% of unfished SSB"),
        ("vendace", 1.8118, 0.3624, "MSY"),
        ("simple_3.30.13", 0.36172, 0.1156, "MSY"),
        ("alaska_skate", 1.9008, None, "40% SPR"),
    ],
)
def test_real_runs(cli, name, ratio, sd, reference):
    result = cli.json("project", outside(f"ss3/real/{name}"), "--tac", 0, "--interim-years", 0)
    rung = result["rungs"][0]
    assert rung["biomass_ratio"][0] == pytest.approx(ratio, abs=1e-4)
    assert (rung["biomass_ratio_sd"] or [None])[0] == (sd and pytest.approx(sd, rel=0.01))
    assert result["reference"] == reference


def test_a_real_run_with_no_sds_in_its_forecast(cli):
    shutil.copytree(outside("ss3/real/opakapaka"), "run")
    result = cli.json("project", "run", "--tac", 100)
    assert result["history"]["biomass_ratio"][-1] == pytest.approx(1.9815, abs=1e-4)
    assert (result["sd_method"], result["checked_years"]) == ("two_factors", 1)


@pytest.mark.parametrize("label", ["NatM_p_1_", "NatM_Lorenzen_", "NatM_Lorenzen_average"])
def test_an_estimated_m_is_found_under_each_of_its_names(cli, label):
    run = Toy().write("run")
    for name in ("Report.sso", "covar.sso"):
        edit(run / name, "NatM_uniform_", label)
    assert_true(cli.json("project", run, *FEW), Toy())


def test_biology_that_still_changes_when_the_forecast_ends_draws_a_warning(cli):
    result = cli.json("project", Toy(growth=0.02, years=3).write("run"), *FEW)
    assert "ends in 2023 with fecundity and the catch at age still" in result["warnings"][0]


def test_a_retrospective_run_draws_a_warning(cli):
    report = Toy().write("run") / "Report.sso"
    edit(report, "N_areas: 1", "N_areas: 1\nEnd_year: 2020\nRetro_year: 2018")
    assert "retrospective run" in cli.json("project", "run", *FEW)["warnings"][0]


def test_implementation_error_draws_a_warning(cli):
    report = Toy().write("run") / "Report.sso"
    edit(report, "1 SR_sigmaR", "1 Impl_err_2021 0 _ 0.1\n1 SR_sigmaR")
    assert "implementation error" in cli.json("project", "run", *FEW)["warnings"][0]


def test_a_folder_of_runs_is_refused_with_the_name_of_one(cli):
    Toy().write("models/base")
    assert f"such as {Path('models/base')}" in cli.refusal("project", "models")


def test_a_result_does_not_replace_a_file_of_the_run(cli):
    cor = Toy().write("run") / "ss.cor"
    before = cor.read_bytes()
    assert "is an input file" in cli.refusal("project", "run", "-o", cor)
    assert cor.read_bytes() == before


def test_the_answer_comes_first(cli):
    Toy().write("run")
    found = cli.json("project", "run")["tac_at_target"]
    opening = cli("project", "run").words.split(", probability (%)")[0]
    assert f"MSY level in 2045 is met by a TAC of up to {found['above_msy']}%" in opening
    assert f"no overfishing, it is met by a TAC of up to {found['no_overfishing']}%" in opening
    assert "covar.sso" in opening


def test_a_high_f_draws_a_warning_that_a_ladder_would_differ(cli, monkeypatch):
    monkeypatch.setattr("tests.projection.toy_fit.SIGMA_R", 0.9)
    run = Toy().write("run")
    low, high = (cli.json("project", run, "--tac", tac, "--interim-years", 0) for tac in (20, 130))
    assert not low["warnings"]
    assert "from a TAC of 130%, Stock Synthesis itself may give" in high["warnings"][0]


def test_a_summary_in_a_comment_is_not_taken_for_the_table():
    text = "\nSPAWN_RECRUIT\n# mean pred_recr\n# 9 9\nYr pred_recr\n2021 303\n\n"
    rows = ReportFile("Report.sso", text).rows("SPAWN_RECRUIT", "pred_recr")
    assert list(rows) == [{"Yr": "2021", "pred_recr": "303"}]
