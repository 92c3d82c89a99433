"""The turbo loop, for every link. An iteration is one equalizer pass and one decoder pass."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from phy.arrays import ALL, Float32, Mask, Selection, rows, updated
from phy.kernels import native
from phy.simulation.link import Transmission

# Calibrated LLRs make a wrong decision beyond this size e^-6 times as likely as a wrong one at all, or less.
SURE_LLR = 12
SETTLED_CHANGE = 0.05


class Iteration(NamedTuple):
    """The decoder's LLRs, (frames, users, n), for the frames that took part.

    `extrinsic` is fed back once the consumer asks for the next iteration: EXIT analysis overwrites it.
    """

    frames: Selection
    prior: Float32
    info: Float32
    extrinsic: Float32


class EarlyStop:
    """Picks the frames that another iteration could change, from the decoder's output alone.

    A frame rests when every decision is sure, or while neither it nor its neighbours move.
    """

    def __init__(self, batch: Transmission) -> None:
        self._batch = batch
        self._sure = np.zeros(len(batch.rings.past), bool)
        self._info: Float32 | None = None

    def still_active(self, frames: Selection, info: Float32) -> Mask:
        if self._info is None:
            self._info = np.zeros((len(self._sure), *info.shape[1:]), np.float32)
        weakest, change = native.doubt_and_change(rows(info), rows(self._info[frames]))
        self._info = updated(self._info, frames, info)
        self._sure[frames] = weakest.reshape(len(info), -1).min(axis=1) > SURE_LLR
        moved = np.zeros_like(self._sure)
        moved[frames] = change.reshape(len(info), -1).max(axis=1) > SETTLED_CHANGE

        batch, by_trial = self._batch, (-1, len(self._batch.counted))
        stirred = (moved | moved[batch.rings.past] | moved[batch.rings.future]).reshape(by_trial)
        unsure = ~self._sure.reshape(by_trial)
        unfinished = unsure[:, batch.counted].any(axis=1, keepdims=True)
        return stirred & unsure & unfinished & batch.decoded


def _selection(active: Mask) -> Selection:
    return ALL if active.all() else np.flatnonzero(active)


def iterate(batch: Transmission, iterations: int, early_stop: bool) -> Iterator[Iteration]:
    """Yields each iteration; fewer of them if every frame comes to rest."""
    receiver, accumulator = batch.receiver, batch.accumulator
    stop = EarlyStop(batch) if early_stop else None
    frames = _selection(np.resize(batch.decoded, len(batch.rings.past)))
    known: Float32 | None = None  # the outer decoder's last word, for the accumulator
    for remaining in reversed(range(iterations)):
        prior = llr = receiver.equalize(frames)
        if accumulator:
            if known is None:
                known = np.zeros((len(batch.rings.past), *llr.shape[1:]), np.float32)
            prior = accumulator.towards_decoder(llr, known[frames])
        info, extrinsic = batch.code.decode(prior, frames)
        yield Iteration(frames, prior, info, extrinsic)

        active = stop.still_active(frames, info) if stop and remaining else None
        if not remaining or (active is not None and not active.any()):
            return
        if accumulator and known is not None:
            known = updated(known, frames, extrinsic)
            extrinsic = accumulator.towards_channel(llr, extrinsic)
        receiver.feed_back(frames, extrinsic, llr)
        if active is not None:
            frames = _selection(active)
