"""The turbo loop, for every link. An iteration is one equalizer pass and one decoder pass."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from phy.arrays import ALL, Float32, Mask, Selection, rows
from phy.kernels import native
from phy.simulation.link import Transmission

# Calibrated LLRs make a wrong decision beyond this size e^-6 times as likely as a wrong one at all, or less.
SURE_LLR = 12
SETTLED_CHANGE = 0.05


class Iteration(NamedTuple):
    """The decoder's input LLRs, information LLRs and extrinsic odds, for the frames that took part.

    `odds` is fed back once the consumer asks for the next iteration: EXIT analysis overwrites it. The early
    stop then reorders the rows of `prior` and `odds`.
    """

    frames: Selection
    prior: Float32
    info: Float32
    odds: Float32


class EarlyStop:
    """Picks the frames that another iteration could change, from the decoder's output alone.

    A frame rests when every decision is sure, or while neither it nor its neighbours move. Overconfident
    LLRs make wrong decisions look sure, which would be an error floor. So unless the receiver is calibrated,
    the frame and its neighbours must also have repeated their decisions.
    """

    def __init__(self, batch: Transmission) -> None:
        self._batch, self._all = batch, np.arange(len(batch.rings.past))
        self._states = np.zeros((3, len(self._all)), bool)  # sure, moved, and repeated its decisions
        self._states[2] = batch.in_every_trial(~batch.decoded)
        self._info: Float32 | None = None

    def sift(self, frames: Selection, info: Float32) -> tuple[Mask, Mask]:
        """The frames of the next iteration, and those whose feedback any later one could use."""
        info, batch, states = info.reshape(len(info), -1), self._batch, self._states
        if self._info is None:
            self._info = np.zeros((len(self._all), info.shape[1]), np.float32)
        states[1] = False
        native.compare_and_keep(rows(info), self._all[frames], self._info, states, SURE_LLR, SETTLED_CHANGE)
        return native.sift_frames(states, batch.decoded, batch.counted, batch.is_calibrated)


def _selection(active: Mask) -> Selection:
    chosen = active.nonzero()[0]
    return ALL if len(chosen) == len(active) else chosen


def _compacted(kept: Mask, *arrays: np.ndarray) -> list[np.ndarray]:
    """The kept rows of each array, in place and in a new order."""
    whole = (np.ascontiguousarray(array) for array in arrays)
    return [array[: native.compact(array.reshape(len(kept), -1).view(np.uint8), kept)] for array in whole]


class _Loop:
    def __init__(self, batch: Transmission, known: Float32 | None = None) -> None:
        self._batch = batch
        self.known = known  # the outer decoder's last word, for the accumulator

    def equalize(self, frames: Selection) -> tuple[Float32, Float32]:
        """The decoder's input, and the equalizer's LLRs. They differ by the accumulator."""
        batch = self._batch
        llr = batch.receiver.equalize(frames)
        if not batch.accumulator:
            return llr, llr
        if self.known is None:
            self.known = np.ones((len(batch.rings.past), *llr.shape[1:]), np.float32)
        return batch.accumulator.towards_decoder(llr, self.known, frames), llr

    def decode(self, frames: Selection) -> tuple[Iteration, Float32]:
        """With the equalizer's LLRs."""
        prior, llr = self.equalize(frames)
        return Iteration(frames, prior, *self._batch.code.decode(prior, frames)), llr

    def feed_back(self, frames: Selection, odds: Float32, llr: Float32) -> None:
        if self._batch.accumulator and self.known is not None:
            self.known[frames] = odds
            odds = self._batch.accumulator.towards_channel(llr, odds)
        self._batch.receiver.feed_back(frames, odds, llr)

    def _needed(self, active: Mask, iterations: int) -> Mask:
        """News travels a frame an iteration, so the last ones leave out frames far from any that counts."""
        near = self._batch.within(iterations - 1)
        return active if near is None else active & near

    def run(self, active: Mask, iterations: int, stop: EarlyStop | None) -> Iterator[Iteration]:
        active = self._needed(active, iterations)
        for remaining in reversed(range(iterations)):
            step, llr = self.decode(_selection(active))
            yield step
            if not remaining:
                return
            frames, odds, wanted = step.frames, step.odds, None
            if stop:
                active, wanted = stop.sift(frames, step.info)
            active = self._needed(active, remaining)
            if not np.count_nonzero(active):
                return
            if wanted is not None and np.count_nonzero(kept := wanted[frames]) < len(kept):
                frames, odds, llr = _compacted(kept, np.arange(len(active))[frames], odds, llr)
            self.feed_back(frames, odds, llr)


def iterate(batch: Transmission, iterations: int, early_stop: bool) -> Iterator[Iteration]:
    """Yields each iteration; fewer of them if every frame comes to rest."""
    decoded = batch.in_every_trial(batch.decoded)
    return _Loop(batch).run(decoded, iterations, EarlyStop(batch) if early_stop else None)


def iterate_windows(
    batch: Transmission, shifts: Sequence[int], iterations: int, early_stop: bool
) -> Iterator[tuple[int, Iteration, Mask]]:
    """As `iterate`, with the window moved round each ring by each of the shifts.

    Yields the iteration's index, the iteration, and the frames of a trial that count in it. In the first, no
    frame knows anything of its neighbours, so the windows share it.
    """
    if len(shifts) == 1:
        for index, step in enumerate(iterate(batch, iterations, early_stop)):
            yield index, step, batch.counted
        return
    whole = _Loop(batch)
    first, llr = whole.decode(ALL)
    yield 0, first, np.ones_like(batch.counted)
    if iterations == 1:
        return
    whole.feed_back(ALL, first.odds, llr)
    for shift in shifts:
        window = batch.shifted(shift)
        active = window.in_every_trial(window.decoded)
        if stop := EarlyStop(window) if early_stop else None:
            active, _ = stop.sift(active.nonzero()[0], first.info[active])
        if np.count_nonzero(active):
            loop = _Loop(window, None if whole.known is None else whole.known.copy())
            for index, step in enumerate(loop.run(active, iterations - 1, stop), 1):
                yield index, step, window.counted


def answers(batch: Transmission, feedbacks: Iterable[Float32]) -> Iterator[Float32]:
    """User 1's LLRs in the counted frames of the second iteration, were the first to feed these odds back.

    They share the first iteration, so the receiver must remember nothing but its latest feedback.
    """
    loop, counted = _Loop(batch), _selection(batch.in_every_trial(batch.counted))
    first, llr = loop.decode(_selection(batch.in_every_trial(batch.decoded)))
    for odds in feedbacks:
        first.odds[:, 0] = odds[first.frames]
        loop.feed_back(first.frames, first.odds, llr)
        yield loop.equalize(counted)[0][:, 0]
