"""The semi-analytical figures of Okada, Ibi and Sampei: 1 % points of the filter's output SNR."""

import numpy as np
from scipy.optimize import brentq

from phy.analysis.estimates import mean_information, series
from phy.analysis.exit_chart import DECODER_INPUTS, decoder_curve
from phy.analysis.series import Series
from phy.arrays import Complex64, Float32, Float64, power
from phy.channel.fading import RayleighChannel
from phy.channel.noise import complex_gaussian
from phy.equalizers import sc_mmse
from phy.simulation import exit as exits
from phy.simulation.link import make_channel, make_waveform
from phy.simulation.scenario import Scenario
from phy.waveform.fourier import frequency_response

# Υ is a mean over the bins of a smooth response, which this many sample to within 0.02 dB.
BINS = 256
_CHUNK, _QUICK_DRAWS, _QUICK_BATCHES = 500, 500, 3
_PRIORS = np.linspace(0, 1, 21)
_WEAK = 0.4  # about the 1 % point of the channel's energy. It steers the draws and biases nothing.


def information(snr: Float64) -> Float64:
    """Eq. 23, corrected: J(σ) = (1 - 2^(-H1 σ^(2 H2)))^H3 with σ² = 4Υ."""
    return (1 - 2 ** (-0.3073 * (4 * snr) ** 0.8935)) ** 1.1064


def draw_channels(scenario: Scenario, draws: int, energy: float = _WEAK) -> tuple[Complex64, Float64]:
    """Taps from p(h) exp(-θ‖h‖²), with θ set for this mean energy, and the weights that undo the tilt."""
    channel = make_channel(scenario.channel, scenario.waveform.prefix)
    assert isinstance(channel, RayleighChannel)
    theta = brentq(lambda theta: np.sum(channel.powers / (1 + theta * channel.powers)) - energy, -1, 1e4)
    shrink = 1 + theta * channel.powers
    gains = complex_gaussian(np.random.default_rng(scenario.seed), (draws, 1, 1, len(shrink)))
    gains *= np.sqrt(channel.powers / shrink)
    log_weights = theta * power(gains).sum(axis=-1, dtype=float).ravel() - np.log(shrink).sum()
    return channel.taps(gains), np.exp(log_weights)


def output_snrs(
    scenario: Scenario,
    taps: Complex64,
    clipping: float | None,
    snr_db: float,
    variances: Float64,
    bins: int = BINS,
) -> Float32:
    """(variances, draws): Υ of Eq. 20 at each feedback variance Δ. A clipping of None means unshaped."""
    noise = scenario.noise(snr_db)
    waveform = make_waveform(scenario.waveform.model_copy(update={"block": bins, "clipping": clipping or 0}))
    snrs = np.empty((len(variances), len(taps)), np.float32)
    for first in range(0, len(taps), _CHUNK):
        some = taps[first : first + _CHUNK]
        gains = frequency_response(some, bins) if clipping is None else waveform.gains(some, noise)
        snrs[:, first : first + _CHUNK] = sc_mmse.output_snrs(power(gains[:, 0, 0]), noise, variances)
    return snrs


def one_percent(values: Float32, weights: Float64) -> Float64:
    """[point, low, high] for each row. Woodruff's interval: that of the weighted CDF there, read sideways."""
    found = []
    for row in values:
        order = np.argsort(row)
        cdf = np.cumsum(weights[order]) / len(row)
        margin = 1.96 * np.std(weights[order] * (cdf <= 0.01)) / np.sqrt(len(row))
        found.append(np.interp([0.01, 0.01 - margin, 0.01 + margin], cdf, row[order]))
    return np.transpose(found)


