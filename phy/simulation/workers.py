"""Runs a scenario's batches in this process or in several, and hands them over in order."""

from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import contextmanager

import numpy as np

from phy.equalizers.own import UsersEqualizer
from phy.simulation.batches import Batch, SnrPoint
from phy.simulation.pool import ordered_map
from phy.simulation.scenario import Scenario

_POINTS_KEPT = 4  # sampling goes back and forth near a crossing

BatchSource = Callable[[float, range], Generator[Batch, None, None]]  # from the SNR and the batches' numbers


def keep_freed_memory() -> None:
    """Once glibc has freed a large block it stops returning smaller ones to the system.

    Otherwise every temporary array of the loop is mapped and faulted in anew, which doubles its time.
    """
    np.empty(31 * 2**20, np.uint8)


@contextmanager
def batch_source(
    scenario: Scenario,
    jobs: int,
    equalizer: UsersEqualizer | None = None,
    trials: int | None = None,
    moves_window: bool = False,
    focus: Sequence[int] = (),
) -> Iterator[BatchSource]:
    """`trials` replaces the usual size of a batch, and so changes the random numbers. See `SnrPoint`."""
    ready: dict[float, SnrPoint] = {}  # each worker fills its own

    def run(snr_db: float, index: int) -> Batch:
        if snr_db not in ready:
            if len(ready) == _POINTS_KEPT:
                del ready[next(iter(ready))]
            keep_freed_memory()
            ready[snr_db] = point = SnrPoint(
                scenario, snr_db, equalizer, moves_window=moves_window, focus=focus
            )
            point.trials = trials or point.trials
        return ready[snr_db].run(index)

    with ordered_map(run, jobs) as mapped:
        yield lambda snr_db, indices: mapped((snr_db, index) for index in indices)
