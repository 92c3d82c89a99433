"""Writes report.html, whatever the audit found."""

from phy.audit.targets import load_targets
from phy.files.atomic import write_atomically
from workflows.paper import paper_names
from workflows.plan import Plan
from workflows.report.audit_file import load_audit
from workflows.report.page import render
from workflows.run import Run


def main(settings: str, audit: str, output: str) -> None:
    run = Run.model_validate_json(settings)
    plans = [Plan(name, run) for name in paper_names()]
    write_atomically(output, render(run, load_audit(audit), load_targets(run.targets_file), plans))
