"""From bits to samples: constellations, and the ways in which users' symbols fill a block."""
