"""One target's finding: its verdict under the primary reading, and its value under the others."""

from phy.audit import gate
from phy.audit.estimate import Estimate, MissingError
from phy.audit.evidence import Alternative, Evidence
from phy.audit.findings import Effort, Finding, Interval, ReadingFinding, Tolerance, numbers
from phy.audit.measurements import Measurement, measure
from phy.audit.targets import Target
from phy.audit.verdicts import Verdict


def check_target(target: Target, evidence: Evidence, effort: Effort, *, strict: bool = False) -> Finding:
    try:
        measured = measure(target, evidence.series)
        problems = tuple(gate.problems(target, measured, effort, strict=strict))
    except MissingError as error:
        measured, problems = Measurement(Estimate(), Verdict.NOT_REPRODUCED), (str(error),)
    return Finding(
        id=target.id,
        figure=target.figure,
        source=target.source,
        section=target.section,
        claim=target.claim,
        verdict=Verdict.NOT_CHECKABLE if target.not_checkable else measured.verdict,
        **numbers(measured.estimate),
        unit=target.unit,
        tolerance=Tolerance.of(target.expect.rule, target.expect.value, target.band),
        confidence=0.999 if target.expect.rule == "error_rate" else 0.95,
        level=target.measure.level,
        at=measured.at,
        note=target.not_checkable,
        deviation=target.deviation,
        readings=tuple(
            _under(target, evidence, alternative)
            for alternative in evidence.alternatives
            if any(name in alternative.series for name in target.measure.names)
        ),
        problems=problems,
    )


def _under(target: Target, evidence: Evidence, alternative: Alternative) -> ReadingFinding:
    own_level = target.measure.level
    level = alternative.level if own_level and (alternative.level or 0) > own_level else None
    estimate, verdict, primary, note = Estimate(), None, None, None
    try:
        measured = measure(target, {**evidence.series, **alternative.series}, level)
        estimate = measured.estimate
        if level:
            primary = Interval(**numbers(measure(target, evidence.series, level).estimate))
        else:
            verdict = Verdict.NOT_CHECKABLE if target.not_checkable else measured.verdict
    except MissingError as error:
        note = str(error)
    return ReadingFinding(
        name=alternative.name,
        title=alternative.title,
        **numbers(estimate),
        verdict=verdict,
        level=level,
        primary=primary,
        note=note,
    )
