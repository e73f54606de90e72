import os
import sys
import time

import numpy as np
import pytest

from shark_demog.simulation import runner, threads
from shark_demog.simulation.processes import in_processes
from shark_demog.simulation.sampler import Sampler
from tests.samples import simple, stock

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


def test_a_long_run_among_processes_is_the_run_on_one_core(monkeypatch, tmp_path):
    life = simple({"value": 0.2, "sd": 0.11}) | {"simulation": {"keep": "growing"}}
    sampler, count, asked, seen = Sampler(stock(life)), 100 * runner.FEW_BLOCKS + 150, [], []

    def question(sample):
        if asked and threads.usable_cores() == 1:
            meet(tmp_path)
        asked.append(sample)
        return {"r0": sample.life.net_reproductive_rate, "process": np.full(100, os.getpid())}

    def run():
        return runner.run_draws(
            sampler, question, count, 1, block_size=100, progress=lambda done, _: seen.append(done)
        )

    shared = run()
    assert (len(set(shared.arrays["process"])), seen[-1], sorted(seen)) == (2, count, seen)
    monkeypatch.setattr("os.sched_getaffinity", lambda _: {0})
    alone = run()
    np.testing.assert_array_equal(shared.arrays["r0"], alone.arrays["r0"])
    assert shared[1:] == alone[1:]
    assert alone.redrawn > 0 < alone.declined
