import os
import sys
import time

import pytest

from shark_demog.simulation import threads
from shark_demog.simulation.processes import in_processes

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="other systems make no copies")


@pytest.fixture(autouse=True)
def two_cores(monkeypatch):
    monkeypatch.setattr("os.sched_getaffinity", lambda _: {0, 1})
    monkeypatch.setattr("threading.active_count", lambda: 1)


def meet(folder):
    """Wait until both processes have taken an item."""
    (folder / str(os.getpid())).touch()
    for _ in range(2000):
        if len(list(folder.iterdir())) == 2:
            return
        time.sleep(0.005)


def test_results_keep_their_order_and_each_process_keeps_to_one_core(tmp_path):
    def work(item):
        meet(tmp_path)
        return item, os.getpid(), threads.usable_cores()

    items, processes, cores = zip(*in_processes(work, range(9)), strict=True)
    assert (items, len(set(processes)), set(cores)) == (tuple(range(9)), 2, {1})
    assert threads.usable_cores() == 2


def test_the_work_of_a_copy_that_dies_is_done_again(tmp_path):
    first = os.getpid()

    def work(item):
        meet(tmp_path)
        return 2 * item if os.getpid() == first else os._exit(1)

    assert in_processes(work, range(5)) == [0, 2, 4, 6, 8]


def test_the_earliest_error_is_raised():
    with pytest.raises(ValueError, match="'a'"):
        in_processes(int, ["1", "a", "b", "2"])
