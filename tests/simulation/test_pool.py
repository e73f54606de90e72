"""One result from several scenarios or files."""

import csv
from pathlib import Path

import numpy as np
import pytest

import shark_demog as sd
from tests.samples import simple, stock, write

EARLY = simple(litter="2-3") | {"name": "Early"}
LATE = simple(mortality="0.1 (0.01)", age=12, lifespan=25) | {"name": "Late"}
FILE = EARLY | {"scenarios": {"late": {"maturity": {"age": 12}}}}


def test_each_draw_is_one_members_in_proportion_to_the_weights():
    members = [stock(EARLY), stock(LATE, methods={"inflection_time": "growth"})]
    pooled = sd.simulate(members, 2000, seed=3, weights=[3, 1], keep_inputs=True)
    origin = pooled.inputs["member"]
    assert [(each.weight, each.draws) for each in pooled.members] == [(0.75, 1500), (0.25, 500)]
    assert np.mean(origin[:400] == 2) == pytest.approx(0.25, abs=0.07)  # shuffled
    for number, member in enumerate(members, 1):
        alone, own = sd.simulate(member, 2000, seed=3), origin == number
        assert pooled.members[number - 1].summary == alone.summary
        assert pooled.members[number - 1].input_sha256 == alone.input_sha256
        for name in alone.table.names:
            assert (pooled.table.output(name)[own] == alone.table.output(name)[own]).all()
    assert (np.isnan(pooled.inputs["reproduction.litter_size"]) == (origin == 2)).all()
    assert pooled.summary["rmax"].median == np.median(pooled.table.output("rmax"))
    assert pooled.uncertain == ("reproduction.litter_size", "mortality.given.rate", "member")
    assert pooled.name == "Early + Late"


def test_a_pool_of_equals_has_the_draws_of_one():
    alone, pooled = sd.simulate(stock(EARLY), 500), sd.simulate([stock(EARLY)] * 3, 500)
    assert (pooled.summary, pooled.priors) == (alone.summary, alone.priors)
    assert [(each.label, each.draws) for each in pooled.members] == [
        ("base 1", 167),
        ("base 2", 166),
        ("base 3", 167),
    ]
    assert alone.members == ()


def test_the_hash_is_of_the_members_and_their_shares():
    def hashed(*weights):
        return sd.simulate([EARLY, LATE], 10, weights=weights).input_sha256

    assert hashed(3, 1) == hashed(6, 2) != hashed(1, 3)


def test_the_draws_are_as_many_as_any_member_asks_for_and_progress_counts_them_all():
    told = []
    members = [each | {"simulation": {"draws": n}} for each, n in ((EARLY, 20), (LATE, 50))]
    assert sd.simulate(members, progress=lambda *each: told.append(each)).draws == 50
    assert told == [(50, 100), (100, 100)]


def test_the_share_that_declines():
    doubtful = simple(litter="0.2-0.6")
    growing = doubtful | {"simulation": {"keep": "growing"}}
    share = sd.simulate(doubtful, 4000).share_declining
    sure = EARLY | {"simulation": {"keep": "growing"}}
    both = sd.simulate([growing, sure], 4000, weights=[1, 3])
    assert (both.keep, both.share_declining) == ("growing", pytest.approx(share / 4))
    assert sum(f"kept: {share / 4:.1%} declined" in note for note in both.notes) == 1
    mixed = sd.simulate([growing, doubtful], 4000)
    assert (mixed.keep, mixed.share_declining) == ("all", np.mean(mixed.table.output("rmax") <= 0))
    assert [each.share_declining for each in mixed.members] == [share, share]
    assert any(note.startswith("base 1: Only draws that grow") for note in mixed.notes)


def test_the_command_lists_the_members_in_every_format(cli):
    command = ("simulate", write(FILE), "--all-scenarios", "--pool", "--weights", "3,1", "-n", 1000)
    result = cli.json(*command, "--draws-out", "draws.csv")
    assert (result["stock"], result["scenario"]) == ("shark", "base+late")
    medians = [each["summary"]["rmax"]["median"] for each in result["members"]]
    assert f"base 0.750 {medians[0]:.3f}" in cli(*command).words
    assert f"late 0.250 {medians[1]:.3f}" in cli(*command).words
    rows = csv.DictReader(cli(*command, "--format", "csv").out.splitlines())
    unpooled = cli(*command[:2], "-n", 10, "--format", "csv").out.split()[0].split(",")
    assert rows.fieldnames == [*unpooled, "weight"]
    assert [
        (r["scenario"], r["weight"], float(r["median"])) for r in rows if r["output"] == "rmax"
    ] == [
        ("base+late", "", result["summary"]["rmax"]["median"]),
        ("base", "0.75", medians[0]),
        ("late", "0.25", medians[1]),
    ]
    draws = list(csv.DictReader(Path("draws.csv").read_text().splitlines()))
    assert sum(row["member"] == "2" for row in draws) == 250


