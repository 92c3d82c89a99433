"""The audit and its gate.

Snakemake deletes a failed job's outputs and starts no further jobs. So the audit never fails, and the gate,
which can, waits until everything else is made.
"""

# What a run makes besides the figures, whether or not the gate then fails.
REPORTS = [f"{RESULTS}/{name}" for name in ("audit.json", "report.html", "junit.xml")]


def results_of(*papers):
    return [job.path for paper in papers for job in JOBS[paper]]


def evidence_of(*papers):
    descriptions = [WORKFLOWS / paper / "paper.yaml" for paper in papers]
    return [RUN.targets_file, *descriptions, *results_of(*papers), *READING_CODE]


def missing_after_finish():
    """Snakemake overlooks a missing file behind one that is up to date, so `all` must ask for it by name.

    Asking for every file would have them all listed under the table of verdicts.
    """
    if not Path(RESULTS, "finished").exists():
        return []
    return [path for path in [*results_of(*PLANS), *ALL_FIGURES, *REPORTS] if not Path(path).exists()]


rule audit:
    input:
        evidence_of(*PLANS),
    output:
        report(f"{RESULTS}/audit.json", category="audit"),
    log:
        f"{RESULTS}/logs/audit.log",
    params:
        settings=lambda wildcards: RUN.model_dump_json(),
    resources:
        **SMALL,
    message:
        "Checking the targets"
    shell:
        "{JOB} audit {params.settings:q} {output:q} 2>&1 | tee {log:q}"


# One file in place of a hundred, so that a failed gate's message does not bury the table.
rule finish:
    localrule: True
    input:
        results_of(*PLANS),
        ALL_FIGURES,
        REPORTS,
    output:
        touch(f"{RESULTS}/finished"),
    resources:
        **SMALL,
    message:
        "All figures and reports are made"


rule gate:
    localrule: True
    input:
        f"{RESULTS}/finished",
        audit=f"{RESULTS}/audit.json",
    output:
        touch(f"{RESULTS}/audit.passed"),
    log:
        f"{RESULTS}/logs/gate.log",
    resources:
        **SMALL,
    message:
        "Verdicts"
    shell:
        "{JOB} gate {input.audit:q} 2> {log:q}"


# Having no output, this prints the table even when nothing has changed.
rule verdicts:
    localrule: True
    input:
        f"{RESULTS}/audit.json",
    log:
        f"{RESULTS}/logs/verdicts.log",
    resources:
        **SMALL,
    shell:
        "{JOB} gate {input:q} 2> {log:q}"


rule audit_paper:
    input:
        lambda wildcards: evidence_of(wildcards.paper),
    output:
        f"{RESULTS}/audits/{{paper}}.json",
    log:
        f"{RESULTS}/logs/{{paper}}/audit.log",
    params:
        settings=lambda wildcards: RUN.model_dump_json(),
    resources:
        **SMALL,
    message:
        "Checking the targets of {wildcards.paper}"
    shell:
        "{JOB} audit {params.settings:q} {output:q} {wildcards.paper:q} 2>&1 | tee {log:q}"


# `snakemake chatue`: one paper's figures and verdicts.
for paper in PLANS:

    rule:
        name:
            paper
        localrule: True
        input:
            results_of(paper),
            figure_files(paper),
            audit=f"{RESULTS}/audits/{paper}.json",
        log:
            f"{RESULTS}/logs/{paper}/gate.log",
        resources:
            **SMALL,
        message:
            "Verdicts"
        shell:
            "{JOB} gate {input.audit:q} 2> {log:q}"
