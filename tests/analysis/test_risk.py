"""The risk of each species in a table, against a slow twin that sums over the ages."""

import csv
import math
from pathlib import Path

import numpy as np
import pytest
from scipy.optimize import brentq, minimize_scalar
from scipy.stats import norm

import shark_demog as sd
from tests.samples import write

TABLE = """\
Species,M,tmax,amat,litter,cycle,fishing mortality,fishing mortality_se
Safe,0.1,30,5,4,1,0.02,0.005
Overfished,0.1,30,5,4,1,0.15,0.03
Doomed,0.1,30,5,4,1,0.28,0.05
Failing,0.3,30,12,2,2,0,
Unfished,0.1,30,5,4,1,,
No litter,0.1,30,5,,,0.1,
"""
AT_BIRTH = {"reproduction.delay_years": 0}


def twin(m, litter=4, maturity=5, last=30, selected=lambda age: 1):
    """The critical F and F at MSY, for a catch in numbers."""

    def per_recruit(f):
        alive, pups, catch = 1.0, 0.0, 0.0
        for age in range(last + 1):
            z = m + f * selected(age)
            pups += alive * litter / 2 * np.heaviside(age - maturity, 0.5)
            catch += alive * f * selected(age) / z * (1 - math.exp(-z))
            alive *= math.exp(-z)
        return pups, catch

    def lost(f):
        pups, catch = per_recruit(f)
        return -catch * (1 - 1 / pups)  # Beverton-Holt, with a slope of 1 at the origin

    critical = brentq(lambda f: per_recruit(f)[0] - 1, 0, 3)
    return critical, minimize_scalar(lost, bounds=(0, critical), options={"xatol": 1e-9}).x


def rows(content=TABLE, overrides=AT_BIRTH, **options):
    return sd.batch(write(content, "t.csv"), overrides=overrides, **options).rows


def test_point_values(cli):
    safe, _, doomed, failing, unfished, no_litter = (each.risk for each in rows())
    assert safe[:3] == pytest.approx((0.02, *twin(0.1)), rel=1e-6)
    assert (doomed.f, doomed.p_decline, doomed.f_draws) == (0.28, None, None)
    assert failing[:3] == (0, 0, 0)
    assert unfished[:3] == (None, *safe[1:3])
    assert no_litter[:3] == (0.1, None, None)
    assert rows("tmax,amat,litter,cycle\n30,5,4,1")[0].risk is None


def test_a_selectivity_spares_the_young(cli):
    block = {"selectivity": {"model": "by_age", "values": [0, 0, 0.5, 1]}}
    expected = twin(0.1, selected=lambda age: [0, 0, 0.5, 1][min(age, 3)])
    assert rows(overrides=AT_BIRTH | block)[0].risk[1:3] == pytest.approx(expected, rel=1e-6)


def test_the_chances_from_an_uncertain_f(cli):
    found = rows(draws=40_000)
    critical, msy = twin(0.1)
    for row, sd_of_f in zip(found, (0.005, 0.03, 0.05), strict=False):
        f = norm(row.risk.f, sd_of_f)
        assert row.risk[3:5] == pytest.approx((f.sf(critical), f.sf(msy)), abs=0.01)
        assert row.risk.f_draws[1:3] == pytest.approx(f.interval(0.95), abs=0.002)
        assert not any("nothing is uncertain" in each for each in row.warnings)
    assert found[3].risk[3:5] == (1, 1)  # with no growth, even an F of 0
    assert found[4].risk[3:6] == (None, None, None)
    assert found[4].risk.f_critical_draws.median == pytest.approx(critical)
    assert found[5].risk == (0.1, *[None] * 6)


def test_the_chances_from_an_uncertain_m(cli):
    table = "M,M_min,M_max,tmax,amat,litter,cycle,fishing mortality\n0.25,0.05,0.45,30,5,4,1,0.06"
    (row,) = rows(table, draws=40_000)
    at = [brentq(lambda m, i=i: twin(m)[i] - 0.06, 0.05, 0.35) for i in (0, 1)]
    assert row.risk[3:5] == pytest.approx((0.45 - np.array(at)) / 0.4, abs=0.01)
    assert row.share_declining > 0.1


def test_a_drawn_f_is_never_negative_and_moves_no_other_draw(cli):
    table = "tmax,tmax_se,amat,litter,cycle{}\n30,3,5,4,1{}"
    (with_f,) = rows(table.format(",fishing mortality", ",0.01 (0.05)"), draws=2000)
    (without,) = rows(table.format("", ""), draws=2000)
    assert with_f.risk.f_draws.lower > 0
    assert with_f.summary == without.summary


def test_the_terminal_ranks_the_species_and_the_figure_names_them(cli):
    command = ("batch", write(TABLE, "t.csv"), "-n", 1000, "--set", "reproduction.delay_years=0")
    outcome = cli(*command, "--plot", "risk.svg")
    assert outcome.words.startswith(
        "F is above the critical F for 2 of 5 species, and above F at MSY for 3."
    )
    places = [outcome.out.index(f"\n{name}") for name in ("Failing", "Doomed", "Overf", "Safe")]
    assert places == sorted(places)
    figure = Path("risk.svg").read_text()
    assert ("Doomed" in figure, "No litter" in figure) == (True, False)
    first = next(csv.DictReader(cli(*command, "--format", "csv").out.splitlines()))
    assert float(first["risk_f_lower"]) == pytest.approx(0.0102, abs=0.001)
    assert cli.json(*command)["risk"]["f_msy"] == float(first["risk_f_msy"])


def test_a_figure_that_cannot_be_drawn(cli):
    table = write("tmax,amat,litter,cycle\n30,5,4,1", "t.csv")
    assert "needs a column of fishing mortality" in cli.refusal("batch", table, "--plot", "r.png")
    assert "End its name with .png" in cli.refusal("batch", table, "--plot", "r.gif")


def test_methods_that_need_adults_leave_out_the_draws_with_none(cli):
    ogive = {"maturity": {"model": "logistic", "of": "age", "p50": 10, "p95": 16}}
    table = "tmax,tmax_se,litter,cycle\n13,2,20,1"
    (row,) = rows(table, ogive, draws=8192)
    assert any("breed after their last age" in each for each in row.warnings)
    stock = ogive | {
        "lifespan": {"observed": "13 (2)"},
        "reproduction": {"litter_size": 20, "cycle_years": 1},
        "mortality": {"estimators": ["then_hoenig"]},
    }
    assert row.summary["euler_lotka"] == sd.simulate(stock, 8192).summary["rmax"]
    alone = sd.simulate(stock, 50_000, method="eberhardt").summary["rmax"]
    assert tuple(row.summary["eberhardt"]) == pytest.approx(tuple(alone), abs=0.004)


def test_a_row_with_no_life_table_keeps_every_draw(cli):
    table = "M,M_se,tmax,amat\n0.6,0.1,30,12"
    every, growing = (rows(table, {"simulation.keep": k}, draws=1000) for k in ("all", "growing"))
    assert every[0].summary == growing[0].summary
    assert every[0].summary["dim"].sd > 0


def test_the_limits_are_explained_only_for_a_row_that_has_them():
    data = {"tmax": [30, 30], "amat": [5, None], "litter": [4, 4], "cycle": [1, 1]}
    found = sd.batch(data | {"fishing mortality": [0.1, 0.1]}).rows
    assert ["Above the critical F" in " ".join(each.notes) for each in found] == [True, False]
