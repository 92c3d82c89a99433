"""What it means for float32 results to match float64 ones."""

import numpy as np


def assert_decoder_llrs_match(actual, exact):
    """Within 1e-3 up to a size of 20; beyond it, as large as that and of the right sign."""
    assert np.isfinite(actual).all()
    np.testing.assert_allclose(actual.clip(-20, 20), exact.clip(-20, 20), rtol=0, atol=1e-3)


def assert_close(actual, exact, share=1e-4):
    """Every error is below this share of the root mean square of the exact values."""
    assert np.shape(actual) == np.shape(exact)
    if np.size(exact):
        scale = np.sqrt(np.mean(np.abs(exact) ** 2))
        np.testing.assert_allclose(actual, exact, rtol=0, atol=share * scale, equal_nan=False)
