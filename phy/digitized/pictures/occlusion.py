"""Where a marker may lie, though other markers hide it or the frame cuts it."""

from __future__ import annotations

import cv2
import numpy as np

from phy.digitized.pdf.geometry import Box
from phy.digitized.pictures.sheet import Floats

_FRAME_LINE = 3  # pixels that were rubbed out with the frame
_LEAST_INSIDE = 0.12  # of a marker that the frame cuts


def inked_share(marker: Floats, ink: Floats, frame: Box) -> Floats:
    """For a marker at each pixel, the share of its strokes that `ink` has. Only those in the frame count."""
    left, top, right, bottom = (round(edge) for edge in frame.grown(-_FRAME_LINE))
    inside = np.zeros_like(ink)
    inside[max(top, 0) : bottom + 1, max(left, 0) : right + 1] = 1
    # The key's own line runs level through its marker, and the curve's need not.
    strokes, middle = marker.copy(), len(marker) // 2
    strokes[middle - _FRAME_LINE + 1 : middle + _FRAME_LINE] = 0
    strokes = strokes if strokes.any() else marker
    strokes = strokes / strokes.sum()
    whole = np.maximum(cv2.filter2D(inside, -1, strokes, borderType=cv2.BORDER_CONSTANT), _LEAST_INSIDE)
    return cv2.filter2D(ink * inside, -1, strokes, borderType=cv2.BORDER_CONSTANT) / whole
