import csv
import json
import shutil
from collections import Counter
from pathlib import Path
from xml.etree import ElementTree

import pytest

from shark_demog.core.estimators import ESTIMATORS
from tests.conftest import ROOT
from tests.samples import FULL, RAY, write

FIXTURES = ROOT / "tests" / "fixtures"


def kind_of(row):
    return {"mortality": "M at age", "rmax": "rmax and life table"}.get(row["command"], "Simulated")


def test_every_published_value(cli):
    outcome = cli("verify", "--format", "json")
    ours = {
        (result["stock"], result["scenario"], check["command"], check["field"]): check
        for result in outcome.results
        for check in result["checks"]
    }
    rows = list(csv.DictReader((ROOT / "shark_demog/data/published.csv").read_text().splitlines()))
    for row in rows:
        check = ours[row["stock"], row["scenario"], row["command"], row["field"]]
        target = float(row["recomputed" if row["status"] == "differs" else "published"])
        assert abs(check["actual"] - target) <= float(row["tolerance"]), row
        assert check["status"] == row["status"], row
    assert outcome.status == 0
    readme = (ROOT / "README.md").read_text()
    kinds = Counter((kind_of(row), row["status"]) for row in rows)
    for kind in ("M at age", "rmax and life table", "Simulated"):
        counts = (f"{kinds[kind, status]:,}" for status in ("exact", "close", "differs"))
        assert f"| {kind} | {' | '.join(counts)} |" in readme


@pytest.fixture
def copies(cli):
    return Path(shutil.copytree(ROOT / "stocks", "copies"))


def test_a_changed_input_fails_and_is_named(cli, copies):
    path = copies / "shortfin-mako-north.yaml"
    path.write_text(path.read_text().replace("k: 0.054", "k: 0.0567"))
    outcome = cli("verify", "--stocks", copies, "--junit", "report.xml")
    assert outcome.status == 1
    assert "growth.k was 0.054 and is 0.0567" in outcome.words
    assert "rmax life_table.rmax 0.060000" in outcome.words
    suites = ElementTree.parse("report.xml").getroot()
    assert int(suites.get("failures")) == len(suites.findall(".//failure")) > 0
    assert suites.get("skipped") == "67"


def test_a_changed_constant_fails(cli, monkeypatch):
    changed = ESTIMATORS["jensen_k"]._replace(rate=lambda traits: 1.6 * traits.k)
    monkeypatch.setitem(ESTIMATORS, "jensen_k", changed)
    outcome = cli("verify", "sandbar")
    assert outcome.status == 1
    assert "estimators.jensen_k.0" in outcome.out


def test_a_known_difference_that_moves_fails(cli, monkeypatch):
    from shark_demog.core.mortality import smoothed

    monkeypatch.setattr("shark_demog.analysis.mortality.smoothed", lambda m: smoothed(m) * 1.005)
    checks = cli("verify", "sandbar", "--format", "json").results[0]["checks"]
    assert {check["status"] for check in checks if check["reason"]} == {"moved"}


def test_a_missing_stock_fails(cli, copies):
    (copies / "sandbar.yaml").unlink()
    outcome = cli("verify", "--stocks", copies)
    assert outcome.status == 1
    assert "sandbar.yaml is missing" in outcome.words


def test_a_baseline_passes_other_random_numbers_and_fails_a_real_change(cli):
    assert cli("verify", write(), "sandbar", "--record", "base.json", "-n", 20_000).status == 0
    against = ("verify", "shark.yaml", "sandbar", "--against", "base.json")
    assert [cli(*against, "--seed", seed).status for seed in range(1, 6)] == [0] * 5
    write(FULL.replace("min: 7, max: 30", "min: 6, max: 31"))  # the same point value
    outcome = cli(*against)
    assert outcome.status == 1
    assert "reproduction.litter_size.min was 7.0 and is 6.0" in outcome.words
    assert "summary.rmax.lower" in outcome.out
    assert "methods.euler_lotka" not in outcome.out


def test_a_baseline_misses_neither_a_stock_nor_an_age(cli):
    cli("verify", write(), write(RAY, "ray.yaml"), "--record", "base.json", "-n", 1000)
    assert "missing from this run" in cli("verify", "shark.yaml", "--against", "base.json").words
    both = ("verify", "shark.yaml", "ray.yaml", "--against", "base.json")
    assert "not in the baseline" in cli(*both, "sandbar").words
    assert "combined.21" in cli(*both, "--set", "lifespan.max_age=21").out


def test_recording_overwrites_only_when_forced(cli):
    record = ("verify", write(RAY), "--record", write("mine", "base.json"), "-n", 1000)
    assert "--force" in cli.refusal(*record)
    assert Path("base.json").read_text() == "mine"
    assert cli(*record, "--force").status == 0
    assert json.loads(Path("base.json").read_text())["format_version"] == 1


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("{", "not valid JSON"),
        ("[]", "not a baseline"),
        ('{"format_version": 2}', "Upgrade"),
        ('{"format_version": 1, "stocks": []}', "stocks"),
    ],
)
def test_a_damaged_baseline_is_refused(cli, content, message):
    assert message in cli.refusal("verify", write(), "--against", write(content, "base.json"))


def test_format_1_always_opens_whole(cli):
    baseline = FIXTURES / "format-1.baseline.json"
    outcome = cli("verify", FIXTURES / "format-1.yaml", "--against", baseline, "--format", "json")
    assert outcome.status == 0
    recorded = json.loads(baseline.read_text())["stocks"]
    for result, entry in zip(outcome.results, recorded, strict=True):
        assert len(result["checks"]) == len(entry["values"]) + len(entry["simulated"])
        assert not [change for change in result["changed_inputs"] if "was absent" not in change]


def moved(outcome):
    return {
        check["command"] for check in outcome.results[0]["checks"] if check["status"] == "moved"
    }


def test_a_baseline_guards_fishing_and_the_projection(cli):
    blocks = "selectivity: {p50: 4, p95: 6}\nprojection: {biomass_ratio: 0.6-0.9, f_ratio: 1.2}"
    assert cli("verify", write(RAY + blocks), "--record", "base.json", "-n", 1000).status == 0
    against = ("verify", "shark.yaml", "--against", "base.json", "--format", "json")
    assert moved(cli(*against, "--seed", 2)) == set()
    assert moved(cli(*against, "--set", "selectivity.p50=4.01")) == {"fishing"}
    assert moved(cli(*against, "--set", "projection.f_ratio=1.5")) == {"project"}


def test_a_projection_that_cannot_be_guarded_is_named(cli):
    outcome = cli(
        "verify", write(RAY + "projection: {f_ratio: 1}"), "--record", "b.json", "-n", 1000
    )
    assert (outcome.status, "projection is not guarded" in outcome.err) == (0, True)
