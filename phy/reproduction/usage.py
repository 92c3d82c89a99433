"""The CPU time and memory that each result took."""

import resource
import sys
from pathlib import Path

from phy.audit.usage import Usage
from phy.files.atomic import write_atomically

_BYTES_A_UNIT = 1 if sys.platform == "darwin" else 1024  # of ru_maxrss


class Meter:
    """Charges each result of a job with all that was used since the one before, so start-up counts too."""

    def __init__(self, folder: Path, job: str, workers: int) -> None:
        self._folder, self._job, self._workers = folder, job, workers
        self._charged = 0.0

    def record(self, name: str, *, resumes: bool) -> None:
        """A result that `resumes` from checkpoints also owes the time of its earlier attempts."""
        processes = [resource.getrusage(who) for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)]
        used = sum(one.ru_utime + one.ru_stime for one in processes)
        seconds, peak_mb = used - self._charged, max(one.ru_maxrss for one in processes) * _BYTES_A_UNIT / 1e6
        self._charged = used
        if resumes and (earlier := read_usage(self._folder, name)):
            seconds, peak_mb = seconds + earlier.cpu_seconds, max(peak_mb, earlier.peak_mb)
        usage = Usage(
            name=name,
            job=self._job,
            workers=self._workers,
            cpu_seconds=round(seconds, 2),
            peak_mb=round(peak_mb, 1),
        )
        write_atomically(self._folder / f"{name}.json", usage.model_dump_json() + "\n")


def read_usage(folder: Path, name: str) -> Usage | None:
    """None if the record is lost or damaged."""
    try:
        return Usage.model_validate_json((folder / f"{name}.json").read_bytes())
    except (FileNotFoundError, ValueError):
        return None
