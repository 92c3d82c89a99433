"""Checks measured curves against the claims made about them."""
