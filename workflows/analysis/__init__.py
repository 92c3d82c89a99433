"""Calculations that several papers' studies share."""
