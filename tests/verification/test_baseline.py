"""The ranges that a baseline records, against their formulas, and its file."""

import json
import math
from pathlib import Path

import numpy as np
import pytest

from shark_demog.analysis.simulate import simulate
from shark_demog.errors import InputError
from shark_demog.formats import baseline as baseline_file
from shark_demog.formats.baseline import Band, Baseline, Entry
from shark_demog.projection.sources import project
from shark_demog.verification import baseline
from shark_demog.verification.checks import Verification, changes
from tests.samples import RAY, simple, stock, write

REACH = 50**0.5  # five standard errors of the difference between two runs
UNCERTAIN = simple({"value": 0.2, "cv": 0.2}, lifespan=12)


@pytest.fixture(scope="module")
def entry():
    return baseline.record(stock(UNCERTAIN), 4000)


@pytest.fixture(scope="module")
def draws():
    return simulate(stock(UNCERTAIN), 4000).table.output("rmax")


def ends(band):
    return pytest.approx([band.value, band.low, band.high], rel=1e-8)


@pytest.mark.parametrize(("key", "p"), [("median", 0.5), ("lower", 0.025), ("upper", 0.975)])
def test_a_quantile_may_move_in_rank(entry, draws, key, p):
    reach = REACH * math.sqrt(p * (1 - p) / 4000)
    expected = np.quantile(draws, [p, p - reach, p + reach]).tolist()
    assert expected == ends(entry.simulated[f"simulate.summary.rmax.{key}"])


def test_a_rank_stops_at_the_ends_of_few_draws():
    bands = baseline.record(stock(UNCERTAIN), 1000).simulated
    few = simulate(stock(UNCERTAIN), 1000).table.output("rmax")
    reached = bands["simulate.summary.rmax.lower"].low, bands["simulate.summary.rmax.upper"].high
    assert reached == pytest.approx((few.min(), few.max()))


def test_the_ranges_of_the_moments_and_of_the_prior(entry, draws):
    def moments(x):
        error = REACH * x.std() / math.sqrt(len(x))
        of_variance = REACH * math.sqrt((np.mean((x - x.mean()) ** 4) - x.var() ** 2) / len(x))
        sd = [x.std(ddof=1), *np.sqrt([x.var() - of_variance, x.var() + of_variance])]
        return [x.mean(), x.mean() - error, x.mean() + error], sd

    bands = entry.simulated
    mean, sd = moments(draws)
    assert mean == ends(bands["simulate.summary.rmax.mean"])
    assert sd == ends(bands["simulate.summary.rmax.sd"])
    mean, sd = moments(np.log(draws[draws > 0]))
    assert np.exp(mean).tolist() == ends(bands["simulate.priors.rmax.lognormal.median"])
    assert sd == ends(bands["simulate.priors.rmax.lognormal.log_sd"])


def test_the_range_of_a_share(entry, draws):
    p = np.mean(draws <= 0)
    reach = REACH * math.sqrt(p * (1 - p) / 4000 + 50 / 4000**2)
    assert reach < p
    assert [p, p - reach, p + reach] == ends(entry.simulated["simulate.share_declining"])


@pytest.mark.parametrize(("rate", "band"), [(0.05, [0, 0, 0.05]), (0.6, [1, 0.95, 1])])
def test_a_share_of_none_or_all_has_room_on_one_side(rate, band):
    recorded = baseline.record(stock(simple({"value": rate, "cv": 0.01}, lifespan=12)), 1000)
    assert band == ends(recorded.simulated["simulate.share_declining"])


@pytest.mark.parametrize(("count", "is_guarded"), [(1000, False), (1500, True)])
def test_a_lognormal_is_guarded_from_500_growing_draws(count, is_guarded):
    life = stock(simple({"value": 0.271, "cv": 0.1}, lifespan=12))
    assert 0.36 < 1 - simulate(life, count).share_declining < 0.48
    guarded = baseline.record(life, count).simulated
    assert ("simulate.priors.rmax.lognormal.median" in guarded) == is_guarded


def test_point_values_have_ten_figures():
    values = baseline.record(stock(simple(1 / 7, lifespan=12)), 1000).values
    assert values["mortality.combined.0"] == 0.1428571429


@pytest.mark.parametrize(("own", "recorded"), [(2000, 100_000), (100_500, 100_500)])
def test_a_baseline_has_at_least_100000_draws_by_default(own, recorded):
    life = stock(simple(lifespan=8), simulation={"draws": own})
    assert baseline.record(life).draws == recorded


def test_too_few_draws(entry):
    with pytest.raises(InputError, match="Use 1000 or more"):
        baseline.record(stock(UNCERTAIN), 999)
    with pytest.raises(InputError, match="below the baseline's 4,000"):
        baseline.verify(stock(UNCERTAIN), entry, 3999)
    assert baseline.verify(stock(UNCERTAIN), entry, 4000).passed


def test_a_rerun_takes_the_recorded_draws_and_seed_unless_told(entry):
    def median(**options):
        checks = baseline.verify(stock(UNCERTAIN), entry, **options).checks
        return next(each.actual for each in checks if each.field == "summary.rmax.median")

    assert median() == entry.simulated["simulate.summary.rmax.median"].value
    assert median() not in (median(seed=2), median(draws=5000))


