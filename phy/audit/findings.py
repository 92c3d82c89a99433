"""The model of audit.json. An open end of an interval, or a value that is unresolved, is null."""

from enum import StrEnum
from math import inf, isfinite, nan
from typing import Any, Literal, TypedDict

from pydantic import Field

from phy.audit.estimate import Estimate
from phy.audit.targets import Deviation, DigitizedCurve, Summary, Unit
from phy.audit.tolerances import Band
from phy.audit.usage import Usage
from phy.audit.verdicts import Verdict
from phy.files.models import StrictModel

Effort = Literal["quick", "full"]


class Interval(StrictModel):
    value: float | None
    low: float | None
    high: float | None

    @property
    def estimate(self) -> Estimate:
        return Estimate(_or(self.value, nan), _or(self.low, -inf), _or(self.high, inf))


class Tolerance(StrictModel):
    rule: str
    stated: float | None  # the source's own number, if it gives one
    low: float | None
    high: float | None

    @classmethod
    def of(cls, rule: str, stated: float | None, band: Band) -> "Tolerance":
        return cls(rule=rule, stated=stated, low=_finite(band.low), high=_finite(band.high))

    @property
    def band(self) -> Band:
        """With its edges included."""
        return Band(_or(self.low, -inf), _or(self.high, inf))


class ReadingLabel(StrictModel):
    """Which reading it is, and how far it can speak for the paper."""

    name: str
    title: str
    found_by_search: bool = False
    found_after_miss: bool = False
    probe: bool = False
    departs: str | None = None  # what the text says instead

    @property
    def labels(self) -> dict[str, Any]:
        return self.model_dump(include=set(ReadingLabel.model_fields))

    @property
    def follows_text(self) -> bool:
        return not (self.probe or self.departs)

    @property
    def tags(self) -> list[str]:
        applies = {
            "a probe": self.probe,
            "departs from the text": bool(self.departs) and not self.probe,
            "found by search": self.found_by_search,
            "found after the miss": self.found_after_miss and not self.found_by_search,
        }
        return [tag for tag in applies if applies[tag]]

    @property
    def quoted(self) -> str:
        return f"“{self.title}”" + (f" ({'; '.join(self.tags)})" if self.tags else "")


PRIMARY_READING = ReadingLabel(name="primary", title="Primary reading")


class ReadingFinding(Interval, ReadingLabel):
    """A target under an alternative reading. It informs, and counts for nothing."""

    verdict: Verdict | None  # none if it was not measured, or could not reach the target's level
    settled: bool = True  # no other run should give another verdict
    value_inside: bool = False  # of the tolerance, wherever its interval reaches
    level: float | None = None  # only if it is not the target's
    up_to: float | None = None  # where the reading's curves end, if that is inside the target's range
    primary: Interval | None = None  # the primary reading at that level, if the reading could reach no lower
    note: str | None = None

    @property
    def is_silent(self) -> bool:
        """Whether its frames do not reach the claim."""
        return self.verdict is None or (self.verdict is Verdict.BORDERLINE and self.value is None)


class AtLevel(Interval):
    """A gap at another error rate than the one that we chose."""

    level: float
    verdict: Verdict


class Holds(StrEnum):
    """Where a missed claim does hold. Only the last two say anything against the paper."""

    ANOTHER_READING = "under another reading of the text"
    DEPARTURE = "only where we depart from the text"
    NOWHERE = "under no reading that we tried"


class Rescue(ReadingLabel):
    """A reading under which a missed claim holds, and the ids of the claims that it misses."""

    verdict: Verdict  # `borderline` if only the value, and not all of its interval, is inside the tolerance
    up_to: float | None = None
    breaks: tuple[str, ...]  # which the primary reading does not miss
    still_misses: tuple[str, ...]


class Miss(StrictModel):
    """Whose miss it is."""

    our_choice: str | None = None
    holds: Holds
    readings: tuple[Rescue, ...] = ()  # the one that says the most for the paper first
    levels: tuple[float, ...] = ()  # the error rates, other than the one we chose, at which it holds
    on_edge: tuple[str, ...] = ()  # the other readings under which it is borderline


