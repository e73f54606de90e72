"""The errors that a projection takes from a run's covariances, and its doubts about them."""

from functools import cache
from types import SimpleNamespace

import numpy as np
import pytest
from scipy.stats import norm

from shark_demog.core.arrays import quietly
from shark_demog.projection import delta_method, joint_errors, risk, run_uncertainty
from shark_demog.projection.from_run import FittedRun
from shark_demog.projection.joint_errors import Misfit
from shark_demog.projection.plan import Plan, Policy
from shark_demog.projection.sources import project
from shark_demog.projection.trials import Trials
from tests.projection import toy_fit, toy_ss3
from tests.projection.test_reports import change
from tests.projection.toy_fit import LAST, SIGMA_R, Toy

PLAIN = Toy(on_msy=True, percent=100)
PLAN = Plan([100], interim_years=0, years=2)


@pytest.fixture(scope="module")
def fitted(tmp_path_factory):
    return cache(lambda toy: FittedRun(toy.write(tmp_path_factory.mktemp("toy") / "run")))


def uncertainty(run, plan=PLAN):
    return run_uncertainty.of_run(run.model, run.joint, plan.at_f, run.checked, True)


@quietly
def doubts(run, known, plan):
    trials = Trials(run.model, run.rates, plan, known, in_pool=False)
    rungs, spread = trials.rungs(plan.levels)
    return rungs, " ".join(trials.doubts(known, rungs, spread))


def test_autocorrelated_deviations_carry_on_past_the_runs_forecast(fitted):
    recruits = uncertainty(fitted(Toy(rho=0.6)), Plan(years=5)).errors.inputs.recruits
    i, j = np.ogrid[1:6, 1:6]
    # The last year of data has a deviation with an SD of 0.15, which fades as sigma R takes over.
    ar1 = SIGMA_R**2 * 0.6 ** abs(i - j) + (0.15**2 - SIGMA_R**2) * 0.6 ** (i + j)
    np.testing.assert_allclose(recruits.T @ recruits, ar1, rtol=1e-3)


def test_a_fixed_catch_in_numbers_has_the_runs_own_error_in_tonnes(fitted):
    run = fitted(PLAIN._replace(in_numbers=True))
    model, joint = run.model, run.joint
    inputs = delta_method.Nudges.none(model.population, 1, joint.cases)
    inputs.numbers[:] = np.arange(13) / 100  # more old fish, which make the catch heavier
    ours = joint_errors._own_forecast(model, joint, inputs, run.checked[:1])
    np.testing.assert_allclose(ours.tonnes[0, 0], joint.relative("ForeCatch_2021"), atol=2e-4)


def test_a_fleets_error_of_selectivity_is_weighted_by_the_tonnes_that_it_takes():
    biology = SimpleNamespace(catch_weight=np.array([[[1.0, 0]], [[0, 5]]]))  # fleet, group, age
    model = SimpleNamespace(
        report=SimpleNamespace(years=range(2001, 2021)),
        fleet_f=lambda year: np.array([0.1, 0.2]) if year > 2015 else np.array([9, 0]),
        population=SimpleNamespace(numbers=np.array([[60.0, 2]]), biology=[None, None, biology]),
    )
    joint = SimpleNamespace(selectivity=lambda: np.array([[[0.2, 0.04]]]))
    # The fleets take 6 t and 2 t.
    assert joint_errors._selectivity(model, joint).item() == pytest.approx(0.16)


def test_an_error_per_recruit_that_m_does_not_explain_is_one_of_growth(fitted):
    run = fitted(PLAIN)
    errors = {"SSB_Virgin": 0.3, "Recr_Virgin": 0.1, "Totbio_unfished": 0.05, "Recr_unfished": 0.1}

    class Joint(dict):
        cases, relative = 1, dict.get

    found = joint_errors._growth(run.model, Joint(errors), np.zeros((1, 2, 13)))
    assert np.ravel(found) == pytest.approx([0.2, -0.05])
    assert np.abs(joint_errors._growth(run.model, run.joint, run.joint.mortality())).max() < 1e-4


def test_the_error_of_m_in_biomass_per_recruit_is_of_the_fish_that_have_settled(fitted):
    def biomass(female_m):
        alive = toy_fit.per_recruit(np.array([[female_m] * 13, [0.15] * 13]))
        return [0.75, 0.25] @ alive[:, 2:] @ toy_fit.WEIGHT[2:]

    model, settled = fitted(PLAIN).model, np.tile(toy_fit.AGES >= 2, (2, 1))
    population = model.population._replace(entry=np.array([0.75, 0.25]), settled=settled)
    of_females = np.array([[[1] * 13, [0] * 13]])

    class Joint(dict):
        cases, relative = 1, dict.get

    by_m = np.log(biomass(0.15 * (1 + 1e-6)) / biomass(0.15)) / 1e-6
    joint = Joint(Totbio_unfished=by_m + 0.05, Recr_unfished=0)
    _, weight = joint_errors._growth(model._replace(population=population), joint, of_females)
    assert weight == pytest.approx(0.05, abs=1e-4)