@pytest.mark.parametrize(
    ("key", "value", "passes"),
    [
        *(("mortality.combined.0", 0.2 + gap, False) for gap in (-2.15e-8, 2.15e-8)),
        *(("mortality.combined.0", 0.2 + gap, True) for gap in (-2.05e-8, 2.05e-8)),
        ("mortality.combined.0", None, False),
        ("mortality.gone", 1.0, False),
        ("mortality.gone", None, True),
    ],
)
def test_a_point_value_may_move_only_by_rounding(entry, key, value, passes):
    edited = entry.model_copy(update={"values": entry.values | {key: value}})
    assert baseline.verify(stock(UNCERTAIN), edited).passed == passes


@pytest.mark.parametrize(
    ("key", "passes"), [("priors.rmax.lognormal.median", True), ("summary.gone.mean", False)]
)
def test_only_a_lognormal_of_rmax_may_come_and_go(key, passes):
    life = stock(simple({"value": 0.6, "cv": 0.01}, lifespan=12))
    recorded = baseline.record(life, 1000)
    recorded.simulated[f"simulate.{key}"] = Band(value=1.0, low=0.0, high=2.0)
    assert baseline.verify(life, recorded).passed == passes


@pytest.mark.parametrize("ratio", [0.7, "0.6-0.9"])
def test_a_projection_is_guarded_in_its_last_year(ratio):
    life = stock(simple(lifespan=12), projection={"biomass_ratio": ratio, "f_ratio": 1.2})
    bands, rung = baseline.record(life, 1000).simulated, project(life).rungs[7]
    assert bands["project.tac_70.biomass_ratio"].value == pytest.approx(rung.biomass_ratio[-1])
    assert bands["project.tac_70.f_ratio"].value == pytest.approx(rung.f_ratio[-1])
    chance = bands["project.tac_70.p_above_msy"]
    assert chance.value == pytest.approx(rung.p_above_msy[-1])
    assert (chance.low == chance.high) == (ratio == 0.7)


def test_a_longer_life_table_is_a_change_but_a_new_output_is_not(entry):
    def moved_without(key):
        values = {name: value for name, value in entry.values.items() if name != key}
        assert len(values) < len(entry.values)
        older = entry.model_copy(update={"values": values})
        return [each.field for each in baseline.verify(stock(UNCERTAIN), older).moved]

    assert moved_without("mortality.combined.12") == ["combined.12"]
    assert moved_without("rmax.mean_rmax") == []


def test_a_projection_that_cannot_be_made_names_its_key_and_no_argument(cli):
    content = RAY + "projection: {f_ratio: 1}"
    said = cli("verify", write(content), "--record", "b.json", "-n", 1000).err
    assert "Check projection.biomass_ratio;" in said
    assert "biomass_ratio=" not in said


def test_what_changed_among_the_inputs():
    assert changes({"a": 1, "b": 2, "c": 3}, {"a": 1, "b": 5, "d": 4}) == (
        "b was 2 and is 5",
        "c was 3 and is absent",
        "d was absent and is 4",
    )
    assert not Verification.missing("s", "base", "it is gone").passed


ENTRY = {"stock": "s", "scenario": "base", "draws": 1000, "seed": 0, "inputs": {}}
ENTRY |= {"values": {"a": 1.5}, "simulated": {"b": {"value": 1.0, "low": 0.0, "high": 2.0}}}


def parsed(*entries):
    return baseline_file.parse(json.dumps({"format_version": 1, "stocks": entries}), "b.json")


def test_the_file_has_one_value_to_a_line():
    text = baseline_file.as_text(Baseline(stocks=[Entry(**ENTRY)]))
    assert '\n        "b": {"value": 1.0, "low": 0.0, "high": 2.0}\n' in text
    assert baseline_file.parse(text, "b.json") == parsed(ENTRY)
    assert parsed(ENTRY).format_version == Baseline(stocks=[Entry(**ENTRY)]).format_version == 1


@pytest.mark.parametrize(
    "damage",
    [
        {"draws": 999},
        {"draws": "1000"},
        {"seed": -1},
        {"values": {}},
        {"values": {"a": math.nan}},
        {"more": 1},
    ],
    ids=str,
)
def test_a_damaged_entry_is_named(damage):
    with pytest.raises(InputError, match=rf"^b.json, stocks.1.{next(iter(damage))}"):
        parsed(ENTRY, ENTRY | damage)


def test_ten_faults_are_enough_to_tell():
    with pytest.raises(InputError) as caught:
        parsed(*[ENTRY | {"seed": -1}] * 12)
    assert len(caught.value.problems) == 10


@pytest.mark.parametrize("text", ['{"format_version": 1}', '{"stocks": []}'])
def test_other_json_is_no_baseline(text):
    with pytest.raises(InputError, match="is not a baseline"):
        baseline_file.parse(text, "b.json")


def test_a_file_over_50_mb_is_no_baseline(tmp_path):
    with Path(tmp_path, "b.json").open("wb") as file:
        file.truncate(50_000_001)
    with pytest.raises(InputError, match="limit of 50 MB"):
        baseline_file.read(tmp_path / "b.json")
