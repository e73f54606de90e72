"""A run's highest F, and how its fleets share F at MSY."""

from types import SimpleNamespace

import numpy as np
import pytest

from shark_demog.formats.ss3 import fishing_rates, inputs
from shark_demog.formats.ss3.report import Fleet
from tests.projection import toy_ss3
from tests.ss3.small import output

F = {2017: [0, 0], 2018: [1, 9], 2019: [2, 3], 2020: [3, 1]}
PROFILE = "\n#value 6 is Fmsy: 0.5\nmax possible F: 2.345"


@pytest.fixture
def model(tmp_path):
    def make(text=PROFILE, bycatch=False, f=F):
        fleets = [Fleet(1, "A", False), Fleet(3, "B", False, bycatch)][: len(f[2020])]
        report = SimpleNamespace(text=text, fleets=fleets, years=range(2017, 2021))
        return SimpleNamespace(
            report=report,
            output=output({}, report=report, source=str(tmp_path / "Report.sso")),
            fleet_f=lambda year: np.array(f[year]),
            last_biology=SimpleNamespace(selectivity=np.array([[[0, 0.4]], [[0.2, 0]]])),
        )

    return make


def settings(years=(0, 0), given=None, benchmark=None):
    return SimpleNamespace(relative_f_years=years, relative_f=given, benchmark_f_years=benchmark)


@pytest.mark.parametrize(
    ("forecast", "share"),
    [
        (None, 0.75),
        (settings(), 0.75),
        (settings((-1, -1)), 0.4),
        (settings((-999, 0)), 6 / 19),
        (settings((1, 2018)), 0.1),
        (settings((2019, 2030)), 5 / 9),
        (settings((2019, 2018)), 0.4),
        (settings(given={(1, 1): 0.1, (1, 3): 0.4, (2, 1): 9}), 0.2),
        (settings(given={(1, 3): 0.4}), 0),
    ],
)
def test_the_fleets_share_f_as_the_forecast_says(model, tmp_path, forecast, share):
    rates = fishing_rates.at_msy(model(), tmp_path, forecast)
    assert rates.scaled == pytest.approx([0.5 * share, 0.5 * (1 - share)])
    assert ["last year of data" in each for each in rates.assumptions] == [True] * (not forecast)


def test_minus_999_is_the_first_year_of_the_model(model, tmp_path):
    rates = fishing_rates.at_msy(model(f=F | {2017: [4, 1]}), tmp_path, settings((-999, -999)))
    assert rates.scaled == pytest.approx([0.4, 0.1])


def test_one_fleet_needs_no_forecast_file(model, tmp_path):
    rates = fishing_rates.at_msy(model(f={2020: [0]}), tmp_path, None)
    assert (rates.scaled.tolist(), rates.bycatch.tolist(), rates.assumptions) == ([0.5], [0], [])


def test_no_rates_without_a_multiplier_or_a_recent_catch(model, tmp_path):
    assert fishing_rates.at_msy(model(text=""), tmp_path, settings()) is None
    assert fishing_rates.at_msy(model(f={2020: [0, 0]}), tmp_path, None) is None


@pytest.mark.parametrize(
    ("line", "scaled", "bycatch"),
    [
        ("Bycatch_F 0 0 0.02 # x", [0.5, 0], [0, 0.02]),
        ("Bycatch_F nan", [0.375, 0.125], [0, 0]),
        ("", [0.375, 0.125], [0, 0]),
    ],
)
def test_bycatch_keeps_its_own_f(model, tmp_path, line, scaled, bycatch):
    (tmp_path / "Forecast-report.sso").write_text(f"\n{line}\n")
    rates = fishing_rates.at_msy(model(bycatch=True), tmp_path, settings())
    assert (rates.scaled.tolist(), rates.bycatch.tolist()) == (scaled, bycatch)
    assert ["F of bycatch" in each for each in rates.assumptions] == [True] * (not line)


@pytest.mark.parametrize(
    ("text", "forecast", "highest"),
    [
        (PROFILE, settings(), 0.704),
        (PROFILE, settings(benchmark=(2018, 2018), given={(1, 1): 1}), 0.422),
        (PROFILE, settings(given={(1, 1): 1}), 0.938),
        (PROFILE, None, None),
        ("max possible F: 0", settings(), None),
        ("", settings(), None),
    ],
)
def test_the_highest_f_that_the_profile_implies(model, text, forecast, highest):
    assert fishing_rates.implied_highest_f(model(text), forecast) == highest


def test_the_control_file_comes_before_the_one_that_was_written_back(tmp_path):
    starter = inputs.starter(toy_ss3.STARTER, "starter.ss")
    assert fishing_rates.stated_highest_f(tmp_path, starter) is None
    (tmp_path / "ssnew").mkdir()
    (tmp_path / "ssnew/control.ss_new").write_text("4 # max F (methods 2-4)")
    for line, highest in [("0.9 #_maxF", 0.9), ("0 # max F", 4), ("7 # max fleets", 4)]:
        (tmp_path / "toy.ctl").write_text(line)
        assert fishing_rates.stated_highest_f(tmp_path, starter) == highest
