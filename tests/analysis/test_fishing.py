import math
import re

import pytest
from hypothesis import given

import shark_demog as sd
from tests.projection.slow_twin import root
from tests.projection.test_slow_twin import simple_twin
from tests.runs.toy_run import Toy
from tests.samples import FULL, plausible, simple, stock, write


@given(plausible())
def test_with_all_ages_fished_alike_the_critical_f_is_rmax(life):
    r, result = sd.rmax(stock(life)).life_table["rmax"], sd.fishing(stock(life))
    assert result.f_critical == (pytest.approx(r) if r > 0 else None)
    assert result.r == pytest.approx([r - f for f in result.f], abs=1e-9)


def test_fishing_a_slot_is_more_mortality_at_those_ages():
    result = sd.fishing(stock(simple()), f=[0.2], from_age=2, to_age=4)
    fished, unfished = (
        sd.rmax(stock(simple(m))).life_table for m in ([0.1, 0.1, 0.3, 0.3, 0.3, 0.1], 0.1)
    )
    assert result.r[0] == pytest.approx(fished["rmax"])
    assert result.spr[0] == pytest.approx(math.exp(-0.6))
    assert result.f_critical == pytest.approx(math.log(unfished["net_reproductive_rate"]) / 3)
    assert result.f_mer == pytest.approx(-math.log(unfished["spr_mer"]) / 3)


def test_lengths_and_blocks_select_ages():
    lengths = sd.mortality(stock(FULL)).length
    slot = sd.fishing(stock(FULL), 10, from_length=lengths[3] - 1, to_length=lengths[5] + 1)
    assert slot.selectivity[:7] == (0, 0, 0, 1, 1, 1, 0)
    by_age = sd.fishing(stock(FULL, selectivity={"values": [0, 0.5]}), 10)
    assert by_age.selectivity[:3] == (0, 0.5, 0.5)
    block = {"length": {"unit": "mm"}, "p50": 10 * lengths[2], "p95": 10 * lengths[4]}
    assert sd.fishing(stock(FULL, selectivity=block), 10).selectivity[2:5:2] == pytest.approx(
        (0.5, 0.95)
    )


def test_by_first_age_repeats_from_age():
    table = sd.fishing(stock(simple()), by_first_age=True).by_first_age["f_critical"]
    each = [sd.fishing(stock(simple()), from_age=age).f_critical for age in range(9)]
    assert [f and round(f, 9) for f in table[:9]] == [f and round(f, 9) for f in each]
    assert each[0] < each[4]
    assert each[8] is None
    assert sd.fishing(stock(simple()), from_age=2).by_first_age is None


def test_where_there_is_no_critical_f_words_say_why(cli):
    assert "No F drives r to 0" in cli("fishing", write(simple()), "--from-age", 15).words
    assert "already with no fishing" in cli("fishing", write(simple(0.6))).words


def test_the_probability_of_decline_is_that_of_the_draws():
    r = sd.simulate("blacktip", 5000).table.output("rmax")
    result = sd.fishing("blacktip", 5000, f=[0, 0.05])
    assert result.p_decline == pytest.approx([(r <= 0).mean(), (r <= 0.05).mean()])
    assert result.summary["f_critical"].median == pytest.approx(result.intervals["r"]["median"][0])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--from-age", 5, "--to-age", 2], "Swap"),
        (["--from-age", "nan"], "impossible"),
        (["--from-length", 90], "growth"),
        (["--f", "0:1:0"], "FROM:TO:STEP"),
        (["--f", "-1,2"], "--f: give up to 201 rates, from 0"),
        (["--f", "1,20.1"], "from 0 to 20"),
        (["--to-age", "-0.5"], "--to-age: -0.5 is impossible"),
        (["--from-age", "inf"], "impossible"),
        (["--from-age", 3, "--release-survival", 1.01], "--release-survival: 1.01 is impossible"),
        (["--from-age", 3, "--release-survival", -0.01], "a share from 0 to 1"),
        (["--from-age", 3, "--release-survival", "nan"], "a share from 0 to 1"),
        (["--release-survival", 0.75], "has no limit to release by"),
        (["--release-all"], "--release-all: needs --release-survival"),
    ],
)
def test_bad_options(cli, options, message):
    assert message in cli.refusal("fishing", write(simple()), *options)


def test_a_python_caller_reads_the_names_of_arguments():
    with pytest.raises(sd.InputError, match="`from_length`: is above the upper limit"):
        sd.fishing(stock(FULL), from_length=100, to_length=99, to_age=200)
    for rates in ([], [0.1] * 202):
        with pytest.raises(sd.InputError, match="`f`: give up to 201"):
            sd.fishing(stock(simple()), f=rates)
    at_the_limits = sd.fishing(stock(simple()), f=[20] * 201, from_age=0, to_age=0)
    assert at_the_limits.spr == pytest.approx([math.exp(-20)] * 201)


@pytest.mark.parametrize(
    ("life", "options", "findings"),
    [
        (simple(), {}, []),
        (simple(), {"from_age": 31}, ["No age is fished"]),
        (simple(), {"release_all": True, "release_survival": 1}, ["No animal dies of fishing"]),
        (simple(), {"from_age": 31, "release_survival": 0.5}, ["If every", "No animal is kept"]),
        (simple(), {"from_age": 7}, ["No F drives r to 0"]),
        (simple(), {"from_age": 18}, ["No F drives", "down to 0.43", "still rising at F = 3"]),
        (
            simple(0.6),
            {"from_age": 18},
            [f"r is {simple_twin(0.6).growth_rate(0):.3f}, 0 or below"],
        ),
        (simple([2.2, 0.1], litter=6), {}, ["alpha is held at 1"]),
    ],
)
def test_findings(life, options, findings):
    result = sd.fishing(stock(life), **options)
    assert len(result.findings) == len(findings), result.findings
    assert all(map(str.__contains__, result.findings, findings)), result.findings