def test_the_past_and_the_forecast_have_the_runs_own_sds(fitted):
    result, own = fitted(PLAIN).project(PLAN), PLAIN.estimates()
    past, (rung,) = result.history, result.rungs
    assert past.years == tuple(range(2001, LAST + 1))
    likely = [norm.ppf(0.3, *own[f"Bratio_{year}"]) for year in past.years]
    assert past.biomass_ratio_at_probability == pytest.approx(likely, rel=1e-4)
    assert past.f_ratio == pytest.approx([own[f"F_{year}"][0] for year in past.years])
    for label, sds in (("Bratio", rung.biomass_ratio_sd), ("F", rung.f_ratio_sd)):
        assert sds == pytest.approx([own[f"{label}_{y}"][1] for y in result.years], rel=1e-3)
    assert (result.warnings, rung.catch_sd) == ((), (0, 0))
    assert "mean dead catch in 2016-2020, 6,000.0 t" in " ".join(result.notes)


def test_an_error_that_the_inputs_lack_is_measured_carried_on_and_warned_of(fitted):
    toy = PLAIN._replace(later_sd=0.3)
    run, (ratio, sd) = fitted(toy), toy.estimates()["Bratio_2022"]
    cv = sd / ratio
    missed = cv - np.sqrt(cv**2 - 0.3**2)
    assert uncertainty(run).misfit == pytest.approx((missed / cv, missed), rel=1e-3)
    result = run.project(PLAN._replace(years=3))
    assert result.rungs[0].biomass_ratio_sd[1] == pytest.approx(sd, rel=1e-3)
    assert result.rungs[0].biomass_ratio_sd[2] == pytest.approx(sd, rel=0.1)
    assert f"biomass ratio is {missed / cv:.0%} from Stock Synthesis's" in result.warnings[0]


@pytest.mark.parametrize(
    ("relative", "points", "is_warned"),
    [(0.21, 3.1, True), (0.21, 2.9, False), (0.19, 9, False), (0.21, 9, True), (0.21, 9.45, True)],
)
def test_a_misfit_is_warned_of_if_it_is_large_and_moves_a_probability(
    fitted, relative, points, is_warned
):
    run, plan = fitted(PLAIN), PLAN._replace(levels=[0], years=1)
    ratio, sd = PLAIN.estimates()["Bratio_2021"]
    # One SD from the threshold, so that a smaller SD moves the probability most.
    plan, smaller = plan._replace(msst=ratio - sd), sd / norm.ppf(norm.cdf(1) + points / 100)
    known = uncertainty(run, plan)._replace(misfit=Misfit(relative, (sd - smaller) / ratio))
    said = doubts(run, known, plan)[1]
    assert (f"out by up to {points:.0f} points" in said) == bool(said) == is_warned


def test_a_known_f_has_the_error_of_f_at_msy_alone(fitted):
    run, plan = fitted(PLAIN), Plan([0.9], interim_years=0, years=1, policy=Policy.F)
    (rung,), said = doubts(run, uncertainty(run, plan), plan)
    ratio, sd = PLAIN.estimates()["annF_MSY"]
    assert (rung.f_ratio_sd[0], said) == (pytest.approx(0.9 * sd / ratio, rel=1e-3), "")


@pytest.mark.parametrize(("policy", "level"), [(Policy.TAC, 9000), (Policy.F, 90)])
def test_a_level_that_cannot_be_fished_has_its_year_and_reason(fitted, policy, level):
    plan = Plan([level], interim_years=1, years=3, policy=policy, quick=True)
    result = fitted(PLAIN).project(plan)
    (rung,), (early,) = result.rungs, result.until_collapse
    assert (rung.valid, rung.invalid_from, rung.p_above_msy) == (False, 2022, None)
    assert ("above the run's highest F" in rung.reason) == (policy is Policy.F)
    assert early.biomass_ratio == pytest.approx([PLAIN.estimates()["Bratio_2021"][0]])


