import csv
from contextlib import nullcontext
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

import shark_demog as sd
from shark_demog.core.distributions import Distribution
from shark_demog.results.conventions import FIXED_MORTALITY
from shark_demog.simulation import memory, priors, summary
from tests.samples import FULL, RAY, simple, stock, write

SIGMA = np.sqrt(np.log(1.09))


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        (Distribution("normal", 5, 2), stats.norm(5, 2)),
        (Distribution("normal", 18, 8, 10, 30), stats.truncnorm(-1, 1.5, 18, 8)),
        (Distribution("normal", 18, 8, 18, 24), stats.truncnorm(0, 0.75, 18, 8)),
        (Distribution("lognormal", 2, 0.6), stats.lognorm(SIGMA, scale=2 / np.sqrt(1.09))),
        (Distribution("uniform", 2, 0, 1, 5), stats.uniform(1, 4)),
        (Distribution("triangular", 2, 0, 1, 5), stats.triang(0.25, 1, 4)),
    ],
)
def test_draws_follow_their_distribution_alone_and_in_a_copula(ours, theirs):
    rng = np.random.default_rng(1)
    for draws in (ours.sample(rng, 40_000), ours.from_normal(rng.standard_normal(40_000))):
        assert stats.kstest(draws, theirs.cdf).pvalue > 0.001


def test_a_truncated_lognormal_keeps_its_limits():
    draws = Distribution("lognormal", 0.18, 0.045, 0.1, 0.2).sample(np.random.default_rng(1), 9000)
    assert (draws.min(), draws.max()) == pytest.approx((0.1, 0.2), abs=0.002)


def test_correlations_and_the_lifespan_are_drawn_as_stated():
    inputs = sd.simulate("blacktip", 50_000, keep_inputs=True).inputs
    growth = np.corrcoef([inputs[f"growth.{name}"] for name in ("linf", "k", "t0")])
    assert growth[np.triu_indices(3, 1)] == pytest.approx([-0.93, -0.65, 0.85], abs=0.01)
    ogive = np.corrcoef(inputs["maturity.intercept"], inputs["maturity.slope"])
    assert ogive[0, 1] == pytest.approx(-0.99, abs=0.001)
    lifespan = stats.uniform(18, 7 * np.log(2) / 0.158 - 18)
    assert stats.kstest(inputs["lifespan"], lifespan.cdf).pvalue > 0.001


def test_each_draw_is_the_deterministic_result_of_its_inputs():
    result = sd.simulate(stock(FULL), 5, keep_inputs=True, in_full=True)
    file = stock(FULL).file
    for draw in range(5):
        tree = {key: dict(block) for key, block in file.base.items() if key != "name"}
        for key, values in result.inputs.items():
            tree[key.split(".")[0]][key.split(".")[1]] = float(values[draw])
        point = sd.rmax(stock(tree)).life_table
        for name in result.table.names:
            assert result.table.output(name)[draw] == pytest.approx(point[name], rel=1e-9)


def test_a_seed_gives_the_same_draws_on_any_number_of_cores(monkeypatch):
    many = sd.simulate("great-hammerhead", 30_000, seed=7)
    monkeypatch.setattr("shark_demog.simulation.threads.MOST_THREADS", 1)
    assert sd.simulate("great-hammerhead", 30_000, seed=7) == many
    fewer = sd.simulate("great-hammerhead", 9000, seed=7).table.output("rmax")
    assert (fewer == many.table.output("rmax")[:9000]).all()
    assert sd.simulate("great-hammerhead", 30_000, seed=8).summary != many.summary


def test_summaries_and_priors_are_those_of_the_draws():
    result = sd.simulate("blacktip", 5001)
    r, h = result.table.output("rmax"), result.table.output("steepness")
    expected = (*np.quantile(r, [0.5, 0.025, 0.975]), r.mean(), r.std(ddof=1))
    assert result.summary["rmax"] == pytest.approx(expected)
    assert result.share_declining == np.mean(r <= 0) > 0.1
    fit, logs = result.priors["rmax"]["lognormal"], np.log(r[r > 0])
    assert (fit["median"], fit["log_sd"]) == pytest.approx((np.exp(logs.mean()), logs.std(ddof=1)))
    beta = result.priors["steepness"]["beta"]
    fitted = stats.beta(beta["a"], beta["b"], 0.2, 0.8)
    assert (fitted.mean(), fitted.std()) == pytest.approx((h.mean(), h.std(ddof=1)))


