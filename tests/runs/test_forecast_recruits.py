"""How a run's forecast sets its recruits, read from small reports."""

import math
from types import SimpleNamespace

import pytest

import shark_demog as sd
from shark_demog.formats.ss3 import output, recruitment
from tests.runs.toy_run import Toy, row

CURVE = [100.0, 110.0, 120.0]


def read(recruits=CURVE, curve=CURVE, setting=None, regime=1.0, deviates=True, sds=(), **toy):
    """`recruits` and `curve` are the forecast's, by year from 2021."""
    rows = ["Yr exp_recr with_regime bias_adjusted", row(2020, 90.0, 90.0 * regime, 1)]
    rows += [row(2021 + i, c, c, n) for i, (c, n) in enumerate(zip(curve, recruits, strict=False))]
    text = Toy(**toy).report().replace("SR_Function", "\n".join(["SR_Function", *rows]))
    for label in sds:
        text = text.replace(f"{label} 0.2 OK 0", f"{label} 0.2 OK 0.3")
    run = output.parse(text, "Report.sso")
    settings = SimpleNamespace(
        recruitment=SimpleNamespace(value=setting), applies_deviations=deviates
    )
    years = range(2021, 2021 + len(recruits))
    return recruitment.read(run, run.report, years, None if setting is None else settings)


SURVIVAL = {"option": 7, "shape": {"SR_z": 0.4, "SR_b": 1}}
STEADY = [100.0] * 3


@pytest.mark.parametrize(
    ("given", "kind", "factors"),
    [
        ({}, "curve", [1] * 4),
        ({"recruits": []}, "curve", [1] * 4),
        ({"recruits": [100.009, 110, 120]}, "curve", [1] * 4),
        ({"recruits": [100.02, 110, 120]}, "multiple", [1.0002, 1, 1, 1]),
        ({"recruits": [50, 55, 60]}, "multiple", [0.5] * 4),
        ({"recruits": [50, 55, 60], "setting": 2}, "multiple", [0.5] * 4),
        ({"recruits": [50, 77, 96]}, "multiple", [0.5, 0.7, 0.8, 0.8]),
        ({"recruits": [50, 77, 96], "setting": 1}, "multiple", [0.5, 0.7, 0.8, 0.8]),
        ({"recruits": [50, 77, 96], "setting": 2}, "fixed", [0.05, 0.077, 0.096, 0.096]),
        ({"recruits": STEADY}, "fixed", [0.1] * 4),
        ({"recruits": STEADY, "curve": STEADY}, "curve", [1] * 4),
        ({"recruits": STEADY, "curve": [100.009, 100, 99.995]}, "curve", [1] * 4),
        ({"recruits": STEADY, "curve": [100.009, 100, 99.995], "setting": 4}, "fixed", [0.1] * 4),
        ({"recruits": [50], "setting": 2}, "fixed", [0.05] * 4),
        ({"recruits": [50], "setting": 2, **SURVIVAL}, "multiple", [0.5] * 4),
        ({"recruits": [50], "setting": 1}, "multiple", [0.5] * 4),
        ({"recruits": [50], "regime": 0.5}, "multiple", [0.5] * 4),
    ],
)
def test_the_rule_for_recruits(given, kind, factors):
    found = read(**given)
    assert found.kind == kind
    assert found.factors(4) == pytest.approx(factors)
    assert (found.curve.slope == math.inf) == (not found.labels) == (kind == "fixed")


def test_one_year_off_the_curve_does_not_show_the_rule():
    with pytest.raises(sd.InputError, match=r"0\.5 times the stock-recruit curve"):
        read([50])


@pytest.mark.parametrize(("rho", "used"), [(0.5, 0.5), (-0.5, -0.5), (1, 0)])
def test_the_last_deviation_fades_by_the_autocorrelation(rho, used):
    found = read(CURVE[:2], parameters={"SR_autocorr": rho, "ForeRecr_2022": 0.2})
    expected = [1, math.exp(0.2), math.exp(0.2 * used), math.exp(0.2 * used**2)]
    assert found.factors(4) == pytest.approx(expected)
    assert (found.autocorrelation, found.sigma_r) == (used, 0.3)


def test_recruits_vary_where_the_run_estimates_their_deviations():
    def varies(label, *recruits, **given):
        parameters = {"ForeRecr_2021": 0.2, "Main_RecrDev_2019": 0.2}
        return read(*recruits, parameters=parameters, sds=[label], **given).varies

    assert varies("ForeRecr_2021")
    assert varies("ForeRecr_2021", setting=0)
    assert not varies("ForeRecr_2021", setting=0, deviates=False)
    assert not varies("Main_RecrDev_2019")
    assert varies("Main_RecrDev_2019", [])
    assert not varies("ForeRecr_2021", [])


@pytest.mark.parametrize(
    ("option", "used"),
    [(2, "a"), (7, "ab"), (4, ""), (5, "ab"), (6, "a"), (8, "ab"), (9, "ab"), (10, "bc")],
)
def test_each_curve_takes_its_own_parameters(option, used):
    text = Toy(shape={"SR_a": 0.5, "SR_b": 0.6, "SR_c": 0.7}).report()
    run = output.parse(text.replace("3 # SR_Function", f"Function: {option}"), "Report.sso")
    assert recruitment.curve_of(run, run.report)[1] == tuple(f"SR_{each}" for each in used)


def test_constant_recruitment_needs_no_parameter_of_shape():
    text = Toy(shape={}).report().replace("3 # SR_Function", "4 # SR_Function")
    run = output.parse(text, "Report.sso")
    assert recruitment.curve_of(run, run.report)[0].steepness == 1


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        (
            "1 SR_BH_steep 0.35 OK 0\n1 SR_sigmaR 0.3 OK 0\n",
            "",
            "lacks the stock-recruit parameters",
        ),
        ("Recr_Virgin 1000", "Recr_Virgin 0", "no unfished recruits"),
        ("Recr_Virgin", "Other", "Recr_Virgin: is missing"),
    ],
)
def test_a_curve_that_cannot_be_read(tmp_path, old, new, words):
    with pytest.raises(sd.InputError, match=words):
        sd.load_stock(Toy().write(tmp_path, (old, new)))
