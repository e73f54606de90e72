"""The rows, the steepness and the priors of an export to Stock Synthesis agree with one another."""

import numpy as np
import pytest
import yaml

import shark_demog as sd
from tests.analysis.test_export import rows
from tests.samples import FULL, case, simple, stock, write

OWN_FORM = {"methods.alpha": "r0", "lifespan.plus_group": True}


def slow_pups(result):
    """A recruit's daughters, followed year by year for centuries."""
    alive, pups = 1, 0
    for year in range(1000):
        age = min(year, len(result.mortality) - 1)
        pups += alive * result.fecundity[age] / 2
        alive *= np.exp(-result.mortality[age])
    return pups


def export(life, draws=1000, overrides=OWN_FORM, **options):
    return sd.export(sd.load_stock(life, overrides=overrides), draws, to="ss3", **options)


def warned(result):
    return " ".join(result.warnings)


@pytest.mark.parametrize("max_age", [None, 20, 40])
def test_m_is_the_median_of_the_kept_draws_and_steepness_follows_the_rows(max_age):
    life = case("recommended", **OWN_FORM)
    result = sd.export(life, 1001, to="ss3", seed=4, max_age=max_age)
    z = sd.simulate(life, 1001, seed=4, keep_inputs=True).inputs["mortality.error"]
    point = np.take(sd.mortality(life).combined, range((max_age or 27) + 1), mode="clip")
    assert result.mortality == pytest.approx(point * np.exp(0.44 * np.median(z)))
    assert result.mortality[0] < 0.96 * point[0]
    assert (result.mortality_from, result.oldest_age) == ("kept_draws", 27)
    pups = slow_pups(result)
    assert result.pups_per_recruit == pytest.approx(pups)
    assert result.steepness_plus_group == pytest.approx(pups / (4 + pups))
    assert ("lifespan.max_age=20" in result.steepness["ss3"].settings) == (max_age == 20)


def test_the_line_starts_at_the_rows_in_the_form_in_use(cli):
    life = yaml.safe_load(FULL) | {"simulation": {"keep": "growing"}}
    life["mortality"]["error"] = 0.3
    text = cli("export", write(life), "--to", "ss3", "-n", 1000).out
    found = rows(text)
    given = {"estimators": ["given"], "given": {"rate": found["natM females"]}}
    start = sd.rmax(stock(FULL, mortality=given)).life_table["steepness"]
    assert found["SR_BH_steep"][2] == pytest.approx(start, rel=1e-5)
    assert "median" in text.split("natM females")[0].split("natM_type")[1]


def test_without_that_condition_m_is_at_the_point_values():
    life = case("recommended", **{"simulation.keep": "all"})
    result = sd.export(life, 100, to="ss3")
    assert (result.mortality, result.mortality_from) == (
        sd.mortality(life).combined,
        "point_values",
    )


def test_a_pools_m_is_the_median_of_its_draws():
    growing = {"simulation": {"keep": "growing"}}
    members = [simple("0.05-0.1") | growing, simple("0.1-0.2", lifespan=20)]
    drawn = sd.simulate(members, 1001, weights=[1, 2]).summary["mean_mortality"].median
    assert sd.export(members, 1001, to="ss3", weights=[1, 2]).mortality == pytest.approx(
        [drawn] * 31
    )


@pytest.mark.parametrize(("gap", "warns"), [(0.045, False), (0.055, True)])
def test_a_prior_above_what_the_rows_allow(gap, warns):
    h = export(simple()).steepness_plus_group + gap
    litter = 2 * (4 * h / (1 - h)) / export(simple()).pups_per_recruit
    spread = {"value": 2, "dist": "triangular", "min": 1.99, "max": 2.01}
    drawn = {"value": 2, "one_of": [litter * 0.999, litter * 1.001, 2], "weights": [1e4, 1e4, 1]}
    assert "allow at most" not in warned(export(simple(litter=spread)))
    assert ("allow at most" in warned(export(simple(litter=drawn)))) == warns


