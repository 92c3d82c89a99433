"""From a scenario to error counts: the link, the turbo loop, Monte Carlo, statistics and EXIT analysis."""
