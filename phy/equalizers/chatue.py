"""CHATUE, the chained turbo equalizer, for any number of SC-FDMA users.

Equation numbers are those of Zhou, Anwar and Matsumoto. With one user they are Eqs. 11-36 of Anwar, Zhou
and Matsumoto.
"""

from phy.arrays import Complex64, Float32, Selection, copy_of
from phy.equalizers.interference import Edge, refresh
from phy.equalizers.unprefixed import UnprefixedReceiver
from phy.waveform.constellation import SoftSymbols


class Chatue(UnprefixedReceiver):
    """With the diagonal covariance of Eq. 23, Eqs. 11-22 are FD/SC-MMSE on the blocks of `_cyclic`."""

    def _prepare(self) -> None:
        self._tail_edge, self._head_edge = Edge(self._stream, is_tail=True), Edge(self._stream, is_tail=False)
        self._tails, self._heads = self._tail_edge.unknown(), self._head_edge.unknown()

    def _learn(self, frames: Selection, posterior: SoftSymbols) -> None:
        refresh(self._tails, frames, self._tail_edge.given(frames, posterior))  # Eq. 8
        refresh(self._heads, frames, self._head_edge.given(frames, posterior))  # Eq. 9

    def _cyclic(self, frames: Selection) -> tuple[Complex64, Float32]:
        stream, rings, reach = self._stream, self._stream.rings, self._stream.reach
        samples = copy_of(stream.samples, frames)
        overhang = rings.after(stream.samples[..., :reach], frames)
        past, future = rings.before(self._tails.replica, frames), rings.after(self._heads.replica, frames)
        samples[..., :reach] += overhang - past - future  # J of Eq. 1 folds the overhang back; Eqs. 6, 10

        folded_noise = stream.noise * (1 + reach / stream.waveform.block)  # the mean of σ² J J^H
        left = rings.before(self._tails.power, frames) + rings.after(self._heads.power, frames)
        return samples, folded_noise + left  # Eq. 23
