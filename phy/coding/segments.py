"""Cuts a few long frames into overlapping segments, so that they fill the decoder's lanes.

The recursions forget where they started, so a segment may begin and end in an unknown state, some way beyond
the steps that it answers for. That they did forget is checked: at each seam, both segments must give the same
LLRs. A frame that fails is decoded whole.
"""

from collections.abc import Callable

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from phy.arrays import Float32
from phy.coding.trellis import Trellis

Decoder = Callable[[Float32, int], tuple[Float32, Float32]]  # from rows of LLRs and their information bits

_LANES = 16  # on any CPU, so that all of them cut a frame alike
_OVERLAP = 8  # steps on each side of a seam, over the square of the constraint length
_SHORTEST, _LONGEST = 6, 16  # a segment's own steps, in overlaps
_AGREEMENT = 1e-4  # between two LLRs, as a share of 1 + |L|


def _overlap(trellis: Trellis) -> int:
    """Enough near a code's threshold, where it forgets most slowly."""
    return _OVERLAP * (trellis.memory + 1) ** 2


def segments_for(trellis: Trellis, frames: int, steps: int) -> int:
    """How many to cut each frame into; 1 if that would gain nothing."""
    overlap = _overlap(trellis)
    most = steps // (_SHORTEST * overlap)
    if not 0 < frames <= _LANES * 3 // 4 or most < 2:
        return 1
    groups = -(-frames * steps // (_LANES * _LONGEST * overlap))
    return min(groups * _LANES // frames, most)


def decode_in_segments(
    trellis: Trellis, llr: Float32, segments: int, decoder: Decoder
) -> tuple[Float32, Float32]:
    """What the decoder gives for whole frames, unpunctured."""
    frames, outputs, memory = len(llr), trellis.outputs, trellis.memory
    steps, overlap = llr.shape[1] // outputs, _overlap(trellis)
    seams = np.arange(segments + 1) * steps // segments
    length = -(-steps // segments) + 2 * overlap
    starts = (seams[:-1] - overlap).clip(0, steps - length)
    starts[-1] = steps - length

    cut = sliding_window_view(llr.reshape(frames, steps, outputs), (length, outputs), (1, 2))
    cut = np.ascontiguousarray(cut[:, starts, 0])
    # Steps of which nothing is known lead from the decoder's state 0 to any other, and back.
    cut[:, 1:, :memory] = cut[:, :-1, length - memory :] = 0
    decoded = decoder(cut.reshape(frames * segments, -1), length - memory)
    of_info, of_coded = (each.reshape(frames, segments, -1) for each in decoded)

    info, extrinsic = np.empty((frames, steps - memory), np.float32), np.empty_like(llr)
    for segment, (first, stop, start) in enumerate(zip(seams[:-1], seams[1:], starts, strict=True)):
        info[:, first:stop] = of_info[:, segment, first - start : stop - start]
        own = slice((first - start) * outputs, (stop - start) * outputs)
        extrinsic[:, first * outputs : stop * outputs] = of_coded[:, segment, own]

    around = seams[1:-1, None] + np.arange(-memory - 1, memory + 1)
    later = np.arange(1, segments)[:, None]
    left, right = (of_info[:, each, around - starts[each]] for each in (later - 1, later))
    holds = (abs(left - right) <= _AGREEMENT * (1 + abs(left))).all(axis=(1, 2))
    if not holds.all():
        info[~holds], extrinsic[~holds] = decoder(llr[~holds], steps - memory)
    return info, extrinsic
