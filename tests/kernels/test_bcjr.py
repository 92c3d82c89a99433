import numpy as np
import pytest

import phy
from tests.reference.compare import assert_decoder_llrs_match


@pytest.mark.parametrize(
    ("generators", "bits"), [(("561", "753"), 520), (("133", "171"), 2053), (("23", "37"), 8300)], ids=str
)
def test_a_frame_that_is_decoded_in_windows_matches_the_float64_decoder(generators, bits, rng):
    code = phy.ConvolutionalCode(generators)
    sent = 1 - 2.0 * code.encode(rng.integers(2, size=(13, bits)))  # fewer would be cut into segments
    llr = 1.5 * sent + 3**0.5 * rng.standard_normal(sent.shape)
    for single, double in zip(code.decode(llr.astype(np.float32)), code.decode(llr), strict=True):
        assert_decoder_llrs_match(single, double)
