"""All that the sampler is told: what is read, how precisely, and for how many frames at most.

It aims at these half-widths of the 95 % interval:

- A gap in dB: 0.05 dB, or 0.1 dB at an error rate below 1e-4.
- A rate or a ratio, at a point or at each point of a range: 15 %. It is 7 % for the rule `error_rate`, and
  25 % for `within_factor_3`.
- A point of the sweep, for each series of a figure: 20 %.
- A printed curve, at every half decade between its ends: 0.1 dB.
- A claim or a printed curve under another reading: 2.5 times the above. Nothing else is simulated there.

A target's `half_width` replaces the first two. Where a claim compares two simulated curves, each is sampled
to 1/√2 of its width, which is enough even if they share no frames.
"""

from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple

GROUPS = 64  # of trials, which pair two curves: trial t belongs to group t mod GROUPS
REACH_DB = 20
_LOWEST_DB, _HIGHEST_DB = -100, 120  # as for any sweep


class Column(NamedTuple):
    """One of the error rates that a curve counts."""

    rate: Literal["ber", "fer"]
    iteration: int  # from 1
    user: int  # 0 for all of them together

    @property
    def at(self) -> tuple[int, int, int]:
        """Its place in a Tally, which is not imported: a run is planned before the kernels are built."""
        return ("ber", "fer").index(self.rate), self.iteration - 1, self.user


class PrecisionGoal(NamedTuple):
    """The `value` at the SNR `where`, to a share `half_width`; or the `crossing` of that level, in dB."""

    kind: Literal["value", "crossing"]
    where: float
    column: Column
    half_width: float
    frames: int


def reach(sweep: Sequence[float]) -> tuple[float, float]:
    """How far outside its sweep a curve is followed."""
    return max(min(sweep) - REACH_DB, _LOWEST_DB), min(max(sweep) + REACH_DB, _HIGHEST_DB)


def strictest(goals: Iterable[PrecisionGoal]) -> tuple[PrecisionGoal, ...]:
    """One goal for each thing that is read, in an order that does not depend on theirs."""
    kept: dict[tuple[object, ...], PrecisionGoal] = {}
    for goal in goals:
        same = kept.get(goal[:3], goal)
        half_width, frames = min(goal.half_width, same.half_width), max(goal.frames, same.frames)
        kept[goal[:3]] = goal._replace(half_width=half_width, frames=frames)
    # Values first, since they show roughly where the crossings are; then down the curve.
    return tuple(sorted(kept.values(), key=lambda goal: (goal.kind == "crossing", -goal.where, goal.column)))


def focus_of(goals: Sequence[PrecisionGoal]) -> list[int]:
    """The iterations, from 0, whose BER importance sampling should serve best: crossings take most frames.

    A FER has none. Much of its variance is from rare failures on good channels, which a pilot does not show.
    """
    if any(goal.column.rate == "fer" for goal in goals):
        return []
    crossings = [goal for goal in goals if goal.kind == "crossing"]
    return sorted({goal.column.iteration - 1 for goal in crossings or goals})