def one_percent_points(
    scenario: Scenario, quick: bool, clippings: dict[str, float], draws: int, offset_db: float = 0
) -> dict[str, Series]:
    """Fig. 4: the start and end points of Eq. 21, in dB, with the true Es/N0 `offset_db` above the axis."""
    taps, weights = draw_channels(scenario, _QUICK_DRAWS if quick else draws)
    sweep, ends = scenario.sweep.points, np.array([1.0, 0.0])
    curves: dict[str, Series] = {}
    for name, clipping in {"unshaped": None, **clippings}.items():
        points = [
            one_percent(output_snrs(scenario, taps, clipping, x + offset_db, ends), weights) for x in sweep
        ]
        start, end = 10 * np.log10(points).T
        curves |= {f"{name}_start": series(sweep, *start), f"{name}_end": series(sweep, *end)}
    return curves


def one_percent_scatter(scenario: Scenario, quick: bool, draws: list[int]) -> dict[str, Series]:
    """The end point as a study with few channels would find it: the median and 95 % of many repeats."""
    assert scenario.waveform.kind == "shaped"
    (snr_db,) = scenario.sweep.points
    taps, _ = draw_channels(scenario, max(draws) * (1 if quick else 10), energy=1)
    (pool,) = output_snrs(scenario, taps, scenario.waveform.clipping, snr_db, np.zeros(1))
    rng, repeats = np.random.default_rng([scenario.seed, 1]), 100 if quick else 1000
    found = [[np.quantile(rng.choice(pool, count), 0.01) for _ in range(repeats)] for count in draws]
    return {"scatter": series(draws, *np.quantile(10 * np.log10(found), [0.5, 0.025, 0.975], axis=1))}


def one_percent_exit_chart(
    scenario: Scenario,
    quick: bool,
    clippings: dict[str, float],
    draws: int,
    batches: int,
    offset_db: float = 0,
    straight: bool = False,
) -> dict[str, Series]:
    """Fig. 5, from `draws` channels and `batches` of the decoder. A `straight` line has only its two ends."""
    priors = _PRIORS[[0, -1]] if straight else _PRIORS
    snr_db = scenario.sweep.points[0] + offset_db
    taps, weights = draw_channels(scenario, _QUICK_DRAWS if quick else draws)
    measured = exits.decoder_transfer(scenario, DECODER_INPUTS, _QUICK_BATCHES if quick else batches)
    decoder, variances = mean_information(DECODER_INPUTS, measured), exits.soft_variance(priors)
    chart = {"decoder": decoder_curve(measured)}
    for name, clipping in {"unshaped": None, **clippings}.items():
        band = information(one_percent(output_snrs(scenario, taps, clipping, snr_db, variances), weights))
        equalizer = series(priors, *band)
        chart |= {name: equalizer, f"{name}_meeting": meeting(equalizer, decoder)}
    return chart


def meeting(equalizer: Series, decoder: Series) -> Series:
    """The decoder's output where the curves meet. It jumps when a tunnel closes, so no jackknife applies.

    The two curves' errors are independent, and add in quadrature: they move by cos φ and sin φ of their
    bands, and the interval holds the meeting point for every φ.
    """

    def moved(reach: float) -> list[float]:
        angles = np.linspace(0, 2 * np.pi, 72, endpoint=False)
        return [
            exits.meeting_point(
                equalizer.x, _towards_edge(equalizer, ours), decoder.x, _towards_edge(decoder, theirs)
            )[0]
            for ours, theirs in zip(reach * np.cos(angles), reach * np.sin(angles), strict=True)
        ]

    found = moved(1)
    middle, _ = exits.meeting_point(equalizer.x, equalizer.y, decoder.x, decoder.y)
    # No widening of an interval finds a jump, so a tunnel that is open within 5σ counts as perhaps open.
    if middle < 0.5 and (far := max(moved(2.5))) > 0.9:
        found.append(far)
    return series(0, middle, min(found), max(found))


def _towards_edge(curve: Series, share: float) -> Float64:
    return curve.y + abs(share) * ((curve.high if share > 0 else curve.low) - curve.y)
