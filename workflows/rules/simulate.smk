"""The costly jobs. They have no inputs: the name of an output is a hash of everything it depends on."""

from math import ceil

from phy.reproduction.groups import grouped, priority_of, seconds_of, workers_for
from phy.reproduction.plan import CurveJob, StudyJob
from phy.reproduction.sources import curve_sources

SECONDS_OF_THE_RUN = seconds_of(job for paper in PAPERS for job in PLANS[paper].jobs())


def arguments_of(job, paper, workers):
    if isinstance(job, StudyJob):
        return ["study", paper, job.call, job.path, workers]
    scenario = job.scenario.model_dump_json(exclude_unset=True)
    # The checkpoints are no output, or Snakemake would delete them when a job is interrupted.
    checkpoints = f"{RESULTS}/checkpoints"
    return ["curve", scenario, checkpoints, job.path, json.dumps(job.goals), workers, job.most_trials]


def add_simulation_rule(name, paper, group):
    """A rule has a fixed number of outputs, so each group needs its own."""
    seconds = seconds_of(group)
    sources = curve_sources() if isinstance(group[0], CurveJob) else PLANS[paper].study_sources

    def group_command(wildcards, threads):
        """Snakemake does not track params that depend on the threads, so regrouping runs nothing again."""
        jobs = {f"{paper}/{job.path.stem}": arguments_of(job, paper, threads) for job in group}
        return command(name, sources, jobs, threads)

    rule:
        name:
            name
        output:
            [job.path for job in group],
        log:
            f"{RESULTS}/logs/{paper}/{name}.log",
        params:
            job=group_command,
        priority: priority_of(group, PLANS[paper])
        threads: workers_for(group[0], SECONDS_OF_THE_RUN)
        resources:
            # Generous, because a cluster's node may be slow.
            runtime=lambda wildcards, attempt: attempt * (10 + ceil(30 * seconds / 60)),
            mem_mb=lambda wildcards, attempt, threads: threads * memory(wildcards, attempt),
        message:
            f"Simulating {paper}: {', '.join(job.path.stem for job in group)}"
        shell:
            LOGGED_JOB


for paper in FOLDERS:
    usual = PLANS[paper].jobs()
    paths = {job.path for job in usual}
    searching = [job for job in WIDER_PLANS[paper].jobs() if job.path not in paths]
    for verb, kind in {"simulate": CurveJob, "study": StudyJob}.items():
        groups = grouped(job for job in usual if isinstance(job, kind))
        groups += grouped(job for job in searching if isinstance(job, kind))
        for number, group in enumerate(groups, 1):
            add_simulation_rule(f"{verb}_{paper}_{number}", paper, group)
