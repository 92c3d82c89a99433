"""Runs a point's batches in this process or in several, and hands them over in order."""

import itertools
import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from contextlib import contextmanager
from functools import lru_cache, partial

import numpy as np
from threadpoolctl import threadpool_limits

from phy.simulation.batches import Batch, Point
from phy.simulation.scenario import Scenario

BatchSource = Callable[[Scenario, float, range], Generator[Batch, None, None]]


def keep_freed_memory() -> None:
    """Once glibc has freed a large block it stops returning smaller ones to the system.

    Otherwise every temporary array of the loop is mapped and faulted in anew, which doubles its time.
    """
    np.empty(31 * 2**20, np.uint8)


@lru_cache(maxsize=1)
def _point(scenario: Scenario, snr_db: float) -> Point:
    keep_freed_memory()
    return Point(scenario, snr_db)


def _run(scenario: Scenario, snr_db: float, index: int) -> Batch:
    return _point(scenario, snr_db).run(index)


def _here(scenario: Scenario, snr_db: float, indices: range) -> Generator[Batch, None, None]:
    return (_run(scenario, snr_db, index) for index in indices)


def _start_worker() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent saves its counts, then ends the pool
    threadpool_limits(1)
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _in_pool(
    pool: ProcessPoolExecutor, ahead: int, scenario: Scenario, snr_db: float, indices: range
) -> Generator[Batch, None, None]:
    submitted = (pool.submit(_run, scenario, snr_db, index) for index in indices)
    pending: deque[Future[Batch]] = deque(itertools.islice(submitted, ahead))
    try:
        while pending:
            yield pending.popleft().result()
            pending.extend(itertools.islice(submitted, 1))
    finally:
        for future in pending:
            future.cancel()


@contextmanager
def batch_source(jobs: int) -> Iterator[BatchSource]:
    """BLAS gets one thread either way: its matrices are small, and its sums must not depend on the cores."""
    with threadpool_limits(1):
        if jobs == 1:
            yield _here
            return
        with ProcessPoolExecutor(jobs, initializer=_start_worker) as pool:
            yield partial(_in_pool, pool, 2 * jobs)
