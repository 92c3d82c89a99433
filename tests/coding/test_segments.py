"""Long frames that are decoded in overlapping segments."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import phy
from phy.coding import bcjr
from phy.coding.segments import decode_in_segments, segments_for
from tests.reference.compare import assert_decoder_llrs_match

CODES = [
    phy.ConvolutionalCode(("7", "5")),
    phy.ConvolutionalCode(("23", "37"), feedback="23"),
    phy.ConvolutionalCode(("133", "171"), puncture=[[1, 1, 0], [1, 0, 1]]),
    phy.ConvolutionalCode(("7", "7", "5")),
]


def noisy(code, frames, bits, sigma, rng):
    sent = 1 - 2.0 * code.encode(rng.integers(2, size=(frames, bits)))
    return (sigma**2 / 2 * sent + sigma * rng.standard_normal(sent.shape)).astype(np.float32)


def assert_as_in_float64(code, llr):
    for single, double in zip(code.decode(llr), code.decode(llr.astype(float)), strict=True):
        assert_decoder_llrs_match(single, double)


@settings(max_examples=20)
@given(
    st.sampled_from(CODES), st.integers(1, 5), st.integers(4800, 7000), st.floats(0, 9), st.integers(0, 99)
)
def test_segments_give_the_llrs_of_the_whole_frame(code, frames, bits, sigma, seed):
    assert segments_for(code.trellis, frames, bits) > 1
    assert_as_in_float64(code, noisy(code, frames, bits, sigma, np.random.default_rng(seed)))


def test_an_ordinary_frame_is_never_decoded_whole(rng):
    code, widths = CODES[1], []

    def decoder(llr, count):
        widths.append(llr.shape[1])
        return bcjr._fast(code.trellis, llr, count, odds=False)

    decode_in_segments(code.trellis, noisy(code, 3, 20_000, 2, rng), 16, decoder)
    assert len(widths) == 1 and widths[0] < 4000


def test_a_frame_that_never_forgets_its_start_is_decoded_whole(rng):
    """Sure parity bits alone fix every bit of this code, but only from a known state."""
    code = phy.ConvolutionalCode(("7", "5"), feedback="7")
    llr = noisy(code, 2, 4000, 12, rng)
    llr[0, ::2] = 0
    assert (abs(code.decode(llr)[0][0]) > 5).all()
    assert_as_in_float64(code, llr)


@pytest.mark.parametrize(("frames", "steps"), [(16, 10**5), (1, 500), (0, 10**5)])
def test_full_lanes_and_short_frames_are_left_whole(frames, steps):
    assert segments_for(CODES[0].trellis, frames, steps) == 1
