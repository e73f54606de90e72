"""Standard output and standard error, on a terminal and off it."""

import io
import os
from types import SimpleNamespace

import pytest

from shark_demog.cli.shared import streams
from tests.samples import RAY, write


class Stream(io.TextIOWrapper):
    def __init__(self, is_terminal=True, encoding="utf-8"):
        super().__init__(io.BytesIO(), encoding, write_through=True)
        self.isatty, self.fileno = lambda: is_terminal, lambda: 0

    @property
    def text(self):
        return self.buffer.getvalue().decode()


@pytest.fixture(autouse=True)
def plain_environment(monkeypatch):
    for name in ("COLUMNS", "NO_COLOR", "TERM"):
        monkeypatch.delenv(name, raising=False)


@pytest.mark.parametrize(
    ("columns", "window", "width"),
    [("", None, 80), ("", 120, 120), ("", 0, 80), ("", 9, 40), ("99", 120, 99), ("9", None, 40)],
)
def test_the_width(monkeypatch, columns, window, width):
    monkeypatch.setenv("COLUMNS", columns)
    monkeypatch.setattr(os, "get_terminal_size", lambda _: os.terminal_size((window, 24)))
    assert streams.width(Stream(window is not None)) == width


@pytest.mark.parametrize(("name", "value"), [("NO_COLOR", "1"), ("TERM", "dumb")])
def test_colour_is_for_a_terminal_that_wants_it(monkeypatch, name, value):
    assert (streams.has_colour(Stream()), streams.has_colour(Stream(False))) == (True, False)
    monkeypatch.setenv(name, value)
    assert not streams.has_colour(Stream())


def test_an_ascii_terminal_gets_the_nearest_letters(monkeypatch):
    monkeypatch.setattr("sys.stdout", screen := Stream(encoding="ascii"))
    streams.out("L∞ λ Cação e\u0301 −1 鲨 █")
    streams.out(" λ", "utf-8")
    assert screen.text == "Linf lamda Cacao e -1 ? # λ"


@pytest.mark.parametrize(
    ("is_terminal", "options", "count"), [(True, {}, 2), (True, {"wrap": False}, 1), (False, {}, 1)]
)
def test_a_message_is_wrapped_only_on_a_terminal(monkeypatch, is_terminal, options, count):
    monkeypatch.setenv("COLUMNS", "40")
    monkeypatch.setattr("sys.stderr", screen := Stream(is_terminal))
    streams.say("word " * 10, **options)
    assert len(screen.text.splitlines()) == count


def test_a_command_to_paste_stays_on_one_line(cli, monkeypatch):
    monkeypatch.setenv("COLUMNS", "40")
    with monkeypatch.context() as patch:
        patch.setattr("sys.stderr", screen := Stream())
        cli("batch", write("tmax (Smith),amat\n20,7", "t.csv"))
    assert screen.text.splitlines()[-2:] == [
        "If that is right, run:",
        '  shark-demog batch t.csv --column "tmax (Smith)=tmax years"',
    ]


@pytest.mark.parametrize(("form", "name"), [("table", "Cacao"), ("markdown", "Cação")])
def test_only_a_table_follows_the_encoding_of_the_stream(cli, monkeypatch, form, name):
    with monkeypatch.context() as patch:
        patch.setattr("sys.stdout", screen := Stream(False, "ascii"))
        cli("rmax", write(RAY.replace("A data-poor ray", "Cação")), "--format", form)
    assert name in screen.text


def test_messages_that_wait_keep_their_order(capsys):
    for text in "abc":
        streams.say_at_end(text)
    assert capsys.readouterr().err == ""
    streams.say_what_waits()
    assert capsys.readouterr().err == "a\nb\nc\n"


@pytest.mark.parametrize(("seconds", "is_shown"), [(0.9, False), (1.1, True)])
def test_a_bar_appears_after_a_second_and_is_wiped(monkeypatch, seconds, is_shown):
    clock = iter([100, 100 + seconds, 100 + seconds])
    monkeypatch.setattr(streams, "time", SimpleNamespace(monotonic=lambda: next(clock)))
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr("sys.stderr", screen := Stream())
    with streams.progress("[ray]") as advance:
        advance(1, 4)
        advance(2, 4)
    assert ("[ray]" in screen.text, "50%" in screen.text) == (is_shown, is_shown)
    assert screen.text.endswith("\x1b[2K") == is_shown


def test_a_pipe_has_no_bar(capsys):
    with streams.progress("ray") as advance:
        assert advance is None


def test_a_stream_that_takes_a_byte_at_a_time_gets_them_all(monkeypatch):
    taken = []
    buffer = SimpleNamespace(write=lambda part: taken.append(part[0]) or 1, flush=lambda: None)
    monkeypatch.setattr("sys.stdout", SimpleNamespace(buffer=buffer, encoding=None))
    streams.out("Cação")
    assert bytes(taken).decode() == "Cação"
