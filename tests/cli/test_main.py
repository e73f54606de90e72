"""Exit statuses, and the help."""

import gc
import json
import os
import signal

import pytest

from shark_demog.cli import main
from shark_demog.errors import CheckError


def failing(error):
    def fail(*_):
        raise error

    return fail


@pytest.mark.parametrize(
    ("error", "status", "message"),
    [
        (CheckError("Add `no_check`."), 1, "failed: Add --no-check.\n"),
        (MemoryError(), 2, "error: out of memory"),
    ],
)
def test_how_a_command_fails(cli, monkeypatch, error, status, message):
    monkeypatch.setattr("shark_demog.analysis.catalogue.stocks", failing(error))
    outcome = cli("stocks")
    assert (outcome.status, outcome.err.startswith(message)) == (status, True)


@pytest.mark.parametrize(
    ("error", "status", "message"),
    [
        (KeyboardInterrupt(), 130, ""),
        (BrokenPipeError(), 141, ""),
        (OSError(13, "Denied", "runs"), 2, "error: runs: Denied. Check its rights and room.\n"),
        (OSError(28, "Full"), 2, "error: output: Full. Check its rights and room.\n"),
    ],
)
def test_how_the_program_ends(monkeypatch, capsys, error, status, message):
    for module, name in ((gc, "disable"), (gc, "freeze"), (signal, "signal")):
        monkeypatch.setattr(module, name, lambda *_: None)
    monkeypatch.setattr(os, "environ", dict(os.environ))
    monkeypatch.setattr(main, "run", failing(error))
    with pytest.raises(SystemExit) as stop:
        main.main()
    assert (stop.value.code, capsys.readouterr().err) == (status, message)


def test_the_program_runs_its_arguments_with_garbage_collection_on_again(monkeypatch, capsys):
    calls = []
    monkeypatch.setattr(gc, "isenabled", lambda: calls[-1:] != ["off"])
    monkeypatch.setattr(gc, "disable", lambda: calls.append("off"))
    monkeypatch.setattr(gc, "enable", lambda: calls.append("on"))
    for module, name in ((gc, "set_threshold"), (gc, "freeze"), (signal, "signal")):
        monkeypatch.setattr(module, name, lambda *_: None)
    monkeypatch.setattr(os, "environ", dict(os.environ))
    monkeypatch.setattr("sys.argv", ["shark-demog", "schema"])
    with pytest.raises(SystemExit) as stop:
        main.main()
    assert (stop.value.code, calls) == (0, ["off", "on"])
    assert "growth" in json.loads(capsys.readouterr().out)["properties"]


def test_a_group_alone_gives_its_help(cli):
    said = "".join(cli("fit")[1:])
    assert "Growth curves and maturity ogives from specimens." in said
    assert "Example: shark-demog fit growth specimens.csv" in said


def test_the_list_of_commands_has_each_ones_first_line(cli):
    words = cli("-h").words
    assert "schema Print the stock file's JSON Schema" in words
    assert "generation decline by F. export Text to paste" in words
    assert "--install-completion" in words
