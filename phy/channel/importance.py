"""Importance sampling of the channel: weak channels are simulated more often, and weighted back.

It has two stages, and each is unbiased on its own.

1. Tilt. Candidates come from a ladder of Gaussians, p(h) exp(-θ‖h‖²), which starts at p itself. Their
   weight p/q has a closed form and is at most the number of rungs.
2. Choose. Of each pool of candidates one is simulated, with a chance proportional to its weight over F(s),
   the probability of a linear-FDE SINR as low as its own. Every decade of F then gets an equal share of
   the frames, whichever of them turns out to cause the errors.

F comes from a survey, which only steers the choice: a poor survey widens intervals but biases nothing.

A pool has 8 candidates. With `normalize: each` only the second stage works, on pools of 64, and it reaches
less deep.

Once some frames have shown at which depths, -ln F, the errors lie, `focused` chooses from pools of 32 in
proportion to the root mean square of the errors at each depth, which leaves the least variance. A share of
the frames is still chosen as before, in case those first frames missed something.

Weights scatter the estimate even when every frame fails, so a weighted rate above one half gets Student's
interval, cut off at 1. A FER that may be above 0.9 is instead one less the weighted share of frames that
pass, so it is 1 where all fail.
"""

from copy import copy
from typing import NamedTuple, Self

import numpy as np

from phy.arrays import Complex64, Float64, Indices, power, rows, scaled
from phy.channel.fading import RayleighChannel
from phy.channel.noise import complex_gaussian
from phy.kernels import native

_DEEPEST = 20  # nats: channels rarer than e^-20 get no further boost
_SURVEY_SAMPLES = 2**19
_POOL = 8
_POOL_WITHOUT_TILT = 64
_FOCUSED_POOL = 32
_UNFOCUSED_SHARE = 0.15
_FEWEST_FAILURES = 15  # Fewer say too little of where the rest lie.
_SMOOTHING = 0.12  # nats of depth
_DEPTHS = 200


class Drawn(NamedTuple):
    taps: Complex64  # (frames, users, blocks, taps)
    weights: Float64
    sinr: Float64


def _ladder(powers: Float64, blocks: int, rungs: int) -> Float64:
    """Values of θ whose Gaussians are 0, 1, 2, ... nats (Kullback-Leibler) from the true one."""
    log_thetas = np.linspace(-10, 25, 700)
    tilted = np.exp(log_thetas)[:, None] * powers
    nats = blocks * np.sum(np.log1p(tilted) - tilted / (1 + tilted), axis=1)
    return np.array([0, *np.exp(np.interp(np.arange(1, rungs), nats, log_thetas))])


