import numpy as np
import pytest

from phy.kernels import native


@pytest.mark.parametrize("bins", [1, 5, 16, 47, 128])
def test_the_linear_equalizers_error_is_that_of_its_formula(bins, rng):
    gains = rng.standard_normal((3, 2 * bins), np.float32).view(np.complex64)
    noise = np.array([1e-9, 0.3, 1e6], np.float32)
    expected = (noise[:, None] / (abs(gains.astype(complex)) ** 2 + noise[:, None])).mean(axis=1)
    np.testing.assert_allclose(native.linear_errors(gains, noise), expected, rtol=1e-5)
