"""Shift-register encoders, MAP decoding by enumeration, and the textbook BCJR."""

import itertools
from dataclasses import dataclass

import numpy as np
from scipy.special import expit, logsumexp


@dataclass(frozen=True)
class Code:
    generators: tuple
    feedback: str | None = None
    puncture: list | None = None

    @property
    def memory(self):
        return max(int(octal, 8) for octal in (*self.generators, self.feedback or "1")).bit_length() - 1

    def taps(self, octal):
        """Newest bit first."""
        return np.array([int(bit) for bit in f"{int(octal, 8):0{self.memory + 1}b}"])

    def step(self, register, bit=None):
        """The coded bits and the next register (..., memory). With no bit, a zero is shifted in."""
        fed_back = register @ self.taps(self.feedback)[1:] if self.feedback else 0 * register.sum(axis=-1)
        newest = 0 * fed_back if bit is None else (bit + fed_back) % 2
        window = np.concatenate([newest[..., None], register], axis=-1)
        return window @ np.array([self.taps(g) for g in self.generators]).T % 2, window[..., :-1]

    def encode(self, bits):
        register, coded = np.zeros((*bits.shape[:-1], self.memory), int), []
        for bit in [*np.moveaxis(bits, -1, 0), *[None] * self.memory]:
            outputs, register = self.step(register, bit)
            coded.append(outputs)
        coded = np.concatenate(coded, axis=-1)
        return coded[..., np.resize(np.transpose(self.puncture or 1), coded.shape[-1]) == 1]


def every_word(length):
    return np.array(list(itertools.product((0, 1), repeat=length)), int)


def _costs(words, llr):
    """-ln P(bit), less that of its likelier value."""
    return np.maximum((2 * words - 1) * np.asarray(llr, float), 0)


def _llr(log_weights, bits):
    return logsumexp([-np.inf, *log_weights[bits == 0]]) - logsumexp([-np.inf, *log_weights[bits == 1]])


def enumerate_extrinsic(words, llr):
    """For each column of the equally likely `words`, what the LLRs of all other columns say about it."""
    costs = _costs(words, llr)
    return np.array([_llr(-np.delete(costs, i, axis=1).sum(axis=1), bits) for i, bits in enumerate(words.T)])


def enumerate_map(code, info_bits, llr):
    """A-posteriori information LLRs and extrinsic coded LLRs of one frame, as sums over every codeword."""
    messages = every_word(info_bits)
    words = np.hstack([messages, code.encode(messages)])
    both = enumerate_extrinsic(words, np.concatenate([np.zeros(info_bits), llr]))
    return both[:info_bits], both[info_bits:]


def accumulate(bits, period):
    state, sent = 0, bits.copy()
    for k in range(1, bits.shape[-1] + 1):
        state = state ^ bits[..., k - 1]
        if k % period == 0:
            sent[..., k - 1] = state
    return sent


def forward_backward(source, target, labels, llr, terminated):
    """Extrinsic LLRs (steps, frames, n) on a trellis of branches source -> target that carry n-bit labels."""
    states = np.arange(source.max() + 1)
    leaving, entering = (source[:, None] == states) * 1.0, (target[:, None] == states) * 1.0
    llr = llr.clip(-30, 30)
    log_zero, signs = np.log(expit(llr)).sum(axis=-1, keepdims=True), -labels.T.astype(float)
    alpha = np.zeros((len(llr) + 1, llr.shape[1], len(states)))
    alpha[0, :, 0] = 1
    for k in range(len(llr)):
        ahead = (alpha[k][:, source] * np.exp(log_zero[k] + llr[k] @ signs)) @ entering
        alpha[k + 1] = ahead / ahead.sum(axis=1, keepdims=True)
    beta = alpha[0] if terminated else np.ones_like(alpha[0])
    zeros, ones = np.empty_like(llr), np.empty_like(llr)
    for k in reversed(range(len(llr))):
        onwards = np.exp(log_zero[k] + llr[k] @ signs) * beta[:, target]
        through = alpha[k][:, source] * onwards
        zeros[k], ones[k] = through @ (1.0 + signs.T), through @ -signs.T
        beta = onwards @ leaving
        beta /= beta.sum(axis=1, keepdims=True)
    return np.log(zeros + 1e-300) - np.log(ones + 1e-300) - llr


def bcjr(code, llr):
    """Information and extrinsic LLRs of unpunctured codewords (..., n)."""
    branches = every_word(code.memory + 1)
    outputs, after = code.step(branches[:, 1:], branches[:, 0])
    number = 2 ** np.arange(code.memory)
    by_step = llr.reshape(-1, llr.shape[-1] // len(code.generators), len(code.generators)).swapaxes(0, 1)
    inputs = np.pad(by_step, [(0, 0), (0, 0), (1, 0)])
    labels = np.hstack([branches[:, :1], outputs])
    both = forward_backward(branches[:, 1:] @ number, after @ number, labels, inputs, True).swapaxes(0, 1)
    info = both[:, : len(by_step) - code.memory, 0]
    return info.reshape(*llr.shape[:-1], -1), both[..., 1:].reshape(llr.shape)


def accumulator_bcjr(llr, prior, period):
    """Extrinsic LLRs of the accumulator's input bits and of its sent bits."""
    doped = np.arange(1, llr.shape[-1] + 1) % period == 0
    state, bit = every_word(2).T
    labels = np.stack([bit, bit, state ^ bit], axis=1)
    inputs = np.stack([prior, llr * ~doped, llr * doped], axis=-1).reshape(-1, len(doped), 3).swapaxes(0, 1)
    both = forward_backward(state, state ^ bit, labels, inputs, False).swapaxes(0, 1).reshape(*llr.shape, 3)
    return both[..., 0], np.where(doped, both[..., 2], both[..., 1])
