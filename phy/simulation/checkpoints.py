"""A point's tallies on disk, so that an interrupted or extended run continues where it was."""

import hashlib
import io
import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from phy.arrays import Float64
from phy.files.atomic import write_atomically
from phy.files.damage import DAMAGED
from phy.fingerprint import library_hash
from phy.simulation.scenario import Scenario
from phy.simulation.tally import Tally


def checkpoint_file(folder: Path, scenario: Scenario, snr_db: float) -> Path:
    return folder / f"{scenario.digest()}-{library_hash()}-{snr_db + 0.0!r}.npz"


def save_tallies(path: Path, tallies: Sequence[Tally]) -> None:
    sums = [
        {key: np.asarray(v).tolist() for key, v in vars(one).items() if key != "groups"} for one in tallies
    ]
    file = io.BytesIO()
    named = json.dumps([path.name, sums]).encode()
    np.savez_compressed(file, tallies=named, groups=[one.groups for one in tallies])
    write_atomically(path, file.getvalue())


def load_tallies(path: Path) -> list[Tally]:
    """Nothing if there is no file, or it is damaged, or it is another point's under this name."""
    try:
        if not path.exists():
            return _load_json(path.with_suffix(".json"))
        with np.load(io.BytesIO(path.read_bytes())) as stored:
            name, sums = json.loads(stored["tallies"].item())
            return list(map(_tally, sums, stored["groups"])) if name == path.name else []
    except DAMAGED:
        return []


def _load_json(path: Path) -> list[Tally]:
    """The format in which release 0.1.0 kept a point with stop limits."""
    stored = json.loads(path.read_bytes())
    sums = stored["tally"]
    checksum = hashlib.sha256((path.stem + json.dumps(sums, sort_keys=True)).encode()).hexdigest()
    is_whole = (stored["version"], stored["checksum"]) == (1, checksum)
    return [_tally(sums, np.array(sums["x"])[..., None])] if is_whole else []


def _tally(sums: dict[str, Any], groups: Float64) -> Tally:
    values: dict[str, Any] = {key: np.array(v) if isinstance(v, list) else v for key, v in sums.items()}
    return Tally(groups=groups, **values)
