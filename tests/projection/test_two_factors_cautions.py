"""The SDs of a run with no covariance file, and what is said of a run's forecast."""

from types import SimpleNamespace

import numpy as np
import pytest

from shark_demog.core.recruitment import SURVIVAL_BASED
from shark_demog.errors import InputError
from shark_demog.formats.ss3 import output as outputs
from shark_demog.formats.ss3.fishing_rates import Rates
from shark_demog.formats.ss3.model import Model
from shark_demog.projection import run_cautions, self_check, two_factors
from shark_demog.projection.from_run import FittedRun
from shark_demog.projection.plan import Plan, Policy
from tests.projection import toy_ss3
from tests.projection.test_project import edit
from tests.projection.test_reports import change

PLAN = Plan([100], interim_years=0, years=2, quick=True)


def run_with(folder, **cvs):
    """Its CVs are otherwise 0.2 for SSB, 0.1 for SSB at MSY and 0.15 for their ratio."""
    report = toy_ss3.make(folder / "run") / "Report.sso"
    for label, cv in cvs.items():
        change(report, rf"(\n{label} (\S+)) \S+", lambda m, cv=cv: f"{m[1]} {float(m[2]) * cv}")
    return FittedRun(report.parent)


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    return run_with(tmp_path_factory.mktemp("toy"))


def test_two_factors_have_the_three_cvs_of_the_report(run):
    errors = two_factors.errors(run.model, np.array([False, True]))
    stock, (r0, s0, *shape) = errors.inputs.numbers[:, 0, 5], errors.inputs.curve.T
    cvs = np.linalg.norm([stock, r0, stock - s0, stock + errors.biomass[:, 1]], axis=1)
    assert cvs == pytest.approx([0.2, 0.1, 0.15, 0.15])
    assert not np.any(shape)
    # F at MSY has an error of its own, which shows only at a known F.
    assert np.linalg.norm(errors.f, axis=0) == pytest.approx([0, 0.02])
    assert errors.f[:, 1] @ stock == errors.f[:, 1] @ r0 == 0
    assert errors.inputs.recruits.T @ errors.inputs.recruits == pytest.approx(0.09 * np.eye(2))


@pytest.mark.parametrize(("cv", "is_possible"), [(0.099, False), (0.1, True), (0.301, False)])
def test_the_cv_of_a_ratio_lies_between_the_difference_and_the_sum(tmp_path, cv, is_possible):
    model = run_with(tmp_path, Bratio_2021=cv).model
    assert bool(two_factors.errors(model, PLAN.at_f)) == is_possible


def test_scaled_sds_are_the_runs_own_at_its_own_catch(run):
    result = run.project(PLAN)
    (rung,) = result.rungs
    assert np.divide(rung.biomass_ratio_sd, rung.biomass_ratio) == pytest.approx(0.15)
    assert np.divide(rung.f_ratio_sd, rung.f_ratio) == pytest.approx(0.2)
    assert (result.sd_scaled, result.history.years) == (True, (2020,))
    assert result.history.biomass_ratio_at_probability == pytest.approx([1.1 - 0.5244 * 0.165])
    assert "forecast ends before 2031" in run.project(PLAN._replace(years=11)).notes[0]


def test_the_note_on_the_model_has_its_curve_and_its_variation(run):
    population, recruitment = run.model.population, run.model.recruitment
    said = run_cautions.in_words((population, recruitment))
    assert "steepness of 0.600, and their yearly variation (log SD 0.3)" in said
    said = run_cautions.in_words((population, recruitment._replace(varies=False)))
    assert "steepness of 0.600. Catches follow Baranov's" in said


@pytest.mark.parametrize(("count", "words"), [(1, "forecasts one year"), (2, "2 forecast years")])
def test_the_note_on_how_many_years_were_checked(run, count, words):
    (said,) = run_cautions.checked(run.model, range(count))
    assert words in said
    assert not any(run_cautions.checked(run.model, range(0)))


