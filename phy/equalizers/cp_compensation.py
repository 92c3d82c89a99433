"""CP compensation: our stand-in for reference 10 of Zhou, Anwar and Matsumoto, which they do not describe."""

from phy.arrays import Complex64, Float32, Selection, copy_of
from phy.equalizers.interference import Edge, refresh
from phy.equalizers.unprefixed import UnprefixedReceiver
from phy.waveform.constellation import SoftSymbols


class CpCompensation(UnprefixedReceiver):
    """Cancels the previous block's tail, and rebuilds this block's missing cyclic part from soft symbols.

    Unlike CHATUE it never looks at the overhang: it collects no extra noise, and loses that energy.
    """

    def _prepare(self) -> None:
        self._edge = Edge(self._stream, is_tail=True)
        self._tails = self._edge.unknown()

    def _learn(self, frames: Selection, posterior: SoftSymbols) -> None:
        refresh(self._tails, frames, self._edge.given(frames, posterior))

    def _cyclic(self, frames: Selection) -> tuple[Complex64, Float32]:
        stream, rings = self._stream, self._stream.rings
        own = self._edge.given(
            frames, SoftSymbols(self._feedback.symbols[frames], self._feedback.doubt[frames])
        )
        samples = copy_of(stream.samples, frames)
        samples[..., : stream.reach] += own.replica - rings.before(self._tails.replica, frames)
        return samples, stream.noise + own.power + rings.before(self._tails.power, frames)
