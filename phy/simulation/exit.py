"""EXIT analysis (ten Brink): transfer curves and trajectories, measured on the one turbo loop.

Each function returns independent measurements along its first axis, from which intervals follow. One
measurement takes a batch of the Monte Carlo driver, or else `trials` trials.
"""

import math
from collections.abc import Callable
from itertools import product

import numpy as np
from numpy.typing import ArrayLike

from phy.arrays import Bits, Float32, Float64
from phy.channel.noise import complex_gaussian
from phy.coding.bcjr import CERTAIN_LLR, to_odds
from phy.equalizers.own import UsersEqualizer
from phy.kernels import native
from phy.simulation.batches import generator, trials_per_batch
from phy.simulation.link import Link
from phy.simulation.pool import on_workers
from phy.simulation.scenario import Scenario
from phy.simulation.turbo import answers, iterate

Measure = Callable[[Float32, Bits], float]  # the information that LLRs hold on their bits

_NODES, _WEIGHTS = np.polynomial.hermite_e.hermegauss(96)
_SIGMAS = np.linspace(0, 12, 2401)
# Tags that keep these random streams apart from each other and from those of the Monte Carlo driver.
_EQUALIZER, _DECODER, _TRAJECTORY = range(3)


def gaussian_information(sigma: ArrayLike) -> Float64:
    """J(σ): the mutual information of a bit and an LLR of mean σ²/2 and variance σ²."""
    sigma = np.asarray(sigma, float)[..., None]
    return 1 - np.logaddexp(0, -(sigma**2 / 2 + sigma * _NODES)) @ _WEIGHTS / (_WEIGHTS.sum() * np.log(2))


_INFORMATION = gaussian_information(_SIGMAS)


def soft_variance(information: ArrayLike) -> Float64:
    """1 - E tanh²(L/2): the variance left in a soft bit by Gaussian LLRs with this information."""
    sigma = np.interp(np.asarray(information, float), _INFORMATION, _SIGMAS)[..., None]
    return np.cosh((sigma**2 / 2 + sigma * _NODES) / 2) ** -2 @ _WEIGHTS / _WEIGHTS.sum()


def gaussian_llrs(rng: np.random.Generator, bits: Bits, information: float) -> Float32:
    """Gaussian LLRs that hold this much information on each bit."""
    return _llrs(_normal(rng, bits.shape), _signs(bits), information)


def _normal(rng: np.random.Generator, shape: tuple[int, ...]) -> Float32:
    return np.ascontiguousarray(complex_gaussian(rng, shape, 2).real)


def _llrs(noise: Float32, signs: Float32, information: float) -> Float32:
    if information >= 1:
        return signs * np.float32(CERTAIN_LLR)
    sigma = np.float32(np.interp(information, _INFORMATION, _SIGMAS))
    llr = signs * (sigma / 2)
    llr += noise
    llr *= sigma
    return llr


def mutual_information(llr: Float32, bits: Bits) -> float:
    """1 - E log2(1 + exp(-sL)), with s = +1 for a 0: exact for calibrated LLRs, and never flattering."""
    llr, bits = np.broadcast_arrays(np.asarray(llr, np.float32), np.asarray(bits, np.uint8))
    return 1 - native.lost_information(llr.ravel(), bits.ravel()) / llr.size / math.log(2)


def _signs(bits: Bits) -> Float32:
    return 1 - 2 * bits.astype(np.float32)


def decoder_transfer(
    scenario: Scenario, priors: ArrayLike, batches: int, measure: Measure = mutual_information
) -> Float64:
    """(batches, priors): the information in the outer decoder's extrinsic LLRs."""
    link, priors = Link(scenario), np.asarray(priors, float)
    output = np.empty((batches, len(priors)))
    for batch in range(batches):
        rng = generator(scenario, 0, batch, _DECODER)
        sent, truth = link.transmit(rng, trials_per_batch(scenario), noise=1)
        # Each point starts elsewhere in the same noise, which is as good as new noise and costs nothing.
        signs, noise = _signs(truth.coded), _normal(rng, (2 * truth.coded.size,))
        for at, (prior, start) in enumerate(
            zip(priors, rng.integers(signs.size, size=len(priors)), strict=True)
        ):
            llr = _llrs(noise[start : start + signs.size].reshape(signs.shape), signs, prior)
            _, odds = sent.code.decode(llr, slice(None))
            output[batch, at] = measure(np.log(odds), truth.coded)
    return output


