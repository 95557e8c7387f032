import asyncio
import threading

import numba
import pytest
from numba.extending import overload

import engine
from explorer.app import warm_up
from explorer.app.settings import SETTINGS
from explorer.app.worker import Failed, Superseded, Worker


def until_cancelled(monitor):
    while True:
        monitor.cancel.wait(0.005)
        monitor.report("Spinning", 0.5)


def test_a_newer_job_cancels_the_one_before():
    async def scenario():
        worker = Worker()
        first = asyncio.ensure_future(worker.run(until_cancelled))
        await asyncio.sleep(0)
        assert await worker.run(lambda _: "second") == "second"
        with pytest.raises(Superseded):
            await first

    asyncio.run(scenario())


def test_long_searches_are_bounded_and_short_ones_do_not_wait_for_them():
    async def scenario():
        running, shown = set(), [None] * (SETTINGS.searches + 2)

        def job(monitor):
            running.add(threading.get_ident())
            until_cancelled(monitor)

        workers = [Worker(lambda p, at=at: shown.__setitem__(at, p)) for at in range(len(shown))]
        tasks = [asyncio.ensure_future(worker.run(job)) for worker in workers]
        while not all(shown) or sum(p["stage"] == "Spinning" for p in shown) < SETTINGS.searches:
            await asyncio.sleep(0.01)
        assert await Worker().run(lambda _: 7, heavy=False) == 7
        assert len(running) == SETTINGS.searches
        assert [progress["stage"][:7] for progress in shown[-2:]] == ["Waiting"] * 2
        for worker in workers:
            worker.cancel()
        outcomes = await asyncio.gather(*tasks, return_exceptions=True)
        assert all(isinstance(o, Failed) and "Cancelled" in str(o) for o in outcomes)
        assert shown == [None] * len(shown)

    asyncio.run(asyncio.wait_for(scenario(), 120))


def test_bad_input_becomes_a_message():
    with pytest.raises(Failed, match="'!' at position 3"):
        asyncio.run(Worker().run(lambda _: engine.align("AC!", "AC")))


def test_the_progress_bar_says_so_for_as_long_as_numba_compiles():
    may_finish = threading.Event()

    def slow_to_compile():
        pass

    @overload(slow_to_compile)
    def _():
        assert may_finish.wait(60)
        return lambda: None

    def job(monitor):
        numba.njit(lambda: slow_to_compile())()
        until_cancelled(monitor)

    def show(progress):
        if progress and progress["stage"].startswith("Compiling the engine"):
            may_finish.set()
        elif progress and progress["stage"] == "Spinning":
            worker.cancel()

    warm_up._count_compilations()
    worker = Worker(show)
    try:
        with pytest.raises(Failed, match="Cancelled"):
            asyncio.run(asyncio.wait_for(worker.run(job), 90))
    finally:
        worker.cancel()