@pytest.mark.parametrize("size", [1, 0.01])
def test_principal_components_keep_the_covariances(fitted, size):
    errors = uncertainty(fitted(PLAIN)).errors
    arrays = [size * np.concatenate([a, a]) / np.sqrt(2) for a in (*errors.inputs, *errors[1:])]
    twice = delta_method.Errors(delta_method.Nudges(*arrays[:-2]), *arrays[-2:])
    fewer = delta_method.with_fewer_cases(twice)
    assert len(fewer.f) <= len(errors.f)
    found = fewer.f.T @ fewer.biomass / size**2
    np.testing.assert_allclose(found, errors.f.T @ errors.biomass, atol=1e-6)


def test_cohorts_older_than_the_data_have_the_errors_of_their_recruits_and_of_m(fitted):
    model, m = fitted(PLAIN).model._replace(past_numbers={}), np.full((1, 2, 13), 0.1)
    joint = SimpleNamespace(
        recruits=lambda year: np.array([year - 2000]) / 100, f=lambda _: None, spawning={}.get
    )
    found, ages = joint_errors._numbers(model, joint, m, np.zeros(1), 2021), np.arange(12)
    assert found[0, 0, :12] == pytest.approx((21 - ages) / 100 - ages * 0.15 * 0.1)
    # Of an error of 0.3 in spawning output, 0.1 is that of fecundity.
    joint.spawning = {2021: np.array([0.3])}.get
    found = joint_errors._numbers(model, joint, m, np.array([0.1]), 2021)
    eggs = model.population.numbers * model.last_biology.fecundity
    assert np.average(found[0], weights=eggs) == pytest.approx(0.2)


def test_a_cohort_loses_the_error_of_each_f_that_it_has_met(fitted):
    toy, errors = PLAIN._replace(on_msy=False), {2018: 0.3, 2019: -0.2, 2020: 0.1}
    model = fitted(toy).model
    model = model._replace(past_numbers={year: model.past_numbers[year] for year in errors})
    f = {year: np.array([error]) for year, error in errors.items()}
    joint = SimpleNamespace(recruits=lambda _: np.zeros(1), f=f.get, spawning={}.get)
    found = joint_errors._numbers(model, joint, np.zeros((1, 2, 13)), np.zeros(1), 2021)
    for age in range(3, 11):
        lost = sum(
            error * toy.estimates()[f"F_{year}"][0] * toy_fit.SELECTIVITY[age - (2021 - year)]
            for year, error in errors.items()
        )
        assert found[0, :, age] == pytest.approx(-lost, rel=1e-4)


def test_deviations_that_the_forecast_never_applies_add_no_error(fitted):
    run = fitted(PLAIN)
    model = run.model._replace(recruitment=run.model.recruitment._replace(varies=False))
    errors, _ = quietly(joint_errors.errors)(model, run.joint, PLAN.at_f, range(0))
    assert not errors.inputs.recruits.any()


def test_what_the_inputs_leave_out_has_no_part_from_forecast_deviations(fitted):
    run = fitted(PLAIN._replace(years=4))
    joint, nothing = run.joint, delta_method.Nudges.none(run.model.population, 5, run.joint.cases)
    spawning, f, _ = joint_errors._remainders(run.model, joint, nothing, run.checked, 5)
    deviation = joint.absolute("ForeRecr_2021")
    for left, whole in ((spawning, joint.spawning(2024)), (f, joint.f(2024))):
        assert abs(left[:, 4] @ deviation) < 1e-6 * abs(whole @ deviation)
        assert left[:, 4] @ joint.recruits(2010) == pytest.approx(
            whole @ joint.recruits(2010), 1e-3
        )


def test_a_run_with_no_forecast_takes_the_error_of_selectivity_from_its_last_f(fitted):
    toy = PLAIN._replace(selectivity_sd=0.15, on_msy=False)
    (rung,) = fitted(toy._replace(years=0)).project(PLAN._replace(quick=True)).rungs
    (expected,) = fitted(toy).project(PLAN._replace(quick=True)).rungs
    assert rung.f_ratio_sd == pytest.approx(expected.f_ratio_sd, rel=0.01)


@pytest.mark.parametrize(("removed", "has_it"), [(r"(?!2020)\d+", True), (r"\d+", False)])
def test_a_forecast_with_no_f_needs_the_last_f_for_the_error_of_selectivity(
    fitted, tmp_path, removed, has_it
):
    toy, plan = PLAIN._replace(selectivity_sd=0.15, on_msy=False), PLAN._replace(quick=True)
    change(toy.write(tmp_path / "run") / "Report.sso", rf"\nF_{removed} .*", "")
    (rung,), (expected,) = (
        run.project(plan).rungs for run in (FittedRun(tmp_path / "run"), fitted(toy))
    )
    assert rung.biomass_ratio_sd == pytest.approx(expected.biomass_ratio_sd, rel=0.01)
    assert (rung.f_ratio_sd == pytest.approx(expected.f_ratio_sd, rel=0.02)) == has_it


