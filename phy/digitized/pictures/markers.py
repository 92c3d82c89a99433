"""Finds a curve's markers, with the one in its key as a template, or else its own."""

from __future__ import annotations

import cv2
import numpy as np

from phy.digitized.pictures.abscissae import FEWEST_MARKERS
from phy.digitized.pictures.sheet import Floats
from phy.digitized.pictures.tracks import across, tube

# Correlations with a key's marker.
LIKE_MARKER = 0.5
_LIKE_LONE_MARKER = 0.62
_LIKE_BEST = 0.75  # of the best along the curve
_LIKE_EACH_OTHER = 0.75

_RIM = 5  # pixels, on both sides together
_BLUR = 0.8  # pixels
_ON_COURSE = 4  # pixels
_LEAST_INK = 0.3  # of the marker's
_PARTS = 4  # of a curve, each of which should have a marker


def likeness_to(own: Floats, marker: Floats) -> Floats:
    """At each pixel, the correlation of the ink of a colour with the marker."""
    rim = len(marker) // 2
    image, marker = (cv2.GaussianBlur(each, (0, 0), _BLUR) for each in (np.pad(own, rim), marker))
    inked = cv2.boxFilter(image, -1, marker.shape)[rim:-rim, rim:-rim]
    return cv2.matchTemplate(image, marker, cv2.TM_CCOEFF_NORMED) * (inked > _LEAST_INK * marker.mean())


def usual_marker(own: Floats, blots: Floats, radius: float) -> Floats | None:
    """A template for a line that has no key: what the shapes along it share, if they are alike."""
    if len(blots) < FEWEST_MARKERS:
        return None
    side = 2 * round(radius) + _RIM
    patches = np.array([cv2.getRectSubPix(own, (side, side), blot) for blot in blots.tolist()])
    marker = np.median(patches, axis=0)
    alike = [cv2.matchTemplate(patch, marker, cv2.TM_CCOEFF_NORMED).item() for patch in patches]
    return marker if np.median(alike) > _LIKE_EACH_OTHER else None


def _peaks(likeness: Floats, size: int, least: float) -> Floats:
    """Column, row and likeness."""
    highest = cv2.dilate(likeness, np.ones((size | 1, size | 1), np.uint8))
    rows, columns = np.nonzero((likeness == highest) & (likeness > least))
    return np.column_stack([columns, rows, likeness[rows, columns]])


def markers_along(course: Floats, marker: Floats, likeness: Floats) -> Floats:
    near = tube(likeness.shape, course, _ON_COURSE)
    peaks = _peaks(likeness * near, len(marker), LIKE_MARKER)
    best = np.median(np.sort(peaks[:, 2])[-3:]) if len(peaks) else 0.0
    peaks = peaks[peaks[:, 2] > _LIKE_BEST * best]
    return peaks[np.argsort(peaks[:, 0]), :2]


def lone_markers(marker: Floats, likeness: Floats) -> Floats:
    peaks = _peaks(likeness, len(marker), max(_LIKE_LONE_MARKER, _LIKE_BEST * likeness.max()))
    return peaks[np.argsort(peaks[:, 0]), :2]


def likeness_along(course: Floats, likeness: Floats, reach: int) -> float:
    """The mean, over the parts of a course, of the best within this many pixels of it."""
    along = across(likeness, course, reach).max(axis=1)
    return float(np.mean([part.max() for part in np.array_split(along, _PARTS)]))
