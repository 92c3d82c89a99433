"""Fits a curve as its author drew it: straight from each x value to the next.

A track wanders where markers crowd or other curves hide it. A few corners, at known x, are much surer.
"""

from __future__ import annotations

from itertools import pairwise

import cv2
import numpy as np
from scipy.spatial import KDTree

from phy.digitized.pdf.geometry import Box, project
from phy.digitized.pictures.abscissae import FEWEST_MARKERS, SAME_X
from phy.digitized.pictures.courses import Traced
from phy.digitized.pictures.ends import heading_at_end, shows_end
from phy.digitized.pictures.occlusion import inked_share
from phy.digitized.pictures.sheet import INKED, Floats
from phy.digitized.pictures.tracks import across, evenly, ridged

# In pixels, with the frame's longer side 1000.
_BAND, _WIDEST_BAND = 11, 40  # how far a corner may lie above or below the course
_STUB = 7  # what a course may run past its last corner, besides a marker's radius
_NEAR_EDGE = 22
_STRAIGHT = 3.0
_AT_MARKER = 4.0
_UNIT = 60  # the length of own ink that gains as much as one marker

_HEIGHTS = np.linspace(-1, 1, 33)  # of the band
_SAMPLES = np.linspace(0, 1, 24)
_WIDEST_RIM = 0.4  # of a segment, that a marker at its end may take
_OTHER_INK = 0.3  # the gain of ink that may hide the curve, where its own gains 1
_WHITE_COST = 1.5
_MARKER_GAIN = 1.5
_ROOM_GAIN, _SHOWN_GAIN = 2.0, 1.0  # for a marker whose strokes are all ink, and all its own
_NO_ROOM = 0.7
_UNLIKE = 0.3  # a correlation with the marker that means nothing
_TURN_COST = 0.6  # a radian
_MOVE_COST = 0.01  # a pixel
_CLEARLY_BETTER = 0.12  # in own ink along it, for a bent course to be kept
_FAR_BETTER = 0.4  # the same, where other ink could hide the straight line
_MOSTLY_STRAIGHT = 0.7  # of its segments
_MARKED = 0.7  # of its corners
_GRAZING = 0.1  # the sine of the angle at which a curve runs along the frame, and does not leave it

# For a segment beyond the track's end.
_MOST_WHITE, _GAPS_SLACK = 0.07, 0.15  # shares of its length; the second is for dashes
_SHOWN = 0.4  # the share of its dashes that proves it
_SURE_MARKER = 0.5
_HIDDEN_TURNS = np.radians([40, 18])  # the most, under other ink, to the left and to the right


class Evidence:
    """What the pixels say of one curve. `ink` is that of all curves, and `own` that of its colour."""

    def __init__(self, curve: Traced, own: Floats, ink: Floats, covered: Floats, frame: Box) -> None:
        self.own, self.covered = own, covered
        self.gain = (
            ridged(own, (1, 1)) + _OTHER_INK * ink - _WHITE_COST * curve.duty**2 * (1 - covered)
        ).astype(np.float32)
        self.marker = np.zeros_like(own)
        self.room, self.shown = np.ones_like(own), np.zeros_like(own)  # shares of a marker at each pixel
        if curve.likeness is not None and curve.marker is not None:
            self.room, self.shown = (
                cv2.dilate(inked_share(curve.marker, each, frame), np.ones((1, 3), np.uint8))
                for each in (covered, own)
            )
            nearby = cv2.dilate(curve.likeness, np.ones((1, 3), np.uint8))
            self.marker = ((nearby - _UNLIKE) / (1 - _UNLIKE)).clip(0, 1).astype(np.float32)
        elif curve.radius:
            for x, y in curve.markers.round().astype(int).tolist():
                cv2.circle(self.marker, (x, y), round(SAME_X) - 1, (_SURE_MARKER,), cv2.FILLED)

    def at_corner(self, x: Floats, y: Floats, marker_gain: float) -> Floats:
        """What speaks for a corner at these places."""
        gains = (marker_gain, self.marker), (_ROOM_GAIN, self.room), (_SHOWN_GAIN, self.shown)
        return np.sum([gain * _sampled(image, x, y) for gain, image in gains], axis=0)