@pytest.mark.parametrize(("gap", "warns"), [(0.045, False), (0.055, True)])
def test_a_form_far_from_that_of_ss3(gap, warns):
    h = export(simple()).steepness_plus_group - gap
    shortfall = 4 * h / (1 - h) / export(simple()).pups_per_recruit
    life = simple([-np.log(shortfall), 0.1], litter=2 * np.exp(-0.1) / shortfall)
    result = export(life, overrides={"lifespan.plus_group": True})  # alpha counts age 0 twice
    assert ("To use that, add --set methods.alpha=r0." in warned(result)) == warns


@pytest.mark.parametrize(
    ("litter", "kind"),
    [("2-3", 2), ({"one_of": [0.4, 3], "weights": [9, 1]}, 6), ({"one_of": [2, 900]}, 6), (2, 0)],
)
def test_ss3_gets_a_beta_only_where_both_shapes_are_above_one(cli, litter, kind):
    file = write(simple(litter=litter) | {"methods": {"alpha": "r0"}})
    outcome = cli("export", file, "--to", "ss3", "-n", 1000)
    low, high, start, mean, spread, found, phase = rows(outcome.out)["SR_BH_steep"][:7]
    assert (low, high, found, phase) == (0.2, 1, kind, 4 if kind else -4)
    drawn = sd.simulate(file, 1000).summary["steepness"]
    assert (mean, spread) == pytest.approx((drawn.mean, drawn.sd) if kind else (start, 0), rel=1e-5)
    if kind:
        size = (mean - low) * (high - mean) / spread**2 - 1
        assert (size * min(mean - low, high - mean) / 0.8 > 1) == (kind == 2)
        assert f"(type {kind})" in outcome.words.replace("# ", "")
    assert ("its line is fixed" in outcome.err) == (not kind)


@pytest.mark.parametrize(("share", "warns"), [(0.04, False), (0.06, True)])
def test_draws_at_either_bound(share, warns):
    def litter(rare):
        return simple(litter={"one_of": [2, rare], "weights": [1 - share, share], "value": 2})

    assert ("sit at the lower bound" in warned(export(litter(0.1), 8000))) == warns
    survival = export(litter(30), 8000, recruitment="survival", beta=1)
    assert ("need a z_frac above 1" in warned(survival)) == warns
    live = survival.steepness["r0"]
    above = live.z_frac_prior["share_above_1"]
    assert above == pytest.approx(share, abs=0.01)
    assert live.z_frac_prior["mean"] == pytest.approx((1 - above) * live.z_frac + above)


def test_z_frac_gives_the_steepness_of_each_draw():
    life = sd.load_stock(simple(litter="1.5-2.5"), overrides=OWN_FORM)
    result = sd.export(life, 1000, to="ss3", recruitment="survival", beta=2)
    live, scale = result.steepness["r0"], np.log(slow_pups(result)) * (1 - 0.2**2)
    assert 0.2 * np.exp(scale * live.z_frac) == pytest.approx(live.life_table)
    drawn = np.log(5 * sd.simulate(life, 1000).table.output("steepness")) / scale
    prior = live.z_frac_prior
    assert prior["a"] / (prior["a"] + prior["b"]) == pytest.approx(drawn.mean())
    assert (result.recruitment, prior["sd"]) == ("survival", pytest.approx(drawn.std(ddof=1)))


def test_rows_that_cannot_replace_their_parents():
    assert "starts at its bound" in warned(export(simple(litter=0.3)))
    assert "starts at its bound" not in warned(export(simple(litter=0.33)))
    with pytest.raises(sd.InputError, match="more than one pup for each recruit"):
        export(simple(litter=0.3), recruitment="survival", beta=3)
    assert export(simple(litter=0.33), recruitment="survival", beta=3).steepness["r0"].z_frac > 0
    too_young = export(simple(), max_age=3)
    assert (too_young.pups_per_recruit, "has no life table" in warned(too_young)) == (None, True)


MALES = {"scenarios": {"males": {"mortality": {"given": {"rate": [0.3, 0.15]}}}}}


def test_males_have_the_m_of_their_scenario(cli):
    command = ("export", write(simple(lifespan=8) | MALES), "--to", "ss3", "--males", "males")
    outcome = cli(*command, "--max-age", 10)
    assert rows(outcome.out)["natM females"] == [0.1] * 11
    assert rows(outcome.out)["natM males"] == [0.3] + [0.15] * 10
    assert "different estimators" not in outcome.err
    assert "--males: needs a model of two sexes" in cli.refusal(*command, "--sexes", 1)
    assert "Did you mean 'males'" in " ".join(cli.refusal(*command[:-1], "male").split())


