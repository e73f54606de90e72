"""The limits at which draws are refused, and the counts of those that are drawn again."""

from collections import Counter
from contextlib import nullcontext
from pathlib import Path

import numpy as np
import pytest

import shark_demog as sd
from shark_demog.simulation import memory, priors, runner, threads
from shark_demog.simulation.sampler import Sampler
from shark_demog.simulation.summary import Summary
from tests.samples import RAY, simple, stock


def refused(words):
    return pytest.raises(sd.InputError, match=words)


def test_a_fifth_of_the_draws_may_be_impossible_and_the_commonest_cause_is_named():
    sampler, causes = Sampler(stock(RAY)), Counter({("lifespan", ""): 5, ("maturity", "x"): 15})
    sampler.judge(80, causes)
    sampler.judge(47, causes, margin=0.1)
    for possible, margin in ((79, 0), (46, 0.1)):
        with refused(r"maturity: over 20% .* here \(x\)\."):
            sampler.judge(possible, causes, margin)


def test_one_draw_in_a_hundred_must_grow():
    sampler = Sampler(stock(RAY))
    sampler.judge_growth(0.01)
    sampler.judge_growth(0.006, margin=0.005)
    with refused("under 1% of the draws grow"):
        sampler.judge_growth(0.0099)


@pytest.mark.parametrize(("keep", "declined"), [("all", None), ("growing", 0)])
def test_a_stock_with_sound_draws_has_none_drawn_again(keep, declined):
    sampler = Sampler(stock(RAY, simulation={"keep": keep, "draws": 1500}))
    found = runner.run_draws(sampler, lambda _: {}, None, 0)
    assert found[1:] == (1500, 0, (), declined)


def test_an_aggregated_method_needs_adults_in_each_draw():
    life = simple(age={"one_of": [5, 40], "weights": [9, 1]}, litter=4)
    assert sd.simulate(life, 1000, method="pardo").redrawn == pytest.approx(111, abs=35)


@pytest.mark.parametrize("options", [{"draws": 0}, {"seed": -1}])
@pytest.mark.parametrize("analysis", [sd.simulate, sd.sensitivity])
def test_the_least_draws_and_seed(analysis, options):
    assert analysis(stock(RAY), draws=1, seed=0).draws == 1
    with refused(f"`{next(iter(options))}`"):
        analysis(stock(RAY), **options)


def test_inputs_and_estimators_are_kept_only_when_asked_for():
    found = sd.simulate(stock(RAY), 10)
    assert (found.inputs, found.estimators, found.keep, found.declined) == ({}, None, "all", None)
    thin = sd.simulate(stock(RAY), 10, keep_inputs=True).thinned(3)
    assert (thin.table.output("rmax").tolist(), thin.inputs) == (
        found.table.output("rmax")[:3].tolist(),
        {},
    )


def test_two_equal_values_of_m_are_told_and_unequal_ones_are_not():
    notes = [sd.simulate(life, 2).notes for life in (simple(litter="2-3"), simple("0.1-0.2"))]
    assert ["M is the same" in str(each) for each in notes] == [True, False]


def test_a_stock_that_barely_grows_is_not_counted_as_declining():
    assert sd.simulate(simple(litter="0.34-0.35"), 10).share_declining == 0
    assert sd.simulate(simple(litter="0.1-0.2"), 10).share_declining == 1


@pytest.mark.parametrize(("mean", "sd_", "a"), [(0.6, 0.39, 0.0259698), (0.6, 0.41, None)])
def test_a_beta_needs_an_sd_below_that_of_draws_at_its_two_ends(mean, sd_, a):
    found = priors.beta(Summary(None, None, None, mean, sd_), 0.2, 1)
    assert (found["a"], found["b"]) == (a and pytest.approx(a, rel=1e-4),) * 2


def test_the_share_that_a_lognormal_leaves_out():
    shares = [priors.lognormal(np.array(x))["share_left_out"] for x in ([1.0], [0, 1.0], [])]
    assert shares == [0, 0.5, 1]


@pytest.mark.skipif(not hasattr(memory.os, "sysconf"), reason="Windows has no such limits")
@pytest.mark.parametrize(
    ("own", "container", "least"), [(-1, "max", 800), (700, "900", 700), (900, "1", 1)]
)
def test_the_least_limit_on_memory_holds(monkeypatch, own, container, least):
    monkeypatch.setattr("os.sysconf", {"SC_PHYS_PAGES": 10, "SC_PAGE_SIZE": 100}.get)
    monkeypatch.setattr("resource.getrlimit", lambda _: (own, 5))
    monkeypatch.setattr(Path, "read_text", lambda _: container)
    assert memory.available_bytes() == least