@pytest.mark.parametrize(
    ("options", "is_idle"),
    [({"from_age": 0}, True), ({"from_age": 1}, False), ({"to_age": 30, "release_all": 1}, False)],
)
def test_a_release_that_no_age_meets_draws_a_warning(options, is_idle):
    assert bool(sd.fishing(stock(simple()), release_survival=0.5, **options).warnings) == is_idle
    assert not sd.fishing(stock(simple()), from_age=0).warnings


@pytest.mark.parametrize(
    ("life", "options", "step"),
    [
        (simple(), {}, 0.02),  # the critical F is 0.170
        (simple(0.2), {}, 0.01),  # 0.080
        (simple(0.22), {}, 0.005),  # 0.060
        (simple(0.279), {}, 0.001),  # 0.002
        (simple(0.6), {}, 0.01),
        (simple(), {"from_age": 18}, 0.1),
    ],
)
def test_the_default_rates_reach_about_twice_the_critical_f(life, options, step):
    assert sd.fishing(stock(life), **options).f == pytest.approx([i * step for i in range(21)])


def test_draws_with_no_reference_point_are_counted():
    """M is uniform, so each share is a length along it."""
    life = simple({"dist": "uniform", "min": 0.05, "max": 0.45})
    result = sd.fishing(stock(life), 4000, seed=3, f=[0], from_age=9)
    declines = root(lambda m: simple_twin(m).unfished_pups - 1, 0.05, 0.45)
    endures = root(lambda m: sum(math.exp(-m * age) for age in range(5, 10)) - 1, 0.05, 0.45)
    peaks = root(lambda m: simple_twin(m, from_age=9).f_msy - 2.999, 0.05, 0.25)
    text = " ".join(result.notes)
    shares = [float(each) / 100 for each in re.findall(r"([\d.]+)% of the draws", text)]
    expected = [(0.45 - declines) / 0.4, (endures - 0.05) / 0.4, (peaks - 0.05) / 0.4]
    assert shares == pytest.approx(expected, abs=0.025)
    assert result.share_declining == result.p_decline[0] == pytest.approx(shares[0], abs=6e-4)
    assert result.summary["f_msy"].lower == result.summary["f_critical"].lower == 0
    assert result.summary["f_critical"].upper is None
    assert (result.draws, result.seed) == (4000, 3)


def test_without_draws_there_are_no_intervals_and_the_first_note_says_so():
    result = sd.fishing(stock(simple()), seed=3)
    assert (result.draws, result.seed, result.p_decline, result.share_declining) == (None,) * 4
    assert result.notes[:2] == (
        "No input is uncertain, so there are no intervals.",
        "All ages are fished alike, from birth.",
    )
    assert result.f_msy_over_m == pytest.approx(result.f_msy / 0.1)
    points = sd.fishing(stock(FULL), intervals=False)
    assert points.summary == {}
    assert points.notes[0].startswith("These are point values.")


def test_the_table_by_first_age_ends_where_the_critical_f_does(cli):
    command = ("fishing", write(simple()), "--by-first-age", "--f", 0)
    critical = sd.fishing("shark.yaml", from_age=5).f_critical
    assert f"5 {critical:.3f} - With first capture at age 6 or later" in cli(*command).words
    released = cli(*command, "--release-survival", 0.5).words
    assert f"30 {2 * sd.fishing('shark.yaml').f_critical:.3f} - All ages" in released
    assert cli(*command, "--format", "csv").out.count("\n") == 1 + 1 + 31
    assert "no critical F at any age" in cli("fishing", write(simple(0.6)), "--by-first-age").words


def test_a_runs_females_are_not_taken_for_the_run(tmp_path):
    Toy().write(tmp_path / "run")
    assert sd.fishing(tmp_path / "run").notes[0].startswith("These are not the run's own")


def test_a_result_compares_and_prints_without_its_yield_curve():
    result = sd.fishing(stock(simple()))
    assert result == sd.fishing(stock(simple()))
    assert "yield_curve" not in repr(result)
    assert result.yield_curve.shape == (2, 101)
    late = sd.fishing(stock(simple()), from_age=5)
    assert late.yield_curve[0, -1] == 4 * late.f_msy < late.f_critical


def test_a_stock_that_barely_replaces_itself_has_an_spr_at_msy():
    result = sd.fishing(stock(simple(litter=0.5)), intervals=False)  # R0 is about 1.5
    assert 1 / 1.5 < result.spr_msy < 1


def test_a_limit_of_length_is_in_the_files_own_unit():
    def fished(unit, size, least):
        growth = {"linf": 200 * size, "k": 0.1, "l0": 60 * size}
        subject = stock(simple(), length={"unit": unit}, growth=growth)
        return sd.fishing(subject, f=[0.2], from_length=least * size, intervals=False)

    in_cm = fished("cm", 1, 100)
    assert in_cm.r == sd.fishing(stock(simple()), f=[0.2], from_age=4, intervals=False).r
    assert fished("mm", 10, 100).r == fished("m", 0.01, 100).r == in_cm.r
    doubts = [" ".join(fished("mm", 10, least).warnings) for least in (59, 61)]
    assert ["below the length at birth, 600" in each for each in doubts] == [True, False]
