"""What a what-if makes of draws that are given, and what it says of them."""

from types import SimpleNamespace

import numpy as np
import pytest

from shark_demog.errors import InputError
from shark_demog.projection import from_stock, status, what_if_notes
from shark_demog.projection.plan import Plan, Policy
from shark_demog.results.remarks import Rank
from tests.projection.test_slow_twin import SHARK
from tests.samples import simple, stock

PLAN = Plan([50], interim_years=0, years=2, probability=0.75, msst=0.5)
FACTS = {"above_unfished": 0, "f_msy": 0.1, "f_ratio": 1, "f_holding": 1, "fished_alike": False}


def what_if(**stated):
    return stock(SHARK | {"projection": stated})


def warnings(stated=None, left_out=0, recovery=(), **facts):
    found = {k: np.array(v) for k, v in (FACTS | facts | {"recovery": recovery}).items()}
    stated = what_if(**stated or {"f_ratio": 1}).spec.projection
    return " ".join(what_if_notes.warnings(stated, found, left_out))


def test_the_share_of_draws_behind_each_warning():
    assert warnings() == ""
    assert "unfished level in 25.0%" in warnings(above_unfished=[1, 0, 0, 0])
    assert "F = 3 in 50.0%" in warnings(f_msy=[2.96, 2.98])
    assert warnings(left_out=0.1).endswith("are too high.")
    assert warnings(left_out=0.1, recovery=[1]).endswith("years to recovery too few.")


@pytest.mark.parametrize(
    ("f", "is_warned"), [(0, False), (0.24, True), (0.26, False), (1.74, False), (1.76, True)]
)
def test_an_f_far_from_the_one_that_holds_the_biomass(f, is_warned):
    said = warnings(f_ratio=f)
    assert (f"{f:.2f} times F at MSY, is far from the 1.00" in said) == is_warned
    assert ("rebuilds more slowly" in said) == (f > 1.75)
    assert ("--from-age" in said, "--from-age" in warnings(f_ratio=f, fished_alike=True)) == (
        False,
        is_warned,
    )
    assert not warnings({"f_ratio": 1, "start": "current_f"}, f_ratio=f)


@pytest.mark.parametrize(
    ("stated", "policy", "said", "unsaid"),
    [
        ({"f_ratio": 1}, "tac", ["as stated", "after 100% until then", "100% is the catch"], []),
        ({"f_ratio": 0}, "tac", ["there is one level"], ["100% is the catch"]),
        ({"f_ratio": 1}, "f", ["in percent of today's", "equilibrium age", "no yearly"], []),
        ({"f_ratio": 0, "start": "current_f"}, "f", ["many years at"], ["in percent of"]),
        ({"recruitment_sd": 0.4}, "f", ["no interim years", "SD of 0.4.", "4 draws"], ["certain"]),
    ],
)
def test_the_notes_say_what_was_assumed(stated, policy, said, unsaid):
    subject = what_if(biomass_ratio=0.8, steepness=0.5, **stated)
    plan = Plan([0], years=4, policy=Policy(policy), quick=True)
    notes = " ".join(from_stock.project_stock(subject, 4, plan=plan).notes)
    assert [each for each in said + unsaid if each in notes] == said


def test_a_level_has_the_medians_shares_and_lower_quantile_of_its_draws():
    biomass, f = np.array([0.4, 0.5, 1, 2, 3]), np.array([0.5, 1.001, 1, 2, 0.1])
    paths = {"biomass": biomass, "f": f, "catch": 10 * f, "supplied": np.array([0, 0, 1, 1, 1])}
    found = from_stock._rung({k: np.tile(v, (2, 1, 1)) for k, v in paths.items()}, 0, PLAN)
    assert (found.biomass_ratio, found.f_ratio, found.catch) == ((1, 1), (1, 1), (10, 10))
    sds = found.biomass_ratio_sd[0], found.f_ratio_sd[0], found.catch_sd[0]
    assert sds == pytest.approx([biomass.std(), f.std(), 10 * f.std()])
    assert found.biomass_ratio_at_probability == (0.5, 0.5)
    chances = found.p_above_msy + found.p_no_overfishing + found.p_above_msst + found.p_kobe_green
    assert chances[::2] == (0.6, 0.6, 0.8, 0.4)


def test_a_draw_that_once_fell_short_of_its_catch_stays_short():
    supplied = np.array([[[0, 0, 1, 1]], [[1, 1, 0, 1]]])
    assert from_stock._rung(dict.fromkeys(from_stock.PATHS, supplied), 0, PLAN).invalid_from == 2


def test_recovery_is_the_first_year_above_the_msy_level():
    pups = np.array([[2, 1.9, 1.9, 1.9, 1], [1, 2.01, 1.9, 2, 1], [1, 3, 2.01, 2, 1]])
    today = SimpleNamespace(grows=np.arange(5) < 4, biomass=pups[0], at_msy=2)
    years = (SimpleNamespace(pups=each[:, np.newaxis]) for each in pups)
    assert from_stock._years_to_recovery(today, years).tolist() == [0, 1, 2, np.inf, 0]
    assert from_stock._recovery(0, np.r_[1:97, [np.inf] * 3]) == (0, 50, 3, None)


