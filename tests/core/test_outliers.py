import re

import numpy as np
import pytest
from scipy import stats

from shark_demog.core import fits, outliers, ranges
from tests.conftest import ROOT


def curve(ages):
    return 180 - 125 * np.exp(-0.15 * ages)


def off_the_curve(ages, lengths):
    known = np.zeros(len(ages), dtype=bool)
    return np.flatnonzero(outliers.off_the_curve(ages, lengths, known)).tolist()


def off_the_ogive(z, mature, total=1, has_plateau=False):
    known, total = np.zeros(len(z), dtype=bool), total * np.ones(len(z))
    return np.flatnonzero(outliers.off_the_ogive(z, mature, total, has_plateau, known)).tolist()


@pytest.mark.parametrize(
    ("values", "apart"),
    [
        ([1, 2, 5, 10, 30], []),
        ([1, 2, 31, 5, 10], [31]),
        ([0, 0, 1, 1, 9], []),
        ([0, 0, 1, 1.5, 9], [9]),
        ([*range(8), 99, 999], [99, 999]),
        ([*range(7), 99, 99, 99], []),
    ],
)
def test_a_gap_sets_the_greatest_values_apart(values, apart):
    values = np.array(values, dtype=float)
    assert values[outliers.isolated(values)].tolist() == apart


@pytest.mark.parametrize("side", [1, -1])
def test_the_limit_is_five_sds_of_the_wider_scatter(side, monkeypatch):
    """The scatter is 2 cm. At age 18 its share of length is the wider, and at age 1 it is."""
    monkeypatch.setattr(outliers, "CURVES", ["von_bertalanffy"])
    ages = np.linspace(0, 20, 401)
    noise = np.random.default_rng(0).normal(size=401).clip(-2, 2)
    lengths = curve(ages) + 2 * noise / noise.std()
    share = np.sqrt(np.mean((lengths / curve(ages) - 1) ** 2))
    for sds, found in ((4.6, []), (5.2, [20, 360])):
        moved = lengths.copy()
        moved[20] = curve(1) + side * sds * 2.03
        moved[360] = curve(18) * (np.exp(sds * share) if side > 0 else 1 - sds * share)
        assert off_the_curve(ages, moved) == found


def test_a_small_sample_has_the_limit_of_a_prediction_interval():
    ages = np.repeat([1.0, 8, 20], 7)  # so that the curve passes through three means
    lengths = curve(ages) * (1 + np.random.default_rng(1).normal(0, 0.04, 21))
    groups = [lengths[:7], lengths[7:14], lengths[14:20]]
    scatter = sum(((each / each.mean() - 1) ** 2).sum() for each in groups) / 17
    of_curve = sum(((each - each.mean()) ** 2).sum() for each in groups) / 17 / 6
    mean = groups[2].mean()
    limit = stats.t.isf(0.001 / 2 / 21, 17) * np.sqrt(scatter + of_curve / mean**2)
    for share, rows in ((0.995, []), (1.005, [20])):
        lengths[20] = mean * (1 - share * limit)
        assert off_the_curve(ages, lengths) == rows
    lengths[20] = mean
    lengths[0] = 900
    assert off_the_curve(ages[:13], lengths[:13]) == [0]
    assert off_the_curve(ages[:12], lengths[:12]) == []


def test_a_row_that_any_curve_explains_is_not_in_doubt():
    ages = np.array([0, *np.linspace(5, 20, 200)])
    lengths = 180 / (1 + 4 * np.exp(-0.3 * ages))
    assert off_the_curve(ages, lengths) == []
    lengths[0] = 120
    assert off_the_curve(ages, lengths) == [0]


def deviance(z, mature, total):
    share = stats.logistic.cdf(np.polyval(fits.ogive(z, mature, total).estimates[::-1], z))
    logs = (stats.binom.logpmf(mature, total, p) for p in (mature / total, share))
    return 2 * np.subtract(*logs)