def fit_polyline(curve: Traced, columns: Floats, evidence: Evidence, frame: Box) -> None:
    """Moves the curve onto corners at the columns, where that suits its ink, and settles its ends."""
    course = evenly(curve.course)
    if len(course) < 2 * _NEAR_EDGE:
        return
    corners = _rough_corners(course, columns, curve.radius, frame)
    if len(corners) < 2:
        return
    corners = _best_corners(corners, curve.radius, evidence, frame)
    for step in (-1, 1):
        end = corners[::step][-1]
        if len(corners) > 2 and _is_on_floor(end, frame, _STUB) and _at(evidence.room, end) < _NO_ROOM:
            corners = corners[::step][:-1][::step]
    places = np.maximum.accumulate(KDTree(course).query(corners)[1])
    bends = [
        _bend(course[start:stop], ends, curve.radius, evidence)
        for (start, stop), ends in zip(pairwise(places), pairwise(corners), strict=True)
    ]
    is_polyline = np.mean([not len(bend) for bend in bends]) >= _MOSTLY_STRAIGHT
    if not is_polyline and not curve.radius:
        return
    tails = []
    for step, tail in ((-1, course[places[0] :: -1]), (1, course[places[-1] :])):
        further = (
            _further_corners(corners[::step], columns[::step], curve, evidence, frame) if is_polyline else []
        )
        rest = tail[(tail[:, 0] - further[-1][0]) * step > 0] if further else tail
        beyond_marker = rest[round(curve.radius) + 1 :]
        tails.append((further, beyond_marker if len(rest) > curve.radius + _STUB else rest[:0]))
    (before, head), (after, tail) = tails
    stops = [_at_marker(each, curve) for each in (*before[::-1], *corners, *after)]
    bends = [course[:0]] * len(before) + bends + [course[:0]] * len(after) + [tail]
    curve.course = np.vstack(
        [head[::-1], *(part for pair in zip(stops, bends, strict=True) for part in pair)]
    )
    curve.corners = np.array(stops)


def drop_cuts(curve: Traced, frame: Box) -> None:
    """Where a line's corners are all markers, at even steps, its way out of the frame holds no data."""
    corners = curve.corners
    if corners is None or len(curve.markers) < max(FEWEST_MARKERS, _MARKED * len(corners)):
        return
    steps = np.diff(corners[:, 0])
    first, last = KDTree(curve.course).query(corners[[0, -1]])[1]
    if np.ptp(steps) > SAME_X or last - first >= len(corners):
        return
    is_cut = [
        abs(curve.course[end, 0] - corners[end, 0]) < steps[0] - _STUB
        and not frame.grown(-_NEAR_EDGE).holds(curve.course[end].tolist())
        and (_is_on_floor(curve.course[end], frame, _STUB) or not shows_end(curve, step))
        for end, step in ((0, -1), (-1, 1))
    ]
    curve.course = curve.course[first if is_cut[0] else 0 : last + 1 if is_cut[1] else None]


def _sampled(image: Floats, x: Floats, y: Floats) -> Floats:
    x, y = np.broadcast_arrays(x, y)
    maps = (each.reshape(-1, x.shape[-1]).astype(np.float32) for each in (x, y))
    return cv2.remap(image, next(maps), next(maps), cv2.INTER_LINEAR).reshape(x.shape)


def _at(image: Floats, point: Floats) -> float:
    return float(_sampled(image, point[:1], point[1:])[0])


def _along(image: Floats, start: tuple[float, Floats], end: tuple[float, Floats], radius: float) -> Floats:
    """The image's mean on the segments between two columns, clear of the markers at their ends."""
    (x0, y0), (x1, y1) = start, end
    rim = np.minimum(radius / np.maximum(np.hypot(x1 - x0, y1 - y0), 1), _WIDEST_RIM)[..., None]
    shares = rim + (1 - 2 * rim) * _SAMPLES
    return _sampled(image, x0 + shares * (x1 - x0), y0[..., None] + shares * (y1 - y0)[..., None]).mean(
        axis=-1
    )


def _rough_corners(course: Floats, columns: Floats, radius: float, frame: Box) -> Floats:
    """Where the course meets the columns, or nearly does so at its ends."""
    x = np.maximum.accumulate(course[:, 0])
    reach = [
        SAME_X
        + (radius + _STUB)
        * abs(heading_at_end(course[::step], 0)[1][0])
        * (not _is_on_floor(end, frame, SAME_X))
        for step, end in ((-1, course[0]), (1, course[-1]))
    ]
    met = columns[(columns >= x[0] - reach[0]) & (columns <= x[-1] + reach[1])]
    return np.column_stack([met, np.interp(met, x, course[:, 1])])


