"""A command that is stopped leaves no unfinished file and no worker."""

import multiprocessing
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from shark_demog.cli.shared.processes import workers
from shark_demog.errors import CheckError
from shark_demog.simulation import threads
from tests.conftest import ROOT

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="it reads Linux's processes")


@pytest.fixture
def two_cores(monkeypatch):
    monkeypatch.setattr("os.sched_getaffinity", lambda _: {0, 1})


def place(_):
    return os.getpid(), threads.usable_cores()


def test_workers_are_other_processes_with_one_core_each(two_cores):
    with workers() as executor:
        processes, cores = zip(*threads.in_turn(place, range(4), executor), strict=True)
    assert (os.getpid() in processes, set(cores)) == (False, {1})
    assert not multiprocessing.active_children()
    with workers(wanted=False) as executor:
        assert executor is None


def test_a_worker_that_dies_is_a_message(two_cores):
    with pytest.raises(CheckError, match="worker was stopped"), workers() as executor:
        list(threads.in_turn(os._exit, [1, 1], executor))


def test_ctrl_c_stops_busy_workers(two_cores):
    with pytest.raises(KeyboardInterrupt), workers() as executor:
        busy, running = executor.submit(time.sleep, 60), multiprocessing.active_children()
        while not busy.running():
            time.sleep(0.01)
        raise KeyboardInterrupt
    assert -signal.SIGTERM in [each.exitcode for each in running]


def test_work_that_still_waits_is_dropped_when_its_results_are_no_longer_wanted(two_cores):
    with workers() as executor:
        waiting = [executor.submit(time.sleep, 0.05) for _ in range(100)]
    assert waiting[-1].cancelled()


def test_sigterm_leaves_no_part_of_a_file(cli):
    words = ["simulate", "blacktip", "-n", "400000", "--draws-out", "draws.csv"]
    command = subprocess.Popen(
        [sys.executable, "-m", "shark_demog", *words], env=os.environ | {"PYTHONPATH": str(ROOT)}
    )
    while command.poll() is None and not any(Path().iterdir()):
        time.sleep(0.01)
    command.terminate()
    assert (command.wait(), list(Path().iterdir())) == (143, [])


def test_work_stays_in_the_process_on_one_core_or_without_semaphores(two_cores, monkeypatch):
    def refuse(*_):
        raise OSError

    with monkeypatch.context() as patch:
        patch.setattr("concurrent.futures.ProcessPoolExecutor", refuse)
        with workers() as executor:
            assert executor is None
    monkeypatch.setattr("os.sched_getaffinity", lambda _: {0})
    with workers() as executor:
        assert executor is None
