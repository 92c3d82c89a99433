"""Tallies on disk, so that an interrupted or extended run continues where it was."""

import hashlib
import json
from pathlib import Path

from phy.files.atomic import write_atomically
from phy.fingerprint import library_hash
from phy.simulation.scenario import Scenario
from phy.simulation.tally import Tally

VERSION = 1


class Checkpoint:
    """The whole batches of one point that come before its stopping batch.

    The stopping batch is cut short, so it is left out and run again: any higher limits can then continue
    from here, and end with the counts of an unbroken run.
    """

    def __init__(self, folder: Path, scenario: Scenario, snr_db: float) -> None:
        self._name = f"{scenario.digest()}-{library_hash()}-{snr_db + 0.0!r}"
        self._path = folder / f"{self._name}.json"
        self._saved_batches = 0
        folder.mkdir(parents=True, exist_ok=True)

    def load(self) -> Tally | None:
        """None if there is no file, or it is damaged, or it belongs to another scenario, SNR or library."""
        try:
            stored = json.loads(self._path.read_bytes())
            if stored["version"] != VERSION or stored["checksum"] != self._checksum(stored["tally"]):
                return None
        except (FileNotFoundError, ValueError, KeyError, TypeError, RecursionError):
            return None
        tally = Tally.from_plain(stored["tally"])
        self._saved_batches = tally.batches
        return tally

    def save(self, tally: Tally) -> None:
        """Never replaces more work with less."""
        if tally.batches > self._saved_batches:
            plain = tally.to_plain()
            stored = {"version": VERSION, "checksum": self._checksum(plain), "tally": plain}
            write_atomically(self._path, json.dumps(stored))
            self._saved_batches = tally.batches

    def _checksum(self, plain: object) -> str:
        return hashlib.sha256((self._name + json.dumps(plain, sort_keys=True)).encode()).hexdigest()
