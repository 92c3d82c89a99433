"""The audit as a table for the terminal."""

from collections import Counter

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from phy.audit.findings import Audit, Finding, Interval, ReadingFinding
from phy.audit.verdicts import Verdict

_COLOURS = {
    Verdict.REPRODUCED: "green",
    Verdict.BORDERLINE: "yellow",
    Verdict.NOT_REPRODUCED: "red",
    Verdict.NOT_CHECKABLE: "blue",
}


def print_summary(audit: Audit, console: Console) -> None:
    """Every cell is a Text, so that brackets in a user's names are never read as markup."""
    table = Table(title=f"Audit at {audit.effort} effort", box=box.SIMPLE_HEAD, pad_edge=False)
    for heading in ("target", "ours [interval]", "unit", "tolerance", "verdict"):
        table.add_column(heading, overflow="fold")
    for finding in audit.targets:
        verdict = finding.verdict + (" (known)" if finding.deviation else "")
        table.add_row(
            Text(finding.id, style="bold red" if finding.problems else ""),
            Text(interval_text(finding, finding.unit)),
            finding.unit,
            Text(tolerance_text(finding)),
            Text(verdict, style=_COLOURS[finding.verdict]),
        )
        for reading in finding.readings:
            cells = (f"  {reading.name}", reading_text(reading, finding.unit), "", "", reading.verdict or "")
            table.add_row(*map(Text, cells), style="dim")
    console.print(table)
    counts = Counter(finding.verdict for finding in audit.targets)
    console.print(Text(", ".join(f"{counts[verdict]} {verdict}" for verdict in Verdict)))
    for finding in audit.targets:
        if finding.source == "digitized" and finding.note:
            console.print(Text(f"{finding.id}: {finding.note}", style="blue"), soft_wrap=True)
        for problem in finding.problems:
            console.print(Text(f"{finding.id}: {problem}", style="red"), soft_wrap=True)
    console.print(Text(f"The audit {'passes' if audit.passed else 'fails'}.", style="bold"))


def interval_text(interval: Interval, unit: str) -> str:
    value = _number(interval.value, unit, "?")
    if interval.value == interval.low == interval.high:
        return value
    return f"{value} [{_number(interval.low, unit, '-inf')}, {_number(interval.high, unit, 'inf')}]"


def tolerance_text(finding: Finding) -> str:
    low, high = (_number(end, finding.unit, "") for end in (finding.tolerance.low, finding.tolerance.high))
    if low and high:
        return low if low == high else f"{low} to {high}"
    if low:
        return f"over {low}" if finding.tolerance.rule == "greater" else f"{low} or more"
    return f"under {high}"


def reading_text(reading: ReadingFinding, unit: str) -> str:
    if reading.note:
        return reading.note
    text = interval_text(reading, unit)
    if reading.primary:
        text += f" at {reading.level:.0e}; primary {_number(reading.primary.value, unit, '?')}"
    return text


def _number(number: float | None, unit: str, otherwise: str) -> str:
    formats = {"dB": "z.2f", "bit": "z.3f", "rate": ".2e"}
    return otherwise if number is None else format(number, formats.get(unit, ".3g"))
