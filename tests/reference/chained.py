"""Receivers with no prefix, in dense matrices. Equation numbers are those of Zhou, Anwar and Matsumoto."""

from typing import NamedTuple

import numpy as np

from tests.reference import matrices
from tests.reference.cyclic import soft_mmse


class Sent(NamedTuple):
    """One block of all users: taps (users, L), and symbols or their soft estimates (users, K)."""

    taps: np.ndarray
    symbols: np.ndarray


def _through(channel, sent, mapping):
    """[H_1 F_M^H D_1 F_K, H_2 F_M^H D_2 F_K, ...] for one of the three channel matrices."""
    users, block = len(sent.taps), sent.symbols.size
    return np.hstack(
        [
            channel(taps, block) @ matrices.spreading(block, users, i, mapping)
            for i, taps in enumerate(sent.taps)
        ]
    )


def _left(matrix, sent, mean_variance):
    """The covariance of matrix (s - ŝ)."""
    variance = 1 - np.abs(sent.symbols) ** 2
    if mean_variance:
        variance = np.broadcast_to(variance.mean(axis=1, keepdims=True), variance.shape)
    return matrix * variance.ravel() @ matrix.conj().T


def observed(before, now, after, mapping):
    """The M + L - 1 samples that J acts on in Eqs. 1-2, without noise."""
    parts = (matrices.past, before), (matrices.current, now), (matrices.future, after)
    return sum(_through(channel, sent, mapping) @ sent.symbols.ravel() for channel, sent in parts)


def _each_user(received, covariance, now, mapping, full):
    """Eqs. 11-22 for a cyclic block that holds only noise of this covariance besides the users' signals."""
    users, size = now.symbols.shape
    evidence = []
    for user, (taps, soft) in enumerate(zip(*now, strict=True)):
        spreading = matrices.spreading(users * size, users, user, mapping)
        despreading = spreading.conj().T
        channel = despreading @ matrices.circulant(taps, users * size) @ spreading  # Eq. 12
        noise, variance = despreading @ covariance @ spreading, 1 - np.abs(soft) ** 2  # Eq. 17
        if not full:  # Eq. 23
            noise, variance = np.trace(noise) / size * np.eye(size), np.full(size, variance.mean())
        evidence.append(soft_mmse(despreading @ received, channel, soft, variance, noise))
    return np.array(evidence)


def chatue(samples, before, now, after, noise, mapping, full=False, mean_variance=False):
    """z / (1 - μ) for each user. `mean_variance` gives all of a neighbour's symbols their mean variance."""
    fold = matrices.fold(now.symbols.size, now.taps.shape[1])
    past, future = _through(matrices.past, before, mapping), _through(matrices.future, after, mapping)
    cleaned = samples - past @ before.symbols.ravel() - future @ after.symbols.ravel()  # Eqs. 6, 10
    covariance = noise * np.eye(len(samples))
    covariance = covariance + _left(past, before, mean_variance) + _left(future, after, mean_variance)
    return _each_user(fold @ cleaned, fold @ covariance @ fold.T, now, mapping, full)


def cp_compensation(samples, before, now, noise, mapping, mean_variance=False):
    """The previous block's tail is taken away, and this block's own is put in its place."""
    block = now.symbols.size
    past, own = (_through(matrices.past, sent, mapping)[:block] for sent in (before, now))
    cyclic = samples[:block] - past @ before.symbols.ravel() + own @ now.symbols.ravel()
    covariance = noise * np.eye(block) + _left(past, before, mean_variance) + _left(own, now, mean_variance)
    return _each_user(cyclic, covariance, now, mapping, full=False)