@pytest.mark.parametrize(("year", "is_enough"), [(2019, 0), (2020, 1), (2021, 1), (2022, 0)])
def test_ssb_needs_an_sd_in_the_last_year_of_data_or_the_next(fitted, year, is_enough):
    assert (run_uncertainty.why_no_sds(fitted(PLAIN).model, {f"SSB_{year}"}) is None) == is_enough


def test_a_hidden_error_of_selectivity_is_judged_by_a_tenth_more_deaths(fitted):
    run = fitted(PLAIN._replace(units="Z-M;_for_ages_3_7"))
    plan = Plan([0.88], interim_years=0, years=1, policy=Policy.F)
    known = uncertainty(run, plan)._replace(lacks_selectivity=True)
    (rung,), said = doubts(run, known, plan)
    (f,), (sd,) = rung.f_ratio, rung.f_ratio_sd
    gap = norm.cdf(1, f, sd) - norm.cdf(1, f, np.hypot(sd, 0.1 * f))
    assert f"If that is 10%, it moves the probabilities by up to {100 * gap:.0f} points" in said


def test_a_ladder_differs_only_in_the_variance_from_future_recruits(fitted):
    dynamics, catches = uncertainty(fitted(PLAIN)).dynamics, np.full((8, 1, 1), 14_000.0)

    @quietly
    def change(cv, dynamics=dynamics):
        exact = delta_method.Spread(*np.full((4, 8, 1), cv))
        return np.square(delta_method.spread_of_a_ladder(dynamics, catches, exact)) - cv**2

    assert change(1) == pytest.approx(change(2))
    assert (change(1)[:2, -1] < -1e-5).all()
    assert not change(1)[:, 0].any()
    pope = dynamics._replace(population=dynamics.population._replace(pope=True))
    assert not change(1, pope).any()


def test_at_a_low_f_a_ladder_has_nearly_all_the_error_of_future_recruits(fitted):
    dynamics, catches = uncertainty(fitted(PLAIN)).dynamics, np.full((8, 1, 1), 100.0)
    nothing = delta_method.Nudges.none(dynamics.population, 8, 0), *np.zeros((2, 0, 8))
    future = delta_method.with_recruitment(delta_method.Errors(*nothing), dynamics.recruitment, 0)
    _, exact = quietly(delta_method.project)(dynamics, catches, future)
    theirs = quietly(delta_method.spread_of_a_ladder)(dynamics, catches, exact)
    assert exact.biomass[-1] > 0.01
    assert np.array(theirs[:2]) == pytest.approx(np.array(exact[:2]), abs=1e-3)


@pytest.fixture
def ladder_with_wide_sds(monkeypatch):
    def wide(_, catches, exact):
        return exact._replace(biomass=exact.biomass * 100)

    monkeypatch.setattr(delta_method, "spread_of_a_ladder", wide)


@pytest.mark.usefixtures("ladder_with_wide_sds")
def test_only_a_fixed_catch_with_covariances_is_compared_with_a_ladder(fitted, tmp_path):
    def is_warned(run, plan=PLAN):
        return "Stock Synthesis itself may give" in " ".join(run.project(plan).warnings)

    assert is_warned(fitted(PLAIN))
    assert not is_warned(fitted(PLAIN), PLAN._replace(levels=[0.5], policy=Policy.F))
    assert not is_warned(FittedRun(toy_ss3.make(tmp_path / "run")))


@pytest.mark.usefixtures("ladder_with_wide_sds")
def test_the_years_before_a_collapse_draw_a_warning_only_in_a_pool_which_shows_them(fitted):
    folder, options = fitted(PLAIN).folder, {"tac": [9000], "interim_years": 1, "years": 2}
    said = [" ".join(project(each, **options).warnings) for each in (folder, [folder] * 2)]
    assert ["Stock Synthesis itself may give" in each for each in said] == [False, True]


def test_the_warning_on_a_ladder_has_the_first_level_that_would_differ(fitted, monkeypatch):
    def certain(_, catches, exact):
        return exact._replace(biomass=exact.biomass * [1, 1e-9, 1e-9, 1e-9])

    monkeypatch.setattr(delta_method, "spread_of_a_ladder", certain)
    run, (ratio, sd) = fitted(PLAIN), PLAIN.estimates()["Bratio_2021"]
    plan = Plan([0, 10, 20, 9000], interim_years=0, years=1, msst=ratio - sd)
    said = doubts(run, uncertainty(run, plan), plan)[1]
    assert "from a TAC of 10%" in said
    assert "by up to 16 points" in said  # from 84% to 100%


