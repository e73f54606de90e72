"""What is said beside rmax and its sensitivity."""

import pytest

import shark_demog as sd
from shark_demog.analysis import catalogue
from shark_demog.core import leslie
from shark_demog.results.remarks import Rank
from tests.runs.toy_run import Toy
from tests.samples import FULL, RAY, simple, stock


@pytest.mark.parametrize(("error", "warns"), [(0.9e-6, False), (1.1e-6, True), (-2, True)])
def test_a_leslie_matrix_that_does_not_confirm_the_root(monkeypatch, error, warns):
    exact = leslie.dominant_eigenvalue
    monkeypatch.setattr(leslie, "dominant_eigenvalue", lambda *x: exact(*x) * (1 + error))
    assert ("ill-conditioned" in " ".join(sd.rmax(simple()).warnings)) == warns


def test_a_sound_stock_has_nothing_held_and_no_warning():
    found = sd.rmax(simple())
    assert (found.held, found.warnings, found.assessment) == ((), (), None)
    assert "no result" not in " ".join(found.notes)


def test_a_declining_stock_has_one_warning():
    assert len(catalogue.checked(stock(simple(litter=0.3))).warnings) == 1


def test_m_alone_has_no_rmax_but_passes_its_check():
    life = stock({"growth": {"k": 0.2}, "mortality": {"estimators": ["jensen_k"]}})
    assert catalogue.checked(life).warnings == ()
    with pytest.raises(sd.InputError, match="gives M alone"):
        sd.rmax(life)


def test_the_draws_mortality_is_shown_as_its_changes():
    life = stock(FULL, simulation={"mortality": {"combine": "random"}})
    assert catalogue.resolved(life).inputs["simulation"]["mortality"] == {"combine": "random"}


def test_sensitivity_with_and_without_draws():
    fixed, drawn = sd.sensitivity(simple(), 100), sd.sensitivity(stock(RAY), 100, seed=3)
    assert [(each.draws, each.seed) for each in (fixed, drawn)] == [(None, None), (100, 3)]
    assert (fixed.summary, fixed.variance_shares["rmax"], fixed.is_scaled) == ({}, {}, False)
    assert fixed.ages == tuple(range(1, 31))
    assert "first breeding class, age 5." in " ".join(fixed.notes)
    assert ["Sobol" in " ".join(each.notes) for each in (fixed, drawn)] == [False, True]
    assert "declining ones too" not in " ".join(drawn.notes)
    assert [name for name, each in drawn.by_estimator.items() if each.used] == ["pardo"]


@pytest.mark.parametrize("keep", ["all", "growing"])
def test_sensitivity_summarises_the_draws_that_simulate_keeps(keep):
    life = simple(litter="0.2-0.6") | {"simulation": {"keep": keep}}
    found, right = sd.sensitivity(life, 500).summary, sd.simulate(life, 500).summary
    assert (found["rmax"], found["steepness"]) == (right["rmax"], right["steepness"])


@pytest.mark.parametrize("analysis", [sd.rmax, sd.mortality])
def test_a_files_own_notes_are_asides_where_nothing_is_drawn(analysis):
    ranks = {each.text: each.rank for each in analysis(stock(RAY, notes="Mine.")).remarks}
    assert ranks["Mine."] == Rank.ASIDE


def test_the_leslie_matrix_of_a_plus_group_confirms_the_root():
    found = sd.rmax(simple(lifespan=8) | {"lifespan": {"observed": 8, "plus_group": True}})
    assert found.methods["leslie"] == pytest.approx(found.methods["euler_lotka"], abs=1e-9)
    assert found.methods["leslie"] > sd.rmax(simple(lifespan=8)).methods["leslie"] + 0.01


def test_the_form_of_steepness_is_noted_for_a_stock_file_but_not_for_a_run(tmp_path):
    Toy().write(tmp_path / "run")
    notes = [" ".join(sd.rmax(each).notes) for each in (simple(), tmp_path / "run")]
    assert ["Steepness is from alpha" in each for each in notes] == [True, False]
