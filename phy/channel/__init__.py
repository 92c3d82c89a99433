"""Multipath channels: their statistics, their noise, and sampling that favours the weak ones."""