@pytest.mark.parametrize("solves", [False, True])
def test_a_catch_near_collapse_is_held_to_the_lowest_chance_of_any_smaller(fitted, solves):
    run, levels = fitted(PLAIN), np.arange(9000, 24_000, 100.0)
    plan = Plan(levels, interim_years=0, years=6, msst=0.5, policy=Policy.CATCH)
    trials = Trials(run.model, None, plan, uncertainty(run, plan), in_pool=False)
    rungs = [each for each in quietly(trials.rungs)(levels)[0] if each.valid]
    own, last = risk.last_year(rungs), rungs[-1].level
    assert (own[-1] > own.min(axis=0) + 0.05).any()
    result = run.project(plan._replace(levels=[0, 10, last], solves=solves, quick=solves))
    found = result.trial([last]) if solves else risk.last_year(result.rungs)
    assert found[-1] == pytest.approx(own.min(axis=0), abs=0.003)


@pytest.mark.parametrize(("policy", "unit"), [(Policy.TAC, 100), (Policy.CATCH, 6000)])
def test_a_search_sees_the_probabilities_that_the_matrix_holds(fitted, policy, unit):
    levels = [each * unit for each in (0, 0.1, 1.3, 1.4, 1.5)]
    run, plan = fitted(PLAIN), Plan(levels, interim_years=0, years=16, msst=0.5, policy=policy)
    rungs = run.project(plan).rungs
    assert any(each.valid and 2036 in each.held["no_overfishing"] for each in rungs)
    assert not any(rungs[1].held.values())
    trial = run.project(plan._replace(solves=True, quick=True)).trial
    assert trial(levels) == pytest.approx(risk.last_year(rungs), abs=0.002)


def test_forecast_recruits_have_the_runs_own_error_where_the_curve_does_not_give_it(fitted):
    run = fitted(PLAIN)
    model = run.model._replace(recruitment=run.model.recruitment._replace(labels=()))  # steepness
    errors, _ = joint_errors.errors(model, run.joint, PLAN.at_f, run.checked)
    ours = delta_method.changes(model.population, np.ones(1), model.catches([2021]), errors.inputs)
    recruits, sd = PLAIN.estimates()["Recr_2021"]
    assert np.linalg.norm(ours.recruits) == pytest.approx(sd / recruits, rel=1e-4)


def test_each_parameter_of_a_curve_with_two_has_its_own_error(fitted):
    run, labels = fitted(PLAIN), ("SR_BH_steep", "ForeRecr_2021")  # any two with known SDs
    model = run.model._replace(recruitment=run.model.recruitment._replace(labels=labels))
    errors, _ = quietly(joint_errors.errors)(model, run.joint, PLAN.at_f, run.checked)
    assert np.linalg.norm(errors.inputs.curve[:, 2:], axis=0) == pytest.approx([0.05, 0.3], 1e-3)


def test_the_two_ratios_have_the_runs_own_correlation(fitted):
    run, (values, covariance) = fitted(PLAIN), PLAIN.fit()
    trials = Trials(run.model, run.rates, PLAN, uncertainty(run), in_pool=False)
    b, f = (list(values).index(label) for label in ("Bratio_2022", "F_2022"))
    expected = covariance[b, f] / np.sqrt(covariance[b, b] * covariance[f, f])
    assert quietly(trials.rungs)([100])[1].correlation[1, 0] == pytest.approx(expected, rel=1e-3)


def test_a_run_with_no_estimated_selectivity_lacks_no_error_of_it(fitted):
    toys = (PLAIN._replace(units="Z-M;_for_ages_3_7"), PLAIN._replace(selectivity_sd=0.15))
    assert [uncertainty(fitted(toy)).lacks_selectivity for toy in toys] == [False, False]


def test_the_ceilings_of_a_run_are_in_the_units_of_its_policy(fitted):
    run, found = fitted(PLAIN), {}
    for policy, level in ((Policy.TAC, 330), (Policy.CATCH, 19_800)):  # the same catch
        plan = Plan([0, level], interim_years=0, years=6, msst=0.5, policy=policy)
        trials = Trials(run.model, None, plan, uncertainty(run, plan), in_pool=True)
        limits = quietly(trials.ceilings)(quietly(trials.rungs)(plan.levels)[0])
        found[policy] = limits.at([level / 2, level])
    assert found[Policy.TAC] == pytest.approx(found[Policy.CATCH], nan_ok=True)