def test_an_input_that_a_member_does_not_draw_is_an_empty_cell(cli):
    files = write(EARLY, "a.yaml"), write(LATE, "b.yaml")
    result = cli.json("simulate", *files, "--pool", "-n", 10, "--draws-out", "draws.csv")
    assert [each["label"] for each in result["members"]] == ["a", "b"]
    rows = csv.DictReader(Path("draws.csv").read_text().splitlines())
    found = {(row["member"], bool(row["mortality.given.rate"])) for row in rows}
    assert found == {("1", False), ("2", True)}


def test_a_warning_names_its_member_unless_it_is_of_them_all(cli):
    files = write(EARLY, "a.yaml"), write(simple("0.1 (0.08)"), "b.yaml")
    warnings = cli.json("simulate", *files, "--pool", "-n", 500)["warnings"]
    assert [each[:7] for each in warnings if "too few" in each] == ["500 dra"]
    assert [each[:3] for each in warnings if "impossible" in each] == ["b: "]


def test_a_change_with_no_effect_on_a_member(cli):
    command = ("simulate", write(FILE), "--all-scenarios", "--pool", "-n", 1000)
    assert cli(*command).err == ""
    warned = " ".join(cli(*command, "--set", "maturity.age=12").err.split())
    assert "late: --set maturity.age=12 has no effect" in warned


@pytest.mark.parametrize(("other", "warns"), [("Raja one", False), ("Raja two", True)])
def test_a_pool_of_two_species(other, warns):
    result = sd.simulate([EARLY | {"species": "Raja one"}, LATE | {"species": other}], 1000)
    assert result.warnings == (("the pool mixes species: Raja one and Raja two.",) if warns else ())


def test_stocks_that_give_m_alone(cli):
    command = ("2005/blacktip-gom", "2005/blacktip-atlantic", "--pool", "-n", 1000)
    assert "Member Weight Median mean M" in cli("simulate", *command).words
    assert "50.0% of the draws; median mean M" in cli(
        "export", *command, "--to", "ss3"
    ).words.replace("# ", "")


@pytest.mark.parametrize("command", [["simulate"], ["export", "--to", "jabba"]])
@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("a.yaml --pool", "--pool: needs two members"),
        ("a.yaml b.yaml --weights 1,2", "--weights: applies only to a pool"),
        ("a.yaml b.yaml --pool --weights 1,2,3", "gives 3 for 2 members"),
        ("a.yaml b.yaml --pool --weights 1,-2", "above 0"),
        ("a.yaml b.yaml --pool --weights 1,x", "--weights"),
        ("a.yaml r0.yaml --pool", "a has r0_s0 and r0 has r0"),
        ("a.yaml 2005/blacktip-gom --pool", "reproduction: is missing"),
        ("a.yaml b.yaml missing.yaml --pool", "missing.yaml"),
    ],
)
def test_a_bad_pool_gives_no_result(cli, command, words, message):
    write(EARLY, "a.yaml"), write(LATE, "b.yaml")
    write(EARLY | {"methods": {"alpha": "r0"}}, "r0.yaml")
    outcome = cli(*command, *words.split())
    assert (outcome.status, outcome.out) == (2, "")
    assert message in " ".join(outcome.err.split())


def test_a_pool_has_no_estimators():
    with pytest.raises(sd.InputError, match="`by_estimator`: does not apply to a pool"):
        sd.simulate([EARLY, LATE], by_estimator=True)


def test_an_export_of_a_pool(cli):
    members = [simple(0.1, 5, 20), simple(0.2, 7, 10, litter=6)]  # neither has a prior alone
    r = [sd.rmax(each).life_table["rmax"] for each in members]
    prior = sd.export(members, 4000, to="spict", weights=[1, 3])
    assert prior.r_median * np.exp(prior.r_log_sd**2 / 2) == pytest.approx(r[0] / 4 + 3 * r[1] / 4)
    rows = sd.export(members, 4000, to="ss3", weights=[1, 3])
    assert rows.mortality == pytest.approx([0.175] * 21)
    assert rows.fecundity == pytest.approx([0] * 5 + [0.5] * 2 + [5] * 14)
    assert [each.weight for each in rows.members] == [each.weight for each in prior.members]
    files = [write(each, f"{name}.yaml") for name, each in zip("ab", members, strict=True)]
    text = cli("export", *files, "--pool", "--to", "jabba", "--set", "name=Ray").words
    assert f"Pooled: b, with 50.0% of the draws; median rmax {r[1]:.3f}, steepness" in text


def test_the_member_is_an_input_only_of_a_pool_whose_inputs_are_kept():
    assert list(sd.simulate(EARLY, 10, keep_inputs=True).inputs) == ["reproduction.litter_size"]
    assert sd.simulate([EARLY, LATE], 10).inputs == {}