@pytest.mark.parametrize("size", [2, 1000, 1001])
@pytest.mark.parametrize(
    "shaped",
    [np.copy, np.round, np.zeros_like, np.sort, lambda x: -np.sort(x), lambda x: x.clip(0.3)],
    ids=["smooth", "tied", "constant", "rising", "falling", "held"],
)
def test_quantiles_are_exact_however_the_draws_lie(shaped, size):
    draws = shaped(np.random.default_rng(1).normal(size=size))
    expected = (*np.quantile(draws, [0.5, 0.025, 0.975]), draws.mean(), draws.std(ddof=1))
    assert summary.summarise(draws) == pytest.approx(expected, abs=1e-12)


@pytest.mark.parametrize("repeats", [1, 10_000])
def test_infinite_draws_give_no_nan(repeats):
    found = summary.summarise(np.tile([1, 2, 3, np.inf, np.inf], repeats))
    assert found == (3, pytest.approx(1, abs=0.11), None, None, None)


def test_impossible_draws_are_drawn_again_and_counted():
    result = sd.simulate(stock(simple({"value": 0.2, "sd": 0.125})), 40_000, keep_inputs=True)
    assert result.inputs["mortality.given.rate"].min() > 0
    share = result.redrawn / (result.draws + result.redrawn)
    assert share == pytest.approx(stats.norm.cdf(-1.6), abs=0.004)


def test_too_many_impossible_draws_name_the_parameter(cli):
    message = cli.refusal("simulate", write(FULL.replace("0.16, se: 0.01", "0.16, se: 0.4")))
    assert "line 6, growth.k: over 20%" in message


def test_max_age_only_caps_a_drawn_lifespan():
    life = simple(lifespan={"dist": "uniform", "min": 10, "max": 30})
    free = sd.simulate(stock(life), 2000).table.output("rmax")
    life["lifespan"]["max_age"] = 20
    ceiling = sd.rmax(stock(life)).life_table["rmax"]
    capped = sd.simulate(stock(life), 2000).table.output("rmax")
    np.testing.assert_allclose(capped, np.minimum(free, ceiling), atol=1e-12)


def test_a_stock_with_nothing_uncertain_is_told_so(cli):
    assert "nothing uncertain" in cli("simulate", "shortfin-mako-north").err


def test_without_reproduction_there_is_mortality_alone(cli):
    result = cli.json("simulate", "2005/blacktip-gom", "--scenario", "priors-2002")
    assert result["summary"].keys() == {"age0_survival", "mean_mortality"}
    assert 0.35 < result["summary"]["age0_survival"]["lower"] < 0.4
    assert result["share_declining"] is None


def test_a_run_that_cannot_fit_is_refused(cli, monkeypatch):
    monkeypatch.setattr("shark_demog.simulation.memory.available_bytes", lambda: 1e9)
    assert "memory" in cli.refusal("simulate", "blacktip", "-n", 900_000_000)


def test_draws_out_holds_every_input_and_output(cli):
    result = cli.json("simulate", "smooth-hammerhead", "-n", 21_000, "--draws-out", "draws.csv")
    rows = list(csv.DictReader(Path("draws.csv").read_text().splitlines()))
    assert [row["draw"] for row in rows] == [str(n) for n in range(1, 21_001)]
    assert np.median([float(row["steepness"]) for row in rows]) == pytest.approx(
        result["summary"]["steepness"]["median"]
    )
    assert len({row["mortality.estimator"] for row in rows}) == 6
    assert {"growth.k", "lifespan"} < rows[0].keys()


@pytest.mark.parametrize("method", ["eberhardt", "skalski", "pardo", "rebound", "dim"])
def test_an_aggregated_method_is_simulated_draw_by_draw(method):
    result = sd.simulate(stock(RAY), 3, method=method, keep_inputs=True)
    for age, rate in zip(result.inputs["maturity.age"], result.table.output("rmax"), strict=True):
        point = sd.rmax(stock(RAY, maturity={"age": float(age)}))
        assert rate == pytest.approx(point.methods[method], abs=1e-10)
    assert result.summary["steepness"].median is None
    assert result.priors["steepness"]["beta"]["mean"] is None


