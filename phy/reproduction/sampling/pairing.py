"""The file beside a sampled curve's CSV: each point's sums by group of trials, which pair it with others.

There are 64 groups, and trial t is in group t mod 64. Two series that met the same frames at an SNR have the
same trials in each group, so the groups show how their errors correlate, even if one of them ran longer,
or if its importance sampling chose other channels for some.

A gap or a ratio combines its two intervals with that correlation (Zou and Donner's MOVER). Each side is also
given two errors that the other does not share: with few errors, two receivers can agree by chance, and the
interval then tends to that of independent curves. Different SNR points, different links, studies and curves
with `stop` count as independent.
"""

import io
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from phy.analysis.scatter import Scatter
from phy.errors import InputError
from phy.files.atomic import write_atomically
from phy.files.damage import DAMAGED
from phy.reproduction.sampling.goals import GROUPS, Column
from phy.simulation.scenario import Scenario

if TYPE_CHECKING:  # Figures and reports read these files, and need nothing of the simulator.
    from phy.reproduction.sampling.sampler import Sampled

# Two receivers that have failed alike so far may yet differ, so each is given this many errors of its own.
_UNSEEN_ERRORS = 2


class TrialGroups:
    def __init__(self, scenario: Scenario, arrays: dict[str, np.ndarray]) -> None:
        self._scenario, self._arrays = scenario, arrays
        self.points: list[float] = arrays["snr_db"].tolist()
        self.added: list[float] = arrays["snr_db"][arrays["added"]].tolist()

    @classmethod
    def of(cls, scenario: Scenario, points: Sequence["Sampled"]) -> "TrialGroups":
        columns = {
            "snr_db": [point.snr_db for point in points],
            "added": [point.added for point in points],
            "trials": [point.tally.trials for point in points],
            "batches": [point.tally.batches for point in points],
            "squares": [point.tally.xx for point in points],
            "groups": [point.tally.groups for point in points],
            "scenario": scenario.digest(),
        }
        return cls(scenario, {name: np.array(column) for name, column in columns.items()})

    @classmethod
    def read(cls, scenario: Scenario, csv: Path) -> "TrialGroups":
        path = csv.with_suffix(".npz")
        try:
            with np.load(io.BytesIO(path.read_bytes())) as stored:
                if stored["scenario"] == scenario.digest():
                    return cls(scenario, dict(stored))
        except DAMAGED:
            pass
        raise InputError(f"{path}: lost, damaged or foreign; delete {csv.name} beside it and run again")

    def write(self, csv: Path) -> None:
        file = io.BytesIO()
        np.savez_compressed(file, allow_pickle=False, **self._arrays)
        write_atomically(csv.with_suffix(".npz"), file.getvalue())

    def scatter(self, snr_db: float, column: Column, rate: float) -> Scatter:
        scenario, point = self._scenario, self.points.index(snr_db)
        # Near 1 the weights scatter the sums in a way that the rate's interval does not share.
        if not rate > 0 or (scenario.sampling == "importance" and rate > 0.5):
            return Scatter({})
        sums, trials = self._arrays["groups"][point][column.at], self._arrays["trials"][point]
        sizes = trials // GROUPS + (np.arange(GROUPS) < trials % GROUPS)
        pulls = sums / sums.sum() - sizes / trials
        errors = sums.sum() ** 2 / self._arrays["squares"][point][column.at]  # effective, as of equal size
        in_a_batch = int(trials // self._arrays["batches"][point])
        stream = (scenario.digest(receiver=False), scenario.trial_frames, in_a_batch, snr_db)
        return Scatter({repr(stream): pulls}, _UNSEEN_ERRORS / errors**2) * rate