@pytest.mark.parametrize(
    ("mature", "animals"),
    [([0, 2, 3, 8, 7, 10], 10), ([4, 3, 5, 6, 5, 7], 10), ([0, 0, 1, 0, 1, 1], 1)],
    ids=["steep", "shallow", "single animals"],
)
def test_deviances_are_those_of_the_binomial(mature, animals):
    z, mature, total = np.arange(1.0, 7), np.array(mature), np.full(6, animals)
    assert fits.ogive_deviances(z, mature, total, False) == pytest.approx(
        deviance(z, mature, total), abs=1e-3
    )


def test_the_limit_of_an_ogive_is_a_drop_in_deviance():
    z = np.linspace(1, 15, 100)
    mature = 1.0 * (np.random.default_rng(2).random(100) < stats.logistic.cdf(z - 7))
    mature[-1], ones, verdicts = 0, np.ones(100), []
    for z[-1] in np.arange(12, 26, 0.5):
        drop = deviance(z, mature, ones).sum() - deviance(z[:-1], mature[:-1], ones[:-1]).sum()
        verdicts.append(drop > 2 * np.log(100 * 100))
        assert off_the_ogive(z, mature) == [99] * verdicts[-1].item()
    assert set(verdicts) == {True, False}
    z[-3:], mature[-3:] = 40, 0
    assert off_the_ogive(z, mature) == [97, 98, 99]
    assert off_the_ogive(z, mature, has_plateau=True) == []


