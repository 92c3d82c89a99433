"""Equalizers, one to a file, each written in its paper's equations.

A block equalizer maps a `Block` to its evidence μz/σ², where z = μs + noise of variance σ² is its output.
A `Receiver` holds a whole batch for the turbo loop, and turns evidence into LLRs.
"""