def test_recovery_is_given_for_a_depletion_or_where_some_draw_has_to_wait():
    def project(policy="tac", **stated):
        plan = Plan([0], interim_years=0, years=1, policy=Policy(policy))
        return from_stock.project_stock(what_if(**stated), plan=plan)

    assert project(depletion=0.9, f_ratio=1).recovery == ((0, 0, 0, 0),)
    assert project(biomass_ratio=0.999, f_ratio=0).recovery == ((0, 1, 1, 1),)
    assert project("f", biomass_ratio=1.2).recovery is None
    result = project(biomass_ratio=0.8, f_ratio=1)
    assert (result.recovery, result.draws, result.years) == (None, None, (1,))
    assert [each.rank for each in result.remarks[:2]] == [Rank.CAVEAT, Rank.DETAIL]


@pytest.mark.parametrize(
    ("stated", "needs_catch", "cause"),
    [
        ({"f_ratio": 1}, False, "biomass_ratio.*0.8.*against the unfished level"),
        ({"depletion": 0.3}, True, "f_ratio.*0.8.*or project a constant"),
        ({"depletion": 0.3, "start": "current_f"}, False, "f_ratio.*0.8.*for the ages to follow"),
        ({"depletion": 0.3, "release_survival": 0}, False, "no limit to release by"),
    ],
)
def test_a_status_that_says_too_little_is_refused(stated, needs_catch, cause):
    with pytest.raises(InputError, match=cause):
        status.stated(what_if(**stated), needs_catch)


@pytest.mark.parametrize(("f_ratio", "level", "catch"), [(1, 50, (50, 50)), (0, 0, None)])
def test_a_catch_is_in_percent_of_todays_if_there_is_one(f_ratio, level, catch):
    plan = PLAN._replace(quick=True)
    (rung,) = from_stock.project_stock(what_if(depletion=0.4, f_ratio=f_ratio), plan=plan).rungs
    assert (rung.level, rung.catch) == (level, pytest.approx(catch))


@pytest.mark.parametrize(("litter", "is_refused"), [("0.2-0.9", False), ("0.1-0.5", True)])
def test_a_what_if_is_refused_once_most_draws_decline(litter, is_refused):
    """A litter of 0.34 replaces its mother, so a fifth or three fifths of the draws decline."""
    subject = stock(simple(litter=litter) | {"projection": {"depletion": 0.5, "f_ratio": 1}})
    if is_refused:
        with pytest.raises(InputError, match="declines with no fishing in most draws"):
            from_stock.project_stock(subject, 200, plan=PLAN._replace(quick=True))
    else:
        result = from_stock.project_stock(subject, 200, plan=PLAN._replace(quick=True))
        assert "are too high" in " ".join(result.warnings)


def test_a_stock_at_its_unfished_level_is_not_above_it():
    def said(depletion):
        plan = PLAN._replace(quick=True)
        return from_stock.project_stock(what_if(depletion=depletion, f_ratio=0), plan=plan).warnings

    assert "unfished level" not in " ".join(said(1))


@pytest.mark.parametrize(("depletion", "is_warned"), [(0.99, False), (1.01, True)])
def test_a_biomass_ratio_just_above_the_unfished_level_draws_a_warning(depletion, is_warned):
    def project(**stated):
        return from_stock.project_stock(
            what_if(f_ratio=0, **stated), plan=PLAN._replace(quick=True)
        )

    unfished = project(depletion=1).rungs[0].biomass_ratio[0]
    said = project(biomass_ratio=depletion * unfished).warnings
    assert any("above the unfished level in 100.0%" in each for each in said) == is_warned


@pytest.mark.parametrize("from_age", [None, 4])
def test_the_f_that_holds_a_stock_at_its_msy_level_is_f_at_msy(from_age):
    subject = what_if(biomass_ratio=1, f_ratio=2, from_age=from_age)
    found = from_stock.drawn_paths(subject, None, PLAN._replace(quick=True), 1).found
    assert (found["f_holding"], found["f_ratio"]) == (pytest.approx([1]), pytest.approx([2]))
    assert found["fished_alike"].tolist() == [from_age is None]


def test_the_memory_that_a_what_if_needs_grows_with_its_years_and_levels(monkeypatch):
    asked = []
    monkeypatch.setattr(from_stock.memory, "require_room", lambda *each: asked.append(each[1]))
    for plan in (PLAN, PLAN._replace(years=4), PLAN._replace(levels=[0, 50])):
        from_stock.drawn_paths(
            what_if(depletion=0.4, f_ratio=1), None, plan._replace(quick=True), 1
        )
    one, longer, wider = asked[::2]
    assert longer == wider == 2 * one


def test_the_msy_level_is_given_as_a_share_of_the_unfished_biomass():
    result = from_stock.project_stock(what_if(depletion=0.4, f_ratio=1), plan=PLAN)
    share = 0.4 / result.rungs[0].biomass_ratio[0]
    assert f"the MSY level is {share:.2f} of the unfished biomass" in " ".join(result.notes)


def test_an_uncertain_status_has_2000_draws_unless_told():
    subject = what_if(depletion="0.3-0.5", f_ratio=1)
    result = from_stock.project_stock(subject, plan=PLAN._replace(quick=True), seed=7)
    assert (result.draws, result.distribution) == (2000, None)
    assert "There are 2,000 draws, with seed 7." in result.notes