@pytest.mark.parametrize(
    ("rows", "strays", "found"), [(10, 2, 2), (9, 2, 0), (200, 8, 8), (200, 9, 8)]
)
def test_a_fifth_of_the_rows_may_be_removed_and_at_most_eight(rows, strays, found):
    z = np.linspace(-3, 3, rows)
    mature = (1000 * stats.logistic.cdf(z)).round()
    mature[rows // 2 : rows // 2 + strays] = 0
    assert len(off_the_ogive(z, mature, 1000)) == found


def test_lengths_with_no_scatter_may_be_out_by_five_percent(monkeypatch):
    monkeypatch.setattr(outliers, "CURVES", ["von_bertalanffy"])
    ages = np.linspace(0, 20, 101)
    for factor, rows in ((1.048, []), (1.055, [90])):
        assert off_the_curve(ages, curve(ages) * np.where(ages == 18, factor, 1)) == rows


def test_a_young_animal_may_be_out_by_five_percent_of_the_mean_length(monkeypatch):
    monkeypatch.setattr(outliers, "CURVES", ["von_bertalanffy"])
    ages = np.linspace(0, 20, 101)
    for share, rows in ((0.048, []), (0.052, [5])):
        lengths = curve(ages) - (ages == 1) * share * curve(ages).mean()
        assert off_the_curve(ages, lengths) == rows


def test_classes_are_judged_by_how_much_the_others_differ():
    z = np.arange(1.0, 16)
    mature = (1000 * stats.logistic.cdf((z - 8) / 3)).round()
    assert off_the_ogive(z, mature + 60 * (-1) ** z, 1000) == []
    assert off_the_ogive(z, mature + 100 * (z == 8), 1000) == [7]


def test_clean_samples_seldom_have_a_row_in_doubt():
    """Ages are even or mostly young, and scatter is constant, in proportion or lognormal."""
    doubted = np.zeros(2)
    for seed in range(200):
        rng = np.random.default_rng(seed)
        count = int(np.exp(rng.uniform(np.log(30), np.log(2000))))
        ages = rng.uniform(0, 25, count) if seed % 2 else np.floor(rng.gamma(1.5, 5, count))
        noise, expected = rng.normal(0, rng.uniform(0.03, 0.13), count), curve(ages)
        lengths = (expected + 80 * noise, expected * (1 + noise), expected * np.exp(noise))[
            seed % 3
        ]
        mature = 1.0 * (rng.random(count) < stats.logistic.cdf(ages - 7))
        apart = outliers.isolated(ages).any() or outliers.isolated(lengths).any()
        doubted += [
            apart or bool(each)
            for each in (off_the_curve(ages, lengths), off_the_ogive(ages, mature))
        ]
    assert doubted.max() <= 4


def test_a_range_holds_its_ends_and_names_the_likely_cause():
    assert ranges.LITTER.holds(np.array([0.04, 0.05, 400, 401])).tolist() == [
        False,
        True,
        True,
        False,
    ]
    assert ranges.CYCLE.doubt(24) == (
        "is 24 years, more than is known in a shark, ray or chimaera. "
        "Check that it is not in months or days."
    )
    assert ranges.LITTER.doubt(0.01).startswith("is 0.01, less than")
    causes = {
        999: "code",
        99.9: "code",
        9: "in months",
        46124: "date",
        46125: "date",
        46124.5: "months",
    }
    causes |= {28_999: "in months", 29_000: "date", 55_000: "date", 55_001: "months"}
    assert [word in ranges.CYCLE.doubt(value) for value, word in causes.items()] == [True] * 10


def test_only_slow_growers_are_giants_and_only_late_breeders_live_for_centuries():
    linf, k = np.array([[800, 1], [801, 1], [1000, 0.08], [1000, 0.081], [1000, np.nan]]).T
    assert ranges.grows_as_a_shark(linf, k).tolist() == [True, False, True, False, True]
    lifespan, maturity = np.array([[150, 9], [151, 99], [392, 100], [392, np.nan]]).T
    assert ranges.lives_as_a_shark(lifespan, maturity).tolist() == [True, False, True, True]


def test_the_manual_gives_every_range():
    manual = (ROOT / "docs" / "tables.md").read_text(encoding="utf-8")
    for each in vars(ranges).values():
        if isinstance(each, ranges.Range):
            usual = f" {each.usual:g} " if np.isfinite(each.usual) else " "
            assert re.search(rf"\| {each.low:g} \| {each.high:,g} \|[^|]*\|{usual}\|", manual), each


def test_rows_already_in_doubt_have_no_part_in_judging_the_others():
    z, total = np.arange(1.0, 16), np.full(15, 1000.0)
    mature = (total * stats.logistic.cdf((z - 8) / 3)).round()
    known = np.isin(z, (2, 14))
    mature[known] = 1000, 0
    for stray, rows in ((0, [1, 13]), (100, [1, 7, 13])):
        found = outliers.off_the_ogive(z, mature + stray * (z == 8), total, False, known)
        assert np.flatnonzero(found).tolist() == rows


def test_a_row_already_in_doubt_does_not_use_up_the_only_removal():
    z, total = np.arange(1.0, 10), np.full(9, 1000.0)
    mature = (total * stats.logistic.cdf((z - 5) / 3)).round() + 200 * (z == 5)
    found = outliers.off_the_ogive(z, mature, total, False, z == 2)
    assert np.flatnonzero(found).tolist() == [1, 4]


def test_the_drop_in_deviance_of_a_class_is_divided_by_the_overdispersion_of_the_others():
    z, total = np.arange(1.0, 10), np.full(9, 10_000)
    mature = (total * stats.logistic.cdf((z - 5) / 3)).round() + 100 * (-1) ** z
    others = deviance(*(each[z != 5] for each in (z, mature, total))).sum()
    verdicts = []
    for mature[4] in np.arange(5350, 5600, 10):
        drop = deviance(z, mature, total).sum() - others
        verdicts.append(bool(drop / (others / (8 - 2)) > 2 * np.log(100 * 9)))
        assert off_the_ogive(z, mature, total) == [4] * verdicts[-1]
    assert set(verdicts) == {True, False}


def test_of_a_few_values_only_the_greatest_can_stand_apart():
    assert outliers.isolated(np.array([2.0, 3, 99, 99])).tolist() == [False] * 4
    assert outliers.isolated(np.array([2.0, 3, 4, 99])).tolist() == [False] * 3 + [True]


def test_a_gap_is_judged_between_each_pair_of_the_greatest_values():
    values = np.array([*[1] * 11, 1, 10, 20, 70.0])  # 10 is no gap, since it follows a 1
    assert values[outliers.isolated(values)].tolist() == [70]