@pytest.mark.parametrize("keep", ["growing", "all"])
def test_males_share_the_error_of_the_kept_females(keep):
    life = simple(litter=0.4) | {"simulation": {"keep": "growing"}}
    life["mortality"]["error"] = 0.4
    males = {"mortality": {"given": {"rate": 0.3}}, "simulation": {"keep": keep}}
    result = export(life | {"scenarios": {"males": males}}, males="males")
    assert result.mortality[0] < 0.09
    expected = 3 * result.mortality[0] if keep == "growing" else 0.3
    assert result.male_mortality == pytest.approx([expected] * 31)


def test_males_whose_scenario_lacks_the_females_estimators():
    females = sd.load_stock("sandbar", "full-uncertainty")
    assert "different estimators" in warned(sd.export(females, 100, to="ss3", males="base"))


def test_the_first_mature_age_is_given(cli):
    text = cli("export", write(simple(age=7)), "--to", "ss3").words.replace("# ", "")
    assert "below First_Mature_Age, so set that to 7." in text


@pytest.mark.parametrize(("last_age", "is_noted"), [(29, True), (30, False)])
def test_breeding_that_stops(last_age, is_noted):
    result = export(simple(), overrides={"reproduction.last_age": last_age})
    assert any("Fecundity is 0 after age" in note for note in result.notes) == is_noted
    assert result.pups_per_recruit == pytest.approx(slow_pups(result))


@pytest.mark.parametrize("scale", [1, 0.5])
def test_a_stock_by_age_as_a_run_gives_it(cli, scale):
    by_age = {"fecundity": [0, 0, 4], "female_fraction": 0.5, "fecundity_scale": scale}
    life = simple() | {"reproduction": by_age, "lifespan": {"max_age": 3, "plus_group": True}}
    del life["maturity"]
    outcome = cli("export", write(life), "--to", "ss3")
    assert rows(outcome.out)["Age_Fecundity"] == [0, 0, 4 * scale, 4 * scale]
    assert "\n\n# Fecundity at age" in outcome.out
    assert ("counts recruits" in outcome.err) == (scale != 1)
    survival = cli("export", "shark.yaml", "--to", "ss3", "--recruitment", "survival", "--beta", 3)
    assert survival.status == (0 if scale == 1 else 2)
    assert "--method: dim needs maturity" in cli.refusal(
        "simulate", "shark.yaml", "--method", "dim"
    )


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"to": "ss3", "fit": "logs"}, "`fit`: does not apply to ss3"),
        ({"to": "ss3", "shape": "pella", "method": "pardo"}, "`shape` and `method`: does not"),
        ({"to": "jabba", "males": "base"}, "`males`: does not apply to jabba"),
        ({"to": "jabba", "max_age": 9, "sexes": 1}, "`max_age` and `sexes`: does not"),
        ({"to": "jabba", "fit": "moment"}, "Did you mean 'moments'"),
        ({"to": "jabba", "shape": "pella", "method": "pardo"}, "pella needs the life table"),
        ({"to": "ss3", "max_age": 0}, "`max_age`"),
        ({"to": "ss3", "sexes": 3}, "`sexes`"),
        ({"to": "ss3", "recruitment": "survival", "beta": 0}, "`beta`: give a number above 0"),
        ({"to": "ss3", "recruitment": "survival", "beta": 20.5}, "up to 20"),
    ],
)
def test_an_error_names_the_argument(options, message):
    with pytest.raises(sd.InputError, match=message):
        sd.export(simple(litter="2-3"), 100, **options)


def test_a_guide_from_the_point_values_is_not_set_beside_rows_from_the_draws(cli):
    point, kept = (
        cli("export", "sandbar", "--to", "ss3", "--scenario", name, "-n", 2000)
        for name in ("base", "full-uncertainty")
    )
    assert ("reference" in point.out, "reference" in kept.out) == (True, False)
    assert ["Other draws are then kept" in each.err for each in (point, kept)] == [False, True]
