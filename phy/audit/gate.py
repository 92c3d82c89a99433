"""What makes the audit fail."""

from collections.abc import Iterator
from math import inf

from phy.audit.estimate import Estimate
from phy.audit.findings import Effort
from phy.audit.measurements import Measurement
from phy.audit.targets import Deviation, Target
from phy.audit.verdicts import Verdict

# A deviation is written down rounded and from one run, so it may lie this far outside another run's interval.
MARGIN = {"dB": 0.1, "bit": 0.01, "count": 0.0}
MARGIN_SHARE = 0.1  # of a rate or a ratio

MAX_HALF_WIDTH = {"dB": 0.15, "bit": 0.025}  # half of the smallest tolerance in each unit
MAX_SPREAD = 4.0  # the upper end of a rate or a ratio over its lower end


def problems(target: Target, measured: Measurement, effort: Effort, *, strict: bool) -> Iterator[str]:
    missed = measured.verdict is Verdict.NOT_REPRODUCED and not target.not_checkable
    if missed and not target.deviation:
        yield "not reproduced, and no deviation is recorded"
    elif missed and strict:
        yield "not reproduced, and a strict audit accepts no deviation"
    if target.deviation:
        yield from _of_deviation(target, target.deviation, measured, effort)
    if effort == "full":
        yield from _of_precision(target, measured)


def _of_deviation(
    target: Target, deviation: Deviation, measured: Measurement, effort: Effort
) -> Iterator[str]:
    estimate = measured.estimate
    # Chance alone puts a quick run's value inside the tolerance, so there the whole interval must be.
    if measured.verdict is Verdict.REPRODUCED or (effort == "full" and target.band.holds(estimate.value)):
        yield "the deviation is stale: our value is now inside the tolerance"
        return
    margin = MARGIN.get(target.unit, MARGIN_SHARE * abs(deviation.ours))
    if not estimate.low - margin <= deviation.ours <= estimate.high + margin:
        yield (
            f"the deviation has moved: it records {deviation.ours:.3g}, "
            f"but our interval is [{estimate.low:.3g}, {estimate.high:.3g}]"
        )


def _of_precision(target: Target, measured: Measurement) -> Iterator[str]:
    is_gap = target.measure.kind == "gap"
    if is_gap and not measured.estimate.resolved:
        yield "no crossing was measured: a curve has no points with errors on both sides of the level"
        return
    # A wide interval meets any reference, so an error rate is held to the limit whatever its verdict.
    matters = is_gap or target.expect.rule == "error_rate" or measured.verdict is Verdict.BORDERLINE
    if matters and not target.not_checkable and (excess := _excess(target, measured.estimate)):
        yield f"the interval is too wide to tell: {excess}"


def _excess(target: Target, estimate: Estimate) -> str | None:
    half_width = (estimate.high - estimate.low) / 2
    if half_width == inf or not estimate.resolved:
        return "it is open"
    if half_width > (limit := MAX_HALF_WIDTH.get(target.unit, inf)):
        return f"its half-width is {half_width:.3g} {target.unit}, over {limit}"
    if target.unit in ("rate", "ratio") and estimate.high > MAX_SPREAD * estimate.low:
        return f"its ends are more than a factor of {MAX_SPREAD:g} apart"
    return None
