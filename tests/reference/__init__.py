"""Slow, plain float64 versions of the papers' equations, with their errata. Nothing here imports `phy`."""
