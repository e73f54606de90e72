import math

import pytest

import shark_demog as sd
from shark_demog.core.estimators import ESTIMATORS
from tests.samples import simple, stock

K, LINF, T0, TMAX, TMAT, AGE = 0.12, 250, -2, 25, 9, 3
L0, L = (LINF * (1 - math.exp(-K * (age - T0))) for age in (0, AGE))
W0, W = (0.01 * length**3.1 for length in (L0, L))
T99 = T0 - math.log(0.01) / K
TA = (2 / math.log(0.0178) + 1) * T99

LIFE = {
    "growth": {"linf": LINF, "k": K, "t0": T0},
    "weight": {"a": 1e-5, "b": 3.1},
    "maturity": {"age": TMAT},
    "lifespan": {"observed": TMAX},
    "mortality": {
        "estimators": ["given"],
        "given": {"rate": [0.5, 0.3]},
        "temperature": 18,
        "gsi": 0.1,
    },
}
log, exp, log10 = math.log, math.exp, math.log10
AT_AGE_3 = {
    "hoenig": exp(1.46) * TMAX**-1.01,
    "hoenig_combined": exp(1.44) * TMAX**-0.982,
    "then_hoenig": 4.899 / TMAX**0.916,
    "then_hoenig_lm": exp(1.717) * TMAX**-1.01,
    "then_tmax": 0.20436,
    "hamel_cope": 0.216,
    "dureuil_tmax": exp(1.551) * TMAX**-1.066,
    "dureuil_froese": log(1 / 0.015) / TMAX,
    "jensen_maturity": 1.65 / 9,
    "rikhter_efanov": 1.521 * 9**-0.72 - 0.155,
    "frisk_maturity": 1 / 5.83,
    "pardo": 1 / 17,
    "jensen_k": 0.18,
    "jensen_k_empirical": 0.192,
    "then_k": 0.20304,
    "hamel_k": 0.21036,
    "hamel_cope_k": 0.186,
    "gunderson_gsi": 0.179,
    "hamel_gsi": 0.1817,
    "frisk_k": 0.436 * K**0.42,
    "then_pauly": 4.118 * K**0.73 / LINF**0.33,
    "pauly": 10 ** (-0.0066 - 0.279 * log10(LINF) + 0.6543 * log10(K) + 0.4634 * log10(18)),
    "chen_yuan": exp(1.46) * (T0 + log(20) / K) ** -1.01,
    "roff": 0.36 / (exp(1.08) - 1),
    "alverson_carney": 0.36 / (exp(1.14) - 1),
    "peterson_wroblewski": 1.92 / W**0.25,
    "peterson_wroblewski_dry": 1.92 / (0.3 * W) ** 0.25,
    "lorenzen_weight": 3.69 / W**0.305,
    "lorenzen_natural": 3 / W**0.288,
    "lorenzen_length": 3.69 / W0**0.305 * L0 / L,
    "lorenzen_2022": exp(0.28) * (LINF / L) ** 1.3 * K**1.08,
    "charnov": K * (LINF / L) ** 1.5,
    "gislason": exp(0.55) * L**-1.61 * LINF**1.44 * K,
    "chen_watanabe": K * LINF / L,
    "dureuil": exp(1.551) * T99**-1.066 * LINF * (1 - exp(-K * (TA - T0))) / L,
    "given": 0.3,
}


def test_every_estimator_gives_its_formula():
    estimates = sd.mortality(stock(LIFE), all_estimators=True).estimators
    assert AT_AGE_3.keys() == ESTIMATORS.keys()
    assert {name: rates[AGE] for name, rates in estimates.items()} == pytest.approx(AT_AGE_3)


def test_the_estimators_that_are_listed_as_by_age_are_those_that_change_with_age():
    estimates = sd.mortality(stock(LIFE), all_estimators=True).estimators
    changing = {name for name, rates in estimates.items() if len(set(rates)) > 1} - {"given"}
    assert {name for name, each in ESTIMATORS.items() if each.by_age} == changing


def test_other_estimators_stay_outside_the_combination():
    assert sd.mortality(stock(LIFE), all_estimators=True).combined[:3] == (0.5, 0.3, 0.3)


def test_only_estimators_that_the_inputs_allow_are_added():
    result = sd.mortality(stock(simple(age=30, lifespan=70)), all_estimators=True)
    assert {"pardo", "hoenig"} <= result.estimators.keys()
    assert not {"jensen_k", "rikhter_efanov"} & result.estimators.keys()
    assert "rikhter_efanov" in " ".join(result.notes)


@pytest.mark.parametrize(
    ("how", "expected"), [("mean", 0.232), ("min", 0.18), ("max", 0.3), ("median", 0.216)]
)
def test_combination_works_on_mortality(how, expected):
    settings = {"estimators": ["given", "jensen_k", "hamel_cope"], "combine": how}
    result = sd.mortality(stock(LIFE, mortality=LIFE["mortality"] | settings))
    assert result.combined[AGE] == pytest.approx(expected)


@pytest.mark.parametrize("slope", [0.07, 0, -0.02])
def test_smoothing_recovers_an_exponential(slope):
    rates = [0.4 * exp(-slope * age) for age in range(31)]
    assert sd.mortality(stock(simple(rates))).smoothed == pytest.approx(rates)


def test_age0_survival_replaces_only_age_0():
    given = {"estimators": ["given"], "given": {"rate": 0.2, "age0_survival": 0.5}}
    assert sd.mortality(stock(LIFE, mortality=given)).combined[:2] == pytest.approx([log(2), 0.2])


@pytest.mark.parametrize(
    ("model", "length"),
    [
        ("von_bertalanffy", 200 - 150 * exp(-0.4)),
        ("gompertz", 50 * exp(log(4) * (1 - exp(-0.4)))),
        ("logistic", 200 * 50 * exp(0.4) / (200 + 50 * (exp(0.4) - 1))),
    ],
)
def test_growth_curves_and_their_inverses(model, length):
    growth = {"model": model, "linf": 200, "k": 0.1, "l0": 50}
    ogive = {"of": "length", "p50": length, "p95": length + 10}
    life = stock(LIFE, growth=growth, maturity=ogive, mortality={"estimators": ["jensen_maturity"]})
    result = sd.mortality(life)
    assert result.length[4] == pytest.approx(length)
    assert result.combined[0] == pytest.approx(1.65 / 4)


@pytest.mark.parametrize(
    ("rule", "years"),
    [
        ("five_half_lives", 5 * log(2) / K),
        ("seven_half_lives", 7 * log(2) / K),
        ("percent_95", T0 + log(20) / K),
        ("percent_99", T99),
    ],
)
def test_theoretical_lifespans(rule, years):
    life = stock(LIFE, lifespan={"theoretical": rule}, mortality={"estimators": ["hamel_cope"]})
    result = sd.mortality(life)
    assert result.combined[0] == pytest.approx(5.4 / years)
    assert result.ages[-1] == round(years)
