"""Convolutional codes, the doped accumulator, and the chain from information bits to sent bits."""
