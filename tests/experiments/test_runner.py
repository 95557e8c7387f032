import itertools
import re
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numba
import pytest

import engine
from explorer.experiments import measurement
from explorer.experiments.runs import EXCESS_LEVELS, METHODS, STAGES, Task, grid
from explorer.parallel.jobs import JobQueue
from explorer.parallel.pools import process_pool, thread_pool
from tests import truth

LIMITS = engine.Limits()


def finish(tasks, executor):
    ready, rows = threading.Event(), {}
    work = partial(measurement.measure_task, limits=LIMITS)
    with JobQueue(work, tasks, executor, 3, ready.set) as queue:
        while queue.refill():
            assert ready.wait(120)
            ready.clear()
            rows |= {row.task: row for _, row in queue.take_finished()}
    return rows


@pytest.mark.parametrize("pool", [thread_pool, partial(process_pool, flag="--workers")])
def test_every_executor_gives_the_true_distance_and_the_engines_counts(pool):
    tasks = list(grid(n=[200], e=[0.1], seed=range(3), method=["astar", "wfa"]))
    with pool(2) as executor:
        rows = finish(tasks, executor)
    assert set(rows) == set(tasks)
    for task, row in rows.items():
        a, b = engine.generate(200, 0.1, task.seed)
        assert row.distance == truth.distance(a, b)
        assert row.stats == engine.align(a, b, method=task.method).stats


@pytest.mark.parametrize("method", METHODS)
def test_only_a_search_has_stages(method):
    row = measurement.measure_task(Task(n=500, e=0.1, method=method), LIMITS)
    assert set(row.stages) == set(STAGES if method == "astar" else ())
    assert sum(row.stages.values()) <= row.seconds


def test_excess_follows_the_sketchs_recurrence():
    row = measurement.measure_task(Task(n=2000, e=0.12, k=8, r=1), LIMITS)
    cigar = engine.align(*engine.generate(2000, 0.12), k=8, r=1, method="astar").cigar
    errors, i = [0] * 2000, 0
    for operation in "".join(int(n) * kind for n, kind in re.findall(r"(\d+)(\D)", cigar)):
        errors[min(i, 1999)] += operation != "="
        i += operation != "I"
    excess = list(itertools.accumulate(errors[::-1], lambda x, e: max(0, x + e - 1 / 8), initial=0))
    assert row.excess == sum(excess) > 0
    assert row.tail == tuple(sum(x >= level for x in excess) for level in EXCESS_LEVELS)


def test_a_run_during_which_code_was_compiled_is_timed_again(monkeypatch):
    measurement.load_kernels("astar")
    measure, clock = measurement.measure, [0.0]

    def slow_at_first(*arguments):
        if not clock[0]:
            numba.njit(lambda: 0)()
            clock[0] += 100
        clock[0] += 1
        return measure(*arguments)

    monkeypatch.setattr(measurement, "measure", slow_at_first)
    monkeypatch.setattr(time, "thread_time", lambda: clock[0])
    assert measurement.measure_task(Task(n=50), LIMITS).seconds == 1


def test_leaving_stops_the_running_task_and_drops_the_rest():
    started, cancelled = threading.Event(), []

    def endless(task, monitor):
        started.set()
        cancelled.append(monitor.cancel.wait(60))

    with ThreadPoolExecutor(1) as pool, JobQueue(endless, grid(n=range(9)), pool, 3) as queue:
        queue.refill()
        assert started.wait(60)
    assert cancelled == [True]


ENDS_WITH_JOBS_LEFT = """
import threading
from concurrent.futures import ThreadPoolExecutor
from explorer.parallel.jobs import Job

def endless(monitor):
    started.set()
    print("cancelled" if monitor.cancel.wait(30) else "never cancelled")

pool, started = ThreadPoolExecutor(1), threading.Event()
Job(pool, endless)
started.wait()
"""


def test_a_program_that_ends_cancels_its_jobs_instead_of_waiting_for_them():
    output = subprocess.check_output([sys.executable, "-c", ENDS_WITH_JOBS_LEFT], text=True)
    assert output == "cancelled\n"
