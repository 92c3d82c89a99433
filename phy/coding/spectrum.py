"""The distance spectrum of a convolutional code, and the union bound that follows from it."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import erfc

from phy.arrays import Float64
from phy.coding.trellis import Trellis
from phy.errors import InputError


class Spectrum(NamedTuple):
    """For distances dfree, dfree + 1, ...: error events and their information weight, per trellis step."""

    distances: Float64
    events: Float64
    info_weights: Float64


def _events_up_to(trellis: Trellis, limit: int) -> Float64:
    """[events, information weight] for each distance up to `limit`, averaged over the puncturing's phase."""
    masks = trellis.pattern @ (1 << np.arange(trellis.outputs))
    paths = np.zeros((len(masks), trellis.states, 2, limit + 1))  # open paths by phase and state
    paths[:, 0, 0, 0] = 1 / len(masks)
    found = np.zeros((2, limit + 1))
    # A path that stays open longer than this has gone round a loop of no weight.
    for _ in range((limit + 1) * trellis.states * len(masks) + 1):
        longer = np.zeros_like(paths)
        for phase, mask in enumerate(masks.tolist()):
            for branch, label in enumerate(trellis.labels.tolist()):
                distance = (label & mask).bit_count()
                if branch and distance <= limit:
                    count, weight = paths[phase, branch % trellis.states, :, : limit + 1 - distance]
                    gained = count, weight + count * (label >> trellis.outputs)
                    longer[(phase + 1) % len(masks), branch >> 1, :, distance:] += gained
        found += longer[:, 0].sum(axis=0)
        paths = longer
        paths[:, 0] = 0
        if not paths.any():
            return found
    raise InputError("the code is catastrophic: it has infinitely many error events of one distance")


def distance_spectrum(trellis: Trellis, terms: int) -> Spectrum:
    """Counts the paths that leave the zero state and first return to it.

    >>> distance_spectrum(Trellis(("7", "5")), 3).info_weights.tolist()
    [1.0, 4.0, 12.0]
    """
    free = 0
    while not _events_up_to(trellis, free).any():
        free += 1
    events, info_weights = _events_up_to(trellis, free + terms - 1)[:, free:]
    return Spectrum(free + np.arange(terms, dtype=float), events, info_weights)


def union_bound(trellis: Trellis, ebn0_db: ArrayLike, terms: int = 20) -> Float64:
    """BER <= sum over d of c_d Q(sqrt(2 d R Eb/N0)), for BPSK over AWGN, cut off after `terms` distances."""
    spectrum = distance_spectrum(trellis, terms)
    esn0 = trellis.rate * 10 ** (np.asarray(ebn0_db, float)[..., None] / 10)
    return 0.5 * erfc(np.sqrt(spectrum.distances * esn0)) @ spectrum.info_weights
