"""What a result took. Every job records it, so it stands apart from the rest of audit.json's model."""

from phy.files.models import StrictModel


class Usage(StrictModel):
    name: str  # "<paper>/<the stem of its file>": one curve or study
    job: str  # Snakemake's; short curves and studies share one
    workers: int  # the processes that the job was given
    cpu_seconds: float  # of all of them
    peak_mb: float  # the job's largest process, up to then
