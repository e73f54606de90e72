"""Starting and stopping the program, with a shell script in its place."""

import os
import select
import sys
from pathlib import Path

import pytest

from shark_demog.errors import CheckError
from shark_demog.ladder import running
from shark_demog.ladder.writing import write_ladder
from shark_demog.projection.plan import Plan
from tests.projection import toy_ss3


def script(body, *timeout):
    Path("ss3").write_text(f"#!/bin/sh\n{body}\n")
    Path("ss3").chmod(0o755)
    return running.Executable.find("ss3", *timeout)


@pytest.fixture
def ladder(cli):
    return write_ladder(toy_ss3.make("run"), "ladder", Plan([0, 50]))


def test_levels_run_one_at_a_time_unless_told(ladder):
    program = script("mkdir ../busy || exit 3; sleep 0.05; rmdir ../busy; echo 1 > Report.sso")
    seen = []
    done = running.run_ladder(ladder, program, progress=lambda *each: seen.append(each))
    assert done.rungs == {"tac_000": "finished", "tac_050": "finished"}
    assert (seen, done.warnings, program.timeout) == ([(1, 2), (2, 2)], (), 3600)


def test_levels_run_side_by_side(ladder):
    waits = "until [ -e ../tac_000/on -a -e ../tac_050/on ]; do sleep 0.01; done"
    done = running.run_ladder(ladder, script(f"touch on; {waits}; touch Report.sso", 20), 2)
    assert set(done.rungs.values()) == {"finished"}


def test_a_failure_leaves_no_output_and_is_a_warning(ladder):
    program = script('touch Report.sso; case "$PWD" in *000) exit 1;; esac')
    (warning,) = running.run_ladder(ladder, program).warnings
    assert warning.startswith("tac_000 failed with exit status 1;")
    assert [path.parent.name for path in Path("ladder").glob("*/Report.sso")] == ["tac_050"]
    with pytest.raises(CheckError, match=r"no catch level finished\. tac_000 failed"):
        running.run_ladder(ladder, script("exit 1"))


@pytest.mark.parametrize(
    ("removed", "finished"),
    [
        ([], True),
        (["finished.txt"], False),
        (["Report.sso"], False),
        (["finished.txt", "console.log"], True),
    ],
)
def test_what_shows_that_a_level_finished(ladder, removed, finished):
    running.run_ladder(ladder, program := script("touch Report.sso"))
    for name in removed:
        Path("ladder/tac_000", name).unlink()
    assert program.has_finished(Path("ladder/tac_000")) == finished


def test_the_check_is_run_once_and_without_a_hessian(ladder):
    program = script('echo "$@" >> ../../calls; cp ../../run/Report.sso .')
    for _ in range(2):
        running.check_executable(program, Path("run"), Path("ladder"))
    assert Path("calls").read_text() == "-nohess\n"


def test_a_run_has_a_process_group_of_its_own_so_that_all_of_it_can_be_stopped(ladder):
    program = script(f'"{sys.executable}" -c "import os; print(os.getpgrp())" > Report.sso')
    running.run_ladder(ladder, program)
    assert int(Path("ladder/tac_000/Report.sso").read_text()) != os.getpgrp()


def test_what_a_failed_script_started_is_stopped_with_it(ladder):
    os.mkfifo("pipe")
    with os.fdopen(os.open("pipe", os.O_RDONLY | os.O_NONBLOCK), "rb", 0) as pipe:
        with pytest.raises(CheckError, match="failed with exit status 1"):
            running.run_ladder(ladder, script("exec 3> ../../pipe; sleep 20 & exit 1"))
        select.select([pipe], [], [], 4)
        assert pipe.read() == b""  # a pipe ends only when nothing holds it open
