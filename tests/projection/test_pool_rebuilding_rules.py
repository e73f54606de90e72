"""The arithmetic of a pool and of a rebuilding plan, on probabilities that are given."""

from dataclasses import replace

import numpy as np
import pytest

from shark_demog.errors import InputError
from shark_demog.projection.plan import Plan, Policy
from shark_demog.projection.pool import pooled
from shark_demog.projection.rebuilding import with_rebuilding
from shark_demog.projection.risk import FleetCatch, Rung
from shark_demog.results.remarks import Rank, Remark
from tests.projection.test_plan_targets_solving import matrix, rung


def member(name, plan=None, **others):
    return matrix([rung(0, 0.9, 0.9)], plan, name, **others)


def evenly(*members):
    return pooled(members, [1 / len(members)] * len(members))


def test_a_pool_is_a_mixture_in_which_a_collapsed_run_counts_as_0():
    def lists(*ratios):
        names, sds = ("biomass_ratio", "f_ratio"), (0.5,) * len(ratios)
        return dict.fromkeys(names, ratios) | {f"{name}_sd": sds for name in names}

    whole = [rung(level, 0.8, 0.8, **lists(1, 2)) for level in (0, 10, 20)]
    failing = [
        rung(0, 0.4, 0.4, **lists(3, 2)),
        rung(10, 0.4, valid=False, invalid_from=2022, **lists(3)),
        Rung.unsupplied(20, 2021),
    ]
    both, late, early = pooled([matrix(whole), matrix(failing)], [0.75, 0.25]).rungs
    assert both.p_above_msy == pytest.approx([0.7, 0.7])
    assert both.f_ratio == both.biomass_ratio == (1.5, 2)
    assert both.f_ratio_sd == pytest.approx([1, 0.5])  # 0.25 within the runs, and 0.75 between
    assert late.p_above_msy == pytest.approx([0.7, 0.6])
    assert (late.biomass_ratio, late.f_ratio, late.catch) == ((1.5, 1.5), None, None)
    assert early.p_above_msy == pytest.approx([0.6, 0.6])
    assert early.reason == "1 of 2 runs cannot supply it, the first in 2021"


def test_a_pool_has_the_mean_catches_and_the_policies_of_all_its_runs():
    members = [
        member("a", fleets=[FleetCatch("Line", "t", t)], recent_catch=t, policies=policies)
        for t, policies in ((100, Policy), (200, [Policy.TAC]))
    ]
    result = pooled(members, [0.75, 0.25])
    assert (result.recent_catch, result.fleets) == (125, (("Line", "t", 125),))
    assert (result.policies, result.generation_time, result.trial) == ((Policy.TAC,), None, None)
    trials = [replace(m, trial=lambda x, t=m.recent_catch: t * np.array([x])) for m in members]
    assert pooled(trials, [0.75, 0.25]).trial([1, 2]).tolist() == [[125, 250]]
    assert evenly(members[0], member("b")).fleets is None


@pytest.mark.parametrize(
    ("other", "cause"),
    [
        ({"rungs": [rung(0, 0.9, 0.9)], "first": 2022}, "from 2022, and a from 2021"),
        ({"rungs": [rung(5, 0.9, 0.9)]}, "other levels or years"),
        ({"rungs": [rung(0, 0.9, 0.9)], "sd_method": None}, "has no probabilities, so"),
    ],
)
def test_runs_that_do_not_match_are_not_pooled(other, cause):
    with pytest.raises(InputError, match=cause):
        evenly(member("a"), matrix(**other))


@pytest.mark.parametrize("years", [2, 4])
def test_a_run_that_lacks_the_last_years_probability_is_not_pooled(years):
    whole = matrix([rung(0, *[0.9] * years)])
    with pytest.raises(InputError, match="has no probabilities at 0%"):
        evenly(whole, replace(whole, until_collapse=(rung(0, *[0.9] * (years - 1)),)))


def test_weights_that_round_to_over_one_give_no_probability_above_one():
    sure = matrix([rung(0, 1.0)])
    assert pooled([sure, sure], [0.5, 0.5 + 1e-15]).rungs[0].p_above_msy == (1,)


@pytest.mark.parametrize(
    ("plan", "has_fix"),
    [
        (Plan(interim_years=0), True),
        (Plan(policy=Policy.CATCH), True),
        (Plan(policy=Policy.CATCH, interim_years=1, interim_catch=[5]), False),
    ],
)
def test_recent_catches_that_differ_by_over_one_percent_are_named(plan, has_fix):
    def warnings(*catches):
        return evenly(*(member(f"run {t:g}", plan, recent_catch=t) for t in catches)).warnings

    assert not warnings(100, 100.9)
    (said,) = warnings(101.1, 100, 100.5)
    assert "from 100.0 t in run 100 to 101.1 t in run 101.1." in said
    assert ("--interim-catch" in said) == has_fix


