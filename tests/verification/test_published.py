"""How near a paper's number ours has to stay."""

import math

import pytest
import yaml

from shark_demog.stock import shipped
from shark_demog.stock.loading import load_stock
from shark_demog.verification import published

ROW = {"paper": "sedar65", "table": "8A", "command": "rmax", "field": "x", "transform": ""}
ROW |= {"published": "0.20", "tolerance": "0.03", "recomputed": "0.4", "reason": ""}


def check(actual, **changes):
    row = ROW | changes
    return published.compare([row], {f"{row['command']}.x": actual})[0]


@pytest.mark.parametrize(
    ("status", "command", "centre", "reach"),
    [
        ("exact", "rmax", 0.2, 0.005),
        ("close", "rmax", 0.2, 0.03),
        ("differs", "rmax", 0.4, 0.00004),
        ("differs", "mortality", 0.4, 0.00004),
        ("differs", "simulate", 0.4, 0.02),
    ],
)
def test_the_range_of_each_status(status, command, centre, reach):
    values = [None, *(centre + each * reach for each in (-1.01, -0.99, 0.99, 1.01))]
    found = [check(each, status=status, command=command).status for each in values]
    assert found == ["moved", "moved", status, status, "moved"]


def test_a_paper_may_print_m_as_survival():
    found = check(-math.log(0.2), status="exact", transform="survival")
    assert (found.status, found.transform) == ("exact", "survival")
    assert check(None, status="exact", transform="survival").status == "moved"
    assert check(0.2, status="exact").transform is None


@pytest.mark.parametrize(("table", "part"), [("8A", "Table 8A"), ("text", "Text")])
def test_the_part_of_the_paper(table, part):
    assert check(0.2, status="exact", table=table).group == f"SEDAR 65: blacktip shark, {part}"


def test_only_the_papers_own_inputs_have_published_values():
    rows = published.rows_for(load_stock("blacktip", "six-estimators"))
    assert {(row["stock"], row["scenario"]) for row in rows} == {("blacktip", "six-estimators")}
    assert published.by_estimator(rows)
    assert not published.by_estimator(published.rows_for(load_stock("blacktip")))
    assert published.rows_for(load_stock("blacktip", overrides={"growth.k": 0.17})) == []


def test_a_copy_that_lost_its_reproduction_fails_and_says_so(tmp_path, monkeypatch):
    monkeypatch.setattr(published, "DRAWS", 100)
    name = "shortfin-mako-north"
    content = yaml.safe_load(shipped.shipped_stocks()[name].read_text(encoding="utf-8"))
    del content["reproduction"]
    content.pop("scenarios", None)
    (path := tmp_path / "copy.yaml").write_text(yaml.safe_dump(content))
    (found,) = (each for each in published.verify({name: path}) if each.scenario == "base")
    assert {(each.status, each.actual) for each in found.checks if each.command == "rmax"} == {
        ("moved", None)
    }
    assert "reproduction.female_fraction was 0.5 and is absent" in found.changed_inputs
