"""Finds a curve's markers, with the one in its key as a template."""

from __future__ import annotations

import cv2
import numpy as np

from phy.digitized.pictures.keys import Key
from phy.digitized.pictures.sheet import Floats
from phy.digitized.pictures.tracks import across, tube

# Correlations with a key's marker.
LIKE_MARKER = 0.5
_LIKE_LONE_MARKER = 0.62
_LIKE_BEST = 0.75  # of the best along the curve

_BLUR = 0.8  # pixels
_ON_COURSE = 4  # pixels
_LEAST_INK = 0.3  # of the marker's
_PARTS = 4  # of a curve, each of which should have a marker


def likeness_to(own: Floats, key: Key) -> Floats:
    """At each pixel, the correlation of the ink of the key's colour with its marker."""
    assert key.marker is not None
    own = np.pad(own, len(key.marker) // 2)
    image, marker = (cv2.GaussianBlur(each, (0, 0), _BLUR) for each in (own, key.marker))
    inked = cv2.boxFilter(image, -1, marker.shape)[
        len(marker) // 2 : -(len(marker) // 2), len(marker) // 2 : -(len(marker) // 2)
    ]
    return cv2.matchTemplate(image, marker, cv2.TM_CCOEFF_NORMED) * (inked > _LEAST_INK * marker.mean())


def _peaks(likeness: Floats, size: int, least: float) -> Floats:
    """Column, row and likeness."""
    highest = cv2.dilate(likeness, np.ones((size | 1, size | 1), np.uint8))
    rows, columns = np.nonzero((likeness == highest) & (likeness > least))
    return np.column_stack([columns, rows, likeness[rows, columns]])


def markers_along(course: Floats, key: Key, likeness: Floats) -> Floats:
    assert key.marker is not None
    near = tube(likeness.shape, course, _ON_COURSE)
    peaks = _peaks(likeness * near, len(key.marker), LIKE_MARKER)
    best = np.median(np.sort(peaks[:, 2])[-3:]) if len(peaks) else 0.0
    return peaks[peaks[:, 2] > _LIKE_BEST * best, :2]


def lone_markers(key: Key, likeness: Floats) -> Floats:
    assert key.marker is not None
    peaks = _peaks(likeness, len(key.marker), max(_LIKE_LONE_MARKER, _LIKE_BEST * likeness.max()))
    return peaks[np.argsort(peaks[:, 0]), :2]


def likeness_along(course: Floats, likeness: Floats, reach: int) -> float:
    """The mean, over the parts of a course, of the best within this many pixels of it."""
    along = across(likeness, course, reach).max(axis=1)
    return float(np.mean([part.max() for part in np.array_split(along, _PARTS)]))
