import re

import numpy as np
import pytest
from scipy.optimize import brentq

import shark_demog as sd
from tests.samples import RAY, simple, write


def rows(text):
    """The numbers of each line that SS3 would read, by its label."""
    lines = (line.partition(" # ") for line in text.splitlines() if line and line[0] != "#")
    return {label: [float(word) for word in numbers.split()] for numbers, _, label in lines}


def test_ss3_rows_by_age(cli):
    found = rows(cli("export", "sandbar", "--to", "ss3", "--max-age", 33).out)
    mortality = sd.mortality("sandbar").combined
    assert found["natM females"] == found["natM males"]
    assert found["natM females"] == pytest.approx([*mortality, *[mortality[-1]] * 3], rel=1e-5)
    assert found["Age_Maturity"] == [0] * 16 + [1] * 18
    assert found["Age_Fecundity"] == [0] * 16 + [4] * 18  # eight pups, every other year


@pytest.mark.parametrize("form", ["r0_s0", "r0"])
def test_ss3_priors_follow_the_form_of_alpha(cli, form):
    stock = sd.load_stock("great-hammerhead", overrides={"methods.alpha": form})
    outcome = cli("export", "great-hammerhead", "--to", "ss3", "--set", f"methods.alpha={form}")
    found, priors = rows(outcome.out), sd.simulate(stock).priors
    beta, start = priors["steepness"]["beta"], sd.rmax(stock).life_table["steepness"]
    assert found["SR_BH_steep"] == pytest.approx(
        [0.2, 1, start, beta["mean"], beta["sd"], 2, 4, *[0] * 7], rel=1e-5
    )
    prior = priors["mean_mortality"]["lognormal"]
    assert found["NatM_uniform_Fem_GP_1"][3:6] == pytest.approx(
        [np.log(prior["median"]), prior["log_sd"], 3], rel=1e-5
    )
    assert outcome.out.count("SR_BH_steep") == 2
    assert "different M" in outcome.out


def test_a_badly_fitting_beta_and_a_missing_one_are_pointed_out(cli):
    assert "fits them badly" in cli("export", "blacktip", "--to", "ss3", "-n", 2000).err
    assert rows(cli("export", write(simple()), "--to", "ss3").out)["SR_BH_steep"][5:7] == [0, -4]
    assert "SR_BH_steep" not in cli("export", "2005/blacktip-gom", "--to", "ss3").out


def numbers(text, name):
    line = next(line for line in text.splitlines() if line.startswith(name))
    return [float(each) for each in re.findall(r"[0-9.]*[0-9]", line.split("#")[0][len(name) :])]


def test_schaefer_priors_are_those_of_rmax(cli):
    prior = sd.simulate("blacktip", 3000).priors["rmax"]["lognormal"]
    expected = pytest.approx([prior["median"], prior["log_sd"]], rel=1e-4)
    jabba, spict = (
        cli("export", "blacktip", "--to", to, "-n", 3000).out for to in ("jabba", "spict")
    )
    assert numbers(jabba, "r.prior") == numbers(spict, "inp$priors$logr")[:2] == expected
    assert numbers(spict, "inp$priors$logn") == [2, 0.001, 1]
    assert f"leaves out {prior['share_left_out']:.1%}" in jabba


def test_a_pella_curve_grows_at_rmax_when_scarce(cli):
    table = sd.simulate("great-hammerhead", 500).table
    shapes = np.array(
        [
            brentq(lambda n, p=p: n ** (-1 / (n - 1)) - p, 1.001, 99)
            for p in table.output("inflection_point")
        ]
    )
    log_r = np.log(table.output("rmax") * (shapes - 1))
    text = cli("export", "great-hammerhead", "--to", "jabba", "--shape", "pella", "-n", 500).out
    assert numbers(text, "r.prior") == pytest.approx(
        [np.exp(log_r.mean()), log_r.std(ddof=1)], rel=1e-4
    )
    assert numbers(text, "BmsyK") == pytest.approx(
        [np.median(table.output("inflection_point"))], rel=1e-4
    )
    assert numbers(text, "shape.CV") == pytest.approx([np.log(shapes).std(ddof=1)], rel=1e-4)


def test_a_prior_needs_a_spread(cli):
    assert "nothing uncertain" in cli.refusal("export", write(simple()), "--to", "jabba")
    assert "r.prior" in cli("export", write(RAY), "--to", "jabba", "--method", "pardo").out


@pytest.mark.parametrize(("form", "start"), [("r0_s0", 0.442), ("r0", 0.455)])
def test_steepness_starts_at_the_life_tables_value(cli, form, start):
    text = cli("export", "shortfin-mako-south", "--to", "ss3", "--set", f"methods.alpha={form}").out
    assert rows(text)["SR_BH_steep"][2] == pytest.approx(start, abs=5e-4)
    assert "reference 0.609" in text
