"""Finds the listed curves that other curves hide, and the tracks that are only their markers' rims."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from scipy.spatial import KDTree

from phy.digitized.pdf.style import colour_name
from phy.digitized.pictures.abscissae import FEWEST_MARKERS
from phy.digitized.pictures.colours import distance
from phy.digitized.pictures.courses import SAME_COURSE, Traced
from phy.digitized.pictures.keys import Key
from phy.digitized.pictures.markers import likeness_along, markers_along
from phy.digitized.pictures.sheet import Floats
from phy.digitized.pictures.tracks import across, evenly

_PEEPING = 10  # pixels from a line, at which a marker beneath it shows
_LIKE_FRINGE = 20.0  # degrees; the blurred edge of a line may pass for a colour so near
_CROWDED = 5  # radii from one marker to the next
_ALONG_RIM = 0.9  # of a track's length
_LIKE_ANY_LINE = 0.3  # a correlation with a marker
_FEWEST_GLIMPSES = 0.02
_HIDDEN = "line, mostly hidden"


def beneath(key: Key, own: Floats, likeness: Floats | None, lines: Sequence[Traced]) -> Traced | None:
    """A listed curve with no track, on the course of the line from under which its colour or marker peeps."""

    def glimpses(line: Traced) -> float:
        if line.own is own or (line.key and distance(line.key.tint, key.tint) < _LIKE_FRINGE):
            return 0.0
        colour = float(across(own, line.course, _PEEPING).max(axis=1).mean())
        if likeness is None:
            return colour
        return colour + max(likeness_along(line.course, likeness, SAME_COURSE) - _LIKE_ANY_LINE, 0)

    cover = max(lines, key=glimpses, default=None)
    if cover is None or glimpses(cover) < _FEWEST_GLIMPSES:
        return None
    markers = cover.markers
    if key.marker is not None and likeness is not None and len(markers) < FEWEST_MARKERS:
        markers = markers_along(cover.course, key.marker, likeness)
    style = f"{colour_name(key.colour)} {_HIDDEN}"
    return Traced(cover.course, style, key, markers, own, key.duty or 1.0, key.marker, likeness)


def off_its_rims(line: Traced, lines: Sequence[Traced]) -> Traced:
    """A listed line that misses its markers may have been tracked along their rims, beside what hides it."""
    if (
        line.key is None
        or line.marker is None
        or line.likeness is None
        or len(line.markers) >= FEWEST_MARKERS
    ):
        return line
    found = beneath(line.key, line.own, line.likeness, lines)
    if (
        found
        and _runs_along(line, found)
        and len(markers_along(found.course, line.marker, line.likeness)) >= FEWEST_MARKERS
    ):
        return found
    return line


def is_rim(line: Traced, curves: Sequence[Traced]) -> bool:
    """Whether it only runs along the markers of a listed curve, which are crowded or all that shows of it."""
    length = len(evenly(line.course))
    return any(
        _runs_along(line, curve)
        for curve in curves
        if curve.key and curve.own is line.own
        if curve.style.endswith(_HIDDEN) or len(curve.markers) * _CROWDED * curve.radius > length
    )


def _runs_along(line: Traced, curve: Traced) -> bool:
    gaps, _ = KDTree(evenly(curve.course)).query(evenly(line.course))
    return bool(np.mean(gaps < curve.radius + SAME_COURSE) > _ALONG_RIM)
