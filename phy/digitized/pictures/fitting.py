"""Fits the traced curves of a plot to the x values that they share."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations

import cv2
import numpy as np

from phy.digitized.pdf.geometry import Box
from phy.digitized.pictures.abscissae import corner_abscissae, keep_a_rhythm, own_abscissae, shared_abscissae
from phy.digitized.pictures.courses import Traced
from phy.digitized.pictures.crossings import exchange_by_markers
from phy.digitized.pictures.ends import follow_ink, share_ends
from phy.digitized.pictures.polylines import Evidence, drop_cuts, fit_polyline
from phy.digitized.pictures.scatter import fill_markers
from phy.digitized.pictures.sheet import INKED, Floats
from phy.digitized.pictures.tracks import across, centred, evenly, ridged, tube

_LINE_RADIUS = 4  # pixels
_BUNDLE = 6  # a hidden curve most likely lies amid the others
_SAMPLE_STEP, _FEWEST_SAMPLES = 3, 20


def fit_curves(lines: Sequence[Traced], marked: Sequence[Traced], ink: Floats, frame: Box) -> None:
    """`marked` are the curves of markers alone."""
    shared = shared_abscissae([curve.markers for curve in (*lines, *marked)], frame)
    for curve in lines:
        if curve.key is None and curve.is_dashed and not keep_a_rhythm(curve.markers, shared, frame):
            # They are where its dashes meet something else.
            curve.markers, curve.marker, curve.likeness = curve.markers[:0], None, None
    has_legend = any(curve.key for curve in lines)
    bare = [
        _middles(curve)
        for curve in lines
        if not curve.radius and (curve.key or not has_legend or curve.is_dashed)
    ]
    bare = [points for points in bare if len(points) > _FEWEST_SAMPLES]
    bends = corner_abscissae(bare, shared, frame) if bare else shared[:0]
    middles, covered = (
        (ridged(ink, (1, 1)) + cv2.GaussianBlur(ink, (0, 0), _BUNDLE)) / 2,
        cv2.dilate(ink, np.ones((3, 3), np.uint8)),
    )
    for curve in marked:
        fill_markers(curve, own_abscissae(curve.markers, shared, frame), covered, frame)
    for pair in combinations(lines, 2):
        exchange_by_markers(*pair, shared)
    tubes = {curve: tube(ink.shape, curve.course, _LINE_RADIUS) for curve in lines}
    for curve in lines:
        columns = own_abscissae(curve.markers, shared, frame) if curve.radius else bends
        if len(columns):
            twins = [tubes[other] for other in lines if other.own is curve.own and other is not curve]
            own = curve.own * (tubes[curve] | ~np.any(twins, axis=0))
            fit_polyline(curve, columns, Evidence(curve, own, middles, covered, frame), frame)
        follow_ink(curve, frame)
        drop_cuts(curve, frame)
    share_ends(lines, covered, frame)


def _middles(curve: Traced) -> Floats:
    """Of its line, where that shows."""
    course = evenly(curve.course)
    shows = across(curve.own, course, 1).max(axis=1) > INKED
    return centred(course, curve.own, _LINE_RADIUS + 1)[shows][::_SAMPLE_STEP]