@pytest.mark.parametrize(
    ("trend", "years", "is_warned"),
    [
        ([1, 1.0011], 3, True),
        ([1, 1.0009], 3, False),
        ([1, 2], 2, False),
        ([1, 2, 2], 4, False),
        ([1, 1, 2], 4, True),
        ([2], 4, False),
    ],
)
def test_m_that_still_changes_in_the_last_year_is_warned_of(run, trend, years, is_warned):
    first = run.model.population.biology[0]
    biology = [first._replace(mortality=first.mortality * each) for each in trend]
    model = run.model._replace(population=run.model.population._replace(biology=biology))
    said = " ".join(run_cautions.changing_biology(model, years))
    assert ("ends in 2030 with M still changing" in said) == is_warned


def test_recruits_that_are_a_multiple_of_the_curve_are_warned_of(run):
    recruitment = run.model.recruitment._replace(kind="multiple", multiples=np.array([1, 1, 0.8]))
    (said,) = run_cautions.warnings(run.model._replace(recruitment=recruitment), run.checked)
    assert "0.8 times the stock-recruit curve" in said


def test_a_run_with_no_ratio_in_its_forecast_has_the_cvs_of_its_last_year(tmp_path):
    def first_cv(run):
        return np.linalg.norm(two_factors.errors(run.model, PLAN.at_f).inputs.numbers[:, 0, 5])

    assert first_cv(run_with(tmp_path, SSB_2021=0.22, SSB_2022=0.24)) == pytest.approx(0.22)
    change(tmp_path / "run/Report.sso", r"\nBratio_2021 .*", "")
    assert first_cv(FittedRun(tmp_path / "run")) == pytest.approx(0.2)


@pytest.mark.parametrize("label", ["SSB_2021", "SSB_MSY", "Bratio_2021"])
@pytest.mark.parametrize("row", [r"\1 0", r"\2 0 0"])
def test_two_factors_need_all_three_cvs_however_large_the_others(tmp_path, label, row):
    model = run_with(tmp_path, SSB_2021=0.6, SSB_MSY=0.6, Bratio_2021=0.6).model
    change(report := tmp_path / "run/Report.sso", rf"((\n{label}) \S+) \S+", row)
    assert two_factors.errors(model._replace(output=outputs.read(report)), PLAN.at_f) is None


def test_the_past_has_each_year_with_a_ratio_whether_or_not_it_is_overfished(tmp_path):
    rows = f"SSB_2018 9 1\nBratio_2018 0 0\nSSB_2019 {toy_ss3.S_MSY / 2} 1\nBratio_2019 0.5 0.1"
    edit(toy_ss3.make(tmp_path / "run") / "Report.sso", "\nSSB_2020 ", f"\n{rows}\nSSB_2020 ")
    past = FittedRun(tmp_path / "run").project(PLAN).history
    assert (past.years, past.biomass_ratio) == ((2019, 2020), pytest.approx([0.5, 1.1]))
    assert past.biomass_ratio_at_probability[0] == pytest.approx(0.5 - 0.5244 * 0.1)


def test_an_f_that_is_a_mean_of_years_is_left_out_of_the_past_and_checked_in_the_forecast(tmp_path):
    report = toy_ss3.make(tmp_path / "run") / "Report.sso"
    edit(report, "(F)/(Fmsy);", "(F)/(Fmsy);multi:3;")
    assert FittedRun(report.parent).project(PLAN).history.f_ratio == (None,)
    change(report, r"\nF_2021 \S+", r"\nF_2021 2")
    with pytest.raises(InputError, match=r"F in 2021 is 0\.4 there"):
        FittedRun(report.parent)


def test_the_note_on_sds_that_are_not_scaled_says_how_far_out_they_have_been(run):
    note = FittedRun(run.folder, scaling=False).project(PLAN).notes[0]
    assert "because --no-scaling is on. In tests, probabilities were then up to 0.16 out." in note


