"""The terminal opens with the answer, and keeps its notes few."""

import re

import pytest

from shark_demog.cli import app
from tests.samples import simple, write


@pytest.mark.parametrize(
    ("command", "path"),
    [
        ("mortality", ("combined", 0)),
        ("rmax", ("life_table", "rmax")),
        ("simulate", ("summary", "rmax", "lower")),
        ("fishing", ("f_msy",)),
        ("sensitivity", ("by_estimator", "chen_yuan", "rmax")),
    ],
)
def test_the_answer_follows_the_heading_and_notes_are_few(cli, command, path):
    value = result = cli.json(command, "blacktip")
    for key in path:
        value = value[key]
    brief, whole = cli(command, "blacktip"), cli(command, "blacktip", "--explain")
    assert f"{value:.3f}" in brief.out.split("\n\n")[1]
    assert 1 <= len(re.findall(r"(?m)^- ", brief.out)) <= 4
    assert "--explain" in brief.out
    assert [note for note in result["notes"] if note not in whole.words] == []


def test_rmax_leaves_out_a_note_on_the_simulation(cli):
    (note,) = [each for each in cli.json("rmax", "blacktip")["notes"] if "base simulation" in each]
    assert note not in cli("rmax", "blacktip").words


def test_a_declining_stock_says_so_first(cli):
    assert "declines" in cli("rmax", write(simple(0.6))).out.split("\n\n")[1]


def test_every_panel_of_mortality_has_the_combined_m(cli):
    panels = [each for each in cli("mortality", "blacktip").out.split("\n\n") if "───" in each]
    assert len(panels) > 1
    assert all("Combined" in panel for panel in panels)


def test_an_export_stays_code(cli):
    lines = cli("export", "blacktip", "--to", "spict", "-n", 1000).out.splitlines()
    assert [line for line in lines if line and not line.startswith(("#", "inp"))] == []


def test_help_groups_every_command_by_task(cli):
    text = cli("--help").out.partition("Main commands:")[2]
    listed = re.findall(r"(?m)^  (\w+)", text)
    assert listed[:4] == ["mortality", "rmax", "simulate", "report"]
    assert sorted(listed) == sorted({name.split()[0] for name in app.COMMANDS})


def test_whole_numbers_as_r_writes_them(cli):
    result = cli.json("simulate", "blacktip", "-n", "2e+03", "--seed", "1e+05")
    assert (result["draws"], result["seed"]) == (2000, 100_000)
    assert "not a whole number" in cli.refusal("simulate", "blacktip", "-n", "1.5")
    assert "0 or more" in cli.refusal("simulate", "blacktip", "--seed", "-1")