class Finding(Interval):
    """An entry of `targets` in audit.json.

    - `id`, `figure`, `source`, `section`, `claim`, `deviation`, `restates` and `about_cost` are as in
      paper_targets.yaml.
    - `value`, `low`, `high`, `unit` and `confidence` are our measurement, taken at the error rate `level` or
      at x = `at`.
    - `levels` has a gap at the other decades, each with its `level`, `value`, `low`, `high` and `verdict`.
    - `tolerance` has the `rule`, the `stated` number, and the band from `low` to `high`.
    - `verdict` is the verdict, and `note` says why a target is not checkable.
    - `settled` is false within 6σ of an edge, where another run may give the neighbouring verdict.
    - `miss` has `our_choice`; where the claim `holds`; the `readings` that reproduce it, each with its
      `verdict` and the claims that it `breaks` and `still_misses`; the other `levels` at which it holds; and
      the readings under which it is `on_edge`.
    - `readings` has, for each, its `name`, `title`, `found_by_search`, `found_after_miss`, `probe`,
      `departs`, `value`, `low`, `high`, `verdict`, `settled` and `value_inside`. It has a `level` if that is
      another, with `primary` if the reading reaches no lower; `up_to` if it ends inside the range; and a
      `note` if it does not cross.
    - `replayed` is how many points of its series were compared with recorded ones.
    - `problems` and `warnings` are sentences. Each problem fails the gate.
    """

    id: str
    figure: str
    source: Literal["text", "digitized", "theory", "published"]
    section: str
    claim: str
    verdict: Verdict
    settled: bool = True
    unit: Unit
    tolerance: Tolerance
    confidence: float = 0.95
    level: float | None = None
    levels: tuple[AtLevel, ...] = ()
    at: float | None = None
    note: str | None = None
    deviation: Deviation | None = None
    miss: Miss | None = None
    restates: tuple[str, ...] = ()
    about_cost: bool = False
    readings: tuple[ReadingFinding, ...] = ()
    replayed: int = 0
    problems: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()

    @property
    def paper(self) -> str:
        return self.figure.split("/")[0]

    @property
    def short_name(self) -> str:
        return within_paper(self.id, self.paper)

    def under(self, reading: str) -> ReadingFinding | None:
        """None if the reading changes nothing that the claim reads."""
        return next((one for one in self.readings if one.name == reading), None)

    @property
    def curve_id(self) -> str:
        """Of the printed curve that a digitized point belongs to."""
        return self.id.rpartition("/")[0]


class PaperSummary(Summary):
    text: str  # the statements with this run's values, or what stands in for them


class PrintedSource(StrictModel):
    """Where a printed curve's points were read."""

    file: str
    sha256: str | None = None
    page: int | None = None
    plot: int | None = None
    label: str | None = None
    source: str | None = None
    conversion: str | None = None
    method: str | None = None

    @classmethod
    def of(cls, entry: DigitizedCurve) -> "PrintedSource":
        return cls(**entry.model_dump(include=set(cls.model_fields)))


class _Offsets(Interval):
    """Ours against a printed curve. The value is the worst offset, with an interval that holds for all."""

    median: Interval
    distance: Interval  # the median size of the offsets, in tolerances
    checked: int  # the points that our curve reaches or refutes


class CurveReading(_Offsets, ReadingFinding):
    pass


class CurveFinding(_Offsets, Finding):
    points: int
    origins: tuple[PrintedSource, ...] = ()
    readings: tuple[CurveReading, ...] = ()


class Rank(Interval, ReadingLabel):
    """A reading's `distance` from a paper's printed curves, averaged over the curves."""

    changed: int  # the curves that it changes and reaches
    points: int


class Provenance(StrictModel):
    versions: dict[str, str]
    commit: str | None
    instruction_set: str
    library_hash: str
    seeds: dict[str, int]
    usage: tuple[Usage, ...] = ()  # results with no record are left out


class Audit(StrictModel):
    """The top level of audit.json. An open end of an interval, or an unresolved value, is `null`.

    - `version` is the format, 1. `effort` and `strict` are the run's settings, and `passed` the gate's
      outcome.
    - `provenance` has the `versions`, `commit`, `instruction_set` and `library_hash`, the `seeds` of the
      curves, and the `usage` of each result: its `job`, `workers`, `cpu_seconds` and `peak_mb`. The CPU time
      includes the workers', and for a curve, earlier attempts that it resumed from. The memory is that of the
      job's largest process.
    - `summaries` has, for each paper, its key `figure`, its `statements`, and the `text` made of them.
    - `targets` has an entry for each target and each printed point. Every problem shows in one of them.
    - `curves` has an entry for each printed curve, with the same keys for its worst offset, and `median`,
      `distance`, `points`, `checked` and `origins`.
    - `rankings` has, for each paper with printed curves, its readings from the nearest: `name`, `title`, the
      distance as `value`, `low` and `high`, the curves `changed`, and the `points` reached.
    """

    version: Literal[1] = 1
    effort: Effort
    strict: bool
    passed: bool
    summaries: dict[str, PaperSummary] = Field(default_factory=dict)
    targets: tuple[Finding, ...]
    curves: tuple[CurveFinding, ...] = ()
    rankings: dict[str, tuple[Rank, ...]] = Field(default_factory=dict)
    provenance: Provenance

    @property
    def claims(self) -> list[Finding]:
        """Every claim once: a printed curve in place of its points."""
        return [*(finding for finding in self.targets if finding.source != "digitized"), *self.curves]


class _Numbers(TypedDict):
    value: float | None
    low: float | None
    high: float | None


def numbers(estimate: Estimate) -> _Numbers:
    return {"value": _finite(estimate.value), "low": _finite(estimate.low), "high": _finite(estimate.high)}


def within_paper(claim_id: str, paper: str) -> str:
    return claim_id.removeprefix(f"{paper}.").removeprefix(f"{paper}/")


def _or(number: float | None, otherwise: float) -> float:
    return otherwise if number is None else number


def _finite(number: float) -> float | None:
    return number if isfinite(number) else None