def test_an_unknown_method_and_a_seed_as_r_passes_it():
    with pytest.raises(sd.InputError, match=r"`method`.*Did you mean 'pardo'"):
        sd.simulate(stock(RAY), method="prado")
    assert repr(sd.simulate(stock(RAY), 1e1, seed=0.0).seed) == "0"


@pytest.mark.parametrize("plus_group", [False, True])
def test_a_plus_group_in_steep_decline_has_no_mean_generation_time(plus_group):
    life = simple(age=7, lifespan=15)
    life["lifespan"]["plus_group"] = plus_group
    life["length"] = {"type": "TL", "unit": "cm"}
    life["growth"] = {"model": "von_bertalanffy", "linf": 200, "k": 0.13, "l0": 50}
    life["mortality"] = {"estimators": ["charnov"], "error": "published"}
    result = sd.simulate(stock(life), 4000)
    assert (result.summary["generation_time"].mean > 1000) == plus_group
    assert any("Use its median" in note for note in result.notes) == plus_group


def test_the_share_held_is_that_of_the_draws():
    result = sd.simulate("blacktip", 2000)
    assert result.share_held == {
        "steepness": np.mean(result.table.output("steepness") == 0.2),
        "inflection_point": np.mean(result.table.output("inflection_point") == 1),
    }


def test_the_fit_by_moments_has_the_mean_and_sd_of_the_growing_draws(cli):
    result = sd.simulate("blacktip", 2000)
    r, fit = result.table.output("rmax"), result.priors["rmax"]["lognormal_moments"]
    fitted = stats.lognorm(fit["log_sd"], scale=fit["median"])
    assert (fitted.mean(), fitted.std()) == pytest.approx((r[r > 0].mean(), r[r > 0].std(ddof=1)))
    row = next(
        csv.DictReader(cli("simulate", "blacktip", "-n", 2000, "--format", "csv").out.split())
    )
    assert float(row["lognormal_moments_log_sd"]) == fit["log_sd"]


@pytest.mark.parametrize("fit", [priors.lognormal, priors.lognormal_by_moments])
def test_a_lognormal_needs_two_positive_draws(fit):
    assert fit(np.array([0, -1, 0.5]))["median"] is None
    assert fit(np.array([0, 0.5, 0.5]))["median"] == pytest.approx(0.5)


@pytest.mark.parametrize(("ratio", "is_poor"), [(1.49, False), (1.51, True)])
def test_a_lognormal_fits_badly_where_it_overshoots_by_half(ratio, is_poor):
    upper = stats.lognorm(0.8, scale=0.05).ppf(0.975) / ratio
    assert bool(priors.lognormal_misfit({"median": 0.05, "log_sd": 0.8}, upper)) == is_poor
    assert priors.lognormal_misfit({"median": 0.05, "log_sd": 0.8}, -upper) is None


@pytest.mark.parametrize(("sd", "is_long"), [(1.24, False), (1.26, True)])
def test_a_long_tail_is_an_sd_well_above_that_of_the_interval(sd, is_long):
    assert summary.has_long_tail(summary.Summary(5, 3.04, 6.96, 5, sd)) == is_long
    assert not summary.has_long_tail(summary.Summary(5, 5, 5, 5, sd))
    assert not summary.has_long_tail(summary.Summary(5, 3, None, 5, sd))


@pytest.mark.parametrize(("share", "warns"), [(0.04, False), (0.06, True)])
def test_a_prior_that_leaves_out_many_draws(share, warns):
    life = stock(
        simple(litter={"one_of": [0.1, 2, 3], "weights": [2 * share, 1 - share, 1 - share]})
    )
    for result in (sd.simulate(life, 8000), sd.export(life, 8000, to="jabba")):
        assert ("allows no decline" in " ".join(result.warnings)) == warns


def test_doubling_time_has_no_upper_limit_where_draws_decline(cli):
    found = sd.simulate("blacktip", 2000).summary
    r = found["rmax"]
    assert found["doubling_time"] == (np.log(2) / r.median, np.log(2) / r.upper, None, None, None)
    shown = cli("simulate", "blacktip", "-n", 2000).words
    assert f"Doubling time (years) {np.log(2) / r.median:.1f}" in shown