@pytest.mark.parametrize(("draws", "fits"), [(1000, True), (1001, False)])
def test_a_small_machine_still_has_100_mb(monkeypatch, draws, fits):
    monkeypatch.setattr(memory, "available_bytes", lambda: 0)
    with nullcontext() if fits else refused("0.1 GB"):
        memory.require_room(draws, 12_500)


@pytest.mark.parametrize(("cores", "used"), [(0, 1), (3, 3), (16, 4)])
def test_the_threads_in_use(monkeypatch, cores, used):
    monkeypatch.setattr("os.sched_getaffinity", {0: range(cores)}.get, raising=False)  # its own
    assert threads.usable_cores() == used


@pytest.mark.parametrize(("items", "found"), [(["1"], [1]), (["1", "2"], ["by", "executor"])])
def test_an_executor_is_used_for_more_than_one_item(items, found):
    class Executor:
        def map(self, *_):
            return ["by", "executor"]

    assert list(threads.in_turn(int, items, Executor())) == found


@pytest.mark.parametrize(("redrawn", "is_warned"), [(50, False), (51, True)])
def test_over_a_twentieth_of_all_the_draws_made_again_draws_a_warning(redrawn, is_warned):
    said = " ".join(runner._warnings(Sampler(stock(RAY)), 1000 - redrawn, redrawn, None))
    assert ("5% of the draws were impossible" in said) == is_warned


def test_over_half_of_the_draws_declining_draws_a_warning():
    assert not [each for share in (None, 0, 0.5) for each in runner.declined_warnings(share)]
    (warning,) = runner.declined_warnings(0.51)
    assert warning.startswith("51% of the draws declined with no fishing and were drawn again")


def test_only_the_draws_in_use_count_as_drawn_again():
    life = simple({"value": 0.1, "sd": 0.08}, litter="0.1-0.8")
    sampler = Sampler(stock(life, simulation={"keep": "growing"}))

    def question(sample):
        return {"redraws": sample.redraws, "declined": sample.declined}

    found = runner.run_draws(sampler, question, 600, 0, block_size=500)
    assert found.redrawn == found.arrays["redraws"].sum() > 0
    assert found.declined == found.arrays["declined"].mean() > 0


def test_a_run_that_is_too_long_for_memory_is_refused_after_one_block(monkeypatch):
    monkeypatch.setattr(memory, "available_bytes", lambda: 0)
    monkeypatch.delattr(runner, "in_turn")
    with refused("2,000,000 draws need 0.2 GB of memory"):
        runner.run_draws(Sampler(stock(RAY)), lambda _: {}, 2_000_000, 0)


def test_a_stock_with_nothing_uncertain_has_no_draws():
    fixed = stock(simple())
    assert (sd.sensitivity(fixed).draws, sd.fishing(fixed).draws) == (None, None)


@pytest.mark.parametrize(("growing", "is_refused"), [(0.007, True), (0.014, False)])
def test_a_share_that_grows_near_the_limit_is_judged_on_the_whole_run(growing, is_refused):
    """One block is too few to tell either from 1%."""
    litter = {"one_of": [0.1, 4], "weights": [1 - growing, growing]}
    sampler = Sampler(stock(simple(litter=litter), simulation={"keep": "growing"}))
    sampler.sample(np.random.default_rng(0), 300)
    with refused("under 1% of the draws grow") if is_refused else nullcontext():
        runner.run_draws(sampler, lambda _: {}, 4000, 0, block_size=500)


def test_a_run_in_which_too_few_grow_is_refused_although_no_block_was_sure_of_it():
    litter = {"one_of": [0.1, 4], "weights": [0.994, 0.006]}
    sampler, blocks = Sampler(stock(simple(litter=litter), simulation={"keep": "growing"})), []
    with refused("under 1% of the draws grow"):
        runner.run_draws(sampler, lambda s: blocks.append(s) or {}, 1500, 0, block_size=25)
    assert len(blocks) == 60


def test_a_drawn_number_stays_within_what_its_key_allows():
    content = simple()
    content["reproduction"]["female_fraction"] = {"value": 0.85, "sd": 0.1}
    found = sd.simulate(stock(content), 1000, keep_inputs=True)
    assert found.inputs["reproduction.female_fraction"].max() <= 1


@pytest.mark.parametrize(("impossible", "is_refused"), [(0.25, False), (0.32, True)])
def test_a_block_is_refused_early_only_if_it_is_clearly_over_the_limit(impossible, is_refused):
    """Five standard errors of a share are at most 7 points in a block of this size."""
    age = {"one_of": [5, 40], "weights": [1 - impossible, impossible]}
    sampler = Sampler(stock(simple(age=age)), "pardo")
    with refused("over 20%") if is_refused else nullcontext():
        sampler.sample(np.random.default_rng(0), 800)
