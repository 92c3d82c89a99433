"""Checks a whole file of targets."""

from collections import Counter
from collections.abc import Mapping

from phy.audit.claims import check_target
from phy.audit.evidence import Evidence
from phy.audit.findings import Effort, Finding
from phy.audit.points import check_point
from phy.audit.targets import Targets


def check(
    targets: Targets, figures: Mapping[str, Evidence], effort: Effort = "full", *, strict: bool = False
) -> list[Finding]:
    """A finding for each target and each digitized point. The gate fails if any of them has problems."""
    nothing = Evidence({})
    findings = [
        check_target(target, figures.get(target.figure, nothing), effort, strict=strict)
        for target in targets.targets
    ]
    counts: Counter[str] = Counter()
    for curve in targets.digitized:
        stem = f"{curve.figure}/{curve.curve}"
        for point in curve.points:
            counts[stem] += 1
            findings.append(
                check_point(curve, point, f"{stem}/{counts[stem]}", figures.get(curve.figure, nothing))
            )
    return findings
