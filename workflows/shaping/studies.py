"""The semi-analytical figures of Okada, Ibi and Sampei: 1 % points of the filter's output SNR."""

import numpy as np
from scipy.special import bdtrik

from phy.arrays import Complex64, Float64, power
from phy.audit.series import Series
from phy.equalizers.sc_mmse import output_snr
from phy.simulation import exit as exits
from phy.simulation.batches import generator
from phy.simulation.link import make_channel, make_waveform
from phy.simulation.scenario import Scenario
from phy.waveform.fourier import frequency_response
from workflows.analysis.estimates import series
from workflows.analysis.exit_chart import DECODER_INPUTS, decoder_curve

# Υ is a mean over the bins of a smooth response, which this many sample to within 0.02 dB.
BINS = 256
_DRAWS, _QUICK_DRAWS, _CHUNK = 40_000, 1000, 500
_PRIORS = np.linspace(0, 1, 21)


def information(snr: Float64) -> Float64:
    """Eq. 23, corrected: J(σ) = (1 - 2^(-H1 σ^(2 H2)))^H3 with σ² = 4Υ."""
    return (1 - 2 ** (-0.3073 * (4 * snr) ** 0.8935)) ** 1.1064


def output_snrs(
    scenario: Scenario,
    taps: Complex64,
    clipping: float | None,
    snr_db: float,
    variances: Float64,
    bins: int = BINS,
) -> Float64:
    """(variances, draws): Υ of Eq. 20 at each feedback variance Δ. No clipping at all means unshaped."""
    noise = scenario.noise(snr_db)
    waveform = make_waveform(scenario.waveform.model_copy(update={"block": bins, "clipping": clipping or 0}))
    parts = []
    for chunk in np.split(taps, range(_CHUNK, len(taps), _CHUNK)):
        gains = frequency_response(chunk, bins) if clipping is None else waveform.gains(chunk, noise)
        powers = power(gains[:, 0, 0])
        parts.append([output_snr(powers, noise, float(variance)) for variance in variances])
    return np.concatenate(parts, axis=1, dtype=float)


def _channels(scenario: Scenario, draws: int) -> Complex64:
    """The same for every clipping, Es/N0 and reading of Eq. 6."""
    channel = make_channel(scenario.channel, scenario.waveform.prefix)
    return channel.draw(np.random.default_rng(scenario.seed), (draws, 1, 1))


def _one_percent(values: Float64) -> Float64:
    """[point, low, high] along the last axis. The interval's ends are order statistics, so it is exact."""
    draws = values.shape[-1]
    low, high = bdtrik([0.025, 0.975], draws, 0.01)
    ranks = [round(0.01 * draws) - 1, int(low), int(np.ceil(high))]
    return np.moveaxis(np.sort(values)[..., ranks], -1, 0)


def one_percent_points(scenario: Scenario, quick: bool, clippings: dict[str, float]) -> dict[str, Series]:
    """Fig. 4: the start and end points of Eq. 21, in dB, along the sweep."""
    taps, sweep = _channels(scenario, _QUICK_DRAWS if quick else _DRAWS), scenario.sweep.points
    curves = {}
    for name, clipping in {"unshaped": None, **clippings}.items():
        points = [_one_percent(output_snrs(scenario, taps, clipping, x, np.array([1.0, 0.0]))) for x in sweep]
        start, end = 10 * np.log10(points).T
        curves |= {f"{name}_start": series(sweep, *start), f"{name}_end": series(sweep, *end)}
    return curves


def one_percent_scatter(scenario: Scenario, quick: bool, draws: list[int]) -> dict[str, Series]:
    """The end point as a study with few channels would find it: the median and 95 % of many repeats."""
    (snr_db,) = scenario.sweep.points
    taps = _channels(scenario, 5 * (_QUICK_DRAWS if quick else _DRAWS))
    (pool,) = output_snrs(scenario, taps, getattr(scenario.waveform, "clipping", None), snr_db, np.zeros(1))
    rng, repeats = generator(scenario, snr_db), 100 if quick else 1000
    found = [[np.quantile(rng.choice(pool, count), 0.01) for _ in range(repeats)] for count in draws]
    return {"scatter": series(draws, *np.quantile(10 * np.log10(found), [0.5, 0.025, 0.975], axis=1))}


def one_percent_exit_chart(scenario: Scenario, quick: bool, clippings: dict[str, float]) -> dict[str, Series]:
    """Fig. 5. A meeting point's interval comes from the two edges of its curve's band."""
    (snr_db,) = scenario.sweep.points
    taps = _channels(scenario, _QUICK_DRAWS if quick else _DRAWS)
    decoder = exits.decoder_transfer(scenario, DECODER_INPUTS, 1 if quick else 4)
    chart = {"decoder": decoder_curve(decoder)}
    for name, clipping in {"unshaped": None, **clippings}.items():
        band = information(
            _one_percent(output_snrs(scenario, taps, clipping, snr_db, exits.soft_variance(_PRIORS)))
        )
        meetings = [
            exits.meeting_point(_PRIORS, edge, DECODER_INPUTS, decoder.mean(axis=0))[0] for edge in band
        ]
        chart |= {name: series(_PRIORS, *band), f"{name}_meeting": series(0, *meetings)}
    return chart