def _best_corners(rough: Floats, radius: float, evidence: Evidence, frame: Box) -> Floats:
    """By dynamic programming over the heights of each two neighbours."""
    x, y = rough.T
    slopes = abs(np.diff(y) / np.diff(x))
    steepness = np.maximum(np.r_[slopes[0], slopes], np.r_[slopes, slopes[-1]])
    bands = np.minimum(_BAND + SAME_X * steepness, _WIDEST_BAND)
    rows = (y[:, None] + bands[:, None] * _HEIGHTS).clip(*frame.span(1))
    at_corner = evidence.at_corner(x[:, None], rows, _MARKER_GAIN) - _MOVE_COST * _BAND * abs(_HEIGHTS)
    totals, angles, choices = at_corner[0][:, None], None, []
    for index, length in enumerate(np.hypot(*np.diff(rough, axis=0).T)):
        start, end = (x[index], rows[index][:, None]), (x[index + 1], rows[index + 1][None])
        heading = np.arctan2(end[1] - start[1], end[0] - start[0])
        if angles is not None:
            offers = totals[..., None] - _TURN_COST * abs(angles[..., None] - heading)
            choices.append(offers.argmax(axis=0))
            totals = offers.max(axis=0)
        weight = max(length - 2 * radius, _STUB) / _UNIT
        totals = totals + weight * _along(evidence.gain, start, end, radius) + at_corner[index + 1]
        angles = heading
    chosen = [int(each) for each in np.unravel_index(totals.argmax(), totals.shape)]
    for choice in choices[::-1]:
        chosen.insert(0, int(choice[chosen[0], chosen[1]]))
    return np.column_stack([x, rows[np.arange(len(x)), chosen]])


def _bend(stretch: Floats, ends: tuple[Floats, Floats], radius: float, evidence: Evidence) -> Floats:
    """The course between two corners, if it has clearly more of the curve's ink than a straight line."""
    inner = stretch[round(radius) + 1 : -round(radius) - 1]
    if len(inner) < _STUB or project(inner.tolist(), [tuple(end) for end in ends])[0].max() < _STRAIGHT:
        return stretch[:0]
    chord = np.linspace(*ends, len(stretch))[round(radius) + 1 : -round(radius) - 1]
    bent, straight = ((across(evidence.own, each, 1).max(axis=1) > INKED).mean() for each in (inner, chord))
    white = (across(evidence.covered, chord, 0) < INKED).mean() - (
        across(evidence.covered, inner, 0) < INKED
    ).mean()
    is_clear = white > _CLEARLY_BETTER / 2 or bent - straight > _FAR_BETTER
    return inner if bent - straight > _CLEARLY_BETTER and is_clear else stretch[:0]


def _further_corners(
    corners: Floats, columns: Floats, curve: Traced, evidence: Evidence, frame: Box
) -> list[Floats]:
    """Beyond the last, for as long as the curve's own ink goes on, or other ink could hide it."""
    (x0, y0), (x, y) = corners[-2:]
    step = np.sign(x - x0)
    heading = np.arctan2(y - y0, abs(x - x0))
    rows = np.arange(frame.bottom, frame.top + INKED)
    nearby_ink, found = cv2.blur(evidence.covered, (_STUB, _STUB)), []
    for column in columns[(columns - x) * step > SAME_X]:
        ends = (x, np.array([y])), (column, rows)
        own, covered, gain = (
            _along(image, *ends, curve.radius) for image in (evidence.own, evidence.covered, evidence.gain)
        )
        headings = np.arctan2(rows - y, abs(column - x))
        turns = abs(headings - heading)
        marker = _sampled(evidence.marker, np.array([column]), rows)
        is_long = np.hypot(column - x, rows - y) > 2 * curve.radius + _STUB
        is_inked = _sampled(nearby_ink, np.array([column]), rows) > INKED / 2
        is_shown = ((own > _SHOWN * curve.duty) & is_long & is_inked) | (marker > _SURE_MARKER)
        is_shown &= 1 - covered < _MOST_WHITE + (1 - curve.duty + _GAPS_SLACK) * curve.is_dashed
        is_hidden = (1 - covered < _MOST_WHITE) & (turns < _HIDDEN_TURNS[int(step > 0)]) & is_inked
        merits = gain + evidence.at_corner(np.array([column]), rows, 1.0) - _TURN_COST * turns
        merits = np.where(is_shown | is_hidden, merits, -np.inf)
        best = int(merits.argmax())
        if np.isinf(merits[best]) or (
            _is_on_floor(np.array([column, rows[best]]), frame, SAME_X)
            and abs(np.sin(headings[best])) > _GRAZING
            and marker[best] < _SURE_MARKER
        ):
            break
        x, y, heading = column, rows[best], headings[best]
        found.append(np.array([x, y]))
    return found


def _is_on_floor(point: Floats, frame: Box, slack: float) -> bool:
    """Or on the ceiling."""
    return bool(min(point[1] - frame.bottom, frame.top - point[1]) < slack)


def _at_marker(corner: Floats, curve: Traced) -> Floats:
    if len(curve.markers) < FEWEST_MARKERS or curve.likeness is None:
        return corner
    gaps = np.hypot(*(curve.markers - corner).T)
    return np.array([corner[0], curve.markers[gaps.argmin(), 1]]) if gaps.min() < _AT_MARKER else corner