class WeakChannelSampler:
    """Draws the channels of whole frames, with a weight for each frame.

    `probes` (users, taps, bins) turns a user's taps into its gain on a few of its bins. Below the SINR
    `hopeless` nearly every frame fails, so still weaker channels are not favoured any further.
    """

    def __init__(
        self,
        channel: RayleighChannel,
        probes: Complex64,
        blocks: int,
        noise: float,
        hopeless: float,
        rng: np.random.Generator,
    ) -> None:
        self._channel, self._blocks, self._noise = channel, blocks, np.float32(noise)
        self._powers = channel.powers.astype(float)
        self._users = len(probes)
        self._probes = channel.taps(np.eye(len(self._powers), dtype=np.complex64)) @ probes
        # Scaling a channel does nothing if it is normalized afterwards.
        self._pool = _POOL_WITHOUT_TILT if channel.normalize_each else _POOL
        self._thetas = _ladder(self._powers, blocks, 1 if channel.normalize_each else _DEEPEST)

        size = self._users * blocks * max(probes.shape[-1], len(self._powers), 32)
        survey = [self._candidates(rng, max(_SURVEY_SAMPLES // 8 // size, 1))[1:] for _ in range(16)]
        weights, sinr = (np.concatenate(part) for part in zip(*survey, strict=True))
        order = np.argsort(sinr)
        self._sinr = sinr[order].astype(float)
        self._chances = weights[order] / weights.sum()
        outage = np.cumsum(weights[order]) / weights.sum()
        least = max(float(np.interp(hopeless, self._sinr, outage)), np.exp(-_DEEPEST))
        self._boost = 1 / np.maximum(outage, least)
        self._thetas = self._thetas[: 1 + max(int(-np.log(least)), 0)]

    def focused(self, sinr: Float64, weights: Float64, errors: np.ndarray) -> Self:
        """From frames that this sampler drew, and their errors (frames, rates). Each rate counts alike."""
        if np.count_nonzero(errors, axis=0).min() < _FEWEST_FAILURES:
            return self
        squares = np.square(errors / (weights @ errors)).sum(axis=1)
        depth = np.log(self._boost)
        depths = np.linspace(0, depth[0], _DEPTHS)
        near = np.exp(-abs(depths[:, None] - np.interp(sinr, self._sinr, depth)) / _SMOOTHING)
        wanted = np.interp(depth, depths, np.sqrt(near @ squares / near.sum(axis=1)))
        wanted, usual = (boost / (self._chances @ boost) for boost in (wanted, self._boost))
        other = copy(self)
        other._boost = (1 - _UNFOCUSED_SHARE) * wanted + _UNFOCUSED_SHARE * usual
        other._pool = max(self._pool, _FOCUSED_POOL)
        return other

    def draw(self, rng: np.random.Generator, frames: int) -> Drawn:
        size = self._pool * self._users * self._blocks * max(self._probes.shape[1:])
        step = max(2**20 // size, 1)  # bounds the candidates' memory
        parts = [self._choose(rng, min(step, frames - first)) for first in range(0, frames, step)]
        gains, weights, sinr = (np.concatenate(part) for part in zip(*parts, strict=True))
        return Drawn(self._channel.taps(gains), weights, sinr)

    def _choose(self, rng: np.random.Generator, frames: int) -> tuple[Complex64, Float64, Float64]:
        gains, weights, sinr = self._candidates(rng, frames * self._pool)
        boost = np.interp(sinr, self._sinr, self._boost)
        reach = np.cumsum((weights * boost).reshape(frames, self._pool), axis=1)
        total = reach[:, -1]
        place = (reach[:, :-1] <= (rng.random(frames) * total)[:, None]).sum(axis=1)
        chosen: Indices = np.arange(frames) * self._pool + place
        # weight / (pool * chance of this choice)
        return gains[chosen], total / self._pool / boost[chosen], sinr[chosen]

    def _candidates(self, rng: np.random.Generator, count: int) -> tuple[Complex64, Float64, np.ndarray]:
        """Mode gains with one user's channel tilted; their weights p/q; the SINR of the worst user."""
        shrink = 1 + self._thetas[:, None] * self._powers  # (rungs, modes)
        rung = np.zeros((count, self._users), int)
        rung[np.arange(count), rng.integers(self._users, size=count)] = rng.integers(len(shrink), size=count)
        gains = complex_gaussian(rng, (count, self._users, self._blocks, len(self._powers)))
        gains = scaled(gains, np.sqrt(self._powers / shrink).astype(np.float32)[rung][:, :, None])

        energy = power(gains).sum(axis=-1)  # (count, users, blocks)
        log_ratio = self._blocks * np.log(shrink).sum(axis=1) - energy.sum(axis=-1)[..., None] * self._thetas
        weights = 1 / np.exp(log_ratio).mean(axis=(1, 2))

        by_user = gains.swapaxes(0, 1).reshape(self._users, count * self._blocks, -1)
        noise = np.full(energy.shape, self._noise)
        if self._channel.normalize_each:
            noise *= energy + np.float32(1e-30)
        errors = native.linear_errors(
            rows(by_user @ self._probes, np.complex64), noise.swapaxes(0, 1).ravel()
        )
        mse = errors.reshape(self._users, count, -1).mean(axis=-1)  # of the linear FDE
        return gains, weights, 1 / mse.max(axis=0) - 1