def equalizer_transfer(
    scenario: Scenario,
    snr_db: float,
    priors: ArrayLike,
    batches: int,
    projected: bool = True,
    trials: int = 0,
    measure: Measure = mutual_information,
    equalizer: UsersEqualizer | None = None,
) -> Float64:
    """(batches, priors): the information that reaches user 1's decoder while its feedback is held fixed.

    In the projection of Zhou, Anwar and Matsumoto, Section 4, the other users and an accumulator go through
    all the scenario's iterations, and `receiver.neighbours` applies to user 1 alone. That can lie above the
    real receiver's first steps. Without `projected` it applies to every user, and with unknown neighbours an
    accumulator gets one turn, so that the two settings bound the trajectory.
    """
    link, priors = Link(scenario, equalizer), np.asarray(priors, float)
    if projected:
        others_iterate = link.accumulator is not None or link.waveform.users > 1
    else:
        others_iterate = link.accumulator is not None and scenario.receiver.neighbours != "unknown"
    trials, noise = trials or trials_per_batch(scenario), scenario.noise(snr_db)
    passes = max(scenario.receiver.iterations, 2) if others_iterate else 2
    shares_first_pass = passes == 2 and not scenario.receiver.estimator

    def measured(batch: int, some: Float64) -> list[float]:
        link = Link(scenario, equalizer)  # a worker makes its own: one cannot be pickled
        rng = generator(scenario, snr_db, batch, _EQUALIZER)  # the same channels all along a curve
        sent, truth = link.transmit(rng, trials, noise, pinned_users=1 if projected else None)
        bits, counted = truth.coded[:, 0], sent.in_every_trial(sent.counted)
        normal, signs = _normal(rng, bits.shape), _signs(bits)
        feedbacks = (to_odds(_llrs(normal, signs, prior)) for prior in some)
        if shares_first_pass:
            return [measure(llr, bits[counted]) for llr in answers(sent, feedbacks)]
        (held,) = feedbacks
        for step in iterate(sent, passes, early_stop=False):
            step.odds[:, 0] = held[step.frames]
        return [measure(step.prior[counted[step.frames], 0], bits[counted])]

    calls = product(range(batches), [priors] if shares_first_pass else priors[:, None])
    return np.reshape(on_workers(measured, calls), (batches, len(priors)))


def trajectory(
    scenario: Scenario,
    snr_db: float,
    batches: int,
    trials: int = 0,
    measure: Measure = mutual_information,
    equalizer: UsersEqualizer | None = None,
) -> Float64:
    """(batches, iterations, 2): the information into and out of user 1's decoder in the real receiver."""

    def measured(batch: int) -> Float64:
        link = Link(scenario, equalizer)
        output = np.empty((scenario.receiver.iterations, 2))
        rng = generator(scenario, snr_db, batch, _TRAJECTORY)
        sent, truth = link.transmit(rng, trials or trials_per_batch(scenario), scenario.noise(snr_db))
        counted = sent.in_every_trial(sent.counted)
        for at, step in enumerate(iterate(sent, scenario.receiver.iterations, early_stop=False)):
            llrs = step.prior, np.log(step.odds)
            output[at] = [measure(x[counted[step.frames], 0], truth.coded[counted, 0]) for x in llrs]
        return output

    return np.array(on_workers(measured, np.ndindex(batches)))


def meeting_point(
    priors: Float64, equalizer: Float64, inputs: Float64, decoder: Float64
) -> tuple[float, float]:
    """Where iterating from nothing ends: (the decoder's output, the equalizer's output).

    The curves are equalizer(priors) and decoder(inputs), joined by straight lines.
    """
    fed_back = 0.0
    for _ in range(10_000):
        forward = float(np.interp(fed_back, priors, equalizer))
        before, fed_back = fed_back, float(np.interp(forward, inputs, decoder))
        if abs(fed_back - before) < 1e-9:
            break
    return fed_back, forward