@pytest.mark.parametrize(
    ("version", "is_warned"),
    [
        ((3, 24), False),
        ((3, 30, 11), True),
        ((3, 30, 24, 1), True),
        ((3, 30, 24, 2), False),
        ((3, 30, 25), False),
    ],
)
def test_the_releases_whose_survival_based_msy_is_in_doubt(run, version, is_warned):
    own = run.model.recruitment
    curve = own.curve._replace(option=SURVIVAL_BASED, shape=(0.4, 2))
    model = run.model._replace(
        report=SimpleNamespace(version=version), recruitment=own._replace(curve=curve)
    )
    said = " ".join(run_cautions.warnings(model, run.checked))
    assert ("corrected in 3.30.24.2" in said) == is_warned


@pytest.mark.parametrize(("reference", "count"), [(None, 0), ("MSY", 0), ("40% SPR", 1)])
def test_only_a_proxy_for_msy_has_a_note(reference, count):
    notes = run_cautions.proxy(reference)
    assert ["uses 40% SPR as a proxy for MSY" in each for each in notes] == [True] * count


@pytest.mark.parametrize(("f", "years"), [(1.49, 10), (1.51, 0)])
def test_a_forecast_is_checked_up_to_an_f_of_one_and_a_half(run, monkeypatch, f, years):
    monkeypatch.setattr(Model, "fleet_f", lambda *_: np.array([f, 0]))
    assert len(self_check.checked_years(run.model)) == years


def test_bycatch_keeps_its_own_f_at_any_level(run, monkeypatch):
    rates = Rates(np.array([0.2, 0]), np.array([0, 0.05]), [])
    monkeypatch.setattr(run, "rates", rates)
    result = run.project(PLAN._replace(levels=[0, 0.5], policy=Policy.F))
    assert [each.f_ratio[-1] for each in result.rungs] == pytest.approx([0.25, 0.75])
    assert "bycatch keeps its own F (Anglers)" in " ".join(result.notes)
    assert "fully selected ages is constant" not in " ".join(run.project(PLAN).notes)
    assert (result.policies, result.version) == (tuple(Policy), "3.30.24.2")
    assert [each.catch for each in result.fleets] == pytest.approx([60, 4])


@pytest.mark.parametrize(
    ("old", "new", "obstacle"),
    [
        ("(F)/(Fmsy);", "(F)/(Fmsy);log;", "does not report F over F at MSY"),
        ("\nF_2022 ", "\nOther ", "does not report an SD for every forecast year"),
        ("\nSSB_2022 ", "\nOther ", "follows a control rule"),
    ],
)
def test_sds_are_not_scaled_to_ones_that_are_absent_or_of_a_logarithm(
    tmp_path, run, old, new, obstacle
):
    edit(report := toy_ss3.make(tmp_path / "run") / "Report.sso", old, new)
    model = run.model._replace(output=outputs.read(report))
    assert obstacle in two_factors.scaling_obstacle(model, range(2021, 2023), run.checked)


def test_a_catch_of_under_a_tonne_still_has_sds_to_scale_to(tmp_path):
    assert FittedRun(toy_ss3.make(tmp_path / "run", 0.5)).project(PLAN).sd_scaled


@pytest.mark.parametrize(("year", "is_warned"), [(0, False), (-1, True)])
def test_a_retrospective_run_is_known_by_its_starter_file_too(tmp_path, year, is_warned):
    edit(toy_ss3.make(tmp_path / "run") / "starter.ss", "0 # retro", f"{year} # retro")
    warnings = FittedRun(tmp_path / "run").project(PLAN).warnings
    assert ("retrospective run" in " ".join(warnings)) == is_warned


def test_a_fleet_with_no_recent_catch_takes_none(tmp_path):
    report = toy_ss3.make(tmp_path / "run") / "Report.sso"
    edit(report, "TIME 1 100 60 2 30 4", "TIME 1 100 60 2 0 0")
    result = FittedRun(report.parent).project(PLAN)
    assert [each.catch for each in result.fleets] == [60, 0]
    assert result.rungs[0].catch == pytest.approx([60, 60])
