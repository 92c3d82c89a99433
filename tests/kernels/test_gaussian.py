import numpy as np

from phy.kernels import native


def test_the_radius_follows_its_random_bits_to_the_end_of_the_tail():
    """No sample gets this deep by chance. A word has 31 coarse bits of the uniform, then 7 fine ones."""
    steps = np.array([0, 1, 2, *(2**k + 1 for k in range(2, 38)), 2**38 - 1], np.uint64)
    words = (steps >> np.uint64(7)) | (steps & np.uint64(127)) << np.uint64(32)
    powers = np.abs(native.complex_gaussian(words, 1.0)) ** 2
    np.testing.assert_allclose(powers, -np.log((steps + 0.5) / 2**38), rtol=1e-5, atol=1e-6)
