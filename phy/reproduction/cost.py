"""A rough model of what a curve costs. It orders jobs and turns budgets into frames.

It is a fixed formula and never a clock, so counts do not depend on the machine.
"""

from collections.abc import Iterable
from math import ceil

from phy.reproduction.sampling.goals import PrecisionGoal
from phy.simulation.scenario import Scenario
from phy.simulation.sections import Stop
from phy.simulation.windows import window_shifts

# Nanoseconds for each symbol. Only their proportions matter much.
_TRANSMISSION = 60
_ESTIMATOR = 60
_EACH_STATE = 0.5
_ERRORS_FALL_BY = 3  # from one point of a sweep to the next

_QUICK_SECONDS_A_POINT = 0.03
_QUICK_LEAST_FRAMES = 4
_QUICK_SHARE_OF_A_BUDGET = 1 / 400
_QUICK_SECONDS_A_BATCH = 0.05
_QUICK_LEAST_TRIALS = 4


def seconds(curve: Scenario, points: Iterable[float]) -> float:
    """For these points of a curve, supposing that its last point runs to the limit on frames."""
    ranks = (sum(other > point for other in curve.sweep.points) for point in points)
    fall = 1 if curve.sampling == "importance" else _ERRORS_FALL_BY  # it seeks out errors at every SNR
    return sum(fall**-rank for rank in ranks) * curve.stop.frames * _seconds_a_frame(curve)


def seconds_to_meet(curve: Scenario, goals: Iterable[PrecisionGoal]) -> float:
    """Supposing that a failed frame has 3 wrong bits, and that rates fall by 2 nats in a dB."""
    frames: dict[float, float] = {}  # goals at the same place share their frames
    for goal in goals:
        errors, failing = 8 / goal.half_width / goal.half_width, 0.01
        if goal.kind == "crossing":
            errors, failing = (
                errors / 4,
                goal.where * (curve.info_bits / 3 if goal.column.rate == "ber" else 1),
            )
        failing = max(failing, 0.01) if curve.sampling == "importance" else failing
        frames[goal.where] = max(frames.get(goal.where, 0), min(errors / min(failing, 1), goal.frames))
    return sum(frames.values()) * _seconds_a_frame(curve)


def frames_for(curve: Scenario, seconds: float, *, quick: bool) -> int:
    """How many frames a budget buys."""
    return ceil(seconds * (_QUICK_SHARE_OF_A_BUDGET if quick else 1) / _seconds_a_frame(curve))


def quick_trials(curve: Scenario) -> int:
    """How many trials a quick run can afford in one batch, of which every sampled point needs one."""
    frames = curve.waveform.users * (
        len(window_shifts(curve)) if curve.receiver.window else curve.trial_frames
    )
    return max(round(_QUICK_SECONDS_A_BATCH / frames / _seconds_a_frame(curve)), _QUICK_LEAST_TRIALS)


def cut_short(curve: Scenario) -> Scenario:
    """The same curve with as many frames as a quick run can afford."""
    frames = max(round(_QUICK_SECONDS_A_POINT / _seconds_a_frame(curve)), _QUICK_LEAST_FRAMES)
    stop = Stop(frame_errors=curve.stop.frame_errors, frames=min(frames, curve.stop.frames))
    return curve.model_copy(update={"stop": stop})


def _seconds_a_frame(curve: Scenario) -> float:
    receiver = curve.receiver
    one_pass = receiver.traits.nanoseconds(curve.workload) + _ESTIMATOR * bool(receiver.estimator)
    decoding = _EACH_STATE * curve.code.trellis.states * curve.bits_per_symbol if curve.code else 0
    passes = receiver.iterations**0.5 if receiver.early_stop else receiver.iterations
    block = max(curve.waveform.symbols, curve.channel.length)  # each of many users has a whole channel
    symbols = curve.span * block * (curve.trial_frames if receiver.window else 1)
    return 1e-9 * symbols * (_TRANSMISSION + passes * (one_pass + decoding))