def test_each_estimator_over_the_draws():
    result = sd.simulate(stock(FULL), 101, by_estimator=True, keep_inputs=True)
    m = 1.5 * result.inputs["growth.k"]
    found = {key: values[7] for key, values in result.estimators["jensen_k"].items()}
    assert found == pytest.approx({"median": np.median(m), "min": m.min(), "max": m.max()})
    length = result.inputs["growth.linf"] * -np.expm1(-result.inputs["growth.k"] * (3 + 2.59))
    by_weight = np.median(1.92 * (0.01 * length**3) ** -0.25)
    assert result.estimators["peterson_wroblewski"]["median"][3] == pytest.approx(by_weight)


@pytest.mark.parametrize(("draws", "fits"), [(1000, True), (1001, False)])
def test_the_memory_that_a_run_needs(monkeypatch, draws, fits):
    assert 1e8 < memory.available_bytes() < np.inf
    monkeypatch.setattr(memory, "available_bytes", lambda: 1.2e9)
    with nullcontext() if fits else pytest.raises(sd.InputError, match=r"0.8 GB.* 1,000 or fewer"):
        memory.require_room(draws, 100_000)


def test_a_large_litter_with_one_m_is_the_chief_caveat():
    life = stock(simple("0.1 (0.01)", litter=100))
    for result in (sd.simulate(life, 100), sd.export(life, 100, to="jabba"), sd.rmax(life)):
        assert "newborns survive as well as adults" in result.notes[0]


def test_the_table_of_estimators_has_a_row_for_each_age_only_where_m_changes(cli):
    command = ("simulate", write(), "-n", 100, "--by-estimator")
    found, shown = cli.json(*command)["estimators"], cli(*command).words
    constant, falling = (found[name]["median"] for name in ("jensen_k", "peterson_wroblewski"))
    assert f"jensen_k all {constant[0]:.3f}" in shown
    assert f"peterson_wroblewski 18 {falling[18]:.3f}" in shown


@pytest.mark.parametrize(("draws", "warns"), [(1, False), (2, True)])
def test_two_equal_draws_show_that_nothing_is_uncertain_but_one_does_not(draws, warns):
    assert ("nothing uncertain" in " ".join(sd.simulate(simple(), draws).warnings)) == warns


@pytest.mark.parametrize(
    ("life", "draws", "is_said"),
    [
        (simple(litter="2-3"), 2, True),
        (simple(litter="2-3"), 1, False),
        (simple("0.1-0.2"), 2, False),
        (simple(), 2, False),
    ],
)
def test_draws_that_vary_but_all_have_one_m_say_so(life, draws, is_said):
    assert (FIXED_MORTALITY in sd.simulate(life, draws).notes) == is_said


@pytest.mark.parametrize(
    ("litter", "alpha", "advises"),
    [("4-40", "r0_s0", True), ("0.5-40", "r0_s0", True), ("0.5-40", "r0", False)],
)
def test_the_other_form_of_alpha_is_advised_where_growing_draws_are_held(litter, alpha, advises):
    life = simple([2.2, 0.1], litter=litter) | {"methods": {"alpha": alpha}}
    (note,) = (each for each in sd.simulate(life, 500).notes if "is held at 0.2" in each)
    assert note.endswith("only declining draws are held at 0.2.") == advises


@pytest.mark.parametrize(
    ("litter", "method", "is_said"),
    [("2-3", "euler_lotka", True), (2, "euler_lotka", False), ("2-3", "pardo", False)],
)
def test_a_spread_that_a_litter_relation_replaces_is_named(litter, method, is_said):
    life = simple("0.1-0.2", litter=litter)
    relation = {"model": "linear", "of": "age", "intercept": 2, "slope": 0.2}
    life["reproduction"]["litter_relation"] = relation
    assert ("spread and all" in " ".join(sd.simulate(life, 10, method=method).notes)) == is_said


def test_a_plus_group_that_always_grows_has_no_note_on_its_generation_time():
    life = simple("0.1-0.12") | {"lifespan": {"observed": 30, "plus_group": True}}
    assert "Use its median" not in " ".join(sd.simulate(life, 500).notes)


def test_the_lognormal_by_moments_has_the_mean_and_sd_of_the_positive_draws():
    fit = priors.lognormal_by_moments(np.array([-0.05, 0, 0.02, 0.05, 0.11]))
    fitted = stats.lognorm(fit["log_sd"], scale=fit["median"])
    assert (fitted.mean(), fitted.var()) == pytest.approx((0.06, 0.0042 / 2))
