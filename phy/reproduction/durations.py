"""How long jobs took in a recorded run. That decides only how they are grouped and ordered, never a result.

The cost model misses by a factor of ten either way, and evenly filled cores need better.
"""

import csv
import hashlib
import json
from collections.abc import Iterable
from functools import cache

from phy.files.atomic import write_atomically
from phy.files.csv_file import csv_text
from phy.reproduction.plan import CurveJob, Job
from phy.reproduction.suite import WORKFLOWS

RECORD = WORKFLOWS / "seconds.csv"


def expected_seconds(job: Job) -> float:
    return _recorded().get(key_of(job), job.seconds)


def key_of(job: Job) -> str:
    """Unlike the name of its file, this outlasts a change of the seed or of the code."""
    if isinstance(job, CurveJob):
        settings = [
            job.scenario.model_dump(mode="json", exclude={"seed"}, exclude_defaults=True),
            job.most_trials,
        ]
    else:
        call = json.loads(job.call)
        settings = [call | {"scenario": (call["scenario"] or {}) | {"seed": None}}]
    digest = hashlib.sha256(json.dumps(settings, sort_keys=True).encode()).hexdigest()[:8]
    return f"{job.path.parent.name}/{job.path.stem.rpartition('-')[0]}-{digest}"


def record(seconds: Iterable[tuple[Job, float]]) -> None:
    rows = sorted([key_of(job), round(each, 1)] for job, each in seconds)
    write_atomically(RECORD, csv_text(("job", "seconds"), rows))


@cache
def _recorded() -> dict[str, float]:
    try:
        with RECORD.open(encoding="utf-8", newline="") as file:
            return {row["job"]: float(row["seconds"]) for row in csv.DictReader(file)}
    except FileNotFoundError:
        return {}
