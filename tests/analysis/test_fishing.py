import math

import pytest
from hypothesis import given

import shark_demog as sd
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
        (["--f", "-1,2"], "from 0"),
    ],
)
def test_bad_options(cli, options, message):
    assert message in cli.refusal("fishing", write(simple()), *options)