@pytest.mark.parametrize(
    ("count", "whose"),
    [(1, "a"), (4, "a, b, c and d"), (5, "a, b, c, d and 1 more"), (6, "every run")],
)
def test_a_warning_is_given_once_with_the_runs_that_it_is_of(count, whose):
    members = [member(name, warnings=["x."] * (i < count)) for i, name in enumerate("abcdef")]
    assert evenly(*members).warnings == (f"in {whose}, x.",)


def test_the_notes_of_its_runs_rank_lower_in_a_pool():
    own = ["All.", "One.", Remark("Care.", rank=Rank.CAVEAT)]
    _, plan, *notes = evenly(member("a", notes=own), member("b", notes=own[:1])).remarks
    assert "2016-2020" in plan.text
    ranks = {"All.": Rank.DETAIL, "a: One.": Rank.ASIDE, "a: Care.": Rank.DETAIL}
    assert {each.text: each.rank for each in notes} == ranks


def rebuilt(year, target=None, years=None, generation=7.5, limit=0.25, policy=Policy.TAC):
    """Of a stock that is sure to be rebuilt from `year`, at up to `limit` of each policy's unit."""

    def project(plan):
        met = tuple(float(each >= year) for each in range(2021, 2021 + plan.years))
        most, missed = limit * plan.policy.unit(400), (0.69999999,) * plan.years
        rungs = [rung(x, *(missed if x > most else np.minimum(met, 0.7))) for x in plan.levels]
        return matrix(rungs, plan, generation_time=generation, recent_catch=400, policies=Policy)

    return with_rebuilding(project, Plan([0], policy=policy), target, years)


@pytest.mark.parametrize(("year", "target"), [(2033, 2033), (2034, 2042), (2512, 2520)])
def test_the_target_is_the_tenth_year_of_the_policy_or_a_generation_after_recovery(year, target):
    result = rebuilt(year)
    assert (result.rebuilding, result.years[-1]) == ((year, 7.5, target, 25, 0.25), target)
    assert "F that rebuilds is not known" not in " ".join(result.warnings)


@pytest.mark.parametrize(("dip", "year"), [(2123, 2124), (2124, 2021)])
def test_a_stock_has_rebuilt_if_it_stays_above_for_100_years_of_the_policy(dip, year):
    def project(plan):
        chances = [float(each != dip) for each in range(2021, 2021 + plan.years)]
        return matrix([rung(0, *chances)], plan, generation_time=5)

    assert with_rebuilding(project, Plan(), None, None).rebuilding.year_without_fishing == year


@pytest.mark.parametrize(
    ("year", "target", "cause"),
    [
        (2513, None, "a target year of 2521, beyond"),
        (2521, None, "does not rebuild within 500 years"),
        (2021, 2023, "from 2024 to 2520"),
        (2021, 2521, "from 2024 to 2520"),
    ],
)
def test_a_target_must_be_within_the_years_that_can_be_projected(year, target, cause):
    with pytest.raises(InputError, match=cause):
        rebuilt(year, target)


def test_a_stock_that_rebuilds_at_any_level_is_given_the_highest_that_was_tried():
    result = rebuilt(2021, 2024, 6, limit=1000, policy=Policy.CATCH)
    assert (result.rebuilding[2:], len(result.years)) == ((2024, 40_000, 100), 6)


def test_a_stock_that_never_rebuilds_is_told_its_last_chance():
    def project(plan):
        return matrix([rung(0, *[0.1] * (plan.years - 1), 0.6)], plan, reference="40% SPR")

    with pytest.raises(InputError, match=r"above SSB at 40% SPR ends at 60\.0%"):
        with_rebuilding(project, Plan(), None, None)


def test_a_pool_names_each_reference_and_keeps_no_note_on_a_runs_own_answer():
    rising = matrix([rung(0, 0.5, 0.55, 0.6)], name="a", reference="40% SPR")
    result = evenly(rising, matrix([rung(0, 1, 1, 1)], name="b"))
    assert "(40% SPR in a; MSY in b)" in result.warnings[0]
    assert ["still rising" in " ".join(each.notes) for each in (rising, result)] == [True, False]


def test_a_pool_of_one_run_is_that_run():
    only = member("a", fleets=[FleetCatch("Line", "t", 100)], recent_catch=100)
    result = evenly(only)
    assert (result.fleets, result.years) == (only.fleets, only.years)
    assert [(each.level, each.p_above_msy) for each in result.rungs] == [(0, (0.9, 0.9))]
