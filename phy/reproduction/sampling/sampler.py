"""Chooses SNR points and frames. It sees widths and where crossings lie, and never a tolerance.

To find where a curve crosses an error rate, the sampler:

1. walks towards that rate in steps of 1 or 2 dB, up to 20 dB beyond the sweep;
2. closes in on multiples of 0.5 dB, or of 0.25 dB if it needs less than ±0.06 dB. While the rate falls more
   than tenfold between the two nearest points, it halves their distance, down to 1/16 dB;
3. adds frames at a point just past the crossing until that is provably below the rate, which takes about as
   many frames as 40 errors at that rate;
4. adds frames at whichever point narrows the crossing's interval most, until that is narrow enough both as it
   stands and by the curve's slope over a longer stretch. Chance can make two close points look steep.

Points that only steered the search are left out of the result. An added point whose interval spans more than
a factor of 4 is in the figure's CSV file, but is not drawn. A straight line between two points h apart
misplaces a crossing by at most h²c/8, where c is the relative change of the slope in a dB. With c = 0.2, that
is 0.002 dB for steps of 0.25 dB, and 0.006 dB for steps of 0.5 dB.

A point takes at least one batch and grows by a sixth at a time, so it can pass its budget by that much. A
crossing whose interval has no upper end yet may take twice its budget.

The sums at every size that a point has passed are kept in results/checkpoints/. After an interruption, or
with other targets, a job starts over and simulates only what it does not find there. Its counts are those of
a fresh run.
"""

from collections import Counter
from collections.abc import Sequence
from math import ceil, floor, inf, log, sqrt
from pathlib import Path
from typing import NamedTuple

import numpy as np

from phy.analysis.series import Series
from phy.audit.estimate import Estimate
from phy.audit.interpolation import crossing, value_at
from phy.reproduction.sampling.goals import GROUPS, Column, PrecisionGoal, reach
from phy.simulation.driver import Driver
from phy.simulation.intervals import Rate
from phy.simulation.scenario import Scenario
from phy.simulation.tally import Tally
from phy.simulation.workers import BatchSource

# Added points are multiples of a spacing, so that two receivers share them, and so their frames.
_SPACING_DB, _FINE_SPACING_DB, _LEAST_SPACING_DB = 0.5, 0.25, 1 / 16
_FINE_HALF_WIDTH_DB = 0.06
_STEEPEST_FALL = 10  # between the two points around a crossing; more, and the spacing is halved
_FAR = 30  # times the level: from there the search takes steps of 2 dB, not 1
_ROUGH_SPREAD = 8  # the upper end of an interval over its lower, at which a rate can steer the search
_OPEN_NATS, _OPEN_DB = 2.0, 0.75  # half-widths that stand in for open intervals
_CLEARLY_BELOW_NATS = 0.6  # nearer takes more errors to prove, and further more frames for each
_BUDGETS_TO_CLOSE = 2  # an interval with no upper end supports no verdict


class Sampled(NamedTuple):
    snr_db: float
    tally: Tally
    precise: bool  # false if a budget ran out first
    added: bool  # only a crossing needs it


def sample(
    scenario: Scenario, goals: Sequence[PrecisionGoal], source: BatchSource, store: Path | None
) -> list[Sampled]:
    """The points that the goals read, in order of SNR. Those that only steered the search are left out."""
    with Driver(scenario, source, store, GROUPS) as driver:
        sampler = _Sampler(scenario, goals, driver)
        # A point added for one goal may disturb another, so they are all looked at again.
        while sum(sampler.meet(goal) for goal in goals):
            pass
    read = {goal: sampler.points_read(goal) for goal in goals}
    short = {x for goal in goals if not sampler.is_met(goal) for x in read[goal]}
    values = {goal.where for goal in goals if goal.kind == "value"}
    return [
        Sampled(x, sampler.points[x], x not in short, x not in values)
        for x in sorted(set().union(*read.values()))
    ]


