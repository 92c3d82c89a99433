"""The one EXIT routine: a scenario's equalizer and decoder curves, and a measured trajectory."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np

from phy.analysis.estimates import exact, jackknifed_information, mean_information, series
from phy.analysis.series import Series
from phy.arrays import Float64
from phy.equalizers.own import UsersEqualizer
from phy.simulation import exit as exits
from phy.simulation.batches import trials_per_batch
from phy.simulation.scenario import Scenario

CURVES = ("decoder", "equalizer", "lower", "upper", "projected_lower", "projected_upper", "trajectory")
DECODER_INPUTS = np.linspace(0, 1, 51)
_PRIORS = np.array([0, 0.15, 0.3, 0.45, 0.6, 0.7, 0.8, 0.9, 0.95, 1])
_QUICK_PRIORS = np.array([0, 0.5, 0.9, 1])
_BATCHES, _QUICK_BATCHES = 8, 3
_QUICK_FULL_FRAMES = 16  # in a batch with the full covariance: just enough to fill the SIMD lanes
_FEWER_IF_FULL, _MORE_OF_THE_CONTROL = 8, 2  # times the trials of a usual batch
# A trajectory has converged once it is within this many bits of where it stands after this many iterations.
_CONVERGED, _LONG_RUN = 0.01, 12


def with_receiver(scenario: Scenario, **keys: Any) -> Scenario:
    return scenario.model_copy(update={"receiver": scenario.receiver.model_copy(update=keys)})


def decoder_curve(measurements: Float64) -> Series:
    """With its axes swapped, as a chart draws it. Its intervals are thinner than its line."""
    return exact(np.maximum.accumulate(measurements.mean(axis=0).clip(0, 1)), DECODER_INPUTS)


def exit_chart(scenario: Scenario, quick: bool = False, batches: int | None = None) -> dict[str, Series]:
    """The chart of a scenario with one SNR point. See `charts`."""
    ((_, chart),) = charts(scenario, quick, batches, long_run=True)
    return chart


def charts(
    scenario: Scenario,
    quick: bool = False,
    batches: int | None = None,
    long_run: bool = False,
    equalizer: UsersEqualizer | None = None,
) -> Iterator[tuple[float, dict[str, Series]]]:
    """Each SNR point and its chart, where x is the information into the equalizer and y that out of it.

    A chart has those of `CURVES` that apply, and single numbers that are read off them: for each equalizer
    curve, the `_point` where it meets the decoder's and the `_meeting`, that point's x with its interval.
    With `long_run` the trajectory is followed to its end, in more batches, for the `iterations_needed`.
    """
    priors = _QUICK_PRIORS if quick else _PRIORS
    batches = batches or (_QUICK_BATCHES if quick else _BATCHES)
    few = _few_trials(scenario, quick)
    decoder = exits.decoder_transfer(scenario, DECODER_INPUTS, batches)
    for snr_db in scenario.sweep.points:
        chart = {"decoder": decoder_curve(decoder)}
        common: dict[str, Any] = {"snr_db": snr_db, "batches": batches, "equalizer": equalizer}
        for name, (neighbours, projected) in _equalizer_curves(scenario).items():
            link = with_receiver(scenario, neighbours=neighbours)
            transfer: Callable[..., Float64] = partial(
                exits.equalizer_transfer, priors=priors, projected=projected, **common
            )
            measured = _controlled(transfer, link, few) if few and not quick else transfer(link, trials=few)
            chart |= _curve_and_meeting(name, priors, measured, decoder)
        shown = scenario.receiver.iterations
        if long_run:
            link = with_receiver(scenario, iterations=max(shown, _LONG_RUN))
            steps = exits.trajectory(
                link, snr_db, batches if quick else 4 * batches, few, equalizer=equalizer
            )
            chart["iterations_needed"] = _iterations_needed(steps, np.random.default_rng(scenario.seed))
        else:
            steps = exits.trajectory(scenario, trials=few * quick, **common)
        yield snr_db, chart | _staircase(steps[:, :shown], float(scenario.receiver.feedback == "perfect"))


def _few_trials(scenario: Scenario, quick: bool) -> int:
    """In a batch with the full covariance, which is costly. For any other, 0: the usual number."""
    if scenario.receiver.covariance != "full":
        return 0
    if quick:
        return -(-_QUICK_FULL_FRAMES // scenario.trial_frames)
    return -(-trials_per_batch(scenario) // _FEWER_IF_FULL)


def _controlled(transfer: Callable[..., Float64], link: Scenario, trials: int) -> Float64:
    """The full covariance's curve, with the diagonal one's as a control variate.

    The two vary alike with the frames. So their difference on a few trials, plus the diagonal's own curve
    on many, has the full covariance's mean and little more than the variance of the many.
    """
    control, many = with_receiver(link, covariance="diagonal"), _MORE_OF_THE_CONTROL * trials_per_batch(link)
    return transfer(link, trials=trials) - transfer(control, trials=trials) + transfer(control, trials=many)


def _equalizer_curves(scenario: Scenario) -> dict[str, tuple[str, bool]]:
    """What each curve takes the neighbouring blocks to be, and whether it is a projection."""
    if not scenario.receiver.is_unprefixed:
        return {"equalizer": ("decoded", False)}
    curves = {"lower": ("unknown", False), "upper": ("known", False)}
    if scenario.waveform.users > 1:
        curves |= {"projected_lower": ("unknown", True), "projected_upper": ("known", True)}
    return curves


def _curve_and_meeting(name: str, priors: Float64, measured: Float64, decoder: Float64) -> dict[str, Series]:
    def meeting(equalizer: Float64, decoder: Float64) -> tuple[float, float]:
        return exits.meeting_point(priors, equalizer, DECODER_INPUTS, decoder)

    return {
        name: mean_information(priors, measured),
        f"{name}_point": exact(*meeting(measured.mean(axis=0), decoder.mean(axis=0))),
        f"{name}_meeting": jackknifed_information(lambda *means: meeting(*means)[0], measured, decoder),
    }


def _staircase(steps: Float64, start: float) -> dict[str, Series]:
    forward, fed_back = steps.mean(axis=0).clip(0, 1).T
    corners = np.repeat([start, *fed_back], 2)[1:-1]
    return {
        "trajectory": mean_information(corners, steps[..., 0].repeat(2, axis=1)),
        "end_point": exact(fed_back[-1], forward[-1]),
        "trajectory_end": mean_information(0, steps[:, -1, 1]),
    }


def _iterations_needed(steps: Float64, rng: np.random.Generator) -> Series:
    """The first iteration that has converged in both coordinates, with a bootstrap interval."""

    def needed(trajectory: Float64) -> int:
        return int(np.argmax(np.abs(trajectory - trajectory[-1]).max(axis=1) <= _CONVERGED)) + 1

    resamples = rng.integers(len(steps), size=(1000, len(steps)))
    counts = [needed(steps[chosen].mean(axis=0)) for chosen in resamples]
    return series(0, needed(steps.mean(axis=0)), *np.quantile(counts, [0.025, 0.975], method="nearest"))