def next_size(batches: int) -> int:
    """Every point grows through the same sizes, so a later run finds them in the checkpoints."""
    return 1 + batches * 7 // 6


class _Sampler:
    def __init__(self, scenario: Scenario, goals: Sequence[PrecisionGoal], driver: Driver) -> None:
        self._scenario, self._driver = scenario, driver
        self.points: dict[float, Tally] = {}
        self._rates: dict[tuple[float, int, Column], Rate] = {}
        self._spent: Counter[PrecisionGoal] = Counter()
        sweep = sorted(scenario.sweep.points)
        self._start = float(round(sweep[len(sweep) // 2]))
        self._reach = reach(sweep)
        is_fine = any(goal.kind == "crossing" and goal.half_width < _FINE_HALF_WIDTH_DB for goal in goals)
        self._spacing = _FINE_SPACING_DB if is_fine else _SPACING_DB

    def meet(self, goal: PrecisionGoal) -> int:
        """Samples until the goal is met or its budget is spent, and returns the number of steps taken."""
        steps = 0
        while (x := self._next(goal)) is not None:
            before = self._frames(x)
            batches = self.points[x].batches if x in self.points else 0
            self.points[x] = self._driver.run(x, batches=next_size(batches))
            self._spent[goal] += self._frames(x) - before
            steps += 1
        return steps

    def is_met(self, goal: PrecisionGoal) -> bool:
        if goal.kind == "value":
            return self._half_width(goal.where, goal.column) <= log(1 + goal.half_width)
        return _is_narrow(self._crossing(goal), goal)

    def points_read(self, goal: PrecisionGoal) -> set[float]:
        if goal.kind == "value":
            return {goal.where}
        found, xs = self._crossing(goal), sorted(self.points)
        first = max((x for x in xs if x < found.low), default=xs[0])
        last = min((x for x in xs if x > found.high), default=xs[-1])
        return {x for x in xs if first <= x <= last}

    def _next(self, goal: PrecisionGoal) -> float | None:
        if goal.kind == "value":
            return None if self._frames(goal.where) >= goal.frames or self.is_met(goal) else goal.where
        if not self.points:
            return self._start
        used = self._spent[goal] / goal.frames
        may_go_on = used < 1 or (used < _BUDGETS_TO_CLOSE and self._crossing(goal).high == inf)
        x = self._search(goal) if may_go_on else self._enclose(goal)
        return x if x is not None and self._reach[0] <= x <= self._reach[1] else None

    def _search(self, goal: PrecisionGoal) -> float | None:
        """Walks to the level, closes in on it, and then narrows the crossing's interval."""
        level, rough = goal.where, self._rough_rates(goal)
        right = min((x for x in rough if rough[x] < level), default=inf)
        left = max((x for x in rough if x < right), default=-inf)
        if left == -inf:
            return floor(min(self.points)) - 2.0
        unclear = [x for x in self.points if left < x < right]
        if right == inf:
            return min([floor(left) + (2.0 if rough[left] > _FAR * level else 1.0), *unclear])
        guess = left + (right - left) * log(rough[left] / level) / log(rough[left] / rough[right])
        spacing = self._spacing
        if self._rate(left, goal.column).low > _STEEPEST_FALL * rough[right] and right - left <= spacing:
            spacing = max(2.0 ** floor(np.log2((right - left) / 2)), _LEAST_SPACING_DB)
        if inside := [x for x in [*_lattice(left, right, spacing), *unclear] if left < x < right]:
            return min(inside, key=lambda x: (abs(x - guess), x))
        found, slope = self._crossing(goal), _slope(rough, guess, level)
        if found.high == inf and slope > 0:  # first of all, a point that is provably below the level
            step = min(spacing, 2.0 ** ceil(np.log2(right - left)))
            return ceil((guess + min(_CLEARLY_BELOW_NATS / slope, 2)) / step) * step
        # Chance makes two close points look steep, and stopping on that would make intervals miss too often.
        there = value_at(self._series(goal.column), guess, logarithmic=True).log()
        if _is_narrow(found, goal) and there.high - there.low <= 2 * goal.half_width * slope:
            return None
        affordable = min((found.high - found.low) / 2, _OPEN_DB) * sqrt(self._spent[goal] / goal.frames)
        return self._most_telling(goal.column, guess, min(max(goal.half_width, affordable), _OPEN_DB))

    def _rough_rates(self, goal: PrecisionGoal) -> dict[float, float]:
        """The rate at each point that shows on which side of the level it lies."""
        rough, burst = {}, 1.0  # what a failed frame adds to the rate's sum, as last seen
        for x in sorted(self.points):
            rate, failures = self._rate(x, goal.column), self._rate(x, goal.column._replace(rate="fer"))
            seen = rate.value if rate.value > 0 else 0.0
            is_known = rate.low > min(goal.where, rate.high / _ROUGH_SPREAD)
            burst = seen / failures.value if is_known else burst
            with_one_more = seen + burst / self.points[x].frames(goal.column.user)
            if is_known:
                rough[x] = seen
            elif with_one_more < goal.where:
                rough[x] = with_one_more
        return rough

    def _most_telling(self, column: Column, guess: float, half_width: float) -> float:
        """The point at which one more frame does most for an interval of this half-width."""
        ends = guess + half_width * np.array([-1, 0, 1])
        grid = sorted({*self.points, *_lattice(ends[0], ends[-1], self._spacing)})

        def gain(x: float) -> float:
            weight = np.interp(ends, grid, np.equal(grid, x)).mean()
            spread = min(self._half_width(x, column), _OPEN_NATS)
            return float(weight * spread) ** 2 / max(self._frames(x), 1)

        return max(grid, key=gain)

    def _enclose(self, goal: PrecisionGoal) -> float | None:
        """With the budget spent, a batch at each further point, until the points may enclose the level."""
        first, last = min(self.points), max(self.points)
        if self._rate(last, goal.column).low > goal.where:
            return floor(last) + 2.0
        return floor(first) - 2.0 if self._rate(first, goal.column).low <= goal.where else None

    def _crossing(self, goal: PrecisionGoal) -> Estimate:
        return crossing(self._series(goal.column), goal.where)

    def _series(self, column: Column) -> Series:
        xs = sorted(self.points)
        y, low, high = np.array([self._rate(x, column) for x in xs]).T
        return Series(np.array(xs), y, low, high)

    def _frames(self, x: float) -> int:
        return self.points[x].frames() if x in self.points else 0

    def _half_width(self, x: float, column: Column) -> float:
        """In nats."""
        if x not in self.points or not (rate := self._rate(x, column)).low:
            return inf
        return log(rate.high / rate.low) / 2

    def _rate(self, x: float, column: Column) -> Rate:
        tally, scenario = self.points[x], self._scenario
        if (key := (x, tally.batches, column)) not in self._rates:
            per_frame = scenario.info_bits if column.rate == "ber" else 1
            self._rates[key] = tally.rate(column.at, per_frame, scenario.sampling == "importance")
        return self._rates[key]


def _is_narrow(found: Estimate, goal: PrecisionGoal) -> bool:
    return found.resolved and found.high - found.low <= 2 * goal.half_width


def _slope(rough: dict[float, float], guess: float, level: float) -> float:
    """In nats for each dB, over a stretch around the crossing that is long enough to show it."""
    first = max((x for x in rough if x < guess and rough[x] > 2 * level), default=min(rough))
    last = min((x for x in rough if x > guess and rough[x] < level / 2), default=max(rough))
    return log(rough[first] / rough[last]) / (last - first)


def _lattice(first: float, last: float, spacing: float) -> list[float]:
    """The multiples of `spacing` that enclose the range."""
    return [step * spacing for step in range(floor(first / spacing), ceil(last / spacing) + 1)]
